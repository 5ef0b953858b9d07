"""The analysis of several treatments: each by the design's rule, and then the selection among them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.blocks import Block
from ...common.wording import listed, number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result.model import Result, figures_of, has_departed
from ...result.to_trial import rule_of
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...tasks.analysis import Analysis, without_test
from ...tasks.monitoring import as_counts, with_history
from ...tasks.overrun import may_be_overruled
from ...tasks.request import Request, for_one_group
from ...trial.treatments.familywise import FamilywiseError
from ...trial.treatments.figures import shares_control
from ..parts import Analysing
from .analysis_words import several_treatments
from .findings import together

_STOPS = ("futility", "efficacy", "harm")


class _Arm(NamedTuple):
    """The design as it applies to one treatment's data, and its findings."""

    result: Result
    found: Analysis


def per_group(spec: Spec, request: Request) -> list[Request]:
    """A request for each group, from flags that are given once per group."""
    if request.courses:
        return [replace(request, courses=[course]) for course in request.courses]
    lists = {
        name: value for name, value in request.flags.items() if name not in ("look", "earlier") and value
    }
    given = {"treatment": request.treatment, "responders": request.responders, **lists}
    flag = "treatment" if spec.two_arms else "responders"
    for name, texts in given.items():
        if len(texts) != spec.groups and (texts or (name == flag and not lists)):
            raise InputError(
                f"--{name}: give it once for each of the {spec.groups} groups, in order: "
                f"{listed(spec.group_names)}."
            )
    if len(request.control) not in (0, 1, spec.groups):
        raise InputError(
            "--control: give it once, or once for each treatment as it stood at that treatment's last look."
        )
    return [
        replace(
            request,
            control=request.control[group : group + 1] if len(request.control) > 1 else request.control,
            treatment=request.treatment[group : group + 1],
            responders=request.responders[group : group + 1],
            flags={**request.flags, **{name: texts[group : group + 1] for name, texts in lists.items()}},
        )
        for group in range(spec.groups)
    ]


def _left_earlier(result: Result, request: Request) -> int | None:
    """The index of the interim at which this treatment seems to have stopped, if it has."""
    for course in request.courses:
        stop = course.deciding
        if not stop or not stop.stops or stop.at.is_final:
            return None
        is_overruled = may_be_overruled(result.spec, stop) and course.size.treatment > stop.at.size.treatment
        return None if is_overruled else course.history.index(stop)
    if not (data := request.observed):
        return None
    for index, look in enumerate(rule_of(result).looks[:-1] if len(result.looks) > 1 else ()):
        if look.size.treatment == data.size.treatment:
            if look.size.control == data.size.control:
                return index if look.decide(data.counts, final=False) in _STOPS else None
            if result.looks[index + 1].size.control / 2 + look.size.control / 2 < data.size.control:
                return index
    return None


def _as_planned(request: Request) -> Request:
    return replace(request, flags={**request.flags, "look": None, "earlier": None})


def _untested_arm(result: Result, request: Request) -> _Arm:
    """With no test there is no boundary to adapt. Data of another size are final, unless called interim."""
    has_stopped = _left_earlier(result, request) is not None
    takes_all = bool(request.courses) and request.places_the_data and not has_stopped
    asked = as_counts(request) if takes_all else request
    _, found = for_one_group(result.spec, result, _as_planned(asked))
    found = without_test(found)
    found.posterior["probability_h1"], found.decision_by_thresholds = None, None
    if not asked.courses:
        found.warnings = [text for text in found.warnings if "--look" not in text]
        if found.decision is None and found.data and request.flags.get("look") != "interim":
            found.look, found.decision = 1, "efficacy"
            found.warnings.append(
                f"The plan was for {result.looks[-1].total} patients per treatment. The selection takes "
                "these data as final; bfdesign power --n gives its probabilities at another size."
            )
    if takes_all:
        found = with_history(found, result, request.courses[0], is_adapted=True)
    return _Arm(result, found)


def _arm(result: Result, request: Request) -> _Arm:
    """A treatment that stopped at a planned interim is not adapted to the size of this analysis."""
    if not result.spec.has_test:
        return _untested_arm(result, request)
    left = _left_earlier(result, request)
    if left is not None and request.flags.get("earlier") is None:
        request = _as_planned(request)
    adapted, found = for_one_group(result.spec, result, request)
    assert adapted
    if left is not None and not (found.look or request.courses):
        found.warnings = [
            f"It has the size of look {left + 1}, so it seems to have stopped there. For its decision, "
            "repeat --control for each treatment, with the control's counts at that treatment's last look."
        ]
    return _Arm(adapted, found)


def _familywise(spec: Spec, arms: Sequence[_Arm]) -> float | None:
    """The family-wise error of the arms' own boundaries, or None if their control arms differ.

    An arm that stopped before the sizes changed is given the boundaries of one that went on.
    """
    departed = next(arm.result for arm in arms if has_departed(arm.result))
    last_looks = [arm.found.look == len(arm.result.looks) for arm in arms]
    results = [
        arm.result if has_departed(arm.result) or is_last else departed
        for arm, is_last in zip(arms, last_looks, strict=True)
    ]
    if not shares_control(spec):
        errors = [figures_of(each)["freq_type1"] for each in results]
        return float(max(errors) if spec.fixed_sequence else 1 - math.prod(1 - error for error in errors))
    rules = list(map(rule_of, results))
    if len({tuple(look.size.control for look in rule.looks) for rule in rules}) > 1:
        return None
    return FamilywiseError(rules, spec.binding).worst(null_set(spec.hypotheses)).value


def _at_these_sizes(spec: Spec, arms: Sequence[_Arm]) -> Iterator[str]:
    """Each arm's boundary was adapted as if all had its size, so arms that differ are verified together."""
    if not any(has_departed(arm.result) for arm in arms):
        return
    error, target = _familywise(spec, arms), spec.targets.familywise
    if target and shares_control(spec) and (error is None or not at_most(error, target)):
        cause = (
            f"it would be {probability(error)}"
            if error
            else "the treatments' analyses had different controls"
        )
        raise InputError(
            f"--look: the family-wise error cannot be kept within {number(target)} at these unequal "
            f"sizes: {cause}. "
            "A level per treatment can keep it: replace the target by targets.freq_type1: "
            f"{target / spec.groups:.4g}."
        )
    if error is not None:
        yield f"At these sample sizes the family-wise error is {probability(error)}."


class _Analysing(Analysing):
    def answer(self, result: Result, request: Request) -> Analysis | None:
        if "treatments" not in result.spec.options:
            return None
        arms = [_arm(result, each) for each in per_group(result.spec, request)]
        courses = () if request.places_the_data else request.courses
        found = together(result, [arm.found for arm in arms], request.confidence, courses)
        found.warnings += _at_these_sizes(result.spec, arms)
        return found

    def show(self, result: Result, found: Analysis) -> Iterator[Block] | None:
        return several_treatments(result, found) if "treatments" in result.spec.options else None


PART = _Analysing()
