"""The Bayesian evidence value of Kelter and Schnurr (2024), for every outcome of a single arm."""

import numpy as np
from scipy import special

from ...exact.beta import Beta, log_cdf
from ...exact.lattice import Floats
from ...exact.mixture import RatePrior
from ...exact.ties import TIE
from .density_ratio import LAST_LOGIT, DensityRatio
from .reference import Reference


def evidence_values(prior: RatePrior, patients: int, p0: float, reference: Reference, nu: float) -> Floats:
    """The posterior mass of {p > p0, posterior density / reference density ≥ nu}."""
    if nu == 0:
        return prior.posterior_above(patients, p0)
    if isinstance(prior, Beta) and isinstance(reference, Beta):
        return _of_betas(prior, patients, p0, reference, nu)
    return DensityRatio(prior, patients, reference, nu).mass_above(p0)


def _of_betas(prior: Beta, patients: int, p0: float, reference: Beta, nu: float) -> Floats:
    """The evidence values for a Beta prior and a Beta reference density.

    The ratio is a constant times p^α·(1 − p)^β, so it has a peak, is U-shaped or is monotone. On each side of
    the turning point the set is one interval, whose free end is found by bisection.
    """
    a, b = prior.posterior_shapes(patients)
    alpha, beta = a - reference.a, b - reference.b
    level = np.log(nu) - TIE + special.betaln(a, b) - special.betaln(reference.a, reference.b)

    def excess(logit: Floats) -> Floats:
        logs: Floats = alpha * special.log_expit(logit) + beta * special.log_expit(-logit) - level
        return logs

    start = np.full(a.shape, special.logit(p0))
    turn, turns = start.copy(), alpha * beta > 0
    turn[turns] = np.maximum(np.log(alpha[turns] / beta[turns]), start[turns])
    low, high = np.stack((start, turn)), np.stack((turn, np.full(a.shape, LAST_LOGIT)))
    rising = excess(high) > excess(low)

    left, right = np.arcsinh(low), np.arcsinh(high)
    for _ in range(58):
        middle = (left + right) / 2
        go_left = (excess(np.sinh(middle)) >= 0) == rising
        left, right = np.where(go_left, left, middle), np.where(go_left, middle, right)
    crossing = np.sinh(left)
    inside = _mass_between(a, b, np.where(rising, crossing, low), np.where(rising, high, crossing))
    reached = np.maximum(excess(low), excess(high)) >= 0
    values: Floats = np.clip((inside * reached).sum(axis=0), 0, 1)
    return values


def _mass_between(a: Floats, b: Floats, low: Floats, high: Floats) -> Floats:
    """Beta mass between two logits, from upper tails: small values matter only far above p0."""
    above = [log_cdf(b, a, special.log_expit(-logit), special.log_expit(logit)) for logit in (low, high)]
    mass: Floats = np.exp(above[0]) - np.exp(above[1])
    return mass
