"""The statistics of the exact tests, for every outcome, where more responders are better."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...exact.beta import log_choose
from ...exact.lattice import Floats, Size, by_total, exp_in_place
from ...search.widest import short_decimal


def _difference(size: Size) -> Floats:
    control, treatment = (np.arange(patients + 1) / patients for patients in (size.control, size.treatment))
    differences: Floats = treatment - control[:, None]
    return differences


def _pooled_z(size: Size) -> Floats:
    pooled = np.arange(size.total + 1) / size.total
    error = np.sqrt(pooled * (1 - pooled) * (1 / size.control + 1 / size.treatment))
    error[[0, -1]] = 1  # If all or none responded, the difference and so z are 0.
    return _difference(size) / by_total(error, size.shape)


def _fisher_p(size: Size) -> Floats:
    """Fisher's one-sided p-value: given all responders, P(this many or more are in the treatment arm)."""
    ways = log_choose(size.control)[:, None] + log_choose(size.treatment)
    tails = exp_in_place(ways - by_total(log_choose(size.total), size.shape))
    for control in range(1, size.control + 1):
        tails[control, :-1] += tails[control - 1, 1:]
    return np.minimum(tails, 1)


@dataclass(frozen=True)
class Statistic:
    """A test statistic with its names and its value for every outcome.

    Its score is higher where the treatment looks better: the statistic itself, or −log of a p-value.
    """

    key: str
    name: str
    test: str
    values: Callable[[Size], Floats]
    is_p_value: bool = False
    possible: tuple[float, float] = (-math.inf, math.inf)

    def score_of(self, values: Floats) -> Floats:
        return -np.log(values) if self.is_p_value else values

    def cutoff_in(self, gap: Floats) -> float:
        """A short decimal whose score lies in a gap, or the nearest value that the statistic can take."""
        values = np.exp(-gap[::-1]) if self.is_p_value else gap
        return float(np.clip(short_decimal(values), *self.possible))


STATISTICS = {
    "barnard": Statistic("z", "z", "Barnard's test", _pooled_z),
    "boschloo": Statistic(
        "fisher_p", "Fisher's p", "Boschloo's test", _fisher_p, is_p_value=True, possible=(0, 1)
    ),
    "fisher": Statistic(
        "fisher_p", "Fisher's p", "Fisher's test", _fisher_p, is_p_value=True, possible=(0, 1)
    ),
    "difference": Statistic(
        "difference", "the difference", "the difference in rates", _difference, possible=(-1, 1)
    ),
}
