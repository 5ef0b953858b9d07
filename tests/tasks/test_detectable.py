"""What a trial of limited size can detect, against plain sums over every size and rate."""

import shlex

import numpy as np
import pytest
from scipy import stats

import bfdesign
from bfdesign.tasks.question import flags_of, question_of, read_question
from bfdesign.tasks.suggestion import _reach

RATES = np.arange(1, 100) / 100
FLAGS = "p0 p1 rate_control rate_treatment two_sided margin lower_is_better treatments allocation n_max"
NO_FLAGS = dict.fromkeys([*FLAGS.split(), "accrual", "follow_up"])
TARGETS = {"alpha": 0.1, "power": 0.8}
ONE_ARM = {"hypotheses": {"p0": 0.2, "p1": 0.3}, "targets": {"type1": 0.1, "power": 0.8}}
TWO_ARMS = {"design": "two-arm-exact", "targets": TARGETS, "search": {"n_max": 30}}
HYPOTHESES = {"test": "one-sided", "rates": {"control": 0.3, "treatment": 0.4}}


def binomial_test(n, p0, level, sides, rates):
    counts = np.arange(n + 1)
    rejects = sum(stats.binom.sf(counts - 1, n, p0) <= level for side in sides if side > 0)
    rejects += sum(stats.binom.cdf(counts, n, p0) <= level for side in sides if side < 0)
    return stats.binom.pmf(counts, n, rates[:, None]) @ rejects


def barnard_test(controls, treated, control_rate, level, two_sided, rates):
    x, y = np.arange(controls + 1)[:, None], np.arange(treated + 1)
    pooled = (x + y) / (controls + treated)
    variance = np.maximum(pooled * (1 - pooled), 1e-99) * (1 / controls + 1 / treated)
    z = ((y / treated - x / controls) / np.sqrt(variance)).round(9)
    z = abs(z) if two_sided else z
    common = np.linspace(0, 1, 501)[:, None]
    first, second = stats.binom.pmf(x.T, controls, common), stats.binom.pmf(y, treated, common)
    rejects = np.zeros(z.shape)
    for cutoff in np.unique(z[z > 0])[::-1]:
        if (first @ (z >= cutoff) * second).sum(axis=1).max() > level:
            break
        rejects = z >= cutoff
    by_treated = stats.binom.pmf(x[:, 0], controls, control_rate) @ rejects
    return stats.binom.pmf(y, treated, rates[:, None]) @ by_treated


def assert_reach(flags, power_at, hoped, side):
    found = _reach(read_question(NO_FLAGS | TARGETS | flags))
    powers = power_at(np.append(RATES, hoped)).max(axis=0)
    fitting = RATES[(powers[:-1] >= 0.8) & (side * (RATES - hoped) > 0)]
    assert found.detectable == fitting[::side][0]
    assert found.attained.power == pytest.approx(powers[-1], abs=1e-9)


@pytest.mark.parametrize(
    ("flags", "null", "level", "sides"),
    [
        ({"p0": 0.125, "p1": 0.2}, 0.125, 0.1, [1]),
        ({"p0": 0.4, "p1": 0.3, "lower_is_better": True}, 0.4, 0.1, [-1]),
        ({"p0": 0.4, "p1": 0.4, "margin": -0.1}, 0.3, 0.1, [1]),
        ({"p0": 0.3, "p1": 0.4, "two_sided": True}, 0.3, 0.05, [1, -1]),
        ({"p0": 0.5, "p1": 0.4, "two_sided": True}, 0.5, 0.05, [-1, 1]),
        ({"p0": 0.2, "p1": 0.3, "treatments": 2}, 0.2, 1 - 0.9**0.5, [1]),
    ],
)
def test_one_arm_reaches_what_the_binomial_test_does(flags, null, level, sides):
    def power_at(rates):
        sizes = range(5, 39 // flags.get("treatments", 1) + 1)
        return np.array([binomial_test(n, null, level, sides, rates) for n in sizes])

    assert_reach(flags | {"n_max": 39}, power_at, flags["p1"], sides[0])


@pytest.mark.parametrize(("ratio", "two_sided"), [(1, False), (1, True), (2, False)])
def test_two_arms_reach_what_barnard_s_test_does(ratio, two_sided):
    def power_at(rates):
        controls = [n for n in range(1, 20) if 10 <= n * (1 + ratio) <= 31]
        return np.array([barnard_test(n, ratio * n, 0.125, 0.1, two_sided, rates) for n in controls])

    flags = {"rate_control": 0.125, "rate_treatment": 0.25, "two_sided": two_sided, "n_max": 31}
    assert_reach(flags | {"allocation": {"control": 1, "treatment": ratio}}, power_at, 0.25, 1)


def test_where_no_rate_fits_there_is_no_figure():
    """Five responders of five have a probability of 0.33 under H0."""
    found = bfdesign.suggest(p0=0.8, n_max=5, **TARGETS)
    assert (found.designs, found.detectable, found.attainable_power) == ([], None, None)
    assert "does not have 80% power" in str(found)


def command_in(text):
    lines = str(text).replace("\\\n", "").splitlines()
    return next(shlex.split(line)[1:] for line in lines if line.startswith("bfdesign suggest"))


def test_the_command_for_the_detectable_rate_gives_designs(cli):
    found = bfdesign.suggest(
        p0=0.6, p1=0.5, lower_is_better=True, n_max=12, accrual=2, follow_up=1, **TARGETS
    )
    followed = cli(*command_in(found), "--no-plots", "--json").json
    assert followed["designs"][0]["name"] == "one-stage"
    assert (followed["detectable"], followed["attainable_power"]) == (None, None)


def test_a_search_in_vain_offers_no_useless_design_and_leads_to_suggest(cli):
    result = bfdesign.calibrate(bfdesign.load_spec({"design": "simon", "search": {"n_max": 20}} | ONE_ARM))
    assert "the highest power is" in result.reason.message and "stops at" not in result.reason.message
    command = command_in(bfdesign.summary(result))
    assert " ".join(command) == "suggest --p0 0.2 --p1 0.3 --alpha 0.1 --power 0.8 --n-max 20"
    assert cli(*command, "--no-plots", "--json").json["detectable"] > 0.3


def test_a_spec_s_question_counts_the_whole_trial():
    keys = {
        "hypotheses": HYPOTHESES | {"margin": -0.2, "lower_is_better": True},
        "targets": {"familywise": 0.1, "power": 0.8},
        "allocation": {"control": 2, "treatment": 1},
        "treatments": 3,
    }
    question = question_of(bfdesign.load_spec(TWO_ARMS | keys))
    assert (question.n_max, question.largest_size, question.null_rate) == (20 + 3 * 10, 30, 0.5)
    assert read_question(flags_of(question)) == question


@pytest.mark.parametrize(
    "keys",
    [
        {"looks": [30], "search": {}},
        {"treatments": 2},
        {"hypotheses": HYPOTHESES | {"rates": {"control": 0.3, "treatment": 1}}},
    ],
)
def test_a_spec_that_asks_something_else_has_no_question(keys):
    assert question_of(bfdesign.load_spec(TWO_ARMS | {"hypotheses": HYPOTHESES} | keys)) is None
