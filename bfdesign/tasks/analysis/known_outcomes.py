"""Data that contradict what an amendment records of the trial so far."""

from collections.abc import Iterator, Sequence

from ...common.wording import counted
from ...designs.registry import terms_of
from ...errors import InputError
from ...exact.conditional import Given
from ...spec.models import Spec
from .course import Course, Tally
from .overrun import size_reached
from .request import Outcomes

_EARLIER = "For an analysis from before the amendment, use the spec without it."


def _recorded(spec: Spec, given: Given) -> str:
    outcomes = counted(given.responders, terms_of(spec).counted[:-1])
    return f"the amendment records {outcomes} among the first {counted(given.patients, 'patient')}"


def _check_the_list(spec: Spec, given: Given, course: Course) -> None:
    first, recorded = course.treatment.first(given.patients), _recorded(spec, given)
    which = ""
    if first.patients and course.places and course.places[first.patients - 1] > first.patients:
        which = " Patients who are excluded as not evaluable are not among them."
    if first.patients < given.patients:
        raise InputError(
            f"--data: {recorded}, but the list has only {first.patients} who count for response.{which} "
            f"Give the whole list. {_EARLIER}"
        )
    if first.pending:
        raise InputError(
            f"--data: {recorded}, whose outcomes must all have been known, but in the list {first.pending} "
            f"of them {'is' if first.pending == 1 else 'are'} pending.{which} Enter the outcomes, or check "
            "the order of enrolment."
        )
    if first.count != given.responders:
        raise InputError(
            f"--data: {recorded}, but the list has {first.count} among them.{which} Check the outcomes and "
            "the order of enrolment, and then the amendment's at and responders."
        )


def _check_the_counts(spec: Spec, given: Given, seen: Tally) -> None:
    start, later = f"--responders: {_recorded(spec, given)}", seen.patients - given.patients
    if later < 0:
        raise InputError(
            f"{start}, and these counts are of only {seen.patients}. Count all the patients. {_EARLIER}"
        )
    fewest, most = given.responders, given.responders + later
    if not fewest <= seen.count <= most:
        possible = f"{fewest} to {most}" if later else f"{fewest}"
        raise InputError(
            f"{start}, so {seen.patients} patients have {possible}, and not {seen.count}. Count all the "
            "patients, those first ones too, or check the amendment's at and responders."
        )


def check(spec: Spec, outcomes: Outcomes) -> None:
    """The conditional error holds only for the outcomes from which it was computed."""
    if not (given := spec.known_outcomes):
        return
    if outcomes.course:
        _check_the_list(spec, given, outcomes.course)
    elif data := outcomes.responders:
        _check_the_counts(spec, given, Tally(data.size.treatment, data.counts[1]))


def before_the_amendment(spec: Spec, data: Sequence[Outcomes]) -> Iterator[str]:
    """A warning where the data end before an amendment that records no outcomes."""
    sizes = [size.total for size in map(size_reached, data) if size]
    if spec.known_outcomes or not (spec.amendments and sizes):
        return
    if max(sizes) < (at := spec.amendments[-1].at):
        yield f"The trial was amended after {at} patients, but these data have only {max(sizes)}. {_EARLIER}"
