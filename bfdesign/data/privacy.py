"""Which of a file's values a message may show: never an identifier or a date, even from a shifted row."""

import re
from collections import Counter
from collections.abc import Iterable

from .dates import is_date
from .headings import squeezed
from .roles import ARM, OUTCOME, PATIENT, TOXICITY
from .sheet import Cell, as_text, code_of, folded, is_empty
from .table import Extract

_LONGEST_QUOTE = 60
# A column with more values than this is no category.
_MOST_CATEGORIES = 30
# With so few rows, even a category may have no value twice.
_FEW_ROWS = 4
# Words with small numbers that stand apart or have a unit: "maybe", "2", "arm 3", "2.5mg" or "week_12_arm_1".
_HARMLESS = re.compile(
    r"(\D*[ _(])?-?\d{1,3}([.,]\d)?( ?(m?g|µg|%)\D*|[ _][a-z]\D*[ _]\d{1,2}|\)?)|\D*", re.IGNORECASE
)
_MONTH_AND_DAY = re.compile(r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\d", re.IGNORECASE)
_PART_OF_A_DATE = re.compile(r"(19|20)\d\d[-/.]|\d[-/.]\d\d?[-/.]\d")
_PERSONAL = re.compile(
    r".*(initials|birth|brth|surname|(first|last|full|patient|subject)name).*|name|dob|mrn"
)
_STRUCTURAL = re.compile(
    r"param(cd|n)?|rstest(cd)?|rseval|a?visit(n|num)?|\w+fl|redcap\w+|eventname|repeat\w+"
)


def _is_short_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"-?\d\d?", folded(cell)))


def could_identify(table: Extract, place: int) -> bool:
    """Whether a column holds identifiers or dates, by its heading or by values that are mostly unique."""
    heading = squeezed(table.header[place])
    if (
        heading in PATIENT.spellings
        or table.places.get(PATIENT.name) == place
        or _PERSONAL.fullmatch(heading)
    ):
        return True
    values = [cell for cell in dict.fromkeys(table.cells(place)) if not is_empty(cell)]
    if any(is_date(cell) or _PART_OF_A_DATE.search(as_text(cell)) for cell in values[: 3 * _MOST_CATEGORIES]):
        return True
    named = (table.cells(at) for at, text in enumerate(table.header) if squeezed(text) in PATIENT.spellings)
    if any(not _is_short_number(cell) for names in named for cell in set(names).intersection(values)):
        return True
    if _STRUCTURAL.fullmatch(heading) or heading in ARM.spellings | OUTCOME.spellings | TOXICITY.spellings:
        return False
    patients = table.columns.get(PATIENT.name)
    count = len(set(patients)) if patients else len(table.rows)
    are_codes = len(values) < 10 and all(_is_short_number(code_of(value)) for value in values)
    return len(values) > _MOST_CATEGORIES or (2 * len(values) > count >= _FEW_ROWS and not are_codes)


def showable(table: Extract, role: str, cells: Iterable[Cell]) -> list[Cell]:
    """Those of a column's odd values that a message may quote."""
    return quotable(table, table.places[role], cells)


def quotable(table: Extract, place: int, cells: Iterable[Cell]) -> list[Cell]:
    """The same for a column that need have no role."""
    values = list(dict.fromkeys(cells))
    column = table.cells(place)
    is_personal = len(set(column)) == len(column) > _MOST_CATEGORIES // 3
    if len(values) > _MOST_CATEGORIES or is_personal or _PERSONAL.fullmatch(squeezed(table.header[place])):
        return []
    identifiers = set(map(folded, table.columns.get(PATIENT.name, ())))
    times = Counter(column)

    def is_showable(cell: Cell) -> bool:
        text = as_text(cell)
        if len(text) > _LONGEST_QUOTE or is_date(cell) or _MONTH_AND_DAY.search(text):
            return False
        if folded(cell) in identifiers:
            return _is_short_number(cell)
        return bool(_HARMLESS.fullmatch(text)) or (
            times[cell] > 2 and not re.search(r"\d{3}|\d[./-]\d", text)
        )

    return list(filter(is_showable, values))


def categories(table: Extract, place: int) -> list[Cell] | None:
    """A column's values in the order in which they occur, unless they could identify a patient."""
    if could_identify(table, place):
        return None
    values = {folded(cell): cell for cell in dict.fromkeys(table.cells(place)) if not is_empty(cell)}
    return list(values.values())[: 2 * _MOST_CATEGORIES]


def heading_shown(table: Extract, place: int) -> str:
    """A heading, or the column's number where the heading is itself a date."""
    heading = table.header[place]
    is_a_date = is_date(heading) or _PART_OF_A_DATE.search(heading)
    return f"column {place + 1}" if is_a_date or not heading else heading
