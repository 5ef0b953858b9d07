"""The estimates of one arm or one comparison, with and without allowance for the design."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...common.blocks import Table
from ...common.wording import counted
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


class PValue(NamedTuple):
    value: float
    sides: str
    method: str


def level_of(spec: Spec) -> float | None:
    """The level with which a reader will compare a p-value."""
    return spec.shown_targets.get("freq_type1") or spec.nominal_level


def adjusted(group: Group) -> Estimate | None:
    """The estimate that allows for the interim analyses, if there were any to allow for."""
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
    if estimate := adjusted(group):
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
    if is_promised and (p := primary_p_value(spec, group)):
        caption += f" The {p.sides} p-value is {p_value(p.value, level_of(spec))} ({p.method})."
    return Table(
        caption, ["", "Estimate", f"{rate(standing.confidence.level)} interval", "Method"], rows, left=(0, 3)
    )


def estimates(standing: Standing) -> Iterator[Table]:
    """The table for several groups, for two endpoints, or for one arm or comparison."""
    group, *others = standing.groups
    confidence = standing.confidence
    if others:
        yield by_group(standing)
    elif group.decided:
        yield _of_one_group(standing, group, group.decided)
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
