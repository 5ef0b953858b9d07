"""A design for several treatments: one treatment's rule, found so that the whole trial meets its targets."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ..common.strict_json import rounded
from ..common.wording import probability
from ..exact.figures import Figures
from ..spec.models import Spec
from ..trial.scenarios import scenarios
from ..trial.treatments.figures import WholeTrial, shares_control
from .design import RuleDesign
from .implied_targets import sidak_level, with_implied_targets

S = TypeVar("S", bound=Spec)
Find = Callable[[S], RuleDesign]
# A shared control lets each comparison have more than Šidák's level. This many higher levels are tried.
_HIGHER_LEVELS = 3


def _rank(spec: Spec, design: RuleDesign) -> tuple[float, ...]:
    assert design.rule
    figures = Figures(design.rule, scenarios(spec))
    maximum = design.rule.totals[-1] if spec.search.objective == "n_max" else 0
    return maximum, round(figures[spec.search.expected_size], 9), -figures["freq_power"]


def _best_per_comparison(spec: S, familywise: float, find: Find[S]) -> RuleDesign:
    """For a search that knows only one comparison: the best of Šidák's level and a few higher ones."""
    low = sidak_level(spec, familywise)
    best, high = find(with_implied_targets(spec)), min(2 * low, familywise)
    # What has no design at the highest level has none below it, unless the level sets an anchor.
    if not (best.rule or spec.search.method == "anchored" or find(with_implied_targets(spec, high)).rule):
        return best
    for _ in range(_HIGHER_LEVELS):
        level = rounded(math.sqrt(low * high), digits=3)
        design = find(with_implied_targets(spec, level))
        if design.rule and WholeTrial(spec).familywise(design.rule).exceeding(familywise):
            high = level
            continue
        low = level
        if design.rule and (not best.rule or _rank(spec, design) < _rank(spec, best)):
            best = design
    return best


def _with_largest_final_region(spec: S, design: RuleDesign, find: Find[S]) -> RuleDesign:
    """The same sizes and interim stops, with a final cut-off that is calibrated to the family-wise target."""
    assert design.rule
    sizes = [look.size for look in design.rule.looks]
    fixed = spec.with_keys({"looks": sizes, **spec.keys_fixing_interims(design.parameters)})
    if not fixed.searches_jointly:
        return design
    exact = find(with_implied_targets(fixed))
    return replace(design, rule=exact.rule, parameters=exact.parameters)


def for_several_treatments(spec: S, find: Find[S]) -> RuleDesign:
    familywise = spec.targets.familywise
    if familywise and shares_control(spec) and not spec.searches_jointly:
        design = _best_per_comparison(spec, familywise, find)
        design = _with_largest_final_region(spec, design, find) if design.rule else design
    else:
        design = find(with_implied_targets(spec))
    if familywise and shares_control(spec):
        design.search.pop("formula_size", None)  # The formula knows only one comparison.
    if familywise and design.reason and not (shares_control(spec) and spec.searches_jointly):
        level = probability(sidak_level(spec, familywise))
        cause = f"The family-wise target leaves each treatment a type-I error of {level}."
        design.failed(design.reason.code, f"{cause} {design.reason.message}")
    return design
