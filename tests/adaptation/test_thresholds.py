"""The threshold that is shown, and the one that would hold a missed target, against the decisions."""

import re

import pytest
from support import MIRRORED, SIMON_43, solve

import bfdesign


@pytest.mark.parametrize(
    ("keys", "statistic"),
    [
        ({"design": "single-arm-one-stage", "k": "auto"}, "bf01"),
        ({"design": "single-arm-one-stage", "posterior": {"efficacy": "auto"}}, "posterior_h1"),
        ({"design": "bop2", "looks": [10, 25]}, "posterior_h1"),
        ({"design": "predictive", "looks": [10, 25], "theta_t": 0.9, "theta_l": 0.05}, "evidence_value"),
    ],
)
def test_the_threshold_that_is_shown_parts_the_outcomes_as_the_decision_does(keys, statistic):
    test = {"test": "direction"} if "single" in keys["design"] else {}
    targets = {"freq_power": 0.7, "freq_type1": 0.1}
    result = solve(keys, hypotheses={"p0": 0.2, "p1": 0.45} | test, targets=targets)
    shown = set()
    for patients in range(26, 33):
        for count in range(7, 12):
            found = bfdesign.analyze(result, responders=(count, patients), look="final")
            value = found.statistics.get(statistic, found.bf01)
            crosses = value <= found.threshold if statistic == "bf01" else value >= found.threshold
            assert crosses == (found.decision == "efficacy")
            shown.add("stricter: " in str(found))
    assert shown == {True, False}


def test_a_rule_in_counts_has_no_threshold_and_a_test_has_its_cut_off():
    assert bfdesign.analyze(solve(SIMON_43), responders="12/41", look="final").threshold is None
    rates = {"rates": {"control": 0.2, "treatment": 0.6}}
    result = solve(design="two-arm-exact", hypotheses=rates, targets={"type1": 0.05, "power": 0.8})
    for count in range(7, 13):
        found = bfdesign.analyze(result, control="4/19", treatment=(count, 20), look="final")
        assert (found.statistics["z"] >= found.threshold) == (found.decision == "efficacy")


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        # Simon (1989), table 1: 3/13, 12/43.
        ({"looks": [13, 43], "r1": 3, "r": 10}, "13 or more responders of 43 (r: 12)"),
        # P(more than 10 of 35) is 0.0747 at 0.2, and P(more than 11) is 0.0344.
        ({"design": "single-stage", "looks": [35], "r": 9}, "(r: 11)"),
        (
            {"design": "single-stage", "looks": [35], "r": 9, "hypotheses": MIRRORED},
            "23 or fewer events of 35 (r: 11)",
        ),
    ],
)
def test_a_given_cut_off_that_misses_the_type1_target_is_told_the_one_that_holds_it(keys, told):
    assert told in " ".join(solve(SIMON_43, keys).warnings)


def test_a_given_threshold_that_misses_the_type1_target_is_told_one_that_holds_it():
    keys = {"design": "single-arm-one-stage", "looks": [35], "targets": {"freq_type1": 0.02}}
    keys |= {"hypotheses": {"test": "direction", "p0": 0.2}}
    told = re.search(
        r"met by BF01 ≤ (\S+), that is, success with 13 or more", " ".join(solve(keys, k=0.5).warnings)
    )
    assert solve(keys, k=told[1]).status == "feasible"
