"""The JSON of `analyze`, written from where the trial stands. Nothing else reads these keys back."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from ...adaptation.error_rates import ErrorRates
from ...data.ledger import Disposition
from ...data.source import Provenance
from ...trial.stages import ELIGIBLE
from .course import Course, Entry
from .estimates import Estimate
from .evidence import Evidence, Posterior
from .observed import ObservedEffect, ObservedRate, as_reported, observed_rate
from .sensitivity import Sensitivity
from .standing import EndpointCounts, Group, OtherHandling, OtherSizes, Overridden, Standing
from .toxicity import ToxicityFinding

if TYPE_CHECKING:
    from .strata import RateDifference, Stratified

_TRUE_RATES = ("h0", "h1", "observed")


@dataclass(frozen=True)
class NoEstimate:
    """The keys of an `Estimate`, while there is none."""

    unbiased: None = None
    p_value: None = None
    confidence_limits: None = None
    unbiased_control: None = None
    unbiased_treatment: None = None


@dataclass(frozen=True)
class ObservedBesideReference(ObservedEffect, ObservedRate):
    """A treatment's own rate, and its comparison with the reference arm."""


@dataclass(kw_only=True)
class Analysis:
    """The keys in their order, as docs/commands.md describes them."""

    data: dict[str, Any] = field(default_factory=dict)
    bf01: float | None = None
    bf10: float | None = None
    log_bf01: float | None = None
    grade: str | None = None
    level: float
    interval: str
    posterior: dict[str, Posterior | float | None] = field(default_factory=dict)
    mixture_weights: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    observed: ObservedRate | ObservedEffect | None = None
    look: int | None = None
    decision: str | None = None
    threshold: float | None = None
    decision_by_thresholds: str | None = None
    statistics: dict[str, float] = field(default_factory=dict)
    predictive_probability: float | None = None
    predictive_probability_with_stops: float | None = None
    conditional_power: dict[str, float | None] = field(default_factory=lambda: dict.fromkeys(_TRUE_RATES))
    estimate: Estimate | NoEstimate = field(default_factory=NoEstimate)
    sensitivity: Sensitivity | None = None
    error_rates: ErrorRates | None = None
    toxicity: ToxicityFinding | None = None
    stratified: dict[str, Any] | None = None
    history: list[dict[str, object]] | None = None
    cohorts: list[dict[str, Any]] | None = None
    selected: str | None = None
    close_call: list[str] = field(default_factory=list)
    endpoints: list[dict[str, Any]] | None = None
    departures: list[Overridden] = field(default_factory=list)
    other_handling: dict[str, object] | None = None
    disposition: Disposition | None = None
    source: Provenance | None = None
    warnings: list[str] = field(default_factory=list)


def _counts(responders: int, patients: int) -> dict[str, int]:
    return {"responders": responders, "patients": patients}


def _decision(decision: str | None) -> str | None:
    """To be eligible for selection is no decision about a treatment."""
    return None if decision == ELIGIBLE else decision


def _entry(course: Course, entry: Entry) -> dict[str, object]:
    found: dict[str, object] = {
        "total": entry.at.size.total,
        "responders": list(entry.counts) if entry.at.size.control else entry.treatment.count,
        "pending": entry.pending,
        "decision": _decision(entry.decision),
    }
    if entry.second:
        found["responders"] = [entry.treatment.count, entry.second.count]
    if toxic := entry.toxicities:
        found |= {"toxicities": toxic.count, "toxicities_pending": toxic.pending}
        if not course.has_responses:
            found |= {"responders": None, "pending": toxic.pending}
    return found


def _history(group: Group) -> list[dict[str, object]] | None:
    return [_entry(group.course, entry) for entry in group.history] if group.course else None


def _beside_the_reference(
    standing: Standing, name: str, observed: ObservedRate | ObservedEffect
) -> dict[str, Any]:
    """The keys that a reference arm changes."""
    for contrast in (each for each in standing.contrasts if each.name == name):
        data = {arm: _counts(*counts) for arm, counts in contrast.data.arms.items()}
        return {"data": data, "observed": ObservedBesideReference(**vars(observed), **vars(contrast.effect))}
    return {}


def _evidence(standing: Standing, name: str, known: Evidence) -> dict[str, Any]:
    found: dict[str, Any] = {
        "data": {arm: _counts(*counts) for arm, counts in known.data.arms.items()},
        "posterior": {**known.posterior, "probability_h1": known.test and known.test.probability_h1},
        "mixture_weights": known.mixture_weights,
        "observed": known.observed,
        "statistics": known.statistics,
    }
    if test := known.test:
        found |= {"bf01": test.bf01, "bf10": test.bf10, "log_bf01": test.log_bf01, "grade": test.grade}
    return found | _beside_the_reference(standing, name, known.observed)


