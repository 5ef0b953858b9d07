"""A dataset of SAS, Stata or SPSS, which pyreadstat reads."""

import io
import re
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import pyreadstat

from ..errors import InputError
from ..spec import limits
from .frame import as_cell, sheet_of_columns
from .sheet import Cell, DeclaredMissing, Labelled, Sheet, as_text, check_size, refusal

# A code that is declared missing often means "not evaluable". As an empty cell it would pass for pending.
_READERS: dict[str, Callable[..., Any]] = {
    "xpt": pyreadstat.read_xport,
    "sas7bdat": partial(pyreadstat.read_sas7bdat, user_missing=True),
    "dta": partial(pyreadstat.read_dta, user_missing=True),
    "sav": partial(pyreadstat.read_sav, user_missing=True),
}
_DAMAGE = (
    pyreadstat.ReadstatError,
    pyreadstat.PyreadstatError,
    ValueError,
    LookupError,
    TypeError,
    OverflowError,
)
# In a transport file, .A to .Z and ._ are that character and then zeros.
_SPECIAL_MISSING = re.compile(rb"[A-Z_]\0+")


def _is_within(value: Any, low: Any, high: Any) -> bool:
    is_comparable = isinstance(value, str if isinstance(low, str) else int | float)
    return is_comparable and bool(low <= value <= high)


def _cell(
    value: Any, labels: Mapping[object, str], missing: Sequence[Mapping[str, Any]], is_text: bool
) -> Cell:
    """SPSS declares ranges `missing`. In SAS and Stata it is a letter in a column of numbers, such as .n."""
    is_special = isinstance(value, str) and not is_text
    cell = f".{value}" if is_special else as_cell(value)
    if not isinstance(cell, str | float):
        return cell
    if is_special or (cell != "" and any(_is_within(value, each["lo"], each["hi"]) for each in missing)):
        return DeclaredMissing(cell, labels.get(value, as_text(cell)))
    return Labelled(cell, labels[value]) if value in labels else cell


def _transport_rows(raw: bytes) -> bytes:
    header = re.search(rb"HEADER RECORD\*{7}OBS", raw)
    return raw[header.start() + 80 :] if header else b""


def _restore_special_missing(data: Mapping[str, list[Any]], raw: bytes, widths: Mapping[str, int]) -> None:
    """pyreadstat gives those of a transport file as plainly missing, so their letters come from its bytes."""
    rows = _transport_rows(raw)
    row_length = sum(widths.values())
    offset = 0
    for name, values in data.items():
        for index, value in enumerate(values):
            start = index * row_length + offset
            if value is None and _SPECIAL_MISSING.fullmatch(rows, start, start + widths[name]):
                values[index] = chr(rows[start])
        offset += widths[name]


def _is_cut_off(raw: bytes, row_length: int) -> bool:
    """A transport file does not state its length. It is lines of 80 bytes, and blanks fill the last."""
    rows = _transport_rows(raw)
    rest = rows[len(rows) - len(rows) % max(row_length, 1) :]
    return bool(len(raw) % 80 or len(rest) >= 80 or rest.strip(b" \0"))


def _read(raw: bytes, file: str, kind: str, **options: object) -> Sheet:
    read = partial(_READERS[kind], output_format="dict", **options)
    _, about = read(io.BytesIO(raw), metadataonly=True)
    if kind == "xpt" and _is_cut_off(raw, sum(about.variable_storage_width.values())):
        raise refusal(
            file, "ends in the middle of its data, so patients are missing. Copy or export it anew."
        )
    columns = max(about.number_columns, 1) if about.number_columns else 1
    if about.number_rows:  # Not every format states it.
        check_size(about.number_rows, about.number_rows * columns, file)
    data, about = read(io.BytesIO(raw), row_limit=min(limits.DATA_ROWS, limits.SHEET_CELLS // columns) + 1)
    rows = max(map(len, data.values()), default=0)
    check_size(rows, rows * columns, file)
    if kind == "xpt":
        _restore_special_missing(data, raw, about.variable_storage_width)
    cells = {}
    for name, values in data.items():
        labels = about.variable_value_labels.get(name, {})
        missing = about.missing_ranges.get(name, ())
        is_text = about.readstat_variable_types[name] == "string"
        cells[name] = [_cell(value, labels, missing, is_text) for value in values]
    return sheet_of_columns(file, cells.items())


def dataset_sheet(raw: bytes, file: str, kind: str) -> Sheet:
    """`kind` is the format's usual suffix."""
    if kind == "xpt" and len(re.findall(rb"HEADER RECORD\*{7}MEMB(?:ER|V8)", raw)) > 1:
        raise refusal(file, "holds several datasets. Export only the one that is needed.")
    # A transport file does not state its encoding, and a date out of range can only be read as a number.
    attempts: list[dict[str, object]] = [
        {},
        {"encoding": "WINDOWS-1252"},
        {"disable_datetime_conversion": True},
    ]
    for options in attempts:
        try:
            with warnings.catch_warnings(action="ignore"):
                return _read(raw, file, kind, **options)
        except InputError:
            raise
        except _DAMAGE:
            continue
    raise refusal(file, f"is damaged, or is no .{kind} file. Export it anew, or as CSV.")
