"""The evidence, forecasts and estimates that `analyze` prints under its decision."""

import math
from collections.abc import Iterator, Sequence

from ....common.blocks import Block, Paragraph, Table
from ....common.figures import figure
from ....common.wording import equals, from_log, listed, number, percent, probability, shortened
from ....designs.registry import family_of, terms_of
from ....exact.intervals import METHOD_NAMES, Confidence
from ....search.hypotheses_wording import hypotheses_in_symbols
from ....spec.models import Spec
from ....spec.scenarios import arm_priors
from ....spec.values.prior_words import is_flat, prior_formula, prior_in_words
from ....spec.values.priors import ArmPriors
from ....tasks.analysis.course import TOXICITY_STOP
from ....tasks.analysis.evidence import Evidence, NullTest
from ....tasks.analysis.observed import ObservedEffect, ObservedRate, observed_rate
from ....tasks.analysis.standing import Group, Standing
from ....trial.kinds import safeguard
from ...words import departure, pairs, phrases, tables
from ...words.estimates import allowing_for_the_amendment, how_to_read_the_p_value
from ...words.needs import needs_of_two_endpoints
from .decision import data_cell
from .patient_list import naming

_TRUE_RATES = {"h0": "under H0", "h1": "under H1", "observed": "at the observed rates"}


def _span(interval: list[float]) -> str:
    return "{:.4f} to {:.4f}".format(*interval)


def interval_heading(confidence: Confidence) -> str:
    return f"{percent(confidence.level)}% confidence interval"


def estimate_cells(seen: ObservedRate | ObservedEffect | None) -> list[str]:
    """The rate or the difference, and its limits."""
    if isinstance(seen, ObservedEffect):
        return [f"{seen.difference:.4f}", _span(seen.difference_limits)]
    return [f"{seen.rate:.4f}", _span(seen.rate_limits)] if seen else ["–", "–"]


def _forecasts(spec: Spec, group: Group, known: Evidence) -> Iterator[str]:
    if not (found := group.forecasts):
        return
    case, verb = (
        ("On the data so far", "is")
        if group.is_open
        else ("If the trial went on despite this stop", "would be")
    )
    yield f"{case}, the predictive probability of success {verb} {probability(found.with_stops)}."
    if probability(found.without_stops) != probability(found.with_stops):
        yield f"If no interim look could stop the trial, it would be {probability(found.without_stops)}."
    if powers := [f"{probability(value)} {_TRUE_RATES[at]}" for at, value in found.conditional_power.items()]:
        yield f"The conditional power {verb} {listed(powers)}."
    seen = known.observed
    effect = seen.difference if isinstance(seen, ObservedEffect) else seen.rate - spec.hypotheses.p0
    if spec.hypotheses.is_two_sided and spec.hypotheses.better * effect < 0:
        yield (
            "So far the treatment is on the worse side. A two-sided rule may then continue, to test for "
            "harm, and these forecasts count only efficacy."
        )


def _weights(spec: Spec, known: Evidence) -> Iterator[Table]:
    for arm, weights in known.mixture_weights.items():
        parts = (prior_formula(part) for _, part in getattr(arm_priors(spec), arm).parts)
        rows = [[part, *map(probability, pair)] for part, *pair in zip(parts, *weights.values(), strict=True)]
        prior = f"the {arm} prior" if spec.two_arms else "the prior"
        yield Table("", [f"Component of {prior}", "Weight before", "After the data"], rows)


def _ratio_row(label: str, ratio: float | None, limits: Sequence[float | None]) -> list[str]:
    span = " to ".join("infinity" if end is None else f"{end:.4f}" for end in limits)
    return [label, "undefined" if ratio is None else f"{ratio:.4f}", span, "Miettinen–Nurminen"]


def _as_observed(known: Evidence, confidence: Confidence, caption: str) -> Table:
    """The usual estimates, as any statistics package would give them for these counts."""
    seen = known.observed
    of_a_rate = METHOD_NAMES[confidence.of_a_rate]
    rows = []
    if isinstance(seen, ObservedEffect):
        for arm, limits in (("control", seen.control_limits), ("treatment", seen.treatment_limits)):
            count, patients = known.data.arms[arm]
            rows.append([arm.capitalize(), f"{count / patients:.4f}", _span(limits), of_a_rate])
        rows.append(["Treatment − control", *estimate_cells(seen), METHOD_NAMES[confidence.of_a_difference]])
        rows.append(_ratio_row("Treatment / control", seen.ratio, seen.ratio_limits))
        rows.append(_ratio_row("Odds ratio", seen.odds_ratio, seen.odds_ratio_limits))
    else:
        rows.append(["Rate", *estimate_cells(seen), of_a_rate])
    return Table(caption, ["", "Estimate", interval_heading(confidence), "Method"], rows, left=(0, 3))


