"""Each cohort's posterior after one set of data."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from ...exact.lattice import Floats
from .cohorts import Alternatives, Exnex
from .nodes import POINTS_PER_PANEL, Panels
from .quadrature import FINENESSES, TOLERANCE, Quadrature, beyond_the_quadrature, checked, likelihoods


@dataclass(frozen=True)
class CohortEstimate:
    """`mean` and `interval` are those of the rate."""

    probability_h1: float
    mean: float
    interval: list[float]
    probability_exchangeable: float

    @property
    def values(self) -> list[float]:
        return [self.probability_h1, self.mean, *self.interval, self.probability_exchangeable]


def _quantile(panels: Panels, masses: Floats, probability: float) -> float:
    """The effect below which this much lies. The first and the last mass are those beyond the panels."""
    by_panel = masses[1:-1].reshape(-1, POINTS_PER_PANEL)
    below = masses[0] + np.append(0, by_panel.sum(axis=1).cumsum())
    if not below[0] < probability < below[-1]:
        return -np.inf if probability <= below[0] else np.inf
    index = int(np.searchsorted(below, probability)) - 1
    points, weights = legendre.leggauss(POINTS_PER_PANEL)
    density = legendre.legfit(points, by_panel[index] / weights, POINTS_PER_PANEL - 1)
    places = np.linspace(-1, 1, 401)
    inside = np.maximum.accumulate(legendre.legval(places, legendre.legint(density, lbnd=-1)))
    place = float(np.interp(probability - below[index], inside, places))
    return -panels.reach + panels.width * (index + (place + 1) / 2)


def _estimates(quadrature: Quadrature, data: Sequence[Alternatives], level: float) -> list[CohortEstimate]:
    share = quadrature.model.exchangeable
    by_normal = np.array([each.sum(axis=0)[0] for each in quadrature.integrals(data)])
    logs = np.log(np.maximum(quadrature.mixed(by_normal), 1e-300))
    # By cohort and node: the prior weight times the likelihood of all other cohorts.
    log_weights = np.log(np.maximum(quadrature.weights, 1e-300))
    given_others = special.softmax(log_weights + logs.sum(axis=0) - logs, axis=1)
    priors = np.column_stack([share * given_others, np.full(len(data), 1 - share)])
    evidence = checked((priors * by_normal).sum(axis=1))

    runs, parts = [], []
    for effects, near, masses in quadrature.pieces():
        runs.append(effects)
        parts.append(
            np.concatenate([likelihoods(each, effects) for each in data]) * (priors[:, near] @ masses.T)
        )
    effects, posterior = np.concatenate(runs), np.concatenate(parts, axis=1) / evidence[:, None]
    exchangeable = (priors * by_normal)[:, :-1].sum(axis=1) / evidence

    found = []
    for counts, masses, is_exchangeable in zip(data, posterior, exchangeable, strict=True):
        ends = [_quantile(quadrature.panels, masses, (1 + side * level) / 2) for side in (-1, 1)]
        found.append(
            CohortEstimate(
                probability_h1=min(float(masses[effects > 0].sum()), 1.0),
                mean=float(masses @ special.expit(effects + counts.offset)),
                interval=special.expit(np.array(ends) + counts.offset).tolist(),
                probability_exchangeable=min(float(is_exchangeable), 1.0),
            )
        )
    return found


def estimates(model: Exnex, data: Sequence[Alternatives], level: float) -> list[CohortEstimate]:
    """`data` has one alternative for each cohort. The nodes are refined until the estimates settle."""
    before = None
    for fineness in FINENESSES:
        found = _estimates(Quadrature(model, data, fineness, for_densities=True), data, level)
        values = np.array([each.values for each in found])
        if before is not None and np.abs(values - before).max() <= TOLERANCE:
            return found
        before = values
    raise beyond_the_quadrature()
