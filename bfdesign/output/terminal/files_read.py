"""What was read from a file of patients or studies."""

from collections.abc import Iterator

from ...common.blocks import Block, Paragraph, Table
from ...common.wording import counted, listed, shortened
from ...data import table
from ...data.arms import CONTROL
from ...data.patients import PatientList
from ...designs.registry import terms_of
from ...spec.models import Spec
from ...tasks.analysis.patient_list import Followed


def columns_read(read: table.Extract) -> Iterator[str]:
    columns = listed(
        heading if heading.casefold() == role else f"{heading} ({role})"
        for role, heading in read.headings.items()
    )
    plural = "s" * (len(read.headings) > 1)
    records = counted(len(read.numbers), "patient" if read.origins else "row")
    yield f"{read.title}: read {records} from the column{plural} {columns}."
    yield from read.remarks


def _remarks(found: PatientList, has_looks: bool) -> Iterator[str]:
    if has_looks and not found.times:
        yield "The order of the rows is taken as the order of enrolment."
    if "patient" not in found.table.columns:
        yield "No column identifies the patients, so one who is listed twice would go unnoticed."
    kinds = {
        "Pending": [each for each in found.patients if None in each.counts.values()],
        "Not evaluable, and replaced by the next patient": found.excluded,
        "Not evaluable, and counted as failures": found.failures,
    }
    for kind, patients in kinds.items():
        if patients:
            yield f"{kind}: {table.rows_named([each.row for each in patients])}."


def _numbers(found: PatientList, group: int, endpoints: list[str]) -> list[int]:
    """One arm's patients, their outcomes on the first endpoint, and those who count on any other."""
    main, *others = endpoints
    own = [each for each in found.patients if each.group == group]
    outcomes = [each.counts[main] for each in own if each.is_evaluable]
    kinds = [outcomes.count(True), outcomes.count(False), outcomes.count(None), len(own) - len(outcomes)]
    return [len(own), *kinds, *(sum(each.counts[name] is True for each in own) for name in others)]


def patients_by_arm(spec: Spec, followed: Followed) -> Table:
    arms = {CONTROL: "Control", 0: "Treatment"} if spec.has_control_arm else {0: "All"}
    if spec.groups > 1:
        arms |= enumerate(spec.group_names)
    counted = {"outcome": terms_of(spec).counted, "toxicity": "toxicities"}
    endpoints = {role: what for role, what in counted.items() if role in followed.patients.table.places}
    first, *others = (text.capitalize() for text in endpoints.values())
    lines = [(name, arm, list(endpoints)) for arm, name in arms.items()]
    if spec.joint_rates:
        first, lines = (
            "Met",
            [
                (f"{name}: {endpoint}" if spec.has_control_arm else endpoint, arm, [role, *roles[1:]])
                for name, arm, roles in lines
                for role, endpoint in zip(
                    ("outcome", "second"), shortened(spec.endpoint_names, 14), strict=True
                )
            ],
        )
    rows = [[name, *map(str, _numbers(followed.patients, arm, roles))] for name, arm, roles in lines]
    return Table("", ["", "Patients", first, "Others", "Pending", "Not evaluable", *others], rows)


def patients_read(spec: Spec, followed: Followed) -> Iterator[Block]:
    remarks = _remarks(followed.patients, has_looks=bool(followed.courses[0].stages))
    yield Paragraph(" ".join([*columns_read(followed.patients.table), *remarks]))
    yield patients_by_arm(spec, followed)
