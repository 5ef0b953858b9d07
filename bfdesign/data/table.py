"""A table's records, with the column that plays each role and all that is wrong with them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

from ..common.wording import listed, printable
from ..errors import InputError
from .sheet import Cell, as_text, folded

_MOST_ROWS_NAMED = 8
_Found = TypeVar("_Found")


@dataclass(frozen=True)
class Extract:
    """`numbers` are those of the `rows`, as their user sees them, and `places` has each role's column.

    `remarks` say what the file holds that was left out. Each of the `faults` is a line of a refusal: they are
    collected, so that one refusal has them all.
    """

    title: str
    header: Sequence[str]
    numbers: Sequence[int]
    rows: Sequence[Sequence[Cell]]
    places: Mapping[str, int] = field(default_factory=dict)
    # Whether every row is a record, even an empty one, as in a data frame.
    has_only_records: bool = False
    # Where a record was joined from several rows: by role, the number of the row that its cell came from.
    origins: Mapping[str, Sequence[int]] = field(default_factory=dict)
    # And for each such record the numbers of all its rows.
    members: Sequence[Sequence[int]] = ()
    # And the table of those rows.
    unjoined: "Extract | None" = None
    # The indices of the patients who lack the row that the filters choose for the outcome.
    without_row: Collection[int] = ()
    # For each patient whom a filter left out, the numbers of their rows.
    filtered: Sequence[Sequence[int]] = ()
    # The numbers of all the file's rows, from the first under the header to the last.
    span: Sequence[int] = ()
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    # The roles whose column is missing or in doubt, of which a fault speaks already.
    unplaced: set[str] = field(default_factory=set)
    # Many checks go through each column, so it is taken from the rows only once.
    _cells: dict[int, list[Cell]] = field(default_factory=dict, init=False, repr=False, compare=False)

    def cells(self, place: int) -> list[Cell]:
        if place not in self._cells:
            self._cells[place] = [row[place] if place < len(row) else "" for row in self.rows]
        return self._cells[place]

    def words(self, place: int) -> list[str]:
        """A column's cells as they are compared."""
        return for_each(folded, self.cells(place))

    @cached_property
    def columns(self) -> dict[str, list[Cell]]:
        return {role: self.cells(place) for role, place in self.places.items()}

    @property
    def headings(self) -> dict[str, str]:
        return {role: self.header[place] for role, place in self.places.items()}

    def only(self, indices: Iterable[int]) -> "Extract":
        kept = list(indices)
        return replace(
            self, numbers=[self.numbers[each] for each in kept], rows=[self.rows[each] for each in kept]
        )

    def add_fault(self, message: str, indices: Iterable[int] = (), role: str = "") -> None:
        """Note what is wrong with the table, or with some of its records in the column of a role."""
        numbers = [self.origins.get(role, self.numbers)[index] for index in indices]
        self.faults.append(
            printable(f"{self.title}{f', {rows_named(numbers)}' if numbers else ''}: {message}")
        )

    def add_cell_fault(self, role: str, indices: Sequence[int], problem: str) -> None:
        """Note the cells with a problem, if there are any, without showing their values."""
        if indices:
            self.add_fault(f"the cell in the column {self.headings[role]} {problem}", indices, role)

    def refuse_if_faulty(self) -> None:
        if self.faults:
            raise InputError("\n".join(dict.fromkeys(self.faults)))


def for_each(read: Callable[[Cell], _Found], cells: Sequence[Cell]) -> list[_Found]:
    """What `read` finds in each cell. A column has few values, and each is read once."""
    found = {cell: read(cell) for cell in set(cells)}
    return [found[cell] for cell in cells]


def is_blank(cell: Cell) -> bool:
    """R writes NA in the fields that a row does not have."""
    return isinstance(cell, str) and cell.strip().casefold() in ("", "na")


def rows_named(numbers: Sequence[int]) -> str:
    named: list[object] = [*sorted(numbers)[:_MOST_ROWS_NAMED]]
    if len(numbers) > _MOST_ROWS_NAMED:
        named.append(f"{len(numbers) - _MOST_ROWS_NAMED:,} more")
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed(named)}"


def flag_text(name: str, values: Iterable[Cell], start: str = "") -> str:
    """A flag with a list of values, as it is typed in any shell."""
    value = start + ",".join(map(as_text, values))
    is_plain = all(character.isalnum() or character in "=,._/+-" for character in value)
    return f"{name} {value}" if is_plain else f'{name} "{value}"'
