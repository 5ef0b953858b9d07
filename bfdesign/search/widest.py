"""The largest rejection region that controls the type-I error.

All cut-offs in the gap between two adjacent values of a statistic give the same region.
"""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np

from ..exact.figures import Figures
from ..exact.lattice import Floats
from ..exact.mass import Rates
from ..exact.ties import TIE
from .bisection import first_true
from .targets import ERRORS, Targets, holds, meets, only


def score_gaps(scores: Floats, above: float = -math.inf) -> Floats:
    """The gaps between scores, in decreasing order from above the highest score down to `above`.

    Unlike in `gaps`, the tolerance for ties is absolute, as suits a log scale.
    """
    levels = np.sort(scores[scores > above])[::-1]
    top = levels.max(initial=max(above, 0)) + 1
    floor = above if above > -math.inf else levels.min(initial=0) - 1
    starts, ends = np.append(levels, floor) + 3 * TIE, np.append(top, levels) - 3 * TIE
    found: Floats = np.stack((starts, ends), axis=1)[starts < ends]
    return found


class Widest:
    """Finds the largest rejection region that controls the type-I error, for any statistic."""

    def __init__(self, targets: Targets) -> None:
        self._bounds = only(targets, ERRORS)
        self._worst: dict[str, Rates] = {}

    def find(self, choices: Floats, figures_at: Callable[[float], Figures]) -> tuple[Figures, Floats]:
        """The largest region's operating characteristics, and the gap that contains its cut-off.

        `choices` are gaps, from the strictest cut-off to the least strict. If even the first misses a target,
        it is returned.
        """

        # The maximum over H0 is slow to compute, so bisect at the rates of the last maximum, then confirm.
        def fails(index: int) -> bool:
            return self._fails(figures_at(choices[index].mean()))

        too_wide = bisect_left(range(len(choices)), True, key=fails)
        while True:
            gap = choices[max(too_wide - 1, 0)]
            if meets(widest := figures_at(gap.mean()), self._bounds) or too_wide <= 1:
                return widest, gap
            self._worst = {name: widest.worst(name).at for name in self._bounds if name != "type1"}
            too_wide = first_true(fails, 0, too_wide - 1, guess=too_wide - 1)

    def _fails(self, tried: Figures) -> bool:
        for name, rates in self._worst.items():
            if not holds(name, tried.error_at(name, rates), self._bounds[name]):
                return True
        return not meets(tried, only(self._bounds, ["type1"]))
