"""Drawing true rates from a truncated design prior."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy import special

from .question import Hypothesis, Shapes
from .statistics import Array, kept

# Takes a generator and a number of trials to rows of control and treatment rates.
Draw = Callable[[Generator, int], Array]

_RARE = 0.05


def fixed(control: float, treatment: float) -> Draw:
    return lambda _, trials: np.broadcast_to([[control], [treatment]], (2, trials))


def from_prior(hypothesis: Hypothesis) -> Draw:
    if not hypothesis.treatment:
        return fixed(0, hypothesis.cut)
    propose = _plainly if kept(hypothesis, 0, 0).item() > _RARE else _from_the_tail

    def draw(random: Generator, trials: int) -> Array:
        parts: list[Array] = []
        while sum(part.shape[1] for part in parts) < trials:
            parts.append(propose(hypothesis, random, max(trials, 1000)))
        return np.hstack(parts)[:, :trials]

    return draw


def _logits(prior: Shapes, random: Generator, trials: int) -> Array:
    """Beta draws on the logit scale, where small shapes do not round to 0 or 1."""
    if min(prior) >= 1:
        logits: Array = special.logit(random.beta(*prior, trials))
        return logits
    a, b = (
        np.log(random.gamma(shape + 1, size=trials)) - random.exponential(size=trials) / shape
        for shape in prior
    )
    return np.asarray(a - b)


def _plainly(hypothesis: Hypothesis, random: Generator, trials: int) -> Array:
    """Draw from the whole prior, and keep what lies in the hypothesis."""
    assert hypothesis.treatment
    treatment = _logits(hypothesis.treatment, random, trials)
    control = _logits(hypothesis.control, random, trials) if hypothesis.control else treatment
    rates: Array = special.expit(np.stack((control, treatment)))
    if not hypothesis.side:
        return rates
    if hypothesis.control and not hypothesis.cut:
        return rates[:, hypothesis.side * np.sign(treatment - control) > 0]
    return rates[:, hypothesis.side * (rates[1] - rates[0] * bool(hypothesis.control) - hypothesis.cut) > 0]


def _from_the_tail(hypothesis: Hypothesis, random: Generator, trials: int) -> Array:
    """Where little mass is kept: a slice of the control prior, then a treatment rate that can beat it."""
    treatment, control, cut = hypothesis.treatment, hypothesis.control, hypothesis.cut
    assert treatment
    if hypothesis.side < 0:
        mirror = replace(hypothesis, treatment=treatment[::-1], control=control and control[::-1], side=1)
        return 1 - _from_the_tail(replace(mirror, cut=-cut if control else 1 - cut), random, trials)
    if not control:
        return np.tile(
            special.betainccinv(*treatment, random.random(trials) * special.betaincc(*treatment, cut)), (2, 1)
        )
    edges = np.concatenate(([0], np.geomspace(1e-20, 0.01, 300, endpoint=False), np.linspace(0.01, 1, 200)))
    tails = special.betaincc(*treatment, np.clip(special.betaincinv(*control, edges[:-1]) + cut, 0, 1))
    weights = np.diff(edges) * tails
    slices = random.choice(weights.size, trials, p=weights / weights.sum())
    low = special.betaincinv(*control, random.uniform(edges[slices], edges[slices + 1]))
    high = special.betainccinv(*treatment, random.random(trials) * tails[slices])
    return np.stack((low, high))[:, high - low > cut]
