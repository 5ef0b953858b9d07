"""A table's records, with the cells of each column that plays a role."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..common.wording import listed
from ..errors import InputError
from .sheet import Cell, refusal

_MOST_ROWS_NAMED = 8


@dataclass(frozen=True)
class Table:
    """`numbers` are those of the records' rows. `columns` has their cells by role, as `headings` its heading.

    `unread` has the other headings, and `remarks` say what else the file holds, which was left out.
    """

    title: str
    headings: dict[str, str]
    numbers: list[int]
    columns: dict[str, list[Cell]]
    unread: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def refusal(self, index: int, message: str) -> InputError:
        return refusal(f"{self.title}, row {self.numbers[index]}", message)

    def cell_refusal(self, index: int, role: str, problem: str) -> InputError:
        """A refusal that does not show the cell's value."""
        return self.refusal(index, f"the cell in the column {self.headings[role]} {problem}")


def rows_named(numbers: Sequence[int]) -> str:
    named: list[object] = [*sorted(numbers)[:_MOST_ROWS_NAMED]]
    if len(numbers) > _MOST_ROWS_NAMED:
        named.append(f"{len(numbers) - _MOST_ROWS_NAMED:,} more")
    return f"{'rows' if len(numbers) > 1 else 'row'} {listed(named)}"
