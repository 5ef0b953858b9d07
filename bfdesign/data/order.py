"""The order of enrolment, from a column of dates or numbers."""

import datetime
import math
import re
from collections.abc import Sequence
from itertools import islice

from .dates import DAY_FIRST, MONTH_FIRST, Readings, as_number, is_date, readings_of
from .headings import squeezed
from .privacy import heading_shown
from .roles import ORDER
from .sheet import Cell, DeclaredMissing, Unreadable, as_text, folded, is_empty
from .table import Extract, for_each, rows_named

_SHORT_DATE = re.compile(r"(\d\d)[-/.]\d\d?[-/.](\d\d)(?!\d)")
_DAY_AND_MONTH = re.compile(r"(\d\d?)[-/.,](\d\d?)\.?|\d\d?[-. ]*[a-z]{3,9}|[a-z]{3,9}[-. ]*\d\d?")
_MONTH = re.compile("jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
_SPEAKS_OF_A_DATE = re.compile(r".*(date|datum).*|.*dtc?|day")
# How many of a column's values show whether it holds dates.
_SAMPLE = 20
# In years.
_LONGEST_ENROLMENT = 8
_YEAR_MONTH_DAY = re.compile(r"20[0-4]\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_RANDOMISATION_NUMBER = re.compile(r"rand(o|omi[sz]ation)?(no|nr|num|number|id|#)")
_BY_THE_ROWS = "use the order of the rows with --column order=none"
_IF_UNKNOWN = f"Leave out with --where those who never entered the trial, fill it in, or {_BY_THE_ROWS}."


def _is_number(readings: Readings) -> bool:
    return isinstance(next(iter(readings.values())), float)


def _lacks_its_year(cell: Cell) -> bool:
    if not (match := _DAY_AND_MONTH.fullmatch(text := as_text(cell).lower())):
        return False
    if match[1] is None:
        return bool(_MONTH.search(text))
    low, high = sorted(map(int, match.groups()))
    return 1 <= low <= 12 and high <= 31


def _without_a_year(table: Extract) -> list[int]:
    """The cells like 06.01. Only under a heading that says nothing of dates may they be plain numbers."""
    cells, heading = table.columns[ORDER.name], squeezed(table.headings[ORDER.name])
    found = [index for index, lacks in enumerate(for_each(_lacks_its_year, cells)) if lacks]
    has_leading_zero = any(re.match(r"0\d", as_text(cells[index])) for index in found)
    if has_leading_zero or _SPEAKS_OF_A_DATE.fullmatch(heading):
        return found
    return found if heading in ORDER.spellings and len(found) == len(cells) else []


def _may_start_with_the_year(cells: Sequence[Cell]) -> bool:
    """In dates like 26-03-17, the part that takes more values is likelier the day than the year."""
    texts = {cell.strip() for cell in set(cells) if isinstance(cell, str)}
    parts = list(filter(None, map(_SHORT_DATE.match, texts)))
    return len({each[2] for each in parts}) > len({each[1] for each in parts})


def _with_separators(cells: Sequence[Cell]) -> Sequence[Cell]:
    """Dates like 060125 would pass for numbers. They show by a last part that hardly varies."""
    texts = for_each(as_text, cells)
    if not all(re.fullmatch(r"\d{5,6}", text) for text in texts) or max(map(len, texts), default=0) < 6:
        return cells
    parts = [(text[:-4], text[-4:-2], text[-2:]) for text in texts]
    dates, years = [".".join(each) for each in parts], {int(year) for *_, year in parts}
    is_a_year = max(years) - min(years) < _LONGEST_ENROLMENT and len({each[0] for each in parts}) > len(years)
    return dates if is_a_year and min(years) >= 10 and all(map(is_date, dates)) else cells


def _valid_throughout(table: Extract, by_row: dict[int, Readings], wanted: str | None) -> set[str]:
    """The ways of reading that fit every row."""
    heading = table.headings[ORDER.name]
    possible = {wanted} if wanted else {DAY_FIRST, MONTH_FIRST}
    are_numbers = _is_number(next(iter(by_row.values())))
    if odd := [index for index, readings in by_row.items() if _is_number(readings) != are_numbers]:
        table.add_fault(
            f"the column {heading} mixes dates and numbers. Use one kind throughout.", odd, ORDER.name
        )
    for index, readings in by_row.items():
        if possible.isdisjoint(readings):
            why = "as --dates says" if wanted else "as those above it are"
            cause = f"the date in the column {heading} is not {possible.pop()}, {why}"
            table.add_fault(f"{cause}. Write all dates as year-month-day.", [index], ORDER.name)
            return set()
        possible.intersection_update(readings)
    return possible


def _warn_of_dates_as_text(table: Extract) -> None:
    """Under another country's settings, Excel swaps the dates with a day up to 12, and leaves the rest."""
    cells = table.columns[ORDER.name]
    if not any(isinstance(cell, datetime.date) for cell in cells):
        return
    numbered = zip(table.origins.get(ORDER.name, table.numbers), cells, strict=True)
    if rows := [row for row, cell in numbered if isinstance(cell, str) and is_date(cell)]:
        table.warnings.append(
            f"The column {table.headings[ORDER.name]} has dates as text in {rows_named(rows)}, and real "
            "dates elsewhere. A spreadsheet may have swapped day and month in the real ones, which would "
            "change the order. Check them against the source, and enter all as year-month-day."
        )


def enrolment_times(table: Extract, wanted: str | None) -> list[list[float]]:
    """For each way in which the whole column can be read, a number per row that rises with the time."""
    column = table.columns[ORDER.name]
    if missing := [index for index, cell in enumerate(column) if isinstance(cell, DeclaredMissing)]:
        table.add_cell_fault(ORDER.name, missing, f"has a code that the file declares missing. {_IF_UNKNOWN}")
        return []
    cells, heading = _with_separators(column), table.headings[ORDER.name]
    if yearless := _without_a_year(table):
        problem = f"has a day and a month, but no year. Write dates as year-month-day, or {_BY_THE_ROWS}."
        table.add_cell_fault(ORDER.name, yearless, problem)
        return []
    if not wanted and _may_start_with_the_year(cells):
        cause = f"the dates in the column {heading} may start with a year of two digits"
        table.add_fault(f"{cause}. Write the year in full or, if it stands last, give --dates.")
        return []
    by_row = {index: readings for index, readings in enumerate(for_each(readings_of, cells)) if readings}
    unread = [
        index for index, cell in enumerate(cells) if index not in by_row and not isinstance(cell, Unreadable)
    ]
    empty = [index for index in unread if folded(cells[index]) in ("", "na")]
    table.add_cell_fault(ORDER.name, empty, f"is empty. {_IF_UNKNOWN}")
    problem = f"is neither a date nor a number. Write dates as year-month-day, or {_BY_THE_ROWS}."
    table.add_cell_fault(ORDER.name, sorted(set(unread) - set(empty)), problem)
    ways = sorted(_valid_throughout(table, by_row, wanted)) if by_row else []
    if len(by_row) < len(cells) or not ways:
        return []
    _warn_of_dates_as_text(table)
    times = [[as_number(readings[way]) for readings in by_row.values()] for way in ways]
    return times[:1] if times[0] == times[-1] else times


def _holds_dates(heading: str, cells: Sequence[Cell]) -> bool:
    filled = (cell for cell in dict.fromkeys(cells) if not is_empty(cell) and folded(cell) != "na")
    values = list(islice(filled, _SAMPLE))
    by_heading = bool(re.search(r"(^|[ _])date($|[ _])", folded(heading)))
    # SAS counts days, and ADaM ends the name of a date in DT.
    as_numbers = re.compile(r"\d{5}|\d{8}") if folded(heading).endswith("dt") else _YEAR_MONTH_DAY
    dates = sum(is_date(cell) or bool(as_numbers.fullmatch(as_text(cell))) for cell in values)
    return bool(values) and (by_heading or 2 * dates > len(values))


def other_dates(table: Extract, wanted: str | None) -> dict[str, list[list[float]]]:
    """By its heading, each other column of dates, as times for each way of reading it. A gap comes last.

    A column in which most patients have no date cannot be the order, and has no times.
    """
    found = {}
    for place, heading in enumerate(table.header):
        if place not in table.places.values() and _holds_dates(heading, cells := table.cells(place)):
            by_row = for_each(readings_of, cells)
            candidates = [wanted] if wanted else [DAY_FIRST, MONTH_FIRST]
            ways = [way for way in candidates if all(way in each for each in by_row if each)]
            found[heading_shown(table, place)] = [
                [as_number(each[way]) if each else math.inf for each in by_row]
                for way in (ways if 2 * sum(map(bool, by_row)) > len(by_row) else ())
            ]
    return found


def _counts_up(numbers: Sequence[float]) -> bool:
    """Whether they are all different, and have few gaps. From a start like 1 or 101 they may have more."""
    span = max(numbers) - min(numbers) + 1
    room = 3 if min(numbers) % 100 < 10 else 1.25
    return len(set(numbers)) == len(numbers) and span <= room * len(numbers)


def numberings(table: Extract) -> dict[str, list[float]]:
    """By its heading, each unread column of whole numbers that number the patients. A gap comes last."""
    found = {}
    for place, heading in enumerate(table.header):
        cells = ["" if isinstance(cell, DeclaredMissing) else cell for cell in table.cells(place)]
        first = [text for text in map(folded, cells[:_SAMPLE]) if text not in ("", "na")]
        if place in table.places.values() or not all(map(str.isdecimal, first)):
            continue
        # A randomisation number may start again in each stratum.
        says_so = squeezed(heading) in ORDER.spellings or _RANDOMISATION_NUMBER.fullmatch(squeezed(heading))
        if (not says_so and len(set(first)) < len(first)) or _holds_dates(heading, cells):
            continue
        times = [float(text) if text.isdecimal() else math.inf for text in map(folded, cells)]
        numbers = list(filter(math.isfinite, times))
        # Numbers that rise with the rows may only number those.
        if 2 * len(numbers) > len(times) and (says_so or (_counts_up(numbers) and times != sorted(times))):
            found[heading_shown(table, place)] = times
    return found
