"""The exact probability that cohorts succeed, as a sum over every sorted outcome."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...exact.lattice import Floats, Integers, Region
from ...exact.ties import at_least
from .chances import Chances, CohortRates
from .cohorts import CohortRule, Exnex
from .outcomes import all_posteriors, outcome_count, sorted_outcomes, with_one_more


@dataclass(frozen=True)
class _Cuts:
    """Which of some equal cohorts succeed: in each outcome, those whose ending is at or above a cut.

    `levels` has the cuts that occur, and `chosen` the index of each outcome's among them.
    """

    levels: Integers
    chosen: Integers
    all_succeed: Region


class _EqualCohorts:
    """The probabilities of the sorted outcomes of equal cohorts, built up one cohort at a time."""

    def __init__(self, kind: CohortRule, copies: int) -> None:
        self._kind = kind
        self._rows = [with_one_more(kind, fewer).ravel() for fewer in range(copies)]
        # Those of fewer cohorts, by their rates. They are small, and many scenarios share them.
        self._known: dict[CohortRates, Floats] = {(): np.ones(1)}

    def _joined(self, copies: int, known: Floats, masses: Floats) -> Floats:
        return np.asarray(np.bincount(self._rows[copies], np.outer(masses, known).ravel()), dtype=float)

    def masses(self, rates: CohortRates) -> Floats:
        if rates in self._known:
            return self._known[rates]
        masses = self._joined(len(rates) - 1, self.masses(rates[:-1]), self._kind.masses(rates[-1]))
        if len(rates) < len(self._rows):
            self._known[rates] = masses
        return masses

    def masses_below(self, free: CohortRates, bounded: CohortRates, cut: int) -> Floats:
        """The same, counting only the ways in which the `bounded` cohorts all end below a cut."""
        known, is_below = self.masses(free), np.arange(self._kind.ending_count) < cut
        for copies, rate in enumerate(bounded, len(free)):
            known = self._joined(copies, known, self._kind.masses(rate) * is_below)
        return known


class Enumerated(Chances):
    """The outcomes form an array with one axis for each kind of cohort."""

    def __init__(self, model: Exnex, cohorts: Sequence[CohortRule]) -> None:
        super().__init__(model, cohorts)
        in_order = sorted(cohorts)
        self._kinds = Counter(in_order)
        self._shape = [outcome_count([kind] * copies) for kind, copies in self._kinds.items()]
        found = all_posteriors(in_order, [self._tables[each] for each in in_order], self._weights)
        self._posteriors = np.split(
            found.reshape(-1, *self._shape), np.cumsum(list(self._kinds.values()))[:-1]
        )
        self._equals = [_EqualCohorts(kind, copies) for kind, copies in self._kinds.items()]
        self._latest_cuts: dict[int, tuple[float, _Cuts]] = {}

    def _along(self, axis: int, values: Integers) -> Integers:
        return values.reshape([-1 if each == axis else 1 for each in range(len(self._shape))])

    def _cuts(self, axis: int, threshold: float) -> _Cuts:
        if axis not in self._latest_cuts or self._latest_cuts[axis][0] != threshold:
            self._latest_cuts[axis] = threshold, self._new_cuts(axis, threshold)
        return self._latest_cuts[axis][1]

    def _new_cuts(self, axis: int, threshold: float) -> _Cuts:
        """Among equal cohorts, one with more responders has the higher posterior."""
        kind, copies = list(self._kinds.items())[axis]
        lowest_success, above_failures = kind.ending_count, np.zeros(self._shape, dtype=np.int16)
        for endings, posterior in zip(
            sorted_outcomes([kind] * copies).T, self._posteriors[axis], strict=True
        ):
            own = self._along(axis, endings.astype(np.int16))
            succeeds = at_least(posterior, threshold) & (own >= kind.stop_count)
            lowest_success = int(np.where(succeeds, own, lowest_success).min())
            np.maximum(above_failures, (own + 1) * ~succeeds, out=above_failures)
        # No ending below the lowest success ever succeeds, so all lower cuts are as good as that one.
        chosen = np.maximum(above_failures - lowest_success, 0)
        return _Cuts(lowest_success + np.arange(chosen.max() + 1), chosen, above_failures == 0)

    def _rates_of(self, kind: CohortRule, rates: CohortRates, cohorts: Sequence[int]) -> CohortRates:
        return tuple(sorted(rates[each] for each in cohorts if self.cohorts[each] == kind))

    def _total(self, values: Floats | Region, masses: dict[int, Floats]) -> float:
        """The sum over all outcomes, with these masses along some of the axes."""
        for axis in reversed(range(len(self._shape))):
            values = values @ masses[axis] if axis in masses else values.sum(axis=-1)
        return float(np.clip(values, 0, 1))

    def any_succeeds(self, rates: CohortRates, threshold: float, among: Sequence[int]) -> float:
        others = [cohort for cohort in range(len(rates)) if cohort not in among]
        none_succeeds, untouched = np.ones(()), {}
        for axis, kind in enumerate(self._kinds):
            free, bounded = self._rates_of(kind, rates, others), self._rates_of(kind, rates, among)
            if not bounded:
                untouched[axis] = self._equals[axis].masses(free)
                continue
            cuts = self._cuts(axis, threshold)
            below = np.array([self._equals[axis].masses_below(free, bounded, cut) for cut in cuts.levels])
            none_succeeds = (
                none_succeeds * below[cuts.chosen, self._along(axis, np.arange(self._shape[axis]))]
            )
        return 1 - self._total(none_succeeds, untouched)

    def all_succeed(self, rates: CohortRates, threshold: float) -> float:
        everywhere = np.all(
            [self._cuts(axis, threshold).all_succeed for axis in range(len(self._shape))], axis=0
        )
        by_kind = (self._rates_of(kind, rates, range(len(rates))) for kind in self._kinds)
        return self._total(
            everywhere, {axis: self._equals[axis].masses(own) for axis, own in enumerate(by_kind)}
        )
