"""Which dose is selected. The scores are worked out by hand, beside each case."""

import pytest
from support import solve

import bfdesign

DOSES = {
    "design": "counts",
    "treatments": ["low", "high"],
    "hypotheses": {"p0": 0.2, "p1": 0.6},
    "looks": [10],
    "futility": [2],
    "efficacy": [3],
    "toxicity": {"acceptable": 0.2, "unacceptable": 0.6, "boundary": [7], "cost": 0.5},
    "lead": 2,
}
BOTH = ["low", "high"]


@pytest.mark.parametrize(
    ("keys", "responders", "toxicities", "selected", "close_call"),
    [
        ({}, ["5/10", "6/10"], ["0/10", "6/10"], "low", []),  # 5 against 3
        ({}, ["5/10", "6/10"], ["0/10", "5/10"], None, BOTH),  # 5 against 3.5
        ({"prefer": "first"}, ["5/10", "7/10"], ["0/10", "1/10"], "low", BOTH),  # 5 against 6.5
        ({"prefer": "first"}, ["5/10", "7/10"], ["1/10", "1/10"], "high", []),  # 4.5 against 6.5
        ({"prefer": "last"}, ["5/10", "4/10"], ["0/10", "0/10"], "high", BOTH),
        ({"prefer": "first"}, ["2/10", "3/10"], ["0/10", "6/10"], "high", []),  # Only one succeeds.
        ({"prefer": "first"}, ["5/10", "7/10"], None, None, []),  # The toxicities could decide.
        ({"lead": 0.15}, ["5/10", "7/10"], ["0/10", "1/10"], None, BOTH),  # 50 against 65 in 100
    ],
)
def test_the_score_and_the_preference_decide(keys, responders, toxicities, selected, close_call):
    found = bfdesign.analyze(solve(DOSES, keys), responders=responders, toxicities=toxicities, plots=False)
    assert (found.selected, found.close_call) == (selected, close_call)


def listed(low, high):
    """Each arm's marks for response and for toxicity."""
    return {
        "arm": ["low"] * len(low[0]) + ["high"] * len(high[0]),
        "response": [{"?": "", "N": "NE"}.get(mark, mark) for mark in low[0] + high[0]],
        "DLT": [{"?": ""}.get(mark, mark) for mark in low[1] + high[1]],
    }


@pytest.mark.parametrize(
    ("high", "selected", "close_call"),
    [
        (("1111111000", "?000000000"), None, []),  # 6.5 or 7, against 5
        (("1111111000", "1?00000000"), "low", BOTH),  # 6 or 6.5
        (("1110000000", "?000000000"), "low", []),  # 2.5 or 3
        (("1111000000", "???0000000"), "low", []),  # 2.5 to 4: a close call or none, and low either way
    ],
)
def test_a_pending_toxicity_holds_up_only_what_it_could_change(high, selected, close_call):
    data = listed(("1111100000", "0" * 10), high)
    found = bfdesign.analyze(solve(DOSES, prefer="first"), data=data, plots=False)
    assert (found.selected, found.close_call) == (selected, close_call)


def test_the_toxicity_of_a_patient_who_replaced_another_counts():
    data = listed(("1111100000", "0" * 10), ("N1111111000", "00000000001"))
    found = bfdesign.analyze(solve(DOSES, prefer="first"), data=data, not_evaluable="exclude", plots=False)
    assert found.selected == "low"
    # Of 10 patients, that is 7 − 0.5 · 10/11.
    assert "6.55 for “high” (7 of 10 responded, 1 of 11 had a toxicity)" in " ".join(str(found).split())
