"""The Bayes factor test: BF01 for every outcome, compared with its thresholds."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from ...exact.lattice import SMALL, Counts, Floats, Region, Size
from ...exact.mass import Model
from ...exact.rule import Look
from ...exact.ties import TIE
from ...exact.truncated import TwoRates, posterior_kept

_PLAIN_LOG_ODDS = math.log(200)


@dataclass(frozen=True)
class Criteria:
    """The thresholds on BF01 at one look. None switches a conclusion off."""

    k: float | None
    k_f: float | None
    k_ce: float | None


@dataclass(frozen=True)
class BayesFactorTest:
    """Two hypotheses with their analysis priors.

    A two-sided test has a `better` side: 1 if higher rates are better and −1 if lower ones are, compared
    with the control arm or, in a single arm, with `p0`.
    """

    h0: Model
    h1: Model
    better: int = 0
    p0: float = 0.0

    def log_bf01(self, size: Size) -> Floats:
        logs = self.h1.log_sequence(size)
        return np.subtract(self.h0.log_sequence(size), logs, out=logs if logs.flags.writeable else None)

    def log_bf01_at(self, size: Size, counts: Counts) -> float:
        return self.h0.log_sequence_at(size, counts) - self.h1.log_sequence_at(size, counts)

    def _near(self, size: Size, thresholds: Criteria) -> Floats:
        """log BF01, accurate at least around these thresholds.

        A margin takes a quadrature for each hypothesis. Where they divide one prior between them, one
        posterior mass is 1 minus the other, which loses only the digits of odds far beyond the thresholds.
        """
        h0, h1 = self.h0, self.h1
        if not (
            isinstance(h0, TwoRates) and isinstance(h1, TwoRates) and h1.kept.cut and size.outcomes > SMALL
        ):
            return self.log_bf01(size)
        prior_odds = h1.log_kept - h0.log_kept
        farthest = max((abs(prior_odds - math.log(each)) for each in astuple(thresholds) if each), default=0)
        if (h0.control, h0.treatment) != (h1.control, h1.treatment) or farthest > _PLAIN_LOG_ODDS:
            return self.log_bf01(size)
        mass = posterior_kept(h1, size)
        logs: Floats = np.log(np.maximum(1 / np.maximum(mass, 1e-300) - 1, 1e-300))
        return logs + prior_odds

    def look(self, size: Size, thresholds: Criteria, log_bf01: Floats | None = None) -> Look:
        """The look at a size. Pass `log_bf01` where several thresholds are tried on it."""
        logs = self._near(size, thresholds) if log_bf01 is None else log_bf01
        nowhere = np.zeros(size.shape, dtype=bool)
        k, k_f, k_ce = thresholds.k, thresholds.k_f, thresholds.k_ce
        # A relative tolerance on BF01 is an absolute one on its log.
        rejects = nowhere if k is None else logs <= math.log(k) + TIE
        futility = nowhere if k_f is None else (logs >= math.log(k_f) - TIE) & ~rejects
        compelling = None if k_ce is None else logs >= math.log(k_ce) - TIE
        if k_ce and k_ce == k_f and k is None:  # With a thousand looks, a second copy takes much memory.
            compelling = futility
        if not self.better:
            return Look(size, futility, rejects, nowhere, compelling)
        looks_better = self._looks_better(size)
        return Look(size, futility, rejects & looks_better, rejects & ~looks_better, compelling)

    def _looks_better(self, size: Size) -> Region:
        treatment = np.arange(size.treatment + 1) / size.treatment
        control = np.arange(size.control + 1) / size.control if size.control else np.array([self.p0])
        better: Region = self.better * (treatment - control[:, None]) > 1e-12
        return better


def bf01_at_posterior(probability: float, log_prior_odds: float) -> float:
    """The BF01 at which P(H1 | data) takes this value: posterior odds are prior odds over BF01."""
    return math.exp(log_prior_odds) * (1 - probability) / probability


def posterior_at_bf01(bf01: float, log_prior_odds: float) -> float:
    """P(H1 | data) where the Bayes factor takes this value."""
    return 1 / (1 + bf01 * math.exp(-log_prior_odds))
