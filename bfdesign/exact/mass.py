"""Distributions of the true rates, and the mass that each gives to the outcomes."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .beta import binomial, log_binomial_sequence, log_choose
from .lattice import SMALL, Counts, Floats, Region, Size, exp_in_place

# Takes a share of each outcome's paths to the probability of those paths.
Measure = Callable[[Floats | Region], Floats]


class Model(ABC):
    """A distribution of the true rates: a hypothesis with its prior, or a point."""

    @abstractmethod
    def log_sequence(self, size: Size) -> Floats:
        """Log probability of one particular sequence of patients, for every outcome."""

    def log_sequence_at(self, size: Size, counts: Counts) -> float:
        """The same for one outcome."""
        return float(self.log_sequence(size)[counts])

    def mass(self, size: Size) -> Floats:
        """The probability of every outcome. Callers must not change it."""
        return _cached_mass(self, size) if size.outcomes <= SMALL else self._large_mass(size)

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


@dataclass(frozen=True)
class Rates(Model):
    """Fixed true rates. A single arm has only a treatment rate."""

    treatment: float
    control: float = 0.0

    def log_sequence(self, size: Size) -> Floats:
        control = log_binomial_sequence(size.control, self.control)
        return control[:, None] + log_binomial_sequence(size.treatment, self.treatment)


@dataclass(frozen=True)
class RateGrid:
    """Many treatment rates, against one control rate or each against its own, evaluated at once."""

    treatment: Floats
    control: float | Floats = 0.0

    def measure(self, size: Size) -> Measure:
        control, treatment = binomial(size.control, self.control), binomial(size.treatment, self.treatment)
        if control.ndim == 1:
            return lambda share: treatment @ (control @ share)
        return lambda share: np.einsum("ij,ij->i", treatment, control @ share)
