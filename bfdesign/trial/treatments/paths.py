"""How one treatment fares along each path of a shared control's responders.

Given the control's responders at every look, the treatments are independent. So each figure of the whole
trial is a sum, over the paths, of products of one treatment's probabilities. A single arm has one path.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers, Region, Size
from ...exact.likely import BELOW_ROUNDING
from ...exact.paths import advance
from ...exact.rule import Look, Rule
from ..toxicity.endings import JointEndings
from .control_paths import ControlPaths, within_the_limit


@dataclass(frozen=True)
class PathLook:
    """One look, with the control's paths up to it.

    `arriving` has, by earlier path and treatment responders, the share of the treatment's patient orders that
    reach this look unstopped. It does not depend on the treatment's true rate.
    `eligible` has the outcomes with which it may be selected here: its successes, or all without a test.
    """

    look: Look
    eligible: Region
    paths: ControlPaths
    arriving: Floats


def stages_of(rule: Rule, control: float, is_tested: bool) -> list[PathLook]:
    stages: list[PathLook] = []
    paths, going_on, patients = ControlPaths.start(control, BELOW_ROUNDING), np.ones((1, 1)), 0
    for look in within_the_limit(rule).looks:
        paths = paths.up_to(look.size.control)
        arriving = advance(going_on, Size(0, patients), Size(0, look.size.treatment))
        eligible = look.efficacy if is_tested else np.ones_like(look.efficacy)
        stages.append(PathLook(look, eligible, paths, arriving))
        if look is not rule.final:
            going_on, patients = arriving[paths.parents] * look.goes_on[paths.counts], look.size.treatment
    return stages


@dataclass(frozen=True, eq=False)
class AlongPaths:
    """How one treatment fares, given the control's path. Each list has an array per look, over its paths.

    `succeeded` is the probability of a success by that look, and `running` of going on past it.
    `succeeding` gives, for a look, some of its paths and a span of responders, the probability of a success.
    """

    succeeded: list[Floats]
    running: list[Floats]
    rejects: Floats
    succeeding: Callable[[int, Integers, slice], Floats]
    expected_size: float
    # Where toxicities count against a treatment: the successes at each look, by responders and toxicities.
    successes_by_toxicities: Sequence[Floats] = ()

    @classmethod
    def at(cls, stages: Sequence[PathLook], rate: float) -> "AlongPaths":
        masses = [stage.arriving * binomial(stage.look.size.treatment, rate) for stage in stages]
        succeeded, running, rejects = [np.zeros(1)], [], np.zeros(1)
        for stage, mass in zip(stages, masses, strict=True):
            regions = stage.eligible, stage.look.rejects, stage.look.goes_on
            parents, window = stage.paths.parents, stage.paths.window
            places = stage.paths.counts - window.start
            success, rejection, goes_on = ((mass @ each[window].T)[parents, places] for each in regions)
            succeeded.append(succeeded[-1][parents] + success)
            rejects = rejects[parents] + rejection
            running.append(goes_on)

        def succeeding(index: int, paths: Integers, span: slice) -> Floats:
            control = stages[index].paths
            eligible = stages[index].eligible[control.counts[paths], span]
            found: Floats = masses[index][control.parents[paths], span] * eligible
            return found

        return cls(
            succeeded[1:], running, rejects, succeeding, expected_patients(stages, "treatment", running)
        )

    @classmethod
    def with_toxicity(cls, stages: Sequence[PathLook], endings: JointEndings) -> "AlongPaths":
        """A single arm that may stop for toxicity too. There is no control to keep running."""
        successes = [mass[0] * each.eligible[0] for each, mass in zip(stages, endings.arriving, strict=True)]
        succeeded = list(np.cumsum([[each.sum()] for each in successes], axis=0))
        return cls(
            succeeded,
            running=[np.zeros(1)] * len(succeeded),
            rejects=endings.total("efficacy") + endings.total("harm"),
            succeeding=lambda index, paths, span: successes[index][None, span],
            expected_size=float(endings.expected_size[0]),
            successes_by_toxicities=[
                mass[0] * each.eligible.T
                for each, mass in zip(stages, endings.arriving_by_toxicities, strict=False)
            ],
        )


def expected_patients(stages: Sequence[PathLook], arm: str, running: Sequence[Floats]) -> float:
    """The expected size of an arm that goes on past each look with these probabilities."""
    sizes = [getattr(stage.look.size, arm) for stage in stages]
    later = zip(stages, running, np.diff(sizes), strict=False)
    return float(sizes[0] + sum(added * (stage.paths.masses @ goes_on) for stage, goes_on, added in later))
