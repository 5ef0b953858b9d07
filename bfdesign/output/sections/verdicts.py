"""Which targets a design meets, in a protocol's words."""

from collections.abc import Iterator
from typing import assert_never

from ...common.figures import FIGURES, bound
from ...common.wording import listed
from ...result import Result, figures_of, trial_of
from ...search.targets import holds
from ...trial.kinds import Arm, Basket, Safety, Several, safeguard


def _target_names(result: Result) -> dict[str, str]:
    names = {
        name: each.as_target.format(sides=result.spec.hypotheses.sides) for name, each in FIGURES.items()
    }
    match trial := trial_of(result):
        case Arm() | Several() | Safety():
            alone = {
                "power": "power for response alone",
                "freq_power": "frequentist power for response alone",
            }
            return names | alone if safeguard(trial) else names
        case Basket():
            return names | {
                "power": "power if all cohorts work",
                "type1": "type-I error (one-sided) if none works",
                "familywise": "family-wise error if none works",
            }
        case _:
            assert_never(trial)


def verdicts(result: Result, which_design: str = "The design") -> Iterator[str]:
    """A sentence on the targets that are met, and one on any that are not."""
    values, targets, names = figures_of(result), result.spec.all_targets.items(), _target_names(result)
    for verdict, is_met in (("meets", True), ("does NOT meet", False)):
        which = [
            f"{names[name]} {bound(name, target)}"
            for name, target in targets
            if holds(name, values[name], target) == is_met
        ]
        if which:
            yield f"{which_design} {verdict} the target{'s' if len(which) > 1 else ''} of {listed(which)}."
