"""The estimates of one arm or one comparison, with and without allowance for the design."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....common.blocks import Table
from ....common.wording import counted
from ....designs.registry import family_of, terms_of
from ....exact.intervals import METHOD_NAMES
from ....spec.models import Spec
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.observed import ObservedEffect, ObservedRate
from ...words import names
from ...words.hypotheses import control_rates
from ...words.numbers import p_value, rate, share, signed, span
from .shared import patient_analysed
from .standing import TrialData, size_of


class PValue(NamedTuple):
    value: float
    sides: str
    method: str


def level_of(spec: Spec) -> float | None:
    """The level with which a reader will compare a p-value."""
    return spec.shown_targets.get("freq_type1") or spec.nominal_level


def is_adjusted(data: TrialData, found: Analysis) -> bool:
    """Whether there was an interim analysis to allow for, and an estimate that does."""
    result = data.subject.evaluated
    return result is not None and len(result.looks) > 1 and found.estimate.unbiased is not None


def primary_p_value(data: TrialData, found: Analysis) -> PValue | None:
    """The p-value of the design's own test, or else the exact one that allows for its stops."""
    spec = data.spec
    test = family_of(spec.design).test_name(spec).removeprefix("the ")
    if not (test or spec.two_arms):
        test = "exact binomial test"
    if "p_value" in found.statistics:
        return PValue(found.statistics["p_value"], spec.hypotheses.sides, test)
    if "nominal_p" in found.statistics:
        method = f"{test}, with no allowance for the stopping rule"
        return PValue(found.statistics["nominal_p"], spec.hypotheses.sides, method)
    if found.estimate.p_value is None:
        return None
    if is_adjusted(data, found):
        ordering = " by stage-wise ordering" if spec.hypotheses.is_one_sided else ""
        test = f"exact, allowing for the stopping rule{ordering}"
    if spec.two_arms and (is_adjusted(data, found) or not test):
        statistic = "the Bayes factor" if spec.design_priors else "the design's statistic"
        test = (
            f"{test or 'exact'}, with outcomes ranked by {statistic}, and maximised over "
            f"{control_rates(spec)}"
        )
    return PValue(found.estimate.p_value, "one-sided", test)


def _as_observed(data: TrialData, found: Analysis, whose: str = "") -> Iterator[list[str]]:
    seen, confidence = found.observed, found.confidence
    if isinstance(seen, ObservedRate):
        label = f"{terms_of(data.spec).rate_name.capitalize()}, as observed{whose}"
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


def estimates(data: TrialData) -> Iterator[Table]:
    spec, (group,) = data.spec, data.groups
    found, what = group.decided, "Difference" if spec.two_arms else terms_of(spec).rate_name.capitalize()
    written, rows = signed if spec.two_arms else share, list(_as_observed(data, found))
    if is_adjusted(data, found) and found.estimate.unbiased is not None:
        limits = found.estimate.confidence_limits
        ordering = "stage-wise ordering" if spec.hypotheses.is_one_sided else "ordering by the observed rate"
        method = f"Unbiased estimate; limits by {ordering}" if limits else "Unbiased estimate"
        label = f"{what}, allowing for the stopping rule"
        rows.append([label, written(found.estimate.unbiased), span(limits) if limits else "–", method])
    if data.uses_prior and (posterior := found.summaries.get("difference" if spec.two_arms else "treatment")):
        interval = span(posterior.interval, written)
        rows.append([f"{what}, posterior mean", written(posterior.mean), interval, "Credible interval"])
    if found is not group.found:
        rows += _as_observed(data, group.found, f" in all {size_of(group.found).total} patients")
    caption = f"Estimates from {counted(size_of(found).total, patient_analysed(data))}"
    if spec.two_arms:
        caption += (
            f". A difference is the rate with {names.treatment(spec)} less that with {names.control(spec)}, "
            "in percentage points"
        )
    # The protocol of a design that decides by a prior promises one only after an interim in a single arm.
    is_promised = not (data.uses_prior and data.subject.trial) or (
        is_adjusted(data, found) and not spec.two_arms
    )
    if is_promised and (p := primary_p_value(data, found)):
        caption += f". The {p.sides} p-value is {p_value(p.value, level_of(spec))} ({p.method})"
    if rows:
        header = ["", "Estimate", f"{rate(found.level)} interval", "Method"]
        yield Table(f"{caption}.", header, rows, left=(0, 3))
