"""A patient list in tables: its patients by arm, and the counts at each look."""

from collections.abc import Sequence

from ...common.wording import shortened
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis.course import Course, Entry
from ...tasks.analysis.standing import Enrolled


def enrolled_cells(row: Enrolled, arms: Sequence[Enrolled]) -> list[str]:
    no_row = row.no_row if any(each.no_row for each in arms) else None
    numbers = row.patients, row.counted, row.others, row.pending, row.not_evaluable, no_row, row.toxicities
    return [str(each) for each in numbers if each is not None]


def counts_at(spec: Spec, course: Course, entry: Entry) -> dict[str, str]:
    """A look's cells, by their headings."""
    cells = {"Look": str(entry.at.number or "–")} if course.has_responses else {}
    cells["Patients"] = str(entry.at.size.total)
    if spec.two_arms:
        cells["Control"] = f"{entry.control.count}/{entry.control.patients}"
        cells["Treatment"] = f"{entry.treatment.count}/{entry.treatment.patients}"
    elif entry.second:
        for name, tally in zip(
            shortened(spec.endpoint_names, 16), (entry.treatment, entry.second), strict=True
        ):
            cells[f"With {name}"] = (
                f"{tally.count}, {tally.pending} pending" if tally.pending else str(tally.count)
            )
    elif course.has_responses:
        cells[terms_of(spec).counted.capitalize()] = str(entry.treatment.count)
    if course.has_responses and not entry.second:
        cells["Pending"] = str(entry.pending)
    if entry.toxicities:
        waiting = f", {entry.toxicities.pending} pending" if entry.toxicities.pending else ""
        cells["Toxicities"] = f"{entry.toxicities.count}{waiting}"
    return cells
