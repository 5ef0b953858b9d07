"""Candidate stopping regions of one look, ordered from the strictest cut-off to the least strict."""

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
    """The nested candidate regions of one look.

    Region (step) i contains the outcomes whose rank is below i, and `gaps[i]` is the interval of cut-offs
    that give it.
    """

    ranks: NDArray[np.int32]
    gaps: Floats
    least: int = 0

    @classmethod
    def along(cls, score: Floats, above: float = -math.inf) -> "Ladder":
        """The regions that add outcomes in order of decreasing score, never one at or below `above`."""
        gaps = score_gaps(score, above)
        middles = (gaps[:, 0] + gaps[:, 1]) / 2
        return cls(np.searchsorted(-middles, -score).astype(np.int32) - 1, gaps)

    @classmethod
    def given(cls, region: Region) -> "Ladder":
        return cls((~region).astype(np.int32), np.zeros((2, 2)), least=1)

    def region(self, step: int) -> Region:
        return self.ranks < step

    def masses(self, mass: Floats) -> Floats:
        """The probability of each region, given the probability of each outcome."""
        by_rank = np.bincount(self.ranks.ravel(), mass.ravel(), len(self.gaps))
        return np.append(0, by_rank[: len(self.gaps) - 1].cumsum())


class LadderRules(Rules):
    """Rules whose cut-offs may be searched. A given cut-off has a single candidate region."""

    # Whether swapping two equal arms leaves every candidate region as it is.
    treats_arms_alike = False

    @abstractmethod
    def futility(self, size: Size) -> Ladder: ...

    @abstractmethod
    def efficacy(self, size: Size) -> Ladder: ...

    @abstractmethod
    def with_cutoffs(self, futility: Floats, efficacy: Floats) -> Rules:
        """The rules with a cut-off from each of these gaps, where it was searched."""
