"""A design with the toxicity rule beside it, and with the joint power that is asked."""

import math
from collections.abc import Callable
from functools import cache, partial

from ...exact.figures import Figures
from ...exact.ties import at_least
from ...search.design import Design
from ...spec.models import Spec
from ...spec.scenarios import scenarios
from .boundary import boundary_for
from .figures import joint_power


def with_toxicity(spec: Spec, calibrate: Callable[[Spec], Design]) -> Design:
    """The power asked of the rule for response is raised, just past each design's own, until the joint one
    holds.
    """

    boundary_at = cache(partial(boundary_for, spec))

    def asking(power: float | None) -> Design:
        design = calibrate(spec.but(targets=spec.targets.but(freq_power=power)))
        if design.rule and not design.toxicity:
            design.toxicity = boundary_at(
                spec.toxicity.totals([look.size.total for look in design.rule.looks])
            )
        return design

    if not (target := spec.targets.joint_power):
        return asking(spec.targets.freq_power)
    design = asking(asked := max(target, spec.targets.freq_power or 0))
    while (
        design.rule
        and design.toxicity
        and not at_least(joint_power(spec, design.rule, design.toxicity), target)
    ):
        power = Figures(design.rule, scenarios(spec))["freq_power"]
        higher = math.floor(power * 1e6 + 1.01) / 1e6
        if not asked < higher < 1 or not (following := asking(higher)).rule:
            break
        design, asked = following, higher
    if not spec.sizes or spec.may_grow:
        design.search = design.search | {"power_asked": asked}
        design.search.pop("larger_sizes", None)  # They were judged by the raised power, which is no target.
    return design
