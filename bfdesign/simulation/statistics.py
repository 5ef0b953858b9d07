"""Each design's statistic for every count, by textbook formulas and numerical integration."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from .question import Hypothesis, Shapes

Array = NDArray[np.float64]


def _updated(prior: Shapes, patients: int) -> tuple[Array, Array]:
    responders = np.arange(patients + 1.0)
    return prior[0] + responders, prior[1] + (patients - responders)


def beyond(prior: Shapes, patients: int, cut: float, side: int) -> Array:
    """P(side·(rate − cut) > 0 | data)."""
    mass: Array = (special.betaincc if side > 0 else special.betainc)(*_updated(prior, patients), cut)
    return mass


def _below(a: Array, b: Array, log_x: Array, log_rest: Array) -> Array:
    """The Beta distribution function, also where x or 1 − x is too small for a float."""

    def near_zero(a: Array, b: Array, log_x: Array) -> Array:
        leading = np.exp(a * np.minimum(log_x, -600) - np.log(a) - np.maximum(special.betaln(a, b), -590 * a))
        mass: Array = np.where(log_x < -600, leading, special.betainc(a, b, np.exp(log_x)))
        return mass

    direct = near_zero(a, b, log_x)
    return np.where(log_rest < -5, np.where(direct > 0.01, 1 - near_zero(b, a, log_rest), direct), direct)


def exceeds(low: Shapes, low_patients: int, high: Shapes, high_patients: int, gap: float) -> Array:
    """P(high rate − low rate > gap | data), by the trapezoid rule after a double-exponential substitution."""
    step = min(0.02, 0.4 / np.sqrt(sum(low) + sum(high) + low_patients + high_patients))
    reach = np.arcsinh(25 / min(*low, *high, 1))
    t = np.arange(-reach, reach, step)
    width = np.log1p(-abs(gap))
    start, end = width + special.log_expit(2 * np.sinh(t)), width + special.log_expit(-2 * np.sinh(t))
    log_weight = start + end - width + np.log(2 * step * np.cosh(t))
    log_up, log_down = (np.log(part) if part > 0 else -np.inf for part in (gap, -gap))
    a, b = (shape[:, None] for shape in _updated(low, low_patients))
    log_density = (
        (a - 1) * np.logaddexp(start, log_down) + (b - 1) * np.logaddexp(end, log_up) - special.betaln(a, b)
    )
    a, b = (shape[:, None] for shape in _updated(high, high_patients))
    tails = _below(b, a, np.logaddexp(end, log_down), np.logaddexp(start, log_up))
    inside: Array = np.exp(log_density + log_weight) @ tails.T
    return inside + beyond(low, low_patients, -gap, -1)[:, None] if gap < 0 else inside


def kept(hypothesis: Hypothesis, control: int, treatment: int) -> Array:
    """The untruncated posterior's mass in the hypothesis, by responders in each arm."""
    if not hypothesis.side or not hypothesis.treatment:
        return np.ones((1, 1))
    if not hypothesis.control:
        return beyond(hypothesis.treatment, treatment, hypothesis.cut, hypothesis.side)[None, :]
    if hypothesis.side > 0:
        return exceeds(hypothesis.control, control, hypothesis.treatment, treatment, hypothesis.cut)
    return exceeds(hypothesis.treatment, treatment, hypothesis.control, control, -hypothesis.cut).T


def log_marginal(hypothesis: Hypothesis, control: int, treatment: int) -> Array:
    """The log marginal likelihood, less the binomial coefficients."""

    def one_rate(prior: Shapes, patients: int) -> Array:
        logs: Array = special.betaln(*_updated(prior, patients)) - special.betaln(*prior)
        return logs

    responders = np.add.outer(np.arange(control + 1), np.arange(treatment + 1))
    if not hypothesis.treatment:
        rate = hypothesis.cut
        logs: Array = responders * np.log(rate) + (treatment - responders) * np.log1p(-rate)
        return logs
    if hypothesis.control:
        logs = np.add.outer(one_rate(hypothesis.control, control), one_rate(hypothesis.treatment, treatment))
    else:
        logs = one_rate(hypothesis.treatment, control + treatment)[responders]
    return logs + np.log(np.maximum(kept(hypothesis, control, treatment), 1e-300) / kept(hypothesis, 0, 0))


def evidence_values(
    prior: Shapes, patients: int, p0: float, side: int, reference: Shapes, nu: float
) -> Array:
    """The posterior mass beyond p0 where the density ratio is at least nu, whose ends a grid brackets."""
    if nu == 0:
        return beyond(prior, patients, p0, side)
    grid = special.logit(p0) + side * np.append(0, np.geomspace(1e-4, 1e7, 6000))
    values = []
    for a, b in zip(*_updated(prior, patients), strict=True):
        level = np.log(nu * (1 - 1e-9)) + special.betaln(a, b) - special.betaln(*reference)

        def excess(logit: Array, a: float = a, b: float = b, level: float = level) -> Array:
            logs: Array = (a - reference[0]) * special.log_expit(logit)
            logs += (b - reference[1]) * special.log_expit(-logit)
            return logs - level

        inside = excess(grid) >= 0
        crossings = [optimize.brentq(excess, grid[i], grid[i + 1]) for i in np.flatnonzero(np.diff(inside))]
        ends = np.array([grid[0], *crossings, grid[-1]])
        masses = [
            abs(y - x) for x, y in pairwise(_below(a, b, special.log_expit(ends), special.log_expit(-ends)))
        ]
        values.append(sum(masses[int(not inside[0]) :: 2]))
    return np.array(values, dtype=float)


def predictive_probabilities(success: NDArray[np.bool_], prior: Shapes, patients: int) -> Array:
    """The beta-binomial probability that the remaining patients bring a success."""
    left = success.size - 1 - patients
    more = np.arange(left + 1)
    a, b = (shape[:, None] for shape in _updated(prior, patients))
    ways = -np.log(left + 1) - special.betaln(more + 1, left - more + 1)
    masses = np.exp(ways + special.betaln(a + more, b + (left - more)) - special.betaln(a, b))
    probabilities: Array = (masses * success[np.arange(patients + 1)[:, None] + more]).sum(axis=1)
    return probabilities


def test_statistic(name: str, control: int, treatment: int, side: int) -> Array:
    """The difference, z or Fisher's p-value, by responders in each arm."""
    in_control, in_treatment = np.indices((control + 1, treatment + 1))
    difference: Array = side * (in_treatment / treatment - in_control / control)
    if name == "difference":
        return difference
    responders, patients = in_control + in_treatment, control + treatment
    if name == "barnard":
        variance = responders * (patients - responders) / (patients * control * treatment)
        z: Array = difference / np.sqrt(np.where(variance > 0, variance, 1))
        return z

    def log_ways(of: int, chosen: NDArray[np.int64] | int) -> Array:
        logs: Array = -np.log(of + 1) - special.betaln(chosen + 1, of - chosen + 1)
        return logs

    p_values = np.empty(difference.shape)
    for total in range(patients + 1):
        treated = np.arange(max(0, total - control), min(total, treatment) + 1)[::-side]
        ways = log_ways(treatment, treated) + log_ways(control, total - treated) - log_ways(patients, total)
        p_values[total - treated, treated] = np.exp(ways).cumsum()
    return p_values
