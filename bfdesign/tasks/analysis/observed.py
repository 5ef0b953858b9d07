"""The usual summaries of observed counts, which make no allowance for a design's stops."""

import math
from dataclasses import dataclass

from ...exact import two_by_two
from ...exact.beta import clopper_pearson
from ...exact.lattice import Counts, Size


@dataclass(frozen=True)
class ObservedRate:
    """One arm's rate with its Clopper–Pearson limits."""

    rate: float
    rate_limits: list[float]


@dataclass(frozen=True)
class ObservedEffect:
    """Treatment against control, with score limits and two-sided p-values. None is infinite or undefined."""

    difference: float
    difference_limits: list[float]
    ratio: float | None
    ratio_limits: list[float | None]
    fisher_p: float
    chi_square_p: float


def usual_summaries(size: Size, counts: Counts, level: float) -> ObservedRate | ObservedEffect:
    treatment = counts[1] / size.treatment
    if not size.control:
        return ObservedRate(treatment, list(clopper_pearson(counts[1], size.treatment, level)))
    control = counts[0] / size.control
    ratio_limits = two_by_two.ratio_limits(size, counts, level)
    return ObservedEffect(
        difference=treatment - control,
        difference_limits=list(two_by_two.difference_limits(size, counts, level)),
        ratio=treatment / control if control else None,
        ratio_limits=[limit if math.isfinite(limit) else None for limit in ratio_limits],
        fisher_p=two_by_two.fisher_p(size, counts),
        chi_square_p=two_by_two.chi_square_p(size, counts),
    )


@dataclass(frozen=True)
class Observed:
    size: Size
    counts: Counts
