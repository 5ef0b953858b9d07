"""A basket's cohorts and its model, as the mathematics sees them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers
from ...exact.rule import Rule, boundary_rule


@dataclass(frozen=True)
class Exnex:
    """EXNEX (Neuenschwander and others 2016), for a cohort's effect θ = logit(rate) − logit(p0).

    With probability `exchangeable` θ is N(μ, τ²), and otherwise normal as in `alone`. μ is normal as in
    `mean`, and τ is half-normal with the scale `heterogeneity`. A normal is given as (centre, sd).
    """

    exchangeable: float
    heterogeneity: float
    mean: tuple[float, float]
    alone: tuple[float, float]

    def without_borrowing(self) -> "Exnex":
        return replace(self, exchangeable=0.0)


@dataclass(frozen=True)
class Alternatives:
    """Some data that one cohort may have: the responders and patients of each alternative."""

    p0: float
    responders: Integers
    patients: Integers

    @property
    def offset(self) -> float:
        return math.log(self.p0 / (1 - self.p0))

    def some(self, chosen: Integers) -> "Alternatives":
        return Alternatives(self.p0, self.responders[chosen], self.patients[chosen])


@dataclass(frozen=True, order=True)
class CohortRule:
    """A cohort's design. Equal ones are interchangeable in the model.

    Its endings are the ways in which it can end: first its stops, look by look, and then each number of
    responders at its last look.
    """

    p0: float
    looks: tuple[int, ...]
    futility: tuple[int, ...] = ()

    def without_stops(self) -> "CohortRule":
        return CohortRule(self.p0, self.looks[-1:])

    @cached_property
    def rule(self) -> Rule:
        """Its own stops. Every count at the last look is a candidate for success."""
        return boundary_rule(self.looks, [*self.futility, -1])

    @cached_property
    def _shares(self) -> list[Floats]:
        """By look and responders, the share of patient orders with which the cohort ends there."""
        looks = enumerate(self.rule.looks)
        return [np.asarray(self.rule.arriving(index, ~look.goes_on)[0], dtype=float) for index, look in looks]

    @cached_property
    def endings(self) -> Alternatives:
        counts = [np.flatnonzero(shares) for shares in self._shares]
        return Alternatives(self.p0, np.concatenate(counts), np.repeat(self.looks, list(map(len, counts))))

    @property
    def ending_count(self) -> int:
        return len(self.endings.responders)

    @cached_property
    def stop_count(self) -> int:
        """The number of endings that are stops, and so cannot succeed."""
        return int((self.endings.patients < self.looks[-1]).sum())

    def masses(self, rate: float) -> Floats:
        """The probability of each ending at a true rate."""
        by_look = zip(self.looks, self._shares, strict=True)
        return np.concatenate([(binomial(size, rate) * shares)[shares > 0] for size, shares in by_look])


class Cohort(NamedTuple):
    """A cohort as planned. It stops at an interim with `futility` responders or fewer, and at −1 never."""

    name: str
    p0: float
    p1: float
    looks: tuple[int, ...]
    futility: tuple[int, ...]

    @property
    def stops(self) -> list[tuple[int, int]]:
        """Each futility stop, as the most responders that stop it and the patients by then."""
        return [(most, size) for most, size in zip(self.futility, self.looks, strict=False) if most >= 0]

    def ending_at(self, final: int) -> "Cohort":
        interims = tuple(size for size in self.looks[:-1] if size < final)
        return self._replace(looks=(*interims, final), futility=self.futility[: len(interims)])

    @property
    def design(self) -> CohortRule:
        return CohortRule(self.p0, self.looks, self.futility)
