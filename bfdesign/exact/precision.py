"""How wide a confidence interval is, and how often it covers the truth, by exact sums over the outcomes."""

from typing import NamedTuple

import numpy as np

from .beta import binomial
from .intervals import Confidence, Ends, difference_limits, rate_limits
from .lattice import Floats, Region, Size, nonzero_span
from .mass import Rates
from .ties import at_least, at_most

# Outcomes this unlikely are left out. All of them together stay below 1e-13.
NEGLIGIBLE = 1e-17


class Widths(NamedTuple):
    """`probability` is that of a half-width within the target, if there is one."""

    expected_half_width: float
    probability: float | None
    coverage: float


def _limits(size: Size, control: Floats, treatment: Floats, confidence: Confidence) -> Ends:
    if size.control:
        return difference_limits(size, control, treatment, confidence)
    return rate_limits(size.treatment, treatment, confidence)


def half_width(size: Size, rates: Rates, confidence: Confidence) -> float:
    """If the observed rates were exactly these."""
    low, high = _limits(size, np.array([rates.control]), np.array([rates.treatment]), confidence)
    return float(high[0] - low[0]) / 2


def is_likely_narrow(size: Size, rates: Rates, confidence: Confidence, target: float, least: float) -> bool:
    """Whether the half-width is within the target with that probability. Likely outcomes often tell."""
    peak = binomial(size.control, rates.control).max() * binomial(size.treatment, rates.treatment).max()
    for negligible in (0.02 * peak, 0.001 * peak):
        masses, low, high = _outcomes(size, rates, confidence, negligible)
        narrow = masses @ _is_narrow(low, high, target)
        if narrow > least + 1e-9 or narrow + 1 - masses.sum() < least - 1e-9:
            return bool(narrow > least)
    return at_least(widths(size, rates, confidence, target).probability or 0, least)


def _outcomes(size: Size, rates: Rates, confidence: Confidence, negligible: float) -> tuple[Floats, ...]:
    """The probability and the two limits of each outcome that is not negligible."""
    controls, treated = binomial(size.control, rates.control), binomial(size.treatment, rates.treatment)
    rows, columns = nonzero_span(controls > negligible), nonzero_span(treated > negligible)
    masses = np.outer(controls[rows], treated[columns])
    row, column = np.nonzero(masses > negligible)
    observed = (row + rows.start) / max(size.control, 1), (column + columns.start) / size.treatment
    return masses[row, column], *_limits(size, *observed, confidence)


def _is_narrow(low: Floats, high: Floats, target: float) -> Region:
    """An interval of no width is never within the target."""
    is_narrow: Region = (high > low) & at_most((high - low) / 2, target)
    return is_narrow


def widths(
    size: Size, rates: Rates, confidence: Confidence, target: float | None, negligible: float = NEGLIGIBLE
) -> Widths:
    masses, low, high = _outcomes(size, rates, confidence, negligible)
    truth = rates.treatment - rates.control
    probability = None if target is None else float(masses @ _is_narrow(low, high, target))
    covers = (low <= truth + 1e-12) & (truth - 1e-12 <= high)
    return Widths(float(masses @ (high - low)) / 2, probability, float(masses @ covers))
