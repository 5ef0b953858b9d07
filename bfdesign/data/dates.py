"""The ways in which a cell can be read as a date or a number."""

import datetime
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from .sheet import Cell, DeclaredMissing, Labelled, as_text

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
_MONTHS = "january february march april may june july august september october november december"
_TIME = r"(?:[ ,t:]+(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)? ?(?:z|utc)?)?"
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ]+(\d\d?|[a-z]{3,9})[-/. ]+(\d\d?)" + _TIME)
_DAY_OR_MONTH = r"(\d\d?|[a-z]{3,9})(?:st|nd|rd|th)?"
# Next to a month's name the separator may be missing, as in 27MAR2026.
_BETWEEN = r"(?:[-/., ]+|(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z]))"
_YEAR_LAST = re.compile((_DAY_OR_MONTH + _BETWEEN) * 2 + r"(\d{4}|\d\d)" + _TIME)
# A date like 27032026, which as a number would put the patients in another order.
_COMPACT = re.compile(r"(\d\d?)(\d\d)(20[1-9]\d)")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?")

# A number or a moment, by each way of reading it that is valid.
Readings = dict[str, float | datetime.datetime]


def _month_number(month: str) -> int:
    if month.isdigit():
        return int(month)
    return [name.startswith(month) for name in _MONTHS.split()].index(True) + 1


def _moment(year: str, month: str, day: str, time: Sequence[str]) -> datetime.datetime:
    """Raises ValueError if there is no such moment."""
    hours, minutes, seconds, half_of_day = time or ("",) * 4
    hour = int(hours or 0)
    if half_of_day:
        hour = hour % 12 + (12 if half_of_day == "pm" else 0)
    # Two digits stand for 1969 to 2068, as in POSIX.
    whole_year = int(year) if len(year) == 4 else 1969 + (int(year) - 69) % 100
    date = datetime.datetime(whole_year, _month_number(month), int(day))
    return date.replace(hour=hour, minute=int(minutes or 0), second=int(seconds or 0))


def _either_way(value: float | datetime.datetime) -> Readings:
    if isinstance(value, datetime.datetime):
        value = value.replace(tzinfo=None) - (value.utcoffset() or datetime.timedelta())
    return dict.fromkeys((DAY_FIRST, MONTH_FIRST), value)


def _with_the_year_last(match: re.Match[str]) -> Readings:
    first, second, year, *time = match.groups("")
    found: Readings = {}
    for reading, day, month in ((DAY_FIRST, first, second), (MONTH_FIRST, second, first)):
        with suppress(ValueError):
            found[reading] = _moment(year, month, day, time)
    if found and not (first + second).isdigit():  # A month's name leaves no doubt.
        return _either_way(next(iter(found.values())))
    return found


@lru_cache(maxsize=4096)
def _of_text(text: str) -> Readings:
    if (match := _COMPACT.fullmatch(text)) and (found := _with_the_year_last(match)):
        return found
    if _NUMBER.fullmatch(text):
        return _either_way(float(text.replace(",", ".")))
    with suppress(ValueError, OverflowError):
        if match := _YEAR_FIRST.fullmatch(text):
            year, month, day, *time = match.groups("")
            return _either_way(_moment(year, month, day, time))
        if match := _YEAR_LAST.fullmatch(text):
            return _with_the_year_last(match)
        if "w" not in text:  # ISO 8601 with a time zone, but not a week.
            return _either_way(datetime.datetime.fromisoformat(text.upper()))
    return {}


def readings_of(cell: Cell) -> Readings:
    """None at all if the cell is neither a date nor a number."""
    if isinstance(cell, DeclaredMissing):
        return {}
    if isinstance(cell, Labelled):
        return readings_of(cell.label) or readings_of(cell.code)
    if isinstance(cell, datetime.datetime):
        return _either_way(cell)
    if isinstance(cell, datetime.date):
        return _either_way(datetime.datetime(cell.year, cell.month, cell.day))
    if isinstance(cell, float) and not cell.is_integer():
        return _either_way(cell) if math.isfinite(cell) else {}
    return _of_text(as_text(cell).lower())


def is_date(cell: Cell) -> bool:
    return any(isinstance(value, datetime.datetime) for value in readings_of(cell).values())


def as_number(value: float | datetime.datetime) -> float:
    """A number that rises with the time."""
    return value if isinstance(value, float) else (value - datetime.datetime.min).total_seconds()
