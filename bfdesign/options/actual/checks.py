"""The checks of the actual sample sizes."""

from ...spec.checks import Checks, Problems, growth_problems
from ...spec.models import Spec
from ...spec.reading.source import at
from ...spec.values.compounds import Schedule
from ..parts import Checking

_CHECKS = Checks[Spec]()


def late_interims(spec: Spec, planned_end: int) -> Problems:
    """An interim analysis corresponds to a planned one, so it must come before the planned end."""
    if late := [size.total for size in spec.sizes_of(spec.actual.interims) if size.total >= planned_end]:
        cause = f"an interim at {late[0]} is at or past the planned end, {planned_end}"
        yield at("actual.interims", f"{cause}. Give an analysis that late as actual.final.")


@_CHECKS.needing("actual", "allocation", "looks", "search")
def _actual_sizes_can_be(spec: Spec) -> Problems:
    actual = spec.actual
    if isinstance(actual.interims, Schedule) and not actual.interims.last:
        yield at("actual.interims", "lacks last. Add the size of the last interim.")
    final = (spec.size_of(actual.final),) if actual.final else ()
    yield from growth_problems(spec, "actual", spec.sizes_of(actual.interims) + final)
    if spec.sizes and not spec.may_grow:
        yield from late_interims(spec, spec.totals[-1])


class _Checking(Checking):
    checks = _CHECKS


PART = _Checking()
