"""Exact designs for phase II trials with a binary endpoint.

The names here are the whole public API. They are imported when first used, so that the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import InputError
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .api import analyze, plots, report, suggest, summary
    from .calibration import calibrate
    from .loading.result import load_result
    from .loading.spec import load_spec
    from .result import Result
    from .spec.models import Spec

__all__ = [
    "InputError",
    "Result",
    "Spec",
    "__version__",
    "analyze",
    "calibrate",
    "load_result",
    "load_spec",
    "plots",
    "report",
    "suggest",
    "summary",
]

_HOMES = {
    "Result": "result",
    "Spec": "spec.models",
    "calibrate": "calibration",
    "load_result": "loading.result",
    "load_spec": "loading.spec",
    **dict.fromkeys(("analyze", "plots", "report", "suggest", "summary"), "api"),
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
