"""The `toxicity` keys of a result and of an analysis."""

from dataclasses import dataclass
from typing import Self

from pydantic import model_validator

from ...common.record import Addition
from ...spec import limits
from .endings import Boundary


class ToxicityResult(Addition):
    """The toxicity boundary, its stopping probabilities, and how the trial ends under both rules."""

    totals: list[int]
    boundary: list[int | None]
    threshold: float | None
    false_stop: float
    true_stop: float
    scenarios: dict[str, dict[str, float] | None] | None

    @property
    def as_boundary(self) -> Boundary:
        return Boundary(tuple(self.totals), tuple(self.boundary), self.threshold)

    @property
    def stops(self) -> dict[int, int]:
        """The sample sizes at which the trial can stop for toxicity, each with its boundary."""
        return {total: count for total, count in zip(self.totals, self.boundary, strict=True) if count}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        rises = self.totals == sorted(set(self.totals)) and min(self.totals, default=0) > 0
        if not rises or len(self.totals) != len(self.boundary) or self.totals[-1] > limits.ARM_SIZE:
            raise ValueError("its toxicity boundary does not fit its looks")
        return self

    def figures(self) -> dict[str, float | None]:
        def success(scenario: str) -> float | None:
            return ((self.scenarios or {}).get(scenario) or {}).get("efficacy")

        return {
            "false_stop": self.false_stop,
            "true_stop": self.true_stop,
            "joint_power": success("h1_acceptable"),
            "type1_toxicity": success("h1_unacceptable"),
        }

    def keys_fixing(self) -> dict[str, object]:
        return (
            {"toxicity.threshold": self.threshold} if self.threshold else {"toxicity.boundary": self.boundary}
        )


@dataclass(frozen=True)
class ToxicityFinding:
    """The `toxicity` key of an analysis.

    `stops` is None at a size where the rule has no look, unless an earlier one must have stopped.

    `reached_at` is the latest look whose boundary the count shows to be reached.
    """

    toxicities: int
    patients: int
    boundary: int | None
    stops: bool | None
    reached_at: int | None

    @property
    def stopped_earlier(self) -> bool:
        return self.reached_at not in (None, self.patients)
