"""A spec's hypotheses and priors as the distributions that the mathematics works with."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..exact.lattice import Floats, Region, Size
from ..exact.mass import Model, Rates
from ..exact.rule import Look
from ..exact.supremum import Null
from ..exact.truncated import OneRate, Truncation, TwoRates
from .models import Spec
from .sections import Hypotheses
from .values.prior_words import is_flat
from .values.priors import FLAT, ArmPriors, Prior, PriorPair


def truncated(prior: Prior, kept: Truncation) -> OneRate | TwoRates:
    if isinstance(prior, ArmPriors):
        return TwoRates(prior.control or FLAT, prior.treatment or FLAT, kept)
    return OneRate(prior, kept)


def beyond_h0(hypotheses: Hypotheses, side: int = 1) -> Truncation:
    """The effects on H1's side of the boundary of H0, or with side −1 those on H0's side."""
    if hypotheses.is_equivalence:
        return Truncation(side, *hypotheses.edges)
    return Truncation(side * hypotheses.better, hypotheses.edge)


def models(hypotheses: Hypotheses, priors: PriorPair) -> tuple[Model, OneRate | TwoRates]:
    """H0 and H1, each with its prior truncated to it."""
    null, alternative = priors
    in_h0 = beyond_h0(hypotheses, -1) if hypotheses.is_directional else Truncation()
    in_h1 = Truncation() if hypotheses.is_two_sided else beyond_h0(hypotheses)
    return truncated(null, in_h0) if null else Rates(hypotheses.edge), truncated(alternative or FLAT, in_h1)


def arm_priors(spec: Spec) -> TwoRates:
    """The analysis prior of each arm's rate, untruncated: the prior for estimates and forecasts."""
    model = truncated(spec.analysis_priors[1] or FLAT, Truncation())
    return model if isinstance(model, TwoRates) else TwoRates(FLAT, model.prior)


def null_set(hypotheses: Hypotheses) -> Null:
    low, high = hypotheses.control_range or (0.0, 1.0)
    if not hypotheses.is_equivalence:
        return Null(hypotheses.edge, -hypotheses.better * hypotheses.is_directional, (low, high))
    # A side of H0 can be empty: at a control rate of 0.1, no treatment rate is 0.2 lower.
    below, above = (
        Null(edge, side, (low, high)) for edge, side in zip(hypotheses.edges, (-1, 1), strict=True)
    )
    if below.has_edge and above.has_edge:
        return replace(below, other=above)
    return below if below.has_edge else above


def _observed_advantage(hypotheses: Hypotheses, size: Size) -> Floats:
    """For every outcome, how far the observed effect lies beyond the boundary of H0, on the better side."""
    treatment = np.arange(size.treatment + 1) / size.treatment
    control = np.arange(size.control + 1) / max(size.control, 1)
    advantage: Floats = hypotheses.better * (treatment - control[:, None] - hypotheses.edge)
    return advantage


def observed_in_h0(hypotheses: Hypotheses, size: Size) -> Region:
    """The outcomes whose observed rate, or observed difference of rates, lies in a one- or two-sided H0."""
    beyond = _observed_advantage(hypotheses, size)
    inside: Region = (np.abs(beyond) if hypotheses.is_two_sided else beyond) <= 1e-12
    return inside


def success_floor(spec: Spec, size: Size, scores: Floats) -> float:
    """The score that a searched efficacy cut-off must exceed: the highest of any outcome observed in H0.

    A binding futility stop at a late interim can control the type-I error by itself. Without this floor, the
    final analysis could then declare a worse treatment a success.
    """
    if not spec.success_needs_effect:
        return -math.inf
    return float(scores[observed_in_h0(spec.hypotheses, size)].max(initial=-math.inf))


def expected_control(spec: Spec) -> float | None:
    """The planned control rate, or else the mean of a prior of it that is not flat."""
    if spec.hypotheses.rates:
        return spec.hypotheses.rates.control
    for _, priors in filter(None, (spec.design_priors, spec.analysis_priors)):
        if isinstance(priors, ArmPriors) and priors.control and priors.control != FLAT:
            return min(max(round(priors.control.mean, 2), 0.01), 0.99)
    return None


def borrows_controls(spec: Spec) -> bool:
    """Whether there is a control arm, and its analysis prior is worth more than a flat one."""
    return spec.two_arms and any(part.effective_size > 2 for _, part in arm_priors(spec).control.parts)


def observed_better(hypotheses: Hypotheses, size: Size) -> Region:
    """The outcomes whose observed effect lies on the better side of H0."""
    is_better: Region = _observed_advantage(hypotheses, size) > 1e-12
    return is_better


def rejecting(hypotheses: Hypotheses, size: Size, rejects: Region) -> Look:
    """A look that only rejects H0. In a two-sided test, a rejection on the worse side is harm."""
    nowhere = np.zeros_like(rejects)
    if not hypotheses.is_two_sided:
        return Look(size, nowhere, rejects, nowhere)
    is_better = observed_better(hypotheses, size)
    return Look(size, nowhere, rejects & is_better, rejects & ~is_better)


def flat_null_by_default(spec: Spec) -> Iterator[str]:
    """A warning where a directional test's analysis prior was given under H1, and not under H0."""
    h0, h1 = spec.analysis_priors
    if (
        spec.hypotheses.is_directional
        and is_flat(h0)
        and not is_flat(h1)
        and not spec.source.gives("priors.analysis.h0")
    ):
        yield (
            "The analysis prior is informative under H1, and stays flat under H0 by default. "
            "For one prior under both, write it directly under priors.analysis, without h1."
        )
