"""The optimal two-stage design when the cut-offs are searched along with the sample sizes.

At given sample sizes, a larger futility region lowers the expected sample size, so the largest that meets the
targets is optimal. It also allows a larger final rejection region. So the search takes the largest rejection
region allowed by the largest futility region not yet ruled out, finds the largest futility region that keeps
the power with it, and repeats until the two agree.

The frequentist type-I error is first checked at the few rates where earlier designs had their maximum. A
design that would be optimal is then evaluated in full, and if it fails, the rates of its maximum join the
others.
"""

import heapq
import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from ..common.figures import FIGURES
from ..common.progress import track
from ..exact.figures import Figures
from ..exact.lattice import Floats, Size
from ..exact.likely import Window, likely_outcomes, mass_of_likely, transition
from ..exact.mass import Model, Rates
from ..exact.paths import advance, carried_back
from ..exact.ties import TIE, at_least
from ..result import Profile
from .allowed_sizes import fills_its_arms, interim_sizes
from .ladder import Ladder, LadderRules
from .power_bound import first_powered
from .rules import Rules
from .table import table_row
from .targets import POWERS, holds, meets, only
from .widest import Regions, Widest

_MOST_WORST_RATES = 8
# The probability that each tail of a count may lose. The first is far below the tolerance with which a
# figure is compared with its target. The second leaves a quarter of the work, and only rules designs out.
_NEGLIGIBLE = 1e-13
_ROUGH = 1e-5
_TAILS = 8  # Two arms at two looks have two each.


class LookMasses(ABC):
    """One look's candidate regions, over the outcomes that matter under one distribution of the rates.

    The search needs the probability of the outcomes of two looks thousands of times.
    """

    def __init__(self, size: Size, ladder: Ladder, window: Window, mass: Floats) -> None:
        self.size, self.mass = size, mass
        self.ranks, self._last_step = np.ascontiguousarray(ladder.ranks[window]), len(ladder.gaps) - 1

    @cached_property
    def _order(self) -> np.ndarray:
        """The outcomes that lie in some region, from the first region to the last."""
        inside = np.flatnonzero(self.ranks < self._last_step)
        return inside[self.ranks.take(inside).argsort()]

    def largest_within(self, mass: Floats, limit: float) -> int:
        """The largest region to which a mass over these outcomes gives no more than the limit, or else 0."""
        if limit < 0:
            return 0
        fitting = mass.take(self._order).cumsum().searchsorted(limit, side="right")
        return int(self.ranks.flat[self._order[fitting]]) if fitting < self._order.size else self._last_step

    @abstractmethod
    def arriving(self, interim: "LookMasses", stop: int) -> Floats:
        """The probability of going on past the interim's region `stop`, and ending in each outcome here."""

    @abstractmethod
    def through(self, interim: "LookMasses", region: int) -> Floats:
        """The probability of each of the interim's outcomes, and of then ending in this look's region."""


class _UnderPrior(LookMasses):
    def __init__(self, size: Size, ladder: Ladder, model: Model) -> None:
        super().__init__(size, ladder, (slice(None), slice(None)), model.mass(size))

    def arriving(self, interim: LookMasses, stop: int) -> Floats:
        return self.mass * advance((interim.ranks >= stop).astype(float), interim.size, self.size)

    def through(self, interim: LookMasses, region: int) -> Floats:
        return carried_back(self.mass * (self.ranks < region), interim.size, self.size)


class _AtRates(LookMasses):
    def __init__(self, size: Size, ladder: Ladder, rates: Rates, tail: float) -> None:
        super().__init__(size, ladder, likely_outcomes(size, rates, tail), mass_of_likely(size, rates, tail))
        self._rates, self._tail = rates, tail

    def _transitions(self, interim: Size) -> tuple[Floats, Floats]:
        return (
            transition(interim.control, self.size.control, self._rates.control, self._tail),
            transition(interim.treatment, self.size.treatment, self._rates.treatment, self._tail),
        )

    def arriving(self, interim: LookMasses, stop: int) -> Floats:
        control, treatment = self._transitions(interim.size)
        return control.T @ (interim.mass * (interim.ranks >= stop)) @ treatment

    def through(self, interim: LookMasses, region: int) -> Floats:
        control, treatment = self._transitions(interim.size)
        through: Floats = interim.mass * (control @ (self.ranks < region).astype(float) @ treatment.T)
        return through


def _masses_by_model(size: Size, ladder: Ladder, kept: int | None) -> Callable[[Model, float], LookMasses]:
    """A look's masses, given a model and the tail that may be left out. A prior has no tails to leave out."""
    at_rates = lru_cache(kept)(partial(_AtRates, size, ladder))
    under_prior = lru_cache(kept)(partial(_UnderPrior, size, ladder))
    return lambda model, tail: at_rates(model, tail) if isinstance(model, Rates) else under_prior(model)


@dataclass(frozen=True)
class BestRule:
    rules: Rules
    sizes: tuple[Size, Size]

    @cached_property
    def figures(self) -> Figures:
        return self.rules.at(self.sizes)


