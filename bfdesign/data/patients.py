"""A patient list: one row per patient, with the outcome, and perhaps the arm and the time of enrolment."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from ..common.wording import listed
from ..spec.models import Spec
from ..spec.values import scalars
from .arms import read_arms
from .dates import DAY_FIRST, MONTH_FIRST
from .headings import Role, named_columns
from .order import enrolment_times
from .outcomes import Outcome, counting, folded, read_outcomes
from .reading import read_table
from .table import Table, rows_named

OUTCOME = Role(
    "outcome",
    ("response", "responder", "outcome", "event", "AVALC", "best overall response", "BOR"),
    ("best response", "objective response"),
)
_LABELS = (
    Role(
        "arm",
        ("arm", "group", "treatment", "cohort", "TRT01P"),
        ("treatment arm", "treatment group", "study arm"),
    ),
    Role(
        "order",
        ("enrolled", "randomised", "date", "RANDDT"),
        (
            "randomized",
            "date enrolled",
            "enrolment date",
            "enrollment date",
            "randomisation date",
            "randomization date",
            "date of enrolment",
            "date of enrollment",
            "date of randomisation",
            "date of randomization",
        ),
    ),
    Role(
        "patient",
        ("id", "patient", "subject", "USUBJID"),
        ("patient id", "subject id", "SUBJID", "patient no", "patient number", "subject number", "pt no"),
    ),
)
# With no digits, such a heading holds no date itself.
_DATE_HEADING = re.compile(r"(\D*[ _])?date([ _]\D*)?")


@dataclass(frozen=True)
class PatientFile:
    """A path or a data frame, with the flags that say how to read it."""

    source: object
    columns: Sequence[str] | Mapping[str, str] = ()
    responses: str | Sequence[str] | None = None
    not_evaluable: str | None = None
    na: str | None = None
    control_arm: str | None = None
    sheet: str | None = None
    dates: str | None = None

    @property
    def flags_given(self) -> list[str]:
        given = [name for name, value in vars(self).items() if name != "source" and value]
        return ["--" + name.replace("columns", "column").replace("_", "-") for name in given]

    def choice(self, name: str, *options: str) -> str | None:
        read, value = partial(scalars.choice, options=options), getattr(self, name)
        return None if value is None else scalars.flag_value(f"--{name.replace('_', '-')}", read, value)


class Patient(NamedTuple):
    """`counts` says for each endpoint whether the patient counts, or is None while that is pending."""

    row: int
    group: int
    counts: Mapping[str, bool | None]
    is_evaluable: bool = True


@dataclass(frozen=True)
class PatientList:
    """`patients` are in the order of the rows, without those `excluded`.

    `times` has their times of enrolment: once for each way in which the dates can be read, if there are any.
    """

    table: Table
    patients: list[Patient]
    excluded: list[Patient]
    times: list[list[float]]
    warnings: list[str] = field(default_factory=list)


def patient_table(file: PatientFile, endpoints: Sequence[Role], spare: Sequence[Role] = ()) -> Table:
    """The first endpoint must have a column. Those that are `spare` may be named, but are not read."""
    roles = [*endpoints, *_LABELS]
    named = named_columns(file.columns, [role.name for role in (*roles, *spare)])
    return read_table(file.source, roles, named, file.sheet, [role.name for role in _LABELS])


def _each_once(table: Table) -> Iterator[str]:
    """Refuse a patient who is listed twice, and warn of rows that cannot be checked for that."""
    first_rows: dict[str, int] = {}
    unnamed = []
    for index, name in enumerate(map(folded, table.columns.get("patient", ()))):
        row = table.numbers[index]
        if not name:
            unnamed.append(row)
        elif first_rows.setdefault(name, row) != row:
            cause = f"is the same patient as row {first_rows[name]}, who is thus listed twice"
            raise table.refusal(index, f"{cause}. Keep one row for each.")
    if unnamed:
        heading = table.headings["patient"]
        yield f"The column {heading} is empty in {rows_named(unnamed)}. Each is counted as a patient."


def _unread_dates(table: Table, file: PatientFile) -> Iterator[str]:
    """A warning if the order of the rows is used beside a column that may contradict it."""
    dates = [heading for heading in table.unread if _DATE_HEADING.fullmatch(folded(heading))]
    is_chosen = any(each.strip().casefold().startswith("order") for each in file.columns)
    if dates and "order" not in table.columns and not is_chosen:
        yield (
            f"The looks follow the order of the rows, and not {listed(dates, 'or')}. If a column has the "
            "dates of enrolment, name it with --column order=HEADING. Otherwise add --column order=none."
        )


def _direction(table: Table, file: PatientFile, spec: Spec) -> Iterator[str]:
    """The warning for a heading that suggests the opposite of what the design counts."""
    heading = table.headings.get(OUTCOME.name, "")
    if spec.hypotheses.better > 0 and folded(heading) == "event":
        yield f"Each yes in the column {heading} is counted as a response, of which more are better."
    if spec.hypotheses.better < 0 and folded(heading).startswith("respon") and file.responses is None:
        yield f"Each yes in the column {heading} is counted as an event, of which fewer are better."


def _outcomes(table: Table, file: PatientFile, spec: Spec, role: str) -> list[Outcome]:
    na = Outcome(written) if (written := file.choice("na", "pending", "not-evaluable")) else None
    if role == OUTCOME.name and file.responses is not None:
        values = file.responses.split(",") if isinstance(file.responses, str) else file.responses
        words = counting(list(map(str, values)), set(table.columns[role]))
        return read_outcomes(table, role, words, na, takes_categories=True)
    if role == OUTCOME.name and spec.hypotheses.better > 0:
        return read_outcomes(table, role, {"yes", "cr", "pr"}, na, takes_categories=True)
    return read_outcomes(table, role, {"yes"}, na)


def _check_not_evaluable(table: Table, outcomes: Mapping[str, Sequence[Outcome]], rule: str | None) -> None:
    """The first endpoint says who is evaluable. Only an excluded patient may be not evaluable in another."""
    main, *others = outcomes
    if not rule and Outcome.NOT_EVALUABLE in outcomes[main]:
        remedy = "Say what the protocol does then: --not-evaluable exclude or --not-evaluable failure"
        index = outcomes[main].index(Outcome.NOT_EVALUABLE)
        raise table.refusal(index, f"this patient is not evaluable. {remedy}.")
    for role in others:
        for index, outcome in enumerate(outcomes[role]):
            is_excluded = rule == "exclude" and outcomes[main][index] == Outcome.NOT_EVALUABLE
            if outcome == Outcome.NOT_EVALUABLE and not is_excluded:
                cause = "says not evaluable, but this patient is counted"
                raise table.cell_refusal(index, role, f"{cause}. Write yes or no there.")


def _everyone(
    table: Table, file: PatientFile, spec: Spec, outcomes: Mapping[str, list[Outcome]]
) -> list[Patient]:
    main = next(iter(outcomes))
    counts: dict[Outcome, bool | None] = {Outcome.YES: True, Outcome.NO: False}
    # A failure is the unfavourable outcome: no response, or an event.
    failure = {Outcome.NOT_EVALUABLE: main != OUTCOME.name or spec.hypotheses.better < 0}
    meanings = dict.fromkeys(outcomes, counts) | {main: counts | failure}
    groups = read_arms(table, spec.group_names, spec.two_arms, file.control_arm)
    return [
        Patient(
            row,
            groups[index],
            {role: meanings[role].get(column[index]) for role, column in outcomes.items()},
            is_evaluable=outcomes[main][index] != Outcome.NOT_EVALUABLE,
        )
        for index, row in enumerate(table.numbers)
    ]


def read_patients(table: Table, file: PatientFile, spec: Spec, endpoints: Sequence[Role]) -> PatientList:
    rule = file.choice("not_evaluable", "exclude", "failure")
    dates = file.choice("dates", DAY_FIRST, MONTH_FIRST)
    warnings = [*_each_once(table), *_direction(table, file, spec), *_unread_dates(table, file)]
    roles = [role.name for role in endpoints if role.name in table.columns]
    outcomes = {role: _outcomes(table, file, spec, role) for role in roles}
    everyone = _everyone(table, file, spec, outcomes)
    times = enrolment_times(table, dates) if "order" in table.columns else []
    _check_not_evaluable(table, outcomes, rule)
    kept = [index for index, each in enumerate(everyone) if each.is_evaluable or rule == "failure"]
    return PatientList(
        table,
        patients=[everyone[index] for index in kept],
        excluded=[each for each in everyone if not each.is_evaluable and rule == "exclude"],
        times=[[each[index] for index in kept] for each in times],
        warnings=warnings,
    )
