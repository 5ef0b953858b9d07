"""From a path or a data frame to the one table in it."""

import os
from collections.abc import Iterator, Mapping, Sequence

from ..common.wording import counted, listed
from ..spec import limits
from ..spec.reading.encoding import decode, name_of, read_bytes
from .delimited import delimited_sheet
from .frame import frame_sheet
from .headings import Headings, Role
from .records import table_under
from .sheet import Sheet, refusal
from .table import Table

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def _sheets(source: object, wanted: str | None, headings: Headings) -> Iterator[Sheet]:
    if not isinstance(source, str | os.PathLike):
        yield frame_sheet(source)
        return
    path = os.fspath(source)
    file, raw = name_of(path), read_bytes(path, limits.DATA_BYTES)
    if raw.startswith(_OLD_OFFICE):
        remedy = "Save it as .xlsx without one, or as CSV"
        raise refusal(file, f"is an old Excel file, or has a password. {remedy}.")
    if raw.startswith(_ZIP):
        from .workbook import workbook_sheets

        yield from workbook_sheets(raw, file, wanted)
    elif wanted is not None:
        raise refusal(file, "is plain text, and has no sheets. Drop --sheet.")
    elif (text := decode(raw, file)).strip():
        yield delimited_sheet(text, file, headings.count)
    else:
        raise refusal(file, "is empty. Is it the right file?")


def read_table(
    source: object,
    roles: Sequence[Role],
    named: Mapping[str, str],
    sheet_name: str | None,
    labels: Sequence[str] = (),
) -> Table:
    """The table with a column for the first of `roles`.

    `named` has the headings from --column. `labels` are the roles that a record has even with no outcome.
    """
    headings, file = Headings(roles, named), ""
    tables, other_sheets = [], 0
    for sheet in _sheets(source, sheet_name, headings):
        file = sheet.file
        if (header := headings.header(sheet)) is None:
            other_sheets += 1
        else:
            tables.append((sheet, header))
    if not tables:
        raise headings.missing(file, headings.needed)
    if len(tables) > 1:
        names = listed(sheet.name for sheet, _ in tables)
        raise refusal(file, f"the sheets {names} each have such a table. Choose one with --sheet.")
    ((sheet, header),) = tables
    columns = headings.columns(sheet.rows[header], sheet.title)
    table = table_under(sheet, header, columns, is_labelled=bool(columns.keys() & labels))
    if other_sheets:
        others = counted(other_sheets, "other sheet")
        table.remarks.append(f"Left out: {others}, with no {headings.needed.name} column.")
    return table
