"""Beta and binomial distributions, in logs wherever a tail can underflow."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .lattice import Floats, exp_in_place

_LOG_TINY = -450.0
_ALL = slice(None)
_WORTH_A_SUM = 300
# Beyond this effective sample size, the terms of that sum would lose the digits that decide a tie.
_TOO_STRONG_FOR_A_SUM = 5_000


class Origin(Protocol):
    """How a prior was stated, where that was not by its shapes. No calculation depends on it."""

    def written(self) -> dict[str, object]: ...

    def in_words(self) -> str: ...


@dataclass(frozen=True)
class Beta:
    """The Beta(a, b) distribution of a response rate."""

    a: float
    b: float
    origin: Origin | None = field(default=None, compare=False, repr=False, kw_only=True)

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def parts(self) -> tuple[tuple[float, "Beta"], ...]:
        """The distribution as a mixture of one component: pairs of a weight and a Beta."""
        return ((1.0, self),)

    @property
    def effective_size(self) -> float:
        return self.a + self.b

    def mirrored(self) -> "Beta":
        """The distribution of one minus the rate."""
        return Beta(self.b, self.a)

    def updated(self, responders: int, patients: int) -> "Beta":
        return Beta(self.a + responders, self.b + (patients - responders))

    def posterior_shapes(self, patients: int) -> tuple[Floats, Floats]:
        """The posterior's a and b after each number of responders."""
        responders = np.arange(patients + 1.0)
        return self.a + responders, self.b + responders[::-1]

    def log_sequence(self, patients: int) -> Floats:
        """Log probability of one particular sequence of patients, for each number of responders."""
        both = _log_rising(self.a + self.b, patients)[-1]
        logs: Floats = _log_rising(self.a, patients) + _log_rising(self.b, patients)[::-1] - both
        return logs

    def next_responds(self, patients: int) -> tuple[Floats, Floats]:
        """After each number of responders, the probability that the next patient responds, and does not."""
        a, b = self.posterior_shapes(patients)
        return a / (a + b), b / (a + b)

    def posterior_above(self, patients: int, cut: float) -> Floats:
        """P(rate > cut | data), for each number of responders."""
        return np.exp(self.log_posterior_tail(patients, cut, 1))

    def log_posterior_tail(self, patients: int, cut: float, side: int) -> Floats:
        """The log posterior mass above the cut (side 1) or below it (−1), for each number of responders.

        In a large trial it is summed from the smallest tail on. One more responder moves the mass
        cut^a·(1 − cut)^(b − 1) / (a·B(a, b)) from below the cut to above it.
        """
        a, b = self.posterior_shapes(patients)
        if patients < _WORTH_A_SUM or self.effective_size > _TOO_STRONG_FOR_A_SUM or not 0 < cut < 1:
            return log_tail(a, b, cut, side)
        log_betas = self.log_sequence(patients) + special.betaln(self.a, self.b)
        moved = a[:-1] * np.log(cut) + b[1:] * np.log1p(-cut) - np.log(a[:-1]) - log_betas[:-1]
        smallest = log_tail(a[::side][0], b[::side][0], cut, side)
        logs: Floats = np.logaddexp.accumulate(np.concatenate((smallest, moved[::side])))[::side]
        return np.minimum(logs, 0)

    def log_logit_density(self, logits: Floats) -> Floats:
        """The log density of the rate's logit."""
        logs: Floats = self.a * special.log_expit(logits) + self.b * special.log_expit(-logits)
        return logs - float(special.betaln(self.a, self.b))

    def density(self, rates: Floats) -> Floats:
        logs = special.xlogy(self.a - 1, rates) + special.xlog1py(self.b - 1, -rates)
        density: Floats = np.exp(logs - special.betaln(self.a, self.b))
        return density

    def quantile(self, probability: float) -> float:
        return float(special.betaincinv(self.a, self.b, probability))


def worth_one_patient(mean: float) -> Beta:
    return Beta(mean, round(1 - mean, 15))


