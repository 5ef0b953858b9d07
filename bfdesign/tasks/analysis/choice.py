"""From each treatment's own findings to those of the whole trial: the fixed sequence, or the selection."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from ...common.wording import listed
from ...exact.intervals import Confidence
from ...trial.kinds import Several
from ...trial.stages import ELIGIBLE
from .course import NOT_TESTED, Course
from .findings import Analysis
from .forecasts import Forecasts

_UNSETTLED = (None, "continue", "pending")


_REJECTIONS = ("efficacy", "harm")


def _deciding(arm: Analysis, decisions: Mapping[str, str | None]) -> Analysis:
    """The arm with other decisions in place of these, now and at its looks so far."""

    def changed(decision: object) -> Any:
        return decisions.get(str(decision), decision)

    history = arm.history and [entry | {"decision": changed(entry["decision"])} for entry in arm.history]
    return replace(arm, decision=changed(arm.decision), history=history)


def _not_tested(arm: Analysis) -> Analysis:
    """A stop for toxicity stands, since it is no test of response."""
    withdrawn = _deciding(arm, dict.fromkeys((*_REJECTIONS, "futility", "inconclusive"), NOT_TESTED))
    decision = "toxicity" if arm.decision == "toxicity" else NOT_TESTED
    return replace(withdrawn, decision=decision, sensitivity=None).with_forecasts(Forecasts())


def _in_sequence(names: Sequence[str], arms: Sequence[Analysis]) -> Iterator[Analysis]:
    """No treatment is tested after one has failed, and a rejection waits while an earlier one is open."""
    failed = undecided = None
    for name, arm in zip(names, arms, strict=True):
        if arm.decision in _REJECTIONS and (failed or undecided):
            why = f"{failed} did not succeed" if failed else f"{undecided} is still undecided"
            crossed = f"Its own boundary is crossed, but it is not tested, since {why}."
            yield replace(
                _not_tested(arm) if failed else replace(arm, decision=None, sensitivity=None),
                warnings=[*arm.warnings, crossed],
            )
        else:
            yield _not_tested(arm) if failed else arm
        if arm.decision in _UNSETTLED:
            undecided = undecided or name
        elif arm.decision != "efficacy":
            failed = failed or name


def _patients(arm: Analysis) -> int:
    return arm.arms["treatment"]["patients"]


def _leaders(lead: float, better: int, arms: Sequence[Analysis]) -> list[int]:
    """The best successful treatment and those in a close call with it, or none while that may change."""
    successes = {
        group: arm.look or 0 for group, arm in enumerate(arms) if arm.decision in ("efficacy", ELIGIBLE)
    }
    if not successes:
        return []
    first = min(successes.values())
    if any(
        arm.decision in _UNSETTLED and (arm.look or 0) < first + (arm.decision != "continue") for arm in arms
    ):
        return []
    rates = {
        group: better * Fraction(arms[group].data["treatment"]["responders"], _patients(arms[group]))
        for group, look in successes.items()
        if look == first
    }
    best = max(rates, key=rates.__getitem__)

    def is_close(group: int) -> bool:
        behind = rates[best] - rates[group]
        if lead < 1:
            return behind <= lead + 1e-12
        # Arms of unequal size are compared by their rates. A lead of 1 then leaves only exact ties.
        return behind * max(_patients(arms[best]), _patients(arms[group])) <= lead - 1

    return [group for group in rates if is_close(group)]


def _at_its_look(arm: Analysis, course: Course | None, pending_count: bool) -> Analysis:
    """An arm with the patients of its deciding look, whose pending outcomes all count or all do not."""
    if not (course and (entry := course.deciding)):
        return arm
    responders = entry.treatment.count + entry.treatment.pending * pending_count
    passed = sum(bool(each.at.number) for each in course.history[: course.history.index(entry) + 1])
    look = passed + (entry.decision == "pending" and not entry.at.number)
    return replace(
        arm, look=look, data={"treatment": {"responders": responders, "patients": entry.treatment.patients}}
    )


def _settled_leaders(
    lead: float, better: int, arms: Sequence[Analysis], courses: Sequence[Course | None]
) -> list[int]:
    """With a patient list, the leaders only if no pending outcome could change them."""
    if not any(courses):
        return _leaders(lead, better, arms)
    if any(
        arm.decision == "efficacy" and course and course.other_reasons
        for arm, course in zip(arms, courses, strict=True)
    ):
        return []
    groups = range(len(arms))
    extremes = [[(group == one) == counts for group in groups] for one in groups for counts in (True, False)]
    first, *others = (
        _leaders(lead, better, list(map(_at_its_look, arms, courses, each))) for each in extremes
    )
    return first if all(each == first for each in others) else []


def _warnings(names: Sequence[str], arms: Sequence[Analysis]) -> Iterator[str]:
    """Each warning once, with the treatments that it concerns unless those are all."""
    concerned: dict[str, list[str]] = {}
    for name, arm in zip(names, arms, strict=True):
        for warning in arm.warnings:
            concerned.setdefault(warning, []).append(name)
    for warning, some in concerned.items():
        noun = "Treatments" if len(some) > 1 else "Treatment"
        yield warning if len(some) == len(names) else f"{noun} {listed(some)}: {warning}"


def combine_treatments(
    trial: Several,
    better: int,
    arms: Sequence[Analysis],
    confidence: Confidence,
    courses: Sequence[Course | None],
) -> Analysis:
    found = Analysis.empty(confidence)
    if trial.choice == "in sequence":
        arms = list(_in_sequence(trial.names, arms))
    elif trial.choice == "select":
        leaders = [trial.names[group] for group in _settled_leaders(trial.lead, better, arms, courses)]
        found.selected, found.close_call = (leaders[0], []) if len(leaders) == 1 else (None, leaders)
    return with_groups(found, trial.names, arms)


def with_groups(found: Analysis, names: Sequence[str], arms: Sequence[Analysis]) -> Analysis:
    """The JSON lists treatments under `cohorts`, and to be eligible is no decision about one."""
    written = (vars(_deciding(arm, {ELIGIBLE: None})) for arm in arms)
    cohorts = [{"name": name, **arm} for name, arm in zip(names, written, strict=True)]
    return replace(found, cohorts=cohorts, warnings=list(_warnings(names, arms)))
