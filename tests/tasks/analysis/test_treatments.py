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
