"""What `analyze` says about one arm or one comparison."""

import math
from collections.abc import Iterator, Sequence

from ....adaptation.thresholds import threshold_at
from ....common.blocks import Block, Paragraph, Table
from ....common.wording import equals, from_log, listed, percent, probability
from ....designs.family import Wording
from ....designs.registry import family_of, terms_of
from ....exact.intervals import METHOD_NAMES
from ....result import Result, has_departed, occurring, trial_of
from ....search.hypotheses_wording import hypotheses_in_symbols
from ....spec.models import Spec
from ....spec.scenarios import arm_priors
from ....spec.values.prior_words import is_flat, prior_formula, prior_in_words
from ....spec.values.priors import ArmPriors
from ....tasks.analysis.findings import Analysis
from ....tasks.analysis.observed import ObservedEffect, ObservedRate
from ....trial.kinds import safeguard
from ...words import departure, phrases, tables
from ...words.description import describe
from .toxicity import boundary_in_words, toxicities_in_words, toxicity_verdict

_DECISIONS = {
    "futility": ". The trial ends, and H0 is not rejected.",
    "efficacy": ". The trial ends, and H0 is rejected.",
    "harm": ". The trial ends: H0 is rejected, with the treatment on the worse side.",
    "continue": " to the next look.",
    "pending": ". Outcomes that are not yet known could change it.",
    "inconclusive": ". The trial ends with neither threshold reached.",
}


def _span(interval: list[float]) -> str:
    return "{:.4f} to {:.4f}".format(*interval)


def _verdict(result: Result, wording: Wording, found: Analysis) -> Iterator[str]:
    """The decision by the design's own rule."""
    spec, decision = result.spec, found.decision
    if not decision and found.history is not None:
        yield "No decision yet: too few patients have entered for the first look."
        return
    if not decision:
        yield "No decision: the design has no look at this size."
        yield from ["Add --look interim or --look final."] * (
            "actual" not in spec.unused and not result.endpoints
        )
        return
    name = phrases.success(spec) if decision == "efficacy" else terms_of(spec).of(decision)
    yield f"Decision{phrases.at_look(result, found.look)}: {name}{_DECISIONS[decision]}"
    if decision == "futility" and found.look != len(result.looks) and not spec.binding:
        yield "The stop is non-binding: continuing would not inflate the type-I error."
    yield from _criteria(result, wording, found)
    if (
        found.look
        and trial_of(result).response is not None
        and has_departed(result)
        and (threshold := threshold_at(result, found.look - 1))
    ):
        yield f"At this sample size, {phrases.rejection(spec)} needs {threshold}."


def verdict(result: Result, found: Analysis) -> str:
    seen, by_toxicity = found.toxicity, toxicity_verdict(result, found)
    sentences = [by_toxicity] if by_toxicity else list(_verdict(result, describe(result), found))
    # With a patient list, the toxicities are all the known ones, and not those of the deciding look.
    if seen and found.decision and found.history is None:
        sentences.append(boundary_in_words(seen))
    return " ".join(sentences)


def _criteria(result: Result, wording: Wording, found: Analysis) -> Iterator[str]:
    """Where a design has words of its own for its conclusions, what they mean at this look."""
    terms = terms_of(result.spec)
    if terms.are_own and found.look and wording.futility:
        index, criteria = found.look - 1, {"futility": wording.futility, "efficacy": wording.efficacy}
        possible = occurring([result.looks[index]])
        if said := [
            f"{terms.of(name)} if {texts[index]}" for name, texts in criteria.items() if name in possible
        ]:
            yield f"The rule here is {', and otherwise '.join(said)}."


def _is_on_the_worse_side(spec: Spec, found: Analysis) -> bool:
    seen = found.observed
    effect = seen.rate - spec.hypotheses.p0 if isinstance(seen, ObservedRate) else seen and seen.difference
    return spec.hypotheses.better * (effect or 0) < 0


def _forecasts(spec: Spec, result: Result | None, found: Analysis) -> Iterator[str]:
    chance, without_stops = found.predictive_probability_with_stops, found.predictive_probability
    if chance is None or without_stops is None or not result:
        return
    goes_on = found.decision in (None, "continue", "pending")
    case = "On the data so far" if goes_on else "If the trial went on despite this stop"
    yield (
        f"{case}, the predictive probability of success {'is' if goes_on else 'would be'} "
        f"{probability(chance)}."
    )
    if probability(without_stops) != probability(chance):
        yield f"If no interim look could stop the trial, it would be {probability(without_stops)}."
    names = {"h0": "under H0", "h1": "under H1", "observed": "at the observed rates"}
    powers = [
        f"{probability(value)} {names[at]}"
        for at, value in found.conditional_power.items()
        if value is not None
    ]
    if powers:
        yield f"The conditional power {'is' if goes_on else 'would be'} {listed(powers)}."
    if spec.hypotheses.is_two_sided and _is_on_the_worse_side(spec, found):
        yield (
            "So far the treatment is on the worse side. A two-sided rule may then continue, to test for "
            "harm, and these forecasts count only efficacy."
        )


