"""The one analysis of a group, whether its outcomes came as counts or as a list.

First the verdict is found: which look decides, and what. Every other fact follows from it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...adaptation.departure import departure_of
from ...adaptation.error_rates import error_rates
from ...adaptation.thresholds import Criterion, criterion_at
from ...designs.registry import family_of
from ...exact.intervals import Confidence
from ...exact.lattice import Size
from ...result import Result, figures_of, intended, plan_of, trial_of
from ...search.implied_targets import with_implied_targets
from ...trial.stages import ELIGIBLE, GOES_ON, Stage, stages, without_toxicity
from ..fixed_spec import pinned
from . import estimates, forecasts, sensitivity, toxicity
from .as_run import Placed, about_the_departure, stopping_interim
from .course import OPEN, PENDING, TOXICITY_STOP, Course, Entry, Series
from .estimates import Estimate
from .evidence import Evidence, evidence_by_design
from .forecasts import Forecasts
from .observed import Observed, as_reported
from .overrun import about_the_reason, went_on
from .request import Outcomes
from .sensitivity import Sensitivity
from .standing import EndpointCounts, Group, GroupDesign
from .toxicity import ToxicityFinding


@dataclass(frozen=True)
class _Verdict:
    """`entry` is the deciding look at response, if there is one. The decision may yet be that of toxicity."""

    decision: str | None = None
    entry: Entry | None = None
    toxicity: ToxicityFinding | None = None
    is_final: bool = False
    warnings: Sequence[str] = ()

    @property
    def is_by_response(self) -> bool:
        return self.entry is not None and self.decision not in (TOXICITY_STOP, PENDING)


def in_any_order(outcomes: Outcomes, own: Sequence[Stage]) -> Course:
    """The course of these counts through the stages that take all their patients, in whatever order."""
    control = treatment = Series()
    second = toxicities = None
    if data := outcomes.responders:
        control, treatment = map(Series.of_counts, data.counts, (data.size.control, data.size.treatment))
    elif outcomes.endpoints:
        treatment, second = (Series.of_counts(each.count, each.patients) for each in outcomes.endpoints)
    if (toxic := outcomes.toxicities) and toxic.patients == len(treatment.values):
        toxicities = Series.of_counts(toxic.count, toxic.patients)
    ahead = [at for at in own if at.size.treatment > len(treatment.values)]
    return Course(ahead if toxicities else without_toxicity(ahead), control, treatment, toxicities, second)


def _along_the_looks(outcomes: Outcomes, course: Course) -> _Verdict:
    known = outcomes.toxicities
    seen = toxicity.at_the_looks(known, course.until_the_decision) if known else None
    if not (entry := course.deciding):
        return _Verdict(toxicity=seen)
    return _Verdict(entry.decision, entry if entry.at.number else None, seen, entry.at.is_final)


def _by_the_looks_for_toxicity(outcomes: Outcomes, course: Course) -> _Verdict:
    """Where all the patients of a list decide on response, each look for toxicity still has its own."""
    if not outcomes.toxicities:
        return _Verdict()
    stops = [entry for entry in course.history if entry.decision == TOXICITY_STOP]
    seen = toxicity.at_the_looks(outcomes.toxicities, stops[:1] or course.history)
    if stops:
        return _Verdict(TOXICITY_STOP, toxicity=seen, is_final=stops[0].at.is_final)
    if any(TOXICITY_STOP in entry.possible for entry in course.history):
        return _Verdict(PENDING, toxicity=seen)
    is_all_there_is = course.history and not course.has_responses
    return _Verdict(course.history[-1].decision if is_all_there_is else None, toxicity=seen)


def _by_the_count_of_toxicities(result: Result, outcomes: Outcomes, on_response: str | None) -> _Verdict:
    """It has a decision where toxicity stops the trial, or is all that is judged at this size."""
    trial = trial_of(result)
    boundary, planned = trial.toxicity, trial_of(intended(result)).toxicity
    if not (boundary and planned):
        return _Verdict()
    if not outcomes.toxicities:
        warning = "This decision leaves out toxicity, and a stop for toxicity would override it."
        if result.precision:
            warning = "The rule for toxicity was not applied."
        return _Verdict(warnings=[f"{warning} Add --toxicities."])
    seen = toxicity.judged(boundary, outcomes.toxicities)
    if seen.stops:
        return _Verdict(TOXICITY_STOP, toxicity=seen, is_final=seen.patients >= trial.sizes[-1].total)
    stage = next((at for at in stages(trial) if at.size.total == seen.patients), None)
    responders = outcomes.response_size.treatment if outcomes.response_size else None
    decision, warnings = None, []
    if stage and not stage.number and (responders in (None, seen.patients) or result.precision):
        decision = stage.otherwise
    elif stage and seen.stops is not None and responders is None:
        warnings.append(f"At {seen.patients} patients response is judged too. Add --responders.")
    largest = seen.patients if responders is None or result.precision else max(seen.patients, responders)
    warnings += toxicity.doubts(planned, boundary, seen, largest)
    if (decision or on_response) in (None, GOES_ON):
        warnings += toxicity.certain_stop(boundary, seen)
    return _Verdict(decision, toxicity=seen, warnings=warnings)


def _as_one_look(arm: Placed, design: GroupDesign) -> _Verdict:
    """All the outcomes of response are one analysis. What toxicity decides comes first."""
    outcomes = arm.outcomes
    stage = next((at for at in design.analyses if at.size == outcomes.response_size), None)
    entry = in_any_order(outcomes, ()).entry_at(replace(stage, toxicity=None)) if stage else None
    on_response = entry.decision if entry else None
    if outcomes.course:
        verdict = _by_the_looks_for_toxicity(outcomes, outcomes.course)
    else:
        verdict = _by_the_count_of_toxicities(arm.result, outcomes, on_response)
    if verdict.decision == TOXICITY_STOP:
        return replace(verdict, entry=entry)
    decision = verdict.decision or on_response
    sizes = [outcomes.size.treatment if outcomes.size else 0]
    sizes += [outcomes.toxicities.patients] if outcomes.toxicities else []
    is_last = max(sizes) >= trial_of(arm.result).sizes[-1].treatment
    is_final = is_last and decision not in (None, GOES_ON)
    return replace(verdict, decision=decision, entry=entry, is_final=is_final)


def _no_look_at_this_size(arm: Placed, verdict: _Verdict) -> Iterator[str]:
    trial = trial_of(arm.result)
    if verdict.decision or not (size := arm.outcomes.response_size):
        return
    if arm.outcomes.endpoints:
        yield (
            f"The design has no planned look at {size.total} patients. If the trial ends here, add --look "
            "final."
        )
    elif given := arm.result.spec.known_outcomes:
        remedy = " If the trial ends here, add --look final." if size.total > given.patients else ""
        yield f"The amended trial has no look at {size.total} patients, and takes no further interim.{remedy}"
    elif trial.response:
        said = f"{size.control} control and {size.treatment} treatment" if size.control else size.total
        yield (
            f"The design has no planned look at {said} patients. For a decision, say what this analysis is: "
            "--look interim or --look final."
        )


def _pairs_that_must_have_stopped(arm: Placed, design: GroupDesign) -> Iterator[str]:
    """Whatever the order of the patients, the earlier counts lay between two extremes."""
    first, second = arm.outcomes.endpoints
    for look in (at.pairs for at in design.analyses if at.pairs and at.size.total < first.patients):
        since = first.patients - look.total
        fewest = max(first.count - since, 0), max(second.count - since, 0)
        most = min(first.count, look.total), min(second.count, look.total)
        if look.decide(fewest) == "efficacy" or (arm.result.spec.binding and look.decide(most) == "futility"):
            yield f"A trial that followed the design would have stopped at {look.total} patients."


def _by_thresholds(result: Result, data: Observed) -> str | None:
    """What the thresholds of the nearest planned look would give, with no regard to the error rates."""
    fixed = with_implied_targets(pinned(result))
    if not (thresholds := family_of(fixed.design).thresholds_of(fixed)):
        return None
    totals = [look.total for look in intended(result).looks]
    index = min(range(len(totals)), key=lambda each: abs(totals[each] - data.size.total))
    final = data.size.total >= totals[-1] if thresholds.aim_at_the_end else index == len(totals) - 1
    if index == len(totals) - 1:  # An amendment may have dropped interim analyses.
        index = len(fixed.totals) - 1
    return thresholds.look_at(fixed, data.size, final, index).decide(data.counts, final)


def _design_of(result: Result) -> GroupDesign:
    trial = trial_of(result)
    plan = plan_of(result)
    is_narrowed = bool(result.planned and result.looks[-1].total in result.planned.narrowed)
    design = GroupDesign(
        stages(trial),
        intended(result).looks[-1].total,
        figures_of(result),
        is_stricter=is_narrowed,
        attained_level=estimates.attained_level(result),
    )
    if is_narrowed and result.amendments and result.spec.design_priors and not result.spec.two_arms:
        return replace(design, stricter_than=criterion_at(plan, len(plan.looks) - 1).needs)
    if not (trial.response and result.spec.two_arms):
        return design
    return replace(
        design,
        success=criterion_at(result, len(result.looks) - 1).efficacy,
        stricter_than=criterion_at(plan, len(plan.looks) - 1).efficacy if is_narrowed else "",
    )


def _forecasts(arm: Placed, followed: Course | None) -> Forecasts | None:
    if not (rule := trial_of(arm.result).response):
        return None
    if followed:
        return forecasts.along(arm.result, rule, followed)
    data = arm.outcomes.responders
    return forecasts.after_counts(arm.result, rule, data.size, data.counts) if data else None


def _sensitivity(arm: Placed, verdict: _Verdict, follows_the_looks: bool) -> Sensitivity | None:
    rule = trial_of(arm.result).response
    if not (rule and arm.outcomes.responders):
        return None
    if (entry := verdict.entry) and entry.at.number and verdict.is_by_response and not entry.pending:
        data = Observed(entry.at.size, entry.counts)
        return as_reported(sensitivity.at_look(arm.result, rule, entry.at.number - 1, data))
    if verdict.decision in (TOXICITY_STOP, PENDING) and not follows_the_looks:
        return None
    return as_reported(sensitivity.without_a_decision(arm.result.spec, arm.outcomes.responders))


def _endpoints(arm: Placed, verdict: _Verdict) -> list[EndpointCounts]:
    whole, entry = arm.outcomes.endpoints, verdict.entry
    decided = (entry.treatment, entry.second) if entry and entry.second else whole
    return list(map(EndpointCounts, arm.result.spec.endpoint_names, whole, decided))


def _evidence(
    arm: Placed, entry: Entry | None, confidence: Confidence
) -> tuple[Evidence | None, Evidence | None]:
    """That of all known outcomes, and that of the deciding look's own patients."""
    if not (data := arm.outcomes.responders):
        return None, None
    known = evidence_by_design(arm.result, data, confidence)
    if entry and not entry.pending and entry.at.size != data.size:
        return known, evidence_by_design(arm.result, Observed(entry.at.size, entry.counts), confidence)
    return known, known


