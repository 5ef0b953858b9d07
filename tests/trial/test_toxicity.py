"""Toxicity beside response, against a sum over all sequences of patients and against brute force."""

import math
from itertools import combinations, product

import numpy as np
import oracle
import pytest
from scipy import optimize, stats
from support import SIMON, TWO_ARMS, solve

RATES = {"acceptable": 0.2, "unacceptable": 0.4}
WATCHED = RATES | {"false_stop": 0.1, "looks": {"first": 1, "every": 1}}
SMALL = {
    "design": "counts",
    "hypotheses": {"p0": 0.2, "p1": 0.6},
    "looks": [3, 6],
    "futility": [0, 2],
    "efficacy": [3, 4],
}


@pytest.mark.parametrize("odds_ratio", [1, 4, 0.01])
def test_the_joint_figures_are_a_sum_over_all_sequences_of_patients(cli, odds_ratio):
    boundary, futility, efficacy = {2: 2, 5: 3, 6: 3}, {3: 0, 6: 2}, {3: 3, 6: 4}
    spec = SMALL | {"toxicity": RATES | {"looks": [2, 5], "boundary": [2, 3, 3], "odds_ratio": odds_ratio}}

    def ending(patients):
        for n in range(1, 7):
            responders, toxicities = np.sum(patients[:n], axis=0)
            if toxicities >= boundary.get(n, 99):
                return "toxicity", n
            if n in futility and not futility[n] < responders < efficacy[n]:
                return "futility" if responders <= futility[n] else "efficacy", n
        return "inconclusive", 6

    both = optimize.brentq(lambda x: x * x - odds_ratio * (0.6 - x) * (0.4 - x), 0, 0.4, xtol=1e-15)
    cells = {(1, 1): both, (1, 0): 0.6 - both, (0, 1): 0.4 - both, (0, 0): both}
    expected = dict.fromkeys(("efficacy", "futility", "toxicity", "inconclusive", "en"), 0)
    for patients in product(cells, repeat=6):
        (name, size), chance = ending(patients), math.prod(map(cells.get, patients))
        expected[name] += chance
        expected["en"] += chance * size
    assert solve(spec).toxicity.scenarios["h1_unacceptable"] == pytest.approx(expected)
    assert cli("simulate", spec, "--trials", "20000").code == 0


def test_at_an_odds_ratio_near_1_the_joint_mass_gives_the_product_form():
    independent, near = (solve(SIMON, toxicity=WATCHED | {"odds_ratio": ratio}) for ratio in (1, 1 + 1e-9))
    success = independent.characteristics.power * (1 - independent.toxicity.false_stop)
    assert independent.toxicity.scenarios["h1_acceptable"]["efficacy"] == pytest.approx(success)
    for name, scenario in independent.toxicity.scenarios.items():
        assert near.toxicity.scenarios[name] == pytest.approx(scenario)
    assert "targets.joint_power" in independent.warnings[-1]


def test_pocock_s_boundary_is_where_the_binomial_p_value_reaches_its_constant():
    found = solve(design="safety", looks=[5, 10, 20], toxicity=RATES | {"threshold": 0.05}).toxicity
    assert found.boundary == [int(stats.binom.isf(0.05, total, 0.2)) + 1 for total in (5, 10, 20)]


@pytest.mark.parametrize("final", [30, 37, 44])
@pytest.mark.parametrize("looks", [{"looks": WATCHED["looks"]}, {}])
def test_a_departure_revises_no_boundary_and_holds_the_false_stops(cli, final, looks):
    spec = SIMON | {"toxicity": RATES | {"false_stop": 0.1} | looks}
    plan, ran = solve(spec).toxicity, solve(spec, actual={"interims": [19], "final": final}).toxicity
    kept = [pair for pair in zip(plan.totals, plan.boundary, strict=True) if pair[0] <= final]
    assert list(zip(ran.totals, ran.boundary, strict=True))[: len(kept)] == kept
    assert (ran.totals[-1], ran.false_stop <= 0.1) == (final, True)


@pytest.mark.parametrize(
    ("data", "decision"),
    [
        (["--toxicities", "6/12"], "toxicity"),
        (["--toxicities", "5/12"], "continue"),
        (["--toxicities", "5/12", "--responders", "0/12"], "continue"),
        (["--toxicities", "5/17"], None),
        (["--toxicities", "13/37", "--responders", "20/37"], "toxicity"),
        (["--toxicities", "12/37", "--responders", "20/37"], "efficacy"),
    ],
)
def test_a_stop_for_toxicity_prevails_at_any_of_its_looks(cli, data, decision):
    """The boundary, 6 of 12 and 13 of 37, is that of the reference case simon-with-toxicity-1."""
    spec = SIMON | {"toxicity": WATCHED}
    assert cli("analyze", spec, *data, "--json").json["decision"] == decision
    assert "toxicities" in cli("analyze", spec, *data).out