@dataclass(frozen=True)
class _Interim:
    size: Size
    ladder: Ladder
    # For each futility region, up to the largest that can keep the power: the probability of stopping, and of
    # stopping with compelling evidence for H0.
    stops: Floats
    compelling: Floats | None
    under: Callable[[Model, float], LookMasses]

    def expected_size(self, step: int, final: int) -> float:
        return final - float(self.stops[step]) * (final - self.size.total)

    def least_to_beat(self, expected_size: float, final: int) -> int:
        needed = (final - expected_size * (1 - TIE)) / (final - self.size.total)
        return max(1, int(self.stops.searchsorted(needed, side="right")))


class CutoffSearch:
    def __init__(self, rules: LadderRules) -> None:
        self._rules, self._spec, self._scenarios = rules, rules.spec, rules.scenarios
        self._targets = rules.spec.shown_targets
        self._interims: dict[Size, _Interim | None] = {}
        self._worst: deque[Rates] = deque(maxlen=_MOST_WORST_RATES)
        self._least = math.inf
        # Every maximum sample size asks for the same interims.
        self._size_of = cache(
            lambda total: rules.spec.size_of(total) if fills_its_arms(rules.spec, total) else None
        )
        # The designs found so far, each better than those before it.
        self.found: list[BestRule] = []

    def _model(self, figure: str) -> Model:
        model = self._scenarios[FIGURES[figure].under]
        assert model
        return model

    def _mass(self, figure: str, size: Size) -> Floats:
        return self._model(figure).mass(size)

    def _compelling(self, size: Size) -> Floats | None:
        if "ce_h0" not in self._targets:
            return None
        region = self._rules.look(size, final=True).compelling
        assert region is not None
        return self._mass("ce_h0", size) * region

    def _interim(self, size: Size) -> _Interim | None:
        """The interim's candidate futility regions, or None if no outcome can stop there."""
        if size not in self._interims:
            ladder, compelling = self._rules.futility(size), self._compelling(size)
            stops = ladder.masses(self._mass(self._spec.search.expected_size, size))
            for name, power in only(self._targets, POWERS).items():
                stops = stops[: int(at_least(1 - ladder.masses(self._mass(name, size)), power).sum())]
            compelling = None if compelling is None else ladder.masses(compelling)
            keeping_power = Ladder(ladder.ranks, ladder.gaps[: stops.size])
            under = _masses_by_model(size, keeping_power, kept=3)
            interim = _Interim(size, ladder, stops, compelling, under)
            self._interims[size] = interim if len(ladder.gaps) > 1 and ladder.region(1).any() else None
        return self._interims[size]

    def _interim_sizes(self, final: Size) -> list[Size]:
        return list(self._spec.sizes[:1] or self._sizes(interim_sizes(self._spec, final.total)))

    def _sizes(self, totals: Iterable[int]) -> Iterable[Size]:
        return filter(None, map(self._size_of, totals))

    def _hopeful(self, sizes: Iterable[Size], final: int) -> list[_Interim]:
        interims = (self._interim(size) for size in sizes if size.total < min(self._least, final))
        return [
            each for each in interims if each and each.least_to_beat(self._least, final) < each.stops.size
        ]

    def _first_powered(self, finals: Sequence[Size]) -> int:
        sizes = (*self._interim_sizes(finals[-1]), *finals)
        mirrored = self._rules.treats_arms_alike and all(size.control == size.treatment for size in sizes)
        powers = only(self._targets, POWERS)
        firsts = (first_powered(self._scenarios, self._targets, name, finals, mirrored) for name in powers)
        return max(firsts, default=0)

    def run(self, finals: Sequence[Size]) -> BestRule | None:
        for final in track(finals[self._first_powered(finals) :], "Sample sizes"):
            if interims := self._hopeful(self._interim_sizes(final), final.total):
                self._try(final, interims)
            if self.found and self._is_certain(final):
                break
        return self.found[-1] if self.found else None

    def _is_certain(self, final: Size) -> bool:
        """Whether no larger maximum sample size can improve on the best design so far.

        With a given interim, the expected sample size only grows with the maximum sample size.
        """
        spec = self._spec
        if spec.sizes or spec.search.objective == "n_max":
            return True
        totals = range(interim_sizes(spec, final.total).start, math.ceil(self._least), spec.search.step)
        return not self._hopeful(self._sizes(totals), final.total + spec.search.step)

    def _try(self, size: Size, interims: list[_Interim]) -> None:
        powers = [(self._model(name), power) for name, power in only(self._targets, POWERS).items()]
        final = _Final(size, self._rules.efficacy(size), self._spec.binding, powers)
        if (compelling := self._compelling(size)) is not None:
            final.evidence = compelling, self._targets["ce_h0"]
        if "type1" in self._targets and self._scenarios.h0:
            final.add_error(self._scenarios.h0, self._targets["type1"])
        if bound := self._targets.get("freq_type1"):
            usual = self._scenarios.null.nearest(size, self._scenarios.freq_h1 or Rates(0.5, 0.5))
            for rates in (usual, *self._worst):
                final.add_error(rates, bound)
        # Each interim with its largest futility region not yet ruled out. The most promising comes first.
        queue = [
            (self._rank(each, each.stops.size - 1, size), each, each.stops.size - 1) for each in interims
        ]
        heapq.heapify(queue)
        while queue:
            _, interim, stop = heapq.heappop(queue)
            # A rough sum of the tightest error alone rules out most regions.
            region = final.widest(interim, stop, final.errors[:1], _ROUGH)
            boldest = final.boldest(interim, stop, region, _ROUGH)
            if boldest == stop:
                region = final.widest(interim, stop, final.errors)
                boldest = final.boldest(interim, stop, region)
            if boldest == stop:
                rules = self._rules.with_cutoffs(interim.ladder.gaps[stop], final.ladder.gaps[region])
                found = BestRule(rules, (interim.size, size))
                if meets(found.figures, self._targets):
                    self.found.append(found)
                    self._least = interim.expected_size(stop, size.total)
                    return
                if bound and not holds("freq_type1", found.figures["freq_type1"], bound):
                    self._worst.append(worst := found.figures.supremum.at)
                    final.add_error(worst, bound)
                if final.widest(interim, stop, final.errors) == region:
                    boldest -= 1
            if boldest >= interim.least_to_beat(self._least, size.total):
                heapq.heappush(queue, (self._rank(interim, boldest, size), interim, boldest))

    @staticmethod
    def _rank(interim: _Interim, stop: int, final: Size) -> tuple[float, int]:
        return round(interim.expected_size(stop, final.total), 9), interim.size.total

    def most_cautious(self, final: Size) -> BestRule | None:
        """The design to show if none is feasible: the latest interim, with its smallest futility region."""
        interim = next(filter(None, map(self._interim, self._interim_sizes(final)[::-1])), None)
        if not interim:
            return None
        ladder = self._rules.efficacy(final)

        def design(gap: Floats) -> BestRule:
            return BestRule(self._rules.with_cutoffs(interim.ladder.gaps[1], gap), (interim.size, final))

        def figures(cutoff: float) -> Figures:
            return design(np.array([cutoff - TIE, cutoff + TIE])).figures

        return design(Widest(self._targets).find(Regions(ladder.gaps[ladder.least :], figures))[1])

    def profile(self) -> Profile:
        found = self.found  # The table must not keep the whole search in memory.
        chosen = found[-1].sizes[1].total if found else None
        title = "Maximum sample sizes that lower the expected sample size"
        return Profile.by_size(title, chosen, lambda: [table_row(each.figures) for each in found])


