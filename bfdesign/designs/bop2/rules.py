"""From BOP2's parameters to its rule."""

import math
from collections.abc import Sequence

from ...exact.lattice import Counts, Floats, Size
from ...exact.rule import Look, Rule
from ...exact.ties import at_least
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


def _look(posterior: Floats, final: int, lambda_: float, gamma: float, eta: float | None) -> Look:
    """The look whose outcomes have these values of P(p > p0 | data)."""
    least, enough = thresholds(min((posterior.size - 1) / final, 1), lambda_, gamma, eta)
    futility = ~at_least(posterior, least)
    return Look.single_arm(futility, at_least(posterior, enough) & ~futility)


def bop2_rule(posteriors: Sequence[Floats], lambda_: float, gamma: float, eta: float | None = None) -> Rule:
    return Rule(tuple(_look(each, posteriors[-1].size - 1, lambda_, gamma, eta) for each in posteriors))


def look_at(spec: Bop2Spec, size: Size, final: bool, index: int) -> Look:
    setting, (lambda_, gamma, eta) = Setting.of(spec), spec.given
    posterior = setting.prior.posterior_above(size.total, setting.p0)
    look = _look(posterior, size.total if final else spec.totals[-1], lambda_ or 0, gamma or 0, eta)
    return setting.look_as_counted(look)


def scale(spec: Bop2Spec, size: Size, final: bool, index: int) -> Scale:
    setting, (lambda_, gamma, eta) = Setting.of(spec), spec.given
    _, enough = thresholds(1 if final else size.total / spec.totals[-1], lambda_ or 0, gamma or 0, eta)

    def values() -> Floats:
        return setting.prior.posterior_above(size.total, setting.p0)[None, :: spec.hypotheses.better]

    return Scale("P(H1 | data)", "≥", round(float(enough), 12) if enough <= 1 else None, values)


def statistics(spec: Bop2Spec, size: Size, counts: Counts) -> dict[str, float]:
    setting = Setting.of(spec)
    posterior = setting.prior.posterior_above(size.total, setting.p0)
    return {"posterior_h1": float(posterior[setting.good(counts[1], size.total)])}
