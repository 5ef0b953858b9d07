"""Comparing operating characteristics with their targets, and saying which are missed."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from ..common.figures import FIGURES, bound, figure
from ..common.wording import listed
from ..exact.figures import Figures
from ..exact.ties import at_least, at_most
from ..spec.models import Spec

T = TypeVar("T")
Targets = Mapping[str, float]

POWERS = ("power", "freq_power")
TYPE1_ERRORS = ("type1", "freq_type1")
# The errors that a rejection region is bounded by.
ERRORS = (*TYPE1_ERRORS, "familywise")
# Those of them that are a maximum over H0, the tighter first.
MAXIMA = ("familywise", "freq_type1")
# What `shortfall` calls the closest value where a search skipped some sizes.
BEST_EVALUATED = "of the sizes evaluated, the best"


class Miss(NamedTuple):
    """A target that is missed, and the value that came closest to it."""

    name: str
    value: float
    target: float


def holds(name: str, value: float, target: float) -> bool:
    return at_least(value, target) if FIGURES[name].more_is_better else at_most(value, target)


def meets(figures: Figures, targets: Targets) -> bool:
    return all(holds(name, figures[name], target) for name, target in targets.items())


def only(targets: Targets, names: Sequence[str]) -> dict[str, float]:
    return {name: target for name, target in targets.items() if name in names}


def cushioned(spec: Spec) -> dict[str, float]:
    cushion = spec.search.power_cushion
    targets = spec.targets.listed.items()
    return {name: round(value + cushion if name in POWERS else value, 15) for name, value in targets}


def stated(targets: Targets) -> str:
    return listed(f"{name} {bound(name, target)}" for name, target in targets.items())


def missed(figures: Figures | Mapping[str, float], targets: Targets) -> str | None:
    """The targets that a design misses, each with the value attained, or None if it meets them all."""
    misses = [
        f"{name} {bound(name, target)} (it has {figure(name, figures[name], target)})"
        for name, target in targets.items()
        if not holds(name, figures[name], target)
    ]
    return listed(misses) if misses else None


def shortfall(
    candidates: Sequence[T],
    value: Callable[[T, str], float],
    where: Callable[[T], str],
    targets: Targets,
    best_is: str = "the best",
) -> tuple[Miss, str] | None:
    """The first target that no candidate meets, and a clause on the closest value; None if one meets all."""
    met: dict[str, float] = {}
    for name, target in targets.items():
        if not (passing := [each for each in candidates if holds(name, value(each, name), target)]):
            values = [value(each, name) for each in candidates]
            best = (max if FIGURES[name].more_is_better else min)(values)
            together = f" together with {stated(met)}" if met else ""
            which = f"{best_is} {name} among those with {stated(met)}" if met else best_is
            nearest = f"{which} is {figure(name, best, target)}, at {where(candidates[values.index(best)])}"
            return Miss(name, best, target), f"reaches {name} {bound(name, target)}{together}; {nearest}"
        candidates, met[name] = passing, target
    return None


def most_powerful(
    find: Callable[[float], T | None], power_of: Callable[[T], float], below: float
) -> T | None:
    """The design that `find` gives at the highest attainable power under `below`, by bisection."""
    best, reached = None, 0.0
    while below - reached > 1e-6:
        if found := find(asked := (reached + below) / 2):
            best, reached = found, max(asked, power_of(found))
        else:
            below = asked
    return best
