"""Two-arm predictive rules at one pair of true rates, on only the counts that these rates make likely.

This only screens: the thresholds that pass are then evaluated exactly.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...exact.beta import binomial
from ...exact.forecast import binomial_transition, transition
from ...exact.lattice import Floats, Region, Size, nonzero_span
from ...exact.mass import Rates
from ...exact.mixture import RatePrior
from ...exact.ties import at_least, at_most
from ...exact.truncated import TwoRates

_NEGLIGIBLE = 1e-17


class Forecast(NamedTuple):
    """The final outcomes that reject H0, and at each interim the predictive probability of reaching one."""

    success: Region
    chances: list[Floats]


class _Arm:
    """One arm's likely counts at each look, how they move on, and where the prior expects them to end."""

    def __init__(self, rate: float, prior: RatePrior, sizes: Sequence[int]) -> None:
        self.counts = [nonzero_span(binomial(size, rate) > _NEGLIGIBLE) for size in sizes]
        steps = zip(pairwise([0, *sizes]), pairwise([slice(1), *self.counts]), strict=True)
        moves = (binomial_transition(rate, *pair)[counts] for pair, counts in steps)
        # Without the tiniest masses, no product comes near underflow, where arithmetic is slow.
        self.moves = [np.where(each > 1e-30, each, 0) for each in moves]
        interims = zip(sizes[:-1], self.counts, strict=False)
        self.to_the_end = [transition(prior, size, sizes[-1])[counts].copy() for size, counts in interims]


class TwoArmScreen:
    def __init__(self, rates: Rates, priors: TwoRates, sizes: Sequence[Size], better: int) -> None:
        self._totals = [size.total for size in sizes]
        self._control = _Arm(rates.control, priors.control, [size.control for size in sizes])
        self._treatment = _Arm(rates.treatment, priors.treatment, [size.treatment for size in sizes])
        # By a number of the best final counts on treatment: the predictive probability of ending among them.
        self._among_the_best = [
            np.vstack((np.zeros(len(each)), each.T[::-better].cumsum(axis=0)))
            for each in self._treatment.to_the_end
        ]

    def forecast(self, success: Region) -> Forecast:
        """For each control count, the successes must be the best so many on treatment."""
        successes = success.sum(axis=1)
        by_look = zip(self._control.to_the_end, self._among_the_best, strict=True)
        chances = [control @ treatment[successes] for control, treatment in by_look]
        return Forecast(success[self._control.counts[-1], self._treatment.counts[-1]], chances)

    def figures(
        self,
        forecast: Forecast,
        theta_l: float,
        theta_u: float,
        hopeful: Forecast | None = None,
        binding: bool = True,
    ) -> tuple[float, float]:
        """The probability of success and the expected sample size. Efficacy stops come from `hopeful`."""
        mass, success, size = np.ones((1, 1)), 0.0, 0.0
        for index, added in enumerate(np.diff([0, *self._totals])):
            size += added * mass.sum()
            mass = self._control.moves[index].T @ mass @ self._treatment.moves[index]
            if index == len(forecast.chances):
                break
            is_open = at_least(forecast.chances[index], theta_l)
            if theta_u < 1:
                succeeds = is_open & ~at_most((hopeful or forecast).chances[index], theta_u)
                success += mass.sum(where=succeeds)
                mass *= ~succeeds
            if binding:
                mass *= is_open
        return float(success + mass.sum(where=forecast.success)), float(size)
