"""Every option with the parts that it has. A part is imported only when a spec needs it."""

from __future__ import annotations

from collections.abc import Collection
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..spec.models import Spec
    from .parts import Analysing, Plotting, Words

# In the order in which they act: each works on the design that those before it have made.
OPTIONS = {
    "toxicity": ("checks", "calibration", "words", "plots", "analysis"),
    "treatments": ("checks", "calibration", "words", "plots", "analysis"),
    "actual": ("checks", "calibration", "words", "analysis"),
    "dropout": ("calibration", "words"),
    "timeline": ("checks", "calibration", "words"),
}


def _parts(part: str, options: Collection[str]) -> list[Any]:
    having = (name for name, parts in OPTIONS.items() if name in options and part in parts)
    return [import_module(f".{name}.{part}", __package__).PART for name in having]


def _of_the_design(part: str, spec: Spec | None) -> list[Any]:
    """A design with no rule in counts shows and analyses itself through the same parts."""
    return [import_module(f"{spec.parts_in}.{part}").PART] if spec and spec.parts_in else []


def words(spec: Spec) -> list[Words]:
    return _of_the_design("words", spec) + _parts("words", spec.options)


def plotting(spec: Spec) -> list[Plotting]:
    return _of_the_design("plots", spec) + _parts("plots", spec.options)


def analysing(spec: Spec | None = None) -> list[Analysing]:
    """Every option's part, since a flag may be given for an option that the spec lacks."""
    return _of_the_design("analysis", spec) + _parts("analysis", OPTIONS)
