"""The best pairs of cut-offs for two efficacy endpoints: at the final analysis, and at one interim.

A trial fails if both counts are at most a at the interim, or at most r at the end. So with S(a) and F(r) the
probabilities of these, and G(a, r) that of both, it fails with the probability S + F − G.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from ..exact.endpoints import JointRates, PairLook
from ..exact.joint import one_more_patient, without_dust
from ..exact.lattice import Counts, Floats, Integers
from ..exact.ties import TIE
from .power_bound import most_power

# The scenarios on the first axis of every table here.
_SCENARIOS = ("neither", "first", "second")


class PairChoice(NamedTuple):
    """Pairs of cut-offs with their figures. `futility` is that of an interim analysis."""

    futility: Counts | None
    efficacy: Counts
    type1: float
    power: float
    early_stop: float


class TwoCountsSearch:
    def __init__(self, rates: JointRates, type1: float, power: float, binding: bool) -> None:
        self._rates, self._cells, self._binding = rates, rates.cells(_SCENARIOS), binding
        self._type1, self._power = type1 * (1 + TIE), power * (1 - TIE)
        self._masses = [np.ones((3, 1, 1))]
        self._below = cache(lambda patients: self._mass(patients).cumsum(axis=1).cumsum(axis=2))
        self._stops = cache(self._allowed_stops)
        self._window = cache(self._final_cutoffs)

    def _mass(self, patients: int) -> Floats:
        while len(self._masses) <= patients:
            self._masses.append(without_dust(one_more_patient(self._masses[-1], self._cells)))
        return self._masses[patients]

    def may_do(self, patients: int) -> bool:
        """Whether the most powerful test has the power, against a few mixtures of the two alternatives."""
        null, first, second = self._mass(patients)
        mixtures = (weight * first + (1 - weight) * second for weight in (0.5, 0.3, 0.7, 0, 1))
        return all(most_power(null, each, self._type1) >= self._power - 1e-9 for each in mixtures)

    def _allowed_stops(self, interim: int) -> tuple[Integers, Floats]:
        """The futility pairs that leave the power within reach, the likeliest to stop first."""
        below = self._below(interim)
        pairs = np.argwhere(below[1:, :-1, :-1].max(axis=0) <= 1 - self._power)
        stops = below[:, pairs[:, 0], pairs[:, 1]]
        order = np.argsort(-stops[0], kind="stable")
        return pairs[order], stops[:, order]

    def most_early_stop(self, interim: int) -> float:
        return float(self._stops(interim)[1][0].max(initial=0))

    def _final_cutoffs(self, total: int) -> Integers:
        """The pairs r that leave the power within reach."""
        pairs = np.argwhere(self._below(total)[1:, :-1, :-1].max(axis=0) <= 1 - self._power)
        return _with_an_effect(pairs, total, self._rates)

    def one_stage(self, total: int) -> PairChoice | None:
        finals = self._window(total)
        successes = 1 - self._below(total)[:, finals[:, 0], finals[:, 1]]
        return _most_powerful(finals, successes, self._type1)

    def _both(self, scenario: int, interim: int, total: int, stops: Integers, finals: Integers) -> Floats:
        """G(a, r), by futility pair and final pair."""
        rows, columns = stops.max(axis=0) + 1
        later = self._below(total - interim)[scenario]
        first, second = (
            finals[:, axis] - np.arange(size)[:, None] for axis, size in enumerate((rows, columns))
        )
        reached = later[first.clip(0, total - interim)[:, None], second.clip(0, total - interim)]
        reached *= (first >= 0)[:, None] & (second >= 0)
        reached *= self._mass(interim)[scenario, :rows, :columns, None]
        both: Floats = reached.cumsum(axis=0).cumsum(axis=1)[stops[:, 0], stops[:, 1]]
        return both

    def two_stages(self, interim: int, total: int, least_stop: float = 0) -> PairChoice | None:
        """Of the pairs that meet the targets, those likeliest to stop early under H0, if that is as asked."""
        pairs, stops = self._stops(interim)
        finals = self._window(total)
        count = int((stops[0] >= least_stop).sum())
        pairs, stops = pairs[:count], stops[:, :count]
        if not (pairs.size and finals.size):
            return None
        fails = self._below(total)[:, finals[:, 0], finals[:, 1]]
        type1 = np.broadcast_to(1 - fails[0], (count, len(finals)))
        if self._binding:
            type1 = type1 - stops[0, :, None] + self._both(0, interim, total, pairs, finals)
        meets, power = type1 <= self._type1, np.ones(type1.shape)
        for scenario in (1, 2):
            if not meets.any():
                return None
            rows, columns = meets.any(axis=1), meets.any(axis=0)
            pairs, stops, finals, fails = pairs[rows], stops[:, rows], finals[columns], fails[:, columns]
            kept = np.ix_(rows, columns)
            meets, type1, power = meets[kept], type1[kept], power[kept]
            both = self._both(scenario, interim, total, pairs, finals)
            power = np.minimum(power, 1 - stops[scenario, :, None] - fails[scenario] + both)
            meets &= power >= self._power
        if not meets.any():
            return None
        row, column = np.nonzero(meets)
        keys = (
            pairs[row].sum(axis=1),
            finals[column].sum(axis=1),
            power[meets].round(12),
            stops[0, row].round(12),
        )
        best = np.lexsort(keys)[-1]
        place = row[best], column[best]
        return PairChoice(
            _pair(pairs[place[0]]),
            _pair(finals[place[1]] + 1),
            type1[place],
            power[place],
            stops[0, place[0]],
        )


def _pair(counts: Integers) -> Counts:
    return int(counts[0]), int(counts[1])


def _with_an_effect(pairs: Integers, total: int, rates: JointRates) -> Integers:
    """The pairs r above which each count exceeds its mean under H0."""
    allowed: Integers = pairs[(pairs >= np.floor(total * (np.array(rates.null) + 1e-12))).all(axis=1)]
    return allowed


def _most_powerful(finals: Integers, successes: Floats, type1: float) -> PairChoice | None:
    """Of the pairs r within the type-I error, and of equals the stricter."""
    if not (held := successes[0] <= type1).any():
        return None
    finals, errors, powers = finals[held], successes[0, held], successes[1:, held].min(axis=0)
    best = np.lexsort((finals.sum(axis=1), powers.round(12)))[-1]
    return PairChoice(None, _pair(finals[best] + 1), errors[best], powers[best], 0)


def best_final_pair(
    rates: JointRates, interims: Sequence[PairLook], total: int, type1: float, binding: bool
) -> PairChoice | None:
    """After these interim analyses, the most powerful pair within the type-I error."""
    successes = _successes(interims, total, rates.cells(_SCENARIOS))
    if not binding:
        unbound = [replace(look, futility=None) for look in interims]
        successes[0] = _successes(unbound, total, rates.cells(_SCENARIOS[:1]))[0]
    finals = _with_an_effect(np.argwhere(np.ones((total, total))), total, rates)
    return _most_powerful(finals, successes[:, finals[:, 0], finals[:, 1]], type1 * (1 + TIE))


def _successes(interims: Sequence[PairLook], total: int, cells: Floats) -> Floats:
    """By scenario and by the final pair r, the probability of a success at any look."""
    mass, early = np.ones((cells.shape[-1], 1, 1)), np.zeros(cells.shape[-1])
    by_total = {look.total: look for look in interims}
    for patients in range(1, total + 1):
        mass = without_dust(one_more_patient(mass, cells))
        if (look := by_total.get(patients)) and look.efficacy:
            early += mass.sum(axis=(1, 2))
            mass[:, look.efficacy[0] :] = mass[:, :, look.efficacy[1] :] = 0
            early -= mass.sum(axis=(1, 2))
        if look and look.futility:
            mass[:, : look.futility[0] + 1, : look.futility[1] + 1] = 0
    below = mass.cumsum(axis=1).cumsum(axis=2)
    successes: Floats = early[:, None, None] + below[:, -1:, -1:] - below[:, :-1, :-1]
    return successes
