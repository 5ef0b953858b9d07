"""From a patient list to each treatment's course through the design's looks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..common.wording import listed
from ..data.arms import CONTROL
from ..data.headings import Role
from ..data.patients import OUTCOME, Patient, PatientFile, PatientList, patient_table, read_patients
from ..data.sheet import refusal
from ..data.table import Table, rows_named
from ..errors import InputError
from ..exact.rule import Look
from ..options import registry as options
from ..result import Result, rule_of
from ..spec import limits
from ..spec.models import Spec
from .course import Course, SecondRule, Series
from .enrolment_order import by_arm, check_order
from .request import Request


@dataclass(frozen=True)
class Followed:
    """A patient list, with the course of each treatment or cohort."""

    patients: PatientList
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


def _endpoints(result: Result | None) -> tuple[list[Role], list[Role]]:
    """The endpoints that the design judges, its main one first, and those that it does not."""
    roles = {OUTCOME: not result or result.spec.has_response_rule}
    roles |= {Role(rule.name, rule.headings): bool(rule.boundary) for rule in second_rules(result)}
    return [role for role in roles if roles[role]], [role for role in roles if not roles[role]]


def table_of(file: PatientFile, result: Result | None) -> Table:
    if file.source is None:
        flag = file.flags_given[0]
        raise InputError(f"{flag}: says how to read a patient list. Give the list with --data.")
    return patient_table(file, *_endpoints(result))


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


def _check_sizes(table: Table, arms: Iterable[Sequence[Patient]]) -> None:
    if (largest := max(map(len, arms), default=0)) > limits.ARM_SIZE:
        cause = f"{largest:,} patients in an arm are over the limit of {limits.ARM_SIZE:,}"
        raise refusal(table.title, f"{cause}. Is it the right file?")


def follow(table: Table, file: PatientFile, spec: Spec, result: Result | None) -> Followed:
    judged, _ = _endpoints(result)
    found = read_patients(table, file, spec, judged)
    arms = by_arm(found)
    _check_sizes(table, arms.values())
    rules = [rule for rule in second_rules(result) if rule.boundary]
    rule = next((each for each in rules if each.name in table.columns), None)
    control, courses = _series(arms.get(CONTROL, ()), OUTCOME.name), []
    for group, looks in enumerate(_looks(spec, result)):
        own = arms.get(group, [])
        second = _series(own, rule.name) if rule else Series()
        courses.append(
            Course(looks, control, _series(own, OUTCOME.name), rule, second, spec.has_response_rule)
        )
    warnings = [*found.warnings, *check_order(found, courses)]
    warnings += (text for each in rules for text in _of_the_second_rule(found, each))
    return Followed(found, courses, warnings)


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
