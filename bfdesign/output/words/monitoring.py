"""The table of a patient list's looks so far, and which patients the figures beside it come from."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...common.blocks import Paragraph, Table
from ...common.wording import shortened
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis.course import Course, Entry
from ...tasks.analysis.findings import Analysis
from ...trial.stages import ELIGIBLE

_MOST_LOOKS_SHOWN = 8


def _worth_showing(spec: Spec, course: Course) -> list[int]:
    """The looks at response, or the latest if they are many, and any look that decides."""
    shown = [index for index, entry in enumerate(course.history) if entry.at.number]
    if len(shown) > _MOST_LOOKS_SHOWN:
        shown = shown[-max(_MOST_LOOKS_SHOWN // spec.groups, 1) :]
    deciding = [course.history.index(entry) for entry in (course.deciding, course.first_stop) if entry]
    return sorted({*shown, *deciding})


def counts_at(spec: Spec, course: Course, entry: Entry) -> dict[str, str]:
    """A look's cells, by their headings."""
    cells = {"Patients": str(entry.at.size.total)}
    if spec.two_arms:
        cells["Control"] = f"{entry.control.count}/{entry.control.patients}"
        cells["Treatment"] = f"{entry.treatment.count}/{entry.treatment.patients}"
    elif entry.second:
        for name, tally in zip(
            shortened(spec.endpoint_names, 16), (entry.treatment, entry.second), strict=True
        ):
            name = f"With {name}"
            cells[name] = f"{tally.count}, {tally.pending} pending" if tally.pending else str(tally.count)
    elif course.has_responses:
        cells[terms_of(spec).counted.capitalize()] = str(entry.treatment.count)
    if course.has_responses:
        cells = {"Look": str(entry.at.number or "–"), **cells} | (
            {} if entry.second else {"Pending": str(entry.pending)}
        )
    if entry.toxicities:
        waiting = f", {entry.toxicities.pending} pending" if entry.toxicities.pending else ""
        cells["Toxicities"] = f"{entry.toxicities.count}{waiting}"
    return cells


def history_table(spec: Spec, courses: Sequence[Course], found: Analysis) -> Iterator[Table]:
    histories: list[Any] = [each["history"] for each in found.cohorts] if found.cohorts else [found.history]
    rows = []
    for name, course, history in zip(spec.group_names, courses, histories, strict=True):
        group = {"": name} if spec.groups > 1 else {}
        for index in _worth_showing(spec, course):
            is_a_cohort_s_end = bool(spec.cohort_looks) and course.history[index].at.is_final
            decision = terms_of(spec).of(history[index]["decision"] or ELIGIBLE, final=is_a_cohort_s_end)
            rows.append({**group, **counts_at(spec, course, course.history[index]), "Decision": decision})
    if rows:
        is_whole = len(rows) == sum(len(course.history) for course in courses)
        caption = (
            "The planned looks so far:" if is_whole else "Some of the planned looks so far (--json has all):"
        )
        left = (0, len(rows[0]) - 1) if spec.groups > 1 else (len(rows[0]) - 1,)
        yield Table(caption, list(rows[0]), [list(row.values()) for row in rows], left)


def _is_at_its_look(course: Course) -> bool:
    return course.deciding is not None and course.deciding.at.size == course.size and not course.pending


def basis(spec: Spec, courses: Sequence[Course], found: Analysis) -> Iterator[Paragraph]:
    """Which patients the figures come from, where the decision may come from others."""
    if all(map(_is_at_its_look, courses)):
        return
    if found.estimate.unbiased is None or "p_value" in found.statistics:
        yield Paragraph("The figures below use all known outcomes.")
    else:
        own = "the exact p-value is that" if spec.look_count == 1 else "the adjusted estimates are those"
        yield Paragraph(f"The figures below use all known outcomes, but {own} of the deciding look.")
