"""Rows of cells, whatever kind of file they came from."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from ..common.wording import printable
from ..errors import InputError
from ..spec import limits

# The header is looked for in this many first rows.
HEADER_ROWS = 100


@dataclass(frozen=True)
class Unreadable:
    """A workbook's cell that has no value to read. `cause` completes "the cell …"."""

    cause: str


Cell = str | float | datetime.date | datetime.time | datetime.timedelta | Unreadable


@dataclass(frozen=True)
class Sheet:
    """`rows` has every row, empty ones too. The first has the number `first_row`, as its user sees it."""

    file: str
    rows: list[list[Cell]]
    name: str | None = None
    first_row: int = 1
    # Whether every row under the first is a record, even an empty one, as in a data frame.
    has_only_records: bool = False

    @property
    def title(self) -> str:
        return self.file if self.name is None else f"{self.file}, sheet {self.name}"

    def refusal(self, index: int, message: str) -> InputError:
        return refusal(f"{self.title}, row {index + self.first_row}", message)


def refusal(place: str, message: str) -> InputError:
    return InputError(printable(f"{place}: {message}"))


def check_size(rows: int, cells: int, place: str) -> None:
    if rows > limits.DATA_ROWS:
        raise refusal(place, f"has more rows than the limit of {limits.DATA_ROWS:,}. Is it the right file?")
    if cells > limits.SHEET_CELLS:
        cause = f"spreads over more cells than the limit of {limits.SHEET_CELLS:,}"
        raise refusal(place, f"{cause}. Copy only the rows and columns that are needed.")


def is_empty(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def filled_cells(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if not is_empty(cell)]


def as_text(cell: Cell) -> str:
    """A cell as it is shown, with single spaces. A whole number has no decimals."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).replace("\u200b", "").replace("\ufeff", "").split())
