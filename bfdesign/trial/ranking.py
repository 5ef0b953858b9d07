"""How the treatments that may be selected are compared."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from ..exact.lattice import Floats
from ..spec.models import Spec

T = TypeVar("T")
Score = TypeVar("Score", float, Floats)
# Scores that differ by less are equal.
TIE = 1e-9


@dataclass(frozen=True)
class Ranking:
    """A higher score is better. Treatments that are less than `lead` behind the best are in a close call.

    A `lead` below 1 is a difference in rates, which must be exceeded. `better` is −1 if events are counted.
    """

    lead: float = 1.0
    cost: float = 0.0
    prefer: str | None = None
    better: int = 1

    @classmethod
    def of(cls, spec: Spec) -> Self:
        lead = 1.0 if spec.lead is None else spec.lead
        cost = 0.0 if spec.toxicity.cost is None else spec.toxicity.cost
        return cls(lead, cost, spec.prefer, spec.hypotheses.better)

    def score(self, responders: Score, toxicities: Score) -> Score:
        return self.better * responders - self.cost * toxicities

    @property
    def has_whole_scores(self) -> bool:
        return self.cost % 1 == 0

    def reach(self, patients: int) -> float:
        """The furthest that a score may be behind the best in a close call, among so many patients."""
        if self.lead < 1:
            return self.lead * patients + TIE
        return self.lead - 1 + TIE if self.has_whole_scores else self.lead - TIE

    def by_preference(self, treatments: Sequence[T]) -> list[T]:
        """From the spec's order to that in which a close call is settled, or back."""
        return list(reversed(treatments) if self.prefer == "last" else treatments)
