"""What the rule for toxicity makes of observed toxicities, and how that bears on the decision."""

from collections.abc import Iterator

from ...result import Result, plan_of, trial_of
from ...trial.kinds import response_sizes
from ...trial.toxicity.endings import Boundary
from .course import PENDING, TOXICITY_STOP, Course
from .estimates import Estimate
from .findings import Analysis, ToxicityFinding
from .observed import Observed
from .request import Request


def add_toxicity(found: Analysis, result: Result, request: Request, responders: int | None) -> None:
    """Judge the toxicities beside the responses of so many patients. A stop overrides any decision."""
    trial = trial_of(result)
    assert trial.toxicity
    if request.courses:
        _add_along(found, request.courses[0])
        return
    if not (data := request.toxic):
        found.warnings.append(
            "This decision leaves out toxicity, and a stop for toxicity would override it. Add --toxicities."
        )
        return
    found.toxicity = seen = judged(trial.toxicity, data.counts[1], data.size.total)
    if seen.stops:
        found.decision, found.estimate, found.warnings = TOXICITY_STOP, Estimate(), []
        found.sensitivity = None
        return
    if seen.stops is not None:
        if data.size not in response_sizes(trial) and responders in (None, seen.patients):
            found.decision = "inconclusive" if seen.patients == trial.toxicity.totals[-1] else "continue"
            found.warnings = []
        elif responders is None:
            found.warnings.append(f"At {seen.patients} patients response is judged too. Add --responders.")
    found.warnings += doubts(result, seen, max(seen.patients, responders or 0))
    if found.decision in (None, "continue"):
        found.warnings += certain_stop(trial.toxicity, seen)


def _add_along(found: Analysis, course: Course) -> None:
    """Where all the patients of a list decide on response, each look for toxicity still has its own."""
    if not (known := course.known_toxicities):
        return
    looks = [entry for entry in course.history if entry.at.toxicity]
    stop = next((entry for entry in looks if entry.decision == TOXICITY_STOP), None)
    is_open = any(TOXICITY_STOP in entry.possible for entry in looks)
    latest = stop or (course.history[-1] if course.history else None)
    found.toxicity = ToxicityFinding(
        toxicities=known.counts[1],
        patients=known.size.total,
        boundary=latest.at.toxicity if latest else None,
        stops=True if stop else None if is_open else False,
        reached_at=stop.at.size.total if stop else None,
    )
    if is_open:
        found.decision, found.estimate, found.warnings = TOXICITY_STOP if stop else PENDING, Estimate(), []
        found.sensitivity = None
    elif latest and not course.has_responses:
        found.decision = latest.decision


def toxicity_along(course: Course, known: Observed) -> ToxicityFinding:
    """With a patient list: all the known toxicities, and the boundary of the look that decides."""
    count, patients, entry = known.counts[1], known.size.total, course.deciding
    if not entry:
        return ToxicityFinding(count, patients, None, None, None)
    is_open = any(TOXICITY_STOP in each.possible for each in course.until_the_decision)
    stops = True if entry.decision == TOXICITY_STOP else None if is_open else False
    return ToxicityFinding(count, patients, entry.at.toxicity, stops, entry.at.size.total if stops else None)


def _among_the_first(total: int, count: int, patients: int) -> range:
    """The numbers of toxicities among the first patients that fit a count at another size."""
    return range(count - max(patients - total, 0), min(count + max(total - patients, 0), total) + 1)


def judged(toxicity: Boundary, count: int, patients: int) -> ToxicityFinding:
    """The count against the boundary. Between looks it may prove that an earlier boundary was reached."""
    stops = toxicity.stopping_counts
    reached = [
        total
        for total, fewest in stops.items()
        if total <= patients and _among_the_first(total, count, patients).start >= fewest
    ]
    verdict = bool(reached) if reached or patients in toxicity.totals else None
    return ToxicityFinding(count, patients, stops.get(patients), verdict, max(reached, default=None))


def unchecked_looks(toxicity: Boundary, seen: ToxicityFinding) -> list[int]:
    """The earlier looks whose boundary these toxicities would have reached in some order of the patients."""
    stops = toxicity.stopping_counts.items()
    return [total for total, fewest in stops if total < seen.patients and fewest <= seen.toxicities]


def doubts(result: Result, seen: ToxicityFinding, size: int) -> Iterator[str]:
    """Warnings for the latest toxicity looks whose boundaries this count does not show to be unreached."""
    planned, actual = trial_of(plan_of(result)).toxicity, trial_of(result).toxicity
    assert planned and actual
    latest = {max((n for n in each.totals if n <= size), default=0) for each in (actual, planned)}
    for total, fewest in actual.stopping_counts.items():
        if total in latest and fewest in _among_the_first(total, seen.toxicities, seen.patients):
            yield (
                f"This assumes that fewer than {fewest} of the first {total} patients had toxicity, "
                f"which the data do not show. To judge that look, give --toxicities COUNT/{total}."
            )


def certain_stop(toxicity: Boundary, seen: ToxicityFinding) -> list[str]:
    return [
        f"{seen.toxicities} toxicities already reach the boundary at {total} patients, "
        "so the trial is certain to stop by then."
        for total, fewest in toxicity.stopping_counts.items()
        if total > seen.patients and seen.toxicities >= fewest
    ][:1]
