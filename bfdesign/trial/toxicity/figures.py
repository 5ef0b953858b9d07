"""The figures of a trial under both its rules."""

import math

import numpy as np

from ...exact.figures import Figures
from ...exact.rule import Rule
from ...spec.models import Spec
from .endings import Boundary, JointEndings, joint_endings


def endings_at(
    spec: Spec, rule: Rule, boundary: Boundary, response: float, toxicity: float, by_count: bool = False
) -> JointEndings:
    rates = np.array([response]), np.array([toxicity])
    return joint_endings(rule, boundary, *rates, spec.toxicity.association, by_count)


def joint_power(spec: Spec, rule: Rule, boundary: Boundary) -> float:
    assert spec.hypotheses.p1 is not None
    ends = endings_at(spec, rule, boundary, spec.hypotheses.p1, spec.toxicity.rates["acceptable"])
    return float(ends.total("efficacy")[0])


def under_both_rules(spec: Spec, figures: Figures, boundary: Boundary) -> dict[str, dict[str, float] | None]:
    """How the trial ends and its expected size, under each hypothesis at each of the two toxicity rates."""
    names = ["efficacy", "futility", "toxicity", "inconclusive"]
    if spec.hypotheses.is_two_sided:
        names.append("harm")
    responses = {"h0": figures.null_rates and figures.null_rates.treatment, "h1": spec.hypotheses.p1}

    def scenario(response: float, toxicity: float) -> dict[str, float]:
        ends = endings_at(spec, figures.rule, boundary, response, toxicity)
        return {name: float(ends.total(name)[0]) for name in names} | {"en": float(ends.expected_size[0])}

    return {
        f"{hypothesis}_{level}": scenario(response, toxicity) if isinstance(response, float) else None
        for hypothesis, response in responses.items()
        for level, toxicity in spec.toxicity.rates.items()
    }


def co_primary_figures(
    spec: Spec, rule: Rule, boundary: Boundary
) -> tuple[dict[str, float], dict[str, JointEndings]]:
    """The figures of two stages that count both rules, at the acceptable rate, and their endings."""
    acceptable, p0, p1 = spec.toxicity.rates["acceptable"], spec.hypotheses.p0, spec.hypotheses.p1
    rates = {"h0": p0} if p1 is None else {"h0": p0, "h1": p1}
    endings = {under: endings_at(spec, rule, boundary, rate, acceptable) for under, rate in rates.items()}
    unbound = endings_at(spec, rule.ignoring_futility(), boundary, p0, acceptable)
    figures = {
        **({} if p1 is None else {"power": endings["h1"].total("efficacy")[0]}),
        "type1": endings["h0"].total("efficacy")[0],
        "type1_nonbinding": unbound.total("efficacy")[0],
    }
    for under, ends in endings.items():
        early = ends.ended[0, 0]
        figures |= {
            f"pet_{under}": early,
            f"en_{under}": ends.expected_size[0],
            f"sd_n_{under}": np.ptp(ends.totals) * math.sqrt(max(early * (1 - early), 0)),
            f"early_futility_{under}": ends.by_look["futility"][0, 0],
            f"early_efficacy_{under}": ends.by_look["efficacy"][0, 0],
            f"inconclusive_{under}": ends.total("inconclusive")[0],
        }
    return {name: float(value) for name, value in figures.items()}, endings
