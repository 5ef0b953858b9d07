"""Each cohort's likelihood at each node, with its own effect θ integrated out.

Given μ and τ the cohorts are independent. So the posterior of any joint outcome is a ratio of two weighted
sums, over the nodes, of products of these tables.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...errors import InputError
from ...exact.lattice import Floats, Integers
from .cohorts import Alternatives, Exnex
from .nodes import nodes, panels

# The posteriors on two successive sets of nodes must agree this closely, a fifth of the promised 1e-4.
TOLERANCE = 2e-5
FINENESSES = (1.0, 1.4, 2.0, 2.8)
# Small factors are cut off here, since arithmetic near underflow is slow.
TINY = 1e-150
_POINTS_AT_ONCE = 256
# The rate is 0 or 1 at this effect, which stands for all those beyond the panels.
_INFINITE_EFFECT = 1e3


def beyond_the_quadrature() -> InputError:
    return InputError(
        "borrowing: with these priors and sample sizes the posteriors cannot be computed to within 0.0001. "
        "Raise heterogeneity or mean.sd, or lower exchangeable."
    )


def _exp(logs: Floats) -> Floats:
    return np.exp(np.maximum(logs, math.log(TINY)))


def likelihoods(counts: Alternatives, effects: Floats) -> Floats:
    """By alternative and effect, the likelihood as a share of its maximum."""
    responders, others = counts.responders[:, None], (counts.patients - counts.responders)[:, None]
    patients, logits = np.maximum(counts.patients, 1)[:, None], effects + counts.offset
    highest = special.xlogy(responders, responders / patients) + special.xlogy(others, others / patients)
    return _exp(responders * special.log_expit(logits) + others * special.log_expit(-logits) - highest)


@dataclass(frozen=True)
class Tables:
    """One cohort's tables, by alternative and node: its likelihood, and the share of that with θ > 0."""

    likelihood: Floats
    above: Floats


class Quadrature:
    """The model on one set of nodes. Each is a normal for θ, and the prior `alone` is one more."""

    def __init__(
        self, model: Exnex, cohorts: Sequence[Alternatives], fineness: float, for_densities: bool = False
    ) -> None:
        self.model, self._cohorts = model, cohorts
        found = nodes(model, cohorts, fineness, for_densities)
        self.weights = found.weights
        self._means = np.append(found.means, model.alone[0])
        self._spreads = np.append(found.spreads, model.alone[1])
        self.panels = panels(float(self._spreads.min()), cohorts, fineness)

    def pieces(self) -> Iterator[tuple[Floats, Integers, Floats]]:
        """Rising runs of effects on one side of 0, with the normals that reach them and their masses."""
        means, spreads, reach = self._means, self._spreads, self.panels.reach
        everywhere, half = np.arange(means.size), self.panels.points.size // 2
        # A likelihood draws θ from μ by at most τ² for each patient.
        reaches = 8 * spreads + spreads**2 * max(int(each.patients.max()) for each in self._cohorts)
        yield np.array([-_INFINITE_EFFECT]), everywhere, special.ndtr((-reach - means) / spreads)[None, :]
        for side in (0, half):
            for start in range(side, side + half, _POINTS_AT_ONCE):
                run = slice(start, min(start + _POINTS_AT_ONCE, side + half))
                effects = self.panels.points[run]
                near = np.flatnonzero((means + reaches > effects[0]) & (means - reaches < effects[-1]))
                masses = _exp(-(((effects[:, None] - means[near]) / spreads[near]) ** 2) / 2)
                masses *= self.panels.weights[run, None] / (spreads[near] * math.sqrt(2 * math.pi))
                yield effects, near, masses
        yield np.array([_INFINITE_EFFECT]), everywhere, special.ndtr((means - reach) / spreads)[None, :]

    def integrals(self, cohorts: Sequence[Alternatives]) -> list[Floats]:
        """For each cohort: by side of 0, alternative and normal, the integral of the likelihood."""
        ends = np.cumsum([each.responders.size for each in cohorts])
        sums = np.zeros((2, ends[-1], self._means.size))
        for effects, near, masses in self.pieces():
            stacked = np.concatenate([likelihoods(each, effects) for each in cohorts])
            sums[int(effects[0] > 0)][:, near] += stacked @ masses
        return np.split(sums, ends[:-1], axis=1)

    def mixed(self, integrals: Floats) -> Floats:
        """From integrals by normal to those by node, in which the cohort may be exchangeable or alone."""
        share = self.model.exchangeable
        return share * integrals[..., :-1] + (1 - share) * integrals[..., -1:]

    def tables(self, cohorts: Sequence[Alternatives]) -> list[Tables]:
        found = []
        for below, above in map(self.mixed, self.integrals(cohorts)):
            whole = np.maximum(below + above, 1e-300)
            found.append(
                Tables(np.maximum(whole / checked(whole.max(axis=1, keepdims=True)), TINY), above / whole)
            )
        return found


