"""The statistics of the two-arm tests, for every outcome, where more responders are better."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...exact import two_by_two
from ...exact.beta import log_choose
from ...exact.gaps import short_decimal
from ...exact.lattice import Floats, Size, by_total, exp_in_place

# From the size, the observed control and treatment rates and the margin, to a signed statistic.
Signed = Callable[[Size, Floats, Floats, float], Floats]
# A large lattice is worked through in strips, which keeps the temporary arrays small.
_ROWS_AT_ONCE = 128


def _difference(size: Size, control: Floats, treatment: Floats, margin: float) -> Floats:
    return treatment - control


def lattice(signed: Signed, size: Size, margin: float) -> Floats:
    """A signed statistic for every outcome."""
    control, treatment = (np.arange(patients + 1) / patients for patients in (size.control, size.treatment))
    values = np.empty(size.shape)
    for start in range(0, size.control + 1, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        values[rows] = signed(size, control[rows, None], treatment, margin)
    if margin and size.control == size.treatment:
        # Swapping the arms and the two outcomes gives the same value, and rounding must not part the two.
        return (values + values[::-1, ::-1].T) / 2
    return values


def _one_sided_fisher(size: Size) -> Floats:
    """Given the total responders, the probability of this many or more in the treatment arm."""
    ways = log_choose(size.control)[:, None] + log_choose(size.treatment)
    tails = exp_in_place(ways - by_total(log_choose(size.total), size.shape))
    for control in range(1, size.control + 1):
        tails[control, :-1] += tails[control - 1, 1:]
    return np.minimum(tails, 1)


def _two_sided_fisher(size: Size) -> Floats:
    """Swapping responders and non-responders keeps the p-value, so half of the totals give the others."""
    lower_half = np.arange(size.total // 2 + 1)
    by_responders = np.empty((size.total + 1, size.treatment + 1))
    for start in range(0, lower_half.size, _ROWS_AT_ONCE):
        totals = lower_half[start : start + _ROWS_AT_ONCE]
        p_values = two_by_two.two_sided_fisher_ps(size, totals)
        by_responders[size.total - totals] = p_values[:, ::-1]
        by_responders[totals] = p_values
    treated = np.arange(size.treatment + 1)
    values: Floats = by_responders[np.arange(size.control + 1)[:, None] + treated, treated]
    return values


def normal_p(z: Floats, two_sided: bool) -> Floats:
    """The p-value of a z statistic. It is kept above 0, so that its log is finite."""
    p_values: Floats = 2 * special.ndtr(-np.abs(z)) if two_sided else special.ndtr(-z)
    return np.maximum(p_values, 1e-300)


@dataclass(frozen=True)
class Statistic:
    """A test's statistic. `signed` is None where it is Fisher's p-value.

    A large-sample test compares the normal p-value of its z with the level. A test that `runs_at_its_level`
    has that level as its cut-off; the others have a cut-off that is calibrated to it.
    """

    key: str
    test: str
    signed: Signed | None
    is_large_sample: bool = False
    runs_at_its_level: bool = False
    takes_margin: bool = False

    @property
    def is_p_value(self) -> bool:
        """Whether its cut-offs are p-values."""
        return self.is_large_sample or self.signed is None

    @property
    def possible(self) -> tuple[float, float]:
        """The range of its cut-offs."""
        if self.is_p_value:
            return 0, 1
        return (-1, 1) if self.signed is _difference else (-math.inf, math.inf)

    def values(self, size: Size, margin: float, two_sided: bool) -> Floats:
        """For every outcome, the value that is compared with a cut-off."""
        if self.signed is None:
            return _two_sided_fisher(size) if two_sided else _one_sided_fisher(size)
        values = lattice(self.signed, size, margin)
        if self.is_large_sample:
            return normal_p(values, two_sided)
        return np.abs(values) if two_sided else values

    def score_of(self, values: Floats) -> Floats:
        """Values on a scale that rises with the evidence against H0: −log of a p-value, or else the value."""
        return -np.log(values) if self.is_p_value else values

    def cutoff_in(self, gap: Floats) -> float:
        """A short decimal whose score lies in a gap, or the nearest value that the statistic can take."""
        values = np.exp(-gap[::-1]) if self.is_p_value else gap
        return float(np.clip(short_decimal(values), *self.possible))


def _large_sample(test: str, signed: Signed, takes_margin: bool) -> Statistic:
    return Statistic(
        "z", test, signed, is_large_sample=True, runs_at_its_level=True, takes_margin=takes_margin
    )


STATISTICS = {
    "barnard": Statistic("z", "Barnard's test", two_by_two.score_z, takes_margin=True),
    "boschloo": Statistic("fisher_p", "Boschloo's test", None),
    "fisher": Statistic("fisher_p", "Fisher's test", None, runs_at_its_level=True),
    "difference": Statistic("difference", "the difference in rates", _difference, takes_margin=True),
    "chi-square": _large_sample("the chi-square test", two_by_two.score_z, takes_margin=True),
    "yates": _large_sample("the Yates chi-square test", two_by_two.yates_z, takes_margin=False),
    "wald": _large_sample("the Wald test", two_by_two.wald_z, takes_margin=True),
}
