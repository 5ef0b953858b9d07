"""What each amendment did to the trial: the facts that every document tells of it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from ..designs.registry import terms_of
from ..result import Result, figures_of, steps_of, trial_of
from ..spec.amendments import Revision
from ..spec.models import Spec
from ..trial.stages import Stage, stages
from .departure import Departure, departure_of
from .thresholds import threshold_at


@dataclass(frozen=True)
class Version:
    """The trial at one point of its history. `success` is the final threshold in its statistic, if any."""

    spec: Spec
    stages: tuple[Stage, ...]
    figures: Mapping[str, Any]
    success: str

    @classmethod
    def of(cls, result: Result) -> Self:
        trial = trial_of(result)
        # A design with terms of its own has several thresholds, of which one alone would misstate its rule.
        has_one = trial.response and not terms_of(result.spec).are_own
        threshold = threshold_at(result, len(result.looks) - 1) if has_one else None
        return cls(result.spec, stages(trial), figures_of(result), str(threshold) if threshold else "")

    @property
    def final(self) -> Stage:
        return self.stages[-1]

    @property
    def interims(self) -> list[Stage]:
        """Those of response."""
        return [stage for stage in self.stages[:-1] if stage.number]


@dataclass(frozen=True)
class AmendmentMade:
    """With a `conditional_error`, the figures `after` are conditional, and those `before` are overall ones.

    `moved` has any interim analyses that had come at other sizes since the plan or the amendment before.
    """

    revision: Revision
    before: Version
    after: Version
    conditional_error: float | None
    moved: Departure | None


def amendments_made(result: Result) -> list[AmendmentMade]:
    records = zip(result.spec.amendments or (), steps_of(result), result.amendments, strict=False)
    return [
        AmendmentMade(
            revision,
            Version.of(step.before),
            Version.of(step.after),
            found.conditional_error,
            departure_of(step.before),
        )
        for revision, step, found in records
    ]
