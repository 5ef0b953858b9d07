"""The analysis of a basket, where each cohort's decision rests on the data of all."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ...adaptation.error_rates import basket_error_rates
from ...common.strict_json import rounded
from ...common.wording import listed
from ...errors import InputError
from ...exact.intervals import Confidence
from ...exact.ties import at_least
from ...spec.models import Spec
from ...trial.basket.cohorts import Alternatives, Cohort
from ...trial.basket.estimates import estimates
from ...trial.basket.quadrature import posteriors, verified_quadrature
from ...trial.kinds import Basket
from ...trial.stages import GOES_ON, stages
from .course import OPEN, PENDING, Course, Tally
from .evidence import Evidence
from .group import in_any_order
from .observed import as_reported, observed_rate
from .overrun import decides_on_all, went_on
from .request import AS_THE_FINAL, MOST_IN_A_COHORT, Outcomes, Placement
from .standing import Group, GroupDesign, OtherSizes

# With more combinations of the pending outcomes than this, every final decision waits for them.
_MOST_COMBINATIONS = 20_000


def named(names: Collection[str]) -> str:
    return f"{'cohorts' if len(names) > 1 else 'cohort'} {listed(names)}"


def _counts(outcomes: Outcomes) -> tuple[int, int]:
    return outcomes.responders.arms["treatment"] if outcomes.responders else (0, 0)


def _by_own_counts(cohort: Cohort, responders: int, patients: int, role: str | None) -> str | None:
    """The decision of a cohort that has stopped or goes on, or None if its posterior is to decide."""
    stops = dict(zip(cohort.looks, cohort.futility, strict=False))
    if responders <= stops.get(patients, -1):
        return "futility"
    is_running = role == "interim" or (role is None and patients in stops) or not patients
    return GOES_ON if is_running and patients < cohort.looks[-1] else None


def _went_past_a_stop(cohort: Cohort, responders: int, patients: int) -> bool:
    return any(size < patients and responders <= most for most, size in cohort.stops)


def _by_posterior(trial: Basket, tallies: Sequence[Tally]) -> list[str]:
    """Each cohort's decision by its posterior, or "pending" if any pending outcomes could change it."""
    alternatives = [
        Alternatives(
            plan.p0, each.count + np.arange(each.pending + 1), np.full(each.pending + 1, each.patients)
        )
        for plan, each in zip(trial.cohorts, tallies, strict=True)
    ]
    if not trial.model.exchangeable:  # Only a cohort's own extremes matter.
        outcomes = np.array([[0] * len(tallies), [each.pending for each in tallies]])
    elif math.prod(each.pending + 1 for each in tallies) <= _MOST_COMBINATIONS:
        outcomes = np.array(list(product(*(range(each.pending + 1) for each in tallies))))
    else:
        return [PENDING] * len(tallies)
    quadrature = verified_quadrature(trial.model, alternatives)
    found = posteriors(quadrature.tables(alternatives), quadrature.weights, outcomes, range(len(tallies)))
    successes = at_least(found, trial.threshold)
    return ["efficacy" if each.all() else PENDING if each.any() else "futility" for each in successes]


def _along_the_looks(spec: Spec, trial: Basket, cohorts: Sequence[Group], is_placed: bool) -> Iterator[Group]:
    """The looks of a patient list decide. If it `is_placed`, all outcomes do, but for a binding stop."""
    courses: list[Course] = [each.course for each in cohorts if each.course]
    has_ended = [course.stages[-1].size.within(course.size) for course in courses]
    planned = [course.treatment.first(course.stages[-1].size.total) for course in courses]
    finals = _by_posterior(trial, planned) if any(has_ended) else []
    for index, (cohort, course) in enumerate(zip(cohorts, courses, strict=True)):
        history = [each.deciding(finals[index]) if each.at.is_final else each for each in course.history]
        entry = history[course.history.index(course.deciding)] if course.deciding else None
        is_bound = entry is not None and entry.stops and not entry.at.is_final and spec.binding
        if is_placed and not is_bound:
            yield replace(cohort, history=history)
            continue
        decision = entry.decision if entry else None
        yield replace(
            cohort,
            look=entry.at.number if entry else None,
            decision=decision,
            is_final=entry is not None and entry.at.is_final,
            is_open=decision in OPEN,
            history=history,
        )


def with_any_overrun(
    spec: Spec, trial: Basket, data: Sequence[Outcomes]
) -> tuple[Sequence[Outcomes], Placement | None]:
    """If the plan says so, a cohort's final analysis takes all its patients. Counts always do."""
    courses = [each.course for each in data if each.course]
    takes_all = [
        decides_on_all(spec, course.stages[-1].size, each)
        for course, each in zip(courses, data, strict=False)
    ]
    if not any(takes_all):
        return data, None
    has_ended = all(
        course.is_complete and (course.first_stop or course.stages[-1].size.within(course.size))
        for course in courses
    )
    extended = [
        replace(each, course=course.ending_with_all()) if is_over else each
        for each, course, is_over in zip(data, courses, takes_all, strict=True)
    ]
    return extended, AS_THE_FINAL if has_ended else None