def _p_value_label(spec: Spec, sides: str) -> str:
    """There are several tests, so the label says which this is."""
    own = family_of(spec.design).test_name(spec)
    if spec.two_arms:
        test = (
            own
            if own and (spec.look_count == 1 or not spec.is_nominal)
            else "exact, by the design's statistic"
        )
    else:
        test = (own or "exact binomial test") if spec.look_count == 1 else "exact"
    return f"{sides.capitalize()} p-value ({test}{phrases.control_range(spec, short=True)})"


def _how_estimated(spec: Spec, group: Group) -> str:
    text = "Adjusted for the stopping rule"
    if spec.hypotheses.is_one_sided:
        text += ", by stage-wise ordering"
    elif not spec.two_arms:
        text += ", with outcomes ordered by their observed rates"
    if not spec.binding and any(at.look and at.look.futility.any() for at in group.design.analyses[:-1]):
        ignoring = "the p-value ignores" if spec.two_arms else "the p-value and the limit nearer H0 ignore"
        text += f". As the {terms_of(spec).futility} stops are non-binding, {ignoring} them"
    return f"{text}:"


def _after_the_amendment(standing: Standing, group: Group) -> Iterator[Block]:
    estimate = group.estimate
    assert estimate and estimate.p_value is not None and estimate.confidence_limits
    caption = "Allowing for the amendment (Koyama and Chen)"
    if not standing.spec.binding and len(group.design.analyses) > 1:
        caption += f", and ignoring the non-binding {terms_of(standing.spec).futility} stops"
    rows = [
        ["One-sided p-value", probability(estimate.p_value)],
        [f"Approximate {interval_heading(standing.confidence)}", _span(estimate.confidence_limits)],
    ]
    yield Table(f"{caption}:", (), rows, left=(0, 1))
    yield Paragraph(how_to_read_the_p_value(group))


def _adjusted(standing: Standing, group: Group, known: Evidence) -> Iterator[Table]:
    """The estimates adjusted for the design. With one look, only the p-value is new."""
    spec, estimate = standing.spec, group.estimate
    p_values = []
    if "p_value" in known.statistics:
        p_values.append(
            [_p_value_label(spec, spec.hypotheses.sides), probability(known.statistics["p_value"])]
        )
    elif estimate and estimate.p_value is not None:
        p_values.append([_p_value_label(spec, "one-sided"), probability(estimate.p_value)])
    if len(group.design.analyses) < 2:
        yield from [Table("", (), p_values, left=(0, 1))] if p_values else []
    elif estimate:
        values = {
            "Unbiased estimate of pC": estimate.unbiased_control,
            "Unbiased estimate of pT": estimate.unbiased_treatment,
            "Unbiased estimate of pT − pC" if spec.two_arms else "Unbiased estimate": estimate.unbiased,
        }
        rows = [[label, f"{value:.4f}"] for label, value in values.items() if value is not None] + p_values
        if not spec.two_arms:
            limits = _span(estimate.confidence_limits) if estimate.confidence_limits else "none"
            rows.append([f"Two-sided {interval_heading(standing.confidence)}", limits])
        yield Table(_how_estimated(spec, group), (), rows, left=(0, 1))


def _prior(spec: Spec) -> str:
    """The prior of the posterior summaries: the analysis prior of H1, over all rates."""
    priors = arm_priors(spec)
    if is_flat(ArmPriors(priors.control, priors.treatment)):
        return "the prior Beta(1, 1) for each arm" if spec.two_arms else "a Beta(1, 1) prior"
    is_shared = spec.analysis_priors[0] in (None, spec.analysis_priors[1])
    return "the analysis prior" if is_shared else "the analysis prior of H1"


def _evidence(standing: Standing, test: NullTest, is_bayesian: bool) -> Iterator[str]:
    """The design's own statistic comes first."""
    spec = standing.spec
    own = {name: value for name, value in test.statistics.items() if name != "p_value"}
    yield from (f"{standing.method.statistics[name]} {equals(value)}." for name, value in own.items())
    if not is_bayesian:
        return
    beyond = test.probability_h1
    if beyond is not None and not any(math.isclose(beyond, each) for each in own.values()):
        yield f"P({hypotheses_in_symbols(spec)[1]} | data) {equals(beyond)}, with {_prior(spec)}."
    factors = f"BF01 = {from_log(test.log_bf01)} and BF10 = {from_log(-test.log_bf01)}"
    if spec.design_priors and not test.statistics:
        yield f"{factors}: {test.grade}."
    else:
        yield f"For information only: {factors}, {test.grade}."


