"""What other sizes than planned did to the error rates, and what the planned counts would have done."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..common.figures import figure
from ..common.strict_json import rounded
from ..designs.registry import family_of
from ..exact.figures import Figures
from ..exact.lattice import Size
from ..exact.rule import Look, Rule
from ..result import Result, figures_of, has_departed, intended, plan_of, rule_of, trial_of
from ..search.targets import POWERS, TYPE1_ERRORS, meets, only
from ..trial.basket.figures import FALSE_SUCCESSES, BasketFigures
from ..trial.kinds import Basket, response_sizes
from ..trial.scenarios import scenarios
from .sizes import corresponding_interim


@dataclass(frozen=True)
class ErrorRates:
    """The type-I errors and powers by name. `planned_cutoffs` is None unless they meet the type-I target."""

    planned: dict[str, float | None]
    actual: dict[str, float | None]
    planned_cutoffs: dict[str, float | None] | None
    # The trials per scenario, where a basket's figures are simulated. It is not in the JSON.
    trials: int | None = field(default=None, repr=False)


def error_rates(result: Result) -> ErrorRates | None:
    """The plan's error rates beside those at the actual sizes, if they differ from the planned sizes."""
    if not (has_departed(result) and response_sizes(trial_of(result))):
        return None
    names = (*TYPE1_ERRORS, *POWERS)
    planned, actual = (
        {name: figures_of(each)[name] for name in names} for each in (intended(result), result)
    )
    # With several treatments, the planned cut-offs would have to meet the family-wise target too.
    has_one_rule = trial_of(result).response and not result.spec.targets.familywise
    kept = _with_planned_cutoffs(result) if has_one_rule and not result.amendments else None
    bounds = only(result.spec.shown_targets, TYPE1_ERRORS) or {"freq_type1": planned["freq_type1"]}
    if not (kept and meets(kept, bounds)):
        return ErrorRates(planned, actual, None)
    figures = rounded({name: kept.get(name) for name in names})
    is_the_same = all(figure(name, figures[name]) == figure(name, actual[name]) for name in names)
    return ErrorRates(planned, actual, None if is_the_same else figures)


def _with_planned_cutoffs(result: Result) -> Figures | None:
    """The rule that keeps the planned counts, or in two arms the planned cut-offs, at the actual sizes."""
    spec, plan = result.spec, plan_of(result)
    planned, looks = rule_of(plan).looks, []
    sizes = [look.size for look in planned]
    thresholds = family_of(spec.design).thresholds
    for look in result.looks:
        is_final = look is result.looks[-1]
        index = len(planned) - 1 if is_final else corresponding_interim(look.total, sizes)
        if index is None:
            looks.append(Look.without_stops(look.size))
        elif not spec.two_arms:
            looks.append(_same_counts(planned[index], look.size))
        elif thresholds:
            looks.append(thresholds.look_at(spec.fixing(sizes, plan.parameters), look.size, is_final, index))
        else:
            return None
    return Figures(Rule(tuple(looks)), scenarios(spec))


def _same_counts(look: Look, size: Size) -> Look:
    """A single arm's look at another size. A count above the planned size decides as the highest did."""
    counts = np.minimum(np.arange(size.total + 1), look.size.total)
    return Look(size, look.futility[:, counts], look.efficacy[:, counts], look.harm[:, counts])


def basket_error_rates(plan: Basket, finals: Sequence[int], binding: bool) -> ErrorRates:
    """The threshold is kept, and each cohort keeps the interim analyses before its actual end."""
    actual = [cohort.ending_at(final) for cohort, final in zip(plan.cohorts, finals, strict=True)]
    rates, trials = [], None
    for cohorts in (plan.cohorts, actual):
        figures = BasketFigures(cohorts, plan.model, binding)
        found = {
            name: figures.get(name, plan.threshold) for name in (*FALSE_SUCCESSES, "power", "power_alone")
        }
        found |= {"freq_type1": found["type1"], "freq_power": found["power"]}
        rates.append(dict[str, float | None](rounded(found, negligible=1e-14)))
        trials = trials or figures.trials
    return ErrorRates(rates[0], rates[1], None, trials)