def cohorts_of(
    spec: Spec, trial: Basket, data: Sequence[Outcomes], placement: Placement | None, confidence: Confidence
) -> list[Group]:
    if placement and placement.earlier is not None:
        raise InputError("--earlier: a basket does not use it. Give --responders once for each cohort.")
    if any(each.course and each.course.size.total > MOST_IN_A_COHORT for each in data):
        raise InputError(
            f"--data: a cohort is over the limit of {MOST_IN_A_COHORT:,} patients. Is it the right file?"
        )
    counts = list(map(_counts, data))
    seen = [
        Alternatives(plan.p0, *np.array([own]).T) for plan, own in zip(trial.cohorts, counts, strict=True)
    ]
    cohorts = []
    for index, estimate in enumerate(estimates(trial.model, seen, confidence.level)):
        plan, outcomes = trial.cohorts[index], data[index]
        responders, patients = counts[index]
        own = _by_own_counts(plan, responders, patients, placement.role if placement else None)
        if spec.binding and _went_past_a_stop(plan, responders, patients):
            own = "futility"
        known = None
        if outcomes.responders:
            known = Evidence(
                outcomes.responders, as_reported(observed_rate(responders, patients, confidence))
            )
        followed = None if placement else outcomes.course
        cohort = Group(
            name=plan.name,
            design=GroupDesign(stages(trial, index), plan.looks[-1], null_rate=plan.p0),
            known=known,
            decided=known,
            decision=own
            or ("efficacy" if at_least(estimate.probability_h1, trial.threshold) else "futility"),
            look=plan.looks.index(patients) + 1 if patients in plan.looks else None,
            is_final=own is None,
            is_open=own == GOES_ON,
            cohort=rounded(estimate, digits=8),
            outlook=followed or in_any_order(outcomes, stages(trial, index)),
            course=outcomes.course,
            follows_the_looks=followed is not None,
        )
        cohorts.append(cohort)
    return list(_along_the_looks(spec, trial, cohorts, placement is not None)) if data[0].course else cohorts


def _final_size(cohort: Group, planned: int) -> int:
    """The patients whom a cohort's final decision takes, pending ones too."""
    if cohort.is_final and cohort.course and cohort.follows_the_looks:
        return cohort.course.stages[-1].size.total
    return cohort.known.data.size.total if cohort.is_final and cohort.known else planned


def _sizes(trial: Basket, cohorts: Sequence[Group]) -> list[int]:
    return [_final_size(each, plan.looks[-1]) for plan, each in zip(trial.cohorts, cohorts, strict=True)]


def other_sizes(spec: Spec, trial: Basket, cohorts: Sequence[Group]) -> OtherSizes | None:
    """The error rates are recalculated once no cohort can grow any more."""
    sizes = _sizes(trial, cohorts)
    if not (
        names := [
            plan.name for plan, size in zip(trial.cohorts, sizes, strict=True) if size != plan.looks[-1]
        ]
    ):
        return None
    if any(each.is_open for each in cohorts):
        return OtherSizes(names)
    return OtherSizes(names, basket_error_rates(trial, sizes, spec.binding))


def warnings(spec: Spec, trial: Basket, cohorts: Sequence[Group], other: OtherSizes | None) -> Iterator[str]:
    past = []
    for plan, cohort in zip(trial.cohorts, cohorts, strict=True):
        if cohort.course:
            texts = went_on(spec, cohort.course, all_decide=not cohort.follows_the_looks)
            yield from (f"Cohort {cohort.name}: {text}" for text in texts)
        elif cohort.known and _went_past_a_stop(plan, *cohort.known.data.arms["treatment"]):
            past.append(cohort.name)
    if past:
        binding = " The stop is binding, which rules out a success." if spec.binding else ""
        yield f"With so few responders, {named(past)} went on past a futility stop.{binding}"
    # A cohort that waits at an interim may yet go on.
    running = [each.name for each in cohorts if not each.is_final and each.decision != "futility"]
    if running and trial.model.exchangeable and any(each.is_final for each in cohorts):
        yield (
            "The decisions by posterior probability are provisional, since further data from "
            f"{named(running)} will move every posterior."
        )
    if other:
        sizes = ",".join(map(str, _sizes(trial, cohorts)))
        remedy = "" if other.error_rates else f"; bfdesign power --sizes {sizes} gives them at these sizes"
        otherwise = (
            "" if cohorts[0].follows_the_looks else " If the trial is still enrolling, add --look interim."
        )
        yield (
            f"The size of {named(other.names)} is not as planned, and is taken as final. The threshold is "
            f"kept, so the planned error rates do not hold{remedy}.{otherwise}"
        )
