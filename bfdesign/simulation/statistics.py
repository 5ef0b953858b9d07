"""Each design's statistic for every count, by textbook formulas and numerical integration."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from .question import Hypothesis, Parts, Piece, Shapes, beyond_cut, parts_of

Array = NDArray[np.float64]


def _updated(prior: Shapes, patients: int) -> tuple[Array, Array]:
    responders = np.arange(patients + 1.0)
    return prior[0] + responders, prior[1] + (patients - responders)


def _beyond(prior: Shapes, patients: int, cut: float, side: int) -> Array:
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
    return inside + _beyond(low, low_patients, -gap, -1)[:, None] if gap < 0 else inside


def kept(piece: Piece, control: int, treatment: int) -> Array:
    """The posterior probability of a piece's region under its untruncated prior, for every outcome."""
    if not piece.side or not piece.treatment:
        return np.ones((1, 1))
    if piece.end is not None:
        sides = (piece, piece.end), (replace(piece, side=-piece.side, cut=piece.end), piece.cut)
        tails = [
            [kept(replace(each, cut=cut, end=None), control, treatment) for cut in (each.cut, end)]
            for each, end in sides
        ]
        (up_to_end, past_end), (from_cut, before_cut) = tails
        return np.where(past_end < before_cut, up_to_end - past_end, from_cut - before_cut)
    if not piece.control:
        return _beyond(piece.treatment, treatment, piece.cut, piece.side)[None, :]
    if piece.side > 0:
        return exceeds(piece.control, control, piece.treatment, treatment, piece.cut)
    return exceeds(piece.treatment, treatment, piece.control, control, -piece.cut).T


def _log_one_rate(prior: Shapes, patients: int) -> Array:
    logs: Array = special.betaln(*_updated(prior, patients)) - special.betaln(*prior)
    return logs


def log_joint(hypothesis: Hypothesis, control: int, treatment: int) -> Array:
    """The log probability of the hypothesis and the data together, less the binomial coefficients."""
    responders, terms = np.add.outer(np.arange(control + 1), np.arange(treatment + 1)), []
    for piece in hypothesis:
        if not piece.treatment:
            logs = responders * np.log(piece.cut) + (treatment - responders) * np.log1p(-piece.cut)
        elif piece.control:
            logs = np.add.outer(
                _log_one_rate(piece.control, control), _log_one_rate(piece.treatment, treatment)
            )
        else:
            logs = _log_one_rate(piece.treatment, control + treatment)[responders]
        terms.append(logs + np.log(piece.weight * np.maximum(kept(piece, control, treatment), 1e-290)))
    joint: Array = special.logsumexp(terms, axis=0)
    return joint


def posterior(prior: Any, control: int, treatment: int, side: int, cut: float) -> Array:
    """P(side·(effect − cut) > 0 | data), by responders in each arm."""
    inside, anywhere = (log_joint(beyond_cut(prior, each, cut), control, treatment) for each in (side, 0))
    return np.exp(inside - anywhere)


def log_marginal(hypothesis: Hypothesis, control: int, treatment: int) -> Array:
    return log_joint(hypothesis, control, treatment) - log_joint(hypothesis, 0, 0)


def _posterior_parts(prior: Parts, patients: int) -> Iterator[Parts]:
    """The posterior's weighted Beta components, for each number of responders."""
    weights = special.softmax(
        [np.log(weight) + _log_one_rate(shapes, patients) for weight, shapes in prior], axis=0
    )
    for y in range(patients + 1):
        yield [
            (weight, (a + y, b + patients - y))
            for weight, (_, (a, b)) in zip(weights[:, y], prior, strict=True)
        ]


def _log_density(parts: Parts, logit: Array) -> Array:
    terms = [
        np.log(max(weight, 1e-300))
        + (a - 1) * special.log_expit(logit)
        + (b - 1) * special.log_expit(-logit)
        - special.betaln(a, b)
        for weight, (a, b) in parts
    ]
    logs: Array = np.logaddexp.reduce(terms)
    return logs


def evidence_values(prior: Any, patients: int, p0: float, side: int, reference: Any, nu: float) -> Array:
    """The posterior mass beyond p0 where the density ratio is at least nu, whose ends a grid brackets."""
    if nu == 0:
        return posterior(prior, 0, patients, side, p0).ravel()

    def excess(logit: Array, parts: Parts) -> Array:
        if isinstance(reference, dict):
            height = np.interp(special.expit(logit), *np.transpose(reference["points"]))
            log_reference = np.where(height > 0, np.log(np.maximum(height, 1e-300)), -1e30)
        else:
            log_reference = _log_density(parts_of(reference), logit)
        logs: Array = _log_density(parts, logit) - log_reference - np.log(nu * (1 - 1e-9))
        return logs

    grid, values = special.logit(p0) + side * np.geomspace(1e-11, 1e7, 20_000), []
    for parts in _posterior_parts(parts_of(prior), patients):
        inside = excess(grid, parts) >= 0
        crossings = [
            optimize.bisect(excess, *grid[i : i + 2], (parts,)) for i in np.flatnonzero(np.diff(inside))
        ]
        ends = np.array([grid[0], *crossings, grid[-1]])
        logs = special.log_expit(ends), special.log_expit(-ends)
        below = sum(weight * _below(np.array(a), np.array(b), *logs) for weight, (a, b) in parts)
        values.append(np.abs(np.diff(below))[int(not inside[0]) :: 2].sum())
    return np.array(values, dtype=float)


def predictive_masses(prior: Any, patients: int, final: int) -> Array:
    """From each count now to each count at the end: a mixture of beta-binomials."""
    left, masses = final - patients, np.zeros((patients + 1, final + 1))
    more = np.arange(left + 1)
    ways = -np.log(left + 1) - special.betaln(more + 1, left - more + 1)
    for y, parts in enumerate(_posterior_parts(parts_of(prior), patients)):
        for weight, (a, b) in parts:
            masses[y, y + more] += weight * np.exp(
                ways + special.betaln(a + more, b + (left - more)) - special.betaln(a, b)
            )
    return masses
