"""The findings of one treatment whose patients are known one by one."""

from collections.abc import Callable
from dataclasses import replace

from ..common.strict_json import rounded
from ..options import registry as options
from ..result.model import Result
from . import forecasts
from .analysis import Analysis, Observed, analyze, efficacy_threshold
from .course import Course
from .estimates import Estimate
from .overrun import went_on
from .patient_list import second_rules
from .request import Request

Analyse = Callable[[Request], tuple[Result | None, Analysis]]


def as_counts(request: Request) -> Request:
    """The request of one group, with all its known outcomes as counts."""
    (course,) = request.courses
    control, treatment, second = course.control.whole, course.treatment.whole, course.second.whole
    flags = dict(request.flags)
    if course.rule and second.has_known:
        flags[course.rule.counted] = [second.known]
    counts = [treatment.known] if treatment.has_known else []
    if course.is_controlled:
        return replace(request, control=[control.known], treatment=counts, flags=flags, courses=())
    return replace(request, responders=counts, flags=flags, courses=())


def _without_a_look(found: Analysis, result: Result, course: Course) -> Analysis:
    """The evidence in all known outcomes, with nothing that takes their number for a look."""
    found = replace(found, look=None, decision=None, threshold=None, decision_by_thresholds=None)
    found = replace(found, estimate=Estimate(), warnings=[])
    return found.with_forecasts(rounded(forecasts.along(result, course), negligible=0))


def _with_the_deciding_look(found: Analysis, result: Result, course: Course) -> Analysis:
    """The estimate is that of the look's own patients, if the rule for response ends the trial there."""
    if not (entry := course.deciding):
        return found
    found.look, found.decision = entry.at.number, entry.decision
    found.threshold = efficacy_threshold(result, found.look - 1) if found.look else None
    if entry.at.look and entry.stops and not (course.pending or course.stopped_by_second_rule(entry)):
        at_the_look = analyze(result.spec, result, Observed(entry.at.size, entry.counts), found.level)
        found.estimate, found.warnings = at_the_look.estimate, at_the_look.warnings
    return found


def with_history(found: Analysis, result: Result, course: Course, is_adapted: bool) -> Analysis:
    """The findings with the planned looks so far, and the warnings that those give."""
    found.history = list(map(course.written, course.history))
    # Advice to give more counts does not apply, since the list shows them all.
    flags = [f"--{rule.counted}" for rule in second_rules(result)]
    found.warnings = [text for text in found.warnings if not any(flag in text for flag in flags)]
    found.warnings += went_on(result, course, is_adapted)
    return found


def monitored(result: Result | None, request: Request, analyse: Analyse) -> tuple[Result | None, Analysis]:
    """`analyse` gives the usual findings for counts."""
    (course,), known = request.courses, as_counts(request)
    adapted, found = result, Analysis.empty(request.confidence)
    if course.has_known_outcomes or known.other_endpoint:
        adapted, found = analyse(known)
    if not (result and adapted):
        return None, replace(found, history=[], estimate=Estimate() if course.pending else found.estimate)
    if request.places_the_data:
        return adapted, with_history(found, adapted, course, is_adapted=True)
    found = _with_the_deciding_look(_without_a_look(found, result, course), result, course)
    for option in options.analysing():
        found = option.after_history(found, course)
    return result, with_history(found, result, course, is_adapted=False)
