"""A patient list: each patient's outcome, and perhaps the arm and the time of enrolment."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ..spec.models import Spec
from .arms import read_arms
from .dates import DAY_FIRST, MONTH_FIRST
from .headings import Role, squeezed
from .ledger import Disposition
from .order import enrolment_times, other_dates
from .outcomes import Outcome, read_outcomes
from .patient_file import PatientFile
from .repeats import has_several_parameters
from .rivals import rivals
from .roles import ORDER, OUTCOME, SECOND, TOXICITY
from .sheet import folded
from .table import Extract, rows_named

# For each way in which a column's dates can be read, a time per patient.
Times = list[list[float]]
# A second endpoint of such a name is met by CR and PR, as a first one is.
_NAMES_OF_RESPONSE = ("response", "objectiveresponse", "overallresponse", "bestoverallresponse", "orr")


class Patient(NamedTuple):
    """`counts` says for each endpoint whether the patient counts, or is None while that is pending.

    An excluded patient was still treated, and so keeps the outcome of a toxicity that is watched beside.
    Such a patient is not evaluable, or lacks the row that the filters choose for the outcome.
    """

    row: int
    group: int
    counts: Mapping[str, bool | None]
    is_evaluable: bool = True
    is_excluded: bool = False
    has_row: bool = True

    @property
    def is_pending(self) -> bool:
        """Whether an outcome is not yet known in the main endpoint, or in a second of efficacy."""
        if self.is_excluded:
            return False
        return next(iter(self.counts.values())) is None or self.counts.get(SECOND.name, False) is None


@dataclass(frozen=True)
class PatientList:
    """`patients` are in the order of the rows.

    `times` are those of enrolment, if a column has them. Where the order is only presumed, `other_times` has
    by their headings the other columns of dates.
    """

    table: Extract
    patients: list[Patient]
    times: Times
    other_times: dict[str, Times]
    warnings: list[str]

    @property
    def order(self) -> list[float] | None:
        """The times that order the patients, unless the rows do."""
        return self.times[0] if self.times else None

    @property
    def excluded(self) -> list[Patient]:
        """Those who were not evaluable, and are replaced."""
        return [each for each in self.patients if each.is_excluded and each.has_row]

    @property
    def failures(self) -> list[Patient]:
        """Those who were not evaluable, and are counted as failures."""
        return [each for each in self.patients if not (each.is_evaluable or each.is_excluded)]

    @property
    def disposition(self) -> Disposition:
        filtered = len(self.table.filtered)
        evaluable = [each for each in self.patients if each.has_row and each.is_evaluable]
        pending = sum(each.is_pending for each in evaluable)
        return Disposition(
            patients=len(self.patients) + filtered,
            filtered=filtered,
            no_row=sum(not each.has_row for each in self.patients),
            not_evaluable=sum(not each.is_evaluable for each in self.patients),
            pending=pending,
            known=len(evaluable) - pending,
        )


def _direction(table: Extract, file: PatientFile, spec: Spec) -> Iterator[str]:
    """The warning for a heading that suggests the opposite of what the design counts."""
    heading = table.headings.get(OUTCOME.name, "")
    if spec.hypotheses.better > 0 and folded(heading) == "event":
        yield f"Each yes in the column {heading} is counted as a response, of which more are better."
    if spec.hypotheses.better < 0 and folded(heading).startswith("respon") and file.responses is None:
        yield f"Each yes in the column {heading} is counted as an event, of which fewer are better."


def _check_not_evaluable(table: Extract, outcomes: Mapping[str, Sequence[Outcome]], rule: str | None) -> None:
    """The first endpoint says who is evaluable. Only an excluded patient may be not evaluable in another."""
    main, *others = outcomes
    unevaluable = {
        role: {index for index, outcome in enumerate(column) if outcome == Outcome.NOT_EVALUABLE}
        for role, column in outcomes.items()
    }
    if not rule and (indices := unevaluable[main]):
        who = "this patient is" if len(indices) == 1 else "these patients are"
        remedy = (
            "Say what the protocol does then, by analysis.not_evaluable in the spec, or by --not-evaluable "
            "exclude or --not-evaluable failure"
        )
        table.add_fault(f"{who} not evaluable. {remedy}.", indices)
    for role in others:
        counted = unevaluable[role].difference(
            table.without_row, () if rule == "failure" else unevaluable[main]
        )
        problem = "says not evaluable, but this patient is counted. Write yes or no there."
        table.add_cell_fault(role, sorted(counted), problem)


def _outcomes(
    table: Extract, file: PatientFile, spec: Spec, endpoints: Sequence[Role]
) -> dict[str, list[Outcome]]:
    """By role, each endpoint's outcomes. While parameters are mixed, nothing is said of their values."""
    main, rule = endpoints[0], file.choice("not_evaluable", "exclude", "failure")
    if main.name not in table.places or (
        table.faults and not table.members and has_several_parameters(table)
    ):
        return {}
    counted_as = main.name if main is not OUTCOME else "response" if spec.hypotheses.better > 0 else "event"
    by_role = file.codes(endpoints, spec.hypotheses.better > 0)
    if SECOND in endpoints and squeezed(spec.endpoint_names[1]) in _NAMES_OF_RESPONSE:
        by_role[SECOND.name] = replace(by_role[SECOND.name], categories_respond=True)
    outcomes = {
        role: read_outcomes(table, role, codes, counted_as if role == main.name else None, bool(rule))
        for role, codes in by_role.items()
        if role in table.places
    }
    if SECOND.name in outcomes and rule == "failure":  # Then it is no success in either endpoint.
        outcomes[SECOND.name] = [
            Outcome.NO if each == Outcome.NOT_EVALUABLE else each for each in outcomes[SECOND.name]
        ]
    _check_not_evaluable(table, outcomes, rule)
    if SECOND.name in outcomes and spec.joint_rates and not spec.joint_rates.odds_ratio:
        _nest(table, outcomes[main.name], outcomes[SECOND.name])
    return outcomes


