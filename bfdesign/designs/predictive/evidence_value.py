"""The Bayesian evidence value of Kelter and Schnurr (2024), for every outcome of a single arm."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ...exact.beta import Beta, log_cdf
from ...exact.lattice import Floats, Integers
from ...exact.mixture import RatePrior
from ...exact.ties import TIE
from .reference import Lines, Reference

# No allowed shape has mass beyond this logit.
_LAST_LOGIT = 1e8
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class DensityRatio:
    """The set of rates where posterior density / reference density ≥ nu, for any reference density.

    The ratio may cross nu many times. A grid of several points per standard error shows every turning point.
    Each is located, so that a crossing cannot hide between two grid points, and each crossing is then found
    by bisection.
    """

    prior: RatePrior
    patients: int
    reference: Reference
    nu: float

    @cached_property
    def _log_sequence(self) -> Floats:
        return self.prior.log_sequence(self.patients)

    def _excess(self, responders: Integers, logits: Floats) -> Floats:
        """The log of the ratio over nu."""
        factor = self.prior.log_logit_density(logits) - self.reference.log_logit_density(logits)
        likelihood = responders * special.log_expit(logits) + (
            self.patients - responders
        ) * special.log_expit(-logits)
        logs: Floats = factor + likelihood - self._log_sequence[responders] - (math.log(self.nu) - TIE)
        return logs

    def _grid(self, p0: float) -> Floats:
        """Logits from p0 up, with one on each side of every corner of the reference."""
        parts, corners = self.prior.parts, np.array([])
        if isinstance(self.reference, Lines):
            corners = special.logit([rate for rate, _ in self.reference.points if 0 < rate < 1])
        else:
            parts += self.reference.parts
        information = self.patients + max(part.effective_size for _, part in parts)
        angles = np.linspace(0, math.pi / 2, math.ceil(12 * math.sqrt(information)) + 50)[1:-1]
        far = np.geomspace(3, _LAST_LOGIT, 200)
        logits = np.concatenate((2 * np.log(np.tan(angles)), far, -far, corners - 1e-12, corners + 1e-12))
        start = special.logit(p0) + 1e-12
        return np.unique(np.append(logits[logits > start], start))

    def _above(self, responders: Integers, logits: Floats) -> Floats:
        """The posterior mass above each logit."""
        mass = np.zeros(logits.shape)
        for weight, part in self.prior.parts:
            a, b = (shape[responders] for shape in part.posterior_shapes(self.patients))
            share = math.log(weight) + (part.log_sequence(self.patients) - self._log_sequence)[responders]
            mass += np.exp(share + log_cdf(b, a, special.log_expit(-logits), special.log_expit(logits)))
        return mass

    def mass_above(self, p0: float) -> Floats:
        """The evidence value, for each number of responders."""
        grid, counts = self._grid(p0), np.arange(self.patients + 1)
        starts = np.full(counts.size, grid[0])
        values = self._above(counts, starts) * (self._excess(counts, starts) >= 0)
        for batch in np.array_split(counts, math.ceil(counts.size * grid.size / _CELLS_AT_ONCE)):
            responders, low, high = self._brackets(batch, grid)
            enters = self._excess(responders, high) >= 0
            for _ in range(50):
                middle = (low + high) / 2
                is_past = (self._excess(responders, middle) >= 0) == enters
                low, high = np.where(is_past, low, middle), np.where(is_past, middle, high)
            np.add.at(values, responders, np.where(enters, 1, -1) * self._above(responders, high))
        return np.clip(values, 0, 1)

    def _brackets(self, counts: Integers, grid: Floats) -> tuple[Integers, Floats, Floats]:
        """For every crossing, its count and a logit on each side of it."""
        excess = self._excess(counts[:, None], grid)
        inside, rises = excess >= 0, np.diff(excess) > 0
        rows, cells = np.nonzero(np.diff(inside))
        # A peak outside the set, or a trough inside it, may reach across between the points.
        turn_rows, turns = np.nonzero(np.diff(rises) & (rises[:, :-1] != inside[:, 1:-1]))
        responders, sign = counts[turn_rows], np.where(rises[turn_rows, turns], 1, -1)
        low, high = grid[turns], grid[turns + 2]
        for _ in range(40):
            left, right = (2 * low + high) / 3, (low + 2 * high) / 3
            is_left = sign * self._excess(responders, left) > sign * self._excess(responders, right)
            low, high = np.where(is_left, low, left), np.where(is_left, right, high)
        crosses = (self._excess(responders, low) >= 0) != inside[turn_rows, turns + 1]
        responders, turns, peaks = responders[crosses], turns[crosses], low[crosses]
        return (
            np.concatenate((counts[rows], responders, responders)),
            np.concatenate((grid[cells], grid[turns], peaks)),
            np.concatenate((grid[cells + 1], peaks, grid[turns + 2])),
        )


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
    low, high = np.stack((start, turn)), np.stack((turn, np.full(a.shape, _LAST_LOGIT)))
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
