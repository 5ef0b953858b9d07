"""What `analyze` prints."""

import math
from collections.abc import Iterator

from ...blocks import Block, Heading, Paragraph, Table
from ...designs.calibration import describe
from ...designs.registry import family_of
from ...result import Result
from ...spec.models import Spec
from ...tasks.analysis import Analysis
from ...wording import from_log, listed, number, probability
from . import phrases, tables

_DECISIONS = {
    "futility": ". The trial ends without showing efficacy.",
    "efficacy": ". The trial ends, and H0 is rejected.",
    "harm": ". The trial ends: H0 is rejected, with the treatment on the worse side.",
    "continue": " to the next look.",
    "inconclusive": ". The trial ends with neither threshold reached.",
}


def _span(interval: list[float]) -> str:
    return "{:.4f} to {:.4f}".format(*interval)


def _decision(result: Result, found: Analysis) -> str:
    if decision := found.decision:
        name = phrases.success(result.spec) if decision == "efficacy" else decision
        return f"Decision at look {found.look} of {len(result.looks)}: {name}{_DECISIONS[decision]}"
    would = found.decision_by_thresholds
    verdict = f"The thresholds of the nearest look would give: {would}."
    if not would:
        verdict = "A rule in counts gives nothing here."
    return f"No decision: the design has no look at this size. {verdict}"


def _evidence(spec: Spec, result: Result | None, found: Analysis) -> list[str]:
    """The design's own statistic comes first."""
    name = describe(result).statistic if result else ""
    lines = [f"{name} is {probability(value)}." for value in found.statistics.values()]
    factors = f"BF01 = {from_log(found.log_bf01)} and BF10 = {from_log(-found.log_bf01)}"
    # A design with a statistic reports it, unless it is the Bayes factor.
    aside = "" if family_of(spec.design).statistics and not lines else "No part of this design's rule: "
    beyond = found.posterior["probability_h1"]
    if isinstance(beyond, float) and not any(
        math.isclose(beyond, each) for each in found.statistics.values()
    ):
        lines.append(
            f"P({phrases.hypotheses(spec)[1]} | data) is {probability(beyond)}, under the untruncated prior."
        )
    return [*lines, f"{aside}{factors}{',' if aside else ':'} {found.grade}."]


def analysis(spec: Spec, result: Result | None, found: Analysis) -> Iterator[Block]:
    what, level = phrases.noun(spec), f"{number(100 * found.level)}%"
    arms = [
        f"{arm['responders']}/{arm['patients']}" + (f" {name}" if spec.two_arms else "")
        for name, arm in found.data.items()
    ]
    yield Heading(f"{spec.name + ': ' if spec.name else ''}{listed(arms)} {what}", 1)
    if result:
        yield Paragraph(_decision(result, found))
    lines = _evidence(spec, result, found)
    if (chance := found.predictive_probability) is not None:
        with_stops = probability(found.predictive_probability_with_stops or 0)
        stops = f", or {with_stops} with the later looks' stops" if with_stops != probability(chance) else ""
        lines.append(
            "If the trial ran to its end, the predictive probability of success "
            f"would be {probability(chance)}{stops}."
        )
    yield Paragraph("\n".join(lines))
    names = {
        "control": "Control",
        "treatment": "Treatment" if spec.two_arms else "Rate",
        "difference": "Treatment − control",
    }
    rows = [[names[arm], f"{each.mean:.4f}", _span(each.interval)] for arm, each in found.summaries.items()]
    yield Table("", ["Posterior, untruncated prior", "Mean", f"{level} credible interval"], rows)
    if (estimate := found.estimate).unbiased is not None and estimate.p_value is not None:
        limits = _span(estimate.confidence_limits) if estimate.confidence_limits else "none"
        rows = [
            ["Unbiased estimate", f"{estimate.unbiased:.4f}"],
            ["One-sided p-value", probability(estimate.p_value)],
            [f"Two-sided {level} confidence limits", limits],
        ]
        caption = "Exact, for a size that was fixed in advance:"
        if result and len(result.looks) > 1:
            order = (
                "the order of their observed rates" if spec.hypotheses.is_two_sided else "stage-wise order"
            )
            caption = f"Allowing for the design's stops, with outcomes in {order}:"
        yield Table(caption, (), rows, left=(0, 1))
    yield tables.assumptions(spec, {})
