"""The evidence in observed data, whatever the design decides."""

import math
from dataclasses import dataclass, field, replace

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
from ...spec.values.priors import ArmPriors
from ..fixed_spec import pinned
from .observed import Observed, ObservedEffect, ObservedRate, as_reported, usual_summaries


@dataclass(frozen=True)
class Posterior:
    mean: float
    interval: list[float]


@dataclass(frozen=True)
class NullTest:
    """A Bayes factor beyond the range of floats is None. `statistics` are the design's own."""

    bf01: float | None
    bf10: float | None
    log_bf01: float
    grade: str
    probability_h1: float | None = None
    statistics: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Evidence:
    """`posterior` has each arm's rate and their difference. Without a null hypothesis there is no `test`."""

    data: Observed
    observed: ObservedRate | ObservedEffect
    posterior: dict[str, Posterior] = field(default_factory=dict)
    mixture_weights: dict[str, dict[str, list[float]]] = field(default_factory=dict)
    test: NullTest | None = None

    @property
    def statistics(self) -> dict[str, float]:
        return self.test.statistics if self.test else {}

    @property
    def half_width(self) -> float:
        seen = self.observed
        low, high = seen.difference_limits if isinstance(seen, ObservedEffect) else seen.rate_limits
        return (high - low) / 2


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


def _summaries(spec: Spec, data: Observed, confidence: Confidence) -> Evidence:
    """The figures that need no null hypothesis."""
    return Evidence(
        data=data,
        observed=as_reported(usual_summaries(data.size, data.counts, confidence)),
        posterior=as_reported(_credible(posteriors(spec, data), confidence.level)),
        mixture_weights=as_reported(_mixture_weights(spec, data)),
    )


def _test(spec: Spec, data: Observed, statistics: dict[str, float]) -> NullTest:
    log_bf01 = log_bayes_factor(spec, data.size, data.counts)
    # A design's own posterior probability allows for a historical standard, if there is one.
    of_h1 = statistics["posterior_h1"] if "posterior_h1" in statistics else _probability_h1(spec, data)
    return as_reported(
        NullTest(_exp(log_bf01), _exp(-log_bf01), log_bf01, grade(log_bf01), of_h1, statistics)
    )


def evidence_alone(spec: Spec, data: Observed, confidence: Confidence, has_null: bool) -> Evidence:
    return replace(_summaries(spec, data, confidence), test=_test(spec, data, {}) if has_null else None)


def evidence_by_design(result: Result, data: Observed, confidence: Confidence) -> Evidence:
    """An arm that is only ranked, or only estimates, tests nothing."""
    found = _summaries(result.spec, data, confidence)
    if not trial_of(result).response:
        return found
    statistics = family_of(result.spec.design).statistics
    own = statistics(pinned(result), data.size, data.counts) if statistics else {}
    if result.given:  # The design's own p-value takes the size as fixed. The estimate has the valid one.
        own = {name: value for name, value in own.items() if name != "p_value"}
    return replace(found, test=_test(result.spec, data, own))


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
