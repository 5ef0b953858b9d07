"""From each treatment's own decision to those of the whole trial: the fixed sequence, or the selection."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ...common.wording import number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result import Result, figures_of, has_departed, rule_of
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...trial.stages import ELIGIBLE, GOES_ON
from ...trial.treatments.familywise import FamilywiseError
from ...trial.treatments.figures import shares_control
from .course import NOT_TESTED, OPEN, PENDING, TOXICITY_STOP
from .standing import Group

_REJECTIONS = ("efficacy", "harm")


def _not_tested(arm: Group) -> Group:
    """A stop for toxicity stands, since it is no test of response."""
    history = [
        entry.deciding(NOT_TESTED) if entry.stops and entry.decision != TOXICITY_STOP else entry
        for entry in arm.history
    ]
    decision = TOXICITY_STOP if arm.decision == TOXICITY_STOP else NOT_TESTED
    return replace(arm, decision=decision, is_open=False, history=history, sensitivity=None, forecasts=None)


def in_sequence(arms: Sequence[Group]) -> Iterator[Group]:
    """No treatment is tested after one has failed, and a rejection waits while an earlier one is open."""
    failed = undecided = None
    for arm in arms:
        if arm.decision in _REJECTIONS and (failed or undecided):
            why = f"{failed} did not succeed" if failed else f"{undecided} is still undecided"
            warnings = [*arm.warnings, f"Its own boundary is crossed, but it is not tested, since {why}."]
            waiting = replace(arm, decision=None, is_final=False, is_open=True, sensitivity=None)
            yield replace(_not_tested(arm) if failed else waiting, warnings=warnings)
        else:
            yield _not_tested(arm) if failed else arm
        if arm.decision in OPEN:
            undecided = undecided or arm.name
        elif arm.decision != "efficacy":
            failed = failed or arm.name


class _Contender(NamedTuple):
    """A treatment with the number of looks at response that it has reached, and its counts there."""

    decision: str | None
    looks: int
    responders: int
    patients: int


def _contender(arm: Group, pending_respond: bool) -> _Contender:
    if arm.course and (entry := arm.entry):
        reached = arm.course.history[: arm.course.history.index(entry) + 1]
        looks = sum(1 for each in reached if each.at.number)
        if entry.decision == PENDING and not entry.at.number:
            looks += 1
        responders = entry.treatment.count + (entry.treatment.pending if pending_respond else 0)
        return _Contender(arm.decision, looks, responders, entry.treatment.patients)
    if not (arm.known and arm.look):
        return _Contender(arm.decision, 0, 0, 0)
    return _Contender(arm.decision, arm.look, *arm.known.data.arms["treatment"])


def _leaders(lead: float, better: int, arms: Sequence[_Contender]) -> list[int]:
    """The best successful treatment and those in a close call with it, or none while that may change."""
    successes = {group: arm for group, arm in enumerate(arms) if arm.decision in ("efficacy", ELIGIBLE)}
    if not successes:
        return []
    first = min(arm.looks for arm in successes.values())
    for arm in arms:
        could_succeed_as_early = arm.looks < first if arm.decision == GOES_ON else arm.looks <= first
        if arm.decision in OPEN and could_succeed_as_early:
            return []
    rates = {
        group: better * Fraction(arm.responders, arm.patients)
        for group, arm in successes.items()
        if arm.looks == first
    }
    best = max(rates, key=rates.__getitem__)

    def is_close(group: int) -> bool:
        behind = rates[best] - rates[group]
        if lead < 1:
            return behind <= lead + 1e-12
        # Arms of unequal size are compared by their rates. A lead of 1 then leaves only exact ties.
        return behind * max(arms[best].patients, arms[group].patients) <= lead - 1

    return [group for group in rates if is_close(group)]


def leaders(lead: float, better: int, arms: Sequence[Group]) -> list[str]:
    """The selected treatment, or those in a close call. None while a pending outcome could change them."""
    if any(
        arm.decision == "efficacy" and arm.entry and arm.course and arm.course.other_reasons for arm in arms
    ):
        return []
    first, *others = (
        _leaders(lead, better, [_contender(arm, (arm is one) == responds) for arm in arms])
        for one in arms
        for responds in (True, False)
    )
    return [arms[group].name for group in first] if all(each == first for each in others) else []


def _familywise(spec: Spec, results: Sequence[Result]) -> float | None:
    """The family-wise error of the arms' own boundaries, or None if their control arms differ."""
    if not shares_control(spec):
        errors = [figures_of(each)["freq_type1"] for each in results]
        return float(max(errors) if spec.fixed_sequence else 1 - math.prod(1 - error for error in errors))
    rules = list(map(rule_of, results))
    if len({tuple(look.size.control for look in rule.looks) for rule in rules}) > 1:
        return None
    return FamilywiseError(rules, null_set(spec.hypotheses), spec.binding).worst.value


def familywise_at_these_sizes(spec: Spec, results: Sequence[Result]) -> Iterator[str]:
    """Each arm's boundary was adapted as if all had its size, so arms that differ are verified together."""
    if not any(map(has_departed, results)):
        return
    error = _familywise(spec, results)
    target = spec.targets.familywise
    if target and shares_control(spec) and (error is None or not at_most(error, target)):
        cause = "the treatments' analyses had different controls"
        if error is not None:
            cause = f"it would be {probability(error)}"
        raise InputError(
            f"--look: the family-wise error cannot be kept within {number(target)} at these unequal sizes: "
            f"{cause}. A level per treatment can keep it: replace the target by targets.freq_type1: "
            f"{target / spec.groups:.4g}."
        )
    if error is not None:
        yield f"At these sample sizes the family-wise error is {probability(error)}."
