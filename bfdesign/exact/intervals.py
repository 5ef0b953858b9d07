"""Confidence limits of a rate and of a difference of rates, for any number of outcomes at once.

They take rates and not counts, so that they also serve at an expected rate, where n·p is not whole.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from .lattice import Floats, Integers, Size
from .two_by_two import score_z, variance

OF_A_RATE = ("clopper-pearson", "wilson", "wald")
# Each goes with the method for a rate that has its place above.
OF_A_DIFFERENCE = ("miettinen-nurminen", "newcombe", "wald")
METHOD_NAMES = {
    "clopper-pearson": "Clopper–Pearson",
    "wilson": "Wilson",
    "wald": "Wald",
    "miettinen-nurminen": "Miettinen–Nurminen",
    "newcombe": "Newcombe",
}
Ends = tuple[Floats, Floats]


class Confidence(NamedTuple):
    """The level of two-sided limits, and their method by its name for a rate or for a difference."""

    level: float = 0.95
    method: str = OF_A_RATE[0]

    @property
    def _place(self) -> int:
        return (OF_A_RATE if self.method in OF_A_RATE else OF_A_DIFFERENCE).index(self.method)

    @property
    def of_a_rate(self) -> str:
        return OF_A_RATE[self._place]

    @property
    def of_a_difference(self) -> str:
        return OF_A_DIFFERENCE[self._place]

    @property
    def z(self) -> float:
        return float(-special.ndtri((1 - self.level) / 2))


def rate_limits(patients: int, rates: Floats, confidence: Confidence) -> Ends:
    """Wald's limits are not cut at 0 or 1."""
    z, spread = confidence.z, rates * (1 - rates) / patients
    if confidence.of_a_rate == "wald":
        return rates - z * np.sqrt(spread), rates + z * np.sqrt(spread)
    if confidence.of_a_rate == "wilson":
        added = z * z / patients
        centre, reach = rates + added / 2, z * np.sqrt(spread + added / (4 * patients))
        low, high = (centre - reach) / (1 + added), (centre + reach) / (1 + added)
    else:
        tail, responders, others = (1 - confidence.level) / 2, patients * rates, patients * (1 - rates)
        low = special.betaincinv(responders, others + 1, tail)
        high = 1 - special.betaincinv(others, responders + 1, tail)
    return np.where(rates > 0, low, 0), np.where(rates < 1, high, 1)


def difference_limits(size: Size, control: Floats, treatment: Floats, confidence: Confidence) -> Ends:
    """Of treatment − control. The two arrays of rates have one axis and the same length."""
    difference = treatment - control
    if confidence.of_a_difference == "wald":
        reach = confidence.z * np.sqrt(variance(size, control, treatment))
        return difference - reach, difference + reach
    wilson = confidence._replace(method="wilson")
    control_low, control_high = rate_limits(size.control, control, wilson)
    treatment_low, treatment_high = rate_limits(size.treatment, treatment, wilson)
    low = difference - np.hypot(treatment - treatment_low, control_high - control)
    high = difference + np.hypot(treatment_high - treatment, control - control_low)
    if confidence.of_a_difference == "newcombe":
        return low, high
    critical = confidence.z * math.sqrt(size.total / (size.total - 1))
    # The lower limit is the upper one of the patients who do not respond, with its sign changed.
    mirrored = _score_limit(size, 1 - control, 1 - treatment, critical, start=-low)
    return -mirrored, _score_limit(size, control, treatment, critical, start=high)


def _score_limit(size: Size, control: Floats, treatment: Floats, critical: float, start: Floats) -> Floats:
    """The difference, above the observed one, at which the score statistic reaches −critical."""

    def excess(margins: Floats, among: Integers) -> Floats:
        return -score_z(size, control[among], treatment[among], margins) - critical

    return _rising_roots(excess, treatment - control, -critical, start)


def _rising_roots(
    function: Callable[[Floats, Integers], Floats], low: Floats, at_low: float, start: Floats
) -> Floats:
    """Roots between `low` and 1, by secant steps that give way to bisection where they leave the bracket."""
    roots = np.ones(low.size)
    among = np.flatnonzero(low < 1)
    low, high = low[among], np.ones(among.size)
    place, before, value_before = np.minimum(start[among], (low + 99) / 100), low, np.full(among.size, at_low)
    for step in range(80):
        value = function(place, among)
        low, high = np.where(value < 0, place, low), np.where(value < 0, high, place)
        with np.errstate(all="ignore"):
            following = place - value * (place - before) / (value - value_before)
        is_inside = (low <= following) & (following <= high) & np.isfinite(value_before) & (step < 20)
        following = np.where(is_inside, following, (low + high) / 2)
        roots[among], is_open = following, np.abs(following - place) > 1e-11
        if not is_open.any():
            break
        among, low, high = among[is_open], low[is_open], high[is_open]
        place, before, value_before = following[is_open], place[is_open], value[is_open]
    return roots
