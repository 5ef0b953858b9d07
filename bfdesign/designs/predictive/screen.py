"""A screen of the maximum sample sizes of single-arm predictive designs that stop only for futility.

Power, type-I error and expected sample size all fall as theta_l rises. So a final cut-off is ruled out as
soon as one theta_l has too little power, and yet too high a type-I error or a larger expected sample size
than the best design so far.
"""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from ...exact.beta import binomial
from ...exact.lattice import Floats, Integers
from ...exact.screen_counts import FirstPassages
from ...exact.ties import TIE
from ...search.single_arm import Setting

_SLACK = 1e-8
_ROUNDS = 30
_FIRST_STEP = 0.1
_LOGITS = (-60.0, 18.0)
_CHANCES_AT_ONCE = 4_000_000


class SizeScreen:
    """Lower bounds on the expected sample size, for maximum sample sizes given in increasing order.

    `least` is the smallest expected sample size of any design so far.
    """

    def __init__(self, setting: Setting, most_patients: int, theta_l: float | None) -> None:
        self._setting, self._theta_l, self.least = setting, theta_l, math.inf
        self._next = [setting.prior.next_responds(patients) for patients in range(most_patients)]
        self._passages = FirstPassages(
            (setting.p0, setting.p1), most_patients, self._most_cutoff(most_patients) + 1
        )
        self._least_cutoff = 0
        # For each cut-off, the logit of the last theta_l with too little power. The next size starts there.
        self._guesses = np.zeros(most_patients)

    def _most_cutoff(self, final: int) -> int:
        return (
            int((np.cumsum(binomial(final, self._setting.p1)[:0:-1]) >= self._setting.power - _SLACK).sum())
            - 1
        )

    def _can_discern(self, cutoff: int, final: int) -> bool:
        """Whether any rule with this final cut-off could meet both error targets.

        Success is certain once the responders exceed the cut-off, so the most powerful test depends only on
        when they do.
        """
        patients = np.arange(cutoff + 1, max(final, cutoff + 1) + 1)
        null, hoped = (
            np.append(0, special.bdtrc(cutoff, patients, rate))
            for rate in (self._setting.p0, self._setting.p1)
        )
        return bool(
            null[-1] < self._setting.type1
            or np.interp(self._setting.type1, null, hoped) >= self._setting.power - _SLACK
        )

    def lower_bound(self, totals: Sequence[int], cutoffs: Integers) -> float:
        """A lower bound on the expected sample size at these looks; infinite if no design can be optimal."""
        final = totals[-1]
        while self._least_cutoff < final and not self._can_discern(self._least_cutoff, final):
            self._least_cutoff += 1
        cutoffs = cutoffs[(cutoffs >= self._least_cutoff) & (cutoffs <= self._most_cutoff(final))]
        if not cutoffs.size:
            return math.inf
        batches = np.array_split(
            cutoffs, min(1 + cutoffs.size * len(totals) * cutoffs.max() // _CHANCES_AT_ONCE, cutoffs.size)
        )
        return min(self._of_batch(np.array(totals), batch) for batch in batches[::-1])

    def _chances(self, totals: Integers, cutoffs: Integers) -> Floats:
        """The predictive probabilities of success, by interim, final cut-off and count.

        The value is 1 for a count above the look's sample size or above the cut-off.
        """
        counts = int(cutoffs.max()) + 1
        values = (np.arange(counts + 1) > cutoffs[:, None]).astype(float)
        found, index = np.ones((totals.size - 1, cutoffs.size, counts)), totals.size - 2
        for patients in range(totals[-1] - 1, totals[0] - 1, -1):
            width = min(counts, patients + 1)
            responds, fails = self._next[patients]
            values[:, :width] = (
                values[:, 1 : width + 1] * responds[:width] + values[:, :width] * fails[:width]
            )
            if patients == totals[index]:
                found[index, :, :width], index = values[:, :width], index - 1
        return found

    def _figures(self, totals: Integers, cutoffs: Integers, looks: Integers) -> tuple[Floats, Floats, Floats]:
        """The power, type-I error and expected size, from the look at which each count becomes futile."""
        setting, sizes = self._setting, totals[looks[:, : cutoffs.max() + 1]]
        null, hoped = self._passages.failures(sizes) * (np.arange(sizes.shape[1]) <= cutoffs[:, None])
        type1 = 1 - null.sum(axis=1) if setting.binding else special.bdtrc(cutoffs, totals[-1], setting.p0)
        saved = ((hoped if setting.objective == "en_h1" else null) * (totals[-1] - sizes)).sum(axis=1)
        return 1 - hoped.sum(axis=1), type1, totals[-1] - saved

    def _of_batch(self, totals: Integers, cutoffs: Integers) -> float:
        setting, chances = self._setting, self._chances(totals, cutoffs)
        low, high = (np.full(cutoffs.size, end) for end in _LOGITS)
        bounds = np.zeros(cutoffs.size)
        stops = np.array([np.full(cutoffs.size, end) for end in (-9, -99)])
        settled = math.inf
        for step in _FIRST_STEP * 2 ** np.arange(_ROUNDS):
            # Step away from the guess until both sides are known, and then bisect.
            down, up = np.maximum((low + high) / 2, high - step), np.minimum((low + high) / 2, low + step)
            middle = self._guesses[cutoffs] if step == _FIRST_STEP else np.where(high < _LOGITS[1], down, up)
            theta_l = (
                special.expit(middle)
                if self._theta_l is None
                else np.full(cutoffs.size, self._theta_l * (1 - TIE))
            )
            looks = (chances >= theta_l[:, None]).sum(axis=0, dtype=np.int16).astype(np.int64)
            power, type1, size = self._figures(totals, cutoffs, looks)
            is_too_bold, errs = power < setting.power - _SLACK, type1 > setting.type1 + _SLACK
            is_sure = (power > setting.power + _SLACK) & (type1 < setting.type1 - _SLACK)
            self.least = min(self.least, float(size[is_sure].min(initial=math.inf)))
            if self._theta_l is not None:
                return float(size[~is_too_bold & ~errs].min(initial=math.inf))
            low, high = np.where(is_too_bold, low, middle), np.where(is_too_bold, middle, high)
            bounds = np.where(is_too_bold, np.where(errs, math.inf, size), bounds)
            self._guesses[cutoffs] = np.where(
                is_too_bold, np.minimum(middle + _FIRST_STEP / 4, 17), self._guesses[cutoffs]
            )
            stops[is_too_bold.astype(int), np.arange(cutoffs.size)] = looks.sum(axis=1)
            # If the two rules differ by one stopping count, no other lies between them and bisection is done.
            is_settled = stops[0] - stops[1] == 1
            settled = min(settled, float(bounds[is_settled].min(initial=math.inf)))
            if not (is_open := (bounds < math.inf) & (bounds <= self.least + _SLACK) & ~is_settled).all():
                cutoffs, low, high, bounds = (each[is_open] for each in (cutoffs, low, high, bounds))
                chances, stops = chances[:, is_open], stops[:, is_open]
            if not cutoffs.size:
                break
        return min(settled, float(bounds.min(initial=math.inf)))