def products(tables: Sequence[Tables], outcomes: Integers, weights: Floats | float = 1.0) -> Floats:
    """By outcome and node, the weight times the likelihood of these cohorts. An outcome is a row."""
    product = tables[0].likelihood[outcomes[:, 0]]
    product *= weights
    for cohort in range(1, len(tables)):
        product *= tables[cohort].likelihood[outcomes[:, cohort]]
    product[product < TINY] = 0
    return product


def checked(evidence: Floats) -> Floats:
    """These marginal likelihoods, which must lie well above what was cut off from their terms."""
    if evidence.min() < TINY * 1e12:
        raise beyond_the_quadrature()
    return evidence


def posteriors(
    tables: Sequence[Tables], weights: Floats, outcomes: Integers, wanted: Sequence[int]
) -> Floats:
    """By wanted cohort and outcome, P(θ > 0 | the data of all cohorts)."""
    found, step = np.empty((len(wanted), len(outcomes))), max(1, 30_000 // weights.size)
    for start in range(0, len(outcomes), step):
        some = outcomes[start : start + step]
        product = products(tables, some, weights)
        evidence = checked(product.sum(axis=1))
        for row, cohort in enumerate(wanted):
            above = np.einsum("ij,ij->i", product, tables[cohort].above[some[:, cohort]])
            found[row, start : start + step] = above / evidence
    return found


def _probes(cohorts: Sequence[Alternatives]) -> tuple[list[Alternatives], Integers]:
    """Outcomes that test the nodes: each cohort at its extremes and around its p0, alike and in conflict."""
    chosen = []
    for each in cohorts:
        patients = np.maximum(each.patients, 1)
        rates = each.responders / patients - 1e-9 * patients  # Of equal rates, the one with more patients.
        spread = math.sqrt(each.p0 * (1 - each.p0) / patients.max())
        aims = np.array([0, each.p0 - spread, each.p0, each.p0 + spread, each.p0 + 2 * spread, 0.5, 1])
        chosen.append(each.some(np.abs(rates - aims[:, None]).argmin(axis=1)))
    first, second, split = np.meshgrid(range(7), range(7), sorted({1, len(cohorts) // 2, len(cohorts) - 1}))
    in_two_camps = np.where(
        np.arange(len(cohorts)) < split.reshape(-1, 1), first.reshape(-1, 1), second.reshape(-1, 1)
    )
    staggered = (np.arange(7)[:, None] + np.arange(len(cohorts))) % 7
    return chosen, np.concatenate([in_two_camps, staggered])


def verified_quadrature(model: Exnex, cohorts: Sequence[Alternatives]) -> Quadrature:
    """The coarsest quadrature whose posteriors agree with those of the next finer one."""
    probes, outcomes = _probes(cohorts)
    before: tuple[Quadrature, Floats] | None = None
    for fineness in FINENESSES:
        quadrature = Quadrature(model, cohorts, fineness)
        values = posteriors(quadrature.tables(probes), quadrature.weights, outcomes, range(len(cohorts)))
        if before and np.abs(values - before[1]).max() <= TOLERANCE:
            return before[0]
        before = quadrature, values
    raise beyond_the_quadrature()
