"""The findings of one treatment whose patients are known one by one."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from ..common.wording import counted
from ..options import registry as options
from ..result import Result
from .analysis import Analysis, Observed, analyze
from .course import Course, Entry
from .estimates import Estimate
from .request import Request

Analyse = Callable[[Request], tuple[Result | None, Analysis]]


def _as_counts(request: Request, course: Course) -> Request:
    """A request with all known outcomes."""
    control, treatment, second = course.control.whole, course.treatment.whole, course.second.whole
    flags = dict(request.flags)
    if course.rule and second.patients > second.pending:
        flags[course.rule.counted] = [second.known]
    counts = [treatment.known] if treatment.patients > treatment.pending else []
    if course.is_controlled:
        return replace(request, control=[control.known], treatment=counts, flags=flags, courses=())
    return replace(request, responders=counts, flags=flags, courses=())


def _where(course: Course, entry: Entry) -> str:
    return f"look {entry.at.number}" if entry.at.number else counted(entry.at.size.total, "patient")


def went_on(course: Course, is_binding: bool, is_adapted: bool = False) -> Iterator[str]:
    """The warning for a trial that enrolled past a stop, or past its end."""
    stop = course.first_stop
    if not stop or course.size.treatment == stop.at.size.treatment:
        return
    later = counted(course.size.treatment - stop.at.size.treatment, "more patient")
    if not stop.at.is_final or (course.rule and stop.decision == course.rule.name):
        errors = "The design's error rates do not hold for any later decision."
        if stop.decision == "futility" and not is_binding:
            errors = "That stop is non-binding, so the later decisions still control the type-I error."
        yield (
            f"The trial went on past a stop for {stop.decision} at {_where(course, stop)}, with {later}. "
            f"{errors}"
        )
    elif not is_adapted:
        yield f"The final look leaves out the {later} after it. To decide on all, add --look final."


def _forecasts_hold(course: Course) -> bool:
    """Forecasts with stops need all outcomes to count at the next look, and complete earlier looks."""
    ahead = [at for at in course.checkpoints[len(course.history) :] if at.look]
    is_settled = all(not each.pending for each in course.history if each.at.look)
    return is_settled and bool(ahead) and course.size.within(ahead[0].size)


def _without_a_look(found: Analysis, course: Course) -> Analysis:
    """The evidence in all known outcomes, with nothing that takes their number for a look."""
    found = replace(
        found, look=None, decision=None, decision_by_thresholds=None, estimate=Estimate(), warnings=[]
    )
    has_ended = bool(course.deciding and course.deciding.stops) or not course.size.within(
        course.looks[-1].size
    )
    if has_ended:
        found.predictive_probability = None
    if has_ended or not _forecasts_hold(course):
        found.predictive_probability_with_stops = None
        found.conditional_power = dict.fromkeys(found.conditional_power)
    return found


def _with_the_deciding_look(found: Analysis, result: Result, course: Course) -> Analysis:
    """The estimate is that of the look's own patients, if the rule for response ends the trial there."""
    if not (entry := course.deciding):
        return found
    found.look, found.decision = entry.at.number, entry.decision
    is_second_rule = course.rule is not None and entry.decision == course.rule.name
    if entry.at.look and entry.stops and not (course.pending or is_second_rule):
        at_the_look = analyze(result.spec, result, Observed(entry.at.size, entry.counts), found.level)
        found.estimate, found.warnings = at_the_look.estimate, at_the_look.warnings
    return found


def monitored(result: Result | None, request: Request, analyse: Analyse) -> tuple[Result | None, Analysis]:
    """`analyse` gives the usual findings for counts."""
    (course,) = request.courses
    known = _as_counts(request, course)
    found = Analysis.empty(request.confidence)
    if course.has_known_outcomes or known.other_endpoint:
        adapted, found = analyse(known)
        result = adapted if request.places_the_data else result
    found.history = list(map(course.written, course.history))
    if not result:
        return None, found
    if not request.places_the_data:
        found = _with_the_deciding_look(_without_a_look(found, course), result, course)
        for option in options.analysing():
            found = option.after_history(found, course)
    found.warnings += went_on(course, result.spec.binding, request.places_the_data)
    return result, found
