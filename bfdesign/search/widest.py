"""The largest rejection region that controls the type-I error.

All cut-offs in the gap between two adjacent values of a statistic give the same region.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..exact.figures import Figures
from ..exact.lattice import Floats
from ..exact.mass import Rates
from ..exact.ties import TIE
from .bisection import first_true
from .targets import ERRORS, MAXIMA, Targets, holds, only


def score_gaps(scores: Floats, above: float = -math.inf) -> Floats:
    """The gaps between scores, in decreasing order from above the highest score down to `above`.

    Unlike in `gaps`, the tolerance for ties is absolute, as suits a log scale.
    """
    levels = np.sort(scores[scores > above])[::-1]
    top = levels.max(initial=max(above, 0)) + 1
    floor = above if above > -math.inf else levels.min(initial=0) - 1
    starts, ends = np.append(levels, floor) + 3 * TIE, np.append(top, levels) - 3 * TIE
    is_open = starts < ends
    return np.column_stack((starts[is_open], ends[is_open]))


class Regions(NamedTuple):
    """Nested rejection regions. `gaps` run from the strictest cut-off to the least strict."""

    gaps: Floats
    figures_at: Callable[[float], Figures]

    def figures(self, index: int) -> Figures:
        return self.figures_at(self.gaps[index].mean())

    def first(self, test: Callable[[Figures], bool], near: float) -> int:
        """The first region that passes a test, or the number of regions if none does."""
        guess = int(np.abs(self.gaps[:, 0] - near).argmin())
        return first_true(lambda index: test(self.figures(index)), 0, len(self.gaps), guess)


class Widest:
    """Finds the largest rejection region that controls the type-I error, for any statistic.

    The maximum over H0 is slow to compute. So regions are first tried at the rates of the last maximum, from
    the last cut-off on: both move little between sample sizes.
    """

    def __init__(self, targets: Targets) -> None:
        self._bounds = only(targets, ERRORS)
        self._worst: dict[str, Rates] = {}
        self._cutoff = self._powered_cutoff = 0.0

    def find(self, regions: Regions, share: float = 1.0) -> tuple[Figures, Floats]:
        """The largest region's operating characteristics, and the gap that contains its cut-off.

        If even the first region misses a target, it is returned. An interim analysis may spend only a `share`
        of each error.
        """
        index = self.at_most(regions, share)
        while not self._holds_everywhere(widest := regions.figures(index), share) and index:
            index = self.at_most(regions._replace(gaps=regions.gaps[:index]), share)
        return widest, regions.gaps[index]

    def at_most(self, regions: Regions, share: float) -> int:
        """The index of a region that contains the largest one, found without any maximum over H0."""
        too_wide = regions.first(lambda tried: self._fails_at_known_rates(tried, share), self._cutoff)
        index = max(too_wide - 1, 0)
        self._cutoff = regions.gaps[index, 0]
        return index

    def has_power(self, regions: Regions, name: str, target: float) -> bool | None:
        """Whether the largest region has the power, judged by the smallest region that has it.

        That is seldom a close call. The answer is None if the first region has it, which may miss a bound.
        """
        index = self._first_powered(regions, name, target)
        if index == len(regions.gaps):
            return False
        if not index:
            return None
        tried = regions.figures(index)
        return not self._fails_at_known_rates(tried, 1) and self._holds_everywhere(tried, 1)

    def lacks_power(self, generous: Regions, frugal: Regions, name: str, target: float) -> bool:
        """Whether power is out of reach, given the same final regions after two sets of interim analyses.

        Those of `generous` reject at least where the true ones do, and those of `frugal` at most there.
        """
        index = self._first_powered(generous, name, target)
        return index == len(generous.gaps) or (
            index > 0 and self._fails_at_known_rates(frugal.figures(index), 1)
        )

    def _first_powered(self, regions: Regions, name: str, target: float) -> int:
        index = regions.first(lambda tried: tried.reaches(name, target), self._powered_cutoff)
        self._powered_cutoff = regions.gaps[min(index, len(regions.gaps) - 1), 0]
        return index

    def _fails_at_known_rates(self, tried: Figures, share: float) -> bool:
        if any(
            tried.exceeds_at(name, share * self._bounds[name], rates) for name, rates in self._worst.items()
        ):
            return True
        return "type1" in self._bounds and not holds("type1", tried["type1"], share * self._bounds["type1"])

    def _holds_everywhere(self, tried: Figures, share: float) -> bool:
        """Whether the maxima over H0 are within their bounds. If one is not, its rates are remembered."""

        for name in MAXIMA:
            if name in self._bounds and (rates := tried.exceeding(name, share * self._bounds[name])):
                self._worst[name] = rates
                return False
        return True
