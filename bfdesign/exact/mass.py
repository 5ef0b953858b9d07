"""Distributions of the true rates, and the mass that each gives to the outcomes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from .beta import Beta, binomial, log_binomial_sequence, log_choose, log_tail
from .inequality import log_exceeds, log_exceeds_lattice
from .lattice import SMALL, Counts, Floats, Region, Size, by_total, exp_in_place
from .margin import log_exceeds_by, log_exceeds_by_lattice

# On a large lattice, counts of an arm with less mass than 1e-26 are left out.
_LOG_NEGLIGIBLE = -60.0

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
        return _mass(self, size)

    def measure(self, size: Size) -> Measure:
        mass = self.mass(size)
        return lambda share: np.einsum("...ij,ij->...", share, mass)


def _mass(model: Model, size: Size) -> Floats:
    logs = model.log_sequence(size) + log_choose(size.treatment)
    logs += log_choose(size.control)[:, None]
    return exp_in_place(logs)


_cached_mass = lru_cache(maxsize=256)(_mass)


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
    """Many treatment rates against one control rate, evaluated at once."""

    treatment: Floats
    control: float = 0.0

    def measure(self, size: Size) -> Measure:
        control, treatment = binomial(size.control, self.control), binomial(size.treatment, self.treatment)
        return lambda share: treatment @ (control @ share)


@dataclass(frozen=True)
class OneRate(Model):
    """One rate for all patients, with a Beta prior truncated above (side 1) or below (side −1) a cut."""

    prior: Beta
    side: int = 0
    cut: float = 0.0

    @property
    def log_kept(self) -> float:
        """Log of the prior mass that truncation keeps."""
        return float(log_tail(self.prior.a, self.prior.b, self.cut, self.side)[0]) if self.side else 0.0

    def log_sequence(self, size: Size) -> Floats:
        logs = self.prior.log_sequence(size.total)
        if self.side:
            logs += log_tail(*self.prior.posterior_shapes(size.total), self.cut, self.side) - self.log_kept
        return by_total(logs, size.shape)


@dataclass(frozen=True)
class TwoRates(Model):
    """A Beta prior per arm, truncated to treatment − control above (side 1) or below (side −1) a cut."""

    control: Beta
    treatment: Beta
    side: int = 0
    cut: float = 0.0

    @property
    def log_kept(self) -> float:
        """Log of the prior mass that truncation keeps."""
        return _log_beyond(self.control, self.treatment, self.side, self.cut)

    def log_sequence(self, size: Size) -> Floats:
        logs = self._log_kept_lattice(size)
        logs += self.treatment.log_sequence(size.treatment) - self.log_kept
        logs += self.control.log_sequence(size.control)[:, None]
        return logs

    def log_sequence_at(self, size: Size, counts: Counts) -> float:
        control, treatment = counts
        posterior = (
            self.control.updated(control, size.control),
            self.treatment.updated(treatment, size.treatment),
        )
        untruncated = self.control.log_sequence(size.control)[control]
        untruncated += self.treatment.log_sequence(size.treatment)[treatment]
        return float(untruncated) + _log_beyond(*posterior, self.side, self.cut) - self.log_kept

    def _large_mass(self, size: Size) -> Floats:
        """Only over the counts with some mass: the lattice of a smaller trial with updated priors."""
        arms = (self.control, size.control), (self.treatment, size.treatment)
        logs = [prior.log_sequence(patients) + log_choose(patients) for prior, patients in arms]
        kept = [np.flatnonzero(each > self.log_kept + _LOG_NEGLIGIBLE) for each in logs]
        rows, columns = (slice(int(each[0]), int(each[-1]) + 1) for each in kept)
        control = self.control.updated(rows.start, rows.start + size.control + 1 - rows.stop)
        treatment = self.treatment.updated(columns.start, columns.start + size.treatment + 1 - columns.stop)
        inner = Size(rows.stop - rows.start - 1, columns.stop - columns.start - 1)
        if not (inner.control and inner.treatment):
            return _mass(self, size)
        window = replace(self, control=control, treatment=treatment)._log_kept_lattice(inner)
        window += logs[0][rows, None] - self.log_kept
        window += logs[1][columns]
        mass = np.zeros(size.shape)
        mass[rows, columns] = exp_in_place(window)
        return mass

    def _log_kept_lattice(self, size: Size) -> Floats:
        if not self.side:
            return np.zeros(size.shape)
        # Below a cut in the rates is above its negative in one minus the rates.
        control, treatment = self.control, self.treatment
        if self.side < 0:
            control, treatment = control.mirrored(), treatment.mirrored()
        arms = control, size.control, treatment, size.treatment
        logs = log_exceeds_by_lattice(*arms, self.side * self.cut) if self.cut else log_exceeds_lattice(*arms)
        return logs[:: self.side, :: self.side]


@lru_cache(maxsize=64)
def _log_beyond(control: Beta, treatment: Beta, side: int, cut: float) -> float:
    if not side:
        return 0.0
    lower, upper = (control, treatment) if side > 0 else (treatment, control)
    return log_exceeds_by(lower, upper, side * cut) if cut else log_exceeds(lower, upper)


def difference_above(control: Beta, treatment: Beta, cut: float) -> float:
    """P(treatment − control > cut), for any cut."""
    return math.exp(_log_beyond(control, treatment, 1, cut)) if abs(cut) < 1 else float(cut < 0)
