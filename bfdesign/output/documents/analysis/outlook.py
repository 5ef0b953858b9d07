"""What a running trial still needs, for the committee's report."""

from collections.abc import Iterator
from functools import partial

from ....common.blocks import Paragraph
from ....common.wording import sentence_case
from ....result import trial_of
from ....tasks.analysis.course import Course, Series
from ....tasks.analysis.patient_list import planned_analyses
from ...words import names
from ...words.conditions import condition
from ...words.description import describe
from ...words.needs import Naming, certain_stop, needs
from . import shared
from .standing import GroupData, TrialData, counts_of, size_of


def _series(count: int, patients: int) -> Series:
    return Series([True] * count + [False] * (patients - count))


def _course_from_counts(data: TrialData, group: GroupData) -> Course:
    """Only the later analyses are in it, since for those the order of the patients so far does not matter."""
    size, (control, treatment), seen = size_of(group.found), counts_of(group.found), group.found.toxicity
    planned, toxicities, trial = data.planned[group.name], None, data.subject.trial
    trial = trial_of(group.design) if group.design else trial
    if trial and seen and seen.patients == size.treatment:
        planned = planned_analyses(trial, 0, has_toxicities=True)
        toxicities = _series(seen.toxicities, seen.patients)
    ahead = [at for at in planned if at.size.treatment > size.treatment]
    return Course(ahead, _series(control, size.control), _series(treatment, size.treatment), toxicities)


def _final_criterion(data: TrialData, group: GroupData) -> Iterator[str]:
    """In two arms no number of responders is needed, since that depends on the control."""
    if data.spec.two_arms and data.subject.trial and data.subject.trial.response:
        result = group.result
        if when := condition(result, describe(result), len(result.looks) - 1, "efficacy"):
            yield f"At the final analysis, {names.conclusion(data.spec, 'efficacy')} if {when}."


def still_needed(data: TrialData, group: GroupData) -> list[str]:
    course = None if group.is_placed else group.course
    if not group.is_open or not (course or group.found.arms):
        return []
    subject = f"the {shared.noun_of(data)}" if len(data.groups) > 1 else "the trial"
    naming = Naming(partial(names.analysis, count=len(data.planned[group.name])), subject)
    sentences = needs(data.spec, course or _course_from_counts(data, group), naming)
    return [*sentences, *_final_criterion(data, group)]


def stop_to_come(data: TrialData, group: GroupData) -> list[str]:
    """For a trial with one group, a sentence if its toxicities already reach a later boundary."""
    course = None if group.is_placed else group.course
    if not group.is_open or not (course or group.found.arms):
        return []
    return list(certain_stop(course or _course_from_counts(data, group), "the trial"))


def needed_by_group(data: TrialData) -> Iterator[Paragraph]:
    """Groups that need the same share a paragraph."""
    by_need: dict[str, list[str]] = {}
    for group in data.groups:
        if sentences := still_needed(data, group):
            by_need.setdefault(" ".join(sentences), []).append(group.name)
    for need, some in by_need.items():
        whose = f"{'each of ' * (len(some) > 1)}{names.named_groups(some, shared.noun_of(data))}"
        yield Paragraph(need, lead=f"{sentence_case(whose)}.")
