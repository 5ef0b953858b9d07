"""Columns as a data frame has them: a mapping, or a frame of pandas or polars."""

import datetime
import numbers
from collections.abc import Mapping, Set
from typing import Any

from .sheet import Cell, Sheet, check_size, refusal

_NAME = "The data"


def _cell(value: Any) -> Cell:
    """Each library's missing value is an empty cell."""
    if value is None or (not isinstance(value, str) and str(value) in ("nan", "NaT", "<NA>")):
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def _columns(frame: Any) -> list[tuple[object, Any]]:
    """Each column's name and values, or none if this is no table. A column may map an index to its values."""
    try:
        pairs = frame.items() if hasattr(frame, "items") else ((name, frame[name]) for name in frame.columns)
        columns = [
            (name, values.values() if isinstance(values, Mapping) else values) for name, values in pairs
        ]
        lengths = {len(values) for _, values in columns}
    except (AttributeError, TypeError, LookupError):
        return []
    is_no_column = any(isinstance(values, str | bytes | Set) for _, values in columns)
    return [] if is_no_column or len(lengths) > 1 else columns


def frame_sheet(frame: Any) -> Sheet:
    """The first row of data has the number 1."""
    if not (columns := _columns(frame)):
        raise refusal(_NAME, "give a path, a data frame, or a dict of columns that all have the same length.")
    length = len(columns[0][1])
    check_size(length, length * len(columns), _NAME)
    cells = [[str(name), *map(_cell, values)] for name, values in columns]
    rows = [list(row) for row in zip(*cells, strict=True)]
    return Sheet(_NAME, rows, first_row=0, has_only_records=True)
