from dataclasses import dataclass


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
