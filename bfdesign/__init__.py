"""Exact designs for phase II trials with a binary endpoint.

The names here are the whole public API. They are imported when first used, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import InputError
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .designs.calibration import calibrate
    from .result import Result, load_result
    from .spec.load import load_spec
    from .spec.models import Spec

__all__ = ["InputError", "Result", "Spec", "__version__", "calibrate", "load_result", "load_spec"]

_HOMES = {
    "Result": "result",
    "Spec": "spec.models",
    "calibrate": "designs.calibration",
    "load_result": "result",
    "load_spec": "spec.load",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
