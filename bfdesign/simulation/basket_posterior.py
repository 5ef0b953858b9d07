"""P(rate > p0 | all cohorts' data) in a basket, integrated otherwise than in the design.

A cohort's effect θ is integrated around the mode of each integrand, in logarithms. The mean μ has Gauss
panels as narrow as the information at that place asks for. The spread τ is taken panel by panel, until what
is left of its prior can no longer move an outcome's posterior.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import count, pairwise

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .groups import Counts
from .question import Data

Values = NDArray[np.float64]
# Sums over the nodes are in single precision, which is twice as fast and good to about 1e-6.
Singles = NDArray[np.float32]

_THETA_RULE = np.polynomial.legendre.leggauss(16)
_PANEL_RULE = np.polynomial.legendre.leggauss(7)
# The width of a panel, in standard deviations of the narrowest integrand that it can hold.
_PANEL_WIDTH = 4.5
# An integrand is dropped where its logarithm has fallen this far.
_DROP = 18
_NEGLIGIBLE = math.log(1e-6)
_BLOCK_VALUES = 60_000
_ROWS_KEPT = 20_000


@dataclass(frozen=True)
class Ending:
    """How a cohort ended, with the logit of its p0."""

    offset: float
    patients: int
    responders: int

    def log_likelihood(self, theta: Values) -> Values:
        """Relative to its maximum, so that it is never above 0."""
        logit, counts = theta + self.offset, np.array([self.responders, self.patients - self.responders])
        peak = special.xlogy(counts, counts / self.patients).sum()
        softplus = np.maximum(logit, 0) + np.log1p(np.exp(-np.minimum(np.abs(logit), 50)))
        return np.asarray(self.responders * logit - self.patients * softplus - peak)

    def score(self, theta: Values) -> Values:
        return np.asarray(self.responders - self.patients * special.expit(theta + self.offset))


def _gauss(edges: Values, rule: tuple[Values, Values]) -> tuple[Values, Values]:
    """The nodes and weights between neighbouring edges, along a new last axis."""
    half = np.diff(edges)[..., None] / 2
    return edges[..., :-1, None] + half * (1 + rule[0]), half * rule[1]


def _mode(ending: Ending, mean: Values, sd: Values) -> Values:
    """Where the likelihood times a normal density peaks, by bisection."""
    low = np.maximum(mean - sd**2 * ending.patients, np.minimum(mean, -50))
    high = np.minimum(mean + sd**2 * ending.patients, np.maximum(mean, 50))
    for _ in range(20):
        middle = (low + high) / 2
        rising = ending.score(middle) * sd**2 > middle - mean
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return np.asarray((low + high) / 2)


def _under_normal(ending: Ending, mean: Values, sd: Values) -> tuple[Values, Values]:
    """For each normal prior of θ, the log marginal likelihood and the posterior probability of θ > 0."""
    mean, sd = mean[:, None], sd[:, None]

    def height(theta: Values) -> Values:
        return ending.log_likelihood(theta) - ((theta - mean) / sd) ** 2 / 2

    mode = _mode(ending, mean, sd)
    top = height(mode)
    # The height is concave, so Newton's steps close in on each end from outside.
    ends = mode + sd * math.sqrt(2 * _DROP) * np.array([-1, 1])
    for _ in range(6):
        ends -= (height(ends) - top + _DROP) / (ending.score(ends) - (ends - mean) / sd**2)
    # With no responders, or only responders, the likelihood is flat beyond a shoulder.
    flat = {0: -1, ending.patients: 1}.get(ending.responders)
    cuts = [0, flat * (math.log(ending.patients) + 7) - ending.offset] if flat else [0]
    edges = np.sort(np.hstack((ends, mode, np.clip(cuts, ends[:, :1], ends[:, 1:]))))
    theta, weights = (each.reshape(len(mean), -1) for each in _gauss(edges, _THETA_RULE))
    mass = weights * np.exp(np.maximum(height(theta) - top, -100))
    total = mass.sum(axis=1)
    log_marginal = top[:, 0] + np.log(total / sd[:, 0] / math.sqrt(2 * math.pi))
    return log_marginal, (mass * (theta > 0)).sum(axis=1) / total


class Posterior:
    """The posteriors of one basket. `offsets` has each cohort's logit(p0), and `sizes` its largest size."""

    def __init__(self, borrowing: Data, offsets: Sequence[float], sizes: Sequence[int]) -> None:
        self._prior, self._offsets, self._sizes = borrowing, np.array(offsets), np.array(sizes)
        self._alone, self._panel = cache(self._find_alone), cache(self._find_panel)
        self._row = lru_cache(_ROWS_KEPT)(self._find_row)

    def _tau_edge(self, index: int) -> float:
        """Panels grow geometrically, since K cohorts fix log τ to 1/√(2K), until the prior limits them."""
        finest = min(2 / math.sqrt(self._sizes.sum()), self._prior["mean"]["sd"])
        growth, edge = min(1.5, _PANEL_WIDTH / math.sqrt(2 * len(self._sizes))), 0.0
        for _ in range(index):
            edge += min(growth * (edge + finest), _PANEL_WIDTH / 2 * self._prior["heterogeneity"])
        return edge

    def _sharpness(self, mu: Values, tau: float) -> float:
        """The root of the most information on μ that the prior and the cohorts give at any of these."""
        logit = np.abs(mu[:, None] + self._offsets)
        binomial = 4 * np.cosh(np.minimum(logit, 50) / 2) ** 2 / self._sizes
        # Past the rate 1/n a likelihood is flat or exponential, and panels may grow with their distance.
        far = (1 + np.maximum(logit - np.log(self._sizes), 0) / 2) ** 2
        information = (1 / (tau**2 + np.minimum(binomial, far))).sum(axis=1).max()
        return math.sqrt(information + self._prior["mean"]["sd"] ** -2)

    def _mu_edges(self, tau: float) -> Values:
        centre, sd = self._prior["mean"]["centre"], self._prior["mean"]["sd"]
        # The data draw μ no further than where they lie themselves, nor further than their score allows.
        reach, pull = np.log(self._sizes) + 2, self._sizes.sum() * sd**2
        low = np.clip((-self._offsets - reach).min(), centre - pull, centre) - 6 * sd
        high = np.clip((-self._offsets + reach).max(), centre, centre + pull) + 6 * sd
        # The probability of θ > 0 climbs from 0 to 1 within a few τ of μ = 0.
        stops = np.unique(np.clip([low, -4.5 * tau, 0, 4.5 * tau, high], low, high))
        edges = [low]
        for start, stop in pairwise(stops):
            while start < stop:
                end = min(stop, start + _PANEL_WIDTH / self._sharpness(np.array([start]), tau))
                while (end - start) * self._sharpness(np.linspace(start, end, 9), tau) > _PANEL_WIDTH * 1.1:
                    end = start + 0.8 * (end - start)
                edges.append(start := end)
        return np.array(edges)

    def _find_panel(self, index: int) -> tuple[Values, Values, Values]:
        """The nodes in μ and τ of one panel of τ, and the logarithms of their prior masses."""
        edges = np.array([self._tau_edge(index), self._tau_edge(index + 1)])
        slices = []
        for tau, width in zip(*map(np.ravel, _gauss(edges, _PANEL_RULE)), strict=True):
            mu, weights = map(np.ravel, _gauss(self._mu_edges(tau), _PANEL_RULE))
            slices.append((mu, np.full_like(mu, tau), weights * width))
        mu, tau, weights = np.hstack(slices)
        mean, scale = self._prior["mean"], self._prior["heterogeneity"]
        exponent = ((mu - mean["centre"]) / mean["sd"]) ** 2 + (tau / scale) ** 2
        return mu, tau, np.log(weights / (math.pi * mean["sd"] * scale)) - exponent / 2

    def _find_alone(self, ending: Ending) -> tuple[Values, Values]:
        alone = self._prior["alone"]
        return _under_normal(ending, np.array([float(alone["centre"])]), np.array([float(alone["sd"])]))

    def _find_row(self, index: int, ending: Ending) -> Singles:
        """At each node of a panel, a cohort's log marginal likelihood and its probability of θ > 0."""
        log_marginal, above = _under_normal(ending, *self._panel(index)[:2])
        if (exchangeable := self._prior["exchangeable"]) < 1:
            log_alone, above_alone = self._alone(ending)
            together = log_marginal + math.log(exchangeable)
            log_marginal = np.logaddexp(together, log_alone + math.log1p(-exchangeable))
            above = above_alone + np.exp(together - log_marginal) * (above - above_alone)
        # Products of tiny numbers would be subnormal, which is slow.
        return np.array([log_marginal, np.where(above < 1e-12, 0, above)], dtype=np.float32)

    def _in_panel(self, index: int, endings: Sequence[Ending], outcomes: Counts) -> tuple[Values, Values]:
        """Each outcome's log marginal likelihood within one panel of τ, and its posteriors given that."""
        log_marginals, above = np.stack([self._row(index, ending) for ending in endings], axis=1)
        log_prior = self._panel(index)[2].astype(np.float32)
        log_mass, posteriors = np.empty(len(outcomes)), np.empty(outcomes.shape)
        step = max(1, _BLOCK_VALUES // log_prior.size)
        for start in range(0, len(outcomes), step):
            block = slice(start, start + step)
            first, *others = columns = outcomes[block].T
            joint = log_marginals[first] + log_prior
            for column in others:
                joint += log_marginals[column]
            top = joint.max(axis=1)
            joint -= top[:, None]
            np.exp(np.maximum(joint, -40, out=joint), out=joint)
            total = joint.sum(axis=1)
            log_mass[block] = top.astype(float) + np.log(total)
            for cohort, column in enumerate(columns):
                posteriors[block, cohort] = np.einsum("ij,ij->i", joint, above[column]) / total
        return log_mass, posteriors

    def of(self, endings: Sequence[Ending], outcomes: Counts) -> Values:
        """Each cohort's posterior. An outcome is a row, which has each cohort's place in `endings`."""
        if self._prior["exchangeable"] == 0:
            return np.concatenate([self._alone(ending)[1] for ending in endings])[outcomes]
        log_mass, posteriors = np.full(len(outcomes), -np.inf), np.zeros(outcomes.shape)
        unfinished = np.arange(len(outcomes))
        for index in count():
            added, within = self._in_panel(index, endings, outcomes[unfinished])
            log_mass[unfinished] = np.logaddexp(log_mass[unfinished], added)
            share = np.exp(added - log_mass[unfinished])[:, None]
            posteriors[unfinished] += share * (within - posteriors[unfinished])
            # No likelihood exceeds 1, so the panels to come add no more than their prior mass.
            left = math.log(2) + special.log_ndtr(-self._tau_edge(index + 1) / self._prior["heterogeneity"])
            unfinished = unfinished[left - log_mass[unfinished] > _NEGLIGIBLE]
            if not unfinished.size:
                break
        return posteriors
