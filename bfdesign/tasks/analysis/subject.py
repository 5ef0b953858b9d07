"""What data are analysed against, and from the data to where the whole trial stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Self, assert_never

from ...adaptation.amendments_made import amendments_made
from ...adaptation.departure import departure_of
from ...calibration import design_of
from ...common.wording import listed
from ...designs.registry import family_of
from ...errors import InputError
from ...exact.intervals import Confidence
from ...exact.lattice import Size
from ...result import Result, intended, plan_of, trial_of
from ...spec.models import Spec
from ...spec.scenarios import flat_null_by_default
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ...trial.stages import GOES_ON
from ..audit import corrections
from . import analysis_plan, basket, choice, estimates, known_outcomes, selection, sensitivity
from .accrual import accrual
from .as_run import Placed, placed, placed_treatments
from .course import Tally
from .evidence import evidence_alone
from .group import estimated, group_of, treatment_of
from .observed import Observed, as_reported, observed_effect
from .overrun import patients_after
from .request import Outcomes, Placement, Request, from_counts
from .standing import (
    Adapted,
    AdaptedApart,
    Contrast,
    Deviation,
    Group,
    ImpliedStop,
    Method,
    OtherSizes,
    Overridden,
    Overrun,
    PassedStop,
    Progress,
    Standing,
)

if TYPE_CHECKING:
    from .patient_list import Followed


@dataclass(frozen=True)
class Subject:
    """Without a design there is only a spec, for its test and priors. Only a basket may lack its result."""

    spec: Spec
    trial: Trial | None = None
    result: Result | None = None

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls(result.spec, trial_of(result), result)


def fixed_basket(spec: Spec) -> Subject | None:
    """A basket whose spec fixes it. Its error rates take long, and an analysis does not need them."""
    if spec.cohort_looks and spec.fixes_thresholds and not spec.searches_size:
        return Subject(spec, design_of(spec).trial)
    return None


def _without_a_design(spec: Spec, outcomes: Outcomes, request: Request, confidence: Confidence) -> Standing:
    if request.placement:
        raise InputError("--look and --earlier place the data in a design. Give its spec or result too.")
    group = Group(is_final=True, course=outcomes.course)
    if data := outcomes.responders:
        known = evidence_alone(spec, data, confidence, request.has_null)
        group = replace(group, known=known, decided=known)
        if request.has_null:
            group = replace(group, sensitivity=as_reported(sensitivity.without_a_decision(spec, data)))
        if not (outcomes.course and outcomes.course.pending):
            estimate = estimates.without_design(spec, data, confidence.level, request.has_null)
            group = replace(group, estimate=estimate)
    # The Bayes factor is then all that there is to test with.
    return Standing(spec, None, "ended", [group], Method(uses_prior=bool(data and request.has_null)))


def _warnings(groups: Sequence[Group]) -> Iterator[str]:
    """Each warning once, with the treatments that it concerns unless those are all."""
    concerned: dict[str, list[str]] = {}
    for group in groups:
        for warning in group.warnings:
            concerned.setdefault(warning, []).append(group.name)
    for warning, some in concerned.items():
        noun = "Treatments" if len(some) > 1 else "Treatment"
        yield warning if len(some) >= len(groups) else f"{noun} {listed(some)}: {warning}"


def _of_arms(plan: Result, arms: Sequence[Placed], groups: Sequence[Group]) -> Standing:
    """The design is the one that all arms followed. Where they differ, it stays the plan."""
    result = arms[0].result
    departures: list[Deviation] = []
    if any(arm.result.looks != result.looks for arm in arms):
        result = plan
        departures.append(AdaptedApart(intended(plan).looks))
    elif departure := departure_of(result):
        departures.append(Adapted(departure))
    wording = family_of(result.spec.design).describe(result.spec.as_of(0), plan_of(result))
    return Standing(
        spec=result.spec,
        trial=trial_of(result),
        progress="running",
        groups=groups,
        method=Method(wording.uses_prior, wording.statistics, wording.symbols),
        amendments=amendments_made(result),
        departures=departures,
        warnings=list(_warnings(groups)),
    )


def _of_treatments(
    plan: Result,
    trial: Several,
    data: Sequence[Outcomes],
    placement: Placement | None,
    confidence: Confidence,
) -> Standing:
    arms = placed_treatments(plan, data, placement)
    groups = [treatment_of(name, arm, confidence) for name, arm in zip(trial.names, arms, strict=True)]
    if trial.choice == "in sequence":
        groups = list(choice.in_sequence(groups))
    standing = _of_arms(plan, arms, groups)
    if trial.choice == "select":
        selected, close_call = selection.selected_and_close(trial.ranking, groups)
        standing = replace(
            standing,
            selected=selected,
            close_call=close_call,
            scores=selection.scores(trial.ranking, groups),
            advantages=list(selection.advantages(selected, groups, confidence)),
        )
    decided = (each for each in groups if each.decision and not each.follows_the_looks)
    other = [each.name for each in decided if each.known and each.known.data.size not in trial.sizes]
    return replace(
        standing,
        departures=[OtherSizes(other)] if other and not trial.response else standing.departures,
        warnings=[
            *standing.warnings,
            *choice.familywise_at_these_sizes(plan.spec, [arm.result for arm in arms]),
        ],
    )


def _of_estimates(
    plan: Result,
    trial: Estimation,
    data: Sequence[Outcomes],
    placement: Placement | None,
    confidence: Confidence,
) -> Standing:
    if placement and placement.earlier is not None:
        raise InputError("--earlier: this trial has no interim analysis. Drop the flag.")
    arms = [Placed(plan, outcomes, placement) for outcomes in data]
    names = trial.names if len(arms) > 1 else [""]
    groups = [estimated(name, arm, trial.size, confidence) for name, arm in zip(names, arms, strict=True)]
    return _of_arms(plan, arms, groups)


def _of_a_basket(
    spec: Spec, trial: Basket, data: Sequence[Outcomes], placement: Placement | None, confidence: Confidence
) -> Standing:
    if not placement:
        data, placement = basket.with_any_overrun(spec, trial, data)
    cohorts = basket.cohorts_of(spec, trial, data, placement, confidence)
    other = basket.other_sizes(spec, trial, cohorts)
    warnings = list(basket.warnings(spec, trial, cohorts, other))
    method = Method(uses_prior=True, borrows=trial.model.exchangeable > 0)
    return Standing(
        spec, trial, "running", cohorts, method, departures=[other] if other else [], warnings=warnings
    )


def _by_kind(
    subject: Subject, data: Sequence[Outcomes], request: Request, confidence: Confidence
) -> Standing:
    plan = subject.result
    match trial := subject.trial:
        case None:
            return _without_a_design(subject.spec, data[0], request, confidence)
        case Basket():
            return _of_a_basket(subject.spec, trial, data, request.placement, confidence)
        case Arm() | Safety() | TwoEndpoints():
            assert plan
            arm = placed(plan, data[0], request.placement)
            return _of_arms(plan, [arm], [group_of("", arm, confidence)])
        case Several():
            assert plan
            return _of_treatments(plan, trial, data, request.placement, confidence)
        case Estimation():
            assert plan
            return _of_estimates(plan, trial, data, request.placement, confidence)
        case _:
            assert_never(trial)


def _earlier_counts(spec: Spec, count: int, patients: int, total: int) -> range:
    """The responders among the first `total` that fit a later count, and any that an amendment records."""
    fewest, most = max(count - (patients - total), 0), min(count, total)
    if given := spec.known_outcomes:
        fewest = max(fewest, given.responders - max(given.patients - total, 0))
        most = min(most, given.responders + max(total - given.patients, 0))
    return range(fewest, most + 1)


def _past_a_stop(spec: Spec, group: Group) -> Iterator[Deviation]:
    if (course := group.course) and group.follows_the_looks:
        stop = course.first_stop
        # Every patient enters an estimate, so none lies beyond the end of a trial that only estimates.
        is_decisive = stop and (not stop.at.is_final or group.design.analyses or not group.known)
        if stop and is_decisive and (patients := patients_after(spec, course, stop)):
            yield Overrun(group.name, stop, patients)
    elif course and course.stop_passed:
        yield PassedStop(group.name, course.stop_passed)
    elif group.known and not (course or spec.two_arms):
        count, patients = group.known.data.arms["treatment"]
        for at in group.design.analyses[:-1]:
            possible = _earlier_counts(spec, count, patients, at.size.total)
            if (
                at.look
                and patients > at.size.total
                and all(at.look.decide((0, each), False) != GOES_ON for each in possible)
            ):
                yield ImpliedStop(group.name, at)
                return


def _progress(groups: Sequence[Group], has_ended: bool) -> Progress:
    courses = (group.course for group in groups if group.course)
    awaits_outcomes = any(course.pending or course.other_reasons for course in courses)
    if awaits_outcomes or any(group.is_open for group in groups):
        return "running"
    return "ended" if has_ended or any(group.is_final for group in groups) else "stopped"


def _contrasts(
    groups: Sequence[Group], reference: Sequence[Tally], confidence: Confidence
) -> Iterator[Contrast]:
    own = {each.name: (each.whole.count, each.whole.known) for each in groups[0].endpoints}
    own |= {each.name: each.known.data.arms["treatment"] for each in groups if each.known}
    for index, (name, (count, patients)) in enumerate(own.items()):
        control = reference[index if groups[0].endpoints else 0]
        if control.known and patients:
            data = Observed(Size(control.known, patients), (control.count, count))
            yield Contrast(name, data, as_reported(observed_effect(data.size, data.counts, confidence)))


def _with_strata(
    standing: Standing, followed: "Followed", columns: Sequence[str], confidence: Confidence
) -> Standing:
    from .strata import stratified  # Only a file needs the readers.

    found = [
        stratified(followed.patients, columns, standing.spec, confidence, index)
        for index in range(len(standing.groups))
    ]
    groups = [replace(group, stratified=own) for group, own in zip(standing.groups, found, strict=True)]
    return replace(standing, groups=groups, warnings=[*standing.warnings, *found[0].warnings])


def standing_of(
    subject: Subject,
    request: Request,
    followed: "Followed | None" = None,
    read_otherwise: Sequence[Overridden] = (),
) -> Standing:
    """The data are the request's counts, or the patient list that was `followed`."""
    spec = subject.spec
    request, about_strata = analysis_plan.as_planned(spec, request, followed is not None)
    confidence = request.confidence(spec.confidence)
    data, reference = (
        followed.outcomes(spec, request) if followed else from_counts(spec, subject.trial, request)
    )
    known_outcomes.check(spec, data[0])
    standing = _by_kind(subject, data, request, confidence)
    if followed and request.strata:
        standing = _with_strata(standing, followed, request.strata, confidence)
    groups = standing.groups
    stored = corrections(subject.result) if subject.result else []
    overridden = [*read_otherwise, *analysis_plan.overridden(spec, subject.trial, request, data)]
    past_a_stop = [each for group in groups for each in _past_a_stop(spec, group)]
    warnings = [
        *map(analysis_plan.warning, overridden),
        *(followed.warnings if followed else ()),
        *standing.warnings,
    ]
    warnings += about_strata
    warnings += known_outcomes.before_the_amendment(spec, data)
    if subject.trial:
        warnings += [*flat_null_by_default(standing.spec), *stored]
    plan = trial_of(intended(subject.result)) if subject.result else subject.trial
    return replace(
        standing,
        progress=_progress(groups, request.has_ended) if subject.trial else "ended",
        confidence=confidence,
        departures=[*overridden, *standing.departures, *past_a_stop],
        reference=reference,
        contrasts=list(_contrasts(groups, reference, confidence)) if reference else [],
        population=followed.population(spec) if followed else None,
        cutoff=request.cutoff,
        accrual=accrual(spec, plan, followed.patients if followed else None) if plan else None,
        corrections=stored,
        warnings=warnings,
    )
