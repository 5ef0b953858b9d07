"""The whole plan in words: how many to enrol, and every rule by which the trial decides."""

from collections.abc import Iterator
from typing import assert_never

from ...result import Result, has_departed, trial_of
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several
from . import dropout, estimation, phrases, reference
from .basket import design as basket
from .response_rule import response_rule
from .toxicity import design as toxicity
from .treatments import design as treatments


def instructions(result: Result) -> list[str]:
    """The plan as the terminal gives it, a line for each step."""
    opening = _enrolment(result)
    control = [reference.instruction(result)] if result.spec.reference_arm else []
    return [*filter(None, [opening]), *_rules(result, says_enrolment=not opening), *control]


def _enrolment(result: Result) -> str:
    """How many to enrol, where the sizes in the rules do not say so."""
    if result.spec.dropout and not has_departed(result):
        return dropout.instruction(result, result.spec.dropout)
    match trial := trial_of(result):
        case Arm() | Safety():
            return ""
        case Several() | Estimation():
            may_stop = len(trial.sizes) > 1
        case Basket():
            may_stop = basket.has_stops(trial)
        case _:
            assert_never(trial)
    return f"Enrol {'up to ' * may_stop}{phrases.whole_trial(trial, trial.sizes[-1])}."


def _rules(result: Result, says_enrolment: bool) -> Iterator[str]:
    match trial := trial_of(result):
        case Arm() | Safety():
            yield from _of_one_arm(result, trial, says_enrolment)
        case Several():
            if trial.response:
                yield treatments.introduction(result)
            yield from _of_one_arm(result, trial.arm, says_enrolment)
            yield treatments.selection_rule(result, trial)
        case Basket():
            yield from basket.rule(trial)
        case Estimation():
            yield estimation.instruction(result.spec)
            yield from [toxicity.rule(result, trial.toxicity)] if trial.toxicity else []
        case _:
            assert_never(trial)


def _of_one_arm(result: Result, arm: Arm | Safety, says_enrolment: bool) -> Iterator[str]:
    if arm.response:
        yield from response_rule(result, says_enrolment)
    if arm.toxicity:
        yield toxicity.rule(result, arm.toxicity)
