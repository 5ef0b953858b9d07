"""The part of the script for several treatments: the family-wise error, and each scenario."""

import math
from fractions import Fraction
from typing import Any

from ..result import Result
from ..result.groups import Scenario
from ..spec.scenarios import null_set
from ..trial.ranking import Ranking
from .part import Part
from .toxicity import UNDER_BOTH_RULES

# The script has a matrix of the control's paths by responders. This many cells take about half a minute.
_MOST_CELLS = 1_000_000
_MOST_SCORES = 4_000
_FIGURES = ("efficacy", "selected", "clear", "any", "all", "familywise", "en")


def _cells(result: Result) -> int:
    controls = [look.size.control for look in result.looks]
    added = (now - before for before, now in zip([0, *controls], controls, strict=False))
    # No count lies more than eight standard deviations from its mean on a path that the script keeps.
    paths = math.prod(min(each, 8 * math.isqrt(each)) + 1 for each in added)
    return paths * (result.looks[-1].size.treatment + 1)


def _scores(result: Result) -> int:
    """The most scores that differ. The script has a matrix of each against each."""
    cost = Fraction(Ranking.of(result.spec).cost).limit_denominator(10**6)
    counts = result.looks[-1].size.treatment + 1
    return counts * min(counts, cost.numerator + cost.denominator)


def _true_rates(result: Result, scenario: Scenario) -> dict[str, list[float]]:
    if not result.toxicity:
        return {"rates": scenario.rates}
    acceptable = [result.spec.toxicity.rates["acceptable"]] * len(scenario.rates)
    return {"rates": scenario.rates, "toxicity": scenario.other_rates.get("toxicity", acceptable)}


def _control_range(result: Result) -> tuple[float, float]:
    """The control rates at which a treatment can lie on the edge of H0."""
    if not result.spec.two_arms:
        return 0, 0
    null = null_set(result.spec.hypotheses)
    return max(null.controls[0], -null.edge), min(null.controls[1], 1 - null.edge)


def side_by_side(result: Result) -> Part:
    spec, groups = result.spec, result.groups
    assert groups
    if _cells(result) > _MOST_CELLS or (spec.toxicity.cost and _scores(result) > _MOST_SCORES):
        why = "it has too many outcomes for plain sums"
        return Part(unchecked=(f"the family-wise error and the other figures of the whole trial ({why})",))
    scenarios = {f"scenario{number}": each for number, each in enumerate(groups.scenarios, 1)}
    plan: dict[str, Any] = {
        "treatments": len(groups.names),
        "is_tested": groups.familywise is not None,
        "fixed_sequence": bool(spec.fixed_sequence),
        "binding": spec.binding,
        "edge": spec.hypotheses.edge,
        "lower_is_better": spec.hypotheses.better < 0,
        "two_sided": spec.hypotheses.is_two_sided,
        "control_rate": groups.scenarios[0].control if spec.two_arms else 0,
        "control_range": _control_range(result),
    }
    if groups.scenarios[0].selected:
        plan["lead"] = spec.lead
    if spec.prefer:
        plan["prefer"] = spec.prefer
    if spec.toxicity.cost:
        plan["cost"] = spec.toxicity.cost
    if spec.design == "bryant-day":
        plan["toxicity_in_error"] = spec.toxicity.acceptable
    plan["scenarios"] = {name: _true_rates(result, each) for name, each in scenarios.items()}
    claimed: dict[str, Any] = {"familywise": groups.familywise, "least_selection": groups.least_selection}
    for name, scenario in scenarios.items():
        claimed |= {f"{name}_{figure}": value for figure, value in scenario if figure in _FIGURES}
    files = (*UNDER_BOTH_RULES, "treatments.R") if result.toxicity else ("treatments.R",)
    return Part(
        {"several": plan}, files, {name: value for name, value in claimed.items() if value is not None}
    )
