"""From a patient list to each treatment's course through the design's looks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import assert_never

from ...common.wording import counted, flag_name
from ...data.arms import CONTROL
from ...data.headings import Role
from ...data.patient_file import PatientFile, patient_table
from ...data.patients import Patient, PatientList, handled_as, read_patients
from ...data.roles import ORDER, OUTCOME, SECOND, TOXICITY
from ...data.sheet import refusal
from ...data.source import Provenance
from ...data.table import Extract, rows_named
from ...errors import InputError
from ...spec import limits
from ...spec.models import Spec
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ...trial.stages import GOES_ON, stages, without_toxicity
from .course import Course, Series, Tally
from .enrolment_order import by_arm, check_one_reading, other_numberings, other_orders, ties
from .file_rows import FileRows
from .request import Outcomes, Request
from .standing import Enrolled, Population


@dataclass(frozen=True)
class Followed:
    """A patient list, with the course of each treatment or cohort."""

    patients: PatientList
    source: Provenance
    courses: list[Course]
    warnings: list[str]

    def outcomes(self, spec: Spec, request: Request) -> tuple[list[Outcomes], list[Tally]]:
        """The outcomes of each group, and for each endpoint those of any reference arm."""
        if request.control or request.treatment or request.responders or request.toxicities:
            raise InputError("--data: the file has the counts, so give none as flags too.")
        if request.placement and self.courses[0].stages:
            _check_complete(spec, self)
        controls = [each for each in self.patients.patients if each.group == CONTROL]
        roles = (role.name for role in (OUTCOME, SECOND) if role.name in self.patients.table.places)
        reference = [_series(controls, role).whole for role in roles] if spec.reference_arm else []
        return [Outcomes.of(course, spec.two_arms) for course in self.courses], reference

    def _enrolled(self, arm: int) -> Iterator[Enrolled]:
        own = [each for each in self.patients.patients if each.group == arm]
        places = self.patients.table.places
        endpoints = [role.name for role in (OUTCOME, SECOND) if role.name in places]
        toxicities = (
            _series(own, TOXICITY.name).whole.count if endpoints and TOXICITY.name in places else None
        )
        for index, role in enumerate(endpoints or [TOXICITY.name]):
            outcomes = [each.counts[role] for each in own if each.is_evaluable and each.has_row]
            yield Enrolled(
                arm=None if arm == CONTROL else arm,
                endpoint=index,
                patients=len(own),
                counted=outcomes.count(True),
                others=outcomes.count(False),
                pending=outcomes.count(None),
                not_evaluable=sum(not each.is_evaluable for each in own),
                toxicities=toxicities,
            )

    def population(self, spec: Spec) -> Population:
        arms = [CONTROL, *range(spec.groups)] if spec.has_control_arm else range(spec.groups)
        return Population(
            arms=[row for arm in arms for row in self._enrolled(arm)],
            patients=sum(each.has_row for each in self.patients.patients),
            pending=sum(each.is_pending for each in self.patients.patients),
            excluded=len(self.patients.excluded),
            failures=len(self.patients.failures),
            source=self.source,
            disposition=self.patients.disposition,
            rows=FileRows(self.patients, spec),
            open_points=self.warnings,
        )


def _endpoints(trial: Trial | None) -> list[Role]:
    """The endpoints that the trial judges, its main one first."""
    match trial:
        case None:
            return [OUTCOME]
        case Safety():
            return [TOXICITY]
        case Arm() | Several() | Basket() | Estimation():
            return [OUTCOME, TOXICITY] if trial.toxicity else [OUTCOME]
        case TwoEndpoints():
            return [OUTCOME, SECOND, TOXICITY] if trial.toxicity else [OUTCOME, SECOND]
        case _:
            assert_never(trial)


def table_of(
    file: PatientFile, trial: Trial | None, endpoint_names: Sequence[str] = ()
) -> tuple[Extract, Provenance]:
    """Without a design there are no looks, and the order of enrolment is not read."""
    if file.source is None:
        flag = flag_name(next(iter(file.given)).replace("columns", "column"))
        raise InputError(f"{flag}: says how to read a patient list. Give the list with --data.")
    return patient_table(file, _endpoints(trial), trial is not None, endpoint_names)


def _about_toxicity(found: PatientList) -> Iterator[str]:
    if TOXICITY.name not in found.table.columns:
        yield (
            "The file has no column of toxicity, so these decisions leave it out, and a stop for "
            "toxicity would override them. Head it toxicity or DLT, or name it with --column "
            "toxicity=HEADING."
        )


def _with_all_rows(found: PatientList) -> PatientList:
    """The list as it would be if those who lack the outcome's row were pending."""
    pending = {role.name: None for role in (OUTCOME, SECOND) if role.name in found.table.places}
    patients = [
        each if each.has_row else Patient(each.row, each.group, {**pending, **each.counts})
        for each in found.patients
    ]
    return replace(found, patients=patients)


