"""The evidence in observed data, and what a design makes of it."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..adaptation.error_rates import ErrorRates
from ..adaptation.thresholds import threshold_at
from ..common.strict_json import rounded
from ..common.wording import grade, number, probability
from ..data.source import Provenance
from ..designs.registry import family_of
from ..errors import InputError
from ..exact.estimate import Ending
from ..exact.lattice import Counts, Size
from ..exact.mixture import Mixture, RatePrior
from ..exact.rule import Decision
from ..exact.ties import at_most
from ..exact.truncated import difference_above
from ..result.model import Result
from ..result.to_trial import rule_of
from ..search.implied_targets import with_implied_targets
from ..spec.models import Spec
from ..spec.scenarios import arm_priors, beyond_h0, models, observed_in_h0, truncated
from ..spec.values import scalars
from ..spec.values.compounds import ARMS
from ..spec.values.priors import ArmPriors
from . import estimates, forecasts
from .estimates import Estimate
from .fixed_spec import pinned
from .observed import ObservedEffect, ObservedRate, usual_summaries
from .toxicity_finding import ToxicityFinding


@dataclass(frozen=True)
class Observed:
    size: Size
    counts: Counts


@dataclass(frozen=True)
class Posterior:
    mean: float
    interval: list[float]


@dataclass
class Analysis:
    """The JSON of `analyze`. The fields from `look` on need a design, and the evidence needs responders."""

    # The counts of each arm. With a patient list it also has the numbers of patients of each kind.
    data: dict[str, Any]
    bf01: float | None
    bf10: float | None
    log_bf01: float | None
    grade: str | None
    level: float
    posterior: dict[str, Posterior | float | None]
    mixture_weights: dict[str, dict[str, list[float]]]
    observed: ObservedRate | ObservedEffect | None = None
    look: int | None = None
    # A decision of the design's rule, the name of a second rule that stops the trial, or "pending".
    decision: str | None = None
    threshold: float | None = None
    decision_by_thresholds: Decision | None = None
    statistics: dict[str, float] = field(default_factory=dict)
    predictive_probability: float | None = None
    predictive_probability_with_stops: float | None = None
    conditional_power: dict[str, float | None] = field(
        default_factory=lambda: dict.fromkeys(("h0", "h1", "observed"))
    )
    estimate: Estimate = field(default_factory=Estimate)
    error_rates: ErrorRates | None = None
    toxicity: ToxicityFinding | None = None
    # With a patient list: each planned look that enough patients have entered.
    history: list[dict[str, object]] | None = None
    # With several groups: each group's name and analysis, and the one selected or those in a close call.
    cohorts: list[dict[str, Any]] | None = None
    selected: str | None = None
    close_call: list[str] = field(default_factory=list)
    source: Provenance | None = None
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, level: float) -> "Analysis":
        return cls({}, None, None, None, None, level, {}, {})

    def with_forecasts(self, found: forecasts.Forecasts) -> "Analysis":
        return replace(self, **vars(found))

    @property
    def arms(self) -> dict[str, dict[str, int]]:
        return {name: self.data[name] for name in ARMS if name in self.data}

    @property
    def summaries(self) -> dict[str, Posterior]:
        return {name: each for name, each in self.posterior.items() if isinstance(each, Posterior)}


def read_observed(control: str | None, treatment: str | None, responders: str | None) -> Observed:
    if responders is not None and control is None and treatment is None:
        count, patients = scalars.flag_value("--responders", scalars.counts_of, responders)
        return Observed(Size(0, patients), (0, count))
    if responders is not None or control is None or treatment is None:
        raise InputError(
            "Give the data as --control 38/60 --treatment 48/59, or for a single arm --responders 4/17."
        )
    in_control, controls = scalars.flag_value("--control", scalars.counts_of, control)
    in_treatment, treated = scalars.flag_value("--treatment", scalars.counts_of, treatment)
    return Observed(Size(controls, treated), (in_control, in_treatment))


def posteriors(spec: Spec, data: Observed) -> dict[str, RatePrior]:
    """Each arm's posterior, from the analysis prior over all rates."""
    prior = arm_priors(spec)
    treatment = prior.treatment.updated(data.counts[1], data.size.treatment)
    if not spec.two_arms:
        return {"treatment": treatment}
    return {"control": prior.control.updated(data.counts[0], data.size.control), "treatment": treatment}


def log_bayes_factor(spec: Spec, size: Size, counts: Counts) -> float:
    """The log Bayes factor of H0 against H1. A design without one of its own gets the directional test's."""
    h0, h1 = models(spec.hypotheses, spec.analysis_priors)
    return h0.log_sequence_at(size, counts) - h1.log_sequence_at(size, counts)


def analyze(spec: Spec, result: Result | None, data: Observed, level: float) -> Analysis:
    """The evidence in the data, and with a result also the design's decision."""
    log_bf01 = log_bayes_factor(spec, data.size, data.counts)
    arms = zip(ARMS, data.counts, (data.size.control, data.size.treatment), strict=True)
    found = Analysis(
        data={arm: {"responders": count, "patients": patients} for arm, count, patients in arms if patients},
        bf01=_exp(log_bf01),
        bf10=_exp(-log_bf01),
        log_bf01=log_bf01,
        grade=grade(log_bf01),
        level=level,
        posterior={
            **_summaries(posteriors(spec, data), level),
            "probability_h1": _probability_h1(spec, data),
        },
        mixture_weights=_mixture_weights(spec, data),
        observed=usual_summaries(data.size, data.counts, level),
    )
    if result:
        found = found.with_forecasts(forecasts.after_counts(result, data.size, data.counts))
        _add_decision(found, result, data)
    else:
        found.estimate = estimates.without_design(spec, data.size, data.counts, level)
    return rounded(found, negligible=0)


