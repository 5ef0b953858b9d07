"""The estimates of one arm or one comparison, with and without allowance for the design."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...common.blocks import Table
from ...common.wording import counted, probability
from ...designs.registry import family_of, terms_of
from ...exact.intervals import METHOD_NAMES
from ...spec.models import Spec
from ...tasks.analysis.estimates import Estimate
from ...tasks.analysis.evidence import Evidence
from ...tasks.analysis.observed import ObservedEffect, ObservedRate, observed_rate
from ...tasks.analysis.standing import Group, Standing
from . import names
from .findings import by_group, fraction, patient_analysed
from .hypotheses import control_rates
from .numbers import p_value, rate, share, signed, span

_APPROXIMATE = (
    "The decision is exact. The limits that allow for the amendment are approximate, since the trial would "
    "not have been amended in the same way after other outcomes. No unbiased estimate is given, and the "
    "observed rate does not allow for the amendment."
)


class PValue(NamedTuple):
    value: float
    sides: str
    method: str


def level_of(spec: Spec, group: Group) -> float | None:
    """The level with which a reader will compare a p-value."""
    if spec.known_outcomes:
        return group.design.attained_level
    return spec.shown_targets.get("freq_type1") or spec.nominal_level


def allowing_for_the_amendment(group: Group) -> Estimate | None:
    """The p-value and limits of a trial that ended after an amendment on known outcomes."""
    return group.estimate if group.estimate and group.estimate.unbiased is None else None


def how_to_read_the_p_value(group: Group) -> str:
    """After such an amendment. The level is not the target, since what the plan left unused is lost."""
    if level := group.design.attained_level:
        return (
            f"The p-value is to be compared with {probability(level)}, the type-I error that the trial had "
            "before the amendment."
        )
    return "The boundary follows from the threshold on the evidence, so the p-value decides nothing."


def adjusted(group: Group) -> Estimate | None:
    """The unbiased estimate that allows for the interim analyses, if there were any to allow for."""
    if allowing_for_the_amendment(group):
        return None
    return group.estimate if len(group.design.analyses) > 1 else None


def primary_p_value(spec: Spec, group: Group) -> PValue | None:
    """The p-value of the design's own test, or else the exact one that allows for its stops."""
    values = group.decided.statistics if group.decided else {}
    test = family_of(spec.design).test_name(spec).removeprefix("the ")
    if not (test or spec.two_arms):
        test = "exact binomial test"
    if "p_value" in values:
        return PValue(values["p_value"], spec.hypotheses.sides, test)
    if "nominal_p" in values:
        return PValue(
            values["nominal_p"], spec.hypotheses.sides, f"{test}, with no allowance for the stopping rule"
        )
    if not group.estimate or group.estimate.p_value is None:
        return None
    if allowing_for_the_amendment(group):
        test = "allowing for the amendment, by the method of Koyama and Chen"
    if adjusted(group):
        ordering = " by stage-wise ordering" if spec.hypotheses.is_one_sided else ""
        test = f"exact, allowing for the stopping rule{ordering}"
    if spec.two_arms and (adjusted(group) or not test):
        statistic = "the Bayes factor" if spec.design_priors else "the design's statistic"
        test = (
            f"{test or 'exact'}, with outcomes ranked by {statistic}, and maximised over "
            f"{control_rates(spec)}"
        )
    return PValue(group.estimate.p_value, "one-sided", test)


def _as_observed(standing: Standing, evidence: Evidence, whose: str = "") -> Iterator[list[str]]:
    seen, confidence = evidence.observed, standing.confidence
    if isinstance(seen, ObservedRate):
        label = f"{terms_of(standing.spec).rate_name.capitalize()}, as observed{whose}"
        yield [label, share(seen.rate), span(seen.rate_limits), METHOD_NAMES[confidence.of_a_rate]]
    elif isinstance(seen, ObservedEffect):
        difference = signed(seen.difference), span(seen.difference_limits, signed)
        yield [f"Difference, as observed{whose}", *difference, METHOD_NAMES[confidence.of_a_difference]]
        if not whose:
            yield from _ratio("Ratio of the rates, as observed", seen.ratio, seen.ratio_limits)
            yield from _ratio("Odds ratio, as observed", seen.odds_ratio, seen.odds_ratio_limits)


