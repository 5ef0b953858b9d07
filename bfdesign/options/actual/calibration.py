"""The step that adapts a planned design to the actual sample sizes, and keeps the plan beside it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...calibration import with_figures
from ...common.progress import track
from ...exact.figures import Figures
from ...exact.lattice import Size
from ...exact.rule import Look, Rule
from ...result import Planned, Result
from ...search.design import Design
from ...search.implied_targets import with_implied_targets
from ...spec.checks.common import growth_problems
from ...spec.checks.conduct import late_interims
from ...spec.models import Spec
from ...spec.scenarios import scenarios
from .. import registry
from ..parts import Calibrating
from .adaptation import ADAPTED, Adapter, actual_sizes
from .assumptions import assumed_in_words, assumed_interims, far_from_the_plan, split_by_allocation
from .error_rates import lost_power


class _Plan(NamedTuple):
    """The design as planned, and the actual sizes at which its efficacy boundary was made stricter."""

    design: Design
    narrowed: list[int]


def _checked_sizes(spec: Spec, planned: Sequence[Size]) -> list[Size]:
    problems = list(late_interims(spec, planned[-1].total))
    sizes = [] if problems else actual_sizes(spec, planned)
    if problems := problems or list(growth_problems(spec, "actual", tuple(sizes))):
        raise spec.source.error(problems)
    return sizes


def _as_planned(plan: Rule, sizes: Sequence[Size]) -> list[Look]:
    """The first looks, as far as they took place at their planned sizes and in their planned roles."""
    looks = []
    for size, look in zip(sizes, plan.looks, strict=False):
        if size != look.size or (size == sizes[-1]) != (look is plan.final):
            break
        looks.append(look)
    return looks


class _Calibrating(Calibrating):
    def design(self, spec: Spec, calibrate: Callable[[Spec], Design]) -> Design:
        plan = calibrate(spec)
        if not (plan.rule and spec.actual.is_given):
            return plan
        planned = [look.size for look in plan.rule.looks]
        sizes, design = _checked_sizes(spec, planned), plan
        for option in registry.calibrating(spec):
            design = option.at_actual_sizes(spec, design, sizes)
        looks = _as_planned(plan.rule, sizes)
        if len(looks) == len(planned) or not spec.has_response_rule:
            return design.adding(_Plan(plan, []))
        adapter = Adapter(with_implied_targets(spec.fixing(planned, plan.parameters)), plan.rule)
        for size in track(sizes[len(looks) :], "Actual looks"):
            looks.append(adapter.settle(looks, size, final=size == sizes[-1]))
        still_apply = adapter.thresholds and not spec.counts_keys
        parameters = plan.parameters if still_apply else dict.fromkeys(plan.parameters)
        design = replace(
            design, rule=Rule(tuple(looks)), parameters=parameters, warnings=[*plan.warnings, ADAPTED]
        )
        return design.adding(_Plan(plan, adapter.narrowed))

    def with_figures(self, result: Result, design: Design, figures: Figures) -> Result:
        if not ((plan := design.added(_Plan)) and plan.design.rule):
            return result
        spec = result.spec
        evaluated = with_figures(spec, plan.design, Figures(plan.design.rule, scenarios(spec)))
        kept = {name: value for name, value in evaluated if name in Planned.model_fields}
        return result.model_copy(update={"planned": Planned(**kept, narrowed=plan.narrowed)})

    def advice(self, result: Result) -> Iterator[str]:
        if assumed := assumed_interims(result):
            yield f"{assumed_in_words(assumed)} Otherwise give actual.interims, or [] for none."
        yield from far_from_the_plan(result)
        yield from split_by_allocation(result.spec)
        yield from lost_power(result)


PART = _Calibrating()
