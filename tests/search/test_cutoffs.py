"""Searched cut-offs, against SciPy's tests and against trying every rule."""

import math
import re
from itertools import product

import numpy as np
import oracle
import pytest
from scipy import signal, stats
from support import LUNG, TWO_ARMS, example, solve, totals

RATES = {"rates": {"control": 0.2, "treatment": 0.75}}


EXACT = {"design": "two-arm-exact", "hypotheses": RATES, "targets": {"type1": 0.1, "power": 0.7}}


def pmf(size, control, treatment):
    return np.outer(oracle.binomial(size[0], control), oracle.binomial(size[1], treatment))


def best_by_trying_all(
    pairs, score, null_rates, hoped, targets, floor=-np.inf, highest_stop=np.inf, binding=True
):
    """The least expected size at the first null rates, over every pair of sizes and of cut-offs."""
    least = np.inf
    for first, final in pairs:
        added = (final[0] - first[0], final[1] - first[1])
        early, late = score(first).round(9), score(final).round(9)
        for stop in np.unique(early[(early < early.max()) & (early < highest_stop)]):
            ending = {
                rates: signal.convolve2d(pmf(first, *rates) * (early > stop), pmf(added, *rates))
                for rates in (*null_rates, hoped)
            }
            erring = np.array([ending[rates] if binding else pmf(final, *rates) for rates in null_rates])
            for cutoff in np.unique(late[late > floor]):
                if ending[hoped][late >= cutoff].sum() < targets["power"]:
                    break
                if erring[:, late >= cutoff].sum(axis=1).max() <= targets["type1"]:
                    least = min(least, sum(first) + sum(added) * ending[null_rates[0]].sum())
    return least


COUNTS = {"design": "counts", "hypotheses": LUNG["hypotheses"], "looks": [15, 25]}


@pytest.mark.parametrize("lower_is_better", [False, True])
@pytest.mark.parametrize("statistic", ["fisher", "boschloo", "barnard"])
def test_an_exact_test_rejects_where_scipy_s_p_value_is_within_the_target(cli, statistic, lower_is_better):
    rates = {"control": 0.6, "treatment": 0.2} if lower_is_better else RATES["rates"]
    spec = EXACT | {
        "statistic": statistic,
        "looks": [{"control": 5, "treatment": 7}],
        "targets": {"type1": 0.08},
    }
    spec |= {"hypotheses": {"rates": rates, "lower_is_better": lower_is_better}}
    test = getattr(stats, f"{statistic}_exact")
    region = solve(spec).looks[0].region("efficacy")
    assert region.sum() > 5
    for control, treatment in product(range(6), range(8)):
        table = [[treatment, control], [7 - treatment, 5 - control]]
        p_value = test(table, alternative="less" if lower_is_better else "greater").pvalue
        assert region[control, treatment] == (p_value <= 0.08)
    assert cli("simulate", spec, "--trials", "3000").code == 0


@pytest.mark.parametrize("binding", [True, False])
def test_the_two_stage_difference_design_equals_trying_every_rule(binding):
    def difference(size):
        return np.arange(size[1] + 1) / size[1] - np.arange(size[0] + 1)[:, None] / size[0]

    pairs = [((a, a), (b, b)) for b in range(5, 12) for a in range(2, b)]
    nulls = [(rate, rate) for rate in (0.2, *np.linspace(0.02, 0.5, 25))]
    least = best_by_trying_all(pairs, difference, nulls, (0.2, 0.75), EXACT["targets"], binding=binding)
    found = solve(
        EXACT, statistic="difference", stages=2, binding=binding, search={"interim_min": 4, "n_max": 22}
    )
    assert found.characteristics.en_h0 == pytest.approx(least)


@pytest.mark.parametrize("control_share", [1, 2])
def test_the_shortest_two_sided_design_equals_trying_every_rule(control_share):
    """Only equal arms may skip the sizes at which the best two-sided test lacks the power."""

    def distance(size):
        return abs(np.arange(size[1] + 1) / size[1] - np.arange(size[0] + 1)[:, None] / size[0])

    def least_expected_size(treated):
        final = (control_share * treated, treated)
        pairs = [((control_share * early, early), final) for early in range(2, treated)]
        nulls = [(rate, rate) for rate in (0.2, *np.linspace(0.02, 0.5, 25))]
        return best_by_trying_all(pairs, distance, nulls, (0.2, 0.75), EXACT["targets"], floor=0)

    block = control_share + 1
    found = solve(
        EXACT | {"hypotheses": RATES | {"test": "two-sided"}},
        statistic="difference",
        stages=2,
        allocation={"control": control_share, "treatment": 1},
        search={"interim_min": 2 * block, "step": block, "n_min": 3 * block, "objective": "n_max"},
    )
    treated = totals(found)[-1] // block
    assert least_expected_size(treated - 1) == np.inf
    assert found.characteristics.en_h0 == pytest.approx(least_expected_size(treated))


