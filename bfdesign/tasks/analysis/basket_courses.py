"""A basket's decisions when its patients are known one by one, and some outcomes may be pending."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from ...exact.ties import at_least
from ...spec.models import Spec
from ...trial.basket.cohorts import Alternatives
from ...trial.basket.quadrature import posteriors, verified_quadrature
from ...trial.kinds import Basket
from .course import PENDING, Course, Tally
from .overrun import went_on

# With more combinations of the pending outcomes than this, every final decision waits for them.
_MOST_COMBINATIONS = 20_000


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


def _at_the_final_look(trial: Basket, courses: Sequence[Course]) -> list[str | None]:
    """Each cohort's decision, if it has reached that look. No cohort gives more patients than planned."""
    has_reached = [course.stages[-1].size.within(course.size) for course in courses]
    if not any(has_reached):
        return [None] * len(courses)
    tallies = [course.treatment.first(course.stages[-1].size.total) for course in courses]
    decisions = _by_posterior(trial, tallies)
    return [decision if has else None for decision, has in zip(decisions, has_reached, strict=True)]


def with_courses(
    spec: Spec, trial: Basket, cohorts: Sequence[dict[str, Any]], courses: Sequence[Course], is_adapted: bool
) -> list[str]:
    """Give each cohort its history, and the look and decision that follow from it. Returns warnings.

    If it `is_adapted` by --look, a cohort keeps the decision from all outcomes, but for a binding stop.
    """
    warnings: list[str] = []
    for cohort, course, final in zip(cohorts, courses, _at_the_final_look(trial, courses), strict=True):
        cohort["history"] = list(map(course.written, course.history))
        if final:
            cohort["history"][-1]["decision"] = final
        entry = course.deciding
        is_final = entry is not None and entry.at.is_final
        is_bound = entry is not None and entry.stops and not is_final and spec.binding
        if is_bound or not is_adapted:
            cohort["look"] = entry and entry.at.number
            cohort["decision"] = final if is_final else entry and entry.decision
            cohort["by_posterior"] = is_final
        warnings += (f"Cohort {cohort['name']}: {text}" for text in went_on(spec, course, is_adapted))
    return warnings
