"""From a path or a data frame to the one table in it."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import PurePath

from ..common.wording import counted, listed
from ..spec import limits
from ..spec.reading.encoding import name_of, read_bytes
from .formats import sheets_in
from .frame import frame_sheet
from .headings import Headings
from .sheet import HEADER_ROWS, Sheet, as_text, filled_cells, is_empty, refusal
from .source import Provenance
from .table import Extract, rows_named


def _nearest_to_a_header(sheets: Sequence[Sheet], headings: Headings) -> list[tuple[Sheet, int]]:
    """Where the needed heading is missing, the row with the most others, so that all faults can be told."""
    rows = [
        (headings.count(row), -index, number)
        for number, sheet in enumerate(sheets)
        for index, row in enumerate(sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS])
    ]
    count, index, number = max(rows, default=(0, 0, 0))
    return [(sheets[number], -index)] if count else []


def _header_and_sheet(sheets: Sequence[Sheet], headings: Headings, file: str) -> tuple[Sheet, int]:
    found = [(sheet, header) for sheet in sheets if (header := headings.header(sheet)) is not None]
    if len(found) > 1:
        names = listed(sheet.name for sheet, _ in found)
        raise refusal(file, f"the sheets {names} each have such a table. Choose one with --sheet.")
    hidden = listed(sheet.name for sheet in sheets if sheet.is_hidden)
    if found := found or ([] if hidden else _nearest_to_a_header(sheets, headings)):
        return found[0]
    unread = f" A hidden sheet is read only if --sheet names it: {hidden}." if hidden else ""
    raise refusal(file, headings.missing(headings.roles[0]) + unread)


def _sheets_left_out(sheets: Sequence[Sheet], needed: str) -> list[str]:
    hidden = sum(sheet.is_hidden for sheet in sheets)
    others = len(sheets) - hidden - 1
    remarks = [f"Left out: {counted(others, 'other sheet')}, with no {needed} column."] if others else []
    return remarks + ([f"Left out: {counted(hidden, 'hidden sheet')}."] if hidden else [])


def _table_under(sheet: Sheet, header: int) -> Extract:
    """Every row under the header. Empty rows stay only where they may be records."""
    rows, under = sheet.rows, range(header + 1, len(sheet.rows))
    filled = [index for index in under if not all(map(is_empty, rows[index]))]
    if sheet.has_only_records:
        filled = list(under)
    elif len(filled_cells(rows[header])) == 1 and filled:
        filled = list(range(header + 1, filled[-1] + 1))
    if not filled:
        raise refusal(sheet.title, "has a header, but no rows under it. Is it the right file?")
    numbers, records = [index + sheet.first_row for index in filled], [rows[index] for index in filled]
    table = Extract(
        sheet.title, list(map(as_text, rows[header])), numbers, records, {}, sheet.has_only_records
    )
    if above := [index + sheet.first_row for index in range(header) if filled_cells(rows[index])]:
        table.remarks.append(f"Left out, as above the header: {rows_named(above)}.")
    return table


def read_table(given: object, headings: Headings, sheet_name: str | None) -> tuple[Extract, Provenance]:
    """The table in a file or a data frame, before any column has its role."""
    if isinstance(given, str | os.PathLike):
        path = os.fspath(given)
        file, raw = name_of(path), read_bytes(path, limits.DATA_BYTES)
        sheets = list(sheets_in(raw, file, sheet_name, headings.count))
        source = Provenance(
            None if path == "-" else name_of(PurePath(path).name), hashlib.sha256(raw).hexdigest()
        )
    else:
        sheets, source = [frame_sheet(given)], Provenance(None, None)
        file = sheets[0].file
    table = _table_under(*_header_and_sheet(sheets, headings, file))
    table.remarks.extend(_sheets_left_out(sheets, headings.roles[0].name))
    return table, source
