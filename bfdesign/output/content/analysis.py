"""What `analyze` prints."""

import math
from collections.abc import Iterator

from ...calibration import describe
from ...common.blocks import Block, Heading, Paragraph, Table
from ...common.wording import from_log, listed, percent, probability
from ...designs.registry import family_of
from ...options.actual import words as as_it_ran
from ...result import Result, has_departed, occurring
from ...spec.models import Spec
from ...spec.scenarios import arm_priors
from ...spec.values.priors import prior_in_words
from ...tasks.analysis import Analysis, ToxicityFinding
from ...tasks.observed import ObservedRate
from . import phrases, tables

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
        return f"No decision: {_why_undecided(spec, found)}"
    if decision == "inconclusive" and not spec.has_response_rule:
        return "Decision: no stop. The trial has reached its end within the boundary."
    name = phrases.success(spec) if decision == "efficacy" else decision
    is_earlier = toxicity and toxicity.stopped_earlier
    where = f" at look {found.look} of {len(result.looks)}" if found.look and not is_earlier else ""
    text = spec.in_terms(f"Decision{where}: {name}{_DECISIONS[decision]}")
    if decision == "futility" and found.look != len(result.looks) and not spec.binding:
        text += " The stop is not binding: going on would keep the type-I error."
    return " ".join([text, *_criteria(result, found), *([_of_toxicity(toxicity)] if toxicity else [])])


def _why_undecided(spec: Spec, found: Analysis) -> str:
    can_move = "actual" not in spec.unused
    if found.data:
        return "the design has no look at this size." + " Add --look interim or --look final." * can_move
    if found.toxicity and found.toxicity.stops is not None:
        return "response is judged at this size too. Add --responders."
    ending = " If the trial ends here, add --look final." * can_move
    return f"the rule for toxicity has no look at this size.{ending}"


def _criteria(result: Result, found: Analysis) -> Iterator[str]:
    """Where a design has words of its own for its conclusions, what they mean at this look."""
    spec, wording = result.spec, describe(result)
    if "efficacy" in spec.terms and found.look and wording.futility and found.decision != "toxicity":
        index, criteria = found.look - 1, {"futility": wording.futility, "efficacy": wording.efficacy}
        possible = occurring([result.looks[index]])
        if said := [f"{name} if {texts[index]}" for name, texts in criteria.items() if name in possible]:
            yield spec.in_terms(f"The rule here is {', and otherwise '.join(said)}.")


def _of_toxicity(seen: ToxicityFinding) -> str:
    if seen.stops is None:
        return f"That is for response alone: the rule for toxicity has no look at {seen.patients} patients."
    if seen.stopped_earlier:
        return f"With so many toxicities, the boundary at {seen.reached_at} patients has been reached."
    if not seen.boundary:
        return f"At {seen.patients} patients, no number of toxicities stops the trial."
    return f"At {seen.patients} patients, {seen.boundary} or more toxicities stop the trial."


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


def _observed(found: Analysis) -> Iterator[Block]:
    """The usual estimates and tests, as any statistics package would give them for these counts."""
    seen, limits = found.observed, f"{percent(found.level)}% confidence interval"
    caption = "As observed, with no allowance for any stopping rule:"
    if isinstance(seen, ObservedRate):
        row = ["Rate", f"{seen.rate:.4f}", _span(seen.rate_limits), "Clopper–Pearson"]
        yield Table(caption, ["", "Estimate", limits, "Method"], [row], left=(0, 3))
    elif seen:
        ratio = "undefined" if seen.ratio is None else f"{seen.ratio:.4f}"
        ratio_limits = " to ".join("infinity" if end is None else f"{end:.4f}" for end in seen.ratio_limits)
        rows = [
            ["Treatment − control", f"{seen.difference:.4f}", _span(seen.difference_limits)],
            ["Treatment / control", ratio, ratio_limits],
        ]
        yield Table(caption, ["", "Estimate", limits], rows)
        yield Paragraph(
            "The intervals are by Miettinen and Nurminen's score method. The two-sided p-value is "
            f"{probability(seen.fisher_p)} by Fisher's exact test, and {probability(seen.chi_square_p)} "
            "by the chi-square test."
        )


