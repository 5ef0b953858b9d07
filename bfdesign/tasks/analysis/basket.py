"""The analysis of a basket: every cohort's posterior at once, and its decision."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any

import numpy as np

from ...adaptation.error_rates import basket_error_rates
from ...common.strict_json import rounded
from ...common.wording import listed
from ...errors import InputError
from ...exact.intervals import Confidence
from ...exact.ties import at_least
from ...spec import limits
from ...spec.models import Spec
from ...spec.values import scalars
from ...trial.basket.cohorts import Alternatives, Cohort
from ...trial.basket.estimates import estimates
from ...trial.kinds import Basket
from .basket_courses import with_courses
from .findings import Analysis
from .observed import observed_rate
from .request import Request, per_group, read_role

_MOST_PATIENTS = 2 * limits.COHORT_SIZE
_NO_PATIENTS = re.compile(r"\s*0\s*/\s*0\s*")


def _counts(text: str) -> tuple[int, int]:
    return (0, 0) if _NO_PATIENTS.fullmatch(text) else scalars.counts_of(text, most=_MOST_PATIENTS)


def _data(spec: Spec, request: Request) -> list[tuple[int, int]]:
    """Each cohort's responders and patients."""
    given = {
        "control": request.control,
        "treatment": request.treatment,
        "toxicities": request.toxicities,
        "earlier": request.earlier,
    }
    if others := [name for name, value in given.items() if value]:
        raise InputError(f"--{others[0]}: a basket does not use it. Give --responders once for each cohort.")
    if request.courses:
        tallies = [course.treatment.whole for course in request.courses]
        if any(each.patients > _MOST_PATIENTS for each in tallies):
            raise InputError(
                f"--data: a cohort is over the limit of {_MOST_PATIENTS:,} patients. Is it the right file?"
            )
        return [(each.count, each.known) for each in tallies]
    texts = (each.responders[0] for each in per_group(spec, request))
    return [scalars.flag_value("--responders", _counts, text) for text in texts]


def _by_own_counts(cohort: Cohort, responders: int, patients: int, role: str | None) -> str | None:
    """The decision of a cohort that has stopped or goes on, or None if its posterior is to decide."""
    stops = dict(zip(cohort.looks, cohort.futility, strict=False))
    if responders <= stops.get(patients, -1):
        return "futility"
    is_running = role == "interim" or (role is None and patients in stops) or not patients
    return "continue" if is_running and patients < cohort.looks[-1] else None


def _went_past_a_stop(cohort: Cohort, responders: int, patients: int) -> bool:
    stops = zip(cohort.looks, cohort.futility, strict=False)
    return any(size < patients and responders <= most for size, most in stops)


def _past_stops(spec: Spec, trial: Basket, data: Sequence[tuple[int, int]]) -> Iterator[str]:
    if past := [
        plan.name
        for plan, counts in zip(trial.cohorts, data, strict=True)
        if _went_past_a_stop(plan, *counts)
    ]:
        binding = " The stop is binding, which rules out a success." if spec.binding else ""
        yield f"With so few responders, {named(past)} went on past a futility stop.{binding}"


def _provisional(trial: Basket, cohorts: Sequence[dict[str, Any]]) -> Iterator[str]:
    # A cohort that waits at an interim may yet go on.
    running = [
        each["name"] for each in cohorts if not each["by_posterior"] and each["decision"] != "futility"
    ]
    if running and trial.model.exchangeable and any(each["by_posterior"] for each in cohorts):
        yield (
            "The decisions by posterior probability are provisional, since further data from "
            f"{named(running)} will move every posterior."
        )


def _at_other_sizes(spec: Spec, trial: Basket, cohorts: Sequence[dict[str, Any]], found: Analysis) -> None:
    """The error rates are recalculated once no cohort can grow any more."""
    planned = {plan.name: plan.looks[-1] for plan in trial.cohorts}
    ended = {each["name"]: each["data"]["treatment"]["patients"] for each in cohorts if each["by_posterior"]}
    if not (departed := [name for name, patients in ended.items() if patients != planned[name]]):
        return
    finals = list((planned | ended).values())
    remedy = f"; bfdesign power --sizes {','.join(map(str, finals))} gives them at these sizes"
    if all(each["decision"] in ("efficacy", "futility") for each in cohorts):
        found.error_rates, remedy = basket_error_rates(trial, finals, spec.binding), ""
    found.warnings.append(
        f"The size of {named(departed)} is not as planned, and is taken as final. The threshold is kept, "
        f"so the planned error rates do not hold{remedy}. If the trial is still enrolling, add --look "
        "interim."
    )


def _cohorts(
    spec: Spec, trial: Basket, data: Sequence[tuple[int, int]], confidence: Confidence, role: str | None
) -> Iterator[dict[str, Any]]:
    """Each cohort's findings, as the JSON has them."""
    seen = [
        Alternatives(plan.p0, *np.array([counts]).T) for plan, counts in zip(trial.cohorts, data, strict=True)
    ]
    posteriors = estimates(trial.model, seen, confidence.level)
    for plan, (responders, patients), estimate in zip(trial.cohorts, data, posteriors, strict=True):
        own = _by_own_counts(plan, responders, patients, role)
        if spec.binding and _went_past_a_stop(plan, responders, patients):
            own = "futility"
        succeeds = at_least(estimate.probability_h1, trial.threshold)
        yield {
            "name": plan.name,
            "p0": plan.p0,
            "data": {"treatment": {"responders": responders, "patients": patients}},
            "observed": observed_rate(responders, patients, confidence) if patients else None,
            **rounded(vars(estimate), digits=8),
            "look": plan.looks.index(patients) + 1 if patients in plan.looks else None,
            "decision": own or ("efficacy" if succeeds else "futility"),
            "by_posterior": own is None,
        }


def of_cohorts(spec: Spec, trial: Basket, request: Request) -> Analysis:
    data, found = _data(spec, request), Analysis.empty(request.confidence)
    role = read_role(request.look) if request.look else None
    cohorts = list(_cohorts(spec, trial, data, found.confidence, role))
    if request.courses:
        found.warnings += with_courses(spec, trial, cohorts, request.courses, is_adapted=bool(role))
    else:
        found.warnings += _past_stops(spec, trial, data)
    found.warnings += _provisional(trial, cohorts)
    if role or not request.courses:  # Otherwise the decisions are at the planned sizes.
        _at_other_sizes(spec, trial, cohorts, found)
    found.cohorts = rounded(cohorts)
    return found


def named(names: Collection[str]) -> str:
    return f"cohort{'s' * (len(names) > 1)} {listed(names)}"
