"""The analysis of a trial that only estimates. Only a boundary for toxicity can decide anything."""

from ...common.strict_json import rounded
from ...errors import InputError
from ...result import Result
from ...trial.kinds import Estimation
from ...trial.stages import GOES_ON
from ...trial.toxicity.endings import Boundary
from .choice import with_groups
from .course import TOXICITY_STOP
from .evidence import summaries
from .findings import Analysis
from .one_arm import NO_TOXICITY_RULE, check_arms, with_history
from .request import Request, per_group, read_role
from .toxicity import certain_stop, doubts, judged, toxicity_along


def of_estimation(result: Result, trial: Estimation, request: Request) -> Analysis:
    if request.earlier is not None:
        raise InputError("--earlier: this trial has no interim analysis. Drop the flag.")
    if request.look:
        read_role(request.look)
    if len(trial.names) == 1:
        return _of_arm(result, trial, request)
    arms = [_of_arm(result, trial, each) for each in per_group(result.spec, request)]
    return with_groups(Analysis.empty(request.confidence), trial.names, arms)


def _of_arm(result: Result, trial: Estimation, request: Request) -> Analysis:
    spec, data, found = result.spec, request.observed, Analysis.empty(request.confidence)
    if request.toxic and not trial.toxicity:
        raise InputError(NO_TOXICITY_RULE)
    if data and not request.courses:
        check_arms(spec, data)
    if data and spec.two_arms == bool(data.size.control):  # In a list, one arm may have no outcome yet.
        found = rounded(summaries(spec, data, request.confidence), negligible=0)
    for course in request.courses:
        found = with_history(found, spec, course, all_decide=True)
        found.toxicity = toxicity_along(course, request.toxic) if request.toxic else None
        if course.deciding and not (
            course.deciding.at.is_final and course.deciding.decision == "inconclusive"
        ):
            found.decision = course.deciding.decision
    if trial.toxicity and not request.courses:
        _add_toxicity(found, result, trial.toxicity, request)
    return found


def _add_toxicity(found: Analysis, result: Result, boundary: Boundary, request: Request) -> None:
    if not request.toxic:
        found.warnings.append("The rule for toxicity was not applied. Add --toxicities.")
        return
    found.toxicity = seen = judged(boundary, request.toxic.counts[1], request.toxic.size.total)
    if seen.stops:
        found.decision = TOXICITY_STOP
        return
    if seen.stops is False and seen.patients < boundary.totals[-1]:
        found.decision = GOES_ON
    found.warnings += [*doubts(result, seen, seen.patients), *certain_stop(boundary, seen)]
