"""How wide a table is in a browser, so that a style sheet with no script can tell where it does not fit."""

from collections.abc import Sequence
from functools import lru_cache

from ...common.blocks import Table

# The widths, in em, at which the style sheet can switch. The last stands for any wider table.
WIDTHS = (*range(17, 78, 4), 999)
_LONGEST_UNBROKEN_CELL = 22
_NARROWEST_COLUMN_OF_WORDS = 6
_PADDING = 0.7
_BOLD = 1.14
# The letters of DejaVu Sans, which is about the widest font that a system falls back on.
_EMS = dict.fromkeys(" .,:;/()-|'fijlrtI", 0.38) | dict.fromkeys("%mwMW≤≥<>=+−…", 0.95)


def wraps(table: Table, column: int, cell: str) -> bool:
    """Words may run over several lines. A figure or a criterion stays on one."""
    return column in table.left or len(cell) > _LONGEST_UNBROKEN_CELL


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(_EMS.get(letter, 0.65 if letter < "\u2e80" else 1) for letter in text)


def _longest_word(text: str) -> float:
    return max(map(_ems, text.split()), default=0)


def _column_width(table: Table, column: int, cells: Sequence[str]) -> float:
    widths = [_BOLD * _longest_word(table.header[column])] if table.header else []
    for cell in set(cells):
        if wraps(table, column, cell):
            widths += [_longest_word(cell), min(_ems(cell), _NARROWEST_COLUMN_OF_WORDS)]
        else:
            widths.append(_ems(cell))
    return max(widths) + _PADDING


def least_width(table: Table) -> int:
    """In em, rounded up to one of `WIDTHS`."""
    width = sum(_column_width(table, *each) for each in enumerate(zip(*table.rows, strict=True)))
    return next((each for each in WIDTHS if each >= width), WIDTHS[-1])


def side_by_side(table: Table) -> list[Table]:
    """The parts of a folded table, each of which can move to a line of its own."""
    count = table.columns // table.parts
    return [
        Table(
            "",
            table.header[start : start + count],
            [part for row in table.rows if any(part := row[start : start + count]) or not start],
            table.left,
        )
        for start in range(0, table.columns, count)
    ]
