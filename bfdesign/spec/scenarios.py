"""A spec's hypotheses and priors as the distributions that the mathematics works with."""

from ..exact.figures import Scenarios
from ..exact.mass import Model, Rates
from ..exact.supremum import Null
from ..exact.truncated import Kept, OneRate, TwoRates
from .models import Spec
from .sections import Hypotheses
from .values.priors import FLAT, ArmPriors, Prior, PriorPair


def truncated(prior: Prior, kept: Kept) -> OneRate | TwoRates:
    if isinstance(prior, ArmPriors):
        return TwoRates(prior.control or FLAT, prior.treatment or FLAT, kept)
    return OneRate(prior, kept)


def beyond_h0(hypotheses: Hypotheses, side: int = 1) -> Kept:
    """The effects on H1's side of the edge, or with side −1 on the other."""
    return Kept(side * hypotheses.better, hypotheses.edge)


def models(hypotheses: Hypotheses, priors: PriorPair) -> tuple[Model, OneRate | TwoRates]:
    """H0 and H1, each with its prior truncated to it."""
    null, alternative = priors
    in_h0 = beyond_h0(hypotheses, -1) if hypotheses.is_directional else Kept()
    in_h1 = Kept() if hypotheses.is_two_sided else beyond_h0(hypotheses)
    return truncated(null, in_h0) if null else Rates(hypotheses.edge), truncated(alternative or FLAT, in_h1)


def arm_priors(spec: Spec) -> TwoRates:
    """The analysis prior of each arm's rate, untruncated: the prior for estimates and forecasts."""
    model = truncated(spec.analysis_priors[1] or FLAT, Kept())
    return model if isinstance(model, TwoRates) else TwoRates(FLAT, model.prior)


def null_set(hypotheses: Hypotheses) -> Null:
    low, high = hypotheses.control_range or (0.0, 1.0)
    return Null(hypotheses.edge, -hypotheses.better * hypotheses.is_directional, (low, high))


def scenarios(spec: Spec) -> Scenarios:
    hypotheses = spec.hypotheses
    edge, rates = hypotheses.edge, hypotheses.rates
    null = null_set(hypotheses)
    at_edge = None if spec.two_arms else Rates(edge)
    hoped_for = None if hypotheses.p1 is None else Rates(hypotheses.p1)
    if rates:
        treatment = round(rates.control + edge, 15)
        at_edge = Rates(treatment, rates.control) if 0 <= treatment <= 1 else None
        hoped_for = Rates(rates.treatment, rates.control)
    if spec.design_priors:
        return Scenarios(*models(hypotheses, spec.design_priors), at_edge, hoped_for, null, spec.binding)
    assert at_edge and hoped_for
    return Scenarios(at_edge, hoped_for, at_edge, hoped_for, null, spec.binding)


def expected_control(spec: Spec) -> float | None:
    """The planned control rate, or else the mean of a prior of it that is not flat."""
    if spec.hypotheses.rates:
        return spec.hypotheses.rates.control
    for _, priors in filter(None, (spec.design_priors, spec.analysis_priors)):
        if isinstance(priors, ArmPriors) and priors.control and priors.control != FLAT:
            return min(max(round(priors.control.mean, 2), 0.01), 0.99)
    return None


def borrows_controls(spec: Spec) -> bool:
    """Whether the analysis prior of the control rate is worth more than a flat one."""
    return any(part.effective_size > 2 for _, part in arm_priors(spec).control.parts)
