"""No shortcut changes a result. Each is switched off by its threshold, which leaves the plain path."""

import math
import os
import sys
import time

import numpy as np
import pytest
from scipy import stats
from support import TWO_ARMS, example, solve

from bfdesign.exact import margin
from bfdesign.exact.beta import Beta
from bfdesign.search.bisection import first_true

POINTS = {"hypotheses": {"p0": 0.2, "p1": 0.45}, "targets": {"power": 0.8, "type1": 0.1}}
MIXTURE = [{"weight": 0.6, "a": 3, "b": 9}, {"weight": 0.4, "a": 1, "b": 1}]


def with_and_without(monkeypatch, threshold, spec, never=math.inf):
    monkeypatch.setattr(f"bfdesign.{threshold}", 0)
    fast = solve(spec)
    monkeypatch.setattr(f"bfdesign.{threshold}", never)
    return fast, solve(spec)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"looks": {"first": 6, "every": 4}},
        {"looks": [8, 15, 20], "binding": False},
        {"priors": {"analysis": MIXTURE}, "search": {"n_min": 10, "n_max": 30, "objective": "en_h1"}},
        {"theta_l": 0.1, "hypotheses": {"p0": 0.8, "p1": 0.55, "lower_is_better": True}},
        {"theta_t": 0.8, "nu": 1.2},
        {"theta_u": 0.99},
    ],
)
def test_the_screen_of_final_sizes_finds_the_same_predictive_design(monkeypatch, keys):
    spec = POINTS | {
        "design": "predictive",
        "looks": {"first": 5, "every": 1},
        "search": {"n_min": 10, "n_max": 30},
    }
    fast, plain = with_and_without(monkeypatch, "designs.predictive.search._WORTH_SCREENING", spec | keys)
    assert (fast.status, fast) == ("feasible", plain)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"stop_for_efficacy": True},
        {"stop_for_efficacy": True, "binding": False},
        {"search": {"grid": {"lambda": [0.95, 0.5, 0.85, 0.9]}}},
    ],
)
def test_bisecting_lambda_finds_the_same_bop2_design(monkeypatch, keys):
    spec = POINTS | {"design": "bop2", "looks": {"first": 8, "every": 3, "last": 26}} | keys
    fast, plain = with_and_without(monkeypatch, "designs.bop2.search._WORTH_BISECTING", spec)
    assert (fast.status, fast) == ("feasible", plain)


@pytest.mark.parametrize(("test", "power"), [("BF+0", 0.8), ("BF01", 0.72)])
def test_ruling_out_runs_of_sizes_keeps_the_first_size_with_the_power(monkeypatch, test, power):
    from bfdesign.result.model import profiles_of

    spec = TWO_ARMS | {"looks": None, "hypotheses": {"test": test}, "k": "1/5", "targets": {"power": power}}
    spec |= {"search": {"sustain": 0, "n_max": 600}}
    fast, plain = with_and_without(monkeypatch, "search.smallest_size.SMALL", spec, never=10**9)
    assert (fast.status, fast) == ("feasible", plain)
    assert len(profiles_of(plain)[0].rows) > 200


def test_a_search_with_a_margin_is_the_same_with_one_quadrature_for_both_hypotheses(monkeypatch):
    spec = {
        "design": "two-arm-two-stage",
        "k": "1/20",
        "k_f": 3,
        "targets": {"freq_power": 0.8, "freq_type1": 0.08},
    }
    spec |= {"hypotheses": {"test": "BF+-", "margin": -0.2, "rates": {"control": 0.6, "treatment": 0.7}}}
    monkeypatch.setattr("bfdesign.search.smallest_size.SMALL", 0)
    monkeypatch.setattr("bfdesign.designs.bayes_factor.statistic.SMALL", 0)
    fast = solve(spec)
    monkeypatch.undo()
    monkeypatch.setattr("bfdesign.designs.bayes_factor.rules._MOST_REMEMBERED", 0)
    assert (fast.status, fast) == ("feasible", solve(spec))


@pytest.mark.parametrize("gap", [-0.1, 0.25])
def test_stepping_back_from_a_larger_size_gives_the_quadrature_s_values(gap):
    arms = Beta(0.4, 3), 37, Beta(6, 0.7), 50, gap
    assert margin._stepped_back(*arms) == pytest.approx(margin._by_quadrature(*arms), rel=1e-9)


@pytest.mark.parametrize("side", [1, -1])
def test_summed_posterior_tails_equal_scipy_s(side):
    counts = np.arange(401)
    posterior = stats.beta(0.3 + counts, 2.5 + 400 - counts)
    expected = (posterior.sf if side > 0 else posterior.cdf)(0.35)
    found = np.exp(Beta(0.3, 2.5).log_posterior_tail(400, 0.35, side))
    assert found == pytest.approx(expected, rel=1e-10, abs=0)


def test_a_large_rule_has_the_same_figures_from_one_pass(monkeypatch):
    spec = TWO_ARMS | {"design": "two-arm-sequential", "looks": [8, 12, 16, 22, 30], "k": "1/6"}
    spec |= {"hypotheses": {"test": "BF01", "rates": {"control": 0.3, "treatment": 0.6}}}
    fast, plain = with_and_without(monkeypatch, "exact.rule._MANY_OUTCOMES", spec)
    assert dict(fast.characteristics) == pytest.approx(dict(plain.characteristics), rel=1e-10)


