"""How wide a confidence interval is, and how often it covers the truth, by exact sums over the outcomes."""

from typing import NamedTuple

import numpy as np

from .beta import binomial
from .intervals import Confidence, Ends, difference_limits, rate_limits
from .lattice import Floats, Size, nonzero_span
from .mass import Rates
from .ties import at_most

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


def widths(
    size: Size, rates: Rates, confidence: Confidence, target: float | None, negligible: float = NEGLIGIBLE
) -> Widths:
    """An interval of no width is never within the target."""
    controls, treated = binomial(size.control, rates.control), binomial(size.treatment, rates.treatment)
    rows, columns = nonzero_span(controls > negligible), nonzero_span(treated > negligible)
    masses = np.outer(controls[rows], treated[columns])
    row, column = np.nonzero(masses > negligible)
    observed = (row + rows.start) / max(size.control, 1), (column + columns.start) / size.treatment
    low, high = _limits(size, *observed, confidence)
    masses, halves, truth = masses[row, column], (high - low) / 2, rates.treatment - rates.control
    probability = None if target is None else float(masses @ ((halves > 0) & at_most(halves, target)))
    covers = (low <= truth + 1e-12) & (truth - 1e-12 <= high)
    return Widths(float(masses @ halves), probability, float(masses @ covers))