def _estimate(
    arm: Placed, verdict: _Verdict, decided: Evidence | None, level: float
) -> tuple[Estimate | None, list[str]]:
    """There is one where response ends the trial, once no outcome is pending."""
    is_pending = arm.outcomes.course and arm.outcomes.course.pending
    if is_pending or not (verdict.entry and verdict.is_by_response and decided):
        return None, []
    if rule := trial_of(arm.result).response:
        return estimates.at_look(arm.result, rule, verdict.entry, decided, level)
    return estimates.without_design(arm.result.spec, decided.data, level, has_null=False), []


def _warnings(
    arm: Placed, design: GroupDesign, verdict: _Verdict, on_the_estimate: list[str]
) -> Iterator[str]:
    result, course = arm.result, arm.outcomes.course
    if course and not arm.placement:
        yield from (*arm.warnings, *on_the_estimate)
    else:
        look = verdict.entry.at.number if verdict.entry else None
        departure = departure_of(result) if look else None
        yield from about_the_departure(departure, look, arm.placement) if look and departure else ()
        yield from on_the_estimate
        if arm.outcomes.endpoints and (verdict.is_by_response or not verdict.decision):
            yield from _pairs_that_must_have_stopped(arm, design)
        yield from (*_no_look_at_this_size(arm, verdict), *verdict.warnings)
        yield from arm.warnings if departure else ()
    if course:
        yield from about_the_reason(result.spec, course)
        yield from went_on(result.spec, course, all_decide=bool(arm.placement or result.precision))