def _log_rising(shape: float, count: int) -> Floats:
    """Log of shape·(shape + 1)···(shape + i − 1), for i from 0 to count."""
    return _rising_table(shape, max(256, 1 << count.bit_length()))[: count + 1]


@lru_cache(maxsize=256)
def _rising_table(shape: float, length: int) -> Floats:
    steps = np.arange(float(length))
    table: Floats
    if shape < 5000:
        table = special.gammaln(shape + steps) - special.gammaln(shape)
    else:  # The difference of two huge log gammas would lose the digits that decide a tie.
        table = steps * np.log(shape)
        table[1:] += np.cumsum(np.log1p(steps[:-1] / shape))
    return table


@lru_cache(maxsize=1024)
def log_choose(patients: int) -> Floats:
    """Log binomial coefficients, for each number of responders."""
    factorials = _log_rising(1.0, patients)
    logs: Floats = factorials[-1] - factorials - factorials[::-1]
    return logs


def log_binomial_sequence(patients: int, rates: ArrayLike, span: slice = _ALL) -> Floats:
    """Log probability of one particular sequence: rates on the first axes, responders on the last."""
    rate = np.asarray(rates, dtype=float)[..., None]
    responders = np.arange(patients + 1.0)[span]
    # The floor stands in for log 0, so that rates of 0 and 1 give 0·log 0 = 0.
    log_rate, log_rest = np.log(np.maximum(rate, 1e-305)), np.log(np.maximum(1 - rate, 1e-305))
    logs: Floats = log_rate * responders + log_rest * (patients - responders)
    return logs


def binomial(patients: int, rates: ArrayLike, span: slice = _ALL) -> Floats:
    """Binomial masses: rates on the first axes, responders, or a span of them, on the last."""
    return exp_in_place(log_binomial_sequence(patients, rates, span) + log_choose(patients)[span])


def log_tail(a: ArrayLike, b: ArrayLike, cut: float | Floats, side: int) -> Floats:
    """Log mass of Beta(a, b) above the cut (side 1) or below it (side −1)."""
    log_cut, log_rest = np.log(cut), np.log1p(-cut)
    return log_cdf(a, b, log_cut, log_rest) if side < 0 else log_cdf(b, a, log_rest, log_cut)


def log_cdf(a: ArrayLike, b: ArrayLike, log_x: ArrayLike, log_rest: ArrayLike) -> Floats:
    """Log mass of Beta(a, b) below x, to full relative accuracy.

    It takes log x and log(1 − x), because a shape like 0.01 has mass closer to 0 or 1 than a float can be.
    """
    a, b, log_x, log_rest = np.broadcast_arrays(*map(np.atleast_1d, (a, b, log_x, log_rest)))
    low = log_x <= log_rest
    mass = np.empty(a.shape)
    mass[low] = special.betainc(a[low], b[low], np.exp(log_x[low]))
    mass[~low] = special.betaincc(b[~low], a[~low], np.exp(log_rest[~low]))
    logs: Floats = np.log(np.maximum(mass, 1e-300))
    if (far := (logs < _LOG_TINY) | (log_x < _LOG_TINY)).any():
        logs[far] = _log_far_tail(a[far], b[far], log_x[far], log_rest[far])
    if (end := log_rest < _LOG_TINY).any():
        logs[end] = np.log(-np.expm1(_log_far_tail(b[end], a[end], log_rest[end], log_x[end])))
    return logs


def _log_far_tail(a: Floats, b: Floats, log_x: Floats, log_rest: Floats) -> Floats:
    """The continued fraction of the incomplete beta function, which converges at once this far out."""
    x = np.exp(log_x)
    fraction = np.ones(a.shape)
    for m in range(20, -1, -1):
        even = (m + 1) * (b - m - 1) * x / ((a + 2 * m + 1) * (a + 2 * m + 2))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        fraction = 1 + odd / (1 + even / fraction)
    logs: Floats = a * log_x + b * log_rest - special.betaln(a, b) - np.log(a * fraction)
    return logs
