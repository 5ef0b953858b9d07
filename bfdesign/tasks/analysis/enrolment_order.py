"""Which patients a look takes: each arm's first ones, where the file leaves no doubt who they are."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...common.wording import listed
from ...data.arms import CONTROL
from ...data.order import numberings
from ...data.patients import Patient, PatientList
from ...data.roles import OUTCOME
from ...data.sheet import refusal
from ...data.table import flag_text, rows_named
from .course import Course

_CoursesBy = Callable[[Sequence[float]], Sequence[Course]]


class _Edge(NamedTuple):
    """A look falls after so many of an arm's patients. One for toxicity counts the excluded ones too."""

    arm: int
    patients: int
    counts_excluded: bool


def _indices_by_arm(
    found: PatientList, times: Sequence[float] | None, with_excluded: bool = True
) -> dict[int, list[int]]:
    """The order of the rows settles a tie."""
    arms: dict[int, list[int]] = {}
    indices = range(len(found.patients))
    for index in sorted(indices, key=times.__getitem__) if times else indices:
        if with_excluded or not found.patients[index].is_excluded:
            arms.setdefault(found.patients[index].group, []).append(index)
    return arms


def by_arm(found: PatientList, times: Sequence[float] | None) -> dict[int, list[Patient]]:
    """Each arm's patients in the order of these times, or else of the rows."""
    arms = _indices_by_arm(found, times)
    return {arm: [found.patients[index] for index in order] for arm, order in arms.items()}


def _edges(found: PatientList, courses: Sequence[Course]) -> set[_Edge]:
    edges, is_beside_response = set(), OUTCOME.name in found.table.places
    for group, course in enumerate(courses):
        for entry in course.history:
            size = entry.at.size
            if entry.at.number:
                edges |= {_Edge(CONTROL, size.control, False), _Edge(group, size.treatment, False)}
            if entry.at.toxicity:
                edges.add(_Edge(group, size.treatment, is_beside_response))
    return {edge for edge in edges if edge.patients}


def _orders(found: PatientList, times: Sequence[float]) -> dict[bool, dict[int, list[int]]]:
    """Each arm's order, with its excluded patients and without."""
    return {with_excluded: _indices_by_arm(found, times, with_excluded) for with_excluded in (True, False)}


def check_one_reading(found: PatientList, courses: Sequence[Course]) -> None:
    """Refuse dates whose reading matters."""
    if len(found.times) < 2:
        return
    readings = [_orders(found, times) for times in found.times]
    for arm, patients, counts_excluded in _edges(found, courses):
        one, other = (set(orders[counts_excluded][arm][:patients]) for orders in readings)
        if one != other:
            raise refusal(
                found.table.title,
                f"the dates in the column {found.table.headings['order']} read both day-first and "
                "month-first, which give different looks. Say which with --dates, or write them as "
                "year-month-day.",
            )


def _tied_rows(found: PatientList, edges: set[_Edge]) -> list[int]:
    times, tied = found.times[0], set()
    orders = _orders(found, times)
    for arm, patients, counts_excluded in edges:
        around = orders[counts_excluded][arm][patients - 1 : patients + 1]
        last, *following = (times[index] for index in around)
        if following == [last]:
            tied.add((arm, last))
    return [each.row for each, time in zip(found.patients, times, strict=True) if (each.group, time) in tied]


def ties(found: PatientList, courses: Sequence[Course]) -> Iterator[str]:
    """A warning where the order of the rows had to settle a look."""
    if found.times and (rows := _tied_rows(found, _edges(found, courses))):
        yield (
            f"The patients in {rows_named(rows)} tie in the column {found.table.headings['order']}, "
            "and a look takes only some of them. The order of the rows settles which."
        )


def _decisions(courses: Sequence[Course]) -> list[list[str]]:
    return [[entry.decision for entry in course.history] for course in courses]


def _of_other_columns(found: PatientList, deciding: Sequence[str], others: str) -> str:
    first = f"Ordering the patients by {listed(deciding, 'or')} would change a decision. " if deciding else ""
    heading = found.table.headings.get("order")
    basis = f"the column {heading}" if heading else "the order of the rows"
    return (
        f"{first}The looks follow {basis}, and not {others}. "
        "If a column has the order of enrolment, name it with --column order=HEADING. "
        f"Otherwise add {flag_text('--column', [heading or 'none'], 'order=')}."
    )


def other_orders(found: PatientList, courses: Sequence[Course], courses_by: _CoursesBy) -> Iterator[str]:
    """A warning if the order is only presumed, and other columns hold dates."""
    deciding = [
        heading
        for heading, readings in found.other_times.items()
        if any(_decisions(courses_by(times)) != _decisions(courses) for times in readings)
    ]
    if found.other_times:
        yield _of_other_columns(found, deciding, f"the dates in {listed(found.other_times, 'or')}")


def other_numberings(found: PatientList, courses: Sequence[Course], courses_by: _CoursesBy) -> Iterator[str]:
    """A warning if another column numbers the patients, in an order that would change a decision."""
    deciding = [
        heading
        for heading, times in numberings(found.table).items()
        if _decisions(courses_by(times)) != _decisions(courses)
    ]
    if deciding:
        yield _of_other_columns(found, deciding, "those numbers")
