"""The probability that cohorts succeed at a threshold, and the two simple ways to compute it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from ...exact.lattice import Floats, Integers, Region
from ...exact.ties import at_least
from ...spec import limits
from .cohorts import CohortRule, Exnex
from .quadrature import posteriors, verified_quadrature

# One true rate for each cohort.
CohortRates = tuple[float, ...]
_SEED = 1


class Chances(ABC):
    """`trials` is the number of simulated trials per scenario, or None if the probabilities are exact."""

    trials: int | None = None

    def __init__(self, model: Exnex, cohorts: Sequence[CohortRule]) -> None:
        self.cohorts, kinds = cohorts, sorted(set(cohorts))
        quadrature = verified_quadrature(model, [each.endings for each in cohorts])
        self._tables = dict(zip(kinds, quadrature.tables([each.endings for each in kinds]), strict=True))
        self._weights = quadrature.weights

    @abstractmethod
    def any_succeeds(self, rates: CohortRates, threshold: float, among: Sequence[int]) -> float: ...

    @abstractmethod
    def all_succeed(self, rates: CohortRates, threshold: float) -> float: ...

    def succeeds(self, rates: CohortRates, threshold: float, cohort: int) -> float:
        return self.any_succeeds(rates, threshold, [cohort])

    def twins(self, rates: CohortRates, cohort: int) -> list[int]:
        """The cohorts with the same design and true rate as this one, itself included."""
        alike = list(zip(self.cohorts, rates, strict=True))
        return [other for other, each in enumerate(alike) if each == alike[cohort]]


class Independent(Chances):
    """With no borrowing, each cohort's decision depends on its own data alone."""

    def succeeds(self, rates: CohortRates, threshold: float, cohort: int) -> float:
        own = self.cohorts[cohort]
        successes = at_least(self._tables[own].above[own.stop_count :, 0], threshold)
        return float(own.masses(rates[cohort])[own.stop_count :] @ successes)

    def any_succeeds(self, rates: CohortRates, threshold: float, among: Sequence[int]) -> float:
        return 1 - math.prod(1 - self.succeeds(rates, threshold, cohort) for cohort in among)

    def all_succeed(self, rates: CohortRates, threshold: float) -> float:
        return math.prod(self.succeeds(rates, threshold, cohort) for cohort in range(len(rates)))


class Drawn(Chances):
    """Past the limit on outcomes, some are drawn. Their posteriors are still computed by quadrature.

    Every scenario uses the same random numbers, and twins share one estimate.
    """

    trials: int = limits.BASKET_TRIALS

    def __init__(self, model: Exnex, cohorts: Sequence[CohortRule]) -> None:
        super().__init__(model, cohorts)
        # NumPy promises the same raw stream in every release, which it does not for its distributions.
        raw = np.random.PCG64(_SEED).random_raw((len(cohorts), self.trials))
        self._uniforms = (raw >> np.uint64(11)) * 2.0**-53
        self._posteriors: dict[CohortRates, Floats] = {}

    def _endings(self, rates: CohortRates) -> Integers:
        by_cohort = zip(self.cohorts, rates, self._uniforms, strict=True)
        return np.column_stack(
            [
                np.searchsorted(each.masses(rate).cumsum()[:-1], draws, "right")
                for each, rate, draws in by_cohort
            ]
        )

    def _new_posteriors(self, rates: CohortRates) -> Floats:
        """By cohort and trial. A cohort that stopped gets 0, since it cannot succeed."""
        tables = [self._tables[each] for each in self.cohorts]
        endings = self._endings(rates)
        found = posteriors(tables, self._weights, endings, range(len(tables)))
        return found * (endings >= [each.stop_count for each in self.cohorts]).T

    def _successes(self, rates: CohortRates, threshold: float) -> Region:
        if rates not in self._posteriors:
            self._posteriors[rates] = self._new_posteriors(rates)
        return at_least(self._posteriors[rates], threshold)

    def succeeds(self, rates: CohortRates, threshold: float, cohort: int) -> float:
        return float(self._successes(rates, threshold)[self.twins(rates, cohort)].mean())

    def any_succeeds(self, rates: CohortRates, threshold: float, among: Sequence[int]) -> float:
        if len(among) == 1:
            return self.succeeds(rates, threshold, among[0])
        return float(self._successes(rates, threshold)[list(among)].any(axis=0).mean())

    def all_succeed(self, rates: CohortRates, threshold: float) -> float:
        return float(self._successes(rates, threshold).all(axis=0).mean())
