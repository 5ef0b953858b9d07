"""The exact probability that cohorts succeed, as a sum over every sorted outcome."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ...exact.lattice import Floats, Integers, Region
from ...exact.ties import at_least
from .chances import Chances, Rates
from .cohorts import Cohort, Model
from .outcomes import all_posteriors, outcome_count, sorted_outcomes, with_one_more


@dataclass(frozen=True)
class _Cuts:
    """Which of some equal cohorts succeed: in each outcome, those whose ending is at or above a cut.

    `levels` has the cuts that occur, and `chosen` the index of each outcome's among them.
    """

    levels: Integers
    chosen: Integers
    all_succeed: Region


def _joined(kind: Cohort, copies: int, known: Floats, masses: Floats) -> Floats:
    """The probabilities of the sorted outcomes after one more cohort, whose endings have these masses.

    Outcomes and endings are on the last axis.
    """
    rows = with_one_more(kind, copies)
    known, masses = np.atleast_2d(known), np.atleast_2d(masses)
    terms = masses[:, :, None] * known[:, None, :]
    return np.array([np.bincount(rows.ravel(), each.ravel()) for each in terms])


@lru_cache(maxsize=64)
def _outcome_masses(kind: Cohort, rates: tuple[float, ...]) -> Floats:
    """The probability of each sorted outcome of equal cohorts at these true rates."""
    if not rates:
        return np.ones(1)
    masses: Floats = _joined(kind, len(rates) - 1, _outcome_masses(kind, rates[:-1]), kind.masses(rates[-1]))[
        0
    ]
    return masses


def _masses_below(kind: Cohort, free: Rates, bounded: Rates, levels: Integers) -> Floats:
    """By cut: the probability of each sorted outcome, with the `bounded` cohorts all below the cut."""
    known, is_below = _outcome_masses(kind, free), np.arange(kind.ending_count) < levels[:, None]
    for copies, rate in enumerate(bounded, len(free)):
        known = _joined(kind, copies, known, kind.masses(rate) * is_below)
    return known


class Enumerated(Chances):
    """The outcomes form an array with one axis for each kind of cohort."""

    def __init__(self, model: Model, cohorts: Sequence[Cohort]) -> None:
        super().__init__(model, cohorts)
        in_order = sorted(cohorts)
        self._kinds = Counter(in_order)
        self._shape = [outcome_count([kind] * copies) for kind, copies in self._kinds.items()]
        found = all_posteriors(in_order, [self._tables[each] for each in in_order], self._weights)
        self._posteriors = np.split(
            found.reshape(-1, *self._shape), np.cumsum(list(self._kinds.values()))[:-1]
        )
        self._cuts = lru_cache(maxsize=len(self._kinds))(self._new_cuts)

    def _along(self, axis: int, values: Integers) -> Integers:
        return values.reshape([-1 if each == axis else 1 for each in range(len(self._shape))])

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

    def _rates_of(self, kind: Cohort, rates: Rates, cohorts: Sequence[int]) -> Rates:
        return tuple(sorted(rates[each] for each in cohorts if self.cohorts[each] == kind))

    def _total(self, values: Floats | Region, masses: dict[int, Floats]) -> float:
        """The sum over all outcomes, with these masses along some of the axes."""
        for axis in reversed(range(len(self._shape))):
            values = values @ masses[axis] if axis in masses else values.sum(axis=-1)
        return float(np.clip(values, 0, 1))

    def any_succeeds(self, rates: Rates, threshold: float, among: Sequence[int]) -> float:
        others = [cohort for cohort in range(len(rates)) if cohort not in among]
        none_succeeds, untouched = np.ones(()), {}
        for axis, kind in enumerate(self._kinds):
            free, bounded = self._rates_of(kind, rates, others), self._rates_of(kind, rates, among)
            if not bounded:
                untouched[axis] = _outcome_masses(kind, free)
                continue
            cuts = self._cuts(axis, threshold)
            below = _masses_below(kind, free, bounded, cuts.levels)
            none_succeeds = (
                none_succeeds * below[cuts.chosen, self._along(axis, np.arange(self._shape[axis]))]
            )
        return 1 - self._total(none_succeeds, untouched)

    def all_succeed(self, rates: Rates, threshold: float) -> float:
        everywhere = np.all(
            [self._cuts(axis, threshold).all_succeed for axis in range(len(self._shape))], axis=0
        )
        by_kind = (
            _outcome_masses(kind, self._rates_of(kind, rates, range(len(rates)))) for kind in self._kinds
        )
        return self._total(everywhere, dict(enumerate(by_kind)))
