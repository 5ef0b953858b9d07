"""What other sizes than planned did to the error rates, and what the planned counts would have done."""

from collections.abc import Iterator

import numpy as np

from ...common.figures import figure
from ...common.strict_json import rounded
from ...common.wording import number
from ...designs.registry import family_of
from ...exact.figures import Figures
from ...exact.lattice import Size
from ...exact.rule import Look, Rule
from ...result import Result, figures_of, has_departed, plan_of, rule_of
from ...search.targets import POWERS, TYPE1_ERRORS, holds, meets, only
from ...spec.scenarios import scenarios
from .adaptation import corresponding_interim
from .result import ErrorRates

# A loss of this much power gets a warning even if the target is still met, or there is none.
_NOTABLE_LOSS = 0.05


def error_rates(result: Result) -> ErrorRates | None:
    """The plan's error rates beside those at the actual sizes, if they differ from the planned sizes."""
    if not (has_departed(result) and result.spec.has_response_rule):
        return None
    names = (*TYPE1_ERRORS, *POWERS)
    planned, actual = ({name: figures_of(each)[name] for name in names} for each in (plan_of(result), result))
    # With several treatments, the planned cut-offs would have to meet the family-wise target too.
    kept = None if result.spec.targets.familywise else _with_planned_cutoffs(result)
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


def lost_power(result: Result) -> Iterator[str]:
    """A warning if the actual sizes cost the power its target, or much of its value."""
    if not (has_departed(result) and result.spec.has_response_rule):
        return
    spec, now, then = result.spec, figures_of(result), figures_of(plan_of(result))
    for name in POWERS if spec.design_priors else ["freq_power"]:
        if now[name] is None:
            continue
        target = spec.shown_targets.get(name)
        is_lost = (
            target is not None and holds(name, then[name], target) and not holds(name, now[name], target)
        )
        if is_lost or then[name] - now[name] >= _NOTABLE_LOSS:
            which = "power at the fixed rates" if spec.design_priors and name == "freq_power" else "power"
            when = (
                "At the actual sizes" if spec.actual.final else "If the later analyses take place as planned"
            )
            below = f", below its target of {number(target)}" if target and is_lost else ""
            yield (
                f"{when}, the {which} falls from {figure(name, then[name])} to "
                f"{figure(name, now[name], target)}{below}.{_stricter_end(result)}"
            )


def _stricter_end(result: Result) -> str:
    """Where one arm ends at its planned size, how the count for success has moved."""
    final, planned = result.looks[-1], plan_of(result).looks[-1]
    is_comparable = not final.control and final.total == planned.total and result.spec.hypotheses.is_one_sided
    if not (is_comparable and final.efficacy and planned.efficacy and final.efficacy != planned.efficacy):
        return ""
    if result.spec.hypotheses.better < 0:
        now, then = final.efficacy[-1][1], planned.efficacy[-1][1]
        return f" Success allows at most {now} events, where the plan allowed {then}."
    now, then = final.efficacy[0][0], planned.efficacy[0][0]
    return f" Success needs {now} responders, where the plan needed {then}."
