"""From a patient list to each treatment's course through the design's looks."""

from collections.abc import Iterator, Sequence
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


def _second_rules(result: Result | None) -> list[SecondRule]:
    return [rule for option in options.analysing() if (rule := option.second_rule(result))]


def _endpoints(result: Result | None) -> tuple[list[Role], list[Role]]:
    """The endpoints that the design judges, its main one first, and those that it does not."""
    roles = {OUTCOME: not result or result.spec.has_response_rule}
    roles |= {Role(rule.name, rule.headings): bool(rule.boundary) for rule in _second_rules(result)}
    return [role for role in roles if roles[role]], [role for role in roles if not roles[role]]


def table_of(file: PatientFile, result: Result | None) -> Table:
    if file.source is None:
        raise InputError(
            f"{file.flags_given[0]}: says how to read a patient list. Give the list with --data."
        )
    return patient_table(file, *_endpoints(result))


def _looks(spec: Spec, result: Result | None) -> list[Sequence[Look]]:
    """The looks of each group."""
    if not result:
        return [()]
    own = (looks for option in options.analysing(spec) if (looks := option.group_looks(result)))
    return next(own, None) or [rule_of(result).looks] * spec.groups


def _by_arm(found: PatientList, times: Sequence[float] | None) -> dict[int, list[int]]:
    """The indices of each arm's patients in the order of enrolment. The order of the rows settles a tie."""
    arms: dict[int, list[int]] = {}
    indices = range(len(found.patients))
    for index in sorted(indices, key=times.__getitem__) if times else indices:
        arms.setdefault(found.patients[index].group, []).append(index)
    return arms


def _edges(courses: Sequence[Course]) -> set[tuple[int, int]]:
    """Each arm with each number of its patients after which a look falls."""
    edges = set()
    for group, course in enumerate(courses):
        for entry in course.history:
            edges |= {(CONTROL, entry.at.size.control), (group, entry.at.size.treatment)}
    return {(arm, size) for arm, size in edges if size}


def _check_order(found: PatientList, courses: Sequence[Course]) -> Iterator[str]:
    """Refuse dates whose reading matters, and say where the order of the rows had to settle a look."""
    if not found.times:
        return
    orders, heading, tied = (
        [_by_arm(found, times) for times in found.times],
        found.table.headings["order"],
        set(),
    )
    for arm, size in _edges(courses):
        if set(orders[0][arm][:size]) != set(orders[-1][arm][:size]):
            cause = (
                f"the dates in the column {heading} read both day-first and month-first, "
                "which give different looks"
            )
            raise refusal(
                found.table.title, f"{cause}. Say which with --dates, or write them as year-month-day."
            )
        times, order = found.times[0], orders[0][arm]
        if size < len(order) and times[order[size]] == times[order[size - 1]]:
            tied.add((arm, times[order[size]]))
    if rows := [
        each.row
        for each, time in zip(found.patients, found.times[0], strict=True)
        if (each.group, time) in tied
    ]:
        yield (
            f"The patients in {rows_named(rows)} tie in the column {heading}, as on the same day, "
            "across the edge "
            "of a look. The order of the rows settles which of them the look takes."
        )


def _of_the_second_rule(found: PatientList, rule: SecondRule) -> Iterator[str]:
    if rule.name not in found.table.columns:
        yield (
            f"The file has no column of {rule.name}, so these decisions are for response alone, "
            "and a stop for "
            f"{rule.name} would override them. Head it {listed(rule.headings, 'or')}, or use --column."
        )
    elif OUTCOME.name in found.table.columns and (
        rows := [each.row for each in found.excluded if each.counts[rule.name]]
    ):
        yield (
            f"The {rule.counted} in {rows_named(rows)} are not counted, since these patients are excluded. "
            f"If the protocol counts them, analyse with --{rule.counted}."
        )


def follow(table: Table, file: PatientFile, spec: Spec, result: Result | None) -> Followed:
    found = read_patients(table, file, spec, _endpoints(result)[0])
    arms = {
        arm: [found.patients[index] for index in order]
        for arm, order in _by_arm(found, next(iter(found.times), None)).items()
    }
    if (largest := max(map(len, arms.values()), default=0)) > limits.ARM_SIZE:
        raise refusal(
            table.title,
            f"{largest:,} patients in an arm are over the limit of {limits.ARM_SIZE:,}. "
            "Is it the right file?",
        )

    def series(patients: Sequence[Patient], endpoint: str) -> Series:
        return Series([each.counts[endpoint] for each in patients if endpoint in each.counts])

    rules = [rule for rule in _second_rules(result) if rule.boundary]
    rule = next((each for each in rules if each.name in table.columns), None)
    control, courses = series(arms.get(CONTROL, ()), OUTCOME.name), []
    for group, looks in enumerate(_looks(spec, result)):
        own = arms.get(group, [])
        second = series(own, rule.name) if rule else Series()
        courses.append(
            Course(looks, control, series(own, OUTCOME.name), rule, second, spec.has_response_rule)
        )
    warnings = [*found.warnings, *_check_order(found, courses)]
    return Followed(
        found, courses, warnings + [text for each in rules for text in _of_the_second_rule(found, each)]
    )


def with_patients(request: Request, followed: Followed) -> Request:
    """The request with the known outcomes as its counts, and with the courses."""
    if request.control or request.treatment or request.responders or request.other_endpoint:
        raise InputError("--data: the file has the counts, so give none as flags too.")
    courses = followed.courses
    if request.places_the_data and any(course.pending or course.second.whole.pending for course in courses):
        rows = [each.row for each in followed.patients.patients if None in each.counts.values()]
        raise InputError(
            f"--look: outcomes are still pending, in {rows_named(rows)}. Wait for them, "
            "or mark them as not evaluable."
        )
    return replace(request, courses=courses)
