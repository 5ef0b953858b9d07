"""The order of enrolment, from a column of dates or numbers."""

import datetime
import math
import re
from contextlib import suppress
from functools import lru_cache

from .sheet import Cell, as_text, is_empty
from .table import Table

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
_TIME = r"(?:[ ,t:]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc)?)?"
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ]+(\d\d?|[a-z]{3,9})[-/. ]+(\d\d?)" + _TIME)
_DAY_OR_MONTH = r"(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?"
# Next to a month's name the separator may be missing, as in 27MAR2026.
_BETWEEN = r"(?:[-/., ]+|(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z]))"
_YEAR_LAST = re.compile((_DAY_OR_MONTH + _BETWEEN) * 2 + r"(\d{4}|\d\d)" + _TIME)
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")

# A number or a moment, by each way of reading it that is valid.
Readings = dict[str, float | datetime.datetime]


def _moment(year: str, month: str, day: str, time: tuple[str, ...]) -> datetime.datetime:
    """Raises ValueError if there is no such moment."""
    hour, minute, second = (int(part or 0) for part in time[:3])
    hour = hour % 12 + 12 * (time[3] == "pm") if time[3] else hour
    number = next((str(index) for index, name in enumerate(_MONTHS, 1) if name.startswith(month)), month)
    # Two digits stand for 1969 to 2068, as in POSIX.
    whole_year = int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100
    return datetime.datetime(whole_year, int(number), int(day), hour, minute, second)


def _either_way(value: float | datetime.datetime) -> Readings:
    if isinstance(value, datetime.datetime):
        value = value.replace(tzinfo=None) - (value.utcoffset() or datetime.timedelta())
    return dict.fromkeys((DAY_FIRST, MONTH_FIRST), value)


@lru_cache(maxsize=4096)
def _of_text(text: str) -> Readings:
    if _NUMBER.fullmatch(text):
        return _either_way(float(text.replace(",", ".")))
    found: Readings = {}
    with suppress(ValueError):
        if match := _YEAR_FIRST.fullmatch(text):
            return _either_way(_moment(match[1], match[2], match[3], match.groups("")[3:]))
        if "w" not in text:  # ISO 8601 with a time zone, but not a week.
            return _either_way(datetime.datetime.fromisoformat(text.upper()))
    if match := _YEAR_LAST.fullmatch(text):
        for reading, (day, month) in ((DAY_FIRST, match.group(1, 2)), (MONTH_FIRST, match.group(2, 1))):
            with suppress(ValueError):
                found[reading] = _moment(match[3], month, day, match.groups("")[3:])
        if found and not (match[1] + match[2]).isdigit():  # A month's name leaves no doubt.
            return _either_way(next(iter(found.values())))
    return found


def _readings(cell: Cell) -> Readings:
    if isinstance(cell, datetime.datetime):
        return _either_way(cell)
    if isinstance(cell, datetime.date):
        return _either_way(datetime.datetime(cell.year, cell.month, cell.day))
    if isinstance(cell, float):
        return _either_way(cell) if math.isfinite(cell) else {}
    return _of_text(as_text(cell).lower())


def _as_number(value: float | datetime.datetime) -> float:
    return value if isinstance(value, float) else (value - datetime.datetime.min).total_seconds()


def enrolment_times(table: Table, wanted: str | None) -> list[list[float]]:
    """For each way in which the whole column can be read, a number per row that rises with the time."""
    heading, cells = table.headings["order"], table.columns["order"]
    possible, by_row = {wanted} if wanted else {DAY_FIRST, MONTH_FIRST}, list(map(_readings, cells))
    for index, readings in enumerate(by_row):
        if not readings:
            cause = "is empty" if is_empty(cells[index]) else "is neither a date nor a number"
            remedy = "Write dates as year-month-day, or use the order of the rows with --column order=none"
            raise table.refusal(index, f"the cell in the column {heading} {cause}. {remedy}.")
        if len({isinstance(next(iter(each.values())), float) for each in (readings, by_row[0])}) > 1:
            raise table.refusal(
                index, f"the column {heading} mixes dates and numbers. Use one kind throughout."
            )
        if not possible & readings.keys():
            why = "as --dates says" if wanted else "as those above it are"
            cause = f"the date in the column {heading} is not {possible.pop()}, {why}"
            raise table.refusal(index, f"{cause}. Write all dates as year-month-day.")
        possible &= readings.keys()
    times = [[_as_number(each[reading]) for each in by_row] for reading in sorted(possible)]
    return times[:1] if times[0] == times[-1] else times
