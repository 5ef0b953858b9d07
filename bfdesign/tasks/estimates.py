"""Estimates, p-values and confidence limits that allow for a design's stops."""

from dataclasses import dataclass

import numpy as np

from ..exact.estimate import Ending, confidence_limits, tail, unbiased_rates
from ..exact.lattice import Counts, Size
from ..exact.rule import Look, Rule
from ..spec.models import Spec


@dataclass(frozen=True)
class Estimate:
    unbiased: float | None = None
    p_value: float | None = None
    confidence_limits: list[float] | None = None


def without_design(spec: Spec, size: Size, counts: Counts, level: float) -> Estimate:
    """With one look these are the observed rate, the binomial p-value and the Clopper–Pearson limits."""
    if spec.two_arms:
        return Estimate()
    return after(spec, Ending(Rule((Look.without_stops(size),)), 0, counts), level)


def after(spec: Spec, ending: Ending, level: float) -> Estimate:
    hypotheses = spec.hypotheses
    mirrored, by_rate = hypotheses.better < 0, hypotheses.is_two_sided
    in_good_outcomes = ending.mirrored() if mirrored else ending
    better, worse = (tail(in_good_outcomes, side, by_rate) for side in (1, -1))
    interval = confidence_limits(better, worse, level, ending.rule.final.size.total)
    limits = sorted(round(1 - end if mirrored else end, 10) for end in interval) if interval else None
    p_value = min(1.0, float(better(np.array(1 - hypotheses.edge if mirrored else hypotheses.edge))))
    return Estimate(unbiased_rates(ending)[1], p_value, limits)
