"""The trial as it ran: each of its rules adapted to the actual sample sizes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

from ..common.progress import track
from ..exact.lattice import Size
from ..exact.rule import Look, Rule
from ..search.design import AsRun
from ..search.implied_targets import with_implied_targets
from ..spec.models import Parameters, Spec
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ..trial.toxicity.boundary import ending_at
from .adapter import Adapter
from .endpoints import adapted_pairs
from .sizes import actual_sizes


def as_run(spec: Spec, plan: Trial, parameters: Parameters) -> AsRun:
    sizes = actual_sizes(spec, plan.sizes)
    match plan:
        case Arm():
            return AsRun(*_adapted(spec, plan, parameters, sizes))
        case Safety():
            return AsRun(Safety(ending_at(spec, plan.toxicity, sizes[-1].total)), parameters, [])
        case Several():
            arm, parameters, narrowed = _adapted(spec, plan.arm, parameters, sizes)
            return AsRun(replace(plan, arm=arm), parameters, narrowed)
        case TwoEndpoints():
            return adapted_pairs(spec, plan, parameters, sizes)
        case Basket() | Estimation():
            raise AssertionError("Their specs take no actual sizes.")
        case _:
            assert_never(plan)


def _adapted(
    spec: Spec, plan: Arm, parameters: Parameters, sizes: Sequence[Size]
) -> tuple[Arm, Parameters, list[int]]:
    """The arm, the parameters that still apply, and the sizes at which efficacy was made stricter."""
    assert plan.response
    toxicity = plan.toxicity and ending_at(spec, plan.toxicity, sizes[-1].total)
    looks = _as_planned(plan.response, sizes)
    if len(looks) == len(plan.sizes):
        return Arm.following(plan.response, toxicity), parameters, []
    adapter = Adapter(with_implied_targets(spec.fixing(plan.sizes, parameters)), plan.response)
    for size in track(sizes[len(looks) :], "Actual looks"):
        looks.append(adapter.settle(looks, size, final=size == sizes[-1]))
    still_apply = adapter.thresholds and not spec.counts_keys
    arm = Arm.following(Rule(tuple(looks)), toxicity)
    return arm, parameters if still_apply else dict.fromkeys(parameters), adapter.narrowed


def _as_planned(plan: Rule, sizes: Sequence[Size]) -> list[Look]:
    """The first looks, as far as they took place at their planned sizes and in their planned roles."""
    looks = []
    for size, look in zip(sizes, plan.looks, strict=False):
        if size != look.size or (size == sizes[-1]) != (look is plan.final):
            break
        looks.append(look)
    return looks