def group_of(name: str, arm: Placed, confidence: Confidence) -> Group:
    result, outcomes = arm.result, arm.outcomes
    trial = trial_of(result)
    design = _design_of(result)
    followed = None if arm.placement else outcomes.course
    verdict = _along_the_looks(outcomes, followed) if followed else _as_one_look(arm, design)
    look = verdict.entry.at.number if verdict.entry else None
    known, decided = _evidence(arm, verdict.entry, confidence)
    estimate, warnings = _estimate(arm, verdict, decided, confidence.level)
    is_unplanned = trial.response is not None and not (followed or look)
    is_at_a_look = outcomes.response_size in trial.sizes if followed else look
    return Group(
        name=name,
        design=design,
        known=known,
        decided=decided,
        decision=verdict.decision,
        look=look,
        is_final=verdict.is_final,
        is_open=verdict.decision in OPEN,
        criterion=criterion_at(result, look - 1) if look and trial.response else Criterion(),
        decision_by_thresholds=_by_thresholds(result, known.data) if known and is_unplanned else None,
        estimate=estimate,
        forecasts=_forecasts(arm, followed),
        sensitivity=_sensitivity(arm, verdict, followed is not None),
        error_rates=error_rates(result) if is_at_a_look else None,
        toxicity=verdict.toxicity,
        endpoints=_endpoints(arm, verdict),
        outlook=followed or (in_any_order(outcomes, design.stages) if outcomes.response_size else None),
        course=outcomes.course,
        history=outcomes.course.history if outcomes.course else (),
        follows_the_looks=followed is not None,
        warnings=list(_warnings(arm, design, verdict, warnings)),
    )


