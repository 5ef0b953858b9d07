"""Distributions of the true rates, and the mass that each gives to the outcomes."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .beta import binomial, log_binomial_sequence, log_choose
from .lattice import SMALL, Counts, Floats, Region, Size, exp_in_place, nonzero_span

# Maps the fraction of each outcome's sample paths that count to the total probability of those paths.
Measure = Callable[[Floats | Region], Floats]


class Model(ABC):
    """A distribution of the true rates: a hypothesis with its prior, or a point."""

    @abstractmethod
    def log_sequence(self, size: Size) -> Floats:
        """Log probability of one particular sequence of patients, for every outcome."""

    def log_sequence_at(self, size: Size, counts: Counts) -> float:
        """Log probability of one particular sequence of patients with these counts."""
        return float(self.log_sequence(size)[counts])

    def mass(self, size: Size) -> Floats:
        """The probability of every outcome. Callers must not change it."""
        if size.outcomes <= SMALL:
            return _cached_mass(self, size)
        return _last_large_masses(self, size) if size.outcomes <= _MOST_KEPT else self._large_mass(size)

    def _large_mass(self, size: Size) -> Floats:
        return plain_mass(self, size)

    def measure(self, size: Size) -> Measure:
        mass = self.mass(size)
        return lambda share: np.einsum("...ij,ij->...", share, mass)


def plain_mass(model: Model, size: Size) -> Floats:
    logs = model.log_sequence(size) + log_choose(size.treatment)
    logs += log_choose(size.control)[:, None]
    return exp_in_place(logs)


_cached_mass = lru_cache(maxsize=256)(plain_mass)
_MOST_KEPT = 500_000
_last_large_masses: Callable[[Model, Size], Floats] = lru_cache(maxsize=6)(
    lambda model, size: model._large_mass(size)
)


@dataclass(frozen=True)
class Rates(Model):
    """Fixed true rates. A single arm has only a treatment rate."""

    treatment: float
    control: float = 0.0

    def log_sequence(self, size: Size) -> Floats:
        control = log_binomial_sequence(size.control, self.control)
        return control[:, None] + log_binomial_sequence(size.treatment, self.treatment)

    def _large_mass(self, size: Size) -> Floats:
        # The floor keeps the products clear of subnormal numbers, which are slow.
        control, treatment = binomial(size.control, self.control), binomial(size.treatment, self.treatment)
        return np.outer(np.maximum(control, 1e-150), np.maximum(treatment, 1e-150))

    def measure(self, size: Size) -> Measure:
        if size.outcomes <= SMALL:
            return super().measure(size)
        control, treatment = binomial(size.control, self.control), binomial(size.treatment, self.treatment)
        return lambda share: np.asarray(np.einsum("...ij,j->...i", share, treatment) @ control)


@dataclass(frozen=True)
class RateGrid:
    """Many treatment rates, against one control rate or each against its own, evaluated at once."""

    treatment: Floats
    control: float | Floats = 0.0

    def measure(self, size: Size) -> Measure:
        """The function that sums outcome probabilities at every rate of the grid.

        It skips the treatment counts with no weight, which are most of them when there are many looks, and
        stores none of their masses.
        """

        control = binomial(size.control, self.control)

        def summed(share: Floats | Region) -> Floats:
            if not share.any():
                return np.zeros(self.treatment.shape)
            span = nonzero_span(np.asarray(share.any(axis=0)))
            rows = control @ share[:, span]
            total: Floats = (binomial(size.treatment, self.treatment, span) * rows).sum(axis=-1)
            return total

        return summed
