"""The keys and defaults of the two-arm significance tests."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Self

from ...exact.lattice import Size
from ...spec import limits
from ...spec.fields import choice, key
from ...spec.fixed_rates import TwoArmPointSpec
from ...spec.models import Parameters
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, Search
from ...spec.significance import SignificanceSpec
from ...spec.values import compounds, scalars
from ...spec.values.compounds import PerLook, at_look, at_places
from .spending import NAMED, Spending, read_spending, share_spent
from .statistic import STATISTICS, Statistic

CUTOFFS = ("efficacy_cutoff", "futility_cutoff")
_cutoffs = partial(compounds.per_look, read=scalars.real)
_OTHER_NAMES = {
    "jung": "difference",
    **dict.fromkeys(("score", "farrington-manning", "chi-squared", "pearson"), "chi-square"),
}


class ExactSpec(SignificanceSpec, TwoArmPointSpec):
    two_arms = True

    with_more_looks = "two-arm-sequential"
    requests = (*SIZE_KEYS, *INTERIM_KEYS, "sustain", "power_cushion", "fractions", "margin")
    followers = (*TwoArmPointSpec.followers, "stages")

    statistic: str = choice(
        tuple(STATISTICS),
        "The exact tests barnard (default), boschloo, fisher and difference; or the large-sample tests "
        "chi-square (also called score or farrington-manning), yates and wald.",
        False,
        **_OTHER_NAMES,
    )
    stages: int = key(
        1,
        partial(scalars.whole, most=limits.LOOKS),
        "whole",
        "The number of analyses. 2 searches for an interim analysis for futility. Default: "
        "as looks, or else 1.",
    )
    spending: Spending | None = key(
        None,
        read_spending,
        "spending",
        "Interim analyses may stop for efficacy, by obrien-fleming, pocock or {gamma: -4} alpha spending.",
        words=NAMED,
    )
    efficacy_cutoff: PerLook | None = key(
        None,
        _cutoffs,
        "cutoffs",
        "H0 is rejected if the statistic is ≥ this, or a p-value ≤ this. "
        "One value is for the final analysis; "
        "a list has one per look. Searched unless given.",
    )
    futility_cutoff: PerLook | None = key(
        None,
        _cutoffs,
        "cutoffs",
        "Stop for futility if the statistic is ≤ this, or a p-value ≥ this. A list has one per interim. "
        "In two stages without efficacy stops it is searched unless given.",
    )

    @property
    def test(self) -> Statistic:
        return STATISTICS[self.statistic]

    @property
    def look_count(self) -> int:
        return self.stages

    @property
    def may_stop_for_efficacy(self) -> bool:
        return bool(self.spending) or (isinstance(self.efficacy_cutoff, tuple) and self.stages > 1)

    @property
    def searches_futility(self) -> bool:
        return self.stages == 2 and self.futility_cutoff is None and not self.may_stop_for_efficacy

    @property
    def searches_efficacy(self) -> bool:
        return self.efficacy_cutoff is None and not self.test.runs_at_its_level

    @property
    def searches_by_power(self) -> bool:
        return self.searches_size or self.searches_futility

    @property
    def searches_interim(self) -> bool:
        return self.stages == 2 and not (self.looks or self.search.fractions)

    @property
    def searches_jointly(self) -> bool:
        level_is_open = (
            self.test.runs_at_its_level and self.efficacy_cutoff is None and not self.targets.alpha
        )
        return not (self.searches_interim or self.searches_futility or level_is_open)

    def keys_fixing_interims(self, parameters: Parameters) -> Mapping[str, object]:
        return {"futility_cutoff": parameters["futility_cutoff"]} if self.searches_futility else {}

    def efficacy_at(self, index: int, final: bool) -> float | None:
        """The cut-off of one look, where it is given or is the test's level."""
        if isinstance(self.efficacy_cutoff, tuple):
            return self.efficacy_cutoff[-1 if final else index]
        if not final or self.searches_efficacy:
            return None
        return self.level if self.efficacy_cutoff is None else at_look(self.efficacy_cutoff, 0)

    @property
    def is_nominal(self) -> bool:
        return self.test.is_large_sample

    @property
    def nominal_level(self) -> float | None:
        if not self.is_nominal:
            return None
        return self.targets.alpha if self.may_stop_for_efficacy else self.efficacy_at(0, final=True)

    def share_spent(self, fraction: float) -> float | None:
        if not (self.spending and self.level):
            return None
        return share_spent(self.spending, fraction, self.level / self.sides)

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0)

    def filled(self) -> Self:
        looks = len(self.sizes or self.search.fractions or ())
        if "stages" not in self.model_fields_set and looks > 1:
            return self.but(stages=looks).filled()
        return super().filled()

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        if self.looks:
            is_searched = self.searches_futility
            return super().idle_search_keys([key for key in changed if key != "objective" or not is_searched])
        if self.stages == 1:
            idle, why = INTERIM_KEYS, "a one-stage design has no interim analysis. Add stages: 2"
            return [key for key in changed if key in idle], why
        unused = ["sustain"] + (
            ["objective", "interim_fraction"] if self.search.fractions else ["power_cushion"]
        )
        return [key for key in changed if key in unused], "this search does not use it"

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        return {
            name: "none" if parameters[name] is None else parameters[name] for name in CUTOFFS[: self.stages]
        }

    def keys_for_looks(self, sizes: Sequence[Size], places: Sequence[int | None]) -> dict[str, object]:
        """An interim that was not planned has no cut-off, unless a spending function gives it one."""
        if len(sizes) == self.stages:
            return {"stages": None}
        futility = at_places(
            [at_look(self.futility_cutoff, index) for index in range(self.stages - 1)], places
        )
        keys: dict[str, object] = {"stages": None, "futility_cutoff": _shortest(futility)}
        if self.spending and None in places:
            return keys | {"efficacy_cutoff": None}
        early = at_places([self.efficacy_at(index, final=False) for index in range(self.stages - 1)], places)
        final = self.efficacy_at(0, final=True)
        if places and self.may_stop_for_efficacy:
            return keys | {"efficacy_cutoff": [*early, final]}
        return keys | {"spending": None, "efficacy_cutoff": "none" if final is None else final}


def _shortest(cutoffs: list[float | None]) -> object:
    """One value, or none, where all the interims have the same."""
    if len(set(cutoffs)) > 1:
        return cutoffs
    return cutoffs[0] if cutoffs and cutoffs[0] is not None else "none"
