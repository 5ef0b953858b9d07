"""The lowest of many scores, chosen alike on every machine."""

import numpy as np

from ...exact.lattice import Floats, Integers

_CELLS_AT_ONCE = 4_000_000


def lowest(scores: Floats, count: int) -> Integers:
    """The places of the lowest scores. Rounding lets the same of two equal ones win on any machine."""
    scores = scores.round(10)
    worst = np.partition(scores, count)[count] if count < scores.size else np.inf
    kept = np.flatnonzero(scores <= worst)
    chosen: Integers = kept[np.argsort(scores[kept], kind="stable")[:count]]
    return chosen


def _hopeful_columns(terms: Floats, others: Floats, ceiling: float) -> Integers:
    """The columns that, in some row, stay within the ceiling beside that row's least other term."""
    return np.flatnonzero((terms + others.min(axis=1, keepdims=True) <= ceiling).any(axis=0))


def lowest_pairs(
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
        kept = lowest(scores, count)
        places, scores = places[kept], scores[kept]
    chosen_rows, pair = np.divmod(places, pairs)
    return chosen_rows, starts[pair], ends[pair], within_ceiling <= count
