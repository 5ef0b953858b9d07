"""The error rates of a design's sizes and thresholds when its analysis priors count for less."""

from dataclasses import dataclass

import numpy as np

from ..adaptation.sizes import corresponding_interim
from ..designs.registry import family_of
from ..exact.figures import Figures
from ..exact.mixture import diluted
from ..exact.rule import Look, Rule
from ..result import Result, plan_of, rule_of, trial_of
from ..spec.models import Spec
from ..spec.values.prior_words import is_flat
from ..spec.values.priors import FLAT, ArmPriors, Prior
from ..trial.kinds import toxicity_alone
from ..trial.scenarios import scenarios
from ..trial.toxicity.boundary import boundary_for
from ..trial.toxicity.endings import Boundary

_WEIGHTS = (0, 0.25, 0.5, 0.75, 1)


@dataclass(frozen=True)
class Diluted:
    """With this weight on each analysis prior, and the rest on a flat one. A power needs planned rates."""

    weight: float
    freq_type1: float
    freq_power: float | None


def by_weight(result: Result) -> list[Diluted] | None:
    """None with flat priors, and for a rule that its planned thresholds no longer give."""
    if result.amendments or all(map(is_flat, result.spec.analysis_priors)):
        return None
    if result.planned and result.planned.narrowed:
        return None
    if (boundary := toxicity_alone(trial_of(result))) and not boundary.threshold:
        return None
    rules = {weight: _rule_at(result, weight) for weight in _WEIGHTS}
    if not _decide_alike(rules[1], rule_of(result)):
        return None
    truths = scenarios(result.spec)
    figures = {weight: Figures(rule, truths) for weight, rule in rules.items()}
    return [Diluted(weight, each["freq_type1"], each.get("freq_power")) for weight, each in figures.items()]


def _decide_alike(one: Rule, other: Rule) -> bool:
    return len(one.looks) == len(other.looks) and all(
        np.array_equal(look.futility, same.futility) and np.array_equal(look.rejects, same.rejects)
        for look, same in zip(one.looks, other.looks, strict=True)
    )


def _rule_at(result: Result, weight: float) -> Rule:
    if boundary := toxicity_alone(trial_of(result)):
        return _toxicity_rule(result.spec, boundary, weight)
    plan = plan_of(result)
    planned = [look.size for look in plan.looks]
    spec = _with_weight(plan.spec.fixing(planned, plan.parameters), weight)
    thresholds = family_of(spec.design).thresholds_of(spec)
    assert thresholds
    *interims, final = (look.size for look in result.looks)
    looks = []
    for size in interims:
        place = corresponding_interim(size.total, planned)
        looks.append(
            Look.without_stops(size) if place is None else thresholds.look_at(spec, size, False, place)
        )
    return Rule((*looks, thresholds.look_at(spec, final, True, len(planned) - 1)))


def _toxicity_rule(spec: Spec, boundary: Boundary, weight: float) -> Rule:
    toxicity = spec.toxicity.but(
        prior=diluted(spec.toxicity.prior or FLAT, weight), threshold=boundary.threshold
    )
    return boundary_for(spec.but(toxicity=toxicity), boundary.totals).rule


def _with_weight(spec: Spec, weight: float) -> Spec:
    h0, h1 = (prior and _diluted(prior, weight) for prior in spec.analysis_priors)
    if spec.design_priors:
        return spec.with_keys({"priors.analysis.h0": h0, "priors.analysis.h1": h1})
    return spec.with_keys({"priors.analysis": h1})


def _diluted(prior: Prior, weight: float) -> Prior:
    if isinstance(prior, ArmPriors):
        return ArmPriors(diluted(prior.control or FLAT, weight), diluted(prior.treatment or FLAT, weight))
    return diluted(prior, weight)
