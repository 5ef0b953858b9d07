"""The trial as it ran: each of its rules adapted to the actual sample sizes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import assert_never

import numpy as np

from ..common.progress import track
from ..exact.endpoints import JointRates, PairLook
from ..exact.lattice import Size
from ..exact.rule import Look, Rule
from ..exact.ties import at_least, at_most
from ..search.design import AsRun
from ..search.implied_targets import with_implied_targets
from ..search.pairs import best_final_pair
from ..spec.models import Parameters, Spec
from ..spec.reading.source import at
from ..trial.endpoints import joint_rates, posteriors, type1_error
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ..trial.toxicity.boundary import ending_at
from .adapter import Adapter
from .sizes import actual_sizes


def _adapted_pairs(spec: Spec, plan: TwoEndpoints, parameters: Parameters, sizes: Sequence[Size]) -> AsRun:
    """A trial with two efficacy endpoints that ends at another size. Its interim analyses stand."""
    planned = {look.total: look for look in plan.looks[:-1]}
    total = sizes[-1].total
    if unplanned := [size.total for size in sizes[:-1] if size.total not in planned]:
        cause = "with two endpoints only the final analysis can move, and no interim is planned at"
        remedy = "Analyse the first patients, at a planned size."
        raise spec.source.error([at("actual.interims", f"{cause} {unplanned[0]}. {remedy}")])
    if tuple(sizes) == plan.sizes:
        return AsRun(plan, parameters, [])
    rates = joint_rates(spec)
    interims = [planned[size.total] for size in sizes[:-1]]
    bound = spec.shown_targets.get("freq_type1") or type1_error(plan.looks, rates, spec.binding)
    toxicity = plan.toxicity and ending_at(spec, plan.toxicity, total)
    if isinstance(lambda_ := parameters.get("lambda"), int | float):
        finals = _by_threshold(rates, total, lambda_)
        final = next(
            (each for each in finals if at_most(type1_error([*interims, each], rates, spec.binding), bound)),
            finals[-1],
        )
        narrowed = [] if final == finals[0] else [total]
        return AsRun(replace(plan, looks=(*interims, final), toxicity=toxicity), parameters, narrowed)
    if not rates.hoped:
        cause = "have no p1, which the search for the final cut-offs at another size needs"
        raise spec.source.error([at("endpoints", f"{cause}. Add it.")])
    best = best_final_pair(rates, interims, total, bound, spec.binding)
    final = PairLook.final(total, best.efficacy if best else (total + 1, total + 1))
    return AsRun(replace(plan, looks=(*interims, final), toxicity=toxicity), dict.fromkeys(parameters), [])


def _by_threshold(rates: JointRates, total: int, lambda_: float) -> list[PairLook]:
    """The final look at lambda, and then at each stricter threshold, up to one that nothing reaches."""
    both = posteriors(rates, total)
    stricter = np.unique(np.concatenate(both))
    cutoffs = (
        tuple(int((~at_least(each, threshold)).sum()) for each in both)
        for threshold in (lambda_, *stricter[stricter > lambda_], 2)
    )
    return [PairLook.final(total, (first, second)) for first, second in dict.fromkeys(cutoffs)]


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
            return _adapted_pairs(spec, plan, parameters, sizes)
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
