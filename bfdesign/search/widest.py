"""The largest rejection region that controls the type-I error.

All cut-offs in the gap between two adjacent values of a statistic give the same region.
"""

import math
from collections.abc import Callable

import numpy as np

from ..exact.figures import Figures
from ..exact.lattice import Floats
from ..exact.mass import Rates
from ..exact.ties import TIE
from .bisection import first_true
from .targets import ERRORS, Targets, holds, only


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
        # From one sample size to the next, the cut-off and the rates that limit it move little.
        self._worst: dict[str, Rates] = {}
        self._cutoff = 0.0

    def find(
        self, choices: Floats, figures_at: Callable[[float], Figures], share: float = 1.0
    ) -> tuple[Figures, Floats]:
        """The largest region's operating characteristics, and the gap that contains its cut-off.

        `choices` are gaps, from the strictest cut-off to the least strict. If even the first misses a target,
        it is returned. An interim analysis may spend only a `share` of each error.
        """

        # The maximum over H0 is slow to compute, so bisect at the rates of the last maximum, then confirm.
        def fails(index: int) -> bool:
            return self._fails_at_known_rates(figures_at(choices[index].mean()), share)

        too_wide = first_true(
            fails, 0, len(choices), guess=int(np.abs(choices[:, 0] - self._cutoff).argmin())
        )
        while True:
            gap = choices[max(too_wide - 1, 0)]
            widest = figures_at(gap.mean())
            if too_wide <= 1 or self._holds_everywhere(widest, share):
                self._cutoff = gap[0]
                return widest, gap
            too_wide = first_true(fails, 0, too_wide - 1, guess=too_wide - 1)

    def _fails_at_known_rates(self, tried: Figures, share: float) -> bool:
        if any(
            tried.exceeds_at(name, share * self._bounds[name], rates) for name, rates in self._worst.items()
        ):
            return True
        return "type1" in self._bounds and not holds("type1", tried["type1"], share * self._bounds["type1"])

    def _holds_everywhere(self, tried: Figures, share: float) -> bool:
        """Whether the maxima over H0 are within their bounds. If one is not, its rates are remembered."""

        for name in ("familywise", "freq_type1"):
            if name in self._bounds and (rates := tried.exceeding(name, share * self._bounds[name])):
                self._worst[name] = rates
                return False
        return True
