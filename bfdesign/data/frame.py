"""Columns as a data frame has them: a mapping, or a frame of pandas or polars."""

import datetime
import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from .sheet import Cell, Sheet, check_size, refusal

_NAME = "The data"
Columns = list[tuple[object, Sequence[Any]]]


def as_cell(value: Any) -> Cell:
    """Each library's missing value is an empty cell."""
    if value is None or (not isinstance(value, str) and str(value) in ("nan", "NaT", "<NA>")):
        return ""
    if isinstance(value, bytes):  # pandas leaves the texts of a SAS file undecoded.
        return value.decode(errors="replace")
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return float(value)
    return value if isinstance(value, datetime.date) else str(value)


def _key(key: Any) -> object:
    """NaN differs from itself, so a missing key is None."""
    if isinstance(key, tuple):
        return tuple(map(_key, key))
    return None if not isinstance(key, str) and as_cell(key) == "" else key


def _keys(values: Any) -> list[object] | None:
    """The index of a Series or the keys of a mapping. A plain sequence has none."""
    return list(map(_key, values.keys())) if hasattr(values, "keys") else None


def _index_columns(index: Any, keys: Sequence[Any]) -> Columns:
    """The named levels of a pandas index."""
    names = list(getattr(index, "names", ()))
    levels = [keys] if len(names) == 1 else [[key[level] for key in keys] for level in range(len(names))]
    return [(name, level) for name, level in zip(names, levels, strict=True) if name is not None]


def _paired(pairs: Iterable[tuple[object, Any]]) -> Columns:
    """The columns in one order of rows. Those with an index are paired by it, and not by position."""
    columns = [(name, values, _keys(values)) for name, values in pairs]
    if any(isinstance(values, str | bytes | Set) for _, values, _ in columns):
        raise TypeError
    indexed = [(values, keys) for _, values, keys in columns if keys is not None]
    order = indexed[0][1] if indexed else []
    if any(keys != order for _, keys in indexed):
        if any(len(set(keys)) < len(keys) for _, keys in indexed) or len(indexed) < len(columns):
            raise refusal(_NAME, "the columns cannot be paired by their indexes. Give them the same index.")
        order = list(dict.fromkeys(key for _, keys in indexed for key in keys))
        by_key = [(name, {_key(key): value for key, value in each.items()}) for name, each, _ in columns]
        found: Columns = [(name, list(map(values.get, order))) for name, values in by_key]
    else:
        found = [
            (name, list(each.values() if isinstance(each, Mapping) else each)) for name, each, _ in columns
        ]
    of_index = _index_columns(getattr(indexed[0][0], "index", None), order) if indexed else []
    return [column for column in of_index if column[0] not in dict(found)] + found


def _columns(frame: Any) -> Columns:
    """Each column's name and values, or none if this is no table."""
    try:
        columns = _paired(
            frame.items() if hasattr(frame, "items") else ((n, frame[n]) for n in frame.columns)
        )
    except (AttributeError, TypeError, LookupError):
        return []
    return columns if len({len(values) for _, values in columns}) == 1 else []


def sheet_of_columns(file: str, columns: Iterable[tuple[object, Iterable[Cell]]]) -> Sheet:
    """The first row of data has the number 1."""
    cells = [[str(name), *values] for name, values in columns]
    return Sheet(file, [list(row) for row in zip(*cells, strict=True)], first_row=0, has_only_records=True)


def frame_sheet(frame: Any) -> Sheet:
    if not (columns := _columns(frame)):
        raise refusal(_NAME, "give a path, a data frame, or a dict of columns that all have the same length.")
    length = len(columns[0][1])
    check_size(length, length * len(columns), _NAME)
    return sheet_of_columns(_NAME, ((name, map(as_cell, values)) for name, values in columns))
