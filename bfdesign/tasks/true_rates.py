"""How a design ends across true rates."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..designs.registry import terms_of
from ..exact.evaluate import Endings
from ..exact.figures import Figures, Scenarios
from ..exact.lattice import Floats
from ..exact.mass import RateGrid, Rates
from ..exact.rule import Rule
from ..exact.supremum import Supremum
from ..result import CONCLUSIONS, LookResult, Result, occurring, rule_of, trial_of
from ..spec.models import Spec
from ..spec.scenarios import expected_control
from ..trial.kinds import tested_rule
from ..trial.scenarios import scenarios
from ..trial.treatments.figures import worst_familywise


@dataclass(frozen=True)
class Curves:
    """Figures by true treatment rate. Two arms hold the control rate. Known outcomes are a condition."""

    rates: Floats
    control: float | None
    conclusions: dict[str, Floats]
    early_stops: dict[str, Floats]
    expected_size: Floats


def control_rate(spec: Spec) -> float | None:
    """The control rate that the spec expects, or else the middle."""
    if not spec.two_arms:
        return None
    return 0.5 if (expected := expected_control(spec)) is None else expected


def landmarks(spec: Spec) -> dict[str, float]:
    """The treatment rates at the edge of H0 and at the point alternative."""
    hypotheses = spec.tested_hypotheses
    edges = {
        "H0" + " " * index: round((control_rate(spec) or 0) + edge, 12)
        for index, edge in enumerate(hypotheses.edges)
    }
    marks = {**edges, "H1": hypotheses.rates.treatment if hypotheses.rates else hypotheses.p1}
    return {name: rate for name, rate in marks.items() if rate is not None and 0 <= rate <= 1}


def few_rates(spec: Spec) -> list[float]:
    """The planned rates, one between them, and one beyond on each side."""
    named = landmarks(spec).values()
    low, high = min(named, default=0.5), max(named, default=0.5)
    step = (high - low) / 2 if high > low else 0.1
    unit = 0.05 if step >= 0.1 - 1e-9 else 0.01
    others = [unit * round(each / unit) for each in (low - step, (low + high) / 2, high + step)]
    if high == low:
        others.append(low + 2 * step * spec.hypotheses.better)
    unnamed = (round(each, 12) for each in others if not np.isclose(each, [0, 1, *named]).any())
    return sorted({*named, *(each for each in unnamed if 0 < each < 1)})


def rates_to_show(results: Sequence[Result], count: int) -> Floats:
    """True rates from 0 to 1, or at only one end if the planned rates lie near it."""
    marks = [rate for result in results for rate in landmarks(result.spec).values()] or [0.5]
    width = 30 / min(result.looks[-1].total for result in results)
    low, high = max(0, 1 - max(3 * (1 - min(marks)), width)), min(1, max(3 * max(marks), width))
    return np.linspace(low if low > 0.5 else 0, high if high < 0.5 else 1, count)


def open_interims(result: Result) -> list[LookResult]:
    """The interim analyses at which the figures let the trial stop: with known outcomes, the later ones."""
    known = result.spec.known_outcomes
    return [look for look in result.looks[:-1] if not known or look.total > known.patients]


def curves(result: Result, rates: Floats) -> Curves:
    control = control_rate(result.spec)
    endings = Endings(rule_of(result), RateGrid(rates, control or 0.0), result.spec.known_outcomes)
    conclusions = {
        name: np.minimum(getattr(endings, name).sum(axis=-1), 1) for name in (*CONCLUSIONS, "inconclusive")
    }
    possible = {
        name: values
        for name, values in conclusions.items()
        if values.max() > 1e-100 or name == terms_of(result.spec).aim
    }
    early = {
        name: np.minimum(getattr(endings, name)[..., :-1].sum(axis=-1), 1)
        for name in occurring(open_interims(result))
    }
    return Curves(rates, control, possible, early, endings.expected_size)


def null_points(result: Result) -> dict[str, Rates]:
    """The true rates in H0 at which the errors are greatest, which only the exact calculation can locate."""
    if not (rule := tested_rule(trial_of(result))):
        return {}
    spec, figures = result.spec, Figures(rule, scenarios(result.spec))
    points = {"worst_null": figures.supremum.at}
    if spec.hypotheses.is_equivalence and figures.null_rates:
        points["freq_h0"] = figures.null_rates
    if spec.groups > 1:
        points["worst_familywise"] = worst_familywise(spec, figures, 0).at
    return points


def worst_case(result: Result, anywhere: bool = False) -> Supremum:
    """The maximum type-I error and the rates at which it occurs. `anywhere` ignores the control range."""
    spec = result.spec
    if anywhere:
        spec = spec.but(hypotheses=spec.hypotheses.but(control_range=None))
    return Figures(rule_of(result), scenarios(spec)).supremum


@dataclass(frozen=True)
class ByControl:
    """By true control rate. A figure is NaN where its treatment rate would lie outside 0 to 1."""

    controls: Floats
    type1: Floats
    difference: float
    power: Floats


def by_control(result: Result, controls: Floats) -> ByControl:
    """The type-I error and the power by true control rate.

    The power is at the planned difference or, where there is none, 20 points beyond H0.
    """
    hypotheses, rule = result.spec.hypotheses, rule_of(result)
    rates = hypotheses.rates
    unplanned = 0 if hypotheses.is_equivalence else hypotheses.edge + 0.2 * hypotheses.better
    difference = round(rates.treatment - rates.control if rates else unplanned, 12)

    def rejection(rule: Rule, effect: float) -> Floats:
        treatments = (controls + effect).round(12)
        values = Endings(rule, RateGrid(treatments.clip(0, 1), controls)).rejection
        return np.where((treatments >= 0) & (treatments <= 1), np.minimum(values, 1), np.nan)

    erring = rule if result.spec.binding else rule.unbound
    type1 = np.fmax.reduce([rejection(erring, edge) for edge in hypotheses.edges])
    return ByControl(controls, type1, difference, rejection(rule, difference))


def fixed_scenarios(result: Result) -> Scenarios:
    """The spec's scenarios, with H0's rates where this design's figures are taken."""
    found = scenarios(result.spec)
    if not (found.other_edge and result.looks):
        return found
    return replace(found, freq_h0=Figures(rule_of(result), found).null_rates, other_edge=None)


def bias(result: Result, rates: Floats) -> Floats:
    """In a single arm, the expected observed rate when the trial ends, less the true rate."""
    rule, expected = rule_of(result), np.zeros(rates.shape)
    for index, look in enumerate(rule.looks):
        ends = rule.arriving(index, ~look.goes_on | (look is rule.final))
        expected += RateGrid(rates).measure(look.size)(ends * np.linspace(0, 1, look.size.total + 1))
    return expected - rates
