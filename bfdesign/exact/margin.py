"""The probability that one Beta rate exceeds another by a margin, by a fixed quadrature rule.

P(upper − lower > margin) is the integral of the lower rate's density times the upper rate's tail. The
rule is Gauss-Legendre on panels of the logit of the range in which both vary. Its weights are positive,
so small probabilities keep their relative accuracy.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import special

from .beta import Beta, log_cdf, log_tail
from .lattice import Floats, exp_in_place

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(14)
_STRIDE = 16
# Flooring each factor at 1e-150 keeps their products clear of subnormal numbers.
_LOG_FLOOR = -345.0
# The lattices that share a quadrature: larger ones would take too much memory.
_SHARED = (100, 300_000)


@dataclass(frozen=True)
class _Nodes:
    """Logs of the weights, and at each node logs of both rates and of one minus each."""

    weight: Floats
    lower: Floats
    lower_rest: Floats
    upper: Floats
    upper_rest: Floats


def _panel_edges(information: float, least_shape: float, margin: float) -> Floats:
    """Panels a few standard errors wide, which grow once every factor is a plain power of the rate."""
    plain_from = math.log(max(information, 1 / abs(margin))) + 3
    edges = [0.0]
    while (edge := edges[-1]) < plain_from + 45 / min(least_shape, 1):
        standard_error = 2 * math.cosh(min(edge, 50) / 2) / math.sqrt(information)
        edges.append(edge + (min(3 * standard_error, 1.5) if edge < plain_from else 2 + edge - plain_from))
    return np.concatenate((-np.array(edges[:0:-1]), edges))


def _nodes(lower: Beta, upper: Beta, patients: int, margin: float) -> _Nodes:
    shapes = (lower.a, lower.b, upper.a, upper.b)
    edges = _panel_edges(sum(shapes) + patients + 4, min(shapes), margin)
    half = np.diff(edges)[:, None] / 2
    logit = (edges[:-1, None] + half * (1 + _POINTS)).ravel()
    log_range, log_margin = math.log1p(-abs(margin)), math.log(abs(margin))
    start, end = log_range + special.log_expit(logit), log_range + special.log_expit(-logit)
    weight = np.log(half * _WEIGHTS).ravel() + start + end - log_range
    far_start, far_end = np.logaddexp(start, log_margin), np.logaddexp(end, log_margin)
    if margin > 0:
        return _Nodes(weight, start, far_end, far_start, end)
    return _Nodes(weight, far_start, end, start, far_end)


def _log_weighted_density(prior: Beta, patients: int, nodes: _Nodes) -> Floats:
    """The lower rate's posterior density times the weights: responders by nodes."""
    a, b = prior.posterior_shapes(patients)
    by_count = np.column_stack((a - 1, b - 1, np.ones(a.size), -special.betaln(a, b)))
    logs: Floats = by_count @ np.stack(
        (nodes.lower, nodes.lower_rest, nodes.weight, np.ones(nodes.weight.size))
    )
    return logs


def log_exceeds_by(lower: Beta, upper: Beta, margin: float) -> float:
    """Log P(upper − lower > margin), finite however small."""
    nodes = _nodes(lower, upper, 0, margin)
    tail = log_cdf(upper.b, upper.a, nodes.upper_rest, nodes.upper)
    inside = np.logaddexp.reduce(_log_weighted_density(lower, 0, nodes)[0] + tail)
    if margin > 0:
        return float(inside)
    return float(np.logaddexp(inside, log_tail(lower.a, lower.b, -margin, -1)[0]))


def exceeds_by_lattice(
    lower: Beta, lower_patients: int, upper: Beta, upper_patients: int, margin: float
) -> Floats:
    """P(upper − lower > margin) after every outcome, floored near 1e-145. Callers must not change it."""
    is_shared = _SHARED[0] < (lower_patients + 1) * (upper_patients + 1) < _SHARED[1]
    return (_stepped_back if is_shared else _by_quadrature)(
        lower, lower_patients, upper, upper_patients, margin
    )


@lru_cache(maxsize=4 * _STRIDE + 2)
def _stepped_back(
    lower: Beta, lower_patients: int, upper: Beta, upper_patients: int, margin: float
) -> Floats:
    """The same probabilities, by backward recursion from a slightly larger sample size.

    A posterior probability is the mean of its values after the next patient. So neighbouring sizes, which a
    search asks for in turn, share one quadrature at the next multiple of a stride.
    """
    lower_left, upper_left = -lower_patients % _STRIDE, -upper_patients % _STRIDE
    if not (lower_left or upper_left):
        return _by_quadrature(lower, lower_patients, upper, upper_patients, margin)
    # An arm that is just past a multiple takes the other along, and so joins its neighbours' quadrature.
    joins_neighbours = abs(lower_left - upper_left) == _STRIDE - 1
    if (lower_left > upper_left) != joins_neighbours:
        later = _stepped_back(lower, lower_patients + 1, upper, upper_patients, margin)
        responds, fails = lower.next_responds(lower_patients)
        neighbours = sliding_window_view(later, 2, axis=0)
        values: Floats = np.einsum("ijk,ki->ij", neighbours, np.stack((fails, responds)))
        return values
    later = _stepped_back(lower, lower_patients, upper, upper_patients + 1, margin)
    responds, fails = upper.next_responds(upper_patients)
    values = np.einsum("ij,j->ij", later[:, 1:], responds)  # This is faster than broadcasting over a slice.
    summed: Floats = np.add(values, np.einsum("ij,j->ij", later[:, :-1], fails), out=values)
    return summed


def _by_quadrature(
    lower: Beta, lower_patients: int, upper: Beta, upper_patients: int, margin: float
) -> Floats:
    """P(upper − lower > margin) after every outcome, by quadrature as one matrix product."""
    nodes = _nodes(lower, upper, lower_patients + upper_patients, margin)
    a, b = upper.posterior_shapes(upper_patients)
    # One more responder adds x^a·(1 − x)^(b − 1) / (a·B(a, b)) to the tail above x.
    tails = np.empty((upper_patients + 1, nodes.weight.size))
    tails[0] = log_cdf(b[0], a[0], nodes.upper_rest, nodes.upper)
    by_count = np.column_stack((a[:-1], b[1:], -(np.log(a) + special.betaln(a, b))[:-1]))
    np.matmul(by_count, np.stack((nodes.upper, nodes.upper_rest, np.ones(nodes.weight.size))), out=tails[1:])
    np.cumsum(exp_in_place(tails, _LOG_FLOOR), axis=0, out=tails)
    density = exp_in_place(_log_weighted_density(lower, lower_patients, nodes), _LOG_FLOOR)
    probability: Floats = density @ tails.T
    if margin < 0:  # A lower rate under −margin is exceeded whatever the upper rate.
        probability += np.exp(log_tail(*lower.posterior_shapes(lower_patients), -margin, -1))[:, None]
    return probability
