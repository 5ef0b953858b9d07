"""Strict, reproducible JSON: the same values always give the same bytes."""

import json
import math
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

T = TypeVar("T")

# Sums are floored far below this to avoid underflow, so any smaller value is noise.
_NEGLIGIBLE = 1e-100


def _written_fields(value: Any) -> dict[str, Any]:
    """A dataclass's fields, but for those that it keeps out of its repr and so out of JSON."""
    return {each.name: getattr(value, each.name) for each in fields(value) if each.repr}


def rounded(value: T, negligible: float = _NEGLIGIBLE, digits: int = 12) -> T:
    """A copy with every computed figure rounded, and arrays as lists. What is not finite becomes None."""

    def copy(part: Any) -> Any:
        if part is None or type(part) in (int, str):
            return part
        if is_dataclass(part) and not isinstance(part, type):
            return replace(part, **copy(_written_fields(part)))
        if isinstance(part, dict):
            return {key: copy(item) for key, item in part.items()}
        if isinstance(part, np.ndarray | np.generic):
            return copy(part.tolist())
        if isinstance(part, list | tuple):
            return list(map(copy, part))
        if isinstance(part, float) and math.isfinite(part):
            return float(f"{part:.{digits}g}") if abs(part) > negligible else 0.0
        return None if isinstance(part, float) else part

    return cast(T, copy(value))


def dumps(data: object) -> str:
    """Indented JSON, with each list of numbers on one line. A dataclass is written as its fields."""
    return _indented(data, "") + "\n"


def _indented(value: object, indent: str) -> str:
    inner = indent + "  "
    value = _written_fields(value) if is_dataclass(value) else value
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(key)}: {_indented(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and any(
        isinstance(item, dict | str) or is_dataclass(item) for item in value
    ):
        return "[\n" + ",\n".join(inner + _indented(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)
