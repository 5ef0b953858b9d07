"""The analysis of several treatments: each by the design's rule, and then the selection among them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...common.wording import number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result import Result, figures_of, has_departed, rule_of
from ...result.looks import CONCLUSIONS
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...trial.kinds import Several
from ...trial.treatments.familywise import FamilywiseError
from ...trial.treatments.figures import shares_control
from .choice import combine_treatments
from .course import ELIGIBLE
from .findings import Analysis
from .one_arm import of_counts, of_one_arm, with_history
from .overrun import may_be_overruled
from .request import Request, per_group


class _Treatment(NamedTuple):
    """The design as it applies to one treatment's data, and its findings."""

    result: Result
    found: Analysis


def _left_earlier(spec: Spec, trial: Several, request: Request) -> int | None:
    """The index of the interim at which this treatment seems to have stopped, if it has."""
    for course in request.courses:
        stop = course.deciding
        if not stop or not stop.stops or stop.at.is_final:
            return None
        is_overruled = may_be_overruled(spec, stop) and course.size.treatment > stop.at.size.treatment
        return None if is_overruled else course.history.index(stop)
    if not (data := request.observed):
        return None
    for index, look in enumerate(trial.arm.passing.looks[:-1]):
        if look.size.treatment == data.size.treatment:
            if look.size.control == data.size.control:
                return index if look.decide(data.counts, final=False) in CONCLUSIONS else None
            # The control is nearer to its next look, so it has gone on without this treatment.
            if trial.sizes[index + 1].control / 2 + look.size.control / 2 < data.size.control:
                return index
    return None


def _as_planned(request: Request) -> Request:
    return replace(request, look=None, earlier=None)


def _ranked(result: Result, trial: Several, request: Request) -> _Treatment:
    """With no test there is no boundary to adapt. Data of another size are final, unless called interim."""
    has_stopped = _left_earlier(result.spec, trial, request) is not None
    if request.courses and (has_stopped or not request.places_the_data):
        _, found = of_one_arm(result, _as_planned(request))
    else:
        _, found = of_counts(result, _as_planned(request))
        if found.decision is None and found.data and request.look != "interim":
            found.look, found.decision = 1, ELIGIBLE
            found.warnings.append(
                f"The plan was for {trial.sizes[-1].total} patients per treatment. The selection takes "
                "these data as final; bfdesign power --n gives its probabilities at another size."
            )
        for course in request.courses:
            found = with_history(found, result.spec, course, trial.sizes)
    found.posterior.setdefault("probability_h1", None)
    return _Treatment(result, found)


def _tested(result: Result, trial: Several, request: Request) -> _Treatment:
    """A treatment that stopped at a planned interim is not adapted to the size of this analysis."""
    left = _left_earlier(result.spec, trial, request)
    if left is not None and request.earlier is None:
        request = _as_planned(request)
    adapted, found = of_one_arm(result, request)
    if left is not None and not (found.look or request.courses):
        found.warnings = [
            f"It has the size of look {left + 1}, so it seems to have stopped there. For its decision, "
            "repeat --control for each treatment, with the control's counts at that treatment's last look."
        ]
    return _Treatment(adapted, found)


def _familywise(spec: Spec, arms: Sequence[_Treatment]) -> float | None:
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
    return FamilywiseError(rules, null_set(spec.hypotheses), spec.binding).worst.value


def _at_these_sizes(spec: Spec, arms: Sequence[_Treatment]) -> Iterator[str]:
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


def of_treatments(result: Result, trial: Several, request: Request) -> Analysis:
    analyse = _tested if trial.response else _ranked
    arms = [analyse(result, trial, each) for each in per_group(result.spec, request)]
    courses = () if request.places_the_data else request.courses
    better = result.spec.hypotheses.better
    found = combine_treatments(trial, better, [arm.found for arm in arms], request.confidence, courses)
    found.warnings += _at_these_sizes(result.spec, arms)
    return found
