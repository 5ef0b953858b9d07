"""What `analyze --data` prints around the usual analysis, with the table of the looks so far."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...common.blocks import Block, Paragraph, Table
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis import Analysis
from ...tasks.course import NOT_TESTED, Course, Entry
from ...tasks.patient_list import Followed
from .files_read import patients_read
from .needs import needed_next

_MOST_LOOKS_SHOWN = 8


def _worth_showing(spec: Spec, course: Course) -> list[int]:
    """The looks at response, or the latest if they are many, and any look that decides."""
    shown = [index for index, entry in enumerate(course.history) if entry.at.look]
    if len(shown) > _MOST_LOOKS_SHOWN:
        shown = shown[-max(_MOST_LOOKS_SHOWN // spec.groups, 1) :]
    deciding = [course.history.index(entry) for entry in (course.deciding, course.first_stop) if entry]
    return sorted({*shown, *deciding})


def _counts(spec: Spec, course: Course, entry: Entry) -> dict[str, str]:
    """A look's cells, by their headings."""
    cells = {"Patients": str(entry.at.size.total)}
    if spec.two_arms:
        cells["Control"] = f"{entry.control.count}/{entry.control.patients}"
        cells["Treatment"] = f"{entry.treatment.count}/{entry.treatment.patients}"
    elif course.has_responses:
        cells[terms_of(spec).counted.capitalize()] = str(entry.treatment.count)
    if course.has_responses:
        cells = {"Look": str(entry.at.number or "–"), **cells, "Pending": str(entry.pending)}
    if course.rule and entry.second:
        waiting = f", {entry.second.pending} pending" if entry.second.pending else ""
        cells[course.rule.counted.capitalize()] = f"{entry.second.count}{waiting}"
    return cells


def _term(spec: Spec, decision: str | None) -> str:
    if decision is None:  # A selection with no test decides nothing about one treatment.
        return "eligible"
    return terms_of(spec).of(decision)


def _history_table(spec: Spec, followed: Followed, found: Analysis) -> Iterator[Table]:
    histories: list[Any] = [each["history"] for each in found.cohorts] if found.cohorts else [found.history]
    rows = []
    for name, course, history in zip(spec.group_names, followed.courses, histories, strict=True):
        group = {"": name} if spec.groups > 1 else {}
        for index in _worth_showing(spec, course):
            decision = _term(spec, history[index]["decision"])
            rows.append({**group, **_counts(spec, course, course.history[index]), "Decision": decision})
    if rows:
        is_whole = len(rows) == sum(len(course.history) for course in followed.courses)
        caption = (
            "The planned looks so far:" if is_whole else "Some of the planned looks so far (--json has all):"
        )
        left = (0, len(rows[0]) - 1) if spec.groups > 1 else (len(rows[0]) - 1,)
        yield Table(caption, list(rows[0]), [list(row.values()) for row in rows], left)


def _is_at_its_look(course: Course) -> bool:
    return course.deciding is not None and course.deciding.at.size == course.size and not course.pending


def _basis(spec: Spec, found: Analysis) -> str:
    """Which patients the figures come from, where the decision may come from others."""
    if found.estimate.unbiased is None or "p_value" in found.statistics:
        return "The figures below use all known outcomes."
    own = "the exact p-value is that" if spec.look_count == 1 else "the adjusted estimates are those"
    return f"The figures below use all known outcomes, but {own} of the deciding look."


def around_the_decision(
    usual: Sequence[Block], spec: Spec, followed: Followed, found: Analysis, is_adapted: bool
) -> Iterator[Block]:
    """The usual analysis, which opens with a heading and the decision, with what a patient list adds."""
    yield from patients_read(spec, followed)
    if not followed.courses[0].looks:
        yield from usual
        return
    heading, decision, *figures = usual
    yield heading
    yield from _history_table(spec, followed, found)
    yield decision
    if not is_adapted:
        untested = [each["name"] for each in found.cohorts or () if each["decision"] == NOT_TESTED]
        yield from needed_next(spec, followed.courses, but_for=untested)
        if figures and not all(map(_is_at_its_look, followed.courses)):
            yield Paragraph(_basis(spec, found))
    yield from figures
