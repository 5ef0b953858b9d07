"""How well the posterior of a trial estimates the truth, summed over the outcomes at which the trial ends."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .beta import binomial
from .lattice import Floats, Size
from .rule import Rule
from .truncated import Truncation, TwoRates, posterior_kept

_TAIL = 0.025


@dataclass(frozen=True)
class Accuracy:
    """The bias and root mean squared error of the posterior mean, and the coverage of the 95% interval."""

    bias: float
    rmse: float
    coverage: float


def accuracy(rule: Rule, prior: TwoRates, effect: float, controls: Sequence[float]) -> list[Accuracy]:
    """At each true control rate, with the treatment's higher by `effect`. A single arm has a control of 0."""
    sums = np.zeros((len(controls), 3))
    for index, look in enumerate(rule.looks):
        size, ends = look.size, rule.arriving(index, ~look.goes_on | (look is rule.final))
        if not ends.any():
            continue
        control_means = prior.control.next_responds(size.control)[0] if size.control else np.zeros(1)
        errors = prior.treatment.next_responds(size.treatment)[0] - control_means[:, None] - effect
        # The equal-tailed interval covers the truth exactly if the truth is in neither tail.
        covers = np.abs(_above(prior, size, effect) - 0.5) <= 0.5 - _TAIL
        scores = np.array([errors, errors**2, covers]) * ends
        for row, control in zip(sums, controls, strict=True):
            treatment = min(max(control + effect, 0), 1)
            row += scores @ binomial(size.treatment, treatment) @ binomial(size.control, control)
    return [Accuracy(bias, math.sqrt(square), min(coverage, 1)) for bias, square, coverage in sums.tolist()]


def _above(prior: TwoRates, size: Size, effect: float) -> Floats:
    """For every outcome, the posterior probability of a larger effect."""
    if not size.control:
        return prior.treatment.posterior_above(size.treatment, effect)[None, :]
    if abs(effect) >= 1:
        return np.full(size.shape, float(effect < 0))
    return posterior_kept(replace(prior, kept=Truncation(1, effect)), size)
