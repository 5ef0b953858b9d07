"""What became of each row of a patient list's file."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...data.arms import CONTROL
from ...data.ledger import FileRow
from ...data.patients import Patient, PatientList
from ...data.roles import TOXICITY
from ...spec.models import Spec
from .enrolment_order import by_arm

_WORDS = {True: "yes", False: "no", None: "pending"}


def _fate(patient: Patient) -> str:
    if not patient.has_row:
        return "not counted for response: this patient has no row that the filters choose"
    if patient.is_excluded:
        return "not evaluable, and replaced"
    if not patient.is_evaluable:
        return "not evaluable, and counted as a failure"
    return "pending" if patient.is_pending else "counted"


def _arm(spec: Spec, group: int) -> str | None:
    if group == CONTROL:
        return "control"
    if spec.groups > 1:
        return spec.group_names[group]
    return "treatment" if spec.has_control_arm else None


def _of_patients(found: PatientList, spec: Spec) -> Iterator[FileRow]:
    main = next(iter(found.table.places))
    for group, patients in by_arm(found, found.order).items():
        arm = _arm(spec, group)
        for place, patient in enumerate(patients, 1):
            outcomes = {role: _WORDS[value] for role, value in patient.counts.items()}
            if not patient.is_evaluable:
                outcomes[main] = "not evaluable"
            yield FileRow(patient.row, _fate(patient), arm, place, outcomes)


def _rows(found: PatientList, spec: Spec) -> list[FileRow]:
    """A patient's outcomes stand in one of their rows only, so that the ledger can be summed."""
    table = found.table
    rows = {row.number: row for row in _of_patients(found, spec)}
    toxicity_rows = set(table.origins.get(TOXICITY.name, ()))
    for number, members in zip(table.numbers, table.members, strict=False):
        own = rows[number]
        for other in (each for each in members if each != number):
            gives = ", and read for toxicity" if other in toxicity_rows else ""
            rows[other] = FileRow(other, f"joined to row {number}{gives}", own.arm, own.place)
    for number in (number for own in table.filtered for number in own):
        rows[number] = FileRow(number, "left out by a filter")
    return [rows.get(number) or FileRow(number, "left out, as it holds no patient") for number in table.span]


@dataclass(frozen=True)
class FileRows:
    """The ledger is worked out only when it is read, since most runs write none."""

    found: PatientList
    spec: Spec

    def __iter__(self) -> Iterator[FileRow]:
        return iter(_rows(self.found, self.spec))
