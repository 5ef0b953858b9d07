"""The keys and checks of Simon's designs."""

from typing import Literal, Self

from ...common.wording import listed
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, both_error_targets, type1_target
from ...spec.fields import key, section
from ...spec.fixed_rates import PointSpec
from ...spec.reading.source import at
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, STOP_FOR_EFFICACY, Search
from ...spec.values import scalars
from ...spec.values.scalars import or_none


class SimonSearch(Search):
    interim_min: int = key(
        1, scalars.whole, "whole", "The minimum sample size at the interim analysis. Default 1."
    )


class SimonSpec(PointSpec):
    looks_taken = 2
    counts_keys = ("r1", "r", "r2")
    with_more_looks = "optimal-boundary"
    requests = SIZE_KEYS + INTERIM_KEYS

    search: SimonSearch = section(SimonSearch)
    r1: int | None = key(
        None,
        scalars.count_or_none,
        "cutoff",
        "With looks: stop for futility with r1 or fewer responders (or patients without an event). "
        "Searched unless given.",
    )
    r: int | None = key(
        None,
        scalars.count,
        "whole",
        "With looks: reject H0 with more than r responders (or patients without an event). "
        "Searched unless given.",
    )
    r2: int | Literal["none"] | None = key(
        None,
        or_none(scalars.count, "none"),
        "cutoff",
        "With looks: stop for efficacy with more than r2 responders (or patients without an event). "
        "It implies stop_for_efficacy.",
    )
    stop_for_efficacy: bool = key(False, scalars.switch, "switch", STOP_FOR_EFFICACY)

    def default_search(self) -> Search:
        return super().default_search().but(interim_min=1)

    def filled(self) -> Self:
        stops = self.given_or("stop_for_efficacy", isinstance(self.r2, int))
        return super().filled().but(stop_for_efficacy=stops)

    @property
    def searches_by_power(self) -> bool:
        return None in self.given.values()

    @property
    def given(self) -> dict[str, int | None]:
        """The cut-offs that the design has, with None for those to search."""
        counts = {"r1": self.r1, "r": self.r}
        if self.stop_for_efficacy:
            counts["r2"] = self.r2 if isinstance(self.r2, int) else None
        return counts


CHECKS = Checks[SimonSpec](COMMON_CHECKS)


@CHECKS.needing("r1", "r", "r2", "stop_for_efficacy", "looks", "targets")
def _is_searched_or_given(spec: SimonSpec) -> Problems:
    given = [name for name, count in spec.given.items() if count is not None]
    if spec.r2 is not None and (spec.r2 == "none") == spec.stop_for_efficacy:
        yield at("r2", "contradicts stop_for_efficacy. Remove one of the two.")
    if given and len(spec.sizes) != 2:
        yield at(given[0], "a given cut-off needs its sample sizes. Add looks: [n1, n].")
    elif given:
        yield from _counts_fit(spec)
    if spec.r1 is None:
        yield from both_error_targets(spec)
    elif len(given) < len(spec.given):
        yield from type1_target(spec, listed(name for name in spec.given if name not in given))


def _counts_fit(spec: SimonSpec) -> Problems:
    interim, final = spec.totals
    r1 = -1 if spec.r1 is None else spec.r1
    if r1 >= interim or not (spec.r is None or r1 <= spec.r < final):
        yield at(
            "r" if spec.r1 is None else "r1",
            "r1 must be below the interim sample size, and r at least r1 and below the maximum sample size. "
            "Correct them.",
        )
    if isinstance(spec.r2, int) and not r1 < spec.r2 <= interim:
        yield at("r2", f"must be above r1, and no more than the interim sample size, {interim}. Correct it.")
