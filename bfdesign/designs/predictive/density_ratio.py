"""The set of rates where posterior density / reference density ≥ nu, for any reference density.

The ratio may cross nu many times. A grid of several points per standard error shows every turning point. Each
is located, so that a crossing cannot hide between two grid points, and each crossing is then found by
bisection.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ...exact.beta import log_cdf
from ...exact.lattice import Floats, Integers
from ...exact.mixture import RatePrior
from ...exact.ties import TIE
from .reference import Lines, Reference

# No allowed shape has mass beyond this logit.
LAST_LOGIT = 1e8
_CELLS_AT_ONCE = 500_000


@dataclass(frozen=True)
class DensityRatio:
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
        far = np.geomspace(3, LAST_LOGIT, 200)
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