def test_bryant_and_day_s_design_equals_trying_every_pair_of_rules():
    def rules(looks, bad, good):
        for boundary in product(range(looks[0]), range(looks[1])):
            (type1, worse), (power, better) = (
                oracle.boundary_figures(looks, boundary, rate) for rate in (bad, good)
            )
            if power >= 0.7:
                yield type1, power, *((size - looks[0]) / (looks[1] - looks[0]) for size in (worse, better))

    least = min(
        n1 + (n - n1) * max(one[2] * other[3], one[3] * other[2])
        for n1, n in combinations(range(2, 13), 2)
        for one, other in product(list(rules((n1, n), 0.2, 0.65)), list(rules((n1, n), 0.5, 0.9)))
        if one[1] * other[1] >= 0.7 and one[0] * other[1] <= 0.1 and one[1] * other[0] <= 0.12
    )
    found = solve(
        design="bryant-day",
        hypotheses={"p0": 0.2, "p1": 0.65},
        toxicity={"acceptable": 0.1, "unacceptable": 0.5},
        targets={"power": 0.7, "type1": 0.1, "type1_toxicity": 0.12},
        search={"n_max": 12},
    )
    assert found.search["en_worst"] == pytest.approx(least)


def test_a_joint_power_out_of_reach_is_a_missed_target():
    result = solve(SMALL, toxicity=WATCHED, targets={"joint_power": 0.9})
    assert (result.reason.code, "joint_power" in result.reason.message) == ("targets_missed", True)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        (SIMON | {"toxicity": WATCHED | {"acceptable": 0.5}}, "0.4 is not above acceptable, 0.5"),
        (SIMON | {"toxicity": RATES | {"boundary": [3, 5, 7]}}, "3 values for 2 looks"),
        (SMALL | {"toxicity": RATES | {"boundary": [4, 5]}}, "4 toxicities cannot occur in 3 patients"),
        (SIMON | {"toxicity": RATES}, "Add false_stop"),
        (TWO_ARMS | {"toxicity": WATCHED}, "design: safety"),
        (
            SIMON | {"targets": {"joint_power": 0.8, "type1": 0.1}},
            "needs p1 and a toxicity section. Add them",
        ),
        (SIMON | {"design": "bryant-day", "toxicity": RATES, "actual": {"final": 9}}, "use design: simon"),
    ],
)
def test_a_mistake_gets_exit_2_its_cause_and_its_remedy(cli, spec, message):
    done = cli("calibrate", spec, "--no-plots")
    assert (done.code, message in done.err) == (2, True)


@pytest.mark.parametrize(
    ("data", "decision", "warning"),
    [
        ("--responders 9/19 --toxicities 10/19 --look interim", "toxicity", None),
        ("--responders 20/37 --toxicities 14/38", "toxicity", None),
        ("--responders 9/19 --toxicities 9/19 --look interim", "continue", "fewer than 8 of the first 17"),
        ("--responders 9/19 --toxicities 7/19 --look interim", "continue", None),
        ("--responders 20/40 --toxicities 12/40 --look final", "efficacy", None),
        ("--responders 20/37 --toxicities 13/38", "efficacy", "fewer than 13 of the first 37"),
        ("--responders 20/37 --toxicities 3/17", "efficacy", "fewer than 13 of the first 37"),
        ("--responders 9/15 --toxicities 8/15 --look interim", "continue", "certain to stop"),
    ],
)
def test_toxicities_off_a_look_stop_the_trial_or_say_what_they_leave_open(cli, data, decision, warning):
    """By counting: of 10 toxicities in 19 patients, at least 8 were among the first 17."""
    spec = SIMON | {"toxicity": RATES | {"boundary": [8, 13], "false_stop": 0.2}}
    found = cli("analyze", spec, *data.split(), "--json").json
    doubts = [each for each in found["warnings"] if "toxicit" in each]
    assert (found["decision"], len(doubts)) == (decision, bool(warning))
    assert all(warning in each for each in doubts)


def test_toxicities_alone_off_a_look_are_not_sent_in_a_circle(cli):
    spec = SIMON | {"toxicity": RATES | {"boundary": [8, 13]}}
    printed = cli("analyze", spec, "--toxicities", "2/19", "--look", "interim").out
    assert "the toxicity rule has no look" in printed and "--look interim" not in printed


def test_ending_late_names_the_planned_look_that_it_assumes_passed(cli):
    data = ["--responders", "20/44", "--toxicities", "13/44", "--look", "final", "--json"]
    found = cli("analyze", SIMON | {"toxicity": WATCHED | {"looks": [17]}}, *data).json
    assert found["decision"] == "efficacy"
    assert "of the first 37 patients had toxicity" in found["warnings"][-1]


@pytest.mark.parametrize(("final_boundary", "is_warned"), [(9, False), (10, True)])
def test_success_at_an_unacceptable_observed_toxicity_gets_a_warning(final_boundary, is_warned):
    """By hand: a boundary of 10 lets 9 of 30 patients have toxicity, which is the unacceptable 0.3."""
    result = solve(
        design="bryant-day",
        hypotheses={"p0": 0.2, "p1": 0.4},
        toxicity={"acceptable": 0.1, "unacceptable": 0.3, "boundary": [4, final_boundary]},
        looks=[15, 30],
        r1=3,
        r=9,
    )
    assert any("observed toxicity rate is unacceptable" in each for each in result.warnings) == is_warned
