"""The trial that a result describes.

Format version 1 has one list of looks for every kind of trial. There a rule for toxicity alone stands as
harm, a selection without a test as efficacy at every count, and any kind with a key of its own as its sizes
with no stops.
"""

from collections.abc import Sequence

from ..exact.endpoints import PairLook
from ..exact.rule import Look, Rule
from ..trial.basket.cohorts import Cohort, Exnex
from ..trial.kinds import Arm, Basket, Estimation, Safety, Trial, TwoEndpoints, tested_rule, with_treatments
from ..trial.toxicity.endings import Boundary
from .groups import CohortResult
from .looks import CONCLUSIONS
from .model import Result


def trial_of(result: Result) -> Trial:
    """The trial as it ran, of a result that has a design."""
    if result._trial is None:
        result._trial = _read(result)
    return result._trial


def rule_of(result: Result) -> Rule:
    """The tested rule of a trial that is known to have one."""
    rule = tested_rule(trial_of(result))
    assert rule
    return rule


def pair_looks(result: Result) -> tuple[PairLook, ...]:
    """The rule of a trial that is known to have two efficacy endpoints."""
    assert result.endpoints
    return result.endpoints.looks([look.total for look in result.looks])


def _read(result: Result) -> Trial:
    spec, toxicity = result.spec, _boundary(result)
    if result.groups and result.groups.cohorts:
        return _basket(result, result.groups.cohorts)
    if stored := result.endpoints:
        return TwoEndpoints(tuple(stored.names), pair_looks(result), toxicity)
    if result.precision:
        return Estimation(result.looks[-1].size, spec.group_names, spec.confidence, toxicity)
    if toxicity and spec.design == "safety":
        return Safety(toxicity)
    if result.characteristics and result.characteristics.type1 is None:
        return with_treatments(spec, Arm((result.looks[-1].size,), None, toxicity))
    rule = Rule(tuple(Look(look.size, *map(look.region, CONCLUSIONS)) for look in result.looks))
    return with_treatments(spec, Arm.following(rule, toxicity))


def _boundary(result: Result) -> Boundary | None:
    if not (stored := result.toxicity):
        return None
    is_co_primary = result.spec.design == "bryant-day"
    return Boundary(tuple(stored.totals), tuple(stored.boundary), stored.threshold, is_co_primary)


def _basket(result: Result, stored: Sequence[CohortResult]) -> Basket:
    cohorts = (
        Cohort(each.name, each.p0, each.p1, tuple(each.looks), tuple(each.futility)) for each in stored
    )
    given, threshold = result.spec.to_dict()["borrowing"], result.parameters["efficacy"]
    mean, alone = ((given[name]["centre"], given[name]["sd"]) for name in ("mean", "alone"))
    assert isinstance(threshold, float)
    return Basket(
        tuple(cohorts), Exnex(given["exchangeable"], given["heterogeneity"], mean, alone), threshold
    )
