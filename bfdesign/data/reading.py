"""From a path or a data frame to the one table in it."""

import hashlib
import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import PurePath

from ..common.wording import counted, listed
from ..spec import limits
from ..spec.reading.encoding import decode, name_of, read_bytes
from .codebook import is_codebook
from .dates import readings_of
from .delimited import delimited_sheet
from .frame import frame_sheet
from .headings import Headings
from .outcomes import is_outcome
from .sheet import HEADER_ROWS, Cell, Sheet, as_text, filled_cells, is_empty, refusal, unread_format
from .source import Provenance
from .table import Extract, rows_named

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
# By their suffix, how the files start that pyreadstat reads.
_DATASETS = {
    "xpt": rb"HEADER RECORD\*{7}LIB",
    "sas7bdat": rb"\x00{12}\xc2\xea\x81\x60",
    "dta": rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\x00",
    "sav": rb"\$FL[23]",
}
# The formats that are not read, each with how its files start and with their suffixes.
_OTHERS = {
    "an R data file": (rb"RD[ABX][23]\n|X\n\x00\x00\x00", ".rds .rdata .rda"),
    "a Parquet file": (rb"PAR1", ".parquet"),
    "an Arrow or Feather file": (rb"ARROW1|FEA1", ".arrow .feather"),
    "a SAS CPORT file": (rb"\*\*COMPRESSED\*\*|LIB CONTROL", ".cpt .stc"),
    "an SPSS portable file": (rb".{40}ASCII SPSS PORT FILE", ".por"),
    "a PDF document": (rb"%PDF-", ".pdf"),
    "an RTF document": (rb"\{\\rtf", ".rtf"),
    "an SQLite database": (rb"SQLite format 3\x00", ".sqlite"),
    "an Access database": (rb"\x00\x01\x00\x00Standard (?:Jet|ACE) DB", ".mdb .accdb"),
    "an HDF5 or MATLAB file": (rb"\x89HDF|MATLAB \d\.\d MAT", ".h5 .mat"),
    "a JMP table": (rb"(?!)", ".jmp"),
    "a Python pickle": (rb"\x80[\x02-\x05]", ".pkl .pickle"),
    "a picture": (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", ".png .jpg .jpeg .gif"),
    "a gzip archive": (rb"\x1f\x8b", ".gz"),
    "a compressed archive": (
        rb"BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd",
        ".bz2 .xz .7z .rar .zst",
    ),
}


def _other_format(raw: bytes, file: str) -> str | None:
    """A suffix counts only for bytes that are no text, and then first, since R compresses its files."""
    suffix = PurePath(file).suffix.lower()
    is_binary = b"\0\0\0" in raw[:4096] or raw.startswith(b"\x1f\x8b")
    by_suffix = [name for name, (_, suffixes) in _OTHERS.items() if is_binary and suffix in suffixes.split()]
    by_start = [name for name, (start, _) in _OTHERS.items() if re.match(start, raw[:100], re.DOTALL)]
    return next(iter(by_suffix + by_start), None)


def _sheets_in(
    raw: bytes, file: str, wanted: str | None, known_headings: Callable[[list[Cell]], int]
) -> Iterator[Sheet]:
    """Every sheet, or the one `wanted`. The readers of binary formats are slow to import, and come late."""
    if raw.startswith(_OLD_OFFICE):
        raise refusal(
            file, "is an old Excel file, or has a password. Save it as .xlsx without one, or as CSV."
        )
    if raw.startswith(_ZIP):
        from .workbook import workbook_sheets

        yield from workbook_sheets(raw, file, wanted)
        return
    kind = next((kind for kind, start in _DATASETS.items() if re.match(start, raw[:100])), None)
    if not kind and (other := _other_format(raw, file)):
        raise unread_format(file, other)
    if wanted is not None:
        what = f"a .{kind} file" if kind else "plain text"
        raise refusal(file, f"is {what}, and has no sheets. Drop --sheet.")
    if kind:
        from .datasets import dataset_sheet

        yield dataset_sheet(raw, file, kind)
    elif (text := decode(raw, file)).strip():
        yield delimited_sheet(text, file, known_headings)
    else:
        raise refusal(file, "is empty. Is it the right file?")


def _nearest_to_a_header(sheets: Sequence[Sheet], headings: Headings) -> list[tuple[Sheet, int]]:
    """Where the needed heading is missing, the row with the most others, so that all faults can be told."""
    rows = [
        (headings.count(row), -index, number)
        for number, sheet in enumerate(sheets)
        for index, row in enumerate(sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS])
    ]
    count, index, number = max(rows, default=(0, 0, 0))
    return [(sheets[number], -index)] if count else []


