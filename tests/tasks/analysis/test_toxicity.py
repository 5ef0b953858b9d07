"""Toxicity in a patient list. The expected decisions are counted from the lists, patient by patient."""

import random
from functools import cache
from itertools import product

import pytest
from support import solve

import bfdesign

BOUNDARY = {2: 2, 4: 3, 5: 3, 8: 4}
RULE = {
    "design": "counts",
    "hypotheses": {"p0": 0.2, "p1": 0.6},
    "looks": [4, 8],
    "futility": [0, 3],
    "efficacy": [4, 4],
    "toxicity": {
        "acceptable": 0.1,
        "unacceptable": 0.5,
        "looks": [*BOUNDARY],
        "boundary": [*BOUNDARY.values()],
    },
}
CELLS = {"?": "", "N": "NE"}
result = cache(lambda: solve(RULE))


def analysed(responses, toxicities, **flags):
    """1 is yes, 0 is no, ? is pending and N is not evaluable."""
    columns = {"response": responses, "DLT": toxicities}
    data = {name: [CELLS.get(mark, mark) for mark in marks] for name, marks in columns.items()}
    return bfdesign.analyze(result(), data=data, not_evaluable="exclude", plots=False, **flags)


def patient_by_patient(responses, toxicities):
    """How a trial with no pending outcome ends, and whether that is before its final analysis."""
    for treated in range(1, len(responses) + 1):
        if toxicities[:treated].count("1") >= BOUNDARY.get(treated, 99):
            return "toxicity", True
        evaluable = responses[:treated].replace("N", "")
        if len(evaluable) == 4 and evaluable.count("1") in (0, 4):
            return "efficacy" if "1" in evaluable else "futility", True
        if len(evaluable) == 8:
            return "efficacy" if evaluable.count("1") >= 4 else "futility", False
    return None, False


def completions(marks):
    return map("".join, product(*("01" if mark == "?" else mark for mark in marks)))


def test_a_trial_stops_exactly_if_it_does_in_every_way_to_complete_its_pending_outcomes():
    draw, seen = random.Random(3), set()
    for _ in range(150):
        patients = draw.randint(2, 11)
        responses = "".join(draw.choices("01?N", (4, 4, 1, 2), k=patients))
        toxicities = "".join(draw.choices("01?", (6, 3, 1), k=patients))
        endings = {
            patient_by_patient(*each) for each in product(completions(responses), completions(toxicities))
        }
        decisions, found = {decision for decision, _ in endings}, analysed(responses, toxicities)
        if decisions == {None}:
            assert found.decision in ("continue", None)
        elif all(is_early for _, is_early in endings):
            assert found.decision in decisions
        elif len(decisions) == 1:
            assert {found.decision} == decisions
        else:
            assert found.decision == "pending" or (found.decision != "efficacy" and None not in decisions)
        if known := toxicities.replace("?", ""):
            assert (found.toxicity.toxicities, found.toxicity.patients) == (known.count("1"), len(known))
        seen.add(found.decision)
    assert seen >= {"continue", "pending", "futility", "efficacy", "toxicity"}


def test_a_stop_for_toxicity_precedes_a_success_that_waited_for_a_replacement():
    """The fourth evaluable patient is the sixth treated, and the third toxicity is in the fifth."""
    assert analysed("1N1N11", "010110").decision == "toxicity"


def test_a_stop_whose_reason_may_change_says_so_and_has_no_results_yet():
    found = analysed("1111", "101?")
    assert (found.decision, found.toxicity.stops) == ("efficacy", None)
    assert "could make it a stop for toxicity" in found.warnings[-1]
    with pytest.raises(bfdesign.InputError, match="still pending"):
        _ = analysed("1111", "101?", ended=True).files


def test_an_excluded_patient_s_toxicity_that_is_not_evaluable_keeps_its_place():
    found = analysed("N1", "N1")
    assert found.decision == "pending"
    assert "row 1 is not evaluable, and is taken as not yet known" in found.warnings[0]


def test_a_tie_across_a_look_for_toxicity_is_warned_of_though_one_patient_is_excluded():
    data = {"response": [1, "NE", 0], "DLT": [1, 1, 0], "enrolled": ["2026-01-05", *["2026-01-09"] * 2]}
    found = bfdesign.analyze(result(), data=data, not_evaluable="exclude")
    assert "rows 2 and 3 tie" in found.warnings[0]


def test_at_another_final_size_each_look_for_toxicity_keeps_its_own_patients():
    """Three of the first four treated had a toxicity, though only three of all ten did."""
    found = analysed("1N10110101", "0111000000", look="final")
    assert (found.decision, found.toxicity.reached_at, found.toxicity.patients) == ("toxicity", 4, 10)
