"""The figures of a trial under both its rules."""

import math

import numpy as np

from ...common.strict_json import rounded
from ...exact.figures import Figures
from ...exact.rule import Rule
from ...result import Result, Stopping
from ...spec.models import Spec
from .endings import Boundary, JointEndings, joint_endings
from .result import ToxicityResult


def _endings(spec: Spec, rule: Rule, boundary: Boundary, response: float, toxicity: float) -> JointEndings:
    return joint_endings(
        rule, boundary, np.array([response]), np.array([toxicity]), spec.toxicity.odds_ratio or 1
    )


def joint_power(spec: Spec, rule: Rule, boundary: Boundary) -> float:
    ends = _endings(spec, rule, boundary, spec.hypotheses.p1 or 0, spec.toxicity.rates["acceptable"])
    return float(ends.total("efficacy")[0])


def toxicity_result(spec: Spec, figures: Figures, boundary: Boundary) -> ToxicityResult:
    names = ["efficacy", "futility", "toxicity", "inconclusive"] + ["harm"] * spec.hypotheses.is_two_sided
    responses = {"h0": figures.null_rates and figures.null_rates.treatment, "h1": spec.hypotheses.p1}

    def scenario(response: float, toxicity: float) -> dict[str, float]:
        ends = _endings(spec, figures.rule, boundary, response, toxicity)
        return {name: float(ends.total(name)[0]) for name in names} | {"en": float(ends.expected_size[0])}

    found = {
        f"{hypothesis}_{level}": scenario(response, toxicity) if isinstance(response, float) else None
        for hypothesis, response in responses.items()
        for level, toxicity in spec.toxicity.rates.items()
        if spec.has_response_rule
    }
    false_stop, true_stop = rounded([boundary.stops(rate) for rate in spec.toxicity.rates.values()])
    return ToxicityResult(
        totals=list(boundary.totals),
        boundary=list(boundary.counts),
        threshold=boundary.threshold,
        false_stop=false_stop,
        true_stop=true_stop,
        scenarios=rounded(found) or None,
    )


def counting_toxicity(result: Result, rule: Rule, boundary: Boundary) -> Result:
    """A two-stage result whose figures are at the acceptable rate, and count a toxicity stop as harm."""
    assert result.characteristics and result.stopping
    spec = result.spec
    figures, stopping, acceptable = {}, {}, spec.toxicity.rates["acceptable"]
    for under, response, error in (
        ("h0", spec.hypotheses.p0, "type1"),
        ("h1", spec.hypotheses.p1 or 0, "power"),
    ):
        ends = _endings(spec, rule, boundary, response, acceptable)
        by_look, early = {name: values[0] for name, values in ends.by_look.items()}, float(ends.ended[0, 0])
        by_look["harm"] = by_look.pop("toxicity")
        stopping[under] = stopping[f"freq_{under}"] = Stopping(**rounded(by_look))
        figures[error] = float(by_look["efficacy"].sum())
        figures[f"pet_{under}"], figures[f"early_futility_{under}"] = early, float(by_look["futility"][0])
        figures[f"en_{under}"] = float(ends.expected_size[0])
        figures[f"sd_n_{under}"] = float(np.ptp(ends.totals)) * math.sqrt(max(early * (1 - early), 0))
    unbound = _endings(spec, rule.ignoring_futility(), boundary, spec.hypotheses.p0, acceptable)
    figures["type1_nonbinding"] = float(unbound.total("efficacy")[0])
    figures |= {f"freq_{name}": value for name, value in figures.items()}
    characteristics = result.characteristics.model_copy(update=rounded(figures))
    return result.model_copy(
        update={"characteristics": characteristics, "stopping": result.stopping | stopping}
    )
