"""Strict JSON whose bytes depend on the figures alone."""

import json
import math
from typing import Any

import numpy as np

# Sums floor far below this, in place of underflowing, so nothing smaller is a real figure.
_NEGLIGIBLE = 1e-100


def rounded(value: Any, negligible: float = _NEGLIGIBLE, digits: int = 12) -> Any:
    """Computed figures as plain data, rounded. What is not finite becomes None."""
    if isinstance(value, dict):
        return {key: rounded(item, negligible, digits) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return rounded(value.tolist(), negligible, digits)
    if isinstance(value, list | tuple):
        return [rounded(item, negligible, digits) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, float):
        return float(f"{value:.{digits}g}") if abs(value) > negligible else 0.0
    return value


def dumps(data: Any) -> str:
    """Indented, but with each list of numbers on one line."""
    return _indented(data, "") + "\n"


def _indented(value: Any, indent: str) -> str:
    inner = indent + "  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{json.dumps(key)}: {_indented(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and any(isinstance(item, dict | str) for item in value):
        return "[\n" + ",\n".join(inner + _indented(item, inner) for item in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)