def _weights(spec: Spec, found: Analysis) -> Iterator[Table]:
    for arm, weights in found.mixture_weights.items():
        parts = (prior_formula(part) for _, part in getattr(arm_priors(spec), arm).parts)
        rows = [[part, *map(probability, pair)] for part, *pair in zip(parts, *weights.values(), strict=True)]
        yield Table(
            "",
            [f"Component of the {f'{arm} ' * spec.two_arms}prior", "Weight before", "After the data"],
            rows,
        )


def _ratio_row(label: str, ratio: float | None, limits: Sequence[float | None]) -> list[str]:
    span = " to ".join("infinity" if end is None else f"{end:.4f}" for end in limits)
    return [label, "undefined" if ratio is None else f"{ratio:.4f}", span, "Miettinen–Nurminen"]


def estimates_as_observed(found: Analysis, caption: str) -> Table:
    """The usual estimates, as any statistics package would give them for these counts."""
    seen, confidence = found.observed, found.confidence
    of_a_rate, of_a_difference = METHOD_NAMES[confidence.of_a_rate], METHOD_NAMES[confidence.of_a_difference]
    rows = []
    if isinstance(seen, ObservedEffect):
        for arm, limits in (("control", seen.control_limits), ("treatment", seen.treatment_limits)):
            rate = found.data[arm]["responders"] / found.data[arm]["patients"]
            rows.append([arm.capitalize(), f"{rate:.4f}", _span(limits), of_a_rate])
        difference = [f"{seen.difference:.4f}", _span(seen.difference_limits), of_a_difference]
        rows.append(["Treatment − control", *difference])
        rows.append(_ratio_row("Treatment / control", seen.ratio, seen.ratio_limits))
        rows.append(_ratio_row("Odds ratio", seen.odds_ratio, seen.odds_ratio_limits))
    elif seen:
        rows.append(["Rate", f"{seen.rate:.4f}", _span(seen.rate_limits), of_a_rate])
    header = ["", "Estimate", f"{percent(found.level)}% confidence interval", "Method"]
    return Table(caption, header, rows, left=(0, 3))


def estimate_cells(seen: ObservedRate | ObservedEffect | None) -> list[str]:
    """The rate or the difference, and its limits."""
    if isinstance(seen, ObservedEffect):
        return [f"{seen.difference:.4f}", _span(seen.difference_limits)]
    return [f"{seen.rate:.4f}", _span(seen.rate_limits)] if seen else ["–", "–"]


def _observed(spec: Spec, found: Analysis) -> Iterator[Block]:
    yield estimates_as_observed(found, "Unadjusted estimates, which ignore any stopping rule:")
    if spec.two_arms and isinstance(seen := found.observed, ObservedEffect):
        yield Paragraph(
            f"The unadjusted two-sided p-value is {probability(seen.fisher_p)} by Fisher's exact test, and "
            f"{probability(seen.chi_square_p)} by the chi-square test."
        )


def p_value_label(spec: Spec, sides: str) -> str:
    """There are several tests, so the label says which this is."""
    test = (
        (family_of(spec.design).test_name(spec) or "exact binomial test") if spec.look_count == 1 else "exact"
    )
    if spec.two_arms:
        own = family_of(spec.design).test_name(spec) if spec.look_count == 1 or not spec.is_nominal else ""
        test = own or "exact, by the design's statistic"
    return f"{sides.capitalize()} p-value ({test}{phrases.control_range(spec, short=True)})"


def _estimates(spec: Spec, result: Result | None, found: Analysis) -> Iterator[Table]:
    """The estimates adjusted for the design. With one look, only the p-value is new."""
    estimate, limits = found.estimate, found.estimate.confidence_limits
    p_value, sides = estimate.p_value, "one-sided"
    if "p_value" in found.statistics:
        p_value, sides = found.statistics["p_value"], spec.hypotheses.sides
    p_values = [] if p_value is None else [[p_value_label(spec, sides), probability(p_value)]]
    if not result or len(result.looks) == 1:
        yield from [Table("", (), p_values, left=(0, 1))] if p_values else []
        return
    if estimate.unbiased is None:
        return
    values = {
        "Unbiased estimate of pC": estimate.unbiased_control,
        "Unbiased estimate of pT": estimate.unbiased_treatment,
        "Unbiased estimate of pT − pC" if spec.two_arms else "Unbiased estimate": estimate.unbiased,
    }
    rows = [[label, f"{value:.4f}"] for label, value in values.items() if value is not None] + p_values
    if not spec.two_arms:
        rows.append(
            [f"Two-sided {percent(found.level)}% confidence interval", _span(limits) if limits else "none"]
        )
    yield Table(f"{_how_estimated(spec, result)}:", (), rows, left=(0, 1))


