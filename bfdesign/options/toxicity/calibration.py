"""A design with a toxicity boundary beside it, and with the joint power that the spec asks for."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ...common.figures import figure
from ...common.wording import number
from ...exact.figures import Figures
from ...exact.lattice import Size
from ...exact.ties import TIE, at_least
from ...result import Result, figures_of
from ...search.design import Design
from ...search.waits import Wait
from ...spec.models import Spec
from ...spec.scenarios import scenarios
from ..parts import ArmEndings, Calibrating
from .boundary import boundary_for, ending_at
from .endings import Boundary, joint_endings
from .figures import counting_toxicity, joint_power, toxicity_result

# About how often a large trial's search is repeated for a joint power.
_SEARCHES = 150


def _lacks_joint_power(spec: Spec, design: Design, target: float) -> bool:
    boundary = design.added(Boundary)
    return bool(design.rule and boundary and not at_least(joint_power(spec, design.rule, boundary), target))


class _Calibrating(Calibrating):
    def design(self, spec: Spec, calibrate: Callable[[Spec], Design]) -> Design:
        """For a joint power, the power required for response is raised step by step until that is met."""
        boundary_at = cache(partial(boundary_for, spec))

        def requiring(power: float | None) -> Design:
            design = calibrate(spec.with_keys({"targets.freq_power": power}))
            if design.rule is None or design.added(Boundary) is not None:
                return design
            return design.adding(
                boundary_at(spec.toxicity.totals([look.size.total for look in design.rule.looks]))
            )

        if not (target := spec.targets.joint_power):
            return requiring(spec.targets.freq_power)
        design = requiring(required := max(target, spec.targets.freq_power or 0))
        while design.rule and _lacks_joint_power(spec, design, target):
            power = Figures(design.rule, scenarios(spec))["freq_power"]
            higher = math.floor(power * 1e6 + 1.01) / 1e6
            if not required < higher < 1 or not (following := requiring(higher)).rule:
                break
            design, required = following, higher
        if not spec.sizes or spec.may_grow:
            design.search = design.search | {"power_asked": required}
            design.search.pop(
                "larger_sizes", None
            )  # They were judged by the raised power, which is no target.
        return design

    def wait(self, spec: Spec, estimate: Callable[[Spec], Wait]) -> Wait:
        if not (spec.targets.joint_power and spec.searches_size):
            return estimate(spec)
        # Each small rise in the power target repeats the search.
        once = spec.with_keys({"targets.freq_power": min(spec.targets.joint_power + 0.05, 0.99)})
        return estimate(once).repeated(_SEARCHES, "So would targets.power in place of joint_power.")

    def at_actual_sizes(self, spec: Spec, design: Design, sizes: Sequence[Size]) -> Design:
        planned = design.added(Boundary)
        assert planned
        boundary = ending_at(spec, planned, sizes[-1].total)
        return (design if spec.has_response_rule else replace(design, rule=boundary.rule)).adding(boundary)

    def with_figures(self, result: Result, design: Design, figures: Figures) -> Result:
        boundary = design.added(Boundary)
        assert boundary
        if result.spec.counts_both_endpoints:
            result = counting_toxicity(result, figures.rule, boundary)
        return result.model_copy(update={"toxicity": toxicity_result(result.spec, figures, boundary)})

    def arm_endings(self, spec: Spec, design: Design, rate: float, others: Mapping[str, float]) -> ArmEndings:
        assert design.rule
        boundary = design.added(Boundary) or boundary_for(
            spec, [look.size.total for look in design.rule.looks]
        )
        rates = np.array([[rate], [others.get("toxicity", spec.toxicity.rates["acceptable"])]])
        ends = joint_endings(
            design.rule, boundary, rates[0], rates[1], spec.toxicity.odds_ratio or 1, by_count=True
        )
        rejection = ends.total("efficacy") + ends.total("harm")
        return ArmEndings(
            [each[0] for each in ends.successes], float(rejection[0]), float(ends.expected_size[0])
        )

    def advice(self, result: Result) -> Iterator[str]:
        assert result.toxicity
        spec, values = result.spec, figures_of(result)
        if not any(result.toxicity.boundary):
            yield (
                "No number of toxicities stops this trial. Raise toxicity.false_stop, or lower the boundary."
            )
        final, tolerated = result.looks[-1].total, (result.toxicity.boundary[-1] or math.inf) - 1
        if spec.counts_both_endpoints and tolerated >= final * spec.toxicity.rates["unacceptable"]:
            yield (
                "This trial can succeed although its observed toxicity rate is unacceptable: the interim "
                "analysis alone controls that error. A stricter final toxicity.boundary would prevent it."
            )
        assessments = (size.total for size in spec.sizes_of(spec.toxicity.looks))
        if late := [total for total in assessments if total > result.looks[-1].total]:
            yield f"toxicity.looks from {late[0]} on lie past the trial's end, and are left out."
        target, joint = spec.shown_targets.get("freq_power", spec.targets.power), values["joint_power"]
        if spec.targets.joint_power or not target or joint is None:
            return
        if joint < target <= values["freq_power"] + TIE:
            yield (
                "Counting the stops for toxicity, the power at the acceptable toxicity rate is "
                f"{figure('power', joint, target)}, below the target of {number(target)}. "
                "To require that power, add targets.joint_power."
            )


PART = _Calibrating()
