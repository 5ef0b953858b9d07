"""The two-arm predictive rules at one schedule of looks, and the best thresholds among them.

A larger final rejection region raises every predictive probability. So over a range of nested regions, the
highest theta_l that keeps the power of the largest is an upper bound for all of them; and the smallest region
with that theta_l bounds their type-I errors and expected sample sizes from below. Branch and bound on those
ranges misses no region.
"""

import heapq
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...exact.beta import binomial
from ...exact.figures import Figures
from ...exact.forecast import binomial_transition, transition
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Floats, Region, Size, nonzero_span
from ...exact.mass import Rates
from ...exact.mixture import RatePrior
from ...exact.rule import Look, Rule
from ...exact.ties import TIE, at_least, at_most
from ...exact.truncated import TwoRates, posterior_kept
from ...search.bisection import first_true
from ...spec.models import Spec
from ...spec.scenarios import arm_priors, beyond_h0
from ...trial.scenarios import scenarios
from .spec import ThresholdSpec
from .statistic import succeeds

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
    """The rules at one pair of true rates, on only the counts that these rates make likely.

    This only screens: the thresholds that pass are then evaluated exactly.
    """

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
        self._evidence, self._priors = posterior(spec, sizes[-1]), arm_priors(spec)
        self._screens: dict[Rates, TwoArmScreen] = {}

    @cached_property
    def _moves(self) -> list[tuple[Floats, Floats]]:
        return [
            (
                transition(self._priors.control, size.control, later.control),
                transition(self._priors.treatment, size.treatment, later.treatment),
            )
            for size, later in pairwise(self._sizes)
        ]

    def _screen(self, rates: Rates) -> TwoArmScreen:
        if rates not in self._screens:
            self._screens[rates] = TwoArmScreen(
                rates, self._priors, self._sizes, self._spec.hypotheses.better
            )
        return self._screens[rates]

    def forecast(self, theta_t: float) -> Forecast:
        success = succeeds(self._evidence, theta_t)
        values, chances = success.astype(float), []
        for control, treatment in reversed(self._moves):
            chances.append(values := control @ values @ treatment.T)
        return Forecast(success, chances[::-1])

    def figures(self, forecast: Forecast, theta_l: float) -> Figures:
        looks = []
        for size, chances in zip(self._sizes, forecast.chances, strict=False):
            futility = ~at_least(chances, theta_l)
            looks.append(
                Look(
                    size, futility, ~at_most(chances, self._spec.theta_u) & ~futility, np.zeros_like(futility)
                )
            )
        final = Look(self._sizes[-1], ~forecast.success, forecast.success, np.zeros_like(forecast.success))
        return Figures(Rule((*looks, final)), self._scenarios)

    def _boldest(
        self, forecast: Forecast, ceiling: float, power_at: Callable[[float], float]
    ) -> Floats | None:
        """The gap of the highest theta_l that keeps the power, given that none above the ceiling does."""

        def is_too_bold(index: int) -> bool:
            return not at_least(power_at(choices[index].mean()), self._targets["freq_power"])

        if self._spec.theta_l is not None or not forecast.chances or not self._spec.theta_u:
            choices = np.full((1, 2), self._spec.futility_threshold)
        else:
            choices = gaps(np.concatenate([each.ravel() for each in forecast.chances]), 0, self._spec.theta_u)
            choices = np.vstack((np.zeros(2), choices[choices[:, 0] <= ceiling]))
        # It is usually just under the ceiling.
        first = first_true(is_too_bold, 0, len(choices), guess=len(choices))
        return choices[first - 1] if first else None

    def _exactly(self, region: Floats, ceiling: float) -> Chosen | None:
        """The final region with its highest theta_l, among the predictive probabilities of all outcomes."""
        forecast = self.forecast(region.mean())
        gap = self._boldest(forecast, ceiling, lambda theta_l: self.figures(forecast, theta_l)["power"])
        return None if gap is None else Chosen(_in(region), _in(gap), self.figures(forecast, gap.mean()))

    def best(self, to_beat: float, type1: float) -> Chosen | None:
        """The feasible thresholds with the smallest expected sample size, if that is below `to_beat`.

        Feasible means the target power and at most this type-I error. Ties go to the largest rejection
        region.
        """
        spec, null, hoped = self._spec, self._scenarios.freq_h0, self._scenarios.freq_h1
        assert null and hoped
        for_size = hoped if spec.search.expected_size.endswith("h1") else null
        regions = gaps(self._evidence, 0, 1) if spec.theta_t is None else np.full((1, 2), spec.theta_t)
        worst = [self._scenarios.null.nearest(self._sizes[-1], null)]

        @lru_cache(128)
        def forecast(rates: Rates, index: int) -> Forecast:
            return self._screen(rates).forecast(succeeds(self._evidence, regions[index].mean()))

        def screened(
            rates: Rates, index: int, theta_l: float, hopeful: int, binding: bool = True
        ) -> tuple[float, float]:
            early = forecast(rates, hopeful) if spec.theta_u < 1 else None
            return self._screen(rates).figures(forecast(rates, index), theta_l, spec.theta_u, early, binding)

        def highest_theta_l(index: int, ceiling: float) -> float | None:
            gap = self._boldest(
                forecast(hoped, index), ceiling, lambda each: screened(hoped, index, each, index)[0]
            )
            return None if gap is None else float(gap[1])

        # Ranges of regions, each from largest to smallest, with the lowest bound first. Each has a ceiling on
        # theta_l, or the theta_l of its largest region.
        queue: list[tuple[float, int, int, float, float | None]] = [(0, 0, len(regions) - 1, 1, None)]
        while queue:
            bound, first, last, ceiling, highest = heapq.heappop(queue)
            if highest is None and (highest := highest_theta_l(first, ceiling)) is None:
                continue
            ceiling = highest * (1 + 4 * TIE)
            theta_l = ceiling if first < last and spec.theta_l is None else highest
            if any(
                not at_most(screened(rates, last, theta_l, last, spec.binding)[0], type1)
                for rates in worst[-3:]
            ):
                continue
            if (size := round(screened(for_size, last, theta_l, first)[1], 9)) >= to_beat - TIE:
                continue
            if first < last:
                middle = (first + last) // 2
                heapq.heappush(queue, (size, first, middle, ceiling, highest))
                heapq.heappush(queue, (size, middle + 1, last, ceiling, None))
            elif size > bound:
                heapq.heappush(queue, (size, first, last, ceiling, highest))
            elif chosen := self._exactly(regions[first], ceiling):
                if at_most(chosen.figures["freq_type1"], type1):
                    return chosen
                worst.append(chosen.figures.supremum.at)
        return None


def _in(gap: Floats) -> float:
    """A short decimal in a gap, or the given threshold if the gap has no width."""
    return short_decimal(gap) if gap[0] < gap[1] else float(gap[0])