def treatment_of(name: str, arm: Placed, confidence: Confidence) -> Group:
    """One of several. With no test, data of another size than planned are final unless called interim."""
    group = group_of(name, arm, confidence)
    trial = trial_of(arm.result)
    if group.look or group.follows_the_looks or not group.known:
        return group
    left = None if group.course else stopping_interim(trial, group.known.data)
    if left is not None:
        warning = (
            f"It has the size of look {left + 1}, so it seems to have stopped there. For its decision, "
            "repeat --control for each treatment, with the control's counts at that treatment's last look."
        )
        return replace(group, warnings=[warning])
    if trial.response or group.decision or (arm.placement and arm.placement.role == "interim"):
        return group
    warning = (
        f"The plan was for {trial.sizes[-1].total} patients per treatment. The selection takes these data as "
        "final; bfdesign power --n gives its probabilities at another size."
    )
    warnings = [*group.warnings, warning]
    return replace(group, decision=ELIGIBLE, look=1, is_final=True, is_open=False, warnings=warnings)


def estimated(name: str, arm: Placed, planned: Size, confidence: Confidence) -> Group:
    """Only toxicity decides anything. It is final once all its patients are there, or the user says so."""
    group = group_of(name, arm, confidence)
    is_final = group.known is not None and planned.within(group.known.data.size)
    if arm.placement:
        is_final = arm.placement.role == "final"
    decision = None if group.decision == "inconclusive" else group.decision
    is_open = not is_final and decision != TOXICITY_STOP
    return replace(group, decision=decision, is_final=is_final, is_open=is_open)
