"""From the evaluable patients of the plan to the patients to enrol."""

import math
from fractions import Fraction

from ...exact.lattice import Size
from ...result import Result, plan_of
from ...spec.models import Spec
from ..parts import Calibrating
from .result import Enrolment


def to_enrol(spec: Spec, evaluable: int) -> int:
    """The patients of one arm. Each arm is rounded up, so that each expects its evaluable patients."""
    return math.ceil(evaluable / (1 - Fraction(spec.dropout or 0).limit_denominator(10**9)))


def enrolled_size(result: Result) -> Size:
    """The planned final size, with the dropout added."""
    size = plan_of(result).looks[-1].size
    if result.groups and result.groups.cohorts:
        return Size(0, sum(to_enrol(result.spec, cohort.looks[-1]) for cohort in result.groups.cohorts))
    return Size(to_enrol(result.spec, size.control), to_enrol(result.spec, size.treatment))


class _Calibrating(Calibrating):
    def with_enrolment(self, result: Result) -> Result:
        size = enrolled_size(result)
        arms = {"control": size.control, "treatment": size.treatment} if size.control else {}
        return result.model_copy(update={"enrol": Enrolment(total=result.spec.whole_total(size), **arms)})


PART = _Calibrating()
