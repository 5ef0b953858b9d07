"""What differs between two designs: in the question that they answer, and in each stage of their rules."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import assert_never

from ..result import Result, trial_of
from ..spec.models import Spec
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ..trial.stages import Stage, stages


@dataclass(frozen=True)
class Kept:
    """At this size, every count leads to the same decision as before."""

    stage: Stage


@dataclass(frozen=True)
class Moved:
    """The size is the same, and a boundary is not."""

    stage: Stage
    for_response: bool
    for_toxicity: bool


@dataclass(frozen=True)
class Added:
    stage: Stage


@dataclass(frozen=True)
class Dropped:
    stage: Stage


StageChange = Kept | Moved | Added | Dropped


@dataclass(frozen=True)
class Changes:
    """`stages` are in order of size, by the name of a basket's cohort, or else under an empty name."""

    stages: Mapping[str, tuple[StageChange, ...]]
    # Whether the hypotheses, and the true rates and design priors that the figures assume, are the same.
    keeps_the_assumptions: bool
    # Whether the same data lead to the same end once each group has its own decision.
    keeps_the_choice: bool

    @property
    def keeps_the_rule(self) -> bool:
        are_kept = (isinstance(each, Kept) for own in self.stages.values() for each in own)
        return self.keeps_the_choice and all(are_kept)


def _assumptions(result: Result) -> tuple[object, ...]:
    spec, hypotheses = result.spec, result.spec.hypotheses
    test = hypotheses.better, hypotheses.sides, hypotheses.is_directional, hypotheses.is_equivalence
    rates = hypotheses.p0, hypotheses.p1, hypotheses.rates, hypotheses.margin, hypotheses.control_range
    toxicity = (spec.toxicity.rates, spec.toxicity.odds_ratio) if result.toxicity else None
    cohorts = [(each.p0, each.p1) for each in result.groups.cohorts or ()] if result.groups else []
    return test, rates, toxicity, cohorts, spec.joint_rates, spec.design_priors, spec.standard


def _choice(trial: Trial) -> object:
    """The part of the rule that is in no stage."""
    match trial:
        case Several():
            return len(trial.names), trial.choice, trial.ranking if trial.choice == "select" else None
        case Basket():
            return trial.model, trial.threshold, [each.p0 for each in trial.cohorts]
        case Estimation():
            return trial.size, len(trial.names), trial.confidence
        case Arm() | Safety() | TwoEndpoints():
            return None
        case _:
            assert_never(trial)


def _by_group(result: Result) -> dict[str, tuple[Stage, ...]]:
    names = result.spec.group_names if result.spec.cohort_looks else ("",)
    return {name: stages(trial_of(result), group) for group, name in enumerate(names)}


def _compared(old: tuple[Stage, ...], new: tuple[Stage, ...], counts_the_same: bool) -> Iterator[StageChange]:
    """An analysis that becomes the final one, or ceases to be it, is another analysis."""
    before, after = ({(each.size, each.is_final): each for each in own} for own in (old, new))
    for place in sorted(before | after, key=lambda place: (place[0].total, place[1])):
        if place not in after:
            yield Dropped(before[place])
        elif place not in before:
            yield Added(after[place])
        else:
            former, stage = before[place], after[place]
            for_response = not former.decides_response_like(stage) or bool(
                stage.number and not counts_the_same
            )
            for_toxicity = former.toxicity != stage.toxicity
            yield Moved(former, for_response, for_toxicity) if for_response or for_toxicity else Kept(former)


def _counted(spec: Spec) -> object:
    """What the counts of a rule are of."""
    return spec.hypotheses.better, spec.endpoint_names


def changes_between(old: Result, new: Result) -> Changes:
    before, after = _by_group(old), _by_group(new)
    counts_the_same = _counted(old.spec) == _counted(new.spec)
    return Changes(
        stages={
            name: tuple(_compared(before.get(name, ()), after.get(name, ()), counts_the_same))
            for name in before | after
        },
        keeps_the_assumptions=_assumptions(old) == _assumptions(new),
        keeps_the_choice=_choice(trial_of(old)) == _choice(trial_of(new)),
    )
