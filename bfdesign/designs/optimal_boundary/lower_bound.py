"""Lower bounds on the expected sample size of a futility boundary, by Lagrangian relaxation.

Given Lagrange multipliers (`prices`) for the type-I error and the power, backward induction finds the rule
that minimises the Lagrangian. That minimum bounds the expected sample size of every rule that meets the
targets. At the optimal multipliers it is the value of the linear program over randomised stopping rules.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.paths import retreat
from ...exact.ties import at_most
from ...search.single_arm import Trial

_HIGHEST_PRICE = 1e8
_MOST_CUTS = 300


def weights_of(prices: Floats) -> Floats:
    """The Lagrangian's weights on expected sample size, type-I error and power, per row of multipliers."""
    return np.column_stack((np.ones(len(prices)), prices[:, 0], -prices[:, 1]))


@dataclass(frozen=True)
class Relaxation:
    """The Lagrangian relaxation of the search for a boundary.

    With a `cutoff`, the final analysis rejects H0 above that count; without one, its region is optimised too.
    No interim stops above the cutoff, since such a rule is the same as one with a higher cutoff.
    """

    trial: Trial
    totals: tuple[int, ...]
    cutoff: int | None = None
    least_cutoff: int = -1

    @classmethod
    def of(cls, trial: Trial, totals: tuple[int, ...]) -> "Relaxation":
        """A trial's relaxation. With non-binding futility, type-I error limits only the final cut-off."""
        if trial.binding:
            return cls(trial, totals)
        too_low = ~at_most(np.cumsum(binomial(totals[-1], trial.p0)[:0:-1]), trial.type1)
        return cls(replace(trial, type1=1.0), totals, least_cutoff=int(too_low.sum()))

    @cached_property
    def null_masses(self) -> list[Floats]:
        return [binomial(total, self.trial.p0) for total in self.totals]

    @cached_property
    def _ending(self) -> Floats:
        """What rejecting H0 at each final count adds to the expected sample size, type-I error and power."""
        null = self.null_masses[-1]
        return np.stack((np.zeros(null.size), null, binomial(self.totals[-1], self.trial.p1)))

    def to_come(self, prices: Floats) -> list[Floats]:
        """Per interim, what continuing from each count adds to expected sample size, type-I error and power.

        The later decisions minimise the Lagrangian. The axes are the multipliers, those three and the count.
        """
        weights = weights_of(prices)[:, None, :]
        counts = np.arange(self.totals[-1] + 1)
        kept = (
            (weights @ self._ending < 0) & (counts > self.least_cutoff)
            if self.cutoff is None
            else np.tile(counts > self.cutoff, (len(prices), 1, 1))
        )
        values, found = self._ending * kept, []
        for index in range(len(self.totals) - 2, -1, -1):
            values = retreat(values, self.totals[index], self.totals[index + 1])
            values[:, 0] += (self.totals[index + 1] - self.totals[index]) * self.null_masses[index]
            found.append(values)
            must_go_on = self.cutoff is not None and counts[: values.shape[-1]] > self.cutoff
            values = values * ((weights @ values < 0) | must_go_on)
        return [values, *found[::-1]]

    def bounds(self, prices: Floats) -> tuple[Floats, Floats]:
        """The lower bound at each row of multipliers, and its gradient in them."""
        size, type1, power = self.to_come(prices)[0].sum(axis=-1).T
        slopes = np.column_stack((type1 - self.trial.type1, self.trial.power - power))
        return self.totals[0] + size + (slopes * prices).sum(axis=1), slopes

    def solve(
        self, enough: float, start: Floats | None = None, tolerance: float = 1e-10
    ) -> tuple[float, Floats]:
        """The best bound and its multipliers, by cutting planes. It stops early at a bound above `enough`."""
        from scipy.optimize import linprog

        prices = np.array([[0.0, 0.0], [self.totals[-1]] * 2, [0, _HIGHEST_PRICE], [_HIGHEST_PRICE] * 2])
        prices = prices if start is None else np.vstack((prices, start))
        values, slopes = self.bounds(prices)
        while len(prices) < _MOST_CUTS and values.max() <= enough:
            planes = np.column_stack((-slopes, np.ones(len(values))))
            limits = [(0, _HIGHEST_PRICE), (0, _HIGHEST_PRICE), (None, None)]
            peak = linprog([0, 0, -1], planes, values - (slopes * prices).sum(axis=1), bounds=limits).x
            if peak is None or peak[2] - values.max() < tolerance:
                break
            price = np.maximum(peak[None, :2], 0)
            value, slope = self.bounds(price)
            is_new = np.abs(slopes - slope).max(axis=1).min() > 0
            prices = np.vstack((prices, price))
            values = np.append(values, value)
            slopes = np.vstack((slopes, slope))
            if not is_new:
                break
        return float(values.max()), prices[values.argmax()]
