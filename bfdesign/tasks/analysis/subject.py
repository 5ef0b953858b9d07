"""What data are analysed against, and the analysis that suits its kind of trial."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self, assert_never

from ...calibration import design_of
from ...result import Result, trial_of
from ...spec.models import Spec
from ...spec.scenarios import flat_null_by_default
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ..audit import corrections
from .basket import of_cohorts
from .endpoints import of_two_endpoints, placed_endpoints
from .estimation import of_estimation
from .findings import Analysis
from .one_arm import of_one_arm, placed_arm, without_a_design
from .other_look import Placed
from .request import Request
from .treatments import of_treatments, placed_treatments


@dataclass(frozen=True)
class Subject:
    """Without a design there is only a spec, for its test and priors."""

    spec: Spec
    trial: Trial | None = None
    evaluated: Result | None = None
    # Once it is analysed: each arm in the design as it ran. Cohorts and mere estimates have none.
    arms: Sequence[Placed] = ()

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls(result.spec, trial_of(result), result)

    def as_it_ran(self, arms: Sequence[Placed]) -> Self:
        """The design is the one that all arms followed. Where they differ, it stays the plan."""
        first, *others = (arm.result for arm in arms)
        is_shared = all(each.looks == first.looks for each in others)
        return replace(self.of(first) if is_shared else self, arms=arms)

    @property
    def result(self) -> Result:
        """The result behind any trial but a basket."""
        assert self.evaluated
        return self.evaluated


def fixed_basket(spec: Spec) -> Subject | None:
    """A basket whose spec fixes it. Its error rates take long, and an analysis does not need them."""
    if spec.cohort_looks and spec.fixes_thresholds and not spec.searches_size:
        return Subject(spec, design_of(spec).trial)
    return None


def analyse_subject(subject: Subject, request: Request) -> tuple[Subject, Analysis]:
    """The design as it applies to these data, and the findings."""
    stored = corrections(subject.evaluated) if subject.evaluated else []
    request = replace(request, usual=subject.spec.confidence)
    match trial := subject.trial:
        case None:
            found = without_a_design(subject.spec, request)
        case Arm() | Safety():
            subject = subject.as_it_ran([placed_arm(subject.result, request)])
            found = of_one_arm(subject.arms[0])
        case Several():
            subject = subject.as_it_ran(placed_treatments(subject.result, trial, request))
            found = of_treatments(subject.spec, trial, subject.arms)
        case Basket():
            found = of_cohorts(subject.spec, trial, request)
        case Estimation():
            found = of_estimation(subject.result, trial, request)
        case TwoEndpoints():
            subject = subject.as_it_ran([placed_endpoints(subject.result, trial, request)])
            found = of_two_endpoints(subject.arms[0], trial)
        case _:
            assert_never(trial)
    found.warnings += [*flat_null_by_default(subject.spec), *stored] if trial else []
    return subject, found
