"""A single arm's rule with a boundary for toxicity beside it, and the joint power that the spec asks for."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cache, partial
from typing import TypeVar

from ..common.figures import figure
from ..common.wording import number
from ..exact.figures import Figures
from ..exact.ties import TIE, at_least
from ..spec.models import Spec
from ..trial.scenarios import scenarios
from ..trial.toxicity.boundary import boundary_for
from ..trial.toxicity.endings import Boundary
from ..trial.toxicity.figures import joint_power
from .design import RuleDesign

S = TypeVar("S", bound=Spec)


def just_above(power: float) -> float:
    """A power target that rules out a design with this power, also where it is within rounding of it."""
    return math.floor(power * 1e6 + 1.01) / 1e6


def with_toxicity(spec: S, find: Callable[[S], RuleDesign]) -> RuleDesign:
    """Find the rule for response, and add the boundary for toxicity at its looks.

    For a joint power, the power required for response is raised step by step until that is met.
    """
    boundary_at = cache(partial(boundary_for, spec))

    def requiring(power: float | None) -> RuleDesign:
        design = find(spec.with_keys({"targets.freq_power": power}))
        if design.rule and not design.toxicity:  # A family may have searched both together.
            design.toxicity = boundary_at(
                spec.toxicity.totals([look.size.total for look in design.rule.looks])
            )
        return design

    if not (target := spec.targets.joint_power):
        return requiring(spec.targets.freq_power)
    design = requiring(required := max(target, spec.targets.freq_power or 0))
    while (
        design.rule
        and design.toxicity
        and not at_least(joint_power(spec, design.rule, design.toxicity), target)
    ):
        power = Figures(design.rule, scenarios(spec))["freq_power"]
        higher = just_above(power)
        if not required < higher < 1 or not (following := requiring(higher)).rule:
            break
        design, required = following, higher
    if not spec.sizes or spec.may_grow:
        design.search["power_asked"] = required  # The summary says so, in output/words/description.py.
        # The larger sizes were judged by the raised power, which is no target.
        design.extras.pop("larger_sizes", None)
    return design


def toxicity_advice(spec: Spec, boundary: Boundary, figures: Mapping[str, float | None]) -> Iterator[str]:
    final = boundary.totals[-1]
    if not boundary.stopping_counts:
        yield "No number of toxicities stops this trial. Raise toxicity.false_stop, or lower the boundary."
    tolerated = (boundary.counts[-1] or math.inf) - 1
    if boundary.is_co_primary and tolerated >= final * spec.toxicity.rates["unacceptable"]:
        yield (
            "This trial can succeed although its observed toxicity rate is unacceptable: the interim "
            "analysis alone controls that error. A stricter final toxicity.boundary would prevent it."
        )
    late = [size.total for size in spec.sizes_of(spec.toxicity.looks) if size.total > final]
    if late and not spec.amendments:
        yield f"toxicity.looks from {late[0]} on lie past the trial's end, and are left out."
    target, joint = spec.shown_targets.get("freq_power", spec.targets.power), figures["joint_power"]
    if spec.targets.joint_power or not target or joint is None or figures["freq_power"] is None:
        return
    if joint < target <= figures["freq_power"] + TIE:
        remedy = "To require that power, add targets.joint_power."
        if spec.amendments:
            remedy = "To make up for that, raise the amendment's target."
        yield (
            "Counting the stops for toxicity, the power at the acceptable toxicity rate is "
            f"{figure('power', joint, target)}, below the target of {number(target)}. "
            f"{remedy}"
        )