class _Error(NamedTuple):
    """A type-I error with its bound, and the largest final region that it allows with no interim."""

    model: Model
    bound: float
    alone: int


class _Final:
    """A final analysis: its candidate rejection regions, and the targets that limit both looks' regions."""

    def __init__(self, size: Size, ladder: Ladder, binding: bool, powers: list[tuple[Model, float]]) -> None:
        self.size, self.ladder, self._binding, self._powers = size, ladder, binding, powers
        self._under = _masses_by_model(size, ladder, kept=None)
        # The tightest comes first.
        self.errors: list[_Error] = []
        # The probability of each outcome with compelling evidence for H0, and the target for their sum.
        self.evidence: tuple[Floats, float] | None = None

    def add_error(self, model: Model, bound: float) -> None:
        masses, bound = self._under(model, _NEGLIGIBLE), bound * (1 + TIE)
        self.errors.append(_Error(model, bound, masses.largest_within(masses.mass, bound)))
        self.errors.sort(key=lambda error: error.alone)

    def widest(
        self, interim: _Interim, stop: int, errors: Sequence[_Error], tail: float = _NEGLIGIBLE
    ) -> int:
        """The largest rejection region that these errors allow after the futility region `stop`.

        Leaving out tails can only widen it.
        """

        def allowed(error: _Error) -> int:
            if not self._binding:
                return error.alone
            masses = self._under(error.model, tail)
            return masses.largest_within(masses.arriving(interim.under(error.model, tail), stop), error.bound)

        return min(map(allowed, errors), default=len(self.ladder.gaps) - 1)

    def boldest(self, interim: _Interim, stop: int, region: int, tail: float = _NEGLIGIBLE) -> int:
        """The largest futility region up to `stop` that meets the power and ce_h0 targets, or 0 if none.

        The tails that are left out count as successes, so they can only enlarge it.
        """
        if not region:
            return 0
        for model, power in self._powers:
            earlier_look = interim.under(model, tail)
            successes = self._under(model, tail).through(earlier_look, region)
            may_lose = float(successes.sum()) + _TAILS * tail - power * (1 - TIE)
            stop = min(stop, earlier_look.largest_within(successes, may_lose))
        if not self.evidence or interim.compelling is None:
            return stop
        earlier = carried_back(self.evidence[0], interim.size, self.size)
        evidence = earlier.sum() - interim.ladder.masses(earlier) + interim.compelling
        return int(np.flatnonzero(at_least(evidence[: stop + 1], self.evidence[1])).max(initial=0))
