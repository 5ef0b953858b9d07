"""A single arm with two efficacy endpoints: it succeeds on either count, and stops if both are low."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from .joint import cells_at, cells_with, one_more_patient, without_dust
from .lattice import Counts, Floats, Integers
from .rule import Decision

# Which endpoints have their rate under H1.
WORKING = {"neither": (False, False), "first": (True, False), "second": (False, True), "both": (True, True)}
_CELLS_AT_ONCE = 150_000


@dataclass(frozen=True)
class PairLook:
    """Futility needs both counts at or below their cut-offs, and efficacy either at or above its own."""

    total: int
    futility: Counts | None
    efficacy: Counts | None

    @classmethod
    def final(cls, total: int, efficacy: Counts) -> Self:
        """At the end, whatever is no success is futility."""
        return cls(total, (efficacy[0] - 1, efficacy[1] - 1), efficacy)

    def decide(self, counts: Counts) -> Decision:
        if self.efficacy and (counts[0] >= self.efficacy[0] or counts[1] >= self.efficacy[1]):
            return "efficacy"
        if self.futility and counts[0] <= self.futility[0] and counts[1] <= self.futility[1]:
            return "futility"
        return "continue"


@dataclass(frozen=True)
class JointRates:
    """The two rates under H0 and, if they are known, under H1. Nested endpoints have no `odds_ratio`."""

    null: tuple[float, float]
    hoped: tuple[float, float] | None
    odds_ratio: float | None

    @property
    def scenarios(self) -> list[str]:
        return list(WORKING) if self.hoped else ["neither"]

    def rates(self, scenario: str) -> tuple[float, float]:
        first, second = (
            self.hoped[index] if works and self.hoped else self.null[index]
            for index, works in enumerate(WORKING[scenario])
        )
        return first, second if self.odds_ratio else max(first, second)

    def cells(self, scenarios: Iterable[str]) -> Floats:
        first, second = np.array(list(map(self.rates, scenarios))).T
        return (
            cells_at(first, second, self.odds_ratio) if self.odds_ratio else cells_with(first, second, first)
        )


class PairEndings(NamedTuple):
    """The probability of ending in each way, by rule or by true rates, and then by look."""

    futility: Floats
    efficacy: Floats

    @property
    def success(self) -> Floats:
        total: Floats = self.efficacy.sum(axis=-1)
        return total

    def expected_size(self, totals: Sequence[int]) -> Floats:
        expected: Floats = (self.futility + self.efficacy) @ np.array(totals, dtype=float)
        return expected


def cutoffs_of(looks: Sequence[PairLook]) -> Integers:
    """By endpoint: the smallest count that avoids futility and the smallest that succeeds, at each look."""
    going_on = [np.add(look.futility or (-1, -1), 1) for look in looks]
    succeeding = [look.efficacy or (look.total + 1,) * 2 for look in looks]
    return np.array([going_on, succeeding]).transpose(2, 0, 1)[..., None]


def without_futility(cutoffs: Integers) -> Integers:
    return np.stack((np.zeros_like(cutoffs[:, 0]), cutoffs[:, 1]), axis=1)


def pair_endings(totals: Sequence[int], cutoffs: Integers, cells: Floats) -> PairEndings:
    """The last axis of the cut-offs has a batch of rules, or that of the cells a batch of true rates."""
    reachable = np.where(cutoffs <= np.array(totals)[:, None], cutoffs, 0)
    caps = np.maximum(np.maximum(reachable[:, 1], cutoffs[:, 0]).max(axis=(1, 2)), 1)
    count, at_once = max(cutoffs.shape[-1], cells.shape[-1]), max(_CELLS_AT_ONCE // int(np.prod(caps + 1)), 1)
    cutoffs = np.broadcast_to(cutoffs, (*cutoffs.shape[:-1], count))
    cells = np.broadcast_to(cells, (2, 2, count))
    batches = [
        _carried(totals, cutoffs[..., start : start + at_once], cells[..., start : start + at_once], caps)
        for start in range(0, count, at_once)
    ]
    return PairEndings(*np.concatenate(batches, axis=1))


def _carried(totals: Sequence[int], cutoffs: Integers, cells: Floats, caps: Integers) -> Floats:
    """All counts from an endpoint's cap on decide alike, so they share a cell."""
    ended, mass = np.zeros((2, cells.shape[-1], len(totals))), np.ones((cells.shape[-1], 1, 1))
    for index, (before, total) in enumerate(pairwise([0, *totals])):
        for patient in range(before, total):
            mass = one_more_patient(mass, cells)
            for axis, cap in enumerate(caps, 1):
                if mass.shape[axis] > cap + 1:
                    counts = mass.swapaxes(0, axis)
                    counts[cap] += counts[cap + 1]
                    mass = counts[: cap + 1].swapaxes(0, axis)
            mass = mass if patient % 16 else without_dust(mass)
        first, second = (
            np.arange(size) < own[:, index, :, None]
            for size, own in zip(mass.shape[1:], cutoffs, strict=True)
        )
        futile, short = first[..., None] & second[..., None, :]
        ended[0, :, index] = (mass * (futile & short)).sum(axis=(1, 2))
        ended[1, :, index] = (mass * ~short).sum(axis=(1, 2))
        mass = mass * (short & ~futile)
    return ended