def _how_estimated(spec: Spec, result: Result) -> str:
    text = "Adjusted for the stopping rule"
    if spec.hypotheses.is_one_sided:
        text += ", by stage-wise ordering"
    elif not spec.two_arms:
        text += ", with outcomes ordered by their observed rates"
    if not spec.binding and "futility" in occurring(result.looks[:-1]):
        ignoring = "the p-value ignores" if spec.two_arms else "the p-value and the limit nearer H0 ignore"
        text += f". As the {terms_of(spec).futility} stops are non-binding, {ignoring} them"
    return text


def _prior(spec: Spec) -> str:
    """The prior of the posterior summaries: the analysis prior of H1, over all rates."""
    priors = arm_priors(spec)
    if not is_flat(ArmPriors(priors.control, priors.treatment)):
        return (
            "the analysis prior"
            if spec.analysis_priors[0] in (None, spec.analysis_priors[1])
            else "the analysis prior of H1"
        )
    return "the prior Beta(1, 1) for each arm" if spec.two_arms else "a Beta(1, 1) prior"


def _evidence(
    spec: Spec, wording: Wording | None, found: Analysis, log_bf01: float, is_bayesian: bool
) -> list[str]:
    """The design's own statistic comes first."""
    names = wording.statistics if wording else {}
    lines = [
        f"{names[name]} {equals(value)}." for name, value in found.statistics.items() if name != "p_value"
    ]
    if not is_bayesian:
        return lines
    factors = f"BF01 = {from_log(log_bf01)} and BF10 = {from_log(-log_bf01)}"
    # A design with a statistic reports it, unless it is the Bayes factor.
    aside = "" if spec.design_priors and not found.statistics else "For information only: "
    beyond = found.posterior["probability_h1"]
    if isinstance(beyond, float) and not any(
        math.isclose(beyond, each) for name, each in found.statistics.items() if name != "p_value"
    ):
        lines.append(f"P({hypotheses_in_symbols(spec)[1]} | data) {equals(beyond)}, with {_prior(spec)}.")
    return [*lines, f"{aside}{factors}{',' if aside else ':'} {found.grade}."]


def title(spec: Spec, found: Analysis) -> str:
    arms = [
        f"{arm['responders']}/{arm['patients']}" + (f" {name}" if spec.two_arms else "")
        for name, arm in found.arms.items()
    ]
    seen = [f"{listed(arms)} {terms_of(spec).counted}"] if arms else []
    if found.toxicity:
        seen.append(toxicities_in_words(found.toxicity))
    return ", ".join(seen) or (
        "an arm has no known outcome yet" if spec.two_arms else "no outcome is known yet"
    )


def figures(spec: Spec, result: Result | None, found: Analysis, full: bool) -> Iterator[Block]:
    """Unless `full`, a design that uses no prior has no Bayes factor, and a posterior only with a prior."""
    if not found.arms:
        return
    wording, level = describe(result) if result else None, f"{percent(found.level)}%"
    if result and has_departed(result):
        yield departure.looks(result)
    if result and found.error_rates:
        yield from departure.beside_the_plan(result, found.error_rates)
    is_bayesian = full or not wording or wording.uses_prior
    lines = [] if found.log_bf01 is None else _evidence(spec, wording, found, found.log_bf01, is_bayesian)
    if lines := [*lines, *_forecasts(spec, result, found)]:
        yield Paragraph("\n".join(lines))
    yield from _estimates(spec, result, found)
    yield from _observed(spec, found)
    names = {
        "control": "Control",
        "treatment": "Treatment" if spec.two_arms else "Rate",
        "difference": "Treatment − control",
    }
    rows = [[names[arm], f"{each.mean:.4f}", _span(each.interval)] for arm, each in found.summaries.items()]
    if has_posterior := is_bayesian or not is_flat(spec.analysis_priors[1]):
        yield Table("", ["Posterior", "Mean", f"{level} credible interval"], rows)
        yield from _weights(spec, found)
    if result and safeguard(trial_of(result)):
        yield Paragraph("These figures leave out the stops for toxicity.")
    if found.log_bf01 is None:
        prior = prior_in_words(arm_priors(spec).treatment)
        yield Paragraph(f"The prior is {prior}. To test the rate against a known one, add --p0.")
    elif has_posterior or found.predictive_probability is not None:
        yield tables.assumptions(spec, None)
    elif test := family_of(spec.design).test(spec):
        yield Table("", (), [("Test", test)], left=(0, 1))
