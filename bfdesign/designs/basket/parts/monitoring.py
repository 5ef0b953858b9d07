"""A basket's decisions when its patients are known one by one, and some outcomes may be pending."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from ....exact.ties import at_least
from ....result import Result
from ....tasks.course import PENDING, Course
from ....tasks.monitoring import went_on
from ..cohorts import Counts
from ..evaluation import sized_spec, threshold_of
from ..quadrature import posteriors, verified_quadrature

# With more combinations of the pending outcomes than this, every final decision waits for them.
_MOST_COMBINATIONS = 20_000


def _once_all_are_known(result: Result, courses: Sequence[Course]) -> list[str]:
    """Each cohort's decision by its posterior, or "pending" if any pending outcomes could change it."""
    spec, tallies = sized_spec(result), [course.treatment.whole for course in courses]
    alternatives = [
        Counts(plan.p0, each.count + np.arange(each.pending + 1), np.full(each.pending + 1, each.patients))
        for plan, each in zip(spec.planned, tallies, strict=True)
    ]
    if not spec.model.exchangeable:  # Only a cohort's own extremes matter.
        outcomes = np.array([[0] * len(tallies), [each.pending for each in tallies]])
    elif math.prod(each.pending + 1 for each in tallies) <= _MOST_COMBINATIONS:
        outcomes = np.array(list(product(*(range(each.pending + 1) for each in tallies))))
    else:
        return [PENDING] * len(tallies)
    quadrature = verified_quadrature(spec.model, alternatives)
    found = posteriors(quadrature.tables(alternatives), quadrature.weights, outcomes, range(len(tallies)))
    successes = at_least(found, threshold_of(result))
    return ["efficacy" if each.all() else PENDING if each.any() else "futility" for each in successes]


def with_courses(
    result: Result, cohorts: Sequence[dict[str, Any]], courses: Sequence[Course], role: str | None
) -> list[str]:
    """Give each cohort its history, and the look and decision that follow from it. Returns warnings."""
    by_posterior = [
        "efficacy" if at_least(each["probability_h1"], threshold_of(result)) else "futility"
        for each in cohorts
    ]
    if any(course.pending for course in courses) and any(
        each.at.is_final for course in courses for each in course.history
    ):
        by_posterior = _once_all_are_known(result, courses)
    warnings: list[str] = []
    for cohort, course, final in zip(cohorts, courses, by_posterior, strict=True):
        cohort["history"] = [
            course.written(each) | ({"decision": final} if each.at.is_final else {})
            for each in course.history
        ]
        entry = course.deciding
        is_stopped = bool(entry and entry.stops and not entry.at.is_final)
        if role is None or (is_stopped and result.spec.binding):
            cohort["look"], cohort["by_posterior"] = (
                entry and entry.at.number,
                bool(entry and entry.at.is_final),
            )
            cohort["decision"] = final if cohort["by_posterior"] else entry and entry.decision
        if is_stopped:
            warnings += (f"Cohort {cohort['name']}: {text}" for text in went_on(course, result.spec.binding))
    return warnings
