"""What kind of file some bytes are, and the sheets in it."""

import re
from collections.abc import Callable, Iterator
from pathlib import PurePath

from ..spec.reading.encoding import decode
from .delimited import delimited_sheet
from .sheet import Cell, Sheet, refusal, unread_format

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
    suffix, is_binary = PurePath(file).suffix.lower(), b"\0\0\0" in raw[:4096] or raw.startswith(b"\x1f\x8b")
    by_suffix = [name for name, (_, suffixes) in _OTHERS.items() if is_binary and suffix in suffixes.split()]
    by_start = [name for name, (start, _) in _OTHERS.items() if re.match(start, raw[:100], re.DOTALL)]
    return next(iter(by_suffix + by_start), None)


def sheets_in(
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
        raise refusal(
            file, f"is {f'a .{kind} file' if kind else 'plain text'}, and has no sheets. Drop --sheet."
        )
    if kind:
        from .datasets import dataset_sheet

        yield dataset_sheet(raw, file, kind)
    elif (text := decode(raw, file)).strip():
        yield delimited_sheet(text, file, known_headings)
    else:
        raise refusal(file, "is empty. Is it the right file?")
