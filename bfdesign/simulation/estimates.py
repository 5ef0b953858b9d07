"""A simulated estimate beside its exact figure, and whether the two agree."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

BATCH = 100_000
# A figure disagrees if chance would put its estimate this far out less than once in a million runs.
_SURPRISE = 5e-7
_STANDARD_ERRORS = 5


@dataclass(frozen=True)
class Estimated:
    exact: float
    estimate: float
    standard_error: float
    agrees: bool


def proportion(events: int, trials: int, exact: float) -> Estimated:
    estimate, rate = events / trials, min(max(exact, 0), 1)
    tail = min(special.bdtr(events, trials, rate), special.bdtr(trials - events, trials, 1 - rate))
    error = math.sqrt(estimate * (1 - estimate) / trials)
    return Estimated(exact, estimate, error, bool(tail > _SURPRISE))


def mean_size(
    ended_at: list[int], totals: list[int], exact: float, exact_deviation: float | None
) -> Estimated:
    trials, estimate = sum(ended_at), float(np.average(totals, weights=ended_at))
    error = math.sqrt(np.average((np.array(totals) - estimate) ** 2, weights=ended_at) / trials)
    # The second term allows for stops so rare that their count is far from normal.
    spread = error if exact_deviation is None else exact_deviation / math.sqrt(trials)
    allowed = _STANDARD_ERRORS * (spread + (totals[-1] - totals[0]) / trials)
    return Estimated(exact, estimate, error, abs(estimate - exact) <= allowed + 1e-9)