def _is_comment_or_empty(row: Sequence[Cell]) -> bool:
    return not filled_cells(row) or as_text(row[0]).startswith("#")


def _header_of(sheet: Sheet, headings: Headings) -> int | None:
    """Leading rows that begin with # are comments, unless the next row is a record under one of them."""
    rows = sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS]
    first = next((index for index, row in enumerate(rows) if not _is_comment_or_empty(row)), 0)
    if first and headings.header(replace(sheet, rows=sheet.rows[first:])) == 0:
        has_values = any(is_outcome(cell) or readings_of(cell) for cell in filled_cells(rows[first]))
        if not has_values:
            return first
    return headings.header(sheet)


def _header_and_sheet(sheets: Sequence[Sheet], headings: Headings, file: str) -> tuple[Sheet, int]:
    found = [(sheet, header) for sheet in sheets if (header := _header_of(sheet, headings)) is not None]
    if len(found) > 1:
        names = listed(sheet.name for sheet, _ in found)
        raise refusal(file, f"the sheets {names} each have such a table. Choose one with --sheet.")
    hidden = listed(sheet.name for sheet in sheets if sheet.is_hidden)
    if found := found or ([] if hidden else _nearest_to_a_header(sheets, headings)):
        return found[0]
    unread = f" A hidden sheet is read only if --sheet names it: {hidden}." if hidden else ""
    raise refusal(file, headings.missing(headings.roles[0]) + unread)


def _codebooks(sheets: Sequence[Sheet], headings: Headings) -> list[Sheet]:
    """A sheet that stands alone, or that --sheet names, is read whatever it holds."""
    shown = [sheet for sheet in sheets if sheet.rows]
    if len(shown) < 2:
        return []
    headers = ((sheet, _header_of(sheet, headings)) for sheet in shown)
    return [sheet for sheet, at in headers if at is not None and is_codebook(sheet, at, shown, headings)]


def _sheets_left_out(sheets: Sequence[Sheet], needed: str) -> list[str]:
    hidden = sum(sheet.is_hidden for sheet in sheets)
    others = len(sheets) - hidden - 1
    remarks = [f"Left out: {counted(others, 'other sheet')}, with no {needed} column."] if others else []
    return remarks + ([f"Left out: {counted(hidden, 'hidden sheet')}."] if hidden else [])


def _table_under(sheet: Sheet, header: int) -> Extract:
    """Every row under the header. Empty rows stay only where they may be records."""
    rows = sheet.rows
    under = range(header + 1, len(sheet.rows))
    filled = [index for index in under if not all(map(is_empty, rows[index]))]
    if sheet.has_only_records:
        filled = list(under)
    elif len(filled_cells(rows[header])) == 1 and filled:
        filled = list(range(header + 1, filled[-1] + 1))
    if not filled:
        raise refusal(sheet.title, "has a header, but no rows under it. Is it the right file?")
    numbers, records = [index + sheet.first_row for index in filled], [rows[index] for index in filled]
    headings = list(map(as_text, rows[header]))
    table = Extract(sheet.title, headings, numbers, records, has_only_records=sheet.has_only_records)
    if above := [index + sheet.first_row for index in range(header) if filled_cells(rows[index])]:
        table.remarks.append(f"Left out, as above the header: {rows_named(above)}.")
    return table


def read_table(given: object, headings: Headings, sheet_name: str | None) -> tuple[Extract, Provenance]:
    """The table in a file or a data frame, before any column has its role."""
    if isinstance(given, str | os.PathLike):
        path = os.fspath(given)
        file = name_of(path)
        raw = read_bytes(path, limits.DATA_BYTES)
        sheets = list(_sheets_in(raw, file, sheet_name, headings.count))
        name = None if path == "-" else name_of(PurePath(path).name)
        source = Provenance(name, hashlib.sha256(raw).hexdigest())
    else:
        sheets = [frame_sheet(given)]
        source = Provenance(None, None)
        file = sheets[0].file
    codebooks = _codebooks(sheets, headings)
    sheets = [sheet for sheet in sheets if sheet not in codebooks]
    table = _table_under(*_header_and_sheet(sheets, headings, file))
    if codebooks:
        table.remarks.append(f"Left out, as a codebook: {counted(len(codebooks), 'sheet')}.")
    table.remarks.extend(_sheets_left_out(sheets, headings.roles[0].name))
    return table, source
