"""The meta-analytic prior of Schmidli and others (2014), by quadrature.

The logit of each study's rate is normal with mean μ and standard deviation τ; μ is N(0, 2²) and τ half-
normal. The prior is the distribution of a new study's rate. Each integral is first narrowed to where its
mass lies, so that studies of any size get the same accuracy.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from .lattice import Floats, exp_in_place

_MEAN_SD = 2.0
# An integrand counts as zero this far below its peak, in logs.
_NEGLIGIBLE = 28.0
_SPREADS = 40
_MEANS = np.polynomial.chebyshev.chebpts1(40)
_NORMAL_POINTS, _NORMAL_WEIGHTS = np.polynomial.hermite_e.hermegauss(32)
_NORMAL_WEIGHTS /= _NORMAL_WEIGHTS.sum()


class Study(NamedTuple):
    responders: int
    patients: int


@dataclass(frozen=True)
class Tabulated:
    """A rate's distribution on a grid of logits, with the density and the probability mass at each point."""

    logits: Floats
    densities: Floats
    masses: Floats

    @property
    def rates(self) -> Floats:
        rates: Floats = special.expit(self.logits)
        return rates

    @property
    def mean(self) -> float:
        return float(self.masses @ self.rates)

    @property
    def deviation(self) -> float:
        return math.sqrt(self.masses @ (self.rates - self.mean) ** 2)

    def quantile(self, probability: float) -> float:
        # The midpoint sums, with their first correction for the slope.
        below = self.masses.cumsum() - self.masses / 2 - np.gradient(self.masses) / 12
        return float(special.expit(np.interp(probability, np.maximum.accumulate(below), self.logits)))


def _log_likelihood(study: Study, means: Floats, spreads: Floats, is_rough: bool) -> Floats:
    """One study's log likelihood, its own logit integrated out; by Laplace's approximation if `is_rough`."""
    responders, patients = study
    means, spreads = np.broadcast_arrays(means, spreads)
    # From the point of inflection, Newton's steps approach the mode from one side.
    mode = np.zeros(means.shape)
    for _ in range(60):
        rates = special.expit(mode)
        sharpness = 1 + spreads**2 * patients * rates * (1 - rates)
        mode += (step := (spreads**2 * (responders - patients * rates) + means - mode) / sharpness)
        if np.abs(step).max() < 1e-9:
            break
    points, weights = (np.zeros(1), np.ones(1)) if is_rough else (_NORMAL_POINTS, _NORMAL_WEIGHTS)
    centres = spreads * (responders - patients * special.expit(mode))
    scores = centres[..., None] + points / np.sqrt(sharpness)[..., None]
    logits = means[..., None] + spreads[..., None] * scores
    logs = responders * logits + patients * special.log_expit(-logits) + (points**2 - scores**2) / 2
    peak = logs.max(axis=-1)
    found: Floats = peak + np.log(np.exp(logs - peak[..., None]) @ weights / np.sqrt(sharpness))
    return found


def _log_given_spreads(studies: Sequence[Study], means: Floats, spreads: Floats, is_rough: bool) -> Floats:
    logs: Floats = -((means / _MEAN_SD) ** 2) / 2
    for study, times in Counter(studies).items():
        logs += times * _log_likelihood(study, means, spreads[:, None], is_rough)
    return logs


def _bulk(points: Floats, logs: Floats) -> tuple[Floats, Floats]:
    """Along the last axis, the two points that bracket all those with non-negligible mass."""
    counts = logs > logs.max(axis=-1, keepdims=True) - _NEGLIGIBLE
    first, last = counts.argmax(axis=-1), logs.shape[-1] - 1 - counts[..., ::-1].argmax(axis=-1)
    low, high = (
        np.take_along_axis(points, np.clip(index, 0, logs.shape[-1] - 1)[..., None], axis=-1)
        for index in (first - 1, last + 1)
    )
    return low, high


def _likely_means(studies: Sequence[Study], spreads: Floats) -> tuple[Floats, Floats, Floats]:
    """For each τ, the middle and the half width of the likely μ, and roughly the log of their integral."""
    low, high = np.full((spreads.size, 1), -20.0), np.full((spreads.size, 1), 20.0)
    for _ in range(8):
        width, means = high - low, low + (high - low) * np.linspace(0, 1, 25)
        logs = _log_given_spreads(studies, means, spreads, is_rough=True)
        low, high = _bulk(means, logs)
        if (high - low > 0.6 * width).all():
            break
    return (low + high) / 2, (high - low) / 2, np.logaddexp.reduce(logs, axis=1) + np.log(width[:, 0])


def _likely_spreads(studies: Sequence[Study], scale: float) -> tuple[Floats, Floats]:
    """Midpoints for τ with the logs of their prior weights.

    They are evenly spaced in τ near 0, and in log τ beyond.
    """
    unit = min(scale, 1 / math.sqrt(sum(study.patients for study in studies)))
    low, high = 0.0, math.asinh((8 * scale + 20 * math.sqrt(scale)) / unit)
    for _ in range(6):
        edges = np.linspace(low, high, _SPREADS + 1)
        steps = (edges[1:] + edges[:-1]) / 2
        spreads = unit * np.sinh(steps)
        log_prior = np.log(np.cosh(steps)) - (spreads / scale) ** 2 / 2
        logs = log_prior + _likely_means(studies, spreads)[2]
        counting = np.flatnonzero(logs > logs.max() - _NEGLIGIBLE)
        if counting.size > 0.7 * _SPREADS:
            break
        low, high = edges[max(counting[0] - 1, 0)], edges[min(counting[-1] + 2, _SPREADS)]
    return spreads, log_prior


def meta_analytic_prior(studies: Sequence[Study], heterogeneity: float) -> Tabulated:
    spreads, log_prior = _likely_spreads(studies, heterogeneity)
    middles, halves, _ = _likely_means(studies, spreads)
    logs = (
        _log_given_spreads(studies, middles + halves * _MEANS, spreads, is_rough=False) + log_prior[:, None]
    )
    # The log posterior is smooth in μ, so a polynomial gives it between the points.
    series = np.polynomial.chebyshev.chebfit(_MEANS, (logs - logs.max()).T, _MEANS.size - 1).T
    places = np.linspace(-1, 1, 161)
    masses = np.exp(np.polynomial.chebyshev.chebval(places, series.T)) * halves * (places[1] - places[0])
    means = middles + halves * places

    centre = float(np.average(means, weights=masses))
    unit = float(np.hypot(halves[:, 0] / 8, spreads).min()) * 2
    reach = float((np.abs(middles - centre) + halves + 7 * spreads[:, None]).max())
    steps = np.linspace(-1, 1, 1201) * math.asinh(reach / unit)
    logits = centre + unit * np.sinh(steps)
    densities = np.zeros(logits.size)
    for index, spread in enumerate(spreads):
        if spread > halves[index, 0] / 40:
            scores = (logits[:, None] - means[index]) / spread
            densities += exp_in_place(-(scores**2) / 2) @ masses[index] / (spread * math.sqrt(2 * math.pi))
        else:  # The points of μ are too far apart for so narrow a normal, so sum over the normal.
            at = (logits[:, None] - spread * _NORMAL_POINTS - middles[index]) / halves[index]
            values, inside = np.zeros(at.shape), np.abs(at) < 1
            values[inside] = np.exp(np.polynomial.chebyshev.chebval(at[inside], series[index]))
            densities += values @ _NORMAL_WEIGHTS
    widths = unit * np.cosh(steps) * (steps[1] - steps[0])
    densities /= densities @ widths
    return Tabulated(logits, densities, densities * widths)
