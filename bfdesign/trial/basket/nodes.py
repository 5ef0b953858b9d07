"""The quadrature nodes of a basket's model: pairs of μ and τ, and points in a cohort's effect θ.

One set of nodes must serve every outcome of the trial, so they cannot follow one posterior. Instead they
are evenly spaced in a smooth coordinate that stretches wherever some posterior can change fast. On such a
coordinate the midpoint rule converges exponentially.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...exact.lattice import Floats, Integers
from .cohorts import Alternatives, Exnex

# Beyond this logit, a rate is 0 or 1 for every likelihood.
_FARTHEST_LOGIT = 25
# No cohort's effect is taken to lie further than this from the others, when the range of τ is set.
_LARGEST_CONFLICT = 5
POINTS_PER_PANEL = 8


@dataclass(frozen=True)
class Nodes:
    """The values of μ and τ at each node, and its share of their prior."""

    means: Floats
    spreads: Floats
    weights: Floats


@dataclass(frozen=True)
class Panels:
    """Gauss–Legendre panels of equal width in θ. One of their edges is 0, where H0 ends."""

    width: float
    points: Floats
    weights: Floats

    @property
    def reach(self) -> float:
        return self.width * self.points.size / POINTS_PER_PANEL / 2


def _inverse(coordinate: Callable[[Floats], Floats], wanted: Floats, low: float, high: float) -> Floats:
    """Where an increasing coordinate takes these values, by bisection."""
    below, width = np.full(wanted.shape, float(low)), high - low
    for _ in range(56):
        width /= 2
        below += width * (coordinate(below + width) < wanted)
    return below


def _spreads(model: Exnex, sizes: Floats, fineness: float) -> tuple[Floats, Floats]:
    """Values of τ with their weights. They are evenly spaced near 0 and in the tail, and in logs between."""
    scale = model.heterogeneity
    unit = 1.5 * min(scale, 2 / math.sqrt(sizes.sum()), model.mean[1])
    per_log, per_unit = fineness * max(1.7, 0.6 * math.sqrt(sizes.size)), fineness * 0.8 / scale
    highest = (5 * scale + math.sqrt(scale * _LARGEST_CONFLICT * math.sqrt(sizes.size))) * math.sqrt(fineness)

    def coordinate(spreads: Floats) -> Floats:
        return per_log * np.arcsinh(spreads / unit) + per_unit * spreads

    spreads = _inverse(coordinate, np.arange(0.5, float(coordinate(np.array(highest)))), 0, highest)
    slopes = per_log / np.hypot(spreads, unit) + per_unit
    return spreads, np.exp(-((spreads / scale) ** 2) / 2) / slopes


def _range_of_means(model: Exnex, cohorts: Sequence[Alternatives], patients: float) -> tuple[float, float]:
    """The posterior of μ is no wider than its prior, and its mode lies between the prior's and the data's."""
    centre, sd = model.mean
    offsets = [each.offset for each in cohorts]
    farthest = math.log(patients) + 1
    pull = sd**2 * patients
    low = min(centre, max(centre - pull, -farthest - max(offsets)))
    high = max(centre, min(centre + pull, farthest - min(offsets)))
    return low - 6 * sd, high + 6 * sd


def nodes(
    model: Exnex, cohorts: Sequence[Alternatives], fineness: float, for_densities: bool = False
) -> Nodes:
    """Nodes `for_densities` resolve the posterior of θ everywhere, and not only its part above 0."""
    if not model.exchangeable:
        return Nodes(np.array([model.alone[0]]), np.array([model.alone[1]]), np.ones(1))
    sizes = np.array([max(each.patients.max(), 1) for each in cohorts], dtype=float)
    offsets = [each.offset for each in cohorts]
    centre, sd = model.mean
    spreads, spread_weights = _spreads(model, sizes, fineness)
    low, high = _range_of_means(model, cohorts, sizes.sum())

    # Three things set the density of μ: the step at 0 in P(θ > 0), of width τ; the likelihood, which is
    # narrowest where the rates are one half; and the prior.
    narrowest = 1 / np.sqrt((1 / (spreads[:, None] ** 2 + 4 / sizes)).sum(axis=1))
    narrowest = np.minimum(narrowest, spreads) if for_densities else narrowest
    middle = -(max(offsets) + min(offsets)) / 2
    breadths = 3 + spreads + (max(offsets) - min(offsets)) / 2
    at_step, at_data, at_prior = fineness, 0.65 * fineness * breadths / narrowest, 0.6 * fineness / sd

    def coordinate(means: Floats, rows: slice | Integers) -> Floats:
        step: Floats = at_step * np.arcsinh(means / spreads[rows])
        around_data: Floats = at_data[rows] * np.arctan((means - middle) / breadths[rows])
        return step + around_data + at_prior * means

    first, last = (coordinate(np.array(end), slice(None)) for end in (low, high))
    counts = np.floor(last - first).astype(np.int64) + 1
    rows = np.repeat(np.arange(spreads.size), counts)
    wanted = np.concatenate([start + np.arange(count) for start, count in zip(first, counts, strict=True)])
    means = _inverse(lambda means: coordinate(means, rows), wanted, low, high)
    slopes = at_step / np.hypot(means, spreads[rows]) + at_prior
    slopes += at_data[rows] * breadths[rows] / (breadths[rows] ** 2 + (means - middle) ** 2)
    weights = spread_weights[rows] * np.exp(-(((means - centre) / sd) ** 2) / 2) / slopes
    return Nodes(means, spreads[rows], weights / weights.sum())


def panels(narrowest_normal: float, cohorts: Sequence[Alternatives], fineness: float) -> Panels:
    """Panels that resolve a normal density of that standard deviation, times any cohort's likelihood."""
    largest = max(int(each.patients.max()) for each in cohorts)
    width = min(3 / math.sqrt(narrowest_normal**-2 + largest / 4), 1.5) / fineness
    count = math.ceil((_FARTHEST_LOGIT + max(abs(each.offset) for each in cohorts)) / width)
    points, weights = np.polynomial.legendre.leggauss(POINTS_PER_PANEL)
    starts = width * np.arange(-count, count)
    return Panels(
        width, (starts[:, None] + width * (points + 1) / 2).ravel(), np.tile(width * weights / 2, 2 * count)
    )
