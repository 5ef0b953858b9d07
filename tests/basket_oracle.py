"""The basket model on a plain grid, which shares nothing with the design or with the simulation.

The line is cut into cells, with an edge at 0. Both μ and each θ lie at a cell's middle, with the normal
probability of that cell. The error falls with the square of the cells' width, so two grids are extrapolated.
"""

from itertools import product

import numpy as np
from scipy import interpolate, optimize, special, stats

DEFAULTS = {
    "exchangeable": 0.5,
    "heterogeneity": 1,
    "mean": {"centre": 0, "sd": 2},
    "alone": {"centre": 0, "sd": 2},
}


def normal_cells(edges, centre, sd):
    """Each cell's probability, from the nearer tail so that small ones keep their digits."""
    z = ((edges - centre) / sd).clip(-25, 25)
    return np.abs(np.diff(special.ndtr(-np.abs(z)) * np.where(z > 0, -1, 1)) + np.diff(1.0 * (z > 0)))


def on_grid(prior, p0s, outcomes, cells, taus, reach, intervals):
    """Per outcome and cohort: P(θ > 0), the mean rate, P(exchangeable) and the 95% interval of the rate."""
    mean, alone, scale, share = (prior[key] for key in ("mean", "alone", "heterogeneity", "exchangeable"))
    widest = 12 + 7 * max(np.hypot(mean["sd"], 2 * scale), alone["sd"])
    points = np.sinh(np.linspace(-1, 1, 2 * cells + 1) * np.arcsinh(widest))
    edges, middles = points[::2], points[1::2]
    rates = special.expit(middles + special.logit(p0s)[:, None])
    responders, patients = np.moveaxis(np.array(outcomes), -1, 0)[..., None]
    likelihood = stats.binom.pmf(responders, patients, rates.clip(1e-200))
    apart = (1 - share) * likelihood * normal_cells(edges, alone["centre"], alone["sd"])
    of_mu, of_apart = normal_cells(edges, mean["centre"], mean["sd"]), apart.sum(axis=2, keepdims=True)
    joined, single = np.zeros_like(likelihood), np.zeros_like(likelihood)
    # The midpoint rule in √τ.
    for root in (np.arange(taus) + 0.5) / taus * np.sqrt(reach * scale):
        given_mu = share * normal_cells(edges, middles[:, None], root**2)
        marginal = np.tensordot(likelihood, given_mu.T, 1) + of_apart
        weights = root * np.exp(-((root**2 / scale) ** 2) / 2) * of_mu
        for cohort in range(len(p0s)):
            others = weights * np.delete(marginal, cohort, axis=1).prod(axis=1)
            joined[:, cohort] += others @ given_mu * likelihood[:, cohort]
            single[:, cohort] += others.sum(axis=1, keepdims=True) * apart[:, cohort]
    total = (joined + single).sum(axis=2, keepdims=True)
    mass = (joined + single) / total
    found = [mass[..., middles > 0].sum(axis=2), (mass * rates).sum(axis=2), (joined / total).sum(axis=2)]
    if not intervals:
        return np.array(found)
    ends = np.array([[interval(edges, cohort) for cohort in outcome] for outcome in mass])
    return np.array([*found, *special.expit(np.moveaxis(ends, -1, 0) + special.logit(p0s))])


def interval(edges, mass):
    below = interpolate.CubicSpline(edges, np.append(0, mass.cumsum()))
    return [optimize.brentq(lambda x, p: below(x) - p, *edges[[0, -1]], args=(p,)) for p in (0.025, 0.975)]


def posteriors(borrowing, p0s, outcomes, cells=1600, taus=60, reach=8, intervals=True):
    """An outcome has (responders, patients) per cohort. τ is followed to `reach` times its prior's scale."""
    prior = DEFAULTS | borrowing
    coarse = on_grid(prior, p0s, outcomes, cells // 2, taus, reach, intervals)
    fine = on_grid(prior, p0s, outcomes, cells, 2 * taus, reach, intervals)
    names = "probability_h1", "mean", "probability_exchangeable", "lower", "upper"
    return dict(zip(names, (4 * fine - coarse) / 3, strict=False))


def endings(cohort, rate, stops=True):
    """The probability of each (responders, patients) with which a cohort can end, patient by patient."""
    found, bounds = {}, dict(zip(cohort["looks"], cohort.get("futility", []) if stops else [], strict=False))
    for course in product((0, 1), repeat=cohort["looks"][-1]):
        size = next((size for size, most in bounds.items() if sum(course[:size]) <= most), len(course))
        ending = sum(course[:size]), size
        found[ending] = found.get(ending, 0) + rate ** sum(course) * (1 - rate) ** course.count(0)
    return found
