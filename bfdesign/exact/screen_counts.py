"""Many single-arm boundaries at once: the fast paths of the searches with many looks.

They only screen: every design that passes is then evaluated exactly.
"""

from collections.abc import Sequence

import numpy as np

from .beta import binomial
from .forecast import binomial_transition
from .lattice import Floats, Integers

# Counts whose mass is under this in every rule are dropped.
_NEGLIGIBLE = 1e-18


def between_boundaries(
    totals: Sequence[int], going_on: Integers, succeeding: Integers, rate: float
) -> tuple[Floats, Floats]:
    """The probability of rejecting H0 and the expected sample size, for many rules at once.

    By look and rule, `going_on` is the smallest count that is not futile, and `succeeding` the smallest that
    rejects H0. Only the band of counts that continue is carried forward.
    """
    rules = going_on.shape[1]
    mass, first, patients = np.ones((1, rules)), 0, 0
    success, size = np.zeros((2, rules))
    for total, least, enough in zip(totals, going_on, succeeding, strict=True):
        size += (total - patients) * mass.sum(axis=0)
        if total == patients + 1:
            grown = np.zeros((len(mass) + 1, rules))
            np.multiply(mass, 1 - rate, out=grown[:-1])
            grown[1:] += mass * rate
        else:
            grown = binomial_transition(rate, len(mass) - 1, len(mass) - 1 + total - patients).T @ mass
        counts = np.arange(first, first + len(grown))[:, None]
        lowest = max(int(enough.min()) - first, 0)
        success += np.einsum("cr,cr->r", grown[lowest:], counts[lowest:] >= enough)
        grown *= (counts >= least) & (counts < enough)
        if not (running := np.flatnonzero(grown.max(axis=1) > _NEGLIGIBLE)).size:
            break
        mass, first, patients = grown[running[0] : running[-1] + 1], first + running[0], total
    return success, size


class FirstPassages:
    """The stopping probabilities of futility-only rules, given by the size at which each count stops.

    A trial that stops with y responders does so at that count's sample size. Any path to that point that
    stopped earlier did so with a lower count, which gives a triangular system with one equation per count.
    """

    def __init__(self, rates: Sequence[float], most_patients: int, most_count: int) -> None:
        self._width = most_count + 1
        masses = np.zeros((len(rates), most_patients + 1, self._width))
        for patients in range(most_patients + 1):
            masses[:, patients, : patients + 1] = binomial(patients, rates, slice(self._width))
        self._masses = np.where(masses > 1e-100, masses, 0).reshape(len(rates), -1)

    def failures(self, sizes: Integers) -> Floats:
        """By rate, rule and count, the probability of failing there. `sizes` is by rule and count."""
        places = sizes * self._width + np.arange(sizes.shape[1])
        found: Floats = self._masses.take(places, axis=1)
        for count in range(1, sizes.shape[1]):
            between = self._masses.take(places[:, count, None] - places[:, :count], axis=1)
            found[..., count] -= np.einsum("prc,prc->pr", between, found[..., :count])
        return found
