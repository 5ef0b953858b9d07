"""A basket's decisions when its patients are known one by one, and some outcomes may be pending."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from ....exact.ties import at_least
from ....result.model import Result
from ....tasks.course import PENDING, Course, Tally
from ....tasks.overrun import went_on
from ....trial.basket.cohorts import Alternatives
from ....trial.basket.quadrature import posteriors, verified_quadrature
from .analysis_words import sized_spec, threshold_of

# With more combinations of the pending outcomes than this, every final decision waits for them.
_MOST_COMBINATIONS = 20_000


def _by_posterior(result: Result, tallies: Sequence[Tally]) -> list[str]:
    """Each cohort's decision by its posterior, or "pending" if any pending outcomes could change it."""
    spec = sized_spec(result)
    alternatives = [
        Alternatives(
            plan.p0, each.count + np.arange(each.pending + 1), np.full(each.pending + 1, each.patients)
        )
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


def _at_the_final_look(result: Result, courses: Sequence[Course]) -> list[str | None]:
    """Each cohort's decision, if it has reached that look. No cohort gives more patients than planned."""
    has_reached = [course.looks[-1].size.within(course.size) for course in courses]
    if not any(has_reached):
        return [None] * len(courses)
    tallies = [course.treatment.first(course.looks[-1].size.total) for course in courses]
    decisions = _by_posterior(result, tallies)
    return [decision if has else None for decision, has in zip(decisions, has_reached, strict=True)]


def with_courses(
    result: Result, cohorts: Sequence[dict[str, Any]], courses: Sequence[Course], is_adapted: bool
) -> list[str]:
    """Give each cohort its history, and the look and decision that follow from it. Returns warnings.

    If it `is_adapted` by --look, a cohort keeps the decision from all outcomes, but for a binding stop.
    """
    warnings: list[str] = []
    for cohort, course, final in zip(cohorts, courses, _at_the_final_look(result, courses), strict=True):
        cohort["history"] = list(map(course.written, course.history))
        if final:
            cohort["history"][-1]["decision"] = final
        entry = course.deciding
        is_final = entry is not None and entry.at.is_final
        is_bound = entry is not None and entry.stops and not is_final and result.spec.binding
        if is_bound or not is_adapted:
            cohort["look"] = entry and entry.at.number
            cohort["decision"] = final if is_final else entry and entry.decision
            cohort["by_posterior"] = is_final
        warnings += (f"Cohort {cohort['name']}: {text}" for text in went_on(result, course, is_adapted))
    return warnings
