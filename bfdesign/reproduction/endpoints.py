"""The part of the script for two efficacy endpoints."""

import math
from typing import Any

from ..result import Result
from ..trial.endpoints import joint_rates
from .one_rule import stored_figures
from .part import Part


def _cutoffs(result: Result) -> dict[str, list[list[int]]]:
    """A look with no stop has cut-offs that no count meets."""
    stored = result.endpoints
    assert stored
    never = ([look.total + 1] * 2 for look in result.looks)
    return {
        "futility": [pair or [-1, -1] for pair in stored.futility],
        "efficacy": [pair or beyond for pair, beyond in zip(stored.efficacy, never, strict=True)],
    }


def _thresholds(result: Result) -> dict[str, Any]:
    found = result.parameters
    # With no gamma there is no stop for futility before the end.
    thresholds = {"lambda": found["lambda"], "gamma": math.inf if found["gamma"] is None else found["gamma"]}
    return thresholds if found["eta"] is None else thresholds | {"eta": found["eta"]}


def of_pairs(result: Result) -> Part:
    stored, rates = result.endpoints, joint_rates(result.spec)
    assert stored
    plan: dict[str, Any] = {"p0": rates.null}
    if rates.hoped:
        plan["p1"] = rates.hoped
    if rates.odds_ratio:
        plan["odds_ratio"] = rates.odds_ratio
    plan |= {"nested": not rates.odds_ratio, "binding": result.spec.binding}
    claimed = stored_figures(result, ("type1", "power"))
    claimed["type1_any_association"] = stored.type1_any_association
    for name, scenario in stored.scenarios.items():
        claimed |= {f"{name}_{figure}": value for figure, value in scenario or () if figure != "rates"}
    files = ("two_outcomes.R", "endpoints.R")
    if "lambda" in result.parameters and not result.planned:
        for name, pairs in _cutoffs(result).items():
            claimed |= {f"{name}_cutoffs_{number}": pair for number, pair in enumerate(pairs, 1)}
        return Part({"endpoints": plan | _thresholds(result)}, ("endpoint_posteriors.R", *files), claimed)
    moved = (
        ("how the boundaries were adapted or amended (they are taken as counts)",) if result.planned else ()
    )
    return Part({"endpoints": plan | _cutoffs(result)}, ("endpoint_counts.R", *files), claimed, moved)
