"""From a family's search for one rule in counts to the design of a whole trial."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ..common.strict_json import rounded
from ..common.wording import probability
from ..exact.figures import Figures
from ..spec.models import Spec
from ..trial.kinds import Arm, with_treatments
from ..trial.scenarios import scenarios
from ..trial.treatments.figures import WholeTrial, shares_control
from .design import Design, RuleDesign
from .implied_targets import sidak_level, with_implied_targets
from .table import size_columns
from .toxicity import with_toxicity
from .waits import Wait, of_paths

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


def _for_several_treatments(spec: S, find: Find[S]) -> RuleDesign:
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
        design.failed(design.reason.code, f"{cause} {design.reason.message}", design.miss)
    return design


def _with_whole_blocks(spec: S, find: Find[S]) -> RuleDesign:
    """Add `search.whole_blocks`: the looks of the same search in whole blocks, or none if it finds no design.

    An odd total at 1:1 has the power only if the extra patient goes to the arm that the design assumes.
    """
    design = find(spec)
    if not (design.rule and spec.two_arms and spec.searches_size):
        return design
    block = spec.allocation.block
    searched = design.rule.looks[-1:] if spec.looks else design.rule.looks
    if all(look.size.total % block == 0 for look in searched):
        return design
    search = spec.search.but(step=block)
    first_feasible = design.search.get("first_feasible")
    if spec.look_count == 1 and search.step % spec.search.step == 0 and isinstance(first_feasible, int):
        search = search.but(n_min=first_feasible)

    def looks() -> list[dict[str, int]]:
        has_room = search.n_max // block * block >= search.n_min
        rule = find(spec.but(search=search)).rule if has_room else None
        return [size_columns(look.size) for look in rule.looks] if rule else []

    design.extras["whole_blocks"] = looks
    return design


def by_rule(find: Find[S]) -> Callable[[S], Design]:
    """A family's `find_design`: `find` gives its rule for response, and this adds toxicity and treatments."""

    def find_design(spec: S) -> Design:
        found = rule_for(spec, find)
        if not found.rule:
            return found.as_design(None)
        return found.as_design(with_treatments(spec, Arm.following(found.rule, found.toxicity)))

    return find_design


def rule_for(spec: S, find: Find[S]) -> RuleDesign:
    """One treatment's rules, such that the whole trial meets its targets. Each step may search again."""

    def for_one_treatment(spec: S) -> RuleDesign:
        if spec.toxicity.is_given:
            return with_toxicity(spec, find)
        return _with_whole_blocks(spec, find)

    return _for_several_treatments(spec, for_one_treatment) if spec.groups > 1 else for_one_treatment(spec)


def wait_in_all(spec: S, once: Callable[[S], Wait]) -> Wait:
    """How long `rule_for` takes, given how long one search does."""
    one = with_implied_targets(spec)
    if spec.targets.joint_power and spec.searches_size:
        # Each small rise in the power target repeats the search, about this often in a large trial.
        raised = one.with_keys({"targets.freq_power": min(spec.targets.joint_power + 0.05, 0.99)})
        return once(raised).repeated(150, "So would targets.power in place of joint_power.")
    if not shares_control(spec):
        return once(one)
    if familywise := spec.targets.familywise:
        one = one.with_keys({"targets.freq_type1": sidak_level(spec, familywise)})
    # Searched interims repeat the search at several levels.
    search = once(one).repeated(4.5 if familywise and not spec.searches_jointly else 3)
    paths = of_paths(one).repeated(2 if spec.searches_jointly else 5)
    return max(search, paths)._replace(seconds=search.seconds + paths.seconds)
