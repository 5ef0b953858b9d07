"""The textbook sample sizes, by the normal approximation. They are shown for comparison only."""

import math
from fractions import Fraction

import numpy as np
from scipy import special

from ..exact.lattice import Size
from ..exact.mass import Rates
from ..exact.two_by_two import restricted_rates


def _patients(level: float, power: float, null_variance: float, variance: float, effect: float) -> float:
    """`level` is that of one side, and the variances are those of one patient."""
    spread = -special.ndtri(level) * math.sqrt(null_variance) + special.ndtri(power) * math.sqrt(variance)
    return float(max(spread, 1e-6) / effect) ** 2


def _whole(patients: float) -> int:
    return max(math.ceil(patients - 1e-9), 1)


def one_arm_size(p0: float, p1: float, level: float, power: float) -> int:
    return _whole(_patients(level, power, p0 * (1 - p0), p1 * (1 - p1), p1 - p0))


def two_arm_size(
    rates: Rates,
    margin: float,
    ratio: Fraction,
    level: float,
    power: float,
    is_wald: bool,
    is_corrected: bool,
) -> int:
    """The total of both arms, with `ratio` treated patients for each control.

    Wald's formula takes the variance under H1 for H0 too. The continuity correction is that of Fleiss, Tytun
    and Ury (1980).
    """

    def variance(control: float, treatment: float) -> float:
        return control * (1 - control) + treatment * (1 - treatment) / ratio

    block = Size(ratio.denominator, ratio.numerator)
    planned = rates.control, rates.treatment
    restricted = restricted_rates(block, np.array(rates.control), np.array(rates.treatment), margin)
    null_variance = variance(*(planned if is_wald else map(float, restricted)))
    effect = abs(rates.treatment - rates.control - margin)
    controls = _patients(level, power, null_variance, variance(*planned), effect)
    if is_corrected:
        controls *= (1 + math.sqrt(1 + 2 * (ratio + 1) / (ratio * controls * effect))) ** 2 / 4
    return _whole(controls) + _whole(ratio * controls)
