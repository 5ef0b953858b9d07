"""A beam search over pairs of boundaries, one for futility and one for efficacy.

Partial boundaries grow look by look. The Lagrangian, at a grid of multipliers, bounds the expected sample
size of every completion. A partial boundary that cannot beat the best known one is dropped, and of the rest
only the most promising are kept. If none had to be let go for want of room, the result is optimal.

A trial at a count that is certain to end in efficacy at the next look may as well stop now. So it costs
nothing to demand that neither boundary ever falls.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...exact.lattice import Floats, Integers, Size
from ...exact.paths import advance
from ...exact.ties import at_least, at_most
from ...search.single_arm import Trial
from .lower_bound import Relaxation
from .prospects import Prospects

# For each place in the beam, this many branches get the bound at every multiplier.
_BRANCHES = 4
_CELLS_AT_ONCE = 4_000_000
_SLACK = 1e-9


class Found(NamedTuple):
    """Per look the highest futile count and the lowest successful one, and the expected sample size."""

    futility: tuple[int, ...]
    efficacy: tuple[int, ...]
    size: float


@dataclass(frozen=True)
class _Nodes:
    """Partial boundaries, at whose last look the counts from `low` up to before `high` continue.

    `figures` are the expected sample size, type-I error and power so far. `shares` has the share of each
    count's patient orders that continue, and `unbound` the same if futility stops are ignored.
    """

    parents: Integers
    low: Integers
    high: Integers
    figures: Floats
    shares: Floats
    unbound: Floats


def _first(scores: Floats, count: int) -> Integers:
    """The places of the lowest scores. Rounding lets the same of two equal ones win on any machine."""
    scores = scores.round(10)
    kept = (
        np.flatnonzero(scores <= np.partition(scores, count)[count])
        if count < scores.size
        else np.arange(scores.size)
    )
    chosen: Integers = kept[np.argsort(scores[kept], kind="stable")[:count]]
    return chosen


def _from(values: Floats) -> Floats:
    """For each count, and one past the last, the sum of the values from there on."""
    sums = np.zeros((len(values), values.shape[1] + 1))
    sums[:, :-1] = values[:, ::-1].cumsum(axis=1)[:, ::-1]
    return sums


class Beam:
    def __init__(self, trial: Trial, relaxation: Relaxation, prospects: Prospects) -> None:
        self._relaxation, self._totals, self._prospects = relaxation, relaxation.totals, prospects
        self._binding, self._type1, self._power = trial.binding, trial.type1, trial.power

    def _arriving(self, nodes: _Nodes, index: int) -> tuple[slice, Floats, Floats, Integers]:
        """The counts that any node reaches at a look, their two shares, and where each node's counts end."""
        before, total = Size(0, self._totals[index - 1] if index else 0), Size(0, self._totals[index])
        start, ends = int(nodes.low.min()), nodes.high + total.total - before.total
        window = slice(start, int(ends.max()))
        shares = advance(nodes.shares, before, total)
        unbound = shares if self._binding else advance(nodes.unbound, before, total)
        return window, shares, unbound, ends

    def _cuts(self, nodes: _Nodes, index: int, counts: Integers, ends: Integers) -> Floats:
        """By node and count: 0 if efficacy may start there, and otherwise infinity."""
        relaxation, is_final = self._relaxation, index == len(self._totals) - 1
        lowest = nodes.high if relaxation.stops_for_efficacy else nodes.low + 1 if is_final else ends
        allowed = (counts >= lowest[:, None]) & (counts > relaxation.trial.least_cutoff(self._totals[index]))
        allowed = (allowed & (counts < ends[:, None])) | ((counts == ends[:, None]) & (not is_final))
        return np.where(allowed, 0, np.inf)

    def _branches(
        self, lows: Floats, highs: Floats, ceiling: float, most: int
    ) -> tuple[Integers, Integers, Integers, bool]:
        """The best branches, as their parents and the two ends of their counts, and whether that is all."""
        starts = np.flatnonzero((lows + highs.min(axis=1, keepdims=True) <= ceiling).any(axis=0))
        ends = np.flatnonzero((highs + lows.min(axis=1, keepdims=True) <= ceiling).any(axis=0))
        pairs = np.argwhere(starts[:, None] < ends)
        starts, ends = starts[pairs[:, 0]], ends[pairs[:, 1]]
        places, scores, count = np.zeros(0, dtype=np.int64), np.zeros(0), 0
        step = max(1, _CELLS_AT_ONCE // max(len(pairs), 1))
        for first in range(0, len(lows), step):
            sums = (lows[first : first + step, starts] + highs[first : first + step, ends]).ravel()
            hopeful = np.flatnonzero(sums <= ceiling)
            count += hopeful.size
            places, scores = np.append(places, hopeful + first * len(pairs)), np.append(scores, sums[hopeful])
            kept = _first(scores, most)
            places, scores = places[kept], scores[kept]
        parents, pair = np.divmod(places, max(len(pairs), 1))
        return parents, starts[pair], ends[pair], count <= most

    def _grown(self, nodes: _Nodes, index: int, ceiling: float, width: int) -> tuple[_Nodes, bool]:
        """The nodes after one more interim, and whether they are all that may beat the ceiling."""
        window, shares, unbound, ends = self._arriving(nodes, index)
        ahead, counts = self._prospects, np.arange(window.start, window.stop + 1)
        weights, stopped = ahead.weights, ahead.stopped[index]
        gains = (ahead.going_on[index] - stopped)[window]
        _, null, hoped = self._relaxation.rejecting[index][:, window]
        errors, powers = _from(unbound[:, window] * null), _from(shares[:, window] * hoped)

        # At the central multipliers, the Lagrangian is one term for each end of the counts that continue.
        going_on = _from(shares[:, window] * gains[:, 0])
        so_far = nodes.figures @ weights[0] + ahead.offsets[0] + unbound @ stopped[:, 0]
        lows = np.where(counts >= nodes.low[:, None], going_on + so_far[:, None], np.inf)
        highs = weights[0, 1] * errors + weights[0, 2] * powers - going_on
        highs += self._cuts(nodes, index, counts, ends) - _from(unbound[:, window] * stopped[window, 0])
        parents, low, high, is_whole = self._branches(lows, highs, ceiling, _BRANCHES * width)

        figures = nodes.figures[parents] + np.column_stack(
            (0 * low, errors[parents, high], powers[parents, high])
        )
        low, high = low + window.start, high + window.start
        live = shares[parents, window] * ((counts[:-1] >= low[:, None]) & (counts[:-1] < high[:, None]))
        terms, factors = [figures, np.ones(parents.size), live], [weights, ahead.offsets, gains.T]
        if not self._binding:
            unbound = unbound[parents] * (np.arange(unbound.shape[1]) < high[:, None])
            terms, factors = [*terms, unbound], [*factors, stopped.T]
        values = np.column_stack(factors) @ np.column_stack(terms).T
        bounds = scores = values.max(axis=0)
        if (margins := ahead.aims - ahead.offsets).any():
            scores = np.add(values, margins[:, None], out=values).max(axis=0)
        hopeful = np.flatnonzero((bounds <= ceiling) & at_most(figures[:, 1], self._type1))
        kept = hopeful[_first(scores[hopeful], width)]

        figures[:, 0] += live @ self._relaxation.stage_sizes[index][window]
        shares = np.zeros((kept.size, shares.shape[1]))
        shares[:, window] = live[kept]
        grown = _Nodes(
            parents[kept],
            low[kept],
            high[kept],
            figures[kept],
            shares,
            shares if self._binding else unbound[kept],
        )
        return grown, is_whole and hopeful.size <= width

    def _best_ending(self, nodes: _Nodes) -> tuple[int, int] | None:
        """The node and final cut-off that meet the targets with the least size, then the most power."""
        index = len(self._totals) - 1
        window, shares, unbound, ends = self._arriving(nodes, index)
        _, null, hoped = self._relaxation.rejecting[index][:, window]
        errors = nodes.figures[:, 1:2] + _from(unbound[:, window] * null)
        powers = nodes.figures[:, 2:3] + _from(shares[:, window] * hoped)
        is_allowed = self._cuts(nodes, index, np.arange(window.start, window.stop + 1), ends) == 0
        rows, cuts = np.nonzero(is_allowed & at_most(errors, self._type1) & at_least(powers, self._power))
        if not rows.size:
            return None
        best = np.lexsort((-powers[rows, cuts].round(12), nodes.figures[rows, 0].round(9)))[0]
        return int(rows[best]), int(cuts[best]) + window.start

    def search(self, ceiling: float, width: int) -> tuple[Found | None, bool]:
        """The best boundaries with an expected size up to the ceiling, and whether none is better."""
        zero, one = np.zeros(1, dtype=np.int64), np.ones((1, 1))
        nodes = _Nodes(zero, zero, zero + 1, np.array([[self._totals[0], 0.0, 0.0]]), one, one)
        trail, is_proven = [], self._binding
        for index in range(len(self._totals) - 1):
            nodes, is_whole = self._grown(nodes, index, ceiling + _SLACK, width)
            is_proven &= is_whole
            if not nodes.low.size:
                return None, is_proven
            trail.append((nodes.parents, nodes.low, nodes.high))
        ending = self._best_ending(nodes)
        if not ending or nodes.figures[ending[0], 0] > ceiling + _SLACK:
            return None, is_proven
        row, cut = ending
        size, futility, efficacy = float(nodes.figures[row, 0]), [cut - 1], [cut]
        for parents, low, high in reversed(trail):
            futility.append(int(low[row]) - 1)
            efficacy.append(int(high[row]))
            row = parents[row]
        return Found(tuple(futility[::-1]), tuple(efficacy[::-1]), size), is_proven
