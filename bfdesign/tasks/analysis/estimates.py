"""Estimates, p-values and confidence limits that allow for a design's stops."""

from dataclasses import dataclass, replace

import numpy as np

from ...designs.registry import family_of
from ...exact.estimate import Ending, at_least_as_good, confidence_limits, tail, unbiased_rates
from ...exact.lattice import Counts, Size
from ...exact.rule import Look, Rule
from ...exact.supremum import type1_supremum
from ...spec.models import Spec
from ...trial.scenarios import scenarios


@dataclass(frozen=True)
class Estimate:
    unbiased: float | None = None
    p_value: float | None = None
    confidence_limits: list[float] | None = None
    unbiased_control: float | None = None
    unbiased_treatment: float | None = None


def without_design(spec: Spec, size: Size, counts: Counts, level: float) -> Estimate:
    """The observed rate, the binomial p-value and the Clopper–Pearson limits of a single look."""
    if spec.two_arms:
        return Estimate()
    return after(spec, Ending(Rule((Look.without_stops(size),)), 0, counts), level) or Estimate()


def after(spec: Spec, ending: Ending, level: float) -> Estimate | None:
    """The estimates after a trial ends so, or None if its binding stops rule that ending out."""
    erring = (
        ending if spec.binding else replace(ending, rule=ending.rule.ignoring_futility(but_at=ending.index))
    )
    if not ending.can_happen:
        ending = erring
    if not ending.can_happen:
        return None
    control, treatment = unbiased_rates(ending)
    if spec.two_arms:
        return Estimate(treatment - control, _two_arm_p_value(spec, erring), None, control, treatment)
    hypotheses = spec.hypotheses
    if mirrored := hypotheses.better < 0:
        ending, erring = ending.mirrored(), erring.mirrored()
    by_rate = not hypotheses.is_one_sided
    better, worse = tail(erring, 1, by_rate), tail(ending, -1, by_rate)
    interval = confidence_limits(better, worse, level, ending.rule.final.size.total)
    limits = sorted(round(1 - end if mirrored else end, 10) for end in interval) if interval else None
    p_value = min(1.0, float(better(np.array(1 - hypotheses.edge if mirrored else hypotheses.edge))))
    return Estimate(treatment, None if hypotheses.is_equivalence else p_value, limits)


def _two_arm_p_value(spec: Spec, ending: Ending) -> float | None:
    if not spec.hypotheses.is_one_sided:
        return None
    family = family_of(spec.design)
    if (own := family.p_value(spec, ending.look.size, ending.counts)) is not None:
        return own
    score = family.score(spec, ending.look.size, ending.look is ending.rule.final)
    return min(1.0, type1_supremum(at_least_as_good(ending, score), scenarios(spec).null).value)
