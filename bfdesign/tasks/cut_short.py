"""Departures from the protocol: other sizes, another schedule of looks, or a trial cut short."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..exact.evaluate import Endings
from ..exact.figures import SCENARIOS
from ..exact.forecast import success_is_certain, success_probability
from ..exact.lattice import Size
from ..exact.rule import Look, Rule
from ..result import Result, rule_of
from ..spec.fields import plain
from ..spec.models import BayesFactorSpec, Spec
from ..spec.scenarios import arm_priors, scenarios
from ..spec.sections import ONE_STAGE, SEQUENTIAL
from ..spec.values.compounds import Schedule
from ..strict_json import rounded
from .fixed_spec import written_size


@dataclass(frozen=True)
class Sizes:
    """The sizes that were asked for. What is None stays as planned."""

    final: Size | int | None = None
    interim: int | None = None
    looks: Any = None

    def settle(self, spec: Spec) -> bool:
        """Whether they and the spec leave nothing to calibrate."""
        known = spec.sizes or self.looks or (self.final and (self.interim or spec.design in ONE_STAGE))
        return isinstance(spec, BayesFactorSpec) and spec.k != "auto" and bool(known)

    def changes(self, spec: Spec) -> dict[str, Any]:
        """The keys to change in a spec that fixes its thresholds."""
        looks = self.looks or self._looks(spec)
        changes = {"looks": looks, "search": None}
        if isinstance(spec, BayesFactorSpec) and spec.design not in SEQUENTIAL:
            count = len(looks) if isinstance(looks, list) else 3
            stages = {1: "one-stage", 2: "two-stage"}.get(count, "sequential")
            changes["design"] = spec.design[: -len("one-stage")] + stages
            if spec.k_f and not spec.source.gives("k_f") and count > 1:
                changes["k_f"] = spec.k_f
        return changes

    def _looks(self, spec: Spec) -> Any:
        final = spec.size_of(self.final or spec.sizes[-1])
        if self.interim:
            if self.interim >= final.total:
                raise InputError(
                    f"--interim: {self.interim} is not below the final size, {final.total}. Give less."
                )
            interims = [spec.size_of(self.interim)]
        elif isinstance(spec.looks, Schedule) and not spec.two_arms:
            return plain(spec.looks.ending_at(final.total))
        else:
            interims = [size for size in spec.sizes[:-1] if size.total < final.total]
        return [written_size(size) for size in (*interims, final)]


def cut_short(result: Result, total: int) -> dict[str, Any]:
    """Where a trial stands that ends at this size, having followed the planned rule so far."""
    spec, rule = result.spec, rule_of(result)
    size, last = spec.size_of(total), rule.final.size
    size = next((look.size for look in rule.looks if look.size.total == total), size)
    if total >= last.total:
        raise InputError(f"--stop-at: {total} is not below the final size, {last.total}. Give less.")
    past = [look for look in rule.looks if look.size.total < total]
    if not all(look.size.within(size) if look in past else size.within(look.size) for look in rule.looks):
        raise InputError(
            f"--stop-at: at the spec's allocation, {total} does not lie "
            "between the looks. Give a look's size."
        )
    nowhere = np.zeros(size.shape, dtype=bool)
    here = next((look for look in rule.looks if look.size == size), Look(size, nowhere, nowhere, nowhere))
    success = here.efficacy | (here.goes_on & success_is_certain(rule, size))
    cut = Rule((*past, Look(size, here.futility, success, here.harm)))
    forecast = success_probability(Rule((rule.final,)), arm_priors(spec), size)
    undecided = cut.arriving(len(past), cut.final.goes_on) * forecast

    found: dict[str, Any] = {"total": total}
    for name in SCENARIOS:
        found[name] = None
        if model := scenarios(spec)[name]:
            endings = Endings(cut, model)
            found[name] = {
                "futility": endings.futility.sum(),
                "success": endings.efficacy.sum(),
                "harm": endings.harm.sum(),
                "undecided": endings.inconclusive.sum(),
                "mean_predictive_probability": endings.efficacy.sum() + model.measure(size)(undecided),
            }
    return dict(rounded(found))
