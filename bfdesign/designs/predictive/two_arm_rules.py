"""The two-arm predictive rules at one schedule of looks, and the best thresholds among them.

A larger final rejection region raises every predictive probability. So over a range of nested regions, the
highest theta_l that keeps the power of the largest is an upper bound for all of them; and the smallest region
with that theta_l bounds their type-I errors and expected sample sizes from below. Branch and bound on those
ranges misses no region.
"""

import heapq
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...exact.figures import Figures
from ...exact.forecast import transition
from ...exact.lattice import Floats, Region, Size
from ...exact.mass import Rates
from ...exact.rule import Look, Rule
from ...exact.ties import TIE, at_least, at_most
from ...exact.truncated import posterior_kept
from ...search.widest import gaps, short_decimal
from ...spec.models import Spec
from ...spec.scenarios import arm_priors, beyond_h0, scenarios
from .spec import ThresholdSpec
from .statistic import succeeds


@dataclass(frozen=True)
class Forecast:
    """The final outcomes that reject H0, and at each interim the predictive probability of reaching one."""

    success: Region
    chances: list[Floats]


class Chosen(NamedTuple):
    theta_t: float
    theta_l: float
    figures: Figures


def posterior(spec: Spec, size: Size) -> Floats:
    return posterior_kept(replace(arm_priors(spec), kept=beyond_h0(spec.hypotheses)), size)


class TwoArmRules:
    def __init__(self, spec: ThresholdSpec, sizes: Sequence[Size]) -> None:
        self._spec, self._sizes, self._scenarios = spec, sizes, scenarios(spec)
        self._targets = spec.shown_targets
        self._evidence, priors = posterior(spec, sizes[-1]), arm_priors(spec)
        self._moves = [
            (
                transition(priors.control, size.control, later.control),
                transition(priors.treatment, size.treatment, later.treatment),
            )
            for size, later in pairwise(sizes)
        ]

    def forecast(self, theta_t: float) -> Forecast:
        success = succeeds(self._evidence, theta_t)
        values, chances = success.astype(float), []
        for control, treatment in reversed(self._moves):
            chances.append(values := control @ values @ treatment.T)
        return Forecast(success, chances[::-1])

    def figures(self, forecast: Forecast, theta_l: float, hopeful: Forecast | None = None) -> Figures:
        """The operating characteristics at a theta_l. Efficacy stops come from `hopeful`, if given."""
        looks = []
        for size, low, high in zip(
            self._sizes, forecast.chances, (hopeful or forecast).chances, strict=False
        ):
            futility = ~at_least(low, theta_l)
            looks.append(
                Look(size, futility, ~at_most(high, self._spec.theta_u) & ~futility, np.zeros_like(futility))
            )
        final = Look(self._sizes[-1], ~forecast.success, forecast.success, np.zeros_like(forecast.success))
        return Figures(Rule((*looks, final)), self._scenarios)

    def _boldest(self, forecast: Forecast, ceiling: float) -> Floats | None:
        """The gap of the highest theta_l that keeps the power, given that none above the ceiling does."""

        def is_too_bold(gap: Floats) -> bool:
            return not at_least(self.figures(forecast, gap.mean())["power"], self._targets["freq_power"])

        if self._spec.theta_l is not None or not forecast.chances or not self._spec.theta_u:
            choices = np.full((1, 2), self._spec.theta_l or 0.0)
        else:
            choices = gaps(np.concatenate([each.ravel() for each in forecast.chances]), 0, self._spec.theta_u)
            choices = np.vstack((np.zeros(2), choices[choices[:, 0] <= ceiling]))
        # It is usually just under the ceiling, so step down in growing strides before bisecting.
        high, stride = len(choices), 1
        while high - stride > 0 and is_too_bold(choices[high - stride]):
            high, stride = high - stride, stride * 4
        first = bisect_left(choices, True, high - stride + 1 if high > stride else 0, high, key=is_too_bold)
        return choices[first - 1] if first else None

    def best(self, to_beat: float, type1: float) -> Chosen | None:
        """The feasible thresholds with the smallest expected sample size, if that is below `to_beat`.

        Feasible means the target power and at most this type-I error. Ties go to the largest rejection
        region.
        """
        spec, objective = self._spec, self._spec.search.expected_size
        regions = gaps(self._evidence, 0, 1) if spec.theta_t is None else np.full((1, 2), spec.theta_t)
        forecast = lru_cache(64)(lambda index: self.forecast(regions[index].mean()))
        worst = [self._scenarios.null.nearest(self._sizes[-1], self._scenarios.freq_h0 or Rates(0.5, 0.5))]
        # Ranges of regions, each from largest to smallest, with the lowest bound first. Each has a ceiling on
        # theta_l, or the theta_l of its largest region.
        queue: list[tuple[float, int, int, float, tuple[float, float] | None]] = [
            (0, 0, len(regions) - 1, 1, None)
        ]
        while queue:
            bound, first, last, ceiling, settled = heapq.heappop(queue)
            gap = np.array(settled) if settled else self._boldest(forecast(first), ceiling)
            if gap is None:
                continue
            ceiling = gap[1] * (1 + 4 * TIE)
            theta_l = ceiling if first < last and spec.theta_l is None else gap.mean()
            low = self.figures(forecast(last), theta_l)
            if any(not at_most(low.type1_at(rates), type1) for rates in worst[-3:]):
                continue
            size = round(
                (low if spec.theta_u == 1 else self.figures(forecast(last), theta_l, forecast(first)))[
                    objective
                ],
                9,
            )
            if size >= to_beat - TIE:
                continue
            if first < last:
                middle = (first + last) // 2
                heapq.heappush(queue, (size, first, middle, ceiling, (gap[0], gap[1])))
                heapq.heappush(queue, (size, middle + 1, last, ceiling, None))
            elif size > bound:
                heapq.heappush(queue, (size, first, last, ceiling, (gap[0], gap[1])))
            elif at_most(low["freq_type1"], type1):
                return Chosen(_in(regions[first]), _in(gap), low)
            else:
                worst.append(low.supremum.at)
        return None


def _in(gap: Floats) -> float:
    """A short decimal in a gap, or the given threshold if the gap has no width."""
    return short_decimal(gap) if gap[0] < gap[1] else float(gap[0])
