"""The plan of analysis in words, and what a document says where an analysis does not follow it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...common.wording import counted, listed
from ...exact.intervals import METHOD_NAMES
from ...spec.models import Spec
from ...tasks.analysis.course import PENDING
from ...tasks.analysis.standing import Group, Overridden, Standing
from . import names
from .findings import noun_of
from .numbers import rate

NOT_AS_PLANNED = "This is not the planned analysis."
HANDLED = {"failure": "counted as failures", "exclude": "excluded and replaced"}
DECIDING = {"planned": "the planned number of patients decide", "adapt": "all patients decide"}


def interval(spec: Spec, of_a_difference: bool = False) -> str:
    """Such as "exact (Clopper–Pearson) 95% confidence interval"."""
    confidence = spec.confidence
    method = confidence.of_a_difference if of_a_difference else confidence.of_a_rate
    name = f"exact ({METHOD_NAMES[method]})" if method == "clopper-pearson" else METHOD_NAMES[method]
    return f"{name} {rate(confidence.level)} confidence interval"


def conditions(where: Mapping[str, Sequence[str] | None]) -> str:
    """A clause for the filters. Values that could identify a patient are None."""
    return listed(
        f"{heading} is {listed(values, 'or') if values else 'one of the values chosen'}"
        for heading, values in where.items()
    )


def _clause(key: str, value: Any) -> str:
    match key:
        case "not_evaluable":
            return f"patients who are not evaluable are {HANDLED[value]}"
        case "overrun":
            return DECIDING[value]
        case "level":
            return f"the intervals have a level of {rate(value)}"
        case "interval":
            return f"the unadjusted intervals use the {METHOD_NAMES[value]} method"
        case "strata":
            return f"the comparison is stratified by {listed(value)}"
        case "responses":
            return f"an outcome of {listed(value, 'or')} counts"
        case "where":
            return f"the outcomes are those of the rows in which {conditions(value)}"
        case "columns.second":
            return f"the second endpoint is that recorded as {value}"
        case _:
            return f"the outcome is that recorded as {value}"


def overridden(each: Overridden) -> str:
    return f"In the plan, {_clause(each.key, each.planned)}. Here, {_clause(each.key, each.used)}."


def _would_be(spec: Spec, other: Group) -> str:
    whose = f" on {noun_of(spec)} {names.quoted(other.name)}" if other.name else ""
    if other.decision is None or other.decision == PENDING:
        return f"there would be no decision{whose} yet"
    return f"the decision{whose} would be “{names.outcome(spec, other.decision, other.is_final)}”"


def other_handling(standing: Standing) -> Iterator[str]:
    """A sentence only if the other handling of those who are not evaluable would change a decision."""
    if not (other := standing.other_handling) or not other.groups:
        return
    changes = [
        _would_be(standing.spec, otherwise)
        for group, otherwise in zip(standing.groups, other.groups, strict=True)
        if otherwise.decision != group.decision
    ]
    if other.selected != standing.selected:
        chosen = f"treatment {names.quoted(other.selected)}" if other.selected else "no treatment"
        changes.append(f"{chosen} would be selected")
    if changes:
        yield (
            f"Had the patients who are not evaluable been {HANDLED[other.not_evaluable]}, {listed(changes)}."
        )


def caveats(standing: Standing) -> Iterator[str]:
    """What a reader must know beside the decision."""
    if standing.overridden:
        yield f"{NOT_AS_PLANNED} The section on departures from the plan says how it differs."
    yield from other_handling(standing)


def disposition(standing: Standing) -> str:
    """What became of every patient in the file."""
    if not standing.population:
        return ""
    found = standing.population.disposition
    fates = [
        (found.known, "has a known outcome", "have a known outcome"),
        (found.pending, "is in follow-up", "are in follow-up"),
        (found.not_evaluable, "is not evaluable", "are not evaluable"),
        (found.no_row, "lacks the assessment that was chosen", "lack the assessment that was chosen"),
        (found.filtered, "is outside the population analysed", "are outside the population analysed"),
    ]
    if found.known == found.patients:
        return f"The data have {counted(found.patients, 'patient')}, and every outcome is known."
    parts = [f"{count} {one if count == 1 else several}" for count, one, several in fates if count]
    return f"Of the {counted(found.patients, 'patient')} in the data, {listed(parts)}."
