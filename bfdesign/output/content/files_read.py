"""What was read from a file of patients or studies."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...common.wording import counted, listed

if TYPE_CHECKING:
    from ...data.table import Table


def columns_read(table: "Table") -> Iterator[str]:
    columns = listed(f"{heading} ({role})" for role, heading in table.headings.items())
    plural = "s" * (len(table.headings) > 1)
    yield f"{table.title}: read {counted(len(table.numbers), 'row')} from the column{plural} {columns}."
    yield from table.remarks
