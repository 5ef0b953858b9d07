"""From BOP2's parameters to its rule."""

import math
from collections.abc import Sequence

import numpy as np

from ...exact.lattice import Counts, Floats, Integers, Size
from ...exact.rule import Look, Rule
from ...exact.ties import TIE, at_least
from ...search.single_arm import Setting
from ..family import Scale
from .spec import Bop2Spec

Parameter = float | Floats


def thresholds(
    fraction: float, lambda_: Parameter, gamma: Parameter, eta: Parameter | None = None
) -> tuple[Parameter, Parameter]:
    """The futility and efficacy thresholds on P(H1 | data) at a fraction of the maximum sample size.

    The trial stops for futility below the first, and for efficacy at or above the second.
    """
    futility = lambda_ * fraction**gamma
    if eta is None:
        return futility, futility if fraction == 1 else math.inf
    return futility, 1 - (1 - lambda_) * fraction**eta


def boundaries(posteriors: Sequence[Floats], points: Floats) -> Integers:
    """The smallest count that continues and the smallest that rejects H0, by look and grid point.

    The posterior rises with the count.
    """
    found = np.empty((2, len(posteriors), len(points)), dtype=np.int64)
    for index, posterior in enumerate(map(np.maximum.accumulate, posteriors)):
        futility, efficacy = thresholds((posterior.size - 1) / (posteriors[-1].size - 1), *points.T)
        found[0, index] = np.searchsorted(posterior, futility * (1 - TIE))
        found[1, index] = np.maximum(np.searchsorted(posterior, efficacy * (1 - TIE)), found[0, index])
    return found


def _look(posterior: Floats, final: int, lambda_: float, gamma: float, eta: float | None) -> Look:
    """The look whose outcomes have these values of P(p > p0 | data)."""
    least, enough = thresholds(min((posterior.size - 1) / final, 1), lambda_, gamma, eta)
    futility = ~at_least(posterior, least)
    return Look.single_arm(futility, at_least(posterior, enough) & ~futility)


def bop2_rule(posteriors: Sequence[Floats], lambda_: float, gamma: float, eta: float | None = None) -> Rule:
    return Rule(tuple(_look(each, posteriors[-1].size - 1, lambda_, gamma, eta) for each in posteriors))


def look_at(spec: Bop2Spec, size: Size, final: bool, index: int) -> Look:
    setting = Setting.of(spec)
    posterior = setting.prior.posterior_above(size.total, setting.p0)
    look = _look(posterior, size.total if final else spec.totals[-1], *spec.fixed_parameters)
    return setting.look_as_counted(look)


def scale(spec: Bop2Spec, size: Size, final: bool, index: int) -> Scale:
    setting = Setting.of(spec)
    _, enough = thresholds(1 if final else size.total / spec.totals[-1], *spec.fixed_parameters)

    def values() -> Floats:
        return setting.prior.posterior_above(size.total, setting.p0)[None, :: spec.hypotheses.better]

    return Scale("P(H1 | data)", "≥", round(float(enough), 12) if enough <= 1 else None, values)


def statistics(spec: Bop2Spec, size: Size, counts: Counts) -> dict[str, float]:
    setting = Setting.of(spec)
    posterior = setting.prior.posterior_above(size.total, setting.p0)
    return {"posterior_h1": float(posterior[setting.good(counts[1], size.total)])}
