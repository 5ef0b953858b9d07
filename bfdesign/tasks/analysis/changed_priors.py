"""The Bayes factor of one set of data under priors that count for less, or that are more sceptical."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy import special

from ...exact.mixture import RatePrior, after_imagined_patients
from ...exact.ties import TIE
from ...exact.truncated import OneRate, TwoRates
from ...spec.models import Spec
from ...spec.scenarios import models
from ...spec.values.prior_words import is_flat
from ...spec.values.priors import FLAT, ArmPriors, Prior
from .observed import Observed

MOST_SCEPTICS = 1000
SCEPTICS = (0, 1, 2, 5, 10, 20, 50)


class Weighed(NamedTuple):
    """The evidence under some priors. The odds of H1 mean something only if one prior serves H0 and H1."""

    log_bf01: float
    log_posterior_odds: float


@dataclass(frozen=True)
class Bar:
    """A look's thresholds, on BF01 or on P(H1 | data). None is no such conclusion."""

    by_posterior: bool
    efficacy: float | None
    futility: float | None
    # What a rejection is called at these data, and the decision if neither threshold is reached.
    rejection: str
    otherwise: str

    def beyond(self, evidence: Weighed, threshold: float) -> float:
        """How far the evidence lies on H1's side of a threshold, on a log scale."""
        if self.by_posterior:
            return evidence.log_posterior_odds - float(special.logit(threshold))
        return math.log(threshold) - evidence.log_bf01

    def decide(self, evidence: Weighed) -> str:
        if self.efficacy and self.beyond(evidence, self.efficacy) >= -TIE:
            return self.rejection
        return "futility" if self.futility and self.beyond(evidence, self.futility) <= TIE else self.otherwise


class ChangedPriors:
    """`bar` has the thresholds of the look that the data are, if they are one."""

    def __init__(self, spec: Spec, data: Observed, bar: Bar | None) -> None:
        self._hypotheses, self._priors, self._data, self.bar = (
            spec.hypotheses,
            spec.analysis_priors,
            data,
            bar,
        )
        self.are_flat = all(map(is_flat, self._priors))
        self.takes_sceptics = not spec.hypotheses.is_equivalence
        self.with_sceptics = cache(self._with_sceptics)
        self._logs = cache(self._new_logs)

    def _new_logs(self, hypothesis: int, prior: Prior | None) -> tuple[float, float]:
        """The log probability of the data and the hypothesis together, and of the hypothesis alone."""
        model = models(self._hypotheses, (prior, None) if hypothesis == 0 else (None, prior))[hypothesis]
        kept = model.log_kept if isinstance(model, OneRate | TwoRates) else 0.0
        return model.log_sequence_at(self._data.size, self._data.counts) + kept, kept

    def _weighed(self, h0: Sequence[float], h1: Sequence[float]) -> Weighed:
        return Weighed((h0[0] - h0[1]) - (h1[0] - h1[1]), h1[0] - h0[0])

    def with_weight(self, weight: float) -> Weighed:
        """Each prior π becomes weight·π + (1 − weight)·flat. Both probabilities are linear in each prior."""

        def either(prior: RatePrior | None) -> list[tuple[float, RatePrior | None]]:
            return [(1, prior)] if is_flat(prior) else [(weight, prior), (1 - weight, FLAT)]

        def mixed(hypothesis: int) -> list[float]:
            prior = self._priors[hypothesis]
            terms: Sequence[tuple[float, Prior | None]]
            if isinstance(prior, ArmPriors):
                pairs = product(either(prior.control), either(prior.treatment))
                terms = [(v * w, ArmPriors(control, treatment)) for (v, control), (w, treatment) in pairs]
            else:
                terms = either(prior)
            logs = [np.add(self._logs(hypothesis, each), math.log(share)) for share, each in terms if share]
            return list(np.logaddexp.reduce(logs).tolist())

        return self._weighed(mixed(0), mixed(1))

    def _with_sceptics(self, patients: int) -> Weighed:
        """Each prior is updated with so many patients per arm, whose rates lie on the edge of H0."""
        size, counts = self._data.size, self._data.counts
        control = counts[0] / size.control if size.control else 0.0
        treatment = min(max(control + self._hypotheses.edge, 0), 1)

        def doubting(prior: Prior | None) -> Prior | None:
            if isinstance(prior, ArmPriors):
                return ArmPriors(
                    after_imagined_patients(prior.control or FLAT, control, patients),
                    after_imagined_patients(prior.treatment or FLAT, treatment, patients),
                )
            return prior and after_imagined_patients(prior, treatment, patients * (2 if size.control else 1))

        return self._weighed(
            *(self._logs(index, doubting(prior)) for index, prior in enumerate(self._priors))
        )

    def least_sceptics_that_lose(self, bar: Bar, threshold: float) -> int | None:
        """The fewest with which the evidence falls short of the threshold.

        The evidence is smooth in their number but not monotone. So a stretch is passed over only if both its
        ends clear the threshold by more than the evidence moves across it or across the stretch before.
        """

        def room(patients: int) -> float:
            return bar.beyond(self.with_sceptics(patients), threshold) + TIE

        low, ahead, moved_before = 0, [*SCEPTICS[1:], 100, 200, 450, MOST_SCEPTICS], 0.0
        while ahead:
            high = ahead[0]
            moved = abs(room(high) - room(low))
            if high - low == 1 and room(high) < 0:
                return high
            if high - low == 1 or min(room(low), room(high)) > max(moved, moved_before):
                low, moved_before = ahead.pop(0), moved
            else:
                ahead.insert(0, (low + high) // 2)
        return None
