"""The checks of the actual sample sizes, the timeline and the plan of analysis."""

from ...common.wording import number
from ..models import Spec
from ..reading.source import at
from ..values.compounds import Schedule
from .common import Checks, Problems, growth_problems

CONDUCT_CHECKS = Checks[Spec]()


def late_interims(spec: Spec, planned_end: int) -> Problems:
    """An interim analysis corresponds to a planned one, so it must come before the planned end."""
    if late := [size.total for size in spec.sizes_of(spec.actual.interims) if size.total >= planned_end]:
        cause = f"an interim at {late[0]} is at or past the planned end, {planned_end}"
        yield at("actual.interims", f"{cause}. Give an analysis that late as actual.final.")


@CONDUCT_CHECKS.needing("actual", "allocation", "looks", "search")
def _actual_sizes_can_be(spec: Spec) -> Problems:
    actual = spec.actual
    if isinstance(actual.interims, Schedule) and not actual.interims.last:
        yield at("actual.interims", "lacks last. Add the size of the last interim.")
    final = (spec.size_of(actual.final),) if actual.final else ()
    yield from growth_problems(spec, "actual", spec.sizes_of(actual.interims) + final)
    if spec.sizes and not spec.may_grow:
        yield from late_interims(spec, spec.totals[-1])


@CONDUCT_CHECKS.needing("timeline")
def _timeline_has_an_accrual(spec: Spec) -> Problems:
    if spec.timeline.is_given and not spec.timeline.accrual:
        yield at("timeline.accrual", "is missing. Add the patients enrolled a month, like accrual: 2.")


@CONDUCT_CHECKS.needing("analysis", "reference_arm")
def _analysis_fits_the_design(spec: Spec) -> Problems:
    plan = spec.analysis
    if plan.strata and not spec.has_control_arm:
        yield at(
            "analysis.strata", "is for a comparison with a control arm, and this trial has none. Remove it."
        )
    elif plan.strata and spec.endpoint_names:
        yield at("analysis.strata", "is for one endpoint, and this trial has two. Remove it.")
    if plan.level is not None and plan.level < 0.5:
        cause = f"{number(plan.level)} is below 0.5, but it is the level of the intervals"
        yield at("analysis.level", f"{cause}. For 95% limits write 0.95.")