def _nest(table: Extract, first: list[Outcome], second: list[Outcome]) -> None:
    """The first outcome implies the second, which settles some that are pending."""
    pairs = list(enumerate(zip(first, second, strict=True)))
    if odd := [index for index, pair in pairs if pair == (Outcome.YES, Outcome.NO)]:
        cause = (
            f"has {table.headings[OUTCOME.name]} without {table.headings[SECOND.name]}, but the endpoints "
            "are nested"
        )
        table.add_fault(f"{cause}. Correct the row, or the order of the columns.", odd)
    for index, pair in pairs:
        if pair == (Outcome.YES, Outcome.PENDING):
            second[index] = Outcome.YES
        elif pair == (Outcome.PENDING, Outcome.NO):
            first[index] = Outcome.NO


def _everyone(
    table: Extract, spec: Spec, outcomes: Mapping[str, list[Outcome]], groups: list[int], rule: str | None
) -> Iterator[Patient]:
    main = next(iter(outcomes))
    known: dict[Outcome, bool | None] = {Outcome.YES: True, Outcome.NO: False}
    # A failure is the unfavourable outcome: no response, or an event.
    failure = {Outcome.NOT_EVALUABLE: main != OUTCOME.name or spec.hypotheses.better < 0}
    meanings = dict.fromkeys(outcomes, known) | {main: known | failure}
    for index, row in enumerate(table.numbers):
        is_evaluable = outcomes[main][index] != Outcome.NOT_EVALUABLE
        has_row = index not in table.without_row
        is_excluded = not has_row or (not is_evaluable and rule == "exclude")
        roles = outcomes.keys() - {main, SECOND.name} if is_excluded else outcomes
        counts = {role: meanings[role].get(outcomes[role][index]) for role in roles}
        yield Patient(row, groups[index], counts, is_evaluable, is_excluded, has_row)


def _unevaluable_toxicities(outcomes: Mapping[str, list[Outcome]], table: Extract) -> Iterator[str]:
    """Only an excluded patient gets this far with such a cell."""
    cells = outcomes.get(TOXICITY.name, ()) if OUTCOME.name in outcomes else ()
    if rows := [
        row for row, each in zip(table.numbers, cells, strict=False) if each == Outcome.NOT_EVALUABLE
    ]:
        yield (
            f"The toxicity in {rows_named(rows)} is not evaluable, and is taken as not yet known, since "
            "every treated patient counts for toxicity. Write yes or no there, or leave out with --where a "
            "patient who was never treated."
        )


def handled_as(found: PatientList, file: PatientFile, spec: Spec, endpoints: Sequence[Role]) -> PatientList:
    """The same list, where `file` says otherwise what becomes of the patients who are not evaluable."""
    table = replace(found.table, remarks=[], warnings=[], faults=[])
    outcomes = _outcomes(table, file, spec, endpoints)
    table.refuse_if_faulty()
    groups = [each.group for each in found.patients]
    return replace(found, patients=list(_everyone(table, spec, outcomes, groups, file.not_evaluable)))


def read_patients(
    table: Extract, file: PatientFile, spec: Spec, endpoints: Sequence[Role], needs_order: bool
) -> PatientList:
    """The patients, or one refusal with all that is wrong with the table."""
    rule, dates = (
        file.choice("not_evaluable", "exclude", "failure"),
        file.choice("dates", DAY_FIRST, MONTH_FIRST),
    )
    outcomes = _outcomes(table, file, spec, endpoints)
    groups = read_arms(table, spec.group_names, spec.has_control_arm, file.control_arm)
    times = enrolment_times(table, dates) if ORDER.name in table.places else []
    table.refuse_if_faulty()

    is_presumed = ORDER.name not in file.named and squeezed(table.headings.get(ORDER.name, "date")) == "date"
    others = other_dates(table, dates) if is_presumed and needs_order else {}
    return PatientList(
        table,
        patients=list(_everyone(table, spec, outcomes, groups, rule)),
        times=times,
        other_times=others,
        warnings=[
            *table.warnings,
            *rivals(table, file, spec),
            *_direction(table, file, spec),
            *_unevaluable_toxicities(outcomes, table),
        ],
    )
