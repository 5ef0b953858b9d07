"""The search of Bryant and Day's design: all pairs of a rule for response and one for toxicity."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.progress import track
from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers
from ...exact.ties import TIE, at_least, at_most
from ...search.allowed_sizes import interim_sizes
from ...search.binomial_tables import binomials
from ...search.power_bound import most_power
from ...search.single_arm import Setting
from ...spec.models import Spec
from ...trial.toxicity.endings import Boundary

# The columns of a table of one endpoint's rules: the interim size, the good outcomes needed to continue and
# to succeed, and at the bad rate and the good one the probabilities of success and of passing the interim.
_INTERIM, _TO_CONTINUE, _TO_SUCCEED, _BAD, _GOOD, _BAD_GOES_ON, _GOOD_GOES_ON = range(7)
_SLACK = 1e-6


class TwoRules(NamedTuple):
    totals: tuple[int, int]
    response: tuple[int, int]
    boundary: Boundary
    power: float
    size: float

    @property
    def rank(self) -> tuple[float, float]:
        """Lower is better: the expected sample size decides, and power breaks ties."""
        return round(self.size, 9), -self.power


def _at(rules: Floats, interim: int, most_going_on: float) -> Floats:
    """The rules with this interim that, at the bad rate, pass it with at most that probability."""
    kept: Floats = rules[(rules[:, _INTERIM] == interim) & (rules[:, _BAD_GOES_ON] <= most_going_on)]
    return kept


class _Endpoint:
    """The two-stage rules in one endpoint's good outcomes, at a bad rate and a good one."""

    def __init__(self, bad: float, good: float, type1: float, power: float) -> None:
        self._rates, self._type1, self._power = (bad, good), type1, power
        self._grow(63)

    def _grow(self, most: int) -> None:
        self._most = most
        self.bad, self.good = (binomials(rate, most) for rate in self._rates)
        self.powered = np.minimum(
            at_least(self.good.reaching, self._power).sum(axis=1) - 1, np.arange(most + 1)
        )

    def may_do(self, final: int) -> bool:
        """Whether any test of this size can meet the targets.

        The other endpoint passes with at least the power, so it lowers the error by at most that factor.
        """
        bad, good = (binomial(final, rate) for rate in self._rates)
        return most_power(bad, good, self._type1 / self._power) >= self._power - TIE

    def least_going_on(self, interims: Integers, final: int) -> Floats:
        """The bad rate's probability of passing the strictest interim boundary that leaves the power."""
        if final > self._most:
            self._grow(final * 3 // 2)
        chances: Floats = self.bad.reaching[interims, self.powered[interims]]
        return chances

    def rules(self, interims: Integers, final: int, most_going_on: Floats, least_cutoff: int = 0) -> Floats:
        """The candidate rules, a row each. At the bad rate, at most `most_going_on` pass each interim."""
        width, found = int(self.powered[interims].max()) + 1, [np.zeros((0, 7))]
        columns = np.arange(width)
        is_possible = (columns > 0) & (columns <= self.powered[interims, None])
        is_strict = self.bad.reaching[interims, :width] <= most_going_on[:, None]
        for needed in range(self.powered[final], least_cutoff, -1):
            bad, good = (table.both(interims, width, final, needed) for table in (self.bad, self.good))
            allowed = is_possible & (columns <= needed) & at_most(bad * self._power, self._type1)
            if not allowed.any():
                break
            allowed &= (
                is_strict & at_least(good, self._power) & at_most(bad * self._power, self._type1 * good)
            )
            rows, cells = np.nonzero(allowed)
            going_on = (table.reaching[interims[rows], cells] for table in (self.bad, self.good))
            counts = interims[rows], cells, np.full(rows.size, needed)
            found.append(np.column_stack((*counts, bad[rows, cells], good[rows, cells], *going_on)))
        return np.vstack(found)


class BothEndpoints:
    def __init__(self, spec: Spec, setting: Setting) -> None:
        self._spec, self._setting, toxic = spec, setting, spec.toxicity.rates
        self._type1_toxicity = spec.targets.type1_toxicity or 1
        self._response = _Endpoint(setting.p0, setting.p1, setting.type1, setting.power)
        self._tolerance = _Endpoint(
            1 - toxic["unacceptable"], 1 - toxic["acceptable"], self._type1_toxicity, setting.power
        )

    def may_do(self, final: int) -> bool:
        return self._response.may_do(final) and self._tolerance.may_do(final)

    def improving(self, finals: Sequence[int], first_only: bool) -> list[TwoRules]:
        """The best design of each final size that lowers the expected sample size."""
        found: list[TwoRules] = []
        for final in track(finals, "Final sizes"):
            if not self.may_do(final):
                continue
            least = found[-1].size if found else math.inf
            interims = np.array(self._spec.totals[:1] or interim_sizes(self._spec, final), dtype=int)
            interims = interims[interims < least]
            hopeful = interims[self._least_sizes(interims, final) < least]
            if hopeful.size and (best := self._best(hopeful, final, least)):
                found += [best] if best.size < least - TIE else []
            if found and (first_only or (interims.size and self._is_certain(final, found[-1].size))):
                break
        return found

    def _least_sizes(self, interims: Integers, final: int) -> Floats:
        """A lower bound on the expected sample size with each interim, from its strictest boundaries."""
        goes_on = np.maximum(
            *(each.least_going_on(interims, final) for each in (self._response, self._tolerance))
        )
        sizes: Floats = interims + goes_on * self._setting.power * (final - interims)
        return sizes

    def _is_certain(self, final: int, least: float) -> bool:
        """Whether no larger design can expect fewer patients."""
        return bool(self._least_sizes(np.arange(1, final + 1), final + 1).min() >= least)

    def _most_going_on(self, interims: Integers, final: int, least: float) -> Floats:
        """How often one endpoint may pass an interim, given that the other passes with at least the power."""
        most: Floats = (least + _SLACK - interims) / (final - interims) / self._setting.power
        return most

    def _best(self, interims: Integers, final: int, least: float) -> TwoRules | None:
        """The design with the smallest expected sample size, if that is within `least`."""
        most_going_on = self._most_going_on(interims, final, least)
        ones = self._response.rules(interims, final, most_going_on, self._setting.least_cutoff(final))
        others = self._tolerance.rules(interims, final, most_going_on) if len(ones) else ones
        ones, others = self._with_a_partner(ones, others), self._with_a_partner(others, ones)
        best = None
        for first in np.intersect1d(ones[:, _INTERIM], others[:, _INTERIM]).astype(int).tolist():
            most = float(self._most_going_on(np.array(first), final, least))
            found = self._best_pair(_at(ones, first, most), _at(others, first, most), (first, final))
            if found and (not best or found.rank < best.rank):
                best, least = found, min(least, found.size)
        return best

    def _with_a_partner(self, rules: Floats, partners: Floats) -> Floats:
        """The rules that reach the power with the other endpoint's most powerful rule at their interim."""
        most = np.zeros(int(max(rules[:, _INTERIM].max(initial=0), partners[:, _INTERIM].max(initial=0))) + 1)
        np.maximum.at(most, partners[:, _INTERIM].astype(int), partners[:, _GOOD])
        most_together = rules[:, _GOOD] * most[rules[:, _INTERIM].astype(int)]
        kept: Floats = rules[at_least(most_together, self._setting.power)]
        return kept

    def _best_pair(self, ones: Floats, others: Floats, totals: tuple[int, int]) -> TwoRules | None:
        """Of rules for response and for toxicity with the same looks, the best two together."""

        def both(of_response: int, of_toxicity: int) -> Floats:
            return np.outer(ones[:, of_response], others[:, of_toxicity])

        powers = both(_GOOD, _GOOD)
        feasible = at_least(powers, self._setting.power) & at_most(both(_BAD, _GOOD), self._setting.type1)
        feasible &= at_most(both(_GOOD, _BAD), self._type1_toxicity)
        if not feasible.any():
            return None
        first, final = totals
        goes_on = np.maximum(both(_BAD_GOES_ON, _GOOD_GOES_ON), both(_GOOD_GOES_ON, _BAD_GOES_ON))[feasible]
        sizes, powers = first + goes_on * (final - first), powers[feasible]
        best = np.lexsort((-powers, sizes.round(9)))[0]
        response_row, toxicity_row = np.argwhere(feasible)[best]
        one, other = ones[response_row], others[toxicity_row]
        cutoffs = int(one[_TO_CONTINUE]) - 1, int(one[_TO_SUCCEED]) - 1
        counts = first - int(other[_TO_CONTINUE]) + 1, final - int(other[_TO_SUCCEED]) + 1
        return TwoRules(totals, cutoffs, Boundary(totals, counts), float(powers[best]), float(sizes[best]))
