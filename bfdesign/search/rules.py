"""A statistic with its cut-offs, as the searches see it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ..exact.figures import Figures
from ..exact.lattice import Region, Size
from ..exact.rule import Look, Rule
from ..spec.models import Parameters, Spec
from ..trial.scenarios import scenarios


class Rules(ABC):
    """The rules that a spec gives, at any sizes."""

    # Whether a cut-off is searched at each sample size, so that every rule controls the type-I error.
    holds_type1 = False

    def __init__(self, spec: Spec) -> None:
        self.spec, self.scenarios = spec, scenarios(spec)

    @abstractmethod
    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        """The last look or an interim one, with the cut-offs of the look at this index."""

    def reach(self, first: Size, last: Size) -> Region | None:
        """A superset of the outcomes at `last` that can follow a rejection at any size from `first` on.

        It is None if the statistic allows no such bound.
        """
        return None

    def power_at_most(self, size: Size) -> float:
        """A quick upper bound on the power of one look at the planned rates, which lets a search skip it."""
        return 1.0

    def has_power(self, sizes: Sequence[Size], name: str, target: float) -> bool | None:
        """Whether the rule with a searched cut-off has the power, where that can be told without finding it.

        If it has, it controls the type-I error too.
        """
        return None

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        """The cut-offs used at these sample sizes, or without sizes only those that the spec gives."""
        return {}

    def warnings(self, sizes: Sequence[Size]) -> list[str]:
        return []

    @abstractmethod
    def remedy(self, target: str) -> str:
        """What to change when a target is out of reach."""

    def figures(self, *looks: Look) -> Figures:
        return Figures(Rule(looks), self.scenarios)

    def at(self, sizes: Sequence[Size]) -> Figures:
        return self.figures(*(self.look(size, size == sizes[-1], index) for index, size in enumerate(sizes)))
