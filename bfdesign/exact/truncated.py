"""Priors that are truncated to a hypothesis, and the probability that each gives to the outcomes.

That probability is linear in the prior. So a mixture's is the sum over its components, or in two arms its
pairs of components, and only the sum is divided by the prior mass that truncation keeps.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial, reduce
from itertools import product

import numpy as np
from scipy.special import betaln

from .beta import Beta, log_choose
from .lattice import Counts, Floats, Size, by_total, exp_in_place
from .margin import exceeds_by_lattice, log_exceeds_by
from .mass import Model
from .mixture import RatePrior

# On a large lattice, counts of an arm with less mass than 1e-26 are left out.
_LOG_NEGLIGIBLE = -60.0
_MOST_KEPT = 2_000_000
_NO_PATIENTS = Size(0, 0)
_LOG_UNDERFLOW = -600.0


def log_exceeds(lower: Beta, upper: Beta) -> float:
    """Log P(upper > lower), as a sum of positive terms. Both tails stay relatively accurate, for any shapes.

    With Beta(A1, B1) for the lower rate, Beta(A2, B2) for the upper, and
    h = B(A1 + A2, B1 + B2) / (B(A1, B1)·B(A2, B2)), raising A1 by one lowers the probability by h / A1, and
    raising B2 by one lowers it by h / B2.
    """
    if lower.mean < upper.mean and (other := _log_series(upper, lower)) < math.log(0.5):
        return math.log1p(-math.exp(other))
    return _log_series(lower, upper)


def _log_h(lower: Beta, upper: Beta) -> float:
    pooled = betaln(lower.a + upper.a, lower.b + upper.b)
    return float(pooled - betaln(lower.a, lower.b) - betaln(upper.a, upper.b))


def _log_series(lower: Beta, upper: Beta) -> float:
    """Log P(upper > lower), as the series that raises A1 and B2 in turn. Late terms shrink fourfold."""
    length = 64
    while True:
        steps = np.arange(float(length))
        a1, b1, a2, b2 = lower.a + steps, lower.b, upper.a, upper.b + steps
        total = a1 + b2 + (b1 + a2)
        after_a1 = (a1 + a2) * (a1 + b1) / (total * a1)
        log_ratios = np.log(after_a1 * (b1 + b2) * (a2 + b2) / ((total + 1) * b2))
        terms = np.cumsum(log_ratios) - log_ratios + np.log(1 / a1 + after_a1 / b2)
        largest = terms.max()
        if terms[-1] < largest - 45:
            return _log_h(lower, upper) + float(largest) + math.log(np.exp(terms - largest).sum())
        length *= 4


def log_exceeds_lattice(lower: Beta, lower_patients: int, upper: Beta, upper_patients: int) -> Floats:
    """Log P(upper > lower) after every outcome: the lower arm's responders by the upper arm's.

    It starts in the least likely corner, and adds what each responder fewer in the lower arm, or more in
    the upper arm, contributes.
    """
    pooled = Beta(lower.a + upper.a, lower.b + upper.b).log_sequence(
        max(lower_patients + upper_patients - 1, 0)
    )
    pooled += _log_h(lower, upper)
    rows, columns = lower.log_sequence(lower_patients), upper.log_sequence(upper_patients)

    corner = log_exceeds(lower.updated(lower_patients, lower_patients), upper.updated(0, upper_patients))
    upwards = pooled[:lower_patients] - rows[1:] - columns[0]
    upwards = upwards[::-1] - np.log(lower.b + np.arange(lower_patients))

    terms = np.empty((lower_patients + 1, upper_patients + 1))
    terms[::-1, 0] = np.logaddexp.accumulate(np.concatenate(([corner], upwards)))
    across = columns[:-1] + np.log(upper.a + np.arange(upper_patients))
    np.subtract(by_total(pooled, (lower_patients + 1, upper_patients)), across, out=terms[:, 1:])
    terms[:, 1:] -= rows[:, None]
    return _log_cumulative_sums(terms)


def _log_cumulative_sums(terms: Floats) -> Floats:
    """The log of each row's cumulative sums, in place. Only terms that would underflow are added in logs."""
    tiny = terms[:, 0] < _LOG_UNDERFLOW
    corner = terms[tiny]
    np.cumsum(exp_in_place(terms), axis=1, out=terms)
    np.log(terms, out=terms)
    if corner.size:
        width = max(1, int((terms[-1] < _LOG_UNDERFLOW).sum()))  # The last row is the least likely.
        terms[tiny, :width] = np.logaddexp.accumulate(corner[:, :width], axis=1)
    return terms


