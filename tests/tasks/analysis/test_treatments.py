"""The analysis of treatments in a fixed sequence."""

import pytest
from support import SIMON_43, solve

import bfdesign


@pytest.mark.parametrize(
    ("counts", "decisions"),
    [
        (["2/13", "20/43", "5/13"], ["futility", "not-tested", "not-tested"]),
        (["20/43", "12/43", "12/43"], ["efficacy", "futility", "not-tested"]),
        (["5/13", "20/43", "20/43"], ["continue", None, None]),
        (["5/13", "2/13", "20/43"], ["continue", "futility", "not-tested"]),
    ],
)
def test_no_treatment_after_a_failed_one_is_tested(counts, decisions):
    result = solve(SIMON_43, treatments=3, fixed_sequence=True)
    found = bfdesign.analyze(result, responders=counts)
    assert [arm["decision"] for arm in found.cohorts] == decisions
    assert ("Not tested" in str(found)) == ("not-tested" in decisions)


TWO = SIMON_43 | {"treatments": ["a", "b"], "looks": [13, 43], "r1": 3, "r": 12}


def listed(**arms):
    return {"arm": [arm for arm, marks in arms.items() for _ in marks], "response": [*"".join(arms.values())]}


@pytest.mark.parametrize(
    ("arms", "flags", "actual"),
    [
        ({"a": "1" * 3 + "0" * 10 + "11", "b": "1" * 8 + "0" * 7}, {"look": "interim"}, {"interims": [15]}),
        ({"a": "1" + "0" * 12, "b": "1" * 14 + "0" * 32}, {"look": "final"}, {"final": 46}),
        (
            {"a": "1" + "0" * 14, "b": "1" * 20 + "0" * 25},
            {"look": "final", "earlier": [15]},
            {"interims": [15], "final": 45},
        ),
    ],
)
def test_the_flags_give_what_the_same_sizes_under_actual_give_from_counts_and_from_a_list(
    arms, flags, actual
):
    counts = [(marks.count("1"), len(marks)) for marks in arms.values()]
    recorded = bfdesign.analyze(solve(TWO, actual=actual), responders=counts, plots=False)
    for data in ({"responders": counts}, {"data": listed(**arms)}):
        found = bfdesign.analyze(solve(TWO), plots=False, **data, **flags)
        for name in ("decision", "look", "estimate", "error_rates"):
            assert [arm[name] for arm in found.cohorts] == [arm[name] for arm in recorded.cohorts]
        assert found.selected == recorded.selected
    by_flags = bfdesign.analyze(solve(TWO), responders=counts, plots=False, **flags)
    assert by_flags.files["analysis.md"] == recorded.files["analysis.md"]