def _decisions(courses: Sequence[Course]) -> list[list[str]]:
    """A look that says to go on decides no more than one that is not yet reached."""
    return [[each.decision for each in course.history if each.decision != GOES_ON] for course in courses]


def _about_missing_rows(found: PatientList, courses: Sequence[Course], if_pending: Sequence[Course]) -> str:
    rows = [each.row for each in found.patients if not each.has_row]
    counts = "not counted for response"
    if TOXICITY.name in found.table.places:
        counts = "counted for toxicity, but not for response"
    warning = (
        f"The file has no row that the filters choose for {counted(len(rows), 'patient')}, seen in "
        f"{rows_named(rows)}. They are {counts}. If they are pending or count as failures, add their rows."
    )
    if _decisions(if_pending) != _decisions(courses):
        return f"A decision would change if the patients who lack the outcome's row were pending. {warning}"
    return warning


def _series(patients: Sequence[Patient], endpoint: str) -> Series:
    return Series([each.counts[endpoint] for each in patients if endpoint in each.counts])


def _check_sizes(table: Extract, arms: Iterable[Sequence[Patient]]) -> None:
    if (largest := max(map(len, arms), default=0)) > limits.ARM_SIZE:
        cause = f"{largest:,} patients in an arm are over the limit of {limits.ARM_SIZE:,}"
        raise refusal(table.title, f"{cause}. Is it the right file?")


def _courses(
    found: PatientList, spec: Spec, trial: Trial | None, times: Sequence[float] | None
) -> list[Course]:
    arms, places = by_arm(found, times), found.table.places
    _check_sizes(found.table, arms.values())
    control = _series(arms.get(CONTROL, ()) if spec.two_arms else (), OUTCOME.name)
    courses = []
    for group in range(spec.groups):
        own = arms.get(group, [])
        planned = stages(trial, group) if trial else ()
        analyses = planned if TOXICITY.name in places else without_toxicity(planned)
        toxicities = _series(own, TOXICITY.name) if TOXICITY.name in places else None
        second = _series(own, SECOND.name) if SECOND.name in places else None
        counting = [place for place, each in enumerate(own, 1) if not each.is_excluded]
        courses.append(Course(analyses, control, _series(own, OUTCOME.name), toxicities, second, counting))
    return courses


def follow(
    table: Extract, source: Provenance, file: PatientFile, spec: Spec, trial: Trial | None
) -> Followed:
    found = read_patients(table, file, spec, _endpoints(trial), needs_order=trial is not None)
    courses_by = partial(_courses, found, spec, trial)
    courses = courses_by(found.order)
    warnings = [*other_orders(found, courses, courses_by), *found.warnings]
    if table.without_row:
        if_pending = _courses(_with_all_rows(found), spec, trial, found.order)
        warnings.insert(0, _about_missing_rows(found, courses, if_pending))
    if ORDER.name not in file.named:
        warnings += other_numberings(found, courses, courses_by)
    check_one_reading(found, courses)
    warnings += ties(found, courses)
    if trial and trial.toxicity:
        warnings += _about_toxicity(found)
    return Followed(found, source, courses, warnings)


def follow_otherwise(followed: Followed, file: PatientFile, spec: Spec, trial: Trial | None) -> Followed:
    """The same list under the handling of the patients who are not evaluable that `file` has."""
    found = handled_as(followed.patients, file, spec, _endpoints(trial))
    courses = _courses(found, spec, trial, found.order)
    check_one_reading(found, courses)
    return Followed(found, followed.source, courses, [])


def _check_complete(spec: Spec, followed: Followed) -> None:
    """--look adapts the design to all the patients. Only a basket can lack a group."""
    deciding = (each for each in followed.patients.patients if spec.two_arms or each.group != CONTROL)
    if rows := [each.row for each in deciding if None in each.counts.values() and not each.is_excluded]:
        remedy = (
            "That flag takes every patient, so wait for them. If the analysis is of the first patients only, "
            "drop the flag and add its size to the spec, like actual: {interims: [19]}"
        )
        raise InputError(f"--look: outcomes are still pending, in {rows_named(rows)}. {remedy}.")
    for course in () if spec.cohort_looks else followed.courses:
        if not course.size.treatment or (spec.two_arms and not course.size.control):
            raise InputError("--look: an arm has no patient yet, so this can be no analysis. Drop the flag.")
