"""The Beta mixture with the fewest components that is close to a distribution in Kullback–Leibler terms."""

import math

import numpy as np
from scipy import special

from .beta import Beta
from .lattice import Floats, exp_in_place
from .meta_analysis import Tabulated
from .mixture import Mixture, RatePrior

CLOSE = 0.001
_MOST_PARTS = 4
FAR = 0.02


def divergence(target: Tabulated, fit: RatePrior) -> float:
    logs = np.log(np.maximum(target.densities, 1e-300)) - fit.log_logit_density(target.logits)
    return max(float(target.masses @ logs), 0.0)


def fitted(target: Tabulated) -> Mixture:
    """The fitted mixture of up to four components, in order of decreasing weight.

    A shape under 1 can leave the effective sample size undefined, so it is allowed only if the fit is
    otherwise poor.
    """
    fit = _fewest(target, least_shape=1)
    return fit if divergence(target, fit) <= FAR else _fewest(target, least_shape=0.01)


def _fewest(target: Tabulated, least_shape: float) -> Mixture:
    fits: list[Mixture] = []
    for count in range(1, _MOST_PARTS + 1):
        fits.append(_best(target, count, (math.log(least_shape), math.log(1e6))))
        if divergence(target, fits[-1]) <= CLOSE:
            return fits[-1]
    least = min(divergence(target, fit) for fit in fits)
    return next(fit for fit in fits if divergence(target, fit) <= least + CLOSE / 2)


def _best(target: Tabulated, count: int, log_shapes: tuple[float, float]) -> Mixture:
    from scipy.optimize import minimize

    log_rates = np.stack((special.log_expit(target.logits), special.log_expit(-target.logits)))

    def loss(values: Floats) -> tuple[float, Floats]:
        """The cross-entropy and its gradient in each component's log weight, log a and log b."""
        weights, shapes = special.softmax(values[:count]), np.exp(values[count:]).reshape(count, 2)
        logs = shapes @ log_rates + (np.log(weights) - special.betaln(*shapes.T))[:, None]
        peak = logs.max(axis=0)
        terms = exp_in_place(logs - peak)
        shares = terms * (target.masses / terms.sum(axis=0))
        expected = special.digamma(shapes) - special.digamma(shapes.sum(axis=1, keepdims=True))
        by_shape = shapes * (shares.sum(axis=1, keepdims=True) * expected - shares @ log_rates.T)
        value = -float(target.masses @ (peak + np.log(terms.sum(axis=0))))
        return value, np.append(weights - shares.sum(axis=1), by_shape)

    # The parts start at the median, from as narrow as the peak to as wide as the whole.
    median, mean = target.quantile(0.5), target.mean
    narrowest = 2 * math.pi * target.densities.max() ** 2 / (median * (1 - median))
    widest = max(mean * (1 - mean) / target.deviation**2 - 1, 1) / count
    shapes = np.outer(np.geomspace(widest, narrowest * 2, count), [median, 1 - median])
    start = np.append(np.zeros(count), np.clip(np.log(shapes), *log_shapes))
    bounds = [(-8.0, 8.0)] * count + [log_shapes] * (2 * count)
    options = {"ftol": 1e-12, "gtol": 1e-7, "maxiter": 400, "maxcor": 20}
    values = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x
    weights = special.softmax(values[:count]).tolist()
    found = np.exp(values[count:]).reshape(count, 2).tolist()
    parts = ((weight, Beta(*pair)) for weight, pair in zip(weights, found, strict=True))
    return Mixture(tuple(sorted(parts, key=lambda part: -part[0])))