def _p_value_label(spec: Spec) -> str:
    """Two arms have several exact tests, so the label says which this is."""
    test = "exact binomial test" if spec.look_count == 1 else "exact"
    if spec.two_arms:
        test = family_of(spec.design).test_name(spec) or "exact, by the design's statistic"
    return f"One-sided p-value ({test}{phrases.control_range(spec, short=True)})"


def _estimates(spec: Spec, result: Result | None, found: Analysis) -> Iterator[Table]:
    """What allows for the design. With one look, only the p-value adds to what was observed."""
    estimate, limits = found.estimate, found.estimate.confidence_limits
    p_values = [] if estimate.p_value is None else [[_p_value_label(spec), probability(estimate.p_value)]]
    if not result or len(result.looks) == 1:
        yield from [Table("", (), p_values, left=(0, 1))] if p_values else []
        return
    if estimate.unbiased is None:
        return
    values = {
        "Unbiased control rate": estimate.unbiased_control,
        "Unbiased treatment rate": estimate.unbiased_treatment,
        "Unbiased difference" if spec.two_arms else "Unbiased estimate": estimate.unbiased,
    }
    rows = [[label, f"{value:.4f}"] for label, value in values.items() if value is not None] + p_values
    if not spec.two_arms:
        rows.append(
            [f"Two-sided {percent(found.level)}% confidence limits", _span(limits) if limits else "none"]
        )
    yield Table(spec.in_terms(f"{_how_estimated(spec, result)}:"), (), rows, left=(0, 1))


def _how_estimated(spec: Spec, result: Result) -> str:
    text = "Allowing for the design's stops"
    if spec.hypotheses.is_one_sided:
        text += ", with outcomes in stage-wise order"
    elif not spec.two_arms:
        text += ", with outcomes in the order of their observed rates"
    if not spec.binding and "futility" in occurring(result.looks[:-1]):
        ignoring = "the p-value ignores" if spec.two_arms else "the p-value and the limit nearer H0 ignore"
        text += f". As the stops for futility do not bind, {ignoring} them"
    return text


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
    what, level = phrases.noun(spec), f"{percent(found.level)}%"
    arms = [
        f"{arm['responders']}/{arm['patients']}" + (f" {name}" if spec.two_arms else "")
        for name, arm in found.data.items()
    ]
    seen = [f"{listed(arms)} {what}"] if arms else []
    seen += [f"{found.toxicity.toxicities}/{found.toxicity.patients} toxicities"] if found.toxicity else []
    yield Heading(f"{spec.name + ': ' if spec.name else ''}{', '.join(seen)}", 1)
    if result:
        yield Paragraph(_decision(result, found))
    if not found.data:
        return
    if result and has_departed(result):
        yield as_it_ran.looks(result)
    if result and found.error_rates:
        yield from as_it_ran.beside_the_plan(result, found.error_rates)
    if found.log_bf01 is not None:
        yield Paragraph("\n".join([*_evidence(spec, result, found, found.log_bf01), *_forecasts(found)]))
    yield from _estimates(spec, result, found)
    yield from _observed(found)
    names = {
        "control": "Control",
        "treatment": "Treatment" if spec.two_arms else "Rate",
        "difference": "Treatment − control",
    }
    rows = [[names[arm], f"{each.mean:.4f}", _span(each.interval)] for arm, each in found.summaries.items()]
    yield Table("", ["Posterior, untruncated prior", "Mean", f"{level} credible interval"], rows)
    yield from _weights(spec, found)
    if result and result.toxicity:
        yield Paragraph("These figures are for response alone, and leave out the stops for toxicity.")
    if found.log_bf01 is None:
        prior = prior_in_words(arm_priors(spec).treatment, with_size=True)
        yield Paragraph(f"The prior is {prior}. To test the rate against a known one, add --p0.")
    else:
        yield tables.assumptions(spec, {})
