"""The usual summaries of observed counts, which make no allowance for a design's stops."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ...common.strict_json import rounded
from ...exact import two_by_two
from ...exact.intervals import Confidence, difference_limits, rate_limits
from ...exact.lattice import Counts, Size

T = TypeVar("T")


def as_reported(figures: T) -> T:
    """Rounded as the JSON has them. Even the smallest Bayes factor or p-value is no noise."""
    return rounded(figures, negligible=0)


@dataclass(frozen=True)
class Observed:
    size: Size
    counts: Counts

    @property
    def arms(self) -> dict[str, tuple[int, int]]:
        """The responders and patients of each arm that there is."""
        control = {"control": (self.counts[0], self.size.control)} if self.size.control else {}
        return control | {"treatment": (self.counts[1], self.size.treatment)}


@dataclass(frozen=True)
class ObservedRate:
    """One arm's rate with its confidence limits."""

    rate: float
    rate_limits: list[float]


@dataclass(frozen=True)
class ObservedEffect:
    """Treatment against control, with limits and two-sided p-values. None is infinite or undefined."""

    difference: float
    difference_limits: list[float]
    ratio: float | None
    ratio_limits: list[float | None]
    odds_ratio: float | None
    odds_ratio_limits: list[float | None]
    control_limits: list[float]
    treatment_limits: list[float]
    fisher_p: float
    chi_square_p: float


def observed_rate(count: int, patients: int, confidence: Confidence) -> ObservedRate:
    limits = rate_limits(patients, np.array(count / patients), confidence)
    return ObservedRate(count / patients, list(map(float, limits)))


def _finite(limits: Iterable[float]) -> list[float | None]:
    return [limit if math.isfinite(limit) else None for limit in limits]


def observed_effect(size: Size, counts: Counts, confidence: Confidence) -> ObservedEffect:
    """The limits of the two ratios are Miettinen and Nurminen's, whatever the method of the others."""
    control = observed_rate(counts[0], size.control, confidence)
    treatment = observed_rate(counts[1], size.treatment, confidence)
    limits = difference_limits(size, np.array([control.rate]), np.array([treatment.rate]), confidence)
    against = counts[0] * (size.treatment - counts[1])
    return ObservedEffect(
        difference=treatment.rate - control.rate,
        difference_limits=[round(float(limit[0]), 10) for limit in limits],
        ratio=treatment.rate / control.rate if counts[0] else None,
        ratio_limits=_finite(two_by_two.ratio_limits(size, counts, confidence.level)),
        odds_ratio=counts[1] * (size.control - counts[0]) / against if against else None,
        odds_ratio_limits=_finite(two_by_two.odds_ratio_limits(size, counts, confidence.level)),
        control_limits=control.rate_limits,
        treatment_limits=treatment.rate_limits,
        fisher_p=two_by_two.fisher_p(size, counts),
        chi_square_p=two_by_two.chi_square_p(size, counts),
    )


def usual_summaries(size: Size, counts: Counts, confidence: Confidence) -> ObservedRate | ObservedEffect:
    if size.control:
        return observed_effect(size, counts, confidence)
    return observed_rate(counts[1], size.treatment, confidence)
