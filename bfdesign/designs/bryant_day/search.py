"""The search of Bryant and Day's design: all pairs of a rule for response and one for toxicity."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...common.progress import track
from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers
from ...exact.ties import TIE, at_least, at_most
from ...options.toxicity.endings import Boundary
from ...search.allowed_sizes import interim_sizes
from ...search.binomial_tables import binomials
from ...search.power_bound import most_power
from ...search.single_arm import Trial
from ...spec.models import Spec


class TwoRules(NamedTuple):
    totals: tuple[int, int]
    response: tuple[int, int]
    boundary: Boundary
    power: float
    size: float


class _Endpoint:
    """The two-stage rules in one endpoint's good outcomes, at a bad rate and a good one."""

    def __init__(self, bad: float, good: float, type1: float, power: float) -> None:
        self._rates, self._type1, self._power = (bad, good), type1, power
        self._grow(63)

    def _grow(self, most: int) -> None:
        self._most, (self.bad, self.good) = most, (binomials(rate, most) for rate in self._rates)
        self.powered = np.minimum(
            at_least(self.good.reaching, self._power).sum(axis=1) - 1, np.arange(most + 1)
        )

    def may_do(self, final: int) -> bool:
        """Whether any test of this size can meet the targets.

        The other endpoint passes with at least the power, so it lowers the error by at most that factor.
        """
        bad, good = (binomial(final, rate) for rate in self._rates)
        return most_power(bad, good, self._type1 / self._power) >= self._power - TIE

    def rules(self, interims: Integers, final: int, least_cutoff: int = 0) -> Floats:
        """The candidate rules, a row each.

        The columns are the interim size, the counts needed to continue and to succeed, and the probabilities
        of success at the bad rate and the good one.
        """
        if final > self._most:
            self._grow(final * 3 // 2)
        width, found = int(self.powered[interims].max()) + 1, [np.zeros((0, 5))]
        columns = np.arange(width)
        for needed in range(self.powered[final], least_cutoff, -1):
            bad, good = (table.both(interims, width, final, needed) for table in (self.bad, self.good))
            allowed = (columns > 0) & (columns <= needed) & (columns <= self.powered[interims, None])
            allowed &= at_most(bad * self._power, self._type1)
            if not allowed.any():
                break
            rows, cells = np.nonzero(
                allowed & at_least(good, self._power) & at_most(bad * self._power, self._type1 * good)
            )
            found.append(
                np.column_stack(
                    (interims[rows], cells, np.full(rows.size, needed), bad[rows, cells], good[rows, cells])
                )
            )
        return np.vstack(found)


class BothEndpoints:
    def __init__(self, spec: Spec, trial: Trial) -> None:
        self._spec, self._trial, toxic = spec, trial, spec.toxicity.rates
        self._type1_toxicity = spec.targets.type1_toxicity or 1
        self._response = _Endpoint(trial.p0, trial.p1, trial.type1, trial.power)
        self._tolerance = _Endpoint(
            1 - toxic["unacceptable"], 1 - toxic["acceptable"], self._type1_toxicity, trial.power
        )

    def improving(self, finals: Sequence[int], first_only: bool) -> list[TwoRules]:
        """The best design of each final size that lowers the expected sample size."""
        found: list[TwoRules] = []
        for final in track(finals, "Final sizes"):
            if not (self._response.may_do(final) and self._tolerance.may_do(final)):
                continue
            least = found[-1].size if found else math.inf
            interims = np.array(self._spec.totals[:1] or interim_sizes(self._spec, final), dtype=int)
            if (interims := interims[interims < least]).size and (best := self._best(interims, final)):
                found += [best] if best.size < least - TIE else []
            if found and (first_only or (interims.size and self._is_certain(final, found[-1].size))):
                break
        return found

    def _is_certain(self, final: int, least: float) -> bool:
        """Whether no larger design can expect fewer patients, even with the strictest interim boundaries."""
        first = np.arange(1, final + 1)
        goes_on = np.maximum(
            *(each.bad.reaching[first, each.powered[first]] for each in (self._response, self._tolerance))
        )
        return bool((first + goes_on * self._trial.power * (final + 1 - first)).min() >= least)

    def _best(self, interims: Integers, final: int) -> TwoRules | None:
        """The design with the smallest expected sample size. Power breaks ties."""
        response, tolerance = self._response, self._tolerance
        ones = response.rules(interims, final, self._trial.least_cutoff(final))
        others = tolerance.rules(interims, final)
        i, j = np.nonzero(ones[:, :1] == others[:, 0])
        power = ones[i, 4] * others[j, 4]
        feasible = at_least(power, self._trial.power) & at_most(ones[i, 3] * others[j, 4], self._trial.type1)
        feasible &= at_most(ones[i, 4] * others[j, 3], self._type1_toxicity)
        if not feasible.any():
            return None
        first, responders, in_all = ones[i[feasible], :3].T.astype(int)
        _, tolerating, tolerating_in_all = others[j[feasible], :3].T.astype(int)
        goes_on = np.maximum(
            response.bad.reaching[first, responders] * tolerance.good.reaching[first, tolerating],
            response.good.reaching[first, responders] * tolerance.bad.reaching[first, tolerating],
        )
        sizes, power = first + goes_on * (final - first), power[feasible]
        best = np.lexsort((-power, sizes.round(9)))[0]
        totals = int(first[best]), final
        counts = int(first[best] - tolerating[best]) + 1, int(final - tolerating_in_all[best]) + 1
        cutoffs = int(responders[best]) - 1, int(in_all[best]) - 1
        return TwoRules(totals, cutoffs, Boundary(totals, counts), float(power[best]), float(sizes[best]))
