"""How a design ends across true rates."""

from dataclasses import dataclass

import numpy as np

from ..exact.evaluate import Endings
from ..exact.lattice import Floats
from ..exact.mass import RateGrid, Rates
from ..exact.supremum import type1_supremum
from ..exact.truncated import TwoRates
from ..result import CONCLUSIONS, Result, occurring, rule_of
from ..spec.models import Spec
from ..spec.scenarios import scenarios


@dataclass(frozen=True)
class Curves:
    """Figures by true treatment rate. Two arms hold the control rate."""

    rates: Floats
    control: float | None
    conclusions: dict[str, Floats]
    early_stops: dict[str, Floats]
    expected_size: Floats


def control_rate(spec: Spec) -> float | None:
    """The planned control rate, or else the mean of its design prior."""
    if spec.hypotheses.rates:
        return spec.hypotheses.rates.control
    h1 = scenarios(spec).h1
    return round(h1.control.mean, 2) if isinstance(h1, TwoRates) else None


def landmarks(spec: Spec) -> dict[str, float]:
    """The treatment rates at the edge of H0 and at the point alternative."""
    hypotheses = spec.hypotheses
    edge = round((control_rate(spec) or 0) + hypotheses.edge, 12)
    marks = {"H0": edge, "H1": hypotheses.rates.treatment if hypotheses.rates else hypotheses.p1}
    return {name: rate for name, rate in marks.items() if rate is not None and 0 <= rate <= 1}


def curves(result: Result, rates: Floats) -> Curves:
    control = control_rate(result.spec)
    endings = Endings(rule_of(result), RateGrid(rates, control or 0.0))
    conclusions = {
        name: np.minimum(getattr(endings, name).sum(axis=-1), 1) for name in (*CONCLUSIONS, "inconclusive")
    }
    possible = {
        name: values for name, values in conclusions.items() if values.max() > 1e-100 or name == "efficacy"
    }
    early = {
        name: np.minimum(getattr(endings, name)[..., :-1].sum(axis=-1), 1)
        for name in occurring(result.looks[:-1])
    }
    return Curves(rates, control, possible, early, endings.expected_size)


def worst_null(result: Result) -> Rates:
    """The true rates at which the frequentist type-I error is reached."""
    return type1_supremum(rule_of(result), scenarios(result.spec).null).at
