"""What `analyze` prints only for a patient list: its patients, the looks so far, and what is needed next."""

from collections.abc import Iterator

from ....common.blocks import Paragraph, Table
from ....common.wording import shortened
from ....designs.registry import terms_of
from ....spec.models import Spec
from ....tasks.analysis.course import NOT_TESTED, Course
from ....tasks.analysis.standing import Group, Population, Standing
from ...words.findings import noun_of
from ...words.monitoring import counts_at, enrolled_cells
from ...words.needs import Naming, needs

_MOST_LOOKS_SHOWN = 8


def patients_by_arm(spec: Spec, population: Population) -> Table:
    treatments = spec.group_names if spec.groups > 1 else ["Treatment" if spec.has_control_arm else "All"]
    rows = []
    for row in population.arms:
        label = "Control" if row.arm is None else treatments[row.arm]
        if spec.endpoint_names:
            endpoint = shortened(spec.endpoint_names, 14)[row.endpoint]
            label = f"{label}: {endpoint}" if spec.has_control_arm else endpoint
        rows.append([label, *enrolled_cells(row, population.arms)])
    counted = "Met" if spec.endpoint_names else terms_of(spec).counted.capitalize()
    header = ["", "Patients", counted, "Others", "Pending", "Not evaluable"]
    if population.disposition.no_row:
        header.append("No row")
    return Table("", header if population.arms[0].toxicities is None else [*header, "Toxicities"], rows)


def _worth_showing(spec: Spec, course: Course) -> list[int]:
    """The looks at response, or the latest if they are many, and any look that decides."""
    shown = [index for index, entry in enumerate(course.history) if entry.at.number]
    if len(shown) > _MOST_LOOKS_SHOWN:
        shown = shown[-max(_MOST_LOOKS_SHOWN // spec.groups, 1) :]
    deciding = [course.history.index(entry) for entry in (course.deciding, course.first_stop) if entry]
    return sorted({*shown, *deciding})


def history_table(standing: Standing) -> Iterator[Table]:
    spec = standing.spec
    rows = []
    for group, course in ((each, each.course) for each in standing.groups if each.course):
        for entry in (group.history[index] for index in _worth_showing(spec, course)):
            decision = terms_of(spec).of(entry.decision, final=entry.at.is_final and group.cohort is not None)
            name = {"": group.name} if group.name else {}
            rows.append(name | counts_at(spec, course, entry) | {"Decision": decision})
    if rows:
        is_whole = len(rows) == sum(len(group.history) for group in standing.groups)
        caption = (
            "The planned looks so far:" if is_whole else "Some of the planned looks so far (--json has all):"
        )
        left = (0, len(rows[0]) - 1) if spec.groups > 1 else (len(rows[0]) - 1,)
        yield Table(caption, list(rows[0]), [list(row.values()) for row in rows], left)


def naming(group: Group) -> Naming:
    final = len(group.design.analyses)
    return Naming(lambda number: "the final look" if number == final else f"look {number}", "it")


def needed_next(standing: Standing) -> Iterator[Paragraph]:
    lines = []
    for group in standing.groups:
        if not group.course or group.decision == NOT_TESTED:
            continue
        sentences = list(needs(standing.spec, group.course, naming(group)))
        if sentences and group.name:
            sentences = [f"{noun_of(standing.spec).capitalize()} {group.name}: {' '.join(sentences)}"]
        lines += sentences
    if lines:
        yield Paragraph("\n".join(lines))


def basis(standing: Standing) -> Iterator[Paragraph]:
    """Which patients the figures come from, where the decision may come from others."""
    first, *others = standing.groups
    courses = (group.course for group in standing.groups if group.course)
    if all(each.deciding and each.deciding.at.size == each.size and not each.pending for each in courses):
        return
    if others or not (first.estimate and first.known) or "p_value" in first.known.statistics:
        yield Paragraph("The figures below use all known outcomes.")
    else:
        own = (
            "the exact p-value is that"
            if standing.spec.look_count == 1
            else "the adjusted estimates are those"
        )
        yield Paragraph(f"The figures below use all known outcomes, but {own} of the deciding look.")
