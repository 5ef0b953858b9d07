"""Inference after a single-arm trial that respects its stopping rule. More responders are better."""

from collections.abc import Callable

import numpy as np

from .beta import binomial
from .lattice import Floats, Region
from .rule import Rule


def can_happen(rule: Rule, index: int, responders: int) -> bool:
    """Whether some order of the patients reaches this count at this look unstopped."""
    reached = np.ones(rule.looks[0].size.total + 1)
    for look, following in zip(rule.looks[:index], rule.looks[1:], strict=False):
        added = np.ones(following.size.total - look.size.total + 1)
        reached = np.minimum(np.convolve(reached * look.goes_on[0], added), 1)
    return bool(reached[responders])


def unbiased_rate(rule: Rule, index: int, responders: int) -> float:
    """The probability that the first patient responded, given how the trial ended (the UMVUE)."""
    first = rule.looks[0].size.total
    if index == 0:
        return responders / first
    responded = rule.follow(np.arange(first + 1.0) / first)[index - 1][0, responders]
    return float(responded / rule.follow(np.ones(()))[index - 1][0, responders])


def _ranks(rule: Rule, index: int) -> Floats:
    """The stage-wise order: an earlier failure is worse, and an earlier success better, than all later."""
    look, last = rule.looks[index], len(rule.looks) - 1
    stage = np.where(look.efficacy[0], 2 * last - index, index)
    ranks: Floats = stage * (rule.totals[-1] + 1) + np.arange(look.size.total + 1)
    return ranks


def _tail(rule: Rule, holds: Callable[[Floats], Region]) -> Callable[[Floats], Floats]:
    """At any true rates, the probability of the endings whose rank passes a test."""
    shares = [
        rule.arriving(index, holds(_ranks(rule, index)) & (~look.goes_on | (look is rule.final)))[0]
        for index, look in enumerate(rule.looks)
    ]
    return lambda rates: np.sum([binomial(share.size - 1, rates) @ share for share in shares], axis=0)


def p_value(rule: Rule, index: int, responders: int, null_rate: float) -> float:
    """The mass at the null rate of this outcome or a better one."""
    observed = _ranks(rule, index)[responders]
    return min(1.0, float(_tail(rule, lambda ranks: ranks >= observed)(np.array(null_rate))))


def confidence_limits(rule: Rule, index: int, responders: int, level: float) -> tuple[float, float] | None:
    """The outermost rates that neither tail rejects, or None if there is no such rate.

    The tails of a two-sided rule need not be monotone in the rate, so a grid finds the limits first.
    """
    observed = _ranks(rule, index)[responders]
    better, worse = _tail(rule, lambda ranks: ranks >= observed), _tail(rule, lambda ranks: ranks <= observed)

    def span(low: float, high: float, points: int) -> tuple[Floats, list[int]]:
        rates = np.linspace(low, high, points)
        return rates, np.flatnonzero(np.minimum(better(rates), worse(rates)) > (1 - level) / 2).tolist()

    def refine(inside: float, outside: float) -> float:
        for _ in range(8):
            rates, kept = span(inside, outside, 17)
            last = min(max(kept, default=0), 15)
            inside, outside = rates[last], rates[last + 1]
        return float(inside)

    rates, kept = span(0, 1, max(501, int(rule.totals[-1]) + 1))
    if not kept:
        return None
    low, high = kept[0], kept[-1]
    before, after = max(low - 1, 0), min(high + 1, rates.size - 1)
    return refine(rates[low], rates[before]), refine(rates[high], rates[after])
