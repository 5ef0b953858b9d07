"""The joint outcomes of a basket's cohorts, with those of equal cohorts sorted so that each stands once.

An outcome is a row with the index of each cohort's ending. Among equal cohorts the indices never rise, and
the rows are in lexicographic order.
"""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...common.progress import track
from ...exact.lattice import Floats, Integers
from .cohorts import CohortRule
from .quadrature import Tables, checked, products

_CELLS_AT_ONCE = 2_000_000


def outcome_count(cohorts: Sequence[CohortRule]) -> int:
    return math.prod(
        math.comb(kind.ending_count + copies - 1, copies) for kind, copies in Counter(cohorts).items()
    )


def sorted_outcomes(cohorts: Sequence[CohortRule]) -> Integers:
    """Equal cohorts must stand together."""
    rows = np.arange(cohorts[0].ending_count)[:, None]
    for before, cohort in pairwise(cohorts):
        children = rows[:, -1] + 1 if cohort == before else np.full(len(rows), cohort.ending_count)
        endings = np.arange(children.sum()) - np.repeat(children.cumsum() - children, children)
        rows = np.column_stack([np.repeat(rows, children, axis=0), endings])
    return rows


def with_one_more(cohort: CohortRule, copies: int) -> Integers:
    """The row of the joint outcome, by the ending of one more such cohort and the row of these copies."""
    endings = np.arange(cohort.ending_count)
    if not copies:
        return endings[:, None]
    # In the combinatorial number system, a row's number is a sum with one term for each of its places.
    places = np.arange(copies + 1)
    terms = np.array([[math.comb(ending + place, place + 1) for ending in endings] for place in places])
    rows = sorted_outcomes([cohort] * copies)
    joined = (np.sort(np.column_stack([rows, np.full(len(rows), ending)]), axis=1) for ending in endings)
    return np.array([terms[places, each].sum(axis=1) for each in joined])


def _in_runs(rows: Integers, length: int) -> list[Integers]:
    return [rows[start : start + length] for start in range(0, len(rows), length)]


def all_posteriors(cohorts: Sequence[CohortRule], tables: Sequence[Tables], weights: Floats) -> Floats:
    """By cohort and sorted outcome, P(θ > 0 | the data of all cohorts).

    The cohorts are cut into two halves. The sum over the nodes, for every pair of their outcomes, is then a
    matrix product.
    """
    half = min(
        range(1, len(cohorts)), key=lambda cut: outcome_count(cohorts[:cut]) + outcome_count(cohorts[cut:])
    )
    left, right = sorted_outcomes(cohorts[:half]), sorted_outcomes(cohorts[half:])
    # Each left outcome is followed by the first so many right ones: all, unless the cut parts equal cohorts.
    followers = np.full(len(left), len(right))
    if cohorts[half - 1] == cohorts[half]:
        followers = np.searchsorted(right[:, 0], left[:, -1], side="right")
    starts, length = followers.cumsum() - followers, max(1, _CELLS_AT_ONCE // max(weights.size, 1_000))
    found = np.empty((len(cohorts), followers.sum()))

    # The right outcomes between two such numbers all follow the same left ones.
    bands = (np.arange(first, after) for first, after in pairwise([0, *np.unique(followers)]))
    blocks = [
        (rows, columns)
        for band in bands
        for columns in _in_runs(band, length)
        for rows in _in_runs(np.flatnonzero(followers > band[0]), length)
    ]
    for rows, columns in track(blocks, "Outcomes"):
        first, second = products(tables[:half], left[rows], weights), products(tables[half:], right[columns])
        evidence, places = checked(first @ second.T), starts[rows, None] + columns
        for cohort, own in enumerate(tables):
            if cohort < half:
                above = (first * own.above[left[rows, cohort]]) @ second.T
            else:
                above = first @ (second * own.above[right[columns, cohort - half]]).T
            found[cohort, places] = above / evidence
    return found
