"""Numbers as a document's text has them: percentages with one decimal, never rounded across a target."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from ...common.figures import FIGURES
from ...common.wording import percent
from ...result import Result, figures_of
from ...search.targets import holds
from ...spec.models import Spec


def rate(value: float) -> str:
    """A rate that was given, such as 20% or 2.5%."""
    return f"{percent(value)}%"


def points(difference: float) -> str:
    size = percent(abs(difference))
    return "1 percentage point" if size == "1" else f"{size} percentage points"


def share(value: float) -> str:
    """An observed or estimated rate."""
    return f"{100 * value:.1f}%"


def span(limits: Sequence[float], written: Callable[[float], str] = share) -> str:
    return f"{written(limits[0])} to {written(limits[1])}"


def signed(difference: float) -> str:
    """An estimated difference, in percentage points and without its unit."""
    return f"{round(100 * difference, 1) + 0:.1f}".replace("-", "−")


def chance_cell(value: float | None) -> str:
    """A probability for a table. It is never rounded to 0 or 100%, unless it is."""
    if value is None:
        return "–"
    if 1e-100 < value < 0.0005:
        return "<0.1%"
    return ">99.9%" if 0.9995 <= value < 1 - 1e-13 else share(value)


def chance(value: float) -> str:
    """A probability for a sentence."""
    if 1e-100 < value < 0.0005:
        return "less than 0.1%"
    return "more than 99.9%" if 0.9995 <= value < 1 - 1e-13 else share(value)


def p_value(value: float, level: float | None = None) -> str:
    """Three decimals, or as many as show on which side of the level it lies."""
    if value < 0.001:
        return "<0.001"
    places = next((n for n in range(3, 9) if not level or (round(value, n) <= level) == (value <= level)), 3)
    return f"{value:.{places}f}"


def p_equals(value: float, level: float | None = None) -> str:
    return "p < 0.001" if value < 0.001 else f"p = {p_value(value, level)}"


class StatedFigures:
    """A design's figures by name, each with the decimals that keep it on its side of its target."""

    def __init__(self, spec: Spec, values: Mapping[str, Any]) -> None:
        self.values = values
        self.targets = spec.all_targets | spec.shown_targets

    @classmethod
    def of(cls, result: Result) -> "StatedFigures":
        return cls(result.spec, figures_of(result))

    def has(self, name: str) -> bool:
        return self.values.get(name) is not None

    def cell(self, name: str) -> str:
        if not self.has(name):
            return "–"
        is_plain = FIGURES[name].places is None and self[name] == chance(self.values[name])
        return chance_cell(self.values[name]) if is_plain else self[name]

    def __getitem__(self, name: str) -> str:
        value = self.values[name]
        target = self.targets.get(name)
        if FIGURES[name].places is not None:
            return f"{value:.{FIGURES[name].places}f}"
        if target is None:
            return chance(value)
        is_met = holds(name, value, target)
        places = next((n for n in range(3, 10) if holds(name, round(value, n), target) == is_met), 3)
        return chance(value) if places == 3 else f"{100 * value:.{places - 2}f}%"

    def with_target(self, name: str) -> str:
        if (target := self.targets.get(name)) is None:
            return self[name]
        more_is_better = FIGURES[name].more_is_better
        if holds(name, self.values[name], target):
            return f"{self[name]} (target: at {'least' if more_is_better else 'most'} {rate(target)})"
        return f"{self[name]} ({'below' if more_is_better else 'above'} its target of {rate(target)})"
