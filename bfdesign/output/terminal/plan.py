"""The whole plan in words: how many to enrol, and every rule by which the trial decides."""

from collections.abc import Iterator
from typing import assert_never

from ...common.wording import counted
from ...result import Result, has_departed, plan_of, trial_of
from ...trial.enrolment import everyone_enrolled
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, whole_total
from ..words import basket, endpoints, estimation, phrases, toxicity, treatments
from ..words.response_rule import response_rule
from . import dropout


def instructions(result: Result) -> list[str]:
    """The plan as the terminal gives it, a line for each step."""
    spec, opening = result.spec, []
    if spec.dropout and not has_departed(result):
        opening.append(dropout.instruction(result, spec.dropout))
    control = [_reference_arm(result)] if spec.reference_arm else []
    return [*opening, *_steps(result, says_enrolment=not opening), *control]


def _steps(result: Result, says_enrolment: bool) -> Iterator[str]:
    trial = trial_of(result)

    def enrolment(may_stop: bool) -> list[str]:
        """Where the sizes in the rules do not say how many to enrol."""
        return [f"Enrol {'up to ' * may_stop}{phrases.whole_trial(trial, trial.sizes[-1])}."] * says_enrolment

    match trial:
        case Arm() | Safety():
            yield from _of_one_arm(result, trial, says_enrolment)
        case Several():
            yield from enrolment(len(trial.sizes) > 1)
            if trial.response:
                yield treatments.introduction(result)
            yield from _of_one_arm(result, trial.arm, says_enrolment=False)
            yield treatments.selection_rule(result, trial)
        case Basket():
            yield from (*enrolment(basket.has_stops(trial)), *basket.rule(trial), *basket.findings(result))
        case Estimation():
            yield from (*enrolment(False), estimation.instruction(result.spec), *_of_toxicity(result))
            yield from estimation.how_often(result)
        case TwoEndpoints():
            yield from (*endpoints.rule(result, trial, says_enrolment), *_of_toxicity(result))
        case _:
            assert_never(trial)


def _of_toxicity(result: Result) -> Iterator[str]:
    if boundary := trial_of(result).toxicity:
        yield toxicity.rule(result, boundary)


def _of_one_arm(result: Result, arm: Arm | Safety, says_enrolment: bool) -> Iterator[str]:
    if arm.response:
        yield from response_rule(result, says_enrolment)
    yield from _of_toxicity(result)


def _reference_arm(result: Result) -> str:
    plan = trial_of(plan_of(result))
    size, up_to = everyone_enrolled(result.spec, plan), "up to " * (len(plan.sizes) > 1)
    return (
        f"Also randomise {up_to}{counted(size.control, 'patient')} to a control arm, for "
        f"{whole_total(plan, size)} in all. "
        "That arm decides nothing, and the other sizes leave it out."
    )
