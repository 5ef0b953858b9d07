"""Large-sample comparisons of two rates across strata, each of which has patients in both arms."""

import math
from collections.abc import Sequence

import numpy as np

from .lattice import Counts, Size
from .roots import rising_root
from .two_by_two import restricted_rates, variance

Tables = Sequence[tuple[Size, Counts]]


def _weights(tables: Tables) -> list[float]:
    """Mantel and Haenszel's, with a sum of 1."""
    weights = [size.control * size.treatment / size.total for size, _ in tables]
    total = sum(weights)
    return [weight / total for weight in weights]


def common_difference(tables: Tables) -> float:
    """Of treatment − control."""
    differences = [treated / size.treatment - control / size.control for size, (control, treated) in tables]
    return float(np.clip(np.dot(_weights(tables), differences), -1, 1))


def _upper_limit(tables: Tables, z: float) -> float:
    difference = common_difference(tables)
    if difference > 1 - 1e-12:
        return 1.0
    weights = _weights(tables)

    def excess(margin: float) -> float:
        spread = 0.0
        for weight, (size, (control, treated)) in zip(weights, tables, strict=True):
            observed = np.array(control / size.control), np.array(treated / size.treatment)
            own = float(variance(size, *restricted_rates(size, *observed, margin)))
            spread += weight**2 * own * size.total / (size.total - 1)
        return (margin - difference) / math.sqrt(max(spread, 1e-300)) - z

    return rising_root(excess, difference, 1, start=(difference + 1) / 2)


def common_difference_limits(tables: Tables, z: float) -> tuple[float, float]:
    """Miettinen and Nurminen's. The lower is the upper one of the other outcome, with its sign changed."""
    mirrored = [
        (size, (size.control - control, size.treatment - treated)) for size, (control, treated) in tables
    ]
    return -_upper_limit(mirrored, z), _upper_limit(tables, z)


def common_odds_ratio(tables: Tables) -> float | None:
    """Mantel and Haenszel's. None is infinite or undefined."""
    above = sum(treated * (size.control - control) / size.total for size, (control, treated) in tables)
    below = sum(control * (size.treatment - treated) / size.total for size, (control, treated) in tables)
    return above / below if below else None


def cmh_p(tables: Tables) -> float | None:
    """Two-sided, with no continuity correction. There is no test if no stratum has both outcomes."""
    excess = 0.0
    spread = 0.0
    for size, (control, treated) in tables:
        pooled = (control + treated) / size.total
        excess += treated - size.treatment * pooled
        spread += size.control * size.treatment * pooled * (1 - pooled) / (size.total - 1)
    return math.erfc(abs(excess) / math.sqrt(2 * spread)) if spread else None
