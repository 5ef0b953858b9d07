"""The findings of one arm or one comparison, from counts or from its patients one by one."""

from dataclasses import replace

from ...adaptation.departure import departure_of
from ...adaptation.error_rates import error_rates
from ...common.strict_json import rounded
from ...errors import InputError
from ...result import Result, trial_of
from ...spec.models import Spec
from ...trial.kinds import response_sizes
from . import estimates, forecasts, sensitivity
from .course import PENDING, TOXICITY_STOP, Course
from .decision import decide_response, efficacy_threshold
from .evidence import evidence, evidence_by_design, summaries
from .findings import Analysis
from .observed import Observed
from .other_look import Placed, about_the_departure, final_at_a_planned_stop, placed
from .overrun import about_the_reason, went_on
from .request import Request
from .toxicity import add_toxicity, toxicity_along

NO_TOXICITY_RULE = "--toxicities: there is no rule to judge them. Give a spec with a toxicity section."


def without_a_design(spec: Spec, request: Request) -> Analysis:
    data, confidence = request.observed, request.confidence
    if request.toxic:
        raise InputError(NO_TOXICITY_RULE)
    if request.places_the_data:
        raise InputError("--look and --earlier place the data in a design. Give its spec or result too.")
    found = Analysis.empty(confidence)
    if data:
        check_arms(spec, data)
        found = (evidence if request.has_null else summaries)(spec, data, confidence)
        if request.has_null:
            found.sensitivity = sensitivity.without_a_decision(spec, data)
        if not any(course.pending for course in request.courses):
            estimate = estimates.without_design(spec, data.size, data.counts, found.level)
            found.estimate = estimate if request.has_null else replace(estimate, p_value=None)
    return rounded(replace(found, history=[] if request.courses else None), negligible=0)


def placed_arm(plan: Result, request: Request) -> Placed:
    """The data of one arm or one comparison in the design as it ran, once they are known to fit it."""
    data, trial = request.observed, trial_of(plan)
    if request.toxic and not trial.toxicity:
        raise InputError(NO_TOXICITY_RULE)
    if data and not response_sizes(trial):
        raise InputError(
            f"The data do not fit a {plan.spec.design} design. Give them like --toxicities 4/12."
        )
    if data:
        check_arms(plan.spec, data)
    seen = data or request.toxic
    found = placed(plan, request, seen.size if seen else None)
    at_a_stop = final_at_a_planned_stop(plan, data, request.look) if data else ()
    return replace(found, warnings=[*at_a_stop, *found.warnings])


def of_one_arm(arm: Placed) -> Analysis:
    result, request, course = arm.result, arm.request, arm.course
    if course and not request.places_the_data:
        return with_history(_along_the_looks(result, course, request), result.spec, course, all_decide=False)
    found = _as_one_look(arm)
    return with_history(found, result.spec, course, all_decide=True) if course else found


def _as_one_look(arm: Placed) -> Analysis:
    """All the known outcomes of response are taken as one look."""
    result, request, data = arm.result, arm.request, arm.request.observed
    found = decide_response(result, data, request.confidence) if data else Analysis.empty(request.confidence)
    if trial_of(result).toxicity:
        add_toxicity(found, result, request, data.size.treatment if data else None)
    return with_departure(found, arm)


def with_departure(found: Analysis, arm: Placed) -> Analysis:
    if not (found.look and (departure := departure_of(arm.result))):
        return found
    warnings = [*about_the_departure(departure, found.look, arm.request), *found.warnings, *arm.warnings]
    return replace(found, warnings=warnings, error_rates=error_rates(arm.result))


def check_arms(spec: Spec, data: Observed) -> None:
    if spec.two_arms != bool(data.size.control):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")


def _along_the_looks(result: Result, course: Course, request: Request) -> Analysis:
    """The evidence is that of all known outcomes, and the decision that of the planned looks so far."""
    found, entry = Analysis.empty(request.confidence), course.deciding
    if request.observed:
        found = rounded(evidence_by_design(result, request.observed, found.confidence), negligible=0)
        found.error_rates = error_rates(result) if request.observed.size in trial_of(result).sizes else None
    if rule := trial_of(result).response:
        found = found.with_forecasts(rounded(forecasts.along(result, rule, course), negligible=0))
    if request.toxic:
        found.toxicity = toxicity_along(course, request.toxic)
    if (
        rule
        and entry
        and entry.at.number
        and not entry.pending
        and entry.decision not in (TOXICITY_STOP, PENDING)
    ):
        of_the_look = Observed(entry.at.size, entry.counts)
        found.sensitivity = rounded(
            sensitivity.at_look(result, rule, entry.at.number - 1, of_the_look), negligible=0
        )
    elif rule and request.observed:
        found.sensitivity = rounded(
            sensitivity.without_a_decision(result.spec, request.observed), negligible=0
        )
    if not entry:
        return found
    found.look, found.decision = entry.at.number, entry.decision
    found.threshold = efficacy_threshold(result, found.look - 1) if found.look else None
    # Where response ends the trial, the estimate is that of the look's own patients.
    if found.look and entry.stops and entry.decision != TOXICITY_STOP and not course.pending:
        at_the_look = decide_response(result, Observed(entry.at.size, entry.counts), found.confidence)
        found.estimate, found.warnings = at_the_look.estimate, at_the_look.warnings
    return found


def with_history(found: Analysis, spec: Spec, course: Course, all_decide: bool) -> Analysis:
    """The findings with the planned looks so far, and the warnings that those give."""
    warnings = [*found.warnings, *about_the_reason(spec, course), *went_on(spec, course, all_decide)]
    return replace(found, history=list(map(course.written, course.history)), warnings=warnings)
