"""Inference after a trial that respects its stopping rule."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from .forecast import reachable
from .lattice import Counts, Floats
from .mass import RateGrid
from .rule import Look, Rule
from .ties import TIE

Tail = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Ending:
    """The look at which a trial that followed a rule ended, and its counts there."""

    rule: Rule
    index: int
    counts: Counts

    @property
    def look(self) -> Look:
        return self.rule.looks[self.index]

    def mirrored(self) -> "Ending":
        size, (control, treatment) = self.look.size, self.counts
        return Ending(self.rule.mirrored(), self.index, (size.control - control, size.treatment - treatment))

    @property
    def can_happen(self) -> bool:
        """Whether some order of the patients reaches these counts without stopping earlier."""
        reached = np.ones(self.rule.looks[0].size.shape)
        for look, following in pairwise(self.rule.looks[: self.index + 1]):
            control = reachable(look.size.control, following.size.control)
            treatment = reachable(look.size.treatment, following.size.treatment)
            reached = np.minimum(control.T @ (reached * look.goes_on) @ treatment, 1)
        return bool(reached[self.counts])


def unbiased_rates(ending: Ending) -> tuple[float, float]:
    """For each arm, the probability that its first patient responded, given the ending (the UMVUE)."""
    rule, first = ending.rule, ending.rule.looks[0].size
    control, treatment = np.indices(first.shape)
    shares = np.stack((control / max(first.control, 1), treatment / first.treatment, np.ones(first.shape)))
    arrived = [shares, *Rule(rule.looks[: ending.index + 1]).follow(shares)][-1]
    in_control, in_treatment, in_all = arrived[(..., *ending.counts)]
    return float(in_control / in_all), float(in_treatment / in_all)


def _stage_wise(rule: Rule, index: int) -> Floats:
    """The ranks of a look's outcomes in the stage-wise ordering.

    An earlier stop for futility ranks below, and an earlier stop for efficacy above, every later outcome.
    """
    look, last = rule.looks[index], len(rule.looks) - 1
    stage = np.where(look.efficacy[0], 2 * last - index, index)
    ranks: Floats = stage * (rule.totals[-1] + 1) + np.arange(look.size.total + 1)
    return ranks


def _by_rate(rule: Rule, index: int) -> Floats:
    patients = rule.looks[index].size.total
    return np.arange(patients + 1) / patients


def tail(ending: Ending, side: int, by_rate: bool) -> Tail:
    """A single arm's tail probability as a function of the true rate: upper (side 1) or lower (side −1).

    The tail includes the observed outcome. A rule that stops in the middle of the counts has no stage-wise
    ordering, and is ordered by the observed rate (`by_rate`).
    """
    rule = ending.rule
    ranks = _by_rate if by_rate else _stage_wise
    observed = ranks(rule, ending.index)[ending.counts[1]]
    shares = []
    for index, look in enumerate(rule.looks):
        ends = ~look.goes_on | (look is rule.final)
        shares.append(rule.arriving(index, ends & (side * (ranks(rule, index) - observed) >= 0)))
    sizes = [look.size for look in rule.looks]
    return lambda rates: np.sum(
        [RateGrid(rates).measure(size)(share) for size, share in zip(sizes, shares, strict=True)], axis=0
    )


def at_least_as_good(ending: Ending, score: Floats) -> Rule:
    """The rule that rejects at outcomes at least as extreme as this: stage-wise, and by score in a look."""
    look, is_final = ending.look, ending.look is ending.rule.final
    stage = np.zeros(score.shape) if is_final else look.efficacy * 1.0 - look.futility
    own = stage[ending.counts]
    better = (stage > own) | ((stage == own) & (score >= score[ending.counts] - TIE))
    return Rule((*ending.rule.looks[: ending.index], replace(Look.without_stops(look.size), efficacy=better)))


def confidence_limits(higher: Tail, lower: Tail, level: float, patients: int) -> tuple[float, float] | None:
    """The outermost rates that neither tail rejects, or None if there is no such rate.

    The tails of a two-sided rule need not be monotone in the rate, so a grid finds the limits first.
    """

    def span(low: float, high: float, points: int) -> tuple[Floats, list[int]]:
        rates = np.linspace(low, high, points)
        return rates, np.flatnonzero(np.minimum(higher(rates), lower(rates)) > (1 - level) / 2).tolist()

    def refine(inside: float, outside: float) -> float:
        for _ in range(8):
            rates, kept = span(inside, outside, 17)
            last = min(max(kept, default=0), 15)
            inside, outside = rates[last], rates[last + 1]
        return float(inside)

    rates, kept = span(0, 1, max(501, patients + 1))
    if not kept:
        return None
    low, high = kept[0], kept[-1]
    before, after = max(low - 1, 0), min(high + 1, rates.size - 1)
    return refine(rates[low], rates[before]), refine(rates[high], rates[after])
