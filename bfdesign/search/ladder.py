"""The nested regions of a look along its statistic, and rules whose cut-offs are steps of them."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..exact.lattice import Floats, Region, Size
from .rules import Rules
from .widest import score_gaps


@dataclass(frozen=True)
class Ladder:
    """Nested regions of one look. Step i holds the outcomes of a rank below i; `gaps` has its cut-offs."""

    ranks: NDArray[np.int32]
    gaps: Floats
    least: int = 0

    @classmethod
    def along(cls, score: Floats, above: float = -math.inf) -> "Ladder":
        """The highest scores come first, and none at or below a floor is ever taken."""
        gaps = score_gaps(score, above)
        return cls(np.searchsorted(-gaps.mean(axis=1), -score).astype(np.int32) - 1, gaps)

    @classmethod
    def given(cls, region: Region) -> "Ladder":
        return cls((~region).astype(np.int32), np.zeros((2, 2)), least=1)

    def region(self, step: int) -> Region:
        return self.ranks < step

    def masses(self, mass: Floats) -> Floats:
        """How much of a mass over the outcomes each step holds."""
        by_rank = np.bincount(self.ranks.ravel(), mass.ravel(), len(self.gaps))
        return np.append(0, by_rank[: len(self.gaps) - 1].cumsum())


class LadderRules(Rules):
    """Rules whose cut-offs may be searched. One that is given has a ladder of one step."""

    @abstractmethod
    def futility(self, size: Size) -> Ladder: ...

    @abstractmethod
    def efficacy(self, size: Size) -> Ladder: ...

    @abstractmethod
    def with_cutoffs(self, futility: Floats, efficacy: Floats) -> Rules:
        """The rules with a cut-off from each of these gaps, where it was searched."""
