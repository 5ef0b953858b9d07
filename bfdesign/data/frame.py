"""Columns as a data frame has them: a mapping, or a frame of pandas or polars."""

import datetime
import numbers
from typing import Any

from .sheet import Cell, Sheet, check_rows, refusal

_NAME = "The data"


def _cell(value: Any) -> Cell:
    """Each library's missing value is an empty cell."""
    if value is None or (not isinstance(value, str) and str(value) in ("nan", "NaT", "<NA>")):
        return ""
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def frame_sheet(frame: Any) -> Sheet:
    """The first row of data has the number 1."""
    try:
        pairs = frame.items() if hasattr(frame, "items") else ((name, frame[name]) for name in frame.columns)
        columns = [(name, values) for name, values in pairs]
        lengths = {-1 if isinstance(values, str) else len(values) for _, values in columns}
    except (AttributeError, TypeError, LookupError):
        lengths = set()
    if len(lengths) != 1 or -1 in lengths:
        raise refusal(_NAME, "give a path, a data frame, or a dict of columns that all have the same length.")
    check_rows(min(lengths), _NAME)
    cells = [[str(name), *map(_cell, values)] for name, values in columns]
    return Sheet(_NAME, list(map(list, zip(*cells, strict=True))), first_row=0, has_only_records=True)
