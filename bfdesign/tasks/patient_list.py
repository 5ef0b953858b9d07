"""From a patient list to each treatment's course through the design's looks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..common.wording import listed
from ..data.arms import CONTROL
from ..data.headings import Role
from ..data.patient_file import PatientFile, patient_table
from ..data.patients import Patient, PatientList, read_patients
from ..data.roles import OUTCOME, TOXICITY
from ..data.sheet import refusal
from ..data.source import Provenance
from ..data.table import Extract, rows_named
from ..errors import InputError
from ..exact.rule import Look
from ..options import registry as options
from ..result.model import Result
from ..result.to_trial import rule_of
from ..spec import limits
from ..spec.models import Spec
from .course import Course, SecondRule, Series
from .enrolment_order import by_arm, check_order, other_orders
from .request import Request


@dataclass(frozen=True)
class Followed:
    """A patient list, with the course of each treatment or cohort."""

    patients: PatientList
    source: Provenance
    courses: list[Course]
    warnings: list[str]

    @property
    def totals(self) -> dict[str, int]:
        """The keys that the list adds to the JSON's `data`."""
        everyone = [*self.patients.patients, *self.patients.excluded]
        return {
            "patients": len(everyone),
            "pending": sum(next(iter(each.counts.values())) is None for each in everyone),
            "not_evaluable": sum(not each.is_evaluable for each in everyone),
        }


def second_rules(result: Result | None) -> list[SecondRule]:
    return [rule for option in options.analysing() if (rule := option.second_rule(result))]


def _endpoints(result: Result | None) -> list[Role]:
    """The endpoints that the design judges, its main one first."""
    judges_response = not result or result.spec.has_response_rule
    return [OUTCOME] * judges_response + [TOXICITY] * bool(result and result.toxicity)


def table_of(file: PatientFile, result: Result | None) -> tuple[Extract, Provenance]:
    """Without a design there are no looks, and the order of enrolment is not read."""
    if file.source is None:
        flag = "--" + next(iter(file.given)).replace("columns", "column").replace("_", "-")
        raise InputError(f"{flag}: says how to read a patient list. Give the list with --data.")
    return patient_table(file, _endpoints(result), needs_order=result is not None)


def _looks(spec: Spec, result: Result | None) -> list[Sequence[Look]]:
    """The looks of each group."""
    if not result:
        return [()]
    own = (looks for option in options.analysing(spec) if (looks := option.group_looks(result)))
    return next(own, None) or [rule_of(result).looks] * spec.groups


def _of_the_second_rule(found: PatientList, rule: SecondRule) -> Iterator[str]:
    columns = found.table.columns
    if rule.name not in columns:
        yield (
            f"The file has no column of {rule.name}, so these decisions are for response alone, "
            f"and a stop for {rule.name} would override them. "
            f"Head it {listed(rule.headings, 'or')}, or name it with --column {rule.name}=HEADING."
        )
    elif OUTCOME.name in columns and (
        rows := [each.row for each in found.excluded if each.counts[rule.name]]
    ):
        yield (
            f"The {rule.counted} in {rows_named(rows)} are not counted, since these patients are excluded. "
            f"If the protocol counts them, give the counts with --{rule.counted} in place of the file."
        )


def _series(patients: Sequence[Patient], endpoint: str) -> Series:
    return Series([each.counts[endpoint] for each in patients if endpoint in each.counts])


def _check_sizes(table: Extract, arms: Iterable[Sequence[Patient]]) -> None:
    if (largest := max(map(len, arms), default=0)) > limits.ARM_SIZE:
        cause = f"{largest:,} patients in an arm are over the limit of {limits.ARM_SIZE:,}"
        raise refusal(table.title, f"{cause}. Is it the right file?")


def follow(
    table: Extract, source: Provenance, file: PatientFile, spec: Spec, result: Result | None
) -> Followed:
    found = read_patients(table, file, spec, _endpoints(result), needs_order=result is not None)
    rules, looks = [rule for rule in second_rules(result) if rule.boundary], _looks(spec, result)
    rule = next((each for each in rules if each.name in table.columns), None)

    def courses_by(times: Sequence[float] | None) -> list[Course]:
        arms = by_arm(found, times)
        _check_sizes(table, arms.values())
        control, courses = _series(arms.get(CONTROL, ()), OUTCOME.name), []
        for group, own_looks in enumerate(looks):
            own = arms.get(group, [])
            second = _series(own, rule.name) if rule else Series()
            courses.append(
                Course(own_looks, control, _series(own, OUTCOME.name), rule, second, spec.has_response_rule)
            )
        return courses

    courses = courses_by(found.times[0] if found.times else None)
    warnings = [*other_orders(found, courses, courses_by), *found.warnings]
    warnings += check_order(found, courses)
    warnings += (text for each in rules for text in _of_the_second_rule(found, each))
    return Followed(found, source, courses, warnings)


def _check_complete(spec: Spec, followed: Followed) -> None:
    """--look adapts the design to all the patients. Only a design with no rule in counts can lack a group."""
    if rows := [each.row for each in followed.patients.patients if None in each.counts.values()]:
        remedy = "Wait for them, or mark them as not evaluable"
        raise InputError(f"--look: outcomes are still pending, in {rows_named(rows)}. {remedy}.")
    for course in followed.courses if spec.has_rule else ():
        if not course.size.treatment or (spec.two_arms and not course.size.control):
            raise InputError("--look: an arm has no patient yet, so this can be no analysis. Drop the flag.")


def with_patients(spec: Spec, request: Request, followed: Followed) -> Request:
    """The request with each group's course in place of its counts."""
    if request.control or request.treatment or request.responders or request.other_endpoint:
        raise InputError("--data: the file has the counts, so give none as flags too.")
    if request.places_the_data and followed.courses[0].looks:
        _check_complete(spec, followed)
    return replace(request, courses=followed.courses)
