"""The probability that one Beta rate exceeds another, as sums of positive terms.

With Beta(A1, B1) for the lower rate, Beta(A2, B2) for the upper, and
h = B(A1 + A2, B1 + B2) / (B(A1, B1)·B(A2, B2)), raising A1 by one lowers the probability by h / A1, and
raising B2 by one lowers it by h / B2. Positive terms keep both tails relatively accurate, for any shapes.
"""

import math

import numpy as np
from scipy.special import betaln

from .beta import Beta
from .lattice import Floats, by_total, exp_in_place

_LOG_UNDERFLOW = -600.0


def log_exceeds(lower: Beta, upper: Beta) -> float:
    """Log P(upper > lower)."""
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
