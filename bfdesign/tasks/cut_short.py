"""Where a trial stands that is cut short, with its rule unchanged."""

from dataclasses import dataclass
from typing import assert_never

from ..common.strict_json import rounded
from ..errors import InputError
from ..exact.evaluate import Endings
from ..exact.figures import SCENARIOS
from ..exact.forecast import success_is_certain, success_probability
from ..exact.lattice import Size
from ..exact.mass import Model
from ..exact.rule import Look, Rule
from ..result import Result, trial_of
from ..spec.scenarios import arm_priors
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, tested_rule
from .true_rates import fixed_scenarios


@dataclass(frozen=True)
class CutShort:
    futility: float
    success: float
    harm: float
    undecided: float
    mean_predictive_probability: float


def _rule_to_cut(trial: Trial, total: int) -> Rule:
    match trial:
        case Arm() | Several() | Safety():
            if rule := tested_rule(trial):
                return rule
            raise InputError(
                "--stop-at: a selection has no test to cut short. For its figures at that size, give --n "
                f"{total}."
            )
        case Basket():
            raise InputError(
                "--stop-at: a basket's cohorts end at sizes of their own. Give those with --sizes."
            )
        case Estimation():
            raise InputError(
                f"--stop-at: this trial has no rule to cut short. For its precision there, give --n {total}."
            )
        case TwoEndpoints():
            raise InputError(
                "--stop-at: is for one endpoint. For a trial that ends there, add actual: "
                f"{{final: {total}}}."
            )
        case _:
            assert_never(trial)


def cut_short(result: Result, size: Size) -> dict[str, CutShort | None]:
    """By scenario, where a trial stands that followed the planned rule and ends at this size."""
    spec, rule, total = result.spec, _rule_to_cut(trial_of(result), size.total), size.total
    last = rule.final.size
    size = next((look.size for look in rule.looks if look.size.total == total), size)
    if total >= last.total:
        raise InputError(f"--stop-at: {total} is not below the final size, {last.total}. Give less.")
    past = [look for look in rule.looks if look.size.total < total]
    if not all(look.size.within(size) if look in past else size.within(look.size) for look in rule.looks):
        raise InputError(
            f"--stop-at: at the spec's allocation, {total} does not lie "
            "between the looks. Give a look's size."
        )
    here = next((look for look in rule.looks if look.size == size), Look.without_stops(size))
    success = here.efficacy | (here.goes_on & success_is_certain(rule, size))
    cut = Rule((*past, Look(size, here.futility, success, here.harm)))
    forecast = success_probability(Rule((rule.final,)), arm_priors(spec), size)
    undecided = cut.arriving(len(past), cut.final.goes_on) * forecast

    def standing(model: Model) -> CutShort:
        ends = Endings(cut, model)
        futility, success, harm = ends.futility.sum(), ends.efficacy.sum(), ends.harm.sum()
        mean = float(success + model.measure(size)(undecided))
        return CutShort(futility, success, harm, ends.inconclusive.sum(), mean)

    under = fixed_scenarios(result)
    return rounded({name: standing(model) if (model := under[name]) else None for name in SCENARIOS})
