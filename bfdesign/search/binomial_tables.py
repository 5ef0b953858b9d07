"""The binomial sums of a two-stage rule in counts, for all interims and cut-offs at once."""

from functools import lru_cache

import numpy as np

from ..exact.beta import binomial
from ..exact.lattice import Floats, Integers


class Binomials:
    """Binomial masses and upper tail probabilities at one rate, for every sample size up to a limit."""

    def __init__(self, rate: float, most: int) -> None:
        self.mass, self.reaching = np.zeros((2, most + 1, most + 2))
        for patients in range(most + 1):
            self.mass[patients, : patients + 1] = binomial(patients, rate)
        self.reaching[:] = np.cumsum(self.mass[:, ::-1], axis=1)[:, ::-1]

    def both(self, interims: Integers, width: int, final: int, needed: int) -> Floats:
        """P(c or more at the interim, and `needed` or more in all), by interim size and c below the width."""
        rest = np.maximum(needed - np.arange(width - 1), 0)
        lost = np.zeros((interims.size, width))
        lost[:, 1:] = self.mass[interims, : width - 1] * self.reaching[(final - interims)[:, None], rest]
        kept: Floats = self.reaching[final, needed] - np.cumsum(lost, axis=1)
        return kept


binomials = lru_cache(maxsize=4)(Binomials)
