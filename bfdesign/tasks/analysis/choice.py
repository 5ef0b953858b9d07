"""From each treatment's own decision to those of the whole trial: a fixed sequence, and the overall error."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.wording import number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result import Result, figures_of, has_departed, rule_of
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...trial.treatments.familywise import FamilywiseError
from ...trial.treatments.figures import shares_control
from .course import NOT_TESTED, OPEN, TOXICITY_STOP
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
