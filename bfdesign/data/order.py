"""The order of enrolment, from a column of dates or numbers."""

import datetime
import re

from .dates import DAY_FIRST, MONTH_FIRST, Readings, readings_of
from .sheet import is_empty, refusal
from .table import Table

_SHORT_DATE = re.compile(r"(\d\d)[-/.]\d\d?[-/.](\d\d)(?!\d)")


def _as_number(value: float | datetime.datetime) -> float:
    return value if isinstance(value, float) else (value - datetime.datetime.min).total_seconds()


def _is_number(readings: Readings) -> bool:
    return isinstance(next(iter(readings.values())), float)


def _check_year_is_last(table: Table) -> None:
    """In dates like 26-03-17, the part that takes more values is likelier the day than the year."""
    cells = table.columns["order"]
    parts = [match for cell in cells if isinstance(cell, str) and (match := _SHORT_DATE.match(cell.strip()))]
    if len({each[2] for each in parts}) > len({each[1] for each in parts}):
        cause = f"the dates in the column {table.headings['order']} may start with a year of two digits"
        remedy = "Write the year in full or, if it stands last, give --dates"
        raise refusal(table.title, f"{cause}. {remedy}.")


def _valid_throughout(table: Table, by_row: list[Readings], wanted: str | None) -> set[str]:
    """The ways of reading that fit every row."""
    heading, possible = table.headings["order"], {wanted} if wanted else {DAY_FIRST, MONTH_FIRST}
    for index, readings in enumerate(by_row):
        if not readings:
            cause = (
                "is empty" if is_empty(table.columns["order"][index]) else "is neither a date nor a number"
            )
            remedy = "Write dates as year-month-day, or use the order of the rows with --column order=none"
            raise table.cell_refusal(index, "order", f"{cause}. {remedy}.")
        if _is_number(readings) != _is_number(by_row[0]):
            cause = f"the column {heading} mixes dates and numbers"
            raise table.refusal(index, f"{cause}. Use one kind throughout.")
        if not possible & readings.keys():
            why = "as --dates says" if wanted else "as those above it are"
            cause = f"the date in the column {heading} is not {possible.pop()}, {why}"
            raise table.refusal(index, f"{cause}. Write all dates as year-month-day.")
        possible &= readings.keys()
    return possible


def enrolment_times(table: Table, wanted: str | None) -> list[list[float]]:
    """For each way in which the whole column can be read, a number per row that rises with the time."""
    if not wanted:
        _check_year_is_last(table)
    by_row = list(map(readings_of, table.columns["order"]))
    ways = sorted(_valid_throughout(table, by_row, wanted))
    times = [[_as_number(readings[way]) for readings in by_row] for way in ways]
    return times[:1] if times[0] == times[-1] else times
