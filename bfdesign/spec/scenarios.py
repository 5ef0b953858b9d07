"""A spec's hypotheses and priors as the distributions that the mathematics works with."""

from ..exact.beta import Beta
from ..exact.figures import Scenarios
from ..exact.mass import Model, OneRate, Rates, TwoRates
from ..exact.supremum import Null
from .models import Spec
from .sections import Hypotheses
from .values.compounds import FLAT, ArmPriors, PriorPair


def truncated(prior: Beta | ArmPriors, side: int, cut: float) -> OneRate | TwoRates:
    if isinstance(prior, Beta):
        return OneRate(prior, side, cut)
    return TwoRates(prior.control or FLAT, prior.treatment or FLAT, side, cut)


def models(hypotheses: Hypotheses, priors: PriorPair) -> tuple[Model, OneRate | TwoRates]:
    """H0 and H1, each with its prior truncated to it."""
    better, edge = hypotheses.better, hypotheses.edge
    null, alternative = priors
    h0 = truncated(null, -better * hypotheses.is_directional, edge) if null else Rates(edge)
    return h0, truncated(alternative or FLAT, 0 if hypotheses.is_two_sided else better, edge)


def arm_priors(spec: Spec) -> TwoRates:
    """The analysis prior of each arm's rate, untruncated: the prior for estimates and forecasts."""
    model = truncated(spec.analysis_priors[1] or FLAT, 0, 0)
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
