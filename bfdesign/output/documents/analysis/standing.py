"""An analysis as its documents need it: each group with the patients on whom its decision rests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, assert_never

from ....exact.lattice import Size
from ....result import Result, trial_of
from ....spec.models import Spec
from ....tasks.analysis.course import PENDING, TOXICITY_STOP, Course
from ....tasks.analysis.decision import decide_response
from ....tasks.analysis.findings import Analysis, Posterior
from ....tasks.analysis.observed import Observed
from ....tasks.analysis.other_look import Placed
from ....tasks.analysis.patient_list import planned_analyses
from ....tasks.analysis.request import Request, read_role
from ....tasks.analysis.subject import Subject
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ....trial.stages import ELIGIBLE, GOES_ON, Stage
from ...words.description import describe

if TYPE_CHECKING:
    from ....tasks.analysis.patient_list import Followed


_OPEN = (None, GOES_ON, PENDING)


@dataclass(frozen=True)
class GroupData:
    """`found` is of all known outcomes, and `decided` of those on which the decision rests."""

    name: str
    found: Analysis
    decided: Analysis
    course: Course | None
    decision: str | None
    is_final: bool
    is_open: bool
    # Whether the user said which analysis its data are, so that all of them decide.
    is_placed: bool = False
    # The design as it ran for this group, unless that is a cohort or only estimates.
    design: Result | None = None

    @property
    def result(self) -> Result:
        assert self.design
        return self.design


def size_of(found: Analysis) -> Size:
    return Size(*(found.arms.get(arm, {}).get("patients", 0) for arm in ("control", "treatment")))


def counts_of(found: Analysis) -> tuple[int, int]:
    control, treatment = (found.arms.get(arm, {}).get("responders", 0) for arm in ("control", "treatment"))
    return control, treatment


@dataclass(frozen=True)
class TrialData:
    """An analysis with what was asked, and the patient list if there was one."""

    subject: Subject
    found: Analysis
    followed: "Followed | None"
    request: Request

    @cached_property
    def planned(self) -> dict[str, tuple[Stage, ...]]:
        """Each group's analyses of response in the design as it ran, by its name."""
        found = {}
        for index, group in enumerate(self.groups):
            trial = trial_of(group.design) if group.design else self.subject.trial
            found[group.name] = planned_analyses(trial, index, has_toxicities=False) if trial else ()
        return found

    @property
    def sizes_differ(self) -> bool:
        """Whether the treatments were analysed at sizes of their own, so that no one rule is that of all."""
        return any(arm.result.looks != self.subject.result.looks for arm in self.subject.arms)

    @property
    def spec(self) -> Spec:
        return self.subject.spec

    @cached_property
    def uses_prior(self) -> bool:
        """Without a design, the Bayes factor is all that there is to test with."""
        if not self.subject.evaluated:
            return self.subject.trial is not None or self.found.log_bf01 is not None
        return describe(self.subject.evaluated).uses_prior

    @cached_property
    def groups(self) -> list[GroupData]:
        cohorts = self.found.cohorts or []
        courses: Sequence[Course | None] = (
            self.followed.courses if self.followed else [None] * max(len(cohorts), 1)
        )
        match trial := self.subject.trial:
            case None:
                return [GroupData("", self.found, self.found, courses[0], None, True, True)]
            case Arm() | Safety():
                return [self._of_arm("", self.found, self.subject.arms[0])]
            case Several():
                return list(map(self._of_arm, trial.names, self.found.groups.values(), self.subject.arms))
            case Basket():
                return list(map(self._of_cohort, cohorts, courses))
            case Estimation():
                arms = self.found.groups or {"": self.found}
                return [
                    self._estimated(trial, *arm, course)
                    for arm, course in zip(arms.items(), courses, strict=True)
                ]
            case TwoEndpoints():
                found, is_open = self.found, self.found.decision in _OPEN
                is_final = found.look == len(trial.looks) and not is_open
                state = found.decision, is_final, is_open, self.request.places_the_data
                return [GroupData("", found, found, courses[0], *state, self.subject.result)]
            case _:
                assert_never(trial)

    def _of_arm(self, name: str, found: Analysis, arm: Placed) -> GroupData:
        result, decided, decision = arm.result, found, found.decision
        course, is_placed = arm.course, arm.request.places_the_data
        entry = course.deciding if course and not is_placed else None
        if entry and entry.at.number and not entry.pending and entry.at.size != size_of(found):
            decided = decide_response(result, Observed(entry.at.size, entry.counts), found.confidence)
        if decision is None and found.look and not (self.subject.trial and self.subject.trial.response):
            decision = ELIGIBLE
        end = result.looks[-1].size
        if entry:
            is_final = entry.at.is_final
        elif decision == TOXICITY_STOP and found.toxicity:
            is_final = ((course and found.toxicity.reached_at) or found.toxicity.patients) >= end.total
        else:
            patients = max(size_of(found).treatment, found.toxicity.patients if found.toxicity else 0)
            is_last = found.look == len(result.looks) or patients >= end.treatment
            is_final = is_last and decision not in (None, GOES_ON)
        return GroupData(
            name, found, decided, course, decision, is_final, decision in _OPEN, is_placed, result
        )

    def _estimated(self, trial: Estimation, name: str, found: Analysis, course: Course | None) -> GroupData:
        """It is final once all its patients are there, or the user says so."""
        is_final = trial.size.within(size_of(found))
        if self.request.look:
            is_final = read_role(self.request.look) == "final"
        is_open = not is_final and found.decision != TOXICITY_STOP
        return GroupData(
            name, found, found, course, found.decision, is_final, is_open, self.request.places_the_data
        )

    def _of_cohort(self, cohort: Mapping[str, Any], course: Course | None) -> GroupData:
        posterior = {
            "treatment": Posterior(cohort["mean"], cohort["interval"]),
            "probability_h1": cohort["probability_h1"],
        }
        own: dict[str, Any] = {
            name: cohort.get(name) for name in ("data", "observed", "look", "decision", "history")
        }
        found = replace(Analysis.empty(self.found.confidence), posterior=posterior, **own)
        decision = cohort["decision"]
        state = cohort["by_posterior"], decision in _OPEN, self.request.places_the_data
        return GroupData(cohort["name"], found, found, course, decision, *state)

    @property
    def has_ended(self) -> bool:
        """An early stop is the committee's to confirm, so it is the end only if the user says so."""
        if not self.subject.trial:
            return True
        if any(
            group.is_open or (group.course and (group.course.pending or group.course.other_reasons))
            for group in self.groups
        ):
            return False
        return self.request.has_ended or any(group.is_final for group in self.groups)
