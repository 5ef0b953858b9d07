"""A beam search over pairs of boundaries, one for futility and one for efficacy.

Partial boundaries grow look by look. The Lagrangian, at a grid of multipliers, bounds the expected sample
size of every completion. A partial boundary that cannot beat the best known one is dropped, and of the rest
only the most promising are kept. If none had to be let go for want of room, the result is optimal.

Neither boundary ever falls, and some count continues at every interim. The first demand costs next to
nothing: a trial at a count that is certain to end in efficacy at the next look may as well stop now.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...common.progress import track
from ...exact.lattice import Floats, Integers, Region, Size
from ...exact.paths import advance
from ...exact.ties import at_least, at_most
from ...search.single_arm import Setting
from .lower_bound import Relaxation
from .prospects import Prospects

# For each place in the beam, this many branches get the bound at every multiplier.
_BRANCHES = 4
_SLACK = 1e-9
# The columns of a node's figures.
_SIZE, _TYPE1, _POWER = range(3)
_CELLS_AT_ONCE = 4_000_000


def _lowest(scores: Floats, count: int) -> Integers:
    """The places of the lowest scores. Rounding lets the same of two equal ones win on any machine."""
    scores = scores.round(10)
    worst = np.partition(scores, count)[count] if count < scores.size else np.inf
    kept = np.flatnonzero(scores <= worst)
    chosen: Integers = kept[np.argsort(scores[kept], kind="stable")[:count]]
    return chosen


def _hopeful_columns(terms: Floats, others: Floats, ceiling: float) -> Integers:
    """The columns that, in some row, stay within the ceiling beside that row's least other term."""
    return np.flatnonzero((terms + others.min(axis=1, keepdims=True) <= ceiling).any(axis=0))


