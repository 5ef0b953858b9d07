"""The whole plan in words: how many to enrol, and every rule by which the trial decides."""

from collections.abc import Iterator
from dataclasses import replace
from typing import assert_never

from ...result import Result, has_departed, trial_of
from ...trial.kinds import Arm, Basket, Safety, Several
from . import dropout, phrases
from .basket import design as basket
from .response_rule import response_rule
from .toxicity import design as toxicity
from .treatments import design as treatments
from .voice import ORDERS, Voice, for_each_treatment


def instructions(result: Result) -> list[str]:
    """The plan as the terminal gives it, a line for each step."""
    if not (opening := _enrolment(result)):
        return list(rules(result, ORDERS))
    return [
        opening,
        *rules(result, replace(ORDERS, only_look="", one_interim="Hold an interim analysis after {}.")),
    ]


def _enrolment(result: Result) -> str:
    """How many to enrol, where the sizes in the rules do not say so."""
    if result.spec.dropout and not has_departed(result):
        return dropout.instruction(result, result.spec.dropout)
    match trial := trial_of(result):
        case Arm() | Safety():
            return ""
        case Several():
            may_stop = len(trial.sizes) > 1
        case Basket():
            may_stop = basket.has_stops(trial)
        case _:
            assert_never(trial)
    return f"Enrol {'up to ' * may_stop}{phrases.whole_trial(trial, trial.sizes[-1])}."


def rules(result: Result, voice: Voice) -> Iterator[str]:
    match trial := trial_of(result):
        case Arm() | Safety():
            yield from _of_one_arm(result, trial, voice)
        case Several():
            if trial.response:
                yield treatments.introduction(result)
            yield from _of_one_arm(result, trial.arm, for_each_treatment(voice))
            yield treatments.selection_rule(result, trial, voice.is_protocol)
        case Basket():
            yield from basket.rule(trial, voice.is_protocol)
        case _:
            assert_never(trial)


def _of_one_arm(result: Result, arm: Arm | Safety, voice: Voice) -> Iterator[str]:
    if arm.response:
        yield from response_rule(result, voice)
    if arm.toxicity:
        yield from toxicity.rule(arm, arm.toxicity, voice)
