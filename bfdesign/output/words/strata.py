"""The stratified analysis in words, for the results and for the terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...common.blocks import Paragraph, Table
from ...common.wording import equals, listed, percent
from ...designs.registry import terms_of
from ...tasks.analysis.standing import Group, Standing
from . import findings, names
from .numbers import p_equals, rate, signed, span

if TYPE_CHECKING:
    from ...tasks.analysis.strata import RateDifference, Stratified

NOT_COMPARED = "Lacks an arm"
COMBINED = "Stratified estimate"
_NOTHING = "no stratum has known outcomes in both arms"


def by_treatment(standing: Standing) -> list[tuple[str, Group, "Stratified"]]:
    """Each stratified comparison, with its treatment's heading."""
    groups = findings.by_heading(standing)
    return [(heading, group, group.stratified) for heading, group in groups if group.stratified]


def users_texts(standing: Standing) -> Iterator[str]:
    for _, _, found in by_treatment(standing)[:1]:
        yield from found.columns
        yield from (each.name for each in found.strata)


def difference_cell(difference: "RateDifference | None") -> str:
    if not difference:
        return NOT_COMPARED
    return f"{signed(difference.value)} ({span(difference.limits, signed)})"


def _method(standing: Standing, found: "Stratified") -> Iterator[str]:
    spec = standing.spec
    yield (
        f"The {terms_of(spec).rate_name} was compared with that on {names.control(spec)} within strata of "
        f"{listed(names.all_quoted(found.columns))}."
    )
    ignored = " and the number of treatments" if spec.groups > 1 else ""
    yield f"These are large-sample figures of all known outcomes, and ignore any stopping rule{ignored}."
    yield "They are given in support of the result, and decide nothing."
    if spec.hypotheses.better < 0:
        yield "Fewer events are better, so a negative difference and an odds ratio below 1 favour treatment."


def _figures(standing: Standing, group: Group, found: "Stratified") -> Iterator[str]:
    whose = f" for treatment {names.quoted(group.name)}" if group.name else ""
    if not found.difference:
        yield f"There is no stratified estimate{whose}, since {_NOTHING}."
        return
    yield (
        f"The stratified difference{whose} is {signed(found.difference.value)} percentage points "
        f"({rate(standing.confidence.level)} confidence interval {span(found.difference.limits, signed)})."
    )
    if found.cmh_p is None:
        yield "No stratum that is compared has both outcomes, so there is no odds ratio and no test."
    else:
        odds_ratio = "infinite" if found.odds_ratio is None else _ratio(found.odds_ratio)
        yield (
            f"The Mantel–Haenszel odds ratio is {odds_ratio}, and the Cochran–Mantel–Haenszel test of no "
            f"difference gives a two-sided {p_equals(found.cmh_p)}."
        )
    if lacking := len(found.strata) - len(found.compared):
        verbs = (
            "lacks known outcomes in an arm, and adds"
            if lacking == 1
            else ("lack known outcomes in an arm, and add")
        )
        yield f"Of the {len(found.strata)} strata, {lacking} {verbs} nothing."


def _ratio(value: float) -> str:
    return f"{value:.2f}" if value >= 0.1 else f"{value:.2g}"


def _table(standing: Standing, heading: str, group: Group, found: "Stratified") -> Table:
    spec = standing.spec
    rows = [
        [
            each.name,
            findings.fraction(each.treatment.responders, each.treatment.patients),
            findings.fraction(each.control.responders, each.control.patients),
            difference_cell(each.difference),
        ]
        for each in found.strata
    ]
    if found.difference:
        rows.append([COMBINED, "", "", difference_cell(found.difference)])
    whose = f", for treatment {names.quoted(group.name)}" if group.name else ""
    caption = (
        f"{terms_of(spec).counted.capitalize()} by stratum{whose}. Differences are in percentage points, "
        "with Miettinen–Nurminen confidence intervals (CI). The strata have Mantel–Haenszel weights."
    )
    difference = f"Difference ({rate(standing.confidence.level)} CI)"
    return Table(caption, [" / ".join(found.columns), heading, names.arm_headings(spec)[0], difference], rows)


def in_the_results(standing: Standing) -> Iterator[str | Table]:
    comparisons = by_treatment(standing)
    if comparisons:
        yield " ".join(_method(standing, comparisons[0][2]))
    for heading, group, found in comparisons:
        yield " ".join(_figures(standing, group, found))
        yield _table(standing, heading, group, found)


def _line(standing: Standing, found: "Stratified") -> Iterator[str]:
    if not found.difference:
        yield f"There is no estimate, since {_NOTHING}."
        return
    low, high = found.difference.limits
    yield (
        f"The difference is {found.difference.value:.4f} ({percent(standing.confidence.level)}% confidence "
        f"interval {low:.4f} to {high:.4f})."
    )
    if found.cmh_p is not None:
        odds_ratio = "infinite" if found.odds_ratio is None else f"{found.odds_ratio:.4f}"
        yield (
            f"The odds ratio is {odds_ratio}, with two-sided p {equals(found.cmh_p)} "
            "(Cochran–Mantel–Haenszel)."
        )
    if len(found.compared) < len(found.strata):
        yield f"Both arms are in only {len(found.compared)} of the {len(found.strata)} strata."


def in_the_terminal(standing: Standing) -> Iterator[Paragraph]:
    if not (comparisons := by_treatment(standing)):
        return
    lines = [f"Stratified by {listed(comparisons[0][2].columns)} (all known outcomes; decides nothing):"]
    for _, group, found in comparisons:
        start = f"Treatment {group.name}: " if group.name else ""
        lines.append(start + " ".join(_line(standing, found)))
    yield Paragraph("\n".join(lines))
