"""Unread numbers that give another order. The design stops if neither of the first two patients responds."""

import pytest
from patient_files import followed

RESPONSES = {"response": [1, 0, 0, 1]}


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [("Position", [3, 1, 2, 4]), ("Seq", [105, 101, 103, 107]), ("Rand no", [2001, 1001, 1002, 2002])],
)
def test_a_numbering_that_would_change_a_decision_is_named_until_the_order_is_settled(heading, numbers):
    data = {heading: numbers} | RESPONSES
    [warning] = followed(data).warnings
    assert warning.startswith(f"Ordering the patients by {heading} would change a decision.")
    assert followed(data, columns=["order=none"]).warnings == []
    assert followed(data, columns={"order": heading}).courses[0].history[0].decision == "futility"


@pytest.mark.parametrize("numbers", [[2, 1, 4, 3], [71, 48, 55, 63], [2, 1, 1, 3]])
def test_numbers_that_change_nothing_or_number_nobody_get_no_warning(numbers):
    assert followed({"x": numbers} | RESPONSES).warnings == []


def test_a_numbering_rivals_the_dates_unless_it_only_numbers_the_rows():
    data = {"enrolled": [f"2026-01-0{day}" for day in (3, 1, 2, 4)], "Obs": [1, 2, 3, 4]} | RESPONSES
    assert followed(data).warnings == []
    assert "--column order=enrolled" in followed(data | {"Position": [2, 1, 3, 4]}).warnings[0]
