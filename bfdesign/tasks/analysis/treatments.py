"""The analysis of several treatments: each by the design's rule, and then the selection among them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...common.wording import number, probability
from ...errors import InputError
from ...exact.ties import at_most
from ...result import Result, figures_of, has_departed, rule_of, trial_of
from ...result.looks import CONCLUSIONS
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...trial.kinds import Several, Trial
from ...trial.stages import ELIGIBLE
from ...trial.treatments.familywise import FamilywiseError
from ...trial.treatments.figures import shares_control
from .choice import combine_treatments
from .findings import Analysis
from .observed import Observed
from .one_arm import of_one_arm, placed_arm
from .other_look import Placed, following
from .overrun import may_be_overruled
from .request import Request, per_group
from .toxicity import judged


def _left_earlier(result: Result, request: Request) -> bool:
    """Whether this treatment stopped before the design's final analysis, or seems to have."""
    trial = trial_of(result)
    for course in following(result, request).courses:
        stop = course.deciding
        if not stop or not stop.stops or stop.at.is_final:
            return False
        return not (may_be_overruled(result.spec, stop) and course.treated_after(stop))
    if trial.toxicity and (toxic := request.toxic):
        seen = judged(trial.toxicity, toxic.counts[1], toxic.size.total)
        if seen.stops and seen.patients < trial.sizes[-1].total:
            return True
    return _stopping_interim(trial, request.observed) is not None


def _stopping_interim(trial: Trial, data: Observed | None) -> int | None:
    """The index of the interim at which a treatment with these counts seems to have stopped, if it has."""
    for index, look in enumerate(trial.response.looks[:-1] if trial.response else ()):
        if data and look.size.treatment == data.size.treatment:
            if look.size.control == data.size.control:
                return index if look.decide(data.counts, final=False) in CONCLUSIONS else None
            # The control is nearer to its next look, so it has gone on without this treatment.
            if trial.sizes[index + 1].control / 2 + look.size.control / 2 < data.size.control:
                return index
    return None


def _patients(request: Request) -> int:
    seen = request.observed or request.toxic
    return seen.size.treatment if seen else 0


def _at_its_own_look(result: Result, request: Request) -> Placed:
    """The flags say nothing of this treatment, whose data are read against the design's looks."""
    return placed_arm(result, following(result, replace(request, look=None, earlier=None)))


def placed_treatments(plan: Result, trial: Several, request: Request) -> list[Placed]:
    """The flags describe the treatments that went on. One that left follows the largest one's looks."""
    requests = per_group(plan.spec, request)
    largest = max(requests, key=_patients)
    if not trial.response:  # There is no boundary to adapt.
        arms = (_at_its_own_look(plan, each) for each in requests)
        return [
            arm if _left_earlier(plan, own) else replace(arm, request=own)
            for arm, own in zip(arms, requests, strict=True)
        ]
    all_left = all(_left_earlier(plan, each) for each in requests)
    ended_as_planned = all_left and _patients(largest) in (size.treatment for size in trial.sizes[:-1])
    if not request.places_the_data or (ended_as_planned and request.earlier is None):
        return [_at_its_own_look(plan, each) for each in requests]
    shared = placed_arm(plan, largest).result
    sizes = [size.treatment for size in trial_of(shared).sizes]
    last_earlier = max((size for size in sizes if size < _patients(largest)), default=0)

    def of(own: Request) -> Placed:
        is_at_an_earlier_look = request.earlier is not None and _patients(own) <= last_earlier
        is_all_of_it = _patients(own) == _patients(largest) and not own.courses
        if not is_all_of_it and (is_at_an_earlier_look or _left_earlier(shared, own)):
            return _at_its_own_look(shared, own)
        return placed_arm(plan, own)

    return list(map(of, requests))


def _ranked(arm: Placed, trial: Several) -> Analysis:
    """Data of another size than planned are final, unless they are called interim."""
    found = of_one_arm(arm)
    takes_all = not arm.course or arm.request.places_the_data
    if takes_all and found.decision is None and found.data and arm.request.look != "interim":
        found.look, found.decision = 1, ELIGIBLE
        found.warnings.append(
            f"The plan was for {trial.sizes[-1].total} patients per treatment. The selection takes "
            "these data as final; bfdesign power --n gives its probabilities at another size."
        )
    found.posterior.setdefault("probability_h1", None)
    return found


def _tested(arm: Placed) -> Analysis:
    found = of_one_arm(arm)
    left = None if found.look or arm.course else _stopping_interim(trial_of(arm.result), arm.request.observed)
    if left is not None:
        found.warnings = [
            f"It has the size of look {left + 1}, so it seems to have stopped there. For its decision, "
            "repeat --control for each treatment, with the control's counts at that treatment's last look."
        ]
    return found


def _familywise(spec: Spec, results: Sequence[Result]) -> float | None:
    """The family-wise error of the arms' own boundaries, or None if their control arms differ."""
    if not shares_control(spec):
        errors = [figures_of(each)["freq_type1"] for each in results]
        return float(max(errors) if spec.fixed_sequence else 1 - math.prod(1 - error for error in errors))
    rules = list(map(rule_of, results))
    if len({tuple(look.size.control for look in rule.looks) for rule in rules}) > 1:
        return None
    return FamilywiseError(rules, null_set(spec.hypotheses), spec.binding).worst.value


def _at_these_sizes(spec: Spec, results: Sequence[Result]) -> Iterator[str]:
    """Each arm's boundary was adapted as if all had its size, so arms that differ are verified together."""
    if not any(map(has_departed, results)):
        return
    error, target = _familywise(spec, results), spec.targets.familywise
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


def of_treatments(spec: Spec, trial: Several, arms: Sequence[Placed]) -> Analysis:
    findings = [_tested(arm) if trial.response else _ranked(arm, trial) for arm in arms]
    courses = [None if arm.request.places_the_data else arm.course for arm in arms]
    found = combine_treatments(trial, spec.hypotheses.better, findings, arms[0].request.confidence, courses)
    found.warnings += _at_these_sizes(spec, [arm.result for arm in arms])
    return found
