"""Every path of a shared control's responders, and how one treatment fares along each.

Given the control's responders at every look, the treatments are independent. So each figure of the whole
trial is a sum, over the paths, of products of one treatment's probabilities. A single arm has one path.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...errors import InputError
from ...exact.beta import binomial, log_binomial_sequence, log_choose
from ...exact.lattice import Floats, Integers, Region, Size, exp_in_place
from ...exact.paths import advance
from ...exact.rule import Look, Rule
from ...spec.checks.treatments import too_many_paths
from ..toxicity.endings import JointEndings


@dataclass(frozen=True)
class Stage:
    """The paths up to one look. Each earlier path has `branches` continuations, which stand together.

    `arriving` has, by earlier path and treatment responders, the share of the treatment's patient orders that
    reach this look unstopped. It does not depend on the true rates.
    """

    look: Look
    branches: int
    counts: Integers
    log_ways: Floats
    arriving: Floats

    @cached_property
    def parents(self) -> Integers:
        return np.arange(self.counts.size) // self.branches

    def masses(self, control: float | Floats) -> Floats:
        """Each path's probability, with any axes of the control rates in front."""
        return exp_in_place(
            log_binomial_sequence(self.look.size.control, control)[..., self.counts] + self.log_ways
        )

    def shares_in(self, region: Region) -> Floats:
        """By path and treatment responders, the share of patient orders that arrive in a region."""
        shares = np.repeat(self.arriving, self.branches, axis=0)
        shares *= region[self.counts]
        return shares


def stages_of(rule: Rule) -> list[Stage]:
    if problem := too_many_paths([look.size for look in rule.looks]):
        raise InputError(f"The search reached a design that is too large: {problem}")
    stages: list[Stage] = []
    counts, log_ways, going_on, before = np.zeros(1, dtype=np.int64), np.zeros(1), np.ones((1, 1)), Size(0, 0)
    for look in rule.looks:
        added = look.size.control - before.control
        counts = (counts[:, None] + np.arange(added + 1)).ravel()
        log_ways = (log_ways[:, None] + log_choose(added)).ravel()
        arriving = advance(going_on, Size(0, before.treatment), Size(0, look.size.treatment))
        stages.append(Stage(look, added + 1, counts, log_ways, arriving))
        if look is not rule.final:
            going_on, before = stages[-1].shares_in(look.goes_on), look.size
    return stages


def rejection_shares(stages: Sequence[Stage]) -> Floats:
    """By path and final responders, the share of orders that reject H0, as if a stopped arm had gone on."""
    shares = stages[0].shares_in(stages[0].look.rejects)
    for before, stage in pairwise(stages):
        earlier = advance(shares, Size(0, before.look.size.treatment), Size(0, stage.look.size.treatment))
        shares = stage.shares_in(stage.look.rejects)
        shares.reshape(len(earlier), stage.branches, -1)[...] += earlier[:, None]
    return shares


@dataclass(frozen=True, eq=False)
class AlongPaths:
    """How one treatment fares, given the control's path. Each list has an array per look, over its paths.

    `succeeded` is the probability of a success by that look, and `running` of going on past it.
    `succeeding` gives, for a look and some of its paths, the probability of a success there by responders.
    """

    succeeded: list[Floats]
    running: list[Floats]
    rejects: Floats
    succeeding: Callable[[int, Integers], Floats]
    expected_size: float

    @classmethod
    def at(cls, stages: Sequence[Stage], control: float, rate: float) -> "AlongPaths":
        masses = [stage.arriving * binomial(stage.look.size.treatment, rate) for stage in stages]
        succeeded, running, rejects = [np.zeros(1)], [], np.zeros(1)
        for stage, mass in zip(stages, masses, strict=True):
            regions = stage.look.efficacy, stage.look.rejects, stage.look.goes_on
            success, rejection, goes_on = ((mass @ each.T)[stage.parents, stage.counts] for each in regions)
            succeeded.append(succeeded[-1][stage.parents] + success)
            rejects = rejects[stage.parents] + rejection
            running.append(goes_on)

        def succeeding(index: int, paths: Integers) -> Floats:
            stage = stages[index]
            found: Floats = masses[index][stage.parents[paths]] * stage.look.efficacy[stage.counts[paths]]
            return found

        return cls(
            succeeded[1:],
            running,
            rejects,
            succeeding,
            expected_patients(stages, "treatment", control, running),
        )

    @classmethod
    def with_toxicity(cls, endings: JointEndings) -> "AlongPaths":
        """A single arm that may stop for toxicity too. There is no control to keep running."""
        successes = [each[0] for each in endings.successes]
        succeeded = list(np.cumsum([[each.sum()] for each in successes], axis=0))
        return cls(
            succeeded,
            running=[np.zeros(1)] * len(succeeded),
            rejects=endings.total("efficacy") + endings.total("harm"),
            succeeding=lambda index, paths: successes[index][None, :],
            expected_size=float(endings.expected_size[0]),
        )


def expected_patients(stages: Sequence[Stage], arm: str, control: float, running: Sequence[Floats]) -> float:
    """The expected size of an arm that goes on past each look with these probabilities."""
    sizes = [getattr(stage.look.size, arm) for stage in stages]
    later = zip(stages, running, np.diff(sizes), strict=False)
    return float(sizes[0] + sum(added * (stage.masses(control) @ goes_on) for stage, goes_on, added in later))
