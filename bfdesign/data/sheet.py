"""Rows of cells, whatever kind of file they came from."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from ..common.wording import printable
from ..errors import InputError
from ..spec import limits

# The header is looked for in this many first rows.
HEADER_ROWS = 100
_WHOLE_NUMBER = re.compile(r"(\d+)[.,]0+")
_NUMBER = re.compile(r"[-+]?[0-9]{1,18}([.,][0-9]{1,9})?")
# Some readers of a SAS transport file take its 0 for 5.4e-79.
_UNDER_1E_70 = re.compile(r"-?\d([.,]\d+)?[eE]-0?(7[1-9]|[89]\d|[1-9]\d\d)")


@dataclass(frozen=True)
class Unreadable:
    """A workbook's cell that has no value to read. `cause` completes "the cell …"."""

    cause: str


@dataclass(frozen=True)
class Labelled:
    """A code with the label that SPSS or Stata gives it. It is shown by its label."""

    code: str | float
    label: str

    def __str__(self) -> str:
        return self.label


@dataclass(frozen=True)
class DeclaredMissing(Labelled):
    """A code that a dataset declares missing, such as 999 or .N. With no label, it is shown by its code."""


Cell = str | float | datetime.date | datetime.time | datetime.timedelta | Labelled | Unreadable


@dataclass(frozen=True)
class Sheet:
    """`rows` has every row, empty ones too. The first has the number `first_row`, as its user sees it."""

    file: str
    rows: list[list[Cell]]
    name: str | None = None
    first_row: int = 1
    # Whether every row under the first is a record, even an empty one, as in a data frame.
    has_only_records: bool = False
    is_hidden: bool = False

    @property
    def title(self) -> str:
        return self.file if self.name is None else f"{self.file}, sheet {self.name}"


def refusal(place: str, message: str) -> InputError:
    return InputError(printable(f"{place}: {message}"))


def unread_format(file: str, name: str) -> InputError:
    return refusal(file, f"is {name}, which bfdesign does not read. Export the table as CSV or .xlsx.")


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
    text = " ".join(str(cell).replace("\u200b", "").replace("\ufeff", "").split())
    return "0" if "-" in text and _UNDER_1E_70.fullmatch(text) else text


def folded(cell: Cell) -> str:
    """A cell in the form in which it is compared: in any letter case or width, and with 1.0 for 1."""
    text = unicodedata.normalize("NFKC", as_text(cell)).casefold()
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(text)) else text


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def as_value(cell: Cell) -> str:
    """A cell as it is compared with a listed value: folded, and a number in its one shortest form."""
    text = folded(cell)
    return f"{Decimal(text.replace(',', '.')).normalize() + 0:f}" if is_number(text) else text


def code_of(cell: Cell) -> Cell:
    return cell.code if isinstance(cell, Labelled) else cell


def spellings(cell: Cell) -> set[str]:
    """The listed values that match a cell: its own, or its code and its label."""
    return {as_value(cell), as_value(code_of(cell))}
