"""The keys, defaults and checks of a design with two efficacy endpoints."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Self

from ...common.wording import counted, number
from ...exact.endpoints import JointRates
from ...exact.lattice import Counts, Size
from ...spec import limits
from ...spec.checks.common import (
    COMMON_CHECKS,
    Checks,
    Problems,
    alternative_lies_in_h1,
    both_error_targets,
    type1_target,
)
from ...spec.fields import choice, key, plain, section
from ...spec.reading.source import at
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, Search
from ...spec.toxicity import TOXICITY_KEYS, read_odds_ratio
from ...spec.treatments import distinct_names
from ...spec.values import compounds, scalars
from ...spec.values.compounds import Reader
from ...spec.values.scalars import Invalid, shown
from ..bop2.spec import PARAMETER_KEYS, Bop2Parameters, Bop2Search, grid_problems

ORDER = ("first", "second")
_LIKE = "{name: response, p0: 0.1, p1: 0.3}"
Pairs = tuple[Counts | None, ...]


@dataclass(frozen=True)
class Endpoint:
    name: str
    p0: float
    p1: float | None = None


def _endpoint(value: object) -> dict[str, Any]:
    readers: dict[str, Reader] = {"name": scalars.text, "p0": scalars.null_rate, "p1": scalars.share}
    found: dict[str, Any] = compounds.mapping(value, readers, _LIKE, ["name", "p1"])
    return found


def _endpoints(value: object) -> tuple[Endpoint, ...]:
    if isinstance(value, dict) and tuple(value) == ORDER:
        value = list(value.values())
    if not isinstance(value, list) or len(value) != 2:
        raise Invalid(f"{shown(value)} is not a list of two endpoints. Write each like {_LIKE}.")
    given = compounds.items(value, _endpoint)
    found = tuple(
        Endpoint(own.get("name") or f"the {place} outcome", own["p0"], own.get("p1"))
        for place, own in zip(ORDER, given, strict=True)
    )
    distinct_names([each.name for each in found])
    return found


def _pair(value: object) -> Counts | None:
    if scalars.is_none(value):
        return None
    if not isinstance(value, list) or len(value) != 2:
        raise Invalid(
            f"{shown(value)} is not a pair of counts. Give one pair or none per look: [[3, 4], none]."
        )
    first, second = compounds.items(value, scalars.count)
    return first, second


class EndpointsSearch(Bop2Search):
    interim_min: int = key(
        1, scalars.whole, "whole", "The minimum sample size at the interim analysis. Default 1."
    )
    objective: str = choice(
        ("en_h0", "n_max"),
        "What the search minimises: the expected sample size under H0 (en_h0, the default), or n_max.",
        False,
        optimal="en_h0",
        minimax="n_max",
    )


class EndpointsSpec(Bop2Parameters):
    unused = ("hypotheses",)
    followers = (*Bop2Parameters.followers, "stages", "odds_ratio")
    counts_keys = ("futility", "efficacy")

    search: EndpointsSearch = section(EndpointsSearch)
    endpoints: tuple[Endpoint, ...] = key(
        (),
        _endpoints,
        "endpoints",
        f"The two endpoints, each like {_LIKE}. A rule that is given in full needs no p1. Required.",
    )
    odds_ratio: float | None = key(
        None, read_odds_ratio, "number", "The odds ratio between the two outcomes in a patient. Default 1."
    )
    nested: bool = key(
        False, scalars.switch, "switch", "The first outcome implies the second. Default false."
    )
    stages: int | None = key(
        None,
        partial(scalars.whole, most=2),
        "whole",
        "Without looks: the number of analyses, 2 (default) or 1.",
    )
    futility: Pairs | None = key(
        None,
        partial(compounds.items, read=_pair),
        "pairs",
        "Per look a pair of counts, or none: stop if both counts are at or below these.",
    )
    efficacy: Pairs | None = key(
        None,
        partial(compounds.items, read=_pair),
        "pairs",
        "Per look a pair of counts, or none: succeed if either count reaches its own. The last is searched "
        "unless given.",
    )

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        toxicity = (name for name in TOXICITY_KEYS if name != "odds_ratio")
        return ("alpha", "joint_power", "reference_arm", *SIZE_KEYS, *INTERIM_KEYS, *toxicity)

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [("endpoints",)]

    @property
    def joint_rates(self) -> JointRates | None:
        if not self.endpoints:
            return None
        first, second = self.endpoints
        hoped = None if first.p1 is None or second.p1 is None else (first.p1, second.p1)
        return JointRates((first.p0, second.p0), hoped, None if self.nested else self.odds_ratio or 1)

    @property
    def endpoint_names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.endpoints)

    @property
    def look_count(self) -> int:
        return len(self.sizes) or self.stages or 2

    @property
    def gives_counts(self) -> bool:
        return bool(self.futility or self.efficacy)

    @property
    def is_bop2(self) -> bool:
        has_a_key = self.stop_for_efficacy or any(
            each is not None for each in (self.lambda_, self.gamma, self.eta)
        )
        has_a_key = has_a_key or any(values for _, values in self.search.grid)
        return has_a_key or (len(self.sizes) > 2 and not self.gives_counts)

    def pair_at(self, name: str, index: int) -> Counts | None:
        given: Pairs = getattr(self, name) or ()
        return given[index] if index < len(given) else None

    @property
    def searches_by_power(self) -> bool:
        return self.searches_grid if self.is_bop2 else self.pair_at("efficacy", self.look_count - 1) is None

    def default_search(self) -> Search:
        return super().default_search().but(interim_min=1, n_min=2, n_max=limits.TWO_ENDPOINTS_SEARCHED)

    def filled(self) -> Self:
        stages = self.stages or (None if self.looks else 2)
        spec = (
            super().filled().but(stages=stages, odds_ratio=self.odds_ratio or (None if self.nested else 1.0))
        )
        return spec.with_grid() if self.is_bop2 else spec

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        idle, why = super().idle_search_keys(changed)
        if idle or not self.looks:
            return idle, why
        return [key for key in changed if key != "grid"], "looks fixes the sizes"

    def keys_for_looks(self, sizes: Sequence[Size], places: Sequence[int | None]) -> dict[str, object]:
        keys: dict[str, object] = {"stages": None}
        for name in self.counts_keys if self.gives_counts else ():
            last = self.pair_at(name, self.look_count - 1) if name == "efficacy" else None
            keys[name] = plain(
                [*(None if place is None else self.pair_at(name, place) for place in places), last]
            )
        return keys


CHECKS = Checks[EndpointsSpec](check for check in COMMON_CHECKS if check is not alternative_lies_in_h1)


@CHECKS.needing("endpoints", "nested", "odds_ratio")
def _endpoints_have_rates(spec: EndpointsSpec) -> Problems:
    if not spec.endpoints:
        yield at("endpoints", f"is missing. Add a list of two, each like {_LIKE}.")
        return
    first, second = spec.endpoints
    for each in spec.endpoints:
        if each.p1 is not None and each.p1 <= each.p0:
            cause = f"p1 of {each.name}, {number(each.p1)}, is not above its p0, {number(each.p0)}"
            yield at(
                "endpoints", f"{cause}. Each endpoint counts a good outcome, such as being free of an event."
            )
    if (first.p1 is None) != (second.p1 is None):
        yield at("endpoints", "only one of them has p1. Give it for both.")
    if spec.nested and spec.odds_ratio:
        yield at("odds_ratio", "has no use with nested, which fixes the association. Keep one or the other.")
    hopes_for_more = first.p1 and second.p1 and first.p1 > second.p1
    if spec.nested and (first.p0 > second.p0 or hopes_for_more):
        cause = f"says that {first.name} implies {second.name}, but the first has the higher rate"
        yield at("nested", f"{cause}. Swap the endpoints, or correct the rates.")


@CHECKS.needing("endpoints", "looks", "stages", "futility", "efficacy", *PARAMETER_KEYS)
def _is_searched_or_given(spec: EndpointsSpec) -> Problems:
    if spec.stages and spec.sizes and spec.stages != len(spec.sizes):
        yield at("stages", f"is {spec.stages}, but looks has {len(spec.sizes)}. Remove it.")
    if (spec.gives_counts or spec.is_bop2) and not spec.sizes:
        what = "given cut-offs" if spec.gives_counts else "BOP2's boundaries, or stops for efficacy,"
        yield at("looks", f"is missing, and {what} need their sample sizes. Add them, like looks: [20, 40].")
    elif spec.gives_counts and spec.is_bop2:
        yield at(
            "futility" if spec.futility else "efficacy",
            "fixes the counts, so BOP2's keys have no use. Keep one or the other.",
        )
    elif spec.is_bop2:
        yield from grid_problems(spec)
    elif spec.gives_counts:
        yield from _pairs_fit(spec)
    elif spec.look_count == 1 and spec.sizes:
        yield from type1_target(spec, "efficacy")
    else:
        yield from both_error_targets(spec)
    if spec.joint_rates and not spec.joint_rates.hoped and (spec.searches_by_power or spec.targets.has_power):
        yield at(
            "endpoints", f"have no p1, which a search or a target for power needs. Write each like {_LIKE}."
        )


@CHECKS.needing("looks", "search", "actual", "futility", "efficacy", *PARAMETER_KEYS)
def _sizes_are_within_the_limits(spec: EndpointsSpec) -> Problems:
    planned = ("looks", spec.totals[-1]) if spec.sizes else ("search.n_max", spec.search.n_max)
    if spec.searches_by_power and not spec.gives_counts and planned[1] > limits.TWO_ENDPOINTS_SEARCHED:
        cause = (
            f"{planned[1]:,} patients are over the limit of {limits.TWO_ENDPOINTS_SEARCHED} for this search"
        )
        yield at(planned[0], f"{cause}. Give fewer, or give the looks with their cut-offs.")
        return
    for name, total in (planned, ("actual.final", spec.size_of(spec.actual.final or 0).total)):
        if total > limits.TWO_ENDPOINTS_GIVEN:
            cause = f"{total:,} patients are over the limit of {limits.TWO_ENDPOINTS_GIVEN} for two endpoints"
            yield at(name, f"{cause}. Give fewer.")


def _pairs_fit(spec: EndpointsSpec) -> Problems:
    looks = len(spec.sizes)
    for name in spec.counts_keys:
        if (given := getattr(spec, name)) and len(given) not in (looks - 1, looks):
            cause = f"has {counted(len(given), 'pair')} for {counted(looks, 'look')}"
            yield at(name, f"{cause}. Give one per look, with none for a look without this boundary.")
            return
    for index, total in enumerate(spec.totals):
        futility, efficacy = (spec.pair_at(name, index) for name in spec.counts_keys)
        if futility and index < looks - 1 and (max(futility) > total or min(futility) == total):
            yield at(
                "futility",
                f"{list(futility)} would stop every trial, or exceeds the {total} patients at its look. "
                "Lower it.",
            )
        elif efficacy and (max(efficacy) > total + 1 or not min(efficacy)):
            yield at(
                "efficacy",
                f"{list(efficacy)} does not lie between 1 and the {total} patients at its look. Correct it.",
            )
        elif futility and efficacy and (futility[0] >= efficacy[0] or futility[1] >= efficacy[1]):
            cause = f"at {total} patients some counts would mean both futility and efficacy"
            yield at("efficacy", f"{cause}. Keep efficacy above futility; both boundaries are inclusive.")
        elif futility and efficacy and index < looks - 1 and futility == (efficacy[0] - 1, efficacy[1] - 1):
            yield at(
                "futility",
                f"every trial would stop at {total} patients. Leave room between futility and efficacy.",
            )
        elif (
            futility
            and index == looks - 1
            and (not efficacy or futility != (efficacy[0] - 1, efficacy[1] - 1))
        ):
            remedy = (
                f"Write none there, with efficacy {[count + 1 for count in futility]} if that is the rule"
            )
            yield at("futility", f"at the final analysis, whatever is no success is futility. {remedy}.")
    if spec.searches_by_power:
        yield from type1_target(spec, "the final efficacy")
