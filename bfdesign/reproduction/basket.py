"""The part of the script for a basket, which it simulates."""

import math
from collections.abc import Sequence
from typing import Any

from ..result import Result
from ..result.groups import CohortResult
from .part import Part

_SEED = 1
_MOST_TRIALS = 10_000
_FEWEST_TRIALS = 1_000
# The script finds this many posteriors in about twenty seconds.
_POSTERIORS = 600_000
_FIGURES = ("efficacy", "any", "all", "familywise", "en")


def _scenario(rates: Sequence[float], stops: bool, figures: Sequence[str]) -> dict[str, Any]:
    return {"rates": rates, "stops": stops, "figures": figures}


def _one_differs(cohorts: Sequence[CohortResult], odd: int, works: bool) -> list[float]:
    """The rates at which one cohort alone works, or alone does not."""
    return [each.p1 if (index == odd) == works else each.p0 for index, each in enumerate(cohorts)]


def simulated(result: Result) -> Part:
    groups, binding = result.groups, result.spec.binding
    assert groups and groups.cohorts
    cohorts = groups.cohorts
    weakest = min(range(len(cohorts)), key=lambda index: cohorts[index].power_alone)
    likeliest = max(range(len(cohorts)), key=lambda index: cohorts[index].type1_among_working)
    scenarios = {
        "none_works": _scenario([each.p0 for each in cohorts], binding, ["efficacy", "familywise"]),
        "one_works": _scenario(_one_differs(cohorts, weakest, works=True), True, ["working"]),
        "one_fails": _scenario(_one_differs(cohorts, likeliest, works=False), binding, ["familywise"]),
    }
    claimed: dict[str, Any] = {
        "none_works_efficacy": [each.type1 for each in cohorts],
        "none_works_familywise": groups.familywise,
        "one_works_working": groups.power_alone,
        "one_fails_familywise": groups.type1_among_working,
    }
    for number, scenario in enumerate(groups.scenarios, 1):
        figures = {name: value for name, value in scenario if name in _FIGURES and value is not None}
        scenarios[f"scenario{number}"] = _scenario(scenario.rates, True, list(figures))
        claimed |= {f"scenario{number}_{name}": value for name, value in figures.items()}
    affordable = round(_POSTERIORS // (len(scenarios) * len(cohorts)), -3)
    plan = result.spec.to_dict()["borrowing"] | {
        "threshold": result.parameters["efficacy"],
        "cohorts": [{"p0": each.p0, "looks": each.looks, "futility": each.futility} for each in cohorts],
        "seed": _SEED,
        "trials": min(max(affordable, _FEWEST_TRIALS), _MOST_TRIALS),
        "claimed_trials": groups.trials or math.inf,
        "scenarios": scenarios,
    }
    unchecked = (
        "any figure more closely than its simulation allows",
        "the comparison with no borrowing",
        "the probability that all cohorts stop early",
        "the power of a cohort that alone works, and the error of one that alone does not, but in the cohort "
        "for which each is claimed to be worst",
    )
    return Part({"basket": plan}, ("basket.R",), claimed, unchecked)
