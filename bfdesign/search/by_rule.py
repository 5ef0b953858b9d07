"""From a family's search for one rule in counts to the design of a whole trial."""

from collections.abc import Callable
from typing import TypeVar

from ..spec.models import Spec
from ..trial.kinds import Arm, with_treatments
from ..trial.treatments.figures import shares_control
from .design import Design, RuleDesign
from .familywise import for_several_treatments
from .implied_targets import sidak_level, with_implied_targets
from .toxicity import with_toxicity
from .waits import Wait, of_paths
from .whole_blocks import with_whole_blocks

S = TypeVar("S", bound=Spec)


def by_rule(find: Callable[[S], RuleDesign]) -> Callable[[S], Design]:
    """A family's `find_design`: `find` gives its rule for response, and this adds toxicity and treatments."""

    def find_design(spec: S) -> Design:
        found = rule_for(spec, find)
        if not found.rule:
            return found.as_design(None)
        return found.as_design(with_treatments(spec, Arm.following(found.rule, found.toxicity)))

    return find_design


def rule_for(spec: S, find: Callable[[S], RuleDesign]) -> RuleDesign:
    """One treatment's rules, such that the whole trial meets its targets. Each step may search again."""

    def for_one_treatment(spec: S) -> RuleDesign:
        if spec.toxicity.is_given:
            return with_toxicity(spec, find)
        return with_whole_blocks(spec, find)

    return for_several_treatments(spec, for_one_treatment) if spec.groups > 1 else for_one_treatment(spec)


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
    search = once(one).repeated(4 if familywise and not spec.searches_jointly else 1.5)
    paths = of_paths(one)
    return (
        max(search, paths)
        ._replace(seconds=search.seconds + paths.seconds)
        .repeated(2 if spec.searches_jointly else 5)
    )
