"""A workbook's sheet that describes the variables. It has their headings too, but no patients."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from .headings import Headings, squeezed
from .outcomes import is_outcome
from .sheet import HEADER_ROWS, Cell, Sheet, as_value, filled_cells, is_number

# The fewest names, or codes, that make a list of them.
_FEWEST = 2


def _columns(rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    return [filled_cells(column) for column in zip_longest(*rows, fillvalue="")]


def _names_columns_of(column: Sequence[Cell], other: Sheet) -> bool:
    """Whether a column holds most of the cells of another sheet's first row that is more than a title."""
    rows = (filled_cells(row) for row in other.rows[:HEADER_ROWS])
    header = set(map(squeezed, next((row for row in rows if len(row) >= _FEWEST), ())))
    return 2 * len(header.intersection(map(squeezed, column))) > len(header)


def _is_legend(codes: Sequence[Cell], others: Sequence[Sequence[Cell]]) -> bool:
    """Each code stands once, and another column spells them out."""
    in_words = ([cell for cell in column if not is_number(as_value(cell))] for column in others)
    return len(set(codes)) == len(codes) and any(sum(map(is_outcome, each)) >= _FEWEST for each in in_words)


def is_codebook(sheet: Sheet, header: int, sheets: Sequence[Sheet], headings: Headings) -> bool:
    """Whether the needed heading stands in a list of variables, or above a legend of its codes."""
    needed = replace(headings, roles=headings.roles[:1])
    place = next(place for place, cell in enumerate(sheet.rows[header]) if needed.count([cell]))
    under = _columns(sheet.rows[header + 1 :])
    values = under.pop(place) if under else []
    if any(is_outcome(cell) or is_number(as_value(cell)) for cell in values):
        return headings.count(sheet.rows[header]) == 1 and _is_legend(values, under)
    columns = _columns(sheet.rows)
    if headings.count(columns[place]) >= _FEWEST:
        return True
    # Outcomes in a list's own words repeat, and the names or labels of variables do not.
    if len(set(values)) < sum(bool(filled_cells(row)) for row in sheet.rows[header + 1 :]):
        return False
    others = [each for each in sheets if each is not sheet]
    return any(_names_columns_of(column, other) for column in columns[: place + 1] for other in others)
