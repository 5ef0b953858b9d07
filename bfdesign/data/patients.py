"""A patient list: one row per patient, with the outcome, and perhaps the arm and the time of enrolment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from ..spec.models import Spec
from ..spec.values import scalars
from .arms import read_arms
from .order import DAY_FIRST, MONTH_FIRST, enrolment_times
from .outcomes import Outcome, counting, folded, read_outcomes
from .table import Role, Table, named_columns, read_table, rows_named

OUTCOME = Role(
    "outcome", ("response", "responder", "outcome", "event", "AVALC", "best overall response", "BOR")
)
_LABELS = (
    Role("arm", ("arm", "group", "treatment", "cohort", "TRT01P")),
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
        ),
    ),
    Role("patient", ("id", "patient", "subject", "USUBJID"), ("patient id", "subject id", "SUBJID")),
)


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


def _each_once(table: Table) -> list[str]:
    """Refuse a patient who stands twice, and warn of rows that cannot be checked for that."""
    first_rows: dict[str, int] = {}
    names = list(map(folded, table.columns.get("patient", ())))
    for index, name in enumerate(names):
        if name and first_rows.setdefault(name, index) != index:
            earlier = table.numbers[first_rows[name]]
            raise table.refusal(
                index, f"is the same patient as row {earlier}, so one stands twice. Keep one row for each."
            )
    if unnamed := [row for row, name in zip(table.numbers, names, strict=False) if not name]:
        return [
            f"The column {table.headings['patient']} is empty in {rows_named(unnamed)}. "
            "Each is counted as a patient."
        ]
    return []


def _responses(table: Table, file: PatientFile, spec: Spec, na: Outcome | None) -> list[Outcome]:
    if file.responses is None:
        are_responses = spec.hypotheses.better > 0
        return read_outcomes(table, "outcome", {"yes", *("cr", "pr") * are_responses}, are_responses, na)
    listed = file.responses.split(",") if isinstance(file.responses, str) else list(map(str, file.responses))
    return read_outcomes(table, "outcome", counting(listed, set(table.columns["outcome"])), True, na)


def _direction(table: Table, file: PatientFile, spec: Spec) -> list[str]:
    heading = table.headings.get("outcome", "")
    if spec.hypotheses.better > 0 and folded(heading) == "event":
        return [f"Each yes in the column {heading} is counted as a response, of which more are better."]
    if spec.hypotheses.better < 0 and folded(heading).startswith("respon") and file.responses is None:
        return [f"Each yes in the column {heading} is counted as an event, of which fewer are better."]
    return []


def read_patients(table: Table, file: PatientFile, spec: Spec, endpoints: Sequence[Role]) -> PatientList:
    na = Outcome(written) if (written := file.choice("na", "pending", "not-evaluable")) else None
    rule, dates = (
        file.choice("not_evaluable", "exclude", "failure"),
        file.choice("dates", DAY_FIRST, MONTH_FIRST),
    )
    warnings = _each_once(table) + _direction(table, file, spec)
    outcomes = {
        name: _responses(table, file, spec, na)
        if name == "outcome"
        else read_outcomes(table, name, {"yes"}, False, na)
        for name in (role.name for role in endpoints if role.name in table.columns)
    }
    groups = read_arms(table, spec.group_names, spec.two_arms, file.control_arm)
    times = enrolment_times(table, dates) if "order" in table.columns else []

    # A failure is the unfavourable outcome: no response, or an event.
    main, failure = endpoints[0].name, endpoints[0] != OUTCOME or spec.hypotheses.better < 0
    counts = {Outcome.YES: True, Outcome.NO: False, Outcome.PENDING: None, Outcome.NOT_EVALUABLE: failure}
    everyone = []
    for index, (row, group) in enumerate(zip(table.numbers, groups, strict=True)):
        own = {name: values[index] for name, values in outcomes.items()}
        is_evaluable = own[main] != Outcome.NOT_EVALUABLE
        if not is_evaluable and not rule:
            raise table.refusal(
                index,
                "this patient is not evaluable. Say what the protocol does then: "
                "--not-evaluable exclude or --not-evaluable failure.",
            )
        unknown = [name for name, each in own.items() if name != main and each == Outcome.NOT_EVALUABLE]
        if unknown and (is_evaluable or rule != "exclude"):
            cause = f"the column {table.headings[unknown[0]]} says not evaluable, but this patient is counted"
            raise table.refusal(index, f"{cause}. Write yes or no there.")
        found = {name: None if name in unknown else counts[each] for name, each in own.items()}
        everyone.append(Patient(row, group, found, is_evaluable))
    kept = [index for index, each in enumerate(everyone) if each.is_evaluable or rule == "failure"]
    excluded = [each for each in everyone if not each.is_evaluable and rule == "exclude"]
    return PatientList(
        table,
        [everyone[index] for index in kept],
        excluded,
        [[each[index] for index in kept] for each in times],
        warnings,
    )