def without_test(found: Analysis) -> Analysis:
    """The same analysis with only the figures that need no null hypothesis."""
    estimate = replace(found.estimate, p_value=None)
    return replace(found, bf01=None, bf10=None, log_bf01=None, grade=None, estimate=estimate)


def _probability_h1(spec: Spec, data: Observed) -> float | None:
    """The posterior probability of H1, or None in a two-sided test, where it is always 1."""
    hypotheses, arms = spec.hypotheses, posteriors(spec, data)
    if hypotheses.is_two_sided:
        return None
    posterior = ArmPriors(**arms) if spec.two_arms else arms["treatment"]
    return min(1.0, math.exp(truncated(posterior, beyond_h0(hypotheses)).log_kept))


def _mixture_weights(spec: Spec, data: Observed) -> dict[str, dict[str, list[float]]]:
    """How the data moved the weights of each arm whose prior is a mixture."""
    found = {}
    for arm, posterior in posteriors(spec, data).items():
        if isinstance(posterior, Mixture):
            stages = {"prior": getattr(arm_priors(spec), arm), "posterior": posterior}
            found[arm] = {stage: [weight for weight, _ in each.parts] for stage, each in stages.items()}
    return found


def _exp(log_value: float) -> float | None:
    return math.exp(log_value) if abs(log_value) < 708 else None


def _summaries(arms: dict[str, RatePrior], level: float) -> dict[str, Posterior]:
    tails = (1 - level) / 2, (1 + level) / 2
    found = {arm: Posterior(beta.mean, list(map(beta.quantile, tails))) for arm, beta in arms.items()}
    if "control" in arms:
        interval = [_difference_quantile(arms["control"], arms["treatment"], tail) for tail in tails]
        found["difference"] = Posterior(arms["treatment"].mean - arms["control"].mean, interval)
    return found


def _difference_quantile(control: RatePrior, treatment: RatePrior, share: float) -> float:
    low, high = -1.0, 1.0
    for _ in range(34):
        middle = (low + high) / 2
        if 1 - difference_above(control, treatment, middle) < share:
            low = middle
        else:
            high = middle
    return round((low + high) / 2, 9)


def efficacy_threshold(result: Result, index: int) -> float | None:
    return threshold.value if (threshold := threshold_at(result, index)) else None


def _add_decision(found: Analysis, result: Result, data: Observed) -> None:
    rule, family, size, fixed = rule_of(result), family_of(result.spec.design), data.size, pinned(result)
    if family.statistics:
        found.statistics = family.statistics(fixed, size, data.counts)
        if "posterior_h1" in found.statistics:  # It allows for a historical standard, if there is one.
            found.posterior["probability_h1"] = found.statistics["posterior_h1"]
    index = next((index for index, look in enumerate(rule.looks) if look.size == size), None)
    if index is None:
        found.decision_by_thresholds = _by_thresholds(with_implied_targets(fixed), data)
        found.warnings.append(
            f"The design has no planned look at {_said(size)} patients. For a decision, "
            "say what this analysis is: "
            "--look interim or --look final."
        )
        return
    found.look = index + 1
    found.decision = rule.looks[index].decide(data.counts, final=rule.looks[index] is rule.final)
    found.threshold = efficacy_threshold(result, index)
    ending = Ending(rule, index, data.counts)
    if found.decision != "continue" and (estimate := estimates.after(fixed, ending, found.level)):
        found.estimate = estimate
        found.warnings += _fails_despite_p_value(fixed, found, data)
    elif found.decision != "continue" or (fixed.binding and not ending.can_happen):
        found.warnings.append(
            "A trial that followed the design would have stopped before this count, so there is no estimate."
        )


def _fails_despite_p_value(spec: Spec, found: Analysis, data: Observed) -> list[str]:
    """Why a trial does not reject H0 although its p-value is within the type-I target."""
    p_value = found.statistics.get("p_value", found.estimate.p_value)
    level = spec.shown_targets.get("freq_type1")
    if found.decision in ("efficacy", "harm") or p_value is None or not (level and at_most(p_value, level)):
        return []
    reason = "The decision follows the design's cut-off, which is stricter than that level."
    if observed_in_h0(spec.hypotheses, data.size)[data.counts]:
        reason = (
            "Success needs an observed effect in H1, and this one lies in H0. The p-value is small only "
            "because few trials under H0 pass the interim analysis."
        )
    return [
        f"H0 is not rejected, although the p-value of {probability(p_value)} is within the type-I target "
        f"of {number(level)}. {reason}"
    ]


def _said(size: Size) -> str:
    return f"{size.control} control and {size.treatment} treatment" if size.control else str(size.total)


def _by_thresholds(fixed: Spec, data: Observed) -> Decision | None:
    """What the thresholds of the nearest planned look would give, with no regard to the error rates."""
    thresholds, totals, total = family_of(fixed.design).thresholds_of(fixed), fixed.totals, data.size.total
    if not thresholds:
        return None
    index = min(range(len(totals)), key=lambda each: abs(totals[each] - total))
    final = total >= totals[-1] if thresholds.aim_at_the_end else index == len(totals) - 1
    return thresholds.look_at(fixed, data.size, final, index).decide(data.counts, final)
