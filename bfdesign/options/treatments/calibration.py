"""A design for several treatments: one treatment's rule, found so that the whole trial meets its targets."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...common.strict_json import rounded
from ...common.wording import probability
from ...exact.figures import Figures
from ...exact.mass import Rates
from ...exact.supremum import Supremum
from ...exact.ties import at_most
from ...result import Result, figures_of, rule_of
from ...search.design import Design
from ...search.implied_targets import shares_control, sidak_level, with_implied_targets
from ...search.waits import Wait
from ...spec.models import Spec
from ...spec.scenarios import scenarios
from ..parts import Calibrating
from .figures import Trial, WholeTrial
from .result import Groups

Calibrate = Callable[[Spec], Design]
# A shared control lets each comparison have more than Šidák's level. This many higher levels are tried.
_HIGHER_LEVELS = 3
_WITHOUT_A_TEST = ("power", "type1", "type1_nonbinding")


def _worst_familywise(spec: Spec, figures: Figures, type1: float) -> Supremum:
    """The family-wise error of a rule with this type-I error per treatment."""
    worst_for_one = figures.supremum.at
    if not shares_control(spec):
        return Supremum(type1 if spec.fixed_sequence else 1 - (1 - type1) ** spec.groups, worst_for_one)
    whole = WholeTrial(spec)
    # A rule that is not monotone may err most inside H0.
    inside = Supremum(whole.familywise_at(figures.rule, worst_for_one), worst_for_one)
    return max(whole.worst_familywise(figures.rule), inside, key=lambda each: each.value)


def _rank(spec: Spec, design: Design) -> tuple[float, ...]:
    assert design.rule
    figures = Figures(design.rule, scenarios(spec))
    maximum = design.rule.totals[-1] if spec.search.objective == "n_max" else 0
    return maximum, round(figures[spec.search.expected_size], 9), -figures["freq_power"]


def _best_per_comparison(spec: Spec, familywise: float, calibrate: Calibrate) -> Design:
    """For a search that knows only one comparison: the best of Šidák's level and a few higher ones."""
    low = sidak_level(spec, familywise)
    best, high = calibrate(with_implied_targets(spec)), min(2 * low, familywise)
    for _ in range(_HIGHER_LEVELS):
        level = rounded(math.sqrt(low * high), digits=3)
        design = calibrate(with_implied_targets(spec, level))
        if design.rule and not at_most(WholeTrial(spec).worst_familywise(design.rule).value, familywise):
            high = level
            continue
        low = level
        if design.rule and (not best.rule or _rank(spec, design) < _rank(spec, best)):
            best = design
    return best


def _with_largest_final_region(spec: Spec, design: Design, calibrate: Calibrate) -> Design:
    """The same sizes and interim stops, with a final cut-off that is calibrated to the family-wise target."""
    assert design.rule
    sizes = [look.size for look in design.rule.looks]
    fixed = spec.with_keys({"looks": sizes, **spec.keys_fixing_interims(design.parameters)})
    if not fixed.searches_jointly:
        return design
    exact = calibrate(with_implied_targets(fixed))
    return replace(design, rule=exact.rule, parameters=exact.parameters)


class _Calibrating(Calibrating):
    def design(self, spec: Spec, calibrate: Calibrate) -> Design:
        familywise = spec.targets.familywise
        if familywise and shares_control(spec) and not spec.searches_jointly:
            design = _best_per_comparison(spec, familywise, calibrate)
            design = _with_largest_final_region(spec, design, calibrate) if design.rule else design
        else:
            design = calibrate(with_implied_targets(spec))
        if familywise and shares_control(spec):
            design.search.pop("formula_size", None)  # The formula knows only one comparison.
        if familywise and design.reason and not (shares_control(spec) and spec.searches_jointly):
            level = probability(sidak_level(spec, familywise))
            cause = f"The family-wise target leaves each treatment a type-I error of {level}."
            design.failed(design.reason.code, f"{cause} {design.reason.message}")
        return design

    def wait(self, spec: Spec, estimate: Callable[[Spec], Wait]) -> Wait:
        """A shared control about doubles a search, and searched interims repeat it at several levels."""
        familywise = spec.targets.familywise
        wait = estimate(with_implied_targets(spec))
        return (
            wait.repeated(2 if spec.searches_jointly else 5) if familywise and shares_control(spec) else wait
        )

    def with_figures(self, result: Result, design: Design, figures: Figures) -> Result:
        spec, size, characteristics = result.spec, figures.rule.final.size, result.characteristics
        assert characteristics
        familywise = _worst_familywise(spec, figures, figures_of(result)["freq_type1"]).value
        groups = Groups(
            names=list(spec.group_names),
            n_max=spec.whole_total(size),
            familywise=rounded(familywise) if spec.has_test else None,
            scenarios=Trial(spec, design).scenarios(),
        )
        if not spec.has_test:
            names = (kind + name for kind in ("", "freq_") for name in _WITHOUT_A_TEST)
            characteristics = characteristics.model_copy(update=dict.fromkeys(names))
        return result.model_copy(update={"groups": groups, "characteristics": characteristics})

    def null_points(self, result: Result) -> dict[str, Rates]:
        figures = Figures(rule_of(result), scenarios(result.spec))
        return {"worst_familywise": _worst_familywise(result.spec, figures, 0).at}


PART = _Calibrating()
