"""A basket's operating characteristics at a threshold."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from ...common.progress import track
from ...exact.ties import at_most
from ...spec import limits
from ...spec.models import Spec
from .chances import Chances, CohortRates, Drawn, Independent
from .cohorts import Cohort, CohortRule, Exnex
from .enumerated import Enumerated
from .outcomes import outcome_count

FALSE_SUCCESSES = ("type1", "familywise", "type1_among_working")
POWERS = ("power", "power_alone")
# For each figure of one cohort: whether that cohort works, and whether the others do.
OF_A_COHORT = {
    "type1": (False, False),
    "power": (True, True),
    "power_alone": (True, False),
    "type1_among_working": (False, True),
}
_THRESHOLDS = [step / 1000 for step in range(1, 1000)]


def basket_targets(spec: Spec) -> dict[str, float]:
    """The targets, each under one name."""
    at_points = {name.removeprefix("freq_"): value for name, value in spec.targets.at_points.items()}
    return {name: value for name, value in spec.targets.bounds.items() if "freq_" not in name} | at_points


@lru_cache(maxsize=2)
def _borrowing(model: Exnex, cohorts: tuple[CohortRule, ...]) -> Chances:
    """The search and the evaluation share these, for the cohorts with their stops and without."""
    is_within_reach = outcome_count(cohorts) * len(cohorts) <= limits.BASKET_OUTCOMES
    return Enumerated(model, cohorts) if is_within_reach else Drawn(model, cohorts)


def _chances(model: Exnex, cohorts: Sequence[CohortRule]) -> Chances:
    return _borrowing(model, tuple(cohorts)) if model.exchangeable else Independent(model, cohorts)


class BasketFigures:
    """The figures at any threshold. Unless futility is `binding`, the false successes ignore it."""

    def __init__(self, cohorts: Sequence[Cohort], model: Exnex, binding: bool) -> None:
        self.cohorts = cohorts
        self.chances = self._erring = _chances(model, [each.design for each in self.cohorts])
        if not binding:
            self._erring = _chances(model, [each.design.without_stops() for each in self.cohorts])
        self.trials = self.chances.trials or self._erring.trials
        self._by_cohort: dict[tuple[str, float], list[float]] = {}

    def rates(self, working: Sequence[bool]) -> CohortRates:
        return tuple(each.p1 if works else each.p0 for each, works in zip(self.cohorts, working, strict=True))

    def standard_scenarios(self) -> Iterator[CohortRates]:
        """Those in which the first 0, 1, … cohorts work."""
        cohorts = range(len(self.cohorts))
        return (self.rates([each < count for each in cohorts]) for count in range(len(cohorts) + 1))

    def expected_size(self, rates: CohortRates) -> float:
        by_cohort = zip(self.chances.cohorts, rates, strict=True)
        return float(sum(each.masses(rate) @ each.endings.patients for each, rate in by_cohort))

    def by_cohort(self, name: str, threshold: float) -> list[float]:
        if (name, threshold) not in self._by_cohort:
            self._by_cohort[name, threshold] = self._of_each_cohort(name, threshold)
        return self._by_cohort[name, threshold]

    def _of_each_cohort(self, name: str, threshold: float) -> list[float]:
        """A figure of each cohort. It is computed for the first of those that are alike."""
        works, others_work = OF_A_COHORT[name]
        chances = self.chances if works else self._erring
        alike = [(each.design, each.p1) for each in self.cohorts]
        found = {}
        for cohort in track(sorted(set(map(alike.index, alike))), "Cohorts"):
            rates = self.rates([works if each == cohort else others_work for each in range(len(alike))])
            found[alike[cohort]] = chances.succeeds(rates, threshold, cohort)
        return [found[each] for each in alike]

    def get(self, name: str, threshold: float) -> float:
        if name != "familywise":
            return (min if name in POWERS else max)(self.by_cohort(name, threshold))
        cohorts = range(len(self.cohorts))
        return self._erring.any_succeeds(self.rates([False for _ in cohorts]), threshold, cohorts)

    def least_threshold(self, bounds: Mapping[str, float]) -> float | None:
        """The least multiple of 0.001 that keeps these errors within their bounds, if there is one."""

        def holds(threshold: float) -> bool:
            return all(at_most(self.get(name, threshold), bound) for name, bound in bounds.items())

        index = bisect.bisect_left(_THRESHOLDS, True, key=holds)
        return _THRESHOLDS[index] if index < len(_THRESHOLDS) else None
