"""A spec's hypotheses and priors as the distributions that the mathematics works with."""

import math
from collections.abc import Iterator

from ..exact.beta import Beta
from ..exact.figures import Scenarios
from ..exact.mass import Model, OneRate, Rates, TwoRates
from ..exact.supremum import Null
from .defaults import flat_priors
from .models import BayesFactorSpec, PointSpec, Spec
from .sections import Hypotheses, HypothesisPriors
from .values.compounds import FLAT, ArmPriors


def _truncated(prior: Beta | ArmPriors, side: int, cut: float) -> OneRate | TwoRates:
    if isinstance(prior, Beta):
        return OneRate(prior, side, cut)
    return TwoRates(prior.control or FLAT, prior.treatment or FLAT, side, cut)


def models(hypotheses: Hypotheses, priors: HypothesisPriors) -> tuple[Model, OneRate | TwoRates]:
    """H0 and H1, each with its prior truncated to it."""
    better, edge = hypotheses.better, hypotheses.edge
    h0 = _truncated(priors.h0, -better * hypotheses.is_directional, edge) if priors.h0 else Rates(edge)
    return h0, _truncated(priors.h1 or FLAT, 0 if hypotheses.is_two_sided else better, edge)


def prior_masses(spec: BayesFactorSpec) -> Iterator[tuple[str, float, float]]:
    """Each prior's key, its mass in its hypothesis, and the flat prior's mass there."""
    flat = models(spec.hypotheses, flat_priors(spec))
    for role, priors in spec.priors:
        for name, model, usual in zip(("h0", "h1"), models(spec.hypotheses, priors), flat, strict=True):
            inherited = role == "design" and getattr(priors, name) == getattr(spec.priors.analysis, name)
            if isinstance(model, OneRate | TwoRates) and isinstance(usual, type(model)) and not inherited:
                yield f"priors.{role}.{name}", math.exp(model.log_kept), math.exp(usual.log_kept)


def analysis_priors(spec: Spec) -> HypothesisPriors:
    """A design with one prior has it under both hypotheses."""
    if isinstance(spec, PointSpec):
        return HypothesisPriors.model_construct(h0=spec.prior, h1=spec.prior)
    assert isinstance(spec, BayesFactorSpec)
    return spec.priors.analysis


def log_prior_odds(spec: BayesFactorSpec) -> float:
    """Of H1 against H0, under the untruncated analysis prior of a directional test."""
    prior, better, edge = spec.priors.analysis.h1 or FLAT, spec.hypotheses.better, spec.hypotheses.edge
    return _truncated(prior, better, edge).log_kept - _truncated(prior, -better, edge).log_kept


def arm_priors(spec: Spec) -> TwoRates:
    """The analysis prior of each arm's rate, untruncated: the prior for estimates and forecasts."""
    model = _truncated(analysis_priors(spec).h1 or FLAT, 0, 0)
    return model if isinstance(model, TwoRates) else TwoRates(FLAT, model.prior)


def scenarios(spec: Spec) -> Scenarios:
    hypotheses = spec.hypotheses
    edge, rates = hypotheses.edge, hypotheses.rates
    null = Null(edge, -hypotheses.better * hypotheses.is_directional)
    at_edge = None if spec.two_arms else Rates(edge)
    hoped_for = None if hypotheses.p1 is None else Rates(hypotheses.p1)
    if rates:
        treatment = round(rates.control + edge, 15)
        at_edge = Rates(treatment, rates.control) if 0 <= treatment <= 1 else None
        hoped_for = Rates(rates.treatment, rates.control)
    if isinstance(spec, BayesFactorSpec):
        return Scenarios(*models(hypotheses, spec.priors.design), at_edge, hoped_for, null)
    assert at_edge and hoped_for
    return Scenarios(at_edge, hoped_for, at_edge, hoped_for, null)
