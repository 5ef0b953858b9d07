"""A simulated estimate beside its exact figure, and whether the two agree."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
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


def _log_choose(n: int, k: int | NDArray[np.int64]) -> NDArray[np.float64]:
    return np.asarray(special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1))


def _lower_tail(events: int, trials: int, rate: float, own_trials: int | None) -> float:
    """The chance of so few events. Against a rate that was itself simulated, this is Fisher's exact test."""
    if own_trials is None:
        return float(special.bdtr(events, trials, rate))
    own_events = math.floor(rate * own_trials)
    both = events + own_events
    own = np.arange(own_events, min(both, own_trials) + 1)
    ways = _log_choose(own_trials, own) + _log_choose(trials, both - own)
    return float(np.exp(ways - _log_choose(own_trials + trials, both)).sum())


def proportion(
    events: int, trials: int, exact: float, span: Sequence[int] = (), own_trials: int | None = None
) -> Estimated:
    """A probability, estimated by the share of the trials with the event.

    `span` has the counts that other decisions in borderline trials would give. `own_trials` is the number
    of trials behind the result's figure, if that was simulated too.
    """
    estimate, rate = events / trials, min(max(exact, 0), 1)
    tail = min(
        _lower_tail(max([events, *span]), trials, rate, own_trials),
        _lower_tail(trials - min([events, *span]), trials, 1 - rate, own_trials),
    )
    error = math.sqrt(estimate * (1 - estimate) / trials)
    return Estimated(exact, estimate, error, bool(tail > _SURPRISE))


def mean_size(
    ended_at: list[int], totals: Sequence[float], exact: float, exact_deviation: float | None
) -> Estimated:
    trials, estimate = sum(ended_at), float(np.average(totals, weights=ended_at))
    error = math.sqrt(np.average((np.array(totals) - estimate) ** 2, weights=ended_at) / trials)
    # The second term allows for stops so rare that their count is far from normal.
    spread = error if exact_deviation is None else exact_deviation / math.sqrt(trials)
    allowed = _STANDARD_ERRORS * (spread + (totals[-1] - totals[0]) / trials)
    return Estimated(exact, estimate, error, abs(estimate - exact) <= allowed + 1e-9 * max(1, exact))
