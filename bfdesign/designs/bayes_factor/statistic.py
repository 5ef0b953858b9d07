"""The Bayes factor test: BF01 for every outcome, compared with its thresholds."""

import math
from collections.abc import Callable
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

    def _splits_one_prior(self, size: Size, thresholds: Criteria) -> bool:
        """Whether to compare P(H0 | data) with the thresholds, which saves a margin's second quadrature.

        Where the hypotheses divide one prior between them, that probability determines BF01. It loses only
        the digits of odds far beyond the thresholds.
        """
        h0, h1 = self.h0, self.h1
        if size.outcomes <= SMALL or not (isinstance(h0, TwoRates) and isinstance(h1, TwoRates)):
            return False
        prior_odds = h1.log_kept - h0.log_kept
        farthest = max((abs(prior_odds - math.log(each)) for each in astuple(thresholds) if each), default=0)
        is_one_prior = (h0.control, h0.treatment) == (h1.control, h1.treatment)
        return bool(h1.kept.cut) and is_one_prior and farthest <= _PLAIN_LOG_ODDS

    def _evidence_for_h0(self, size: Size, thresholds: Criteria) -> tuple[Floats, Callable[[float], float]]:
        """Values that rise with BF01, and the function that takes a log BF01 to their scale."""
        if not self._splits_one_prior(size, thresholds):
            return self.log_bf01(size), float
        assert isinstance(self.h0, TwoRates) and isinstance(self.h1, TwoRates)
        prior_odds = self.h1.log_kept - self.h0.log_kept
        return posterior_kept(self.h0, size), lambda log_bf01: 1 / (1 + math.exp(prior_odds - log_bf01))

    def look(self, size: Size, thresholds: Criteria, log_bf01: Floats | None = None) -> Look:
        """The look at a size. Pass `log_bf01` where several thresholds are tried on it."""
        values, scaled = self._evidence_for_h0(size, thresholds) if log_bf01 is None else (log_bf01, float)
        nowhere = np.zeros(size.shape, dtype=bool)
        k, k_f, k_ce = thresholds.k, thresholds.k_f, thresholds.k_ce
        # A relative tolerance on BF01 is an absolute one on its log.
        rejects = nowhere if k is None else values <= scaled(math.log(k) + TIE)
        # Where k_f and k_ce are equal they share one region, which saves much memory with a thousand looks.
        for_h0 = {each: values >= scaled(math.log(each) - TIE) for each in {k_f, k_ce} if each is not None}
        compelling = None if k_ce is None else for_h0[k_ce]
        futility = nowhere if k_f is None else for_h0[k_f]
        if k is not None and k_f is not None:
            futility = futility & ~rejects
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
