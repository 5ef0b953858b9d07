"""A trial that enrolled past a stop, or past its planned end."""

from collections.abc import Iterator

from ...common.wording import counted, listed
from ...designs.registry import terms_of
from ...exact.lattice import Size
from ...spec.models import Spec
from .course import TOXICITY_STOP, Course, Entry
from .request import Outcomes


def size_reached(outcomes: Outcomes) -> Size | None:
    """The patients who have entered, pending ones too."""
    return outcomes.course.size if outcomes.course else outcomes.size


def has_overrun(planned: Size, outcomes: Outcomes) -> bool:
    size = size_reached(outcomes)
    return size is not None and size != planned and planned.within(size)


def decides_on_all(spec: Spec, planned: Size, outcomes: Outcomes) -> bool:
    """Whether the plan gives the decision to more patients than planned. It never undoes a binding stop."""
    if spec.analysis.overrun != "adapt" or not has_overrun(planned, outcomes):
        return False
    stop = outcomes.course.first_stop if outcomes.course else None
    if stop is None or may_be_overruled(spec, stop):
        return True
    return stop.at.is_final and stop.decision != TOXICITY_STOP


def patients_after(spec: Spec, course: Course, entry: Entry) -> int:
    """A shared control goes on for the other treatments, until the final look."""
    size = entry.at.size
    controls = course.size.control - size.control if spec.groups == 1 or entry.at.is_final else 0
    return controls + course.treated_after(entry)


def _stop_in_words(spec: Spec, entry: Entry) -> str:
    where = f"look {entry.at.number}" if entry.at.number else counted(entry.at.size.total, "patient")
    return f"a stop for {terms_of(spec).of(entry.decision)} at {where}"


def may_be_overruled(spec: Spec, stop: Entry) -> bool:
    return stop.decision == "futility" and not spec.binding


def _past_a_stop(spec: Spec, course: Course, stop: Entry) -> str:
    later = counted(patients_after(spec, course, stop), "more patient")
    errors = "The design's error rates do not hold for any later decision."
    if may_be_overruled(spec, stop):
        errors = "That stop is non-binding, so the later decisions still control the type-I error."
    return f"The trial went on past {_stop_in_words(spec, stop)}, with {later}. {errors}"


def _past_the_end(spec: Spec, course: Course) -> Iterator[str]:
    last = course.history[-1]
    if last.at.is_final and (later := patients_after(spec, course, last)):
        can_adapt = "actual" not in spec.unused or spec.cohort_looks
        remedy = " To decide on all, add --look final." if can_adapt and not spec.analysis.overrun else ""
        yield f"The final look leaves out the {counted(later, 'patient')} enrolled after it.{remedy}"


def _stops_passed(spec: Spec, course: Course) -> list[Entry]:
    stops = [each for each in course.history if each.stops and patients_after(spec, course, each)]
    return [each for each in stops if not each.at.is_final or each.decision == TOXICITY_STOP]


def went_on(spec: Spec, course: Course, all_decide: bool) -> Iterator[str]:
    """If `all_decide`, no patient is beyond the final analysis."""
    passed = _stops_passed(spec, course)
    if binding := [each for each in passed if not may_be_overruled(spec, each)]:
        yield _past_a_stop(spec, course, binding[0])
        return
    if passed:
        yield _past_a_stop(spec, course, passed[0])
    if course.history and not all_decide:
        yield from _past_the_end(spec, course)


def stop_not_analysed(spec: Spec, planned: Course, as_run: Course) -> Iterator[str]:
    """A warning if response would have stopped the trial at a planned interim that was moved or skipped."""
    took_place = [at.size for at in as_run.stages if at.number]
    for stop in () if as_run.stop_passed else _stops_passed(spec, planned):
        if stop.at.size not in took_place and stop.decision != TOXICITY_STOP:
            yield (
                f"The plan had {_stop_in_words(spec, stop)}, which is taken as not analysed. "
                "The error rates hold only if that was for reasons unrelated to the outcomes."
            )
            return


def about_the_reason(spec: Spec, course: Course) -> Iterator[str]:
    """A sentence where the end of a trial is certain, and its reason is not."""
    if others := [terms_of(spec).of(decision) for decision in course.other_reasons]:
        yield (
            "This stands whatever the outcomes still to come are, but they could make it a stop for "
            f"{listed(others, 'or')}."
        )