def _ratio(label: str, ratio: float | None, limits: Sequence[float | None]) -> Iterator[list[str]]:
    if ratio is not None:
        interval = " to ".join("infinity" if end is None else f"{end:.2f}" for end in limits)
        yield [label, f"{ratio:.2f}", interval, "Miettinen–Nurminen"]


def _of_one_group(standing: Standing, group: Group, decided: Evidence) -> Table:
    spec = standing.spec
    what = "Difference" if spec.two_arms else terms_of(spec).rate_name.capitalize()
    written = signed if spec.two_arms else share
    rows = list(_as_observed(standing, decided))
    if (amended := allowing_for_the_amendment(group)) and amended.confidence_limits:
        label = f"{what}, allowing for the amendment"
        rows.append([label, "–", span(amended.confidence_limits), "Koyama and Chen; approximate limits"])
    if (estimate := adjusted(group)) and estimate.unbiased is not None:
        limits = estimate.confidence_limits
        ordering = "stage-wise ordering" if spec.hypotheses.is_one_sided else "ordering by the observed rate"
        method = f"Unbiased estimate; limits by {ordering}" if limits else "Unbiased estimate"
        label = f"{what}, allowing for the stopping rule"
        rows.append([label, written(estimate.unbiased), span(limits) if limits else "–", method])
    if standing.method.uses_prior:
        posterior = decided.posterior["difference" if spec.two_arms else "treatment"]
        interval = span(posterior.interval, written)
        rows.append([f"{what}, posterior mean", written(posterior.mean), interval, "Credible interval"])
    if group.known and group.known != decided:
        rows += _as_observed(standing, group.known, f" in all {group.known.data.size.total} patients")
    caption = f"Estimates from {counted(decided.data.size.total, patient_analysed(standing))}."
    if spec.two_arms:
        caption += (
            f" A difference is the rate with {names.treatment(spec)} less that with {names.control(spec)}, "
            "in percentage points."
        )
    # The protocol of a design that decides by a prior promises one only after an interim in a single arm.
    is_promised = not (standing.method.uses_prior and standing.trial) or (estimate and not spec.two_arms)
    is_promised = is_promised or amended
    if is_promised and (p := primary_p_value(spec, group)):
        caption += f" The {p.sides} p-value is {p_value(p.value, level_of(spec, group))} ({p.method})."
    return Table(
        caption, ["", "Estimate", f"{rate(standing.confidence.level)} interval", "Method"], rows, left=(0, 3)
    )


def estimates(standing: Standing) -> Iterator[Table | str]:
    """The table for several groups, for two endpoints, or for one arm or comparison."""
    group, *others = standing.groups
    confidence = standing.confidence
    if others:
        yield by_group(standing)
    elif group.decided:
        yield _of_one_group(standing, group, group.decided)
        if allowing_for_the_amendment(group):
            yield f"{how_to_read_the_p_value(group)} {_APPROXIMATE}"
    elif known := [
        (each.name, each.whole.count, each.whole.known) for each in group.endpoints if each.whole.known
    ]:
        rows = [
            [name, fraction(count, patients), span(observed_rate(count, patients, confidence).rate_limits)]
            for name, count, patients in known
        ]
        method = METHOD_NAMES[confidence.of_a_rate]
        caption = (
            f"All known outcomes of each endpoint, with {method} limits that are not adjusted for the design."
        )
        yield Table(
            caption,
            ["Endpoint", "Patients who met it", f"{rate(confidence.level)} confidence interval"],
            rows,
        )
