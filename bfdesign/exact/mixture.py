"""A mixture of Betas. It has the methods of a Beta, so that either can be the prior of a rate."""

import math
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from scipy import special

from .beta import Beta, Origin
from .lattice import Floats


@dataclass(frozen=True)
class Mixture:
    """A mixture of Beta distributions. The weights of its `parts` add up to 1."""

    parts: tuple[tuple[float, Beta], ...]
    origin: Origin | None = field(default=None, compare=False, repr=False, kw_only=True)

    @property
    def mean(self) -> float:
        return sum(weight * part.mean for weight, part in self.parts)

    def mirrored(self) -> "Mixture":
        return Mixture(tuple((weight, part.mirrored()) for weight, part in self.parts))

    def _log_sequences(self, patients: int) -> Floats:
        return np.array([math.log(weight) + part.log_sequence(patients) for weight, part in self.parts])

    def log_sequence(self, patients: int) -> Floats:
        logs: Floats = np.logaddexp.reduce(self._log_sequences(patients))
        return logs

    def posterior_weights(self, patients: int) -> Floats:
        """The posterior weights, by component and number of responders.

        Each is proportional to the prior weight times the component's marginal likelihood.
        """
        weights: Floats = special.softmax(self._log_sequences(patients), axis=0)
        return np.maximum(weights, 1e-300)

    def updated(self, responders: int, patients: int) -> "Mixture":
        weights = self.posterior_weights(patients)[:, responders].tolist()
        return Mixture(
            tuple(zip(weights, (part.updated(responders, patients) for _, part in self.parts), strict=True))
        )

    def next_responds(self, patients: int) -> tuple[Floats, Floats]:
        by_part = np.array([part.next_responds(patients) for _, part in self.parts])
        responds, fails = np.einsum("pr,por->or", self.posterior_weights(patients), by_part)
        return responds, fails

    def posterior_above(self, patients: int, cut: float) -> Floats:
        by_part = [part.posterior_above(patients, cut) for _, part in self.parts]
        above: Floats = (self.posterior_weights(patients) * by_part).sum(axis=0)
        return np.minimum(above, 1)

    def density(self, rates: Floats) -> Floats:
        density: Floats = np.sum([weight * part.density(rates) for weight, part in self.parts], axis=0)
        return density

    def _log_logit_densities(self, logits: Floats) -> Floats:
        return np.array([math.log(weight) + part.log_logit_density(logits) for weight, part in self.parts])

    def log_logit_density(self, logits: Floats) -> Floats:
        logs: Floats = np.logaddexp.reduce(self._log_logit_densities(logits))
        return logs

    def quantile(self, probability: float) -> float:
        ends = [part.quantile(probability) for _, part in self.parts]
        low, high = min(ends), max(ends)
        for _ in range(60):
            middle = (low + high) / 2
            below = sum(weight * special.betainc(part.a, part.b, middle) for weight, part in self.parts)
            low, high = (middle, high) if below < probability else (low, middle)
        return (low + high) / 2

    @property
    def effective_size(self) -> float | None:
        """The expected local information ratio on the logit scale (Neuenschwander and others 2020).

        It is the mean of the parts' a + b, less a term for their disagreement. None if that term is the
        greater; it is infinite where two parts have different shapes of 1 or less at the same end.
        """
        sizes = np.array([part.effective_size for _, part in self.parts])
        step = min(0.01, 0.1 / math.sqrt(sizes.max()))
        steps = np.arange(-7, 7, step)
        logits = np.sinh(steps)
        logs = self._log_logit_densities(logits)
        shared = np.logaddexp.reduce(logs) + special.log_expit(logits) + special.log_expit(-logits)
        rates, rests = special.expit(logits), special.expit(-logits)
        slopes = [part.a * rests - part.b * rates for _, part in self.parts]
        disagreement = 0.0
        for i, j in combinations(range(len(sizes)), 2):
            integrand = np.exp(np.minimum(logs[i] + logs[j] - shared, 600)) * (slopes[i] - slopes[j]) ** 2
            disagreement += step * float(integrand @ np.cosh(steps))
        size = float(sizes @ [weight for weight, _ in self.parts]) - disagreement
        return size if size > 0 else None


RatePrior = Beta | Mixture


def size_by_moments(prior: RatePrior) -> float:
    """The a + b of the Beta with the prior's mean m and variance v, which is m(1 − m)/v − 1."""
    mean = prior.mean
    variance = sum(
        weight * (part.mean * (1 - part.mean) / (part.effective_size + 1) + (part.mean - mean) ** 2)
        for weight, part in prior.parts
    )
    return mean * (1 - mean) / variance - 1


def diluted(prior: RatePrior, weight: float) -> RatePrior:
    """weight·prior + (1 − weight)·Beta(1, 1)."""
    flat = Beta(1, 1)
    shares = {flat: 1 - weight}
    for share, part in prior.parts:
        shares[part] = shares.get(part, 0) + weight * share
    parts = tuple((share, part) for part, share in shares.items() if share)
    return Mixture(parts) if len(parts) > 1 else parts[0][1]


def after_imagined_patients(prior: RatePrior, rate: float, patients: float) -> RatePrior:
    """The prior after that many patients who respond at this rate. Their counts may be fractions."""
    parts = [Beta(part.a + rate * patients, part.b + (1 - rate) * patients) for _, part in prior.parts]
    logs = [
        math.log(weight) + special.betaln(new.a, new.b) - special.betaln(old.a, old.b)
        for (weight, old), new in zip(prior.parts, parts, strict=True)
    ]
    weights = np.maximum(special.softmax(logs), 1e-300).tolist()
    return parts[0] if len(parts) == 1 else Mixture(tuple(zip(weights, parts, strict=True)))
