"""The best Simon design at one maximum sample size, from all interim sizes and cut-offs at once.

Column c of an array here is the rule that continues with c or more responders, so r1 is c − 1. Where lower
rates are better, a responder is a patient without an event.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...exact.lattice import Floats, Integers, Region
from ...exact.rule import Look, Rule, boundary_rule
from ...exact.ties import TIE, at_least, at_most
from ...search.binomial_tables import binomials
from ...search.single_arm import Setting


class Cutoffs(NamedTuple):
    """The sample sizes and cut-offs of one Simon design.

    The interim stops for futility with r1 or fewer responders, and for efficacy with more than r2. The final
    analysis rejects H0 with more than r.
    """

    r1: int
    interim: int
    r: int
    total: int
    r2: int | None = None
    expected_size: float = math.inf

    @property
    def rule(self) -> Rule:
        first, final = boundary_rule((self.interim, self.total), (self.r1, self.r)).looks
        if self.r2 is not None:
            first = Look.single_arm(first.futility[0], np.arange(self.interim + 1) > self.r2)
        return Rule((first, final))

    @property
    def rank(self) -> tuple[float, int, int]:
        return round(self.expected_size, 9), self.interim, self.r


class Screen:
    """A fast search over the interim sizes and cut-offs of Simon's designs.

    `given` holds the design's cut-offs by name, with None for those to search.
    """

    def __init__(self, setting: Setting, given: Mapping[str, int | None]) -> None:
        self._setting, self._given = setting, given
        self._grow(63)

    def _grow(self, most: int) -> None:
        setting, self._most = self._setting, most
        self._null, self._hoped = binomials(setting.p0, most), binomials(setting.p1, most)
        self._sizing = self._hoped if setting.objective == "en_h1" else self._null
        # By sample size, the largest number of responders that can be required with enough power.
        self._powered = np.minimum(
            at_least(self._hoped.reaching, setting.power).sum(axis=1) - 1, np.arange(most + 1)
        )

    def best(self, final: int, interims: Sequence[int]) -> Cutoffs | None:
        """The design with the smallest expected sample size. Ties go to the earlier interim and smaller r."""
        if not interims or self._setting.most_power(final) < self._setting.power - TIE:
            return None
        if final > self._most:
            self._grow(final * 3 // 2)
        r, first, found = self._given["r"], np.array(interims), []
        # Without an efficacy stop no higher r has the power. A lower one adds to power and type-I error.
        start = self._powered[final] - 1 if r is None else r
        lowest = self._setting.least_cutoff(final) if r is None else r
        higher = range(max(start + 1, lowest), final) if r is None and "r2" in self._given else ()
        for cutoffs, limiting in ((range(start, lowest - 1, -1), 0), (higher, 1)):
            rows = first
            for cutoff in cutoffs:
                best, *hopeful = self._at(rows, final, cutoff)
                found += [best] if best else []
                least = min((each.expected_size for each in found), default=final)
                if not (rows := rows[hopeful[limiting] & (rows <= least + TIE)]).size:
                    break
        return min(found, key=lambda each: each.rank, default=None)

    def _at(self, first: Integers, final: int, r: int) -> tuple[Cutoffs | None, Region, Region]:
        """The best design with this r, and the interim sizes still worth trying at a lower and a higher r."""
        setting, r1, stops = self._setting, self._given["r1"], "r2" in self._given
        columns = np.arange(max(min(int(self._powered[first].max()), r + 1), 0 if r1 is None else r1 + 1) + 1)
        allowed = (columns <= self._powered[first, None]) & (columns > 0 if r1 is None else columns == r1 + 1)
        allowed &= columns <= r + 1
        width = max(columns.size, min(int(first.max()), r) + 2) if stops else columns.size
        null, hoped = (table.both(first, width, final, r + 1) for table in (self._null, self._hoped))
        type1 = null[:, columns] if setting.binding else null[:, :1]
        power, goes_on = hoped[:, columns], self._sizing.reaching[first[:, None], columns]
        can_hold = allowed & at_most(type1, setting.type1)
        feasible, succeeding = can_hold, None
        can_reach = np.ones(first.size, dtype=bool)
        if stops:
            # What an efficacy stop at each count adds: the trials that would have failed at the final
            # analysis.
            added_type1, added_power = (
                np.pad(np.maximum(table.reaching[first, :width] - both, 0), ((0, 0), (0, 1)))
                for table, both in ((self._null, null), (self._hoped, hoped))
            )
            succeeding = self._early_success(first, added_type1, setting.type1 * (1 + TIE) - type1, columns)
            reached, rows = np.minimum(succeeding, width), np.arange(first.size)[:, None]
            feasible = can_hold & at_most(type1 + added_type1[rows, reached], setting.type1)
            feasible &= (succeeding > columns) & (succeeding <= first[:, None] + 1)
            power = power + added_power[rows, reached]
            goes_on = goes_on - self._sizing.reaching[first[:, None], np.minimum(succeeding, self._most + 1)]
            boldest = (~at_most(self._null.reaching[first, :width], setting.type1)).sum(axis=1)
            can_reach = at_least(hoped[:, 0] + added_power[rows[:, 0], boldest], setting.power)
        sizes = first[:, None] + goes_on * (final - first)[:, None]
        ranked = np.where(feasible & at_least(power, setting.power), sizes.round(9), np.inf)
        row, column = np.unravel_index(ranked.argmin(), ranked.shape)
        best = None
        if ranked[row, column] < np.inf:
            r2 = None if succeeding is None else int(succeeding[row, column]) - 1
            best = Cutoffs(int(column) - 1, int(first[row]), int(r), final, r2, float(sizes[row, column]))
        return best, (can_hold & (stops | (sizes <= ranked.min() + TIE))).any(axis=1), can_reach

    def _early_success(self, first: Integers, added: Floats, room: Floats, columns: Integers) -> Integers:
        """For each rule, the fewest responders that may stop for efficacy while some counts continue."""
        if (r2 := self._given["r2"]) is not None:
            return np.full((len(added), columns.size), r2 + 1)
        # Each row is decreasing, so after offsetting the rows one sorted search serves them all.
        rows = np.arange(len(added))[:, None]
        places = np.searchsorted((4 * rows - added).ravel(), 4 * rows - room) - rows * added.shape[1]
        beyond_h0 = np.array([[self._setting.least_cutoff(patients) + 1] for patients in first.tolist()])
        fewest: Integers = np.maximum(places, np.maximum(columns + 1, beyond_h0))
        return fewest

    def is_certain(self, final: int, least: float) -> bool:
        """Whether no larger design can have a smaller expected sample size, even if it stops all it may."""
        first = np.arange(1, final + 1)
        goes_on = self._sizing.reaching[first, self._powered[first]]
        if "r2" in self._given:
            boldest = (~at_most(self._null.reaching[first], self._setting.type1)).sum(axis=1)
            goes_on = np.maximum(goes_on - self._sizing.reaching[first, boldest], 0)
        return bool((first + goes_on * (final + 1 - first)).min() >= least)