def _lowest_pairs(
    left: Floats, right: Floats, ceiling: float, count: int
) -> tuple[Integers, Integers, Integers, bool]:
    """The lowest sums `left[row, i] + right[row, j]` with i < j, up to the ceiling.

    Returns their rows, their i and their j, and whether those are all the sums within the ceiling.
    """
    starts, ends = _hopeful_columns(left, right, ceiling), _hopeful_columns(right, left, ceiling)
    start_places, end_places = np.nonzero(starts[:, None] < ends)
    starts, ends = starts[start_places], ends[end_places]
    pairs = max(starts.size, 1)
    rows_at_once = max(1, _CELLS_AT_ONCE // pairs)

    places, scores, within_ceiling = np.zeros(0, dtype=np.int64), np.zeros(0), 0
    for first in range(0, len(left), rows_at_once):
        rows = slice(first, first + rows_at_once)
        sums = (left[rows, starts] + right[rows, ends]).ravel()
        hopeful = np.flatnonzero(sums <= ceiling)
        within_ceiling += hopeful.size
        places = np.append(places, hopeful + first * pairs)
        scores = np.append(scores, sums[hopeful])
        kept = _lowest(scores, count)
        places, scores = places[kept], scores[kept]
    chosen_rows, pair = np.divmod(places, pairs)
    return chosen_rows, starts[pair], ends[pair], within_ceiling <= count


class Boundaries(NamedTuple):
    """Per look the highest futile count and the lowest successful one, and the expected sample size."""

    futility: tuple[int, ...]
    efficacy: tuple[int, ...]
    size: float


class _Steps(NamedTuple):
    """Each partial boundary's parent and last step: the counts from `low` up to before `high` continue."""

    parents: Integers
    low: Integers
    high: Integers


@dataclass(frozen=True)
class _Nodes:
    """Partial boundaries, one in each row.

    `figures` are the expected sample size, type-I error and power so far. `shares` has the share of each
    count's patient orders that continue, and `unbound` the same for the type-I error, which ignores
    non-binding futility stops.
    """

    steps: _Steps
    figures: Floats
    shares: Floats
    unbound: Floats


@dataclass(frozen=True)
class _Arrival:
    """The nodes at the look `index`, before it stops any trial.

    `window` holds the counts that any node reaches, and `ends` is one past each node's highest count.
    `shares` covers the window, and `unbound` every count. `errors` and `powers` are what it adds to succeed
    from each of `cuts` on.
    """

    nodes: _Nodes
    index: int
    window: slice
    ends: Integers
    shares: Floats
    unbound: Floats
    errors: Floats
    powers: Floats

    @property
    def cuts(self) -> Integers:
        """The counts of the window, and one past the last."""
        return np.arange(self.window.start, self.window.stop + 1)


def _tails(values: Floats) -> Floats:
    """For each count, and one past the last, the sum of the values from there on."""
    sums = np.zeros((len(values), values.shape[1] + 1))
    sums[:, :-1] = values[:, ::-1].cumsum(axis=1)[:, ::-1]
    return sums


def _traced(trail: Sequence[_Steps], row: int, final_cut: int, size: float) -> Boundaries:
    """The whole boundaries of a node at the last interim, from its ancestors' steps."""
    futility, efficacy = [final_cut - 1], [final_cut]
    for steps in reversed(trail):
        futility.append(int(steps.low[row]) - 1)
        efficacy.append(int(steps.high[row]))
        row = steps.parents[row]
    return Boundaries(tuple(futility[::-1]), tuple(efficacy[::-1]), size)


class Beam:
    """A search for boundaries with an expected size up to `ceiling`. It keeps `width` nodes per look."""

    def __init__(
        self, setting: Setting, relaxation: Relaxation, prospects: Prospects, ceiling: float, width: int
    ) -> None:
        self._setting, self._relaxation, self._prospects = setting, relaxation, prospects
        self._totals, self._ceiling, self._width = relaxation.totals, ceiling + _SLACK, width
        # Whether no boundaries are better than those that `search` returned.
        self.is_proven = prospects.are_bounds

    def search(self) -> Boundaries | None:
        nodes, trail = self._root(), []
        for index in track(range(len(self._totals) - 1), "Boundaries"):
            nodes = self._grown(self._arrival(nodes, index))
            if not len(nodes.figures):
                return None
            trail.append(nodes.steps)
        ending = self._best_ending(self._arrival(nodes, len(self._totals) - 1))
        if not ending:
            return None
        row, final_cut = ending
        size = float(nodes.figures[row, _SIZE])
        return _traced(trail, row, final_cut, size) if size <= self._ceiling else None

    def _root(self) -> _Nodes:
        zero, everyone = np.zeros(1, dtype=np.int64), np.ones((1, 1))
        figures = np.array([[self._totals[0], 0.0, 0.0]])
        return _Nodes(_Steps(parents=zero, low=zero, high=zero + 1), figures, everyone, everyone)

    def _arrival(self, nodes: _Nodes, index: int) -> _Arrival:
        before = Size(0, self._totals[index - 1] if index else 0)
        now = Size(0, self._totals[index])
        ends = nodes.steps.high + now.total - before.total
        window = slice(int(nodes.steps.low.min()), int(ends.max()))
        shares = advance(nodes.shares, before, now)
        unbound = shares if self._setting.binding else advance(nodes.unbound, before, now)
        _, null, hoped = self._relaxation.rejecting[index][:, window]
        errors, powers = _tails(unbound[:, window] * null), _tails(shares[:, window] * hoped)
        return _Arrival(nodes, index, window, ends, shares[:, window], unbound, errors, powers)

    def _may_succeed_from(self, arrival: _Arrival) -> Region:
        """By node and cut, whether efficacy may start there. At a node's end, none of its trials succeeds."""
        relaxation, steps, total = self._relaxation, arrival.nodes.steps, self._totals[arrival.index]
        cuts, is_final = arrival.cuts, total == self._totals[-1]
        without_efficacy_stops = steps.low if is_final else arrival.ends
        least = steps.high if relaxation.stops_for_efficacy else without_efficacy_stops
        is_in_range = (cuts >= least[:, None]) & (cuts <= arrival.ends[:, None])
        has_effect = cuts > relaxation.setting.least_cutoff(total)
        allowed: Region = is_in_range & has_effect & (cuts <= self._totals[-1])
        return allowed

    def _gains(self, arrival: _Arrival) -> Floats:
        """By count and multipliers, what continuing adds to the Lagrangian over stopping for futility."""
        ahead, index = self._prospects, arrival.index
        return ahead.going_on[index][arrival.window] - ahead.stopped[index][arrival.window]

    def _branches(self, arrival: _Arrival) -> _Steps:
        """The most promising steps at the central multipliers.

        There the Lagrangian is a sum of two terms, one for each end of the counts that continue.
        """
        nodes, window, ahead = arrival.nodes, arrival.window, self._prospects
        weights, stopped = ahead.weights[0], ahead.stopped[arrival.index][:, 0]
        going_on = _tails(arrival.shares * self._gains(arrival)[:, 0])

        if_all_stop = nodes.figures @ weights + ahead.offsets[0] + arrival.unbound @ stopped
        by_low = going_on + if_all_stop[:, None]
        by_low[arrival.cuts < nodes.steps.low[:, None]] = np.inf

        by_high = weights[_TYPE1] * arrival.errors + weights[_POWER] * arrival.powers - going_on
        by_high -= _tails(arrival.unbound[:, window] * stopped[window])
        by_high[~self._may_succeed_from(arrival)] = np.inf

        parents, low, high, are_all = _lowest_pairs(by_low, by_high, self._ceiling, _BRANCHES * self._width)
        self.is_proven &= are_all
        return _Steps(parents, low + window.start, high + window.start)

    def _children(self, arrival: _Arrival, steps: _Steps) -> _Nodes:
        """The nodes after those steps, with shares for the window only and sizes without the next stage."""
        parents, low, high = steps
        figures, place = arrival.nodes.figures[parents], high - arrival.window.start
        figures[:, _TYPE1] += arrival.errors[parents, place]
        figures[:, _POWER] += arrival.powers[parents, place]
        counts = arrival.cuts[:-1]
        shares = arrival.shares[parents] * ((counts >= low[:, None]) & (counts < high[:, None]))
        if self._setting.binding:
            return _Nodes(steps, figures, shares, shares)
        is_below_efficacy = np.arange(arrival.unbound.shape[1]) < high[:, None]
        return _Nodes(steps, figures, shares, arrival.unbound[parents] * is_below_efficacy)

    def _lagrangians(self, arrival: _Arrival, children: _Nodes) -> Floats:
        """By multipliers and child, the Lagrangian of its best completion, as one matrix product."""
        ahead = self._prospects
        terms = [children.figures, np.ones(len(children.figures)), children.shares]
        factors = [ahead.weights, ahead.offsets, self._gains(arrival).T]
        if not ahead.are_bounds:
            terms.append(children.unbound)
            factors.append(ahead.stopped[arrival.index].T)
        values: Floats = np.column_stack(factors) @ np.column_stack(terms).T
        return values

    def _worth_keeping(self, arrival: _Arrival, children: _Nodes) -> Integers:
        """Of the children that may beat the ceiling, those that promise most at the errors aimed at."""
        values = self._lagrangians(arrival, children)
        bounds = scores = values.max(axis=0)
        margins = self._prospects.aims - self._prospects.offsets
        if margins.any():
            values += margins[:, None]
            scores = values.max(axis=0)
        holds_type1 = at_most(children.figures[:, _TYPE1], self._setting.type1)
        hopeful = np.flatnonzero((bounds <= self._ceiling) & holds_type1)
        self.is_proven &= hopeful.size <= self._width
        return hopeful[_lowest(scores[hopeful], self._width)]

    def _grown(self, arrival: _Arrival) -> _Nodes:
        """The beam after one more interim."""
        children = self._children(arrival, self._branches(arrival))
        kept = self._worth_keeping(arrival, children)
        figures = children.figures[kept]
        shares = np.zeros((kept.size, self._totals[arrival.index] + 1))
        shares[:, arrival.window] = children.shares[kept]
        figures[:, _SIZE] += shares @ self._relaxation.stage_sizes[arrival.index]
        steps = _Steps(*(column[kept] for column in children.steps))
        return _Nodes(steps, figures, shares, shares if self._setting.binding else children.unbound[kept])

    def _best_ending(self, arrival: _Arrival) -> tuple[int, int] | None:
        """The node and final cut that meet the targets with the least size, then the most power."""
        figures = arrival.nodes.figures
        errors = figures[:, [_TYPE1]] + arrival.errors
        powers = figures[:, [_POWER]] + arrival.powers
        meets_targets = at_most(errors, self._setting.type1) & at_least(powers, self._setting.power)
        rows, places = np.nonzero(meets_targets & self._may_succeed_from(arrival))
        if not rows.size:
            return None
        best = np.lexsort((-powers[rows, places].round(12), figures[rows, _SIZE].round(9)))[0]
        return int(rows[best]), int(arrival.cuts[places[best]])
