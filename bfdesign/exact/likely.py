"""Sums at fixed rates over the likely counts alone, which a search can afford many of.

A count is left out if it lies in a tail whose probability is under `negligible`. So every sum here is too
small, by at most a few times that.
"""

from functools import lru_cache

import numpy as np

from .beta import binomial
from .lattice import Floats, Size
from .mass import Rates
from .rule import Rule

# Tails this small change no digit that is reported or compared.
BELOW_ROUNDING = 1e-17

Window = tuple[slice, slice]


@lru_cache(maxsize=4096)
def _tails(patients: int, rate: float) -> tuple[Floats, Floats, Floats]:
    """The binomial masses, and their running sums from each end."""
    masses = binomial(patients, rate)
    return masses, masses.cumsum(), masses[::-1].cumsum()


@lru_cache(maxsize=4096)
def likely_counts(patients: int, rate: float, negligible: float) -> slice:
    _, lower, upper = _tails(patients, rate)
    return slice(int(lower.searchsorted(negligible)), patients + 1 - int(upper.searchsorted(negligible)))


def likely_outcomes(size: Size, rates: Rates, negligible: float) -> Window:
    return (
        likely_counts(size.control, rates.control, negligible),
        likely_counts(size.treatment, rates.treatment, negligible),
    )


def mass_of_likely(size: Size, rates: Rates, negligible: float) -> Floats:
    rows, columns = likely_outcomes(size, rates, negligible)
    return np.outer(
        _tails(size.control, rates.control)[0][rows], _tails(size.treatment, rates.treatment)[0][columns]
    )


@lru_cache(maxsize=64)
def transition(earlier: int, later: int, rate: float, negligible: float) -> Floats:
    """The probability of each likely count at the later size, given each at the earlier size."""
    rows, columns = likely_counts(earlier, rate, negligible), likely_counts(later, rate, negligible)
    # The floor keeps products clear of subnormal numbers, which are slow.
    added = np.maximum(_tails(later - earlier, rate)[0], 1e-100)
    padded = np.zeros(earlier + later + 1)
    padded[earlier : later + 1] = added
    # Each row is the one above it, moved one place to the right.
    shape, step = (rows.stop - rows.start, columns.stop - columns.start), padded.itemsize
    first = earlier + columns.start - rows.start
    return np.ndarray(shape, float, padded, first * step, (-step, step)).copy()


def carried_on(mass: Floats, earlier: Size, later: Size, rates: Rates, negligible: float) -> Floats:
    """A mass over the likely outcomes of one size, carried to those of a later one."""
    control = transition(earlier.control, later.control, rates.control, negligible)
    return control.T @ mass @ transition(earlier.treatment, later.treatment, rates.treatment, negligible)


def rejection_at(rule: Rule, rates: Rates, negligible: float) -> float:
    """The probability of rejecting H0 at any look."""
    mass, earlier, rejection = np.ones((1, 1)), Size(0, 0), 0.0
    for look in rule.looks:
        window = likely_outcomes(look.size, rates, negligible)
        mass = carried_on(mass, earlier, look.size, rates, negligible)
        rejection += float(mass[look.rejects[window]].sum())
        if look is not rule.final:
            mass, earlier = mass * look.goes_on[window], look.size
    return rejection
