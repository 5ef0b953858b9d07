"""The evidence in observed data, whatever the design decides."""

import math
from dataclasses import replace

from scipy import special

from ...common.wording import grade
from ...designs.registry import family_of
from ...exact.intervals import Confidence
from ...exact.lattice import Counts, Size
from ...exact.mixture import Mixture, RatePrior
from ...exact.roots import rising_root
from ...exact.truncated import difference_above
from ...result import Result, trial_of
from ...spec.models import Spec
from ...spec.scenarios import arm_priors, beyond_h0, models, truncated
from ...spec.values.compounds import ARMS
from ...spec.values.priors import ArmPriors
from ..fixed_spec import pinned
from .findings import Analysis, Posterior
from .observed import Observed, usual_summaries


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


def summaries(spec: Spec, data: Observed, confidence: Confidence) -> Analysis:
    """The figures that need no null hypothesis."""
    arms = zip(ARMS, data.counts, (data.size.control, data.size.treatment), strict=True)
    return replace(
        Analysis.empty(confidence),
        data={arm: {"responders": count, "patients": patients} for arm, count, patients in arms if patients},
        posterior={**_credible(posteriors(spec, data), confidence.level), "probability_h1": None},
        mixture_weights=_mixture_weights(spec, data),
        observed=usual_summaries(data.size, data.counts, confidence),
    )


def evidence(
    spec: Spec, data: Observed, confidence: Confidence, statistics: dict[str, float] | None = None
) -> Analysis:
    """The summaries with the evidence on the spec's hypotheses, and any statistics of the design's own."""
    found, log_bf01 = summaries(spec, data, confidence), log_bayes_factor(spec, data.size, data.counts)
    statistics = statistics or {}
    # A design's own posterior probability allows for a historical standard, if there is one.
    of_h1 = statistics["posterior_h1"] if "posterior_h1" in statistics else _probability_h1(spec, data)
    return replace(
        found,
        bf01=_exp(log_bf01),
        bf10=_exp(-log_bf01),
        log_bf01=log_bf01,
        grade=grade(log_bf01),
        posterior=found.posterior | {"probability_h1": of_h1},
        statistics=statistics,
    )


def evidence_by_design(result: Result, data: Observed, confidence: Confidence) -> Analysis:
    """An arm that is only ranked, or only estimates, tests nothing."""
    if not trial_of(result).response:
        return summaries(result.spec, data, confidence)
    statistics = family_of(result.spec.design).statistics
    own = statistics(pinned(result), data.size, data.counts) if statistics else None
    return evidence(result.spec, data, confidence, own)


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


def _credible(arms: dict[str, RatePrior], level: float) -> dict[str, Posterior]:
    tails = (1 - level) / 2, (1 + level) / 2
    found = {arm: Posterior(beta.mean, list(map(beta.quantile, tails))) for arm, beta in arms.items()}
    if "control" in arms:
        interval = [_difference_quantile(arms["control"], arms["treatment"], tail) for tail in tails]
        found["difference"] = Posterior(arms["treatment"].mean - arms["control"].mean, interval)
    return found


def _difference_quantile(control: RatePrior, treatment: RatePrior, share: float) -> float:
    """On the probit scale the distribution function is nearly straight, so few steps find the quantile."""

    def excess(cut: float) -> float:
        below = min(max(1 - difference_above(control, treatment, cut), 1e-16), 1 - 1e-16)
        return float(special.ndtri(below) - special.ndtri(share))

    return round(rising_root(excess, -1, 1, start=treatment.mean - control.mean), 9)
