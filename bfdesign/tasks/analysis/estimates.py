"""Estimates, p-values and confidence limits that allow for a design's stops."""

from dataclasses import dataclass, replace

import numpy as np

from ...common.wording import number, probability
from ...designs.registry import family_of
from ...exact.amended_estimate import AmendedEnding, ending_ahead
from ...exact.conditional import Given
from ...exact.estimate import Ending, at_least_as_good, confidence_limits, tail, unbiased_rates
from ...exact.rule import Look, Rule
from ...exact.supremum import type1_supremum
from ...exact.ties import at_most
from ...result import Result, rule_of, steps_of
from ...spec.models import Spec
from ...spec.scenarios import observed_in_h0
from ...trial.scenarios import scenarios
from ..fixed_spec import pinned
from .course import Entry
from .evidence import Evidence
from .observed import Observed, as_reported


@dataclass(frozen=True)
class Estimate:
    """One arm has `confidence_limits`, and two have an unbiased rate each.

    After an amendment on known outcomes, no estimate is `unbiased`.
    """

    unbiased: float | None
    p_value: float | None = None
    confidence_limits: list[float] | None = None
    unbiased_control: float | None = None
    unbiased_treatment: float | None = None


def without_design(spec: Spec, data: Observed, level: float, has_null: bool) -> Estimate | None:
    """The observed rate, the binomial p-value and the Clopper–Pearson limits of a single look."""
    if spec.two_arms:
        return None
    estimate = after(spec, Ending(Rule((Look.without_stops(data.size),)), 0, data.counts), level)
    return as_reported(estimate if has_null or not estimate else replace(estimate, p_value=None))


def at_look(
    result: Result, rule: Rule, entry: Entry, evidence: Evidence, level: float
) -> tuple[Estimate | None, list[str]]:
    """The estimates if the rule ends the trial at this look, and any warning about them."""
    assert entry.at.number
    fixed = pinned(result)
    ending = Ending(rule, entry.at.number - 1, entry.counts)
    given = fixed.known_outcomes
    if given and given.patients < entry.at.size.total:
        stood = rule_of(steps_of(result)[-1].before)
        estimate = _after_known_outcomes(fixed, stood, given, ending, level) if entry.stops else None
        can_happen = ending_ahead(ending, given).can_happen
    else:
        estimate = after(fixed, ending, level) if entry.stops else None
        can_happen = ending.can_happen
    if estimate:
        return as_reported(estimate), _fails_despite_p_value(result, entry, evidence, estimate)
    if entry.stops or (fixed.binding and not can_happen):
        impossible = "A trial that followed the design would have stopped before this count"
        return None, [f"{impossible}, so there is no estimate."]
    return None, []


def attained_level(result: Result) -> float | None:
    """The type-I error before an amendment on known outcomes, if the conditional error set the boundary."""
    if not (result.given and result.planned):
        return None
    has_thresholds = family_of(result.spec.design).thresholds_of(result.spec)
    if has_thresholds and result.looks[-1].total not in result.planned.narrowed:
        return None
    return result.given.freq_type1


def _fails_despite_p_value(result: Result, entry: Entry, evidence: Evidence, estimate: Estimate) -> list[str]:
    """Why a trial does not reject H0 although its p-value is within the type-I target."""
    spec = result.spec
    p_value = evidence.statistics.get("p_value", estimate.p_value)
    level = attained_level(result) if result.given else spec.shown_targets.get("freq_type1")
    if entry.decision in ("efficacy", "harm") or p_value is None or not (level and at_most(p_value, level)):
        return []
    reason = "The decision follows the design's cut-off, which is stricter than that level."
    if observed_in_h0(spec.hypotheses, entry.at.size)[entry.counts]:
        reason = "Success needs an observed effect in H1, and this one lies in H0."
        if not result.given:
            reason += " The p-value is small only because few trials under H0 pass the interim analysis."
    bound = f"the type-I target of {number(level)}"
    if result.given:
        bound = f"the type-I error of {probability(level)} that the trial had before its amendment"
    return [f"H0 is not rejected, although the p-value of {probability(p_value)} is within {bound}. {reason}"]


def _after_known_outcomes(
    spec: Spec, stood: Rule, given: Given, ending: Ending, level: float
) -> Estimate | None:
    """None if binding stops rule that ending out."""
    if not spec.binding:
        stood = stood.unbound
        ending = replace(ending, rule=ending.rule.ignoring_futility(but_at=ending.index))
    if not ending_ahead(ending, given).can_happen:
        return None
    amended, edge = AmendedEnding(stood, given, ending), spec.hypotheses.edge
    if mirrored := spec.hypotheses.better < 0:
        amended, edge = amended.mirrored(), 1 - edge
    limits = sorted(round(1 - end if mirrored else end, 10) for end in amended.confidence_limits(level))
    return Estimate(None, amended.p_value(edge), limits)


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