def test_searched_thresholds_equal_trying_every_pair_of_them():
    def log_bf10(size):
        posterior = stats.beta(1 + np.arange(size[1] + 1), 1 + size[1] - np.arange(size[1] + 1))
        return (posterior.logsf(0.3) - posterior.logcdf(0.3) - np.log(0.7 / 0.3))[None, :]

    pairs = [((0, a), (0, b)) for b in range(5, 27) for a in range(4, b)]
    targets = {"power": 0.8, "type1": 0.07}
    least = best_by_trying_all(pairs, log_bf10, [(0, 0.3)], (0, 0.6), targets, floor=0, highest_stop=0)
    found = solve(
        design="single-arm-two-stage",
        hypotheses={"test": "direction", "p0": 0.3, "p1": 0.6},
        k="auto",
        k_f="auto",
        targets={"freq_power": 0.8, "freq_type1": 0.07},
        search={"interim_min": 4, "n_max": 26, "objective": "freq_en_h0"},
    )
    assert found.characteristics.freq_en_h0 == pytest.approx(least)


@pytest.mark.parametrize("keys", [{"k": "auto"}, {"k_f": "auto"}])
def test_one_searched_threshold_equals_trying_every_pair_of_sizes(keys):
    spec = example("riociguat") | {"k": "1/4", "k_f": 2, "targets": {"power": 0.7, "freq_type1": 0.05}} | keys
    pairs = [[a, b] for b in range(20, 33, 2) for a in range(10, b, 2)]
    found = [result for looks in pairs if (result := solve(spec, looks=looks)).status == "feasible"]
    best = solve(spec, search={"interim_min": 10, "n_min": 20, "n_max": 32})
    assert best.characteristics.en_h0 == pytest.approx(min(each.characteristics.en_h0 for each in found))


def test_k_auto_with_fractions_takes_the_first_size_that_works():
    spec = example("riociguat-sequential") | {"k": "auto", "targets": {"power": 0.7, "type1": 0.025}}
    found = solve(spec, search={"fractions": [0.5, 1], "step": 4, "interim_min": 4})
    first = next(
        n for n in range(12, 99, 4) if solve(spec, search=None, looks=[-(-n // 8) * 4, n]).reason is None
    )
    assert totals(found)[-1] == first


@pytest.mark.parametrize("test", ["BF+0", "BF+-", "BF01"])
def test_the_worst_case_in_a_control_range_is_that_of_a_dense_grid(cli, test):
    spec = TWO_ARMS | {"hypotheses": {"test": test, "control_range": [0.1, 0.25]}}
    result = solve(spec)
    rejects = result.looks[0].region("efficacy") | result.looks[0].region("harm")
    worst = max(pmf((10, 10), rate, rate)[rejects].sum() for rate in np.linspace(0.1, 0.25, 301))
    assert result.characteristics.freq_type1 == pytest.approx(worst, abs=1e-6)
    for command in ("calibrate", "compare", "report"):
        assert re.search("0.1(–| to )0.25|10% to 25%", cli(command, spec, "--no-plots").text)


def test_no_bound_on_the_power_changes_a_search(monkeypatch):
    spec = EXACT | {"hypotheses": {"rates": {"control": 0.3, "treatment": 0.48}}}
    fast = solve(spec)
    monkeypatch.setattr("bfdesign.search.smallest_size._WORTH_A_BOUND", math.inf)
    assert (totals(fast)[0] > 70, solve(spec)) == (True, fast)


def test_counts_with_futility_alone_are_a_boundary():
    power = solve(COUNTS, futility=[3, 8]).characteristics.power
    assert power == pytest.approx(oracle.boundary_figures([15, 25], [3, 8], 0.4)[0])


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (COUNTS | {"futility": [3, 8], "efficacy": [3, 9]}, "both futility and efficacy"),
        (COUNTS | {"futility": [3]}, "1 value for 2 looks"),
        (COUNTS | {"futility": [3, 80]}, "exceeds the 25 patients"),
        (COUNTS | {"design": "fleming"}, "single-stage"),
        (EXACT | {"statistic": "fisher", "stages": 2}, "fisher has one stage"),
        (TWO_ARMS | {"k_f": "auto"}, "auto is only for two-stage designs"),
    ],
)
def test_a_mistake_gets_its_cause_and_remedy(cli, spec, message):
    done = cli("validate", spec)
    assert (done.code, message in done.err) == (2, True)


def test_the_nearest_design_is_named_where_its_cutoff_is_a_p_value_of_1():
    spec = {"design": "two-arm-exact", "statistic": "boschloo", "stages": 2}
    spec["hypotheses"] = {"rates": {"control": 0.5, "treatment": 0.8}, "control_range": [0.5, 0.5]}
    result = solve(spec, targets={"type1": 0.1, "power": 0.8}, search={"n_max": 24, "interim_min": 6})
    assert (result.status, "misses power" in result.reason.message) == ("infeasible", True)