@pytest.mark.parametrize("guess", [1, 2, 37, 499, 500])
def test_the_search_for_nu_finds_the_first_step_from_any_guess(guess):
    for first in (1, 2, 36, 37, 38, 499, 500, 501):
        assert first_true(first.__le__, 1, 500, guess) == min(first, 500)


def test_the_figures_across_true_rates_keep_no_masses_of_many_looks():
    import tracemalloc

    from bfdesign.tasks.true_rates import curves

    result = solve(
        example("lung-sequential"), search=None, targets=None, looks={"first": 1, "every": 1, "last": 300}
    )
    tracemalloc.start()
    curves(result, np.linspace(0, 1, 201))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 201 * 300 * 150 * 8 / 10


@pytest.mark.skipif(sys.platform == "win32", reason="It needs a pseudo-terminal.")
def test_a_long_wait_with_no_loop_has_a_progress_bar(monkeypatch):
    import pty

    from bfdesign.output.render import terminal

    screen, device = pty.openpty()
    with os.fdopen(device, "w") as stream:
        monkeypatch.setenv("TERM", "xterm")
        monkeypatch.setattr("sys.stderr", stream)
        monkeypatch.setattr(terminal, "_SECONDS_BEFORE_THE_BAR", 0.01)
        with terminal.progress_bar():
            time.sleep(0.3)
        assert b"Working" in os.read(screen, 4000)


SPENDING = {
    "design": "two-arm-exact",
    "spending": "pocock",
    "search": {"fractions": [0.4, 0.7, 1], "n_max": 200},
}
FAR_APART = {"rates": {"control": 0.2, "treatment": 0.6}}
AUTO = {"design": "two-arm-one-stage", "k": "auto", "targets": {"freq_power": 0.8, "freq_type1": 0.05}}


@pytest.mark.parametrize(
    "spec",
    [
        SPENDING | {"hypotheses": FAR_APART, "targets": {"familywise": 0.1, "power": 0.8}, "treatments": 2},
        SPENDING
        | {"hypotheses": FAR_APART, "targets": {"type1": 0.05, "power": 0.9}, "futility_cutoff": 0.5},
        SPENDING
        | {"hypotheses": FAR_APART | {"test": "two-sided"}, "targets": {"alpha": 0.05, "power": 0.8}}
        | {"statistic": "boschloo", "allocation": {"control": 1, "treatment": 2}},
        AUTO | {"hypotheses": FAR_APART | {"test": "BF+-"}},
        AUTO
        | {"hypotheses": FAR_APART | {"test": "BF01"}, "targets": {"freq_power": 0.9, "freq_type1": 0.2}},
    ],
    ids=["doses", "binding futility", "two-sided", "k: auto", "k at its cap"],
)
def test_judging_a_size_by_the_smallest_region_with_the_power_finds_the_same_design(monkeypatch, spec):
    monkeypatch.setattr("bfdesign.search.smallest_size._WORTH_A_BOUND", 0)
    monkeypatch.setattr("bfdesign.search.smallest_size.SMALL", 0)
    fast = solve(spec)
    monkeypatch.setattr("bfdesign.search.smallest_size._WORTH_A_BOUND", math.inf)
    monkeypatch.setattr("bfdesign.search.smallest_size.SMALL", math.inf)
    assert (fast.status, fast) == ("feasible", solve(spec))


def test_a_familywise_target_out_of_reach_is_named_with_the_best_of_a_few_sizes():
    spec = {"design": "two-arm-sequential", "treatments": 3, "k": "1/3", "k_f": 3}
    spec |= {"hypotheses": FAR_APART | {"test": "BF+-"}, "search": {"fractions": [0.4, 0.7, 1], "n_max": 100}}
    message = solve(spec, targets={"familywise": 0.01, "freq_power": 0.8}).reason.message
    assert "reaches familywise ≤ 0.01; of the sizes evaluated, the best is 0." in message


@pytest.mark.parametrize("lower_is_better", [False, True])
def test_the_bound_on_the_type1_error_rules_out_no_design(monkeypatch, lower_is_better):
    """From a target that no size meets, through one that only some do."""
    rates = {"control": 0.7, "treatment": 0.3} if lower_is_better else {"control": 0.3, "treatment": 0.7}
    hypotheses = {"test": "BF+-", "rates": rates, "lower_is_better": lower_is_better}
    spec = {"design": "two-arm-two-stage", "hypotheses": hypotheses, "k": 0.1, "k_f": 10}
    spec["search"] = {"n_max": 60, "interim_min": 8, "step": 2}
    messages = []
    for bound in (0.03, 0.085, 0.09, 0.1):
        asked = spec | {"targets": {"freq_power": 0.8, "freq_type1": bound}}
        fast, plain = with_and_without(monkeypatch, "search.two_stages._WORTH_BOUNDING", asked)
        assert (fast.status, fast.looks) == (plain.status, plain.looks)
        messages.append(fast.reason.message if fast.reason else "")
    assert "that was evaluated" in messages[0] and not messages[-1]