@dataclass(frozen=True)
class Truncation:
    """The effects that truncation keeps: all (side 0), those above a cut (1) or those below it (−1).

    With an `upper` cut too, side 1 keeps what lies between the two, and side −1 what lies outside.
    """

    side: int = 0
    cut: float = 0.0
    upper: float | None = None

    @property
    def is_one_margin(self) -> bool:
        """Whether it keeps one side of a single cut other than 0."""
        return bool(self.side and self.cut) and self.upper is None

    def log_mass(self, log_beyond: Callable[[float, int], Floats]) -> Floats:
        """The log mass of the kept effects, given the log mass above (1) or below (−1) a cut."""
        if self.upper is None:
            return log_beyond(self.cut, self.side)
        below, above = log_beyond(self.cut, -1), log_beyond(self.upper, 1)
        if self.side < 0:
            outside: Floats = np.logaddexp(below, above)
            return outside
        # Taking the difference of the two smaller tails keeps the digits of a small mass.
        whole = np.where(below > above, log_beyond(self.cut, 1), log_beyond(self.upper, -1))
        between: Floats = whole + np.log(-np.expm1(np.minimum(np.minimum(below, above) - whole, -1e-16)))
        return between


@lru_cache(maxsize=2048)
def _log_unscaled(prior: RatePrior, kept: Truncation, patients: int) -> Floats:
    """One rate's log sequence probabilities under the truncated prior, before it is renormalised.

    They are cached: the tails are slow to compute, and both the rule and its evaluation need them.
    """

    def of(part: Beta) -> Floats:
        logs = part.log_sequence(patients)
        if kept.side:
            logs += kept.log_mass(partial(part.log_posterior_tail, patients))
        return logs

    return reduce(np.logaddexp, (math.log(weight) + of(part) for weight, part in prior.parts))


@dataclass(frozen=True)
class OneRate(Model):
    """One rate for all patients."""

    prior: RatePrior
    kept: Truncation = Truncation()

    @cached_property
    def log_kept(self) -> float:
        """Log of the prior mass that truncation keeps."""
        return float(_log_unscaled(self.prior, self.kept, 0)[0])

    def log_sequence(self, size: Size) -> Floats:
        return by_total(_log_unscaled(self.prior, self.kept, size.total) - self.log_kept, size.shape)


@dataclass(frozen=True)
class TwoRates(Model):
    """A prior per arm. The effect is treatment − control."""

    control: RatePrior
    treatment: RatePrior
    kept: Truncation = Truncation()

    @property
    def _pairs(self) -> list["_Pair"]:
        parts = product(self.control.parts, self.treatment.parts)
        return [
            _Pair(math.log(v) + math.log(w), control, treatment, self.kept)
            for (v, control), (w, treatment) in parts
        ]

    @cached_property
    def log_kept(self) -> float:
        """Log of the prior mass that truncation keeps."""
        return self._log_unscaled_at(_NO_PATIENTS, (0, 0))

    def _log_unscaled_at(self, size: Size, counts: Counts) -> float:
        return float(np.logaddexp.reduce([pair.log_sequence_at(size, counts) for pair in self._pairs]))

    def log_sequence(self, size: Size) -> Floats:
        return reduce(np.logaddexp, (pair.log_sequence(size, self.log_kept) for pair in self._pairs))

    def log_sequence_at(self, size: Size, counts: Counts) -> float:
        return self._log_unscaled_at(size, counts) - self.log_kept

    def _large_mass(self, size: Size) -> Floats:
        mass = np.zeros(size.shape)
        for pair in self._pairs:
            pair.add_mass(mass, size, self.log_kept)
        return mass