def _endpoint(standing: Standing, endpoint: EndpointCounts) -> dict[str, Any]:
    tally = endpoint.whole
    found: dict[str, Any] = {"name": endpoint.name, "data": {}, "observed": None, "pending": tally.pending}
    if not tally.known:
        return found
    observed = as_reported(observed_rate(tally.count, tally.known, standing.confidence))
    own = {"data": {"treatment": _counts(tally.count, tally.known)}, "observed": observed}
    return found | own | _beside_the_reference(standing, endpoint.name, observed)


def _difference(found: "RateDifference | None") -> dict[str, Any]:
    return {"difference": found and found.value, "difference_limits": found and found.limits}


def _stratified(found: "Stratified") -> dict[str, Any]:
    strata = [
        {"name": each.name, "control": vars(each.control), "treatment": vars(each.treatment)}
        | _difference(each.difference)
        for each in found.strata
    ]
    tests = {"odds_ratio": found.odds_ratio, "cmh_p": found.cmh_p}
    return {"columns": found.columns, **_difference(found.difference), **tests, "strata": strata}


def _group(standing: Standing, group: Group) -> Analysis:
    found = Analysis(
        level=standing.confidence.level,
        interval=standing.confidence.method,
        look=group.look,
        decision=_decision(group.decision),
        threshold=as_reported(group.criterion.threshold),
        decision_by_thresholds=group.decision_by_thresholds,
        estimate=group.estimate or NoEstimate(),
        sensitivity=group.sensitivity,
        error_rates=group.error_rates,
        toxicity=group.toxicity,
        stratified=_stratified(group.stratified) if group.stratified else None,
        history=_history(group),
        warnings=list(group.warnings),
    )
    if group.known:
        found = replace(found, **_evidence(standing, group.name, group.known))
    elif group.design.analyses and group.design.analyses[-1].otherwise == ELIGIBLE:
        found.posterior = {"probability_h1": None}
    if forecasts := group.forecasts:
        found.predictive_probability = forecasts.without_stops
        found.predictive_probability_with_stops = forecasts.with_stops
        found.conditional_power |= forecasts.conditional_power
    if standing.spec.endpoint_names:
        found.endpoints = [_endpoint(standing, each) for each in group.endpoints]
    return found


def _cohort(group: Group) -> dict[str, Any]:
    counts = group.known.data.arms["treatment"] if group.known else (0, 0)
    found = {
        "name": group.name,
        "p0": group.design.null_rate,
        "data": {"treatment": _counts(*counts)},
        "observed": group.known and group.known.observed,
        **vars(group.cohort),
        "look": group.look,
        "decision": group.decision,
        "by_posterior": group.is_final,
    }
    return found | ({"history": _history(group)} if group.course else {})


def _other_handling(other: OtherHandling) -> dict[str, object]:
    """A trial with several groups has no one decision, here as in the analysis itself."""
    found: dict[str, object] = {"not_evaluable": other.not_evaluable, "decision": None}
    if len(other.groups) == 1:
        found["decision"] = _decision(other.groups[0].decision)
    elif other.groups:
        found["cohorts"] = [
            {"name": each.name, "decision": _decision(each.decision)} for each in other.groups
        ]
        found["selected"] = other.selected
    return found


def as_json(standing: Standing) -> Analysis:
    groups = standing.groups
    found = Analysis(level=standing.confidence.level, interval=standing.confidence.method)
    if groups[0].cohort:
        found.cohorts = [_cohort(group) for group in groups]
        other = (each.error_rates for each in standing.departures if isinstance(each, OtherSizes))
        found.error_rates = next(other, None)
    elif len(groups) > 1:
        found.cohorts = [{"name": group.name, **vars(_group(standing, group))} for group in groups]
    else:
        found = _group(standing, groups[0])
    if population := standing.population:
        found.source = population.source
        found.disposition = population.disposition
        found.data |= {
            "patients": population.patients,
            "pending": population.pending,
            "not_evaluable": population.excluded + population.failures,
        }
    found.departures = standing.overridden
    found.other_handling = _other_handling(standing.other_handling) if standing.other_handling else None
    warnings = list(standing.warnings)
    return replace(found, selected=standing.selected, close_call=list(standing.close_call), warnings=warnings)
