"""Lower bounds on the expected sample size of a stopping rule, by Lagrangian relaxation.

Given Lagrange multipliers (`prices`) for the type-I error and the power, backward induction finds the rule
that minimises the Lagrangian. That minimum bounds the expected sample size of every rule that meets the
targets. At the optimal multipliers it is the value of the linear program over randomised stopping rules.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.paths import retreat
from ...exact.ties import at_most
from ...search.single_arm import Setting

Value = TypeVar("Value", float, Floats)

_HIGHEST_PRICE = 1e8
_MOST_CUTS = 300
_SHARE_UNDER_H1 = {"en_h0": 0.0, "en_h1": 1.0, "en_mean": 0.5}


def weights_of(prices: Floats) -> Floats:
    """The Lagrangian's weights on expected sample size, type-I error and power, per row of multipliers."""
    return np.column_stack((np.ones(len(prices)), prices[:, 0], -prices[:, 1]))


@dataclass(frozen=True)
class Relaxation:
    """The Lagrangian relaxation of the search for a boundary.

    With a `cutoff`, the final analysis rejects H0 above that count; without one, its region is optimised too.
    No interim stops above the cutoff, since such a rule is the same as one with a higher cutoff.
    """

    setting: Setting
    totals: tuple[int, ...]
    cutoff: int | None = None
    least_cutoff: int = -1
    stops_for_efficacy: bool = False

    @classmethod
    def of(cls, setting: Setting, totals: tuple[int, ...], stops_for_efficacy: bool = False) -> "Relaxation":
        """A trial's relaxation. With non-binding futility, type-I error limits only the final cut-off.

        If it also stops for efficacy, the bound is that of binding stops, whose type-I error is never higher.
        """
        if setting.binding or stops_for_efficacy:
            return cls(setting, totals, stops_for_efficacy=stops_for_efficacy)
        too_low = ~at_most(np.cumsum(binomial(totals[-1], setting.p0)[:0:-1]), setting.type1)
        return cls(replace(setting, type1=1.0), totals, least_cutoff=int(too_low.sum()))

    @cached_property
    def null_masses(self) -> list[Floats]:
        return [binomial(total, self.setting.p0) for total in self.totals]

    @cached_property
    def rejecting(self) -> list[Floats]:
        """Per look, what rejecting H0 at each count adds to the expected size, type-I error and power."""
        by_look = zip(self.totals, self.null_masses, strict=True)
        return [
            np.stack((np.zeros(null.size), null, binomial(total, self.setting.p1))) for total, null in by_look
        ]

    def objective(self, under_h0: Value, under_h1: Value) -> Value:
        share = _SHARE_UNDER_H1[self.setting.objective]
        return (1 - share) * under_h0 + share * under_h1

    @cached_property
    def stage_sizes(self) -> list[Floats]:
        """Per interim, what going on to the next look from each count adds to the expected sample size."""
        stages = zip(np.diff(self.totals), self.rejecting, strict=False)
        return [added * self.objective(null, hoped) for added, (_, null, hoped) in stages]

    def to_come(self, prices: Floats) -> list[Floats]:
        """Per interim, what continuing from each count adds to expected sample size, type-I error and power.

        The later decisions minimise the Lagrangian. The axes are the multipliers, those three and the count.
        """
        weights = weights_of(prices)[:, None, :]
        counts = np.arange(self.totals[-1] + 1)
        kept = (
            (weights @ self.rejecting[-1] < 0) & (counts > self.least_cutoff)
            if self.cutoff is None
            else np.tile(counts > self.cutoff, (len(prices), 1, 1))
        )
        values, found = self.rejecting[-1] * kept, []
        for index in range(len(self.totals) - 2, -1, -1):
            values = retreat(values, self.totals[index], self.totals[index + 1])
            values[:, 0] += self.stage_sizes[index]
            found.append(values)
            must_go_on = self.cutoff is not None and counts[: values.shape[-1]] > self.cutoff
            rejecting = self.rejecting[index]
            stopping = rejecting * (weights @ rejecting < 0) if self.stops_for_efficacy else 0 * rejecting
            values = np.where((weights @ values < weights @ stopping) | must_go_on, values, stopping)
        return [values, *found[::-1]]

    def bounds(self, prices: Floats) -> tuple[Floats, Floats]:
        """The lower bound at each row of multipliers, and its gradient in them."""
        size, type1, power = self.to_come(prices)[0].sum(axis=-1).T
        slopes = np.column_stack((type1 - self.setting.type1, self.setting.power - power))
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