def of_one_arm(standing: Standing, group: Group, full: bool) -> Iterator[Block]:
    """Unless `full`, a design that uses no prior has no Bayes factor, and a posterior only with a prior."""
    spec, known = standing.spec, group.known
    if not known:
        return
    if standing.adaptation:
        yield departure.looks(standing.adaptation)
    if group.error_rates:
        yield from departure.beside_the_plan(spec, group.error_rates)
    if group.error_rates and spec.known_outcomes:
        overall = figure("type1", standing.amendments[-1].before.figures["freq_type1"])
        yield Paragraph(f"The overall type-I error stays within {overall}.")
    is_bayesian = full or not standing.trial or standing.method.uses_prior
    evidence = _evidence(standing, known.test, is_bayesian) if known.test else ()
    if lines := [*evidence, *_forecasts(spec, group, known)]:
        yield Paragraph("\n".join(lines))
    if allowing_for_the_amendment(group):
        yield from _after_the_amendment(standing, group)
    else:
        yield from _adjusted(standing, group, known)
    ignored = "the amendment and any stopping rule" if spec.known_outcomes else "any stopping rule"
    yield _as_observed(known, standing.confidence, f"Unadjusted estimates, which ignore {ignored}:")
    if isinstance(seen := known.observed, ObservedEffect):
        yield Paragraph(
            f"The unadjusted two-sided p-value is {probability(seen.fisher_p)} by Fisher's exact test, and "
            f"{probability(seen.chi_square_p)} by the chi-square test."
        )
    if has_posterior := is_bayesian or not is_flat(spec.analysis_priors[1]):
        treatment = "Treatment" if spec.two_arms else "Rate"
        names = {"control": "Control", "treatment": treatment, "difference": "Treatment − control"}
        rows = [
            [names[arm], f"{each.mean:.4f}", _span(each.interval)] for arm, each in known.posterior.items()
        ]
        yield Table(
            "", ["Posterior", "Mean", f"{percent(standing.confidence.level)}% credible interval"], rows
        )
        yield from _weights(spec, known)
    if standing.trial and safeguard(standing.trial):
        yield Paragraph("These figures leave out the stops for toxicity.")
    if not known.test:
        prior = prior_in_words(arm_priors(spec).treatment)
        yield Paragraph(f"The prior is {prior}. To test the rate against a known one, add --p0.")
    elif has_posterior or group.forecasts:
        yield tables.assumptions(spec, None)
    elif test := family_of(spec.design).test(spec):
        yield Table("", (), [("Test", test)], left=(0, 1))


def of_two_endpoints(standing: Standing, group: Group) -> Iterator[Block]:
    spec, confidence = standing.spec, standing.confidence
    if group.stage and (look := group.stage.pairs) and group.decision != TOXICITY_STOP:
        stops = ["efficacy"] if group.stage.is_final else pairs.stops_of(look)
        if said := [f"{name} if {pairs.condition(spec, look, name)}" for name in stops]:
            yield Paragraph(f"The rule at {look.total} patients is {'; and '.join(said)}.")
    if group.is_open and group.outlook:
        needs = list(needs_of_two_endpoints(spec, group.outlook, naming(group).analysis))
        yield from [Paragraph("\n".join(needs))] if needs else []
    if group.error_rates:
        yield from departure.beside_the_plan(spec, group.error_rates)
    rows = []
    for name, tally in zip(
        shortened(spec.endpoint_names, 30), (each.whole for each in group.endpoints), strict=False
    ):
        rows.append(
            [
                name,
                *estimate_cells(observed_rate(tally.count, tally.known, confidence) if tally.known else None),
            ]
        )
    if rows:
        method = METHOD_NAMES[confidence.of_a_rate]
        caption = f"Estimates from all known outcomes, not adjusted for the design ({method}):"
        yield Table(caption, ["Endpoint", "Rate", interval_heading(confidence)], rows)


def of_estimates(standing: Standing) -> Iterator[Block]:
    spec, confidence = standing.spec, standing.confidence
    first, *others = groups = standing.groups
    if others:
        rows = [
            [each.name, data_cell(each), *estimate_cells(each.known.observed if each.known else None)]
            for each in groups
        ]
        header = [
            "Treatment",
            "Data",
            "Difference" if spec.two_arms else "Rate",
            interval_heading(confidence),
        ]
        yield Table("The intervals do not allow for the number of treatments:", header, rows, left=(0, 1))
    elif first.known:
        yield _as_observed(first.known, confidence, "")
    widths = [group.known.half_width for group in groups if group.known]
    if widths and (target := spec.all_targets.get("half_width")) and confidence == spec.confidence:
        which = "The half-width" if len(widths) == 1 else "The largest half-width"
        yield Paragraph(
            f"{which} is {figure('half_width', max(widths), target)}, against a target of {number(target)}."
        )
