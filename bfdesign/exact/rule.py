"""A design, reduced to what it does: at each look, the outcomes that end the trial."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from .lattice import Counts, Floats, Region, Size
from .paths import advance

_MANY_OUTCOMES = 20_000_000

Decision = Literal["futility", "efficacy", "harm", "continue", "inconclusive"]


@dataclass(frozen=True, eq=False)
class Look:
    """One analysis: the patients so far, and the outcomes that end the trial there.

    `harm` rejects H0 with the treatment on the worse side. `compelling` holds the outcomes with compelling
    evidence for H0, whether or not they stop the trial, in designs that measure it.
    """

    size: Size
    futility: Region
    efficacy: Region
    harm: Region
    compelling: Region | None = None

    @classmethod
    def single_arm(cls, futility: Region, efficacy: Region) -> "Look":
        """A look from regions over one arm's responders."""
        size = Size(0, futility.shape[-1] - 1)
        futility, efficacy = np.broadcast_arrays(futility[..., None, :], efficacy[..., None, :])
        return cls(size, futility, efficacy, np.zeros(futility.shape, dtype=bool))

    @classmethod
    def without_stops(cls, size: Size) -> "Look":
        nowhere = np.zeros(size.shape, dtype=bool)
        return cls(size, nowhere, nowhere, nowhere)

    @cached_property
    def rejects(self) -> Region:
        return self.efficacy if self.efficacy is self.harm else self.efficacy | self.harm

    @cached_property
    def goes_on(self) -> Region:
        return ~(self.futility | self.rejects)

    def decide(self, counts: Counts, final: bool) -> Decision:
        if self.goes_on[counts]:
            return "inconclusive" if final else "continue"
        return "futility" if self.futility[counts] else "harm" if self.harm[counts] else "efficacy"

    def mirrored(self) -> "Look":
        """The same look in counts of the patients who did not respond."""
        regions = (self.futility, self.efficacy, self.harm)
        return Look(self.size, *(region[..., ::-1, ::-1] for region in regions))


@dataclass(frozen=True, eq=False)
class Rule:
    """The looks of a design, in order."""

    looks: tuple[Look, ...]

    @property
    def final(self) -> Look:
        return self.looks[-1]

    @cached_property
    def totals(self) -> Floats:
        return np.array([look.size.total for look in self.looks], dtype=float)

    def arriving(self, index: int, region: Region) -> Floats | Region:
        """For the outcomes of a region, the fraction of their paths that reach that look without stopping."""
        return self._share(index) * region if index else region

    @cached_property
    def is_large(self) -> bool:
        """Whether its interims have so many outcomes that memory matters more than time."""
        return sum(look.size.outcomes for look in self.looks[:-1]) > _MANY_OUTCOMES

    @cached_property
    def _kept_shares(self) -> dict[int, Floats]:
        """By look, the shares that arrive. A large rule keeps every other look's."""
        shares = enumerate(self.follow(np.ones(())), 1)
        return {index: share for index, share in shares if index % 2 or not self.is_large}

    def _share(self, index: int) -> Floats:
        if index in self._kept_shares:
            return self._kept_shares[index]
        look = self.looks[index - 1]
        return advance(self._kept_shares[index - 1] * look.goes_on, look.size, self.looks[index].size)

    def follow(self, share: Floats) -> Iterator[Floats]:
        """The fraction of each outcome's paths that arrive at each later look, from that at the first."""
        for look, following in pairwise(self.looks):
            yield (share := advance(share * look.goes_on, look.size, following.size))

    def ignoring_futility(self, but_at: int = -1) -> "Rule":
        """The rule with its interim futility stops removed, except at the look `but_at`."""
        kept = (self.looks[but_at], self.final)
        return Rule(
            tuple(
                look if look in kept else replace(look, futility=np.zeros_like(look.futility))
                for look in self.looks
            )
        )

    @property
    def unbound(self) -> "Rule":
        """The rule with non-binding futility: only the looks that can reject H0, without futility stops."""
        return self._without_futility or self

    @cached_property
    def _without_futility(self) -> "Rule | None":
        """None if there are no such stops. A rule that cached itself would keep its lattices in memory."""
        if not any(look.futility.any() for look in self.looks[:-1]):
            return None
        return Rule(
            (*(look for look in self.looks[:-1] if look.rejects.any()), self.final)
        ).ignoring_futility()

    def mirrored(self) -> "Rule":
        return Rule(tuple(look.mirrored() for look in self.looks))


def boundary_rule(sizes: Sequence[int], boundary: Sequence[int], successes: Sequence[int] = ()) -> Rule:
    """Stop at each look with that many responders or fewer (−1 never stops); succeed above the last.

    `successes` may give each look the fewest responders that stop it for efficacy.
    """
    looks = []
    for patients, most, fewest in zip(
        sizes, boundary, successes or [sizes[-1] + 1] * len(sizes), strict=True
    ):
        counts = np.arange(patients + 1)
        looks.append(
            Look.single_arm(counts <= most, counts >= (most + 1 if patients == sizes[-1] else fewest))
        )
    return Rule(tuple(looks))
