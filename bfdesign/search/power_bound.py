"""The power of the most powerful test, which no design of that size or a smaller one exceeds."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from ..common.figures import FIGURES
from ..exact.figures import Scenarios
from ..exact.lattice import Floats, Size
from ..exact.mass import Model, Rates
from ..exact.ties import TIE
from .targets import TYPE1_ERRORS, Targets, only


def most_power(null: Floats, alternative: Floats, type1: float) -> float:
    """The power of the randomised Neyman–Pearson test at this type-I error."""
    likely = alternative > 1e-18
    null, alternative = null[likely], alternative[likely]
    order = np.argsort(null / alternative)
    spent, gained = (np.append(0, masses[order].cumsum()) for masses in (null, alternative))
    return float(np.interp(type1, spent, gained))


def power_bound(
    scenarios: Scenarios, targets: Targets, name: str, size: Size, mirrored: bool = False
) -> float:
    """An upper bound on the named power, for any rule that meets the type-I targets.

    A `mirrored` rule rejects the same outcomes when its equal arms are swapped. It has the same power against
    an even mixture of the alternative and its mirror image, where the best test is two-sided and weaker.
    """
    alternative = scenarios[FIGURES[name].under]
    assert alternative and scenarios.h0
    nulls: dict[str, Model] = {
        "type1": scenarios.h0,
        "freq_type1": scenarios.null.nearest(size, scenarios.freq_h1 or Rates(0.5, 0.5)),
    }
    if scenarios.h0 == scenarios.freq_h0:  # At fixed rates, type1 is also the maximum over H0.
        nulls["type1"] = nulls["freq_type1"]
    masses, bounds = alternative.mass(size), only(targets, TYPE1_ERRORS).items()
    if mirrored:
        masses = (masses + masses.T) / 2
    found = (most_power(nulls[error].mass(size), masses, bound * (1 + TIE)) for error, bound in bounds)
    return min(found, default=1.0)


def first_powered(
    scenarios: Scenarios, targets: Targets, name: str, sizes: Sequence[Size], mirrored: bool = False
) -> int:
    """The index of the first of these growing sizes that the bound does not rule out."""

    def may_hold(size: Size) -> bool:
        return power_bound(scenarios, targets, name, size, mirrored) >= targets[name] - 1e-8

    low, high = 0, 1  # Doubling first keeps the cost from depending on the largest size.
    while high < len(sizes) and not may_hold(sizes[high - 1]):
        low, high = high, high + max(high // 2, 8)
    return bisect_left(sizes, True, low, min(high, len(sizes)), key=may_hold)
