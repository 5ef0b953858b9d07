"""The trial as it ran: each of its rules adapted to the actual sample sizes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import assert_never, cast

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
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ..trial.toxicity.boundary import ending_at
from ..trial.toxicity.endings import Boundary
from .adapter import Adapter, allowed_errors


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
    if isinstance(lambda_ := parameters.get("lambda"), int | float):
        finals = _by_threshold(rates, total, lambda_)
        final = next(
            (each for each in finals if at_most(type1_error([*interims, each], rates, spec.binding), bound)),
            finals[-1],
        )
        narrowed = [] if final == finals[0] else [total]
        return AsRun(replace(plan, looks=(*interims, final)), parameters, narrowed)
    if not rates.hoped:
        cause = "have no p1, which the search for the final cut-offs at another size needs"
        raise spec.source.error([at("endpoints", f"{cause}. Add it.")])
    best = best_final_pair(rates, interims, total, bound, spec.binding)
    final = PairLook.final(total, best.efficacy if best else (total + 1, total + 1))
    return AsRun(replace(plan, looks=(*interims, final)), dict.fromkeys(parameters), [])


def _by_threshold(rates: JointRates, total: int, lambda_: float) -> list[PairLook]:
    """The final look at lambda, and then at each stricter threshold, up to one that nothing reaches."""
    both = posteriors(rates, total)
    stricter = np.unique(np.concatenate(both))
    cutoffs = (
        tuple(int((~at_least(each, threshold)).sum()) for each in both)
        for threshold in (lambda_, *stricter[stricter > lambda_], 2)
    )
    return [PairLook.final(total, (first, second)) for first, second in dict.fromkeys(cutoffs)]


@dataclass(frozen=True)
class Resizer:
    """Takes a trial to other sizes. `plan` is the registered design, and `stood` the trial as it stands.

    After an amendment with known outcomes, the `conditional_error` takes the place of the type-I targets.
    """

    spec: Spec
    plan: AsRun
    stood: AsRun
    conditional_error: float | None = None

    @cached_property
    def adapter(self) -> Adapter:
        registered, (plan, parameters, _) = self.spec.as_of(0), self.plan
        assert plan.response and self.stood.trial.response
        fixed, in_force = (
            with_implied_targets(each.fixing(plan.sizes, parameters))
            for each in (registered, self.spec.but(targets=registered.targets))
        )
        if self.conditional_error is None:
            allowed = allowed_errors(fixed, plan.response)
        else:
            allowed = {"freq_type1": self.conditional_error}
        return Adapter(in_force, self.stood.trial.response, allowed)

    def _of_an_arm(self, arm: Arm, sizes: Sequence[Size]) -> tuple[Arm, Parameters, list[int]]:
        """The arm, the parameters that still apply, and the sizes at which efficacy was made stricter."""
        assert arm.response
        looks = _as_planned(arm.response, sizes)
        if len(looks) == len(arm.sizes):
            return arm, self.stood.parameters, self.stood.narrowed
        narrowed = [look.size.total for look in looks if look.size.total in self.stood.narrowed]
        earlier = len(self.adapter.narrowed)
        for size in track(sizes[len(looks) :], "Actual looks"):
            looks.append(self.adapter.settle(looks, size, final=size == sizes[-1]))
        still_apply = self.adapter.thresholds and not self.spec.counts_keys
        parameters = self.plan.parameters if still_apply else dict.fromkeys(self.plan.parameters)
        adapted = Arm.following(Rule(tuple(looks)), arm.toxicity)
        return adapted, parameters, narrowed + self.adapter.narrowed[earlier:]

    def at(self, sizes: Sequence[Size], toxicity: Boundary | None) -> AsRun:
        """The trial with its rule for response at these sizes, and this boundary for toxicity."""
        match trial := self.stood.trial:
            case Arm():
                return AsRun(*self._of_an_arm(replace(trial, toxicity=toxicity), sizes))
            case Safety():
                assert toxicity
                return self.stood._replace(trial=Safety(toxicity))
            case Several():
                arm, parameters, narrowed = self._of_an_arm(replace(trial.arm, toxicity=toxicity), sizes)
                return AsRun(replace(trial, arm=arm), parameters, narrowed)
            case TwoEndpoints():
                plan = replace(cast(TwoEndpoints, self.plan.trial), toxicity=toxicity)
                return _adapted_pairs(self.spec, plan, self.plan.parameters, sizes)
            case Basket() | Estimation():
                raise AssertionError("Their specs take no other sizes.")
            case _:
                assert_never(trial)

    def as_run(self, sizes: Sequence[Size]) -> AsRun:
        """The trial whose analyses took place at these sizes."""
        toxicity = self.stood.trial.toxicity
        return self.at(sizes, toxicity and ending_at(self.spec, toxicity, sizes[-1].total))


def _as_planned(plan: Rule, sizes: Sequence[Size]) -> list[Look]:
    """The first looks, as far as they took place at their planned sizes and in their planned roles."""
    looks = []
    for size, look in zip(sizes, plan.looks, strict=False):
        if size != look.size or (size == sizes[-1]) != (look is plan.final):
            break
        looks.append(look)
    return looks
