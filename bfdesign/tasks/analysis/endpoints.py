"""The analysis of a trial with two efficacy endpoints."""

from collections.abc import Sequence
from typing import Any

from ...common.strict_json import rounded
from ...common.wording import listed, printable
from ...errors import InputError
from ...exact.endpoints import PairLook
from ...exact.intervals import Confidence
from ...exact.lattice import Counts, Size
from ...result import Result
from ...result.to_trial import pair_looks
from ...spec.models import Spec
from ...spec.values import scalars
from ...trial.endpoints import joint_rates
from ...trial.kinds import TwoEndpoints
from .course import Tally
from .findings import Analysis
from .observed import observed_rate
from .one_arm import NO_TOXICITY_RULE, with_departure, with_history
from .other_look import Placed, placed
from .request import Request
from .toxicity import add_toxicity, toxicity_along


def placed_endpoints(plan: Result, trial: TwoEndpoints, request: Request) -> Placed:
    if request.toxic and not trial.toxicity:
        raise InputError(NO_TOXICITY_RULE)
    if tallies := _tallies(plan.spec, trial, request):
        return placed(plan, request, Size(0, tallies[0].patients))
    return placed(plan, request, request.toxic.size if request.toxic else None)


def of_two_endpoints(arm: Placed, trial: TwoEndpoints) -> Analysis:
    result, request, course = arm.result, arm.request, arm.course
    found, tallies = Analysis.empty(request.confidence), _tallies(result.spec, trial, request)
    found.endpoints = [
        _estimate(name, each, found.confidence) for name, each in zip(trial.names, tallies, strict=False)
    ]
    if course and not request.places_the_data:
        found.toxicity = toxicity_along(course, request.toxic) if request.toxic else None
        if entry := course.deciding:
            found.look, found.decision = entry.at.number, entry.decision
        return with_history(found, result.spec, course, all_decide=False)
    if tallies:
        _add_decision(found, result, tallies)
    if trial.toxicity:
        add_toxicity(found, result, request, tallies[0].patients if tallies else None)
    found = with_departure(found, arm)
    return with_history(found, result.spec, course, all_decide=True) if course else found


def _tallies(spec: Spec, trial: TwoEndpoints, request: Request) -> list[Tally]:
    """Each endpoint's outcomes. They may be left out where toxicities are given."""
    for course in request.courses:
        return [each.whole for each in (course.treatment, course.second) if each]
    if request.toxic and not (request.responders or request.control or request.treatment):
        return []
    if len(request.responders) != 2 or request.control or request.treatment:
        raise InputError(
            printable(f"--responders: give it once for each endpoint, in order: {listed(trial.names)}.")
        )
    first, second = (
        Tally(patients, count, 0)
        for count, patients in (
            scalars.flag_value("--responders", scalars.counts_of, text) for text in request.responders
        )
    )
    if first.patients != second.patients:
        cause = f"the two counts are of {first.patients} and of {second.patients} patients"
        raise InputError(
            f"--responders: {cause}. Count the same patients, or give a list with its pending outcomes."
        )
    if not joint_rates(spec).odds_ratio and first.count > second.count:
        cause = (
            f"the endpoints are nested, so {first.count} with the first cannot exceed {second.count} with "
            "the second"
        )
        raise InputError(f"--responders: {cause}. Give them in the spec's order.")
    return [first, second]


def _estimate(name: str, tally: Tally, confidence: Confidence) -> dict[str, Any]:
    data = {"treatment": {"responders": tally.count, "patients": tally.known}} if tally.known else {}
    observed = rounded(observed_rate(tally.count, tally.known, confidence)) if tally.known else None
    return {"name": name, "data": data, "observed": observed, "pending": tally.pending}


def _add_decision(found: Analysis, result: Result, tallies: Sequence[Tally]) -> None:
    looks, patients, counts = pair_looks(result), tallies[0].patients, (tallies[0].count, tallies[1].count)
    for number, look in enumerate(looks, 1):
        if look.total == patients:
            found.look, found.decision = number, look.decide(counts)
        elif look.total < patients and _must_have_stopped(look, counts, patients, result.spec.binding):
            found.warnings.append(
                f"A trial that followed the design would have stopped at {look.total} patients."
            )
    if not found.look:
        found.warnings.append(
            f"The design has no planned look at {patients} patients. If the trial ends here, add --look "
            "final."
        )


def _must_have_stopped(look: PairLook, counts: Counts, patients: int, binding: bool) -> bool:
    """Whatever the order of the patients, the earlier counts lay between these two."""
    since = patients - look.total
    fewest, most = (
        (max(counts[0] - since, 0), max(counts[1] - since, 0)),
        (min(counts[0], look.total), min(counts[1], look.total)),
    )
    return look.decide(fewest) == "efficacy" or (binding and look.decide(most) == "futility")
