"""What `analyze` prints."""

import math
from collections.abc import Iterator

from ...blocks import Block, Heading, Paragraph, Table
from ...designs.calibration import describe
from ...result import Result, has_departed
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...spec.values.priors import prior_in_words
from ...tasks.analysis import Analysis
from ...wording import from_log, listed, number, probability
from . import as_it_ran, phrases, tables

_DECISIONS = {
    "futility": ". The trial ends, and H0 is not rejected.",
    "efficacy": ". The trial ends, and H0 is rejected.",
    "harm": ". The trial ends: H0 is rejected, with the treatment on the worse side.",
    "toxicity": ". The trial stops, whatever the response.",
    "continue": " to the next look.",
    "inconclusive": ". The trial ends with neither threshold reached.",
}


def _span(interval: list[float]) -> str:
    return "{:.4f} to {:.4f}".format(*interval)


def _decision(result: Result, found: Analysis) -> str:
    spec, decision, toxicity = result.spec, found.decision, found.toxicity
    if not decision:
        if not found.data and toxicity and toxicity.stops is not None:
            return "No decision: response is judged at this size too. Add --responders."
        return "No decision: the design has no look at this size. Add --look interim or --look final."
    if decision == "inconclusive" and not spec.has_response_rule:
        return "Decision: no stop. The trial has reached its end within the boundary."
    name = phrases.success(spec) if decision == "efficacy" else decision
    where = f" at look {found.look} of {len(result.looks)}" if found.look else ""
    text = spec.in_terms(f"Decision{where}: {name}{_DECISIONS[decision]}")
    if decision == "futility" and found.look != len(result.looks) and not spec.binding:
        text += " The stop is not binding: going on would keep the type-I error."
    if toxicity and toxicity.stops is not None:
        limit = (
            f"{toxicity.boundary} or more toxicities stop"
            if toxicity.boundary
            else "no number of toxicities stops"
        )
        text += f" At {toxicity.patients} patients, {limit} the trial."
    return text


def _forecasts(found: Analysis) -> Iterator[str]:
    if (chance := found.predictive_probability) is None:
        return
    with_stops = probability(found.predictive_probability_with_stops or 0)
    stops = f", or {with_stops} with the later looks' stops" if with_stops != probability(chance) else ""
    yield (
        "If the trial ran to its end, the predictive probability of success "
        f"would be {probability(chance)}{stops}."
    )
    names = {"h0": "at the rates of H0", "h1": "at those of H1", "observed": "at the observed rates"}
    powers = [
        f"{probability(value)} {names[at]}"
        for at, value in found.conditional_power.items()
        if value is not None
    ]
    yield f"If it goes on, the conditional power is {listed(powers)}."


def _weights(spec: Spec, found: Analysis) -> Iterator[Table]:
    for arm, weights in found.mixture_weights.items():
        parts = (prior_in_words(part) for _, part in getattr(arm_priors(spec), arm).parts)
        rows = [[part, *map(probability, pair)] for part, *pair in zip(parts, *weights.values(), strict=True)]
        yield Table(
            "", [f"Part of the {f'{arm} ' * spec.two_arms}prior", "Weight before", "After the data"], rows
        )


def _estimates(spec: Spec, result: Result | None, found: Analysis) -> Iterator[Table]:
    estimate, limits = found.estimate, found.estimate.confidence_limits
    if estimate.unbiased is None:
        return
    values = {
        "Unbiased control rate": estimate.unbiased_control,
        "Unbiased treatment rate": estimate.unbiased_treatment,
        "Unbiased difference" if spec.two_arms else "Unbiased estimate": estimate.unbiased,
    }
    rows = [[label, f"{value:.4f}"] for label, value in values.items() if value is not None]
    if estimate.p_value is not None:
        rows.append(
            [f"One-sided p-value{phrases.control_range(spec, short=True)}", probability(estimate.p_value)]
        )
    if not spec.two_arms:
        rows.append(
            [f"Two-sided {number(100 * found.level)}% confidence limits", _span(limits) if limits else "none"]
        )
    caption = "Exact, for a size that was fixed in advance:"
    if result and len(result.looks) > 1:
        order = "stage-wise order" if spec.hypotheses.is_one_sided else "the order of their observed rates"
        has_order = spec.hypotheses.is_one_sided or not spec.two_arms
        caption = "Allowing for the design's stops" + (f", with outcomes in {order}:" if has_order else ":")
    yield Table(caption, (), rows, left=(0, 1))


def _evidence(spec: Spec, result: Result | None, found: Analysis, log_bf01: float) -> list[str]:
    """The design's own statistic comes first."""
    names = describe(result).statistics if result else {}
    lines = [f"{names[name]} is {probability(value)}." for name, value in found.statistics.items()]
    factors = f"BF01 = {from_log(log_bf01)} and BF10 = {from_log(-log_bf01)}"
    # A design with a statistic reports it, unless it is the Bayes factor.
    aside = "" if spec.design_priors and not found.statistics else "No part of this design's rule: "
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
    seen = [f"{listed(arms)} {what}"] if arms else []
    seen += [f"{found.toxicity.toxicities}/{found.toxicity.patients} toxicities"] if found.toxicity else []
    yield Heading(f"{spec.name + ': ' if spec.name else ''}{', '.join(seen)}", 1)
    if result:
        yield Paragraph(_decision(result, found))
    if found.log_bf01 is None:
        return
    if result and has_departed(result):
        yield as_it_ran.looks(result)
    yield Paragraph("\n".join([*_evidence(spec, result, found, found.log_bf01), *_forecasts(found)]))
    names = {
        "control": "Control",
        "treatment": "Treatment" if spec.two_arms else "Rate",
        "difference": "Treatment − control",
    }
    rows = [[names[arm], f"{each.mean:.4f}", _span(each.interval)] for arm, each in found.summaries.items()]
    yield Table("", ["Posterior, untruncated prior", "Mean", f"{level} credible interval"], rows)
    yield from _weights(spec, found)
    yield from _estimates(spec, result, found)
    yield tables.assumptions(spec, {})