@dataclass(frozen=True)
class _Pair:
    """One Beta per arm with its log weight. `log_kept` in its methods is that of the whole prior."""

    log_weight: float
    control: Beta
    treatment: Beta
    kept: Truncation

    def log_sequence(self, size: Size, log_kept: float) -> Floats:
        logs = self._log_kept_lattice(size)
        logs += self.treatment.log_sequence(size.treatment) + (self.log_weight - log_kept)
        logs += self.control.log_sequence(size.control)[:, None]
        return logs

    def log_sequence_at(self, size: Size, counts: Counts) -> float:
        control, treatment = counts
        logs = (
            self.control.log_sequence(size.control)[control]
            + self.treatment.log_sequence(size.treatment)[treatment]
        )
        if self.kept.side:
            posterior = (
                self.control.updated(control, size.control),
                self.treatment.updated(treatment, size.treatment),
            )
            logs += self.kept.log_mass(lambda cut, side: np.array(_log_beyond(*posterior, cut, side)))
        return self.log_weight + float(logs)

    def add_mass(self, mass: Floats, size: Size, log_kept: float) -> None:
        """Add this pair's outcome probabilities to `mass`, skipping the counts whose mass is negligible.

        The remaining counts form the lattice of a smaller trial with updated priors.
        """
        arms = (self.control, size.control), (self.treatment, size.treatment)
        logs = [prior.log_sequence(patients) + log_choose(patients) for prior, patients in arms]
        likely = [np.flatnonzero(each > log_kept + _LOG_NEGLIGIBLE) for each in logs]
        rows, columns = (slice(int(each[0]), int(each[-1]) + 1) for each in likely)
        control = self.control.updated(rows.start, rows.start + size.control + 1 - rows.stop)
        treatment = self.treatment.updated(columns.start, columns.start + size.treatment + 1 - columns.stop)
        inner = Size(rows.stop - rows.start - 1, columns.stop - columns.start - 1)
        updated = replace(self, control=control, treatment=treatment)
        by_row, by_column = logs[0][rows, None] + (self.log_weight - log_kept), logs[1][columns]
        if self.kept.is_one_margin:
            window = updated.beyond_margin(inner) * np.exp(by_row)
            window *= np.exp(by_column)
        else:
            window = updated._log_kept_lattice(inner)
            window += by_row
            window += by_column
            exp_in_place(window)
        mass[rows, columns] += window

    def beyond_margin(self, size: Size) -> Floats:
        """After every outcome, the probability of the kept side of a margin. Callers must not change it."""
        side, arms = self.kept.side, self._arms(size, self.kept.side)
        return exceeds_by_lattice(*arms, side * self.kept.cut)[::side, ::side]

    def _arms(self, size: Size, side: int) -> tuple[Beta, int, Beta, int]:
        """Each arm's prior and size. Below a cut is above its negative, in one minus the rates."""
        if side < 0:
            return self.control.mirrored(), size.control, self.treatment.mirrored(), size.treatment
        return self.control, size.control, self.treatment, size.treatment

    def _log_kept_lattice(self, size: Size) -> Floats:
        def log_beyond(cut: float, side: int) -> Floats:
            arms = self._arms(size, side)
            logs = np.log(exceeds_by_lattice(*arms, side * cut)) if cut else _log_exceeds(size, *arms)
            return logs[::side, ::side]

        return self.kept.log_mass(log_beyond) if self.kept.side else np.zeros(size.shape)


_last_lattices = lru_cache(maxsize=2)(log_exceeds_lattice)


def _log_exceeds(size: Size, *arms: Beta | int) -> Floats:
    """Log P(upper > lower) after every outcome, cached as the design and analysis priors are often equal."""
    if size.outcomes > _MOST_KEPT:
        return _last_lattices.__wrapped__(*arms)
    return _last_lattices(*arms).copy()


@lru_cache(maxsize=256)
def _log_beyond(control: Beta, treatment: Beta, cut: float, side: int) -> float:
    lower, upper = (control, treatment) if side > 0 else (treatment, control)
    return log_exceeds_by(lower, upper, side * cut) if cut else log_exceeds(lower, upper)


def difference_above(control: RatePrior, treatment: RatePrior, cut: float) -> float:
    """P(treatment − control > cut), for any cut."""
    return (
        math.exp(TwoRates(control, treatment, Truncation(1, cut)).log_kept)
        if abs(cut) < 1
        else float(cut < 0)
    )


def posterior_kept(model: OneRate | TwoRates, size: Size) -> Floats:
    """For every outcome, the posterior probability of the kept effects under the untruncated prior."""
    match model:
        case TwoRates(Beta() as control, Beta() as treatment, kept) if kept.is_one_margin:
            return np.minimum(_Pair(0, control, treatment, kept).beyond_margin(size), 1)
    untruncated = replace(model, kept=Truncation()).log_sequence(size)
    return np.minimum(exp_in_place(model.log_sequence(size) + model.log_kept - untruncated), 1)
