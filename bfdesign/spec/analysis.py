"""The sections that bind the analysis: its plan, and how the patient list is read."""

from functools import partial

from ..exact.intervals import METHOD_NAMES
from .fields import Section, key
from .values import compounds, scalars

HANDLINGS = ("failure", "exclude")
COLUMN_ROLES = ("outcome", "second", "toxicity", "arm", "order", "patient")
Values = str | tuple[str, ...]


def _one_of(options: tuple[str, ...], description: str) -> str | None:
    """A key that takes one of a few words, and has no default."""
    chosen: str | None = key(
        None, partial(scalars.choice, options=options), "choice", description, words=options
    )
    return chosen


def _cell(value: object) -> str:
    if value is None:
        raise scalars.Invalid("was read as no value. If the file has this text, put it in quotes.")
    return scalars.text(value)


def read_values(value: object) -> Values:
    """Text stays whole, since only the file can tell whether a comma belongs to a value."""
    return compounds.items(value, _cell) if isinstance(value, list) else _cell(value)


def read_strata(value: object) -> tuple[str, ...]:
    names = read_values(value)
    if isinstance(names, str):
        names = tuple(name.strip() for name in names.split(","))
    if not all(names) or len({name.casefold() for name in names}) < len(names):
        raise scalars.Invalid(f"{scalars.shown(value)} must name each column once, like region, stage.")
    return names


def _columns(value: object) -> dict[str, str]:
    readers = dict.fromkeys(COLUMN_ROLES, _cell)
    named: dict[str, str] = compounds.mapping(value, readers, "{outcome: AVALC}", optional=COLUMN_ROLES)
    headings = [heading.casefold() for heading in named.values() if heading.casefold() != "none"]
    if len(set(headings)) < len(headings):
        raise scalars.Invalid("gives one heading to two roles. Name a column of its own for each.")
    return named


def _filters(value: object) -> dict[str, str | list[str]]:
    if not isinstance(value, dict):
        raise scalars.Invalid(f"{scalars.shown(value)} names no column. Write it like {{PARAMCD: CBOR}}.")
    found = compounds.mapping(value, dict.fromkeys(value, read_values), "{PARAMCD: CBOR}")
    return {_cell(heading): each if isinstance(each, str) else list(each) for heading, each in found.items()}


class AnalysisPlan(Section):
    about = "How the trial is analysed. The protocol states it, and analyze obeys it. It changes no figure."
    is_never_guessed = True

    not_evaluable: str | None = _one_of(
        HANDLINGS, "A patient who is not evaluable counts as a failure, or is excluded and replaced."
    )
    overrun: str | None = _one_of(
        ("planned", "adapt"),
        "With more patients than planned, the first ones decide (planned, the default), or all (adapt).",
    )
    level: float | None = key(
        None, scalars.probability, "number", "The level of the two-sided intervals. Default 0.95."
    )
    interval: str | None = _one_of(
        tuple(METHOD_NAMES),
        "The method of the unadjusted limits: clopper-pearson or miettinen-nurminen (default), wilson or "
        "newcombe, or wald.",
    )
    strata: tuple[str, ...] | None = key(
        None, read_strata, "values", "The list's columns by which a comparison of two arms is stratified."
    )


class Reading(Section):
    about = "How analyze reads the patient list. Each key stands for its flag. It is no part of the design."
    is_never_guessed = True

    columns: dict[str, str] | None = key(
        None, _columns, "columns", "The heading of each role's column: {patient: USUBJID, outcome: AVALC}."
    )
    where: dict[str, str | list[str]] | None = key(
        None, _filters, "filters", "Only the rows with these values count: {PARAMCD: CBOR, FASFL: Y}."
    )
    sheet: str | None = key(None, scalars.text, "text", "The sheet of a workbook.")
    responses: Values | None = key(None, read_values, "values", "The outcomes that count. Default CR and PR.")
    non_responses: Values | None = key(None, read_values, "values", "Further outcomes that do not count.")
    not_evaluable_values: Values | None = key(
        None, read_values, "values", "Further outcomes that mean not evaluable."
    )
    pending_values: Values | None = key(None, read_values, "values", "Further outcomes that mean pending.")
    na: str | None = _one_of(("pending", "not-evaluable"), "What NA stands for: pending or not-evaluable.")
    control_arm: str | None = key(None, scalars.text, "text", "The control arm's name in the file.")
    dates: str | None = _one_of(
        ("day-first", "month-first"), "How to read a date such as 01/02/2026: day-first or month-first."
    )

    @property
    def given(self) -> dict[str, object]:
        return {name: value for name, value in self if value}
