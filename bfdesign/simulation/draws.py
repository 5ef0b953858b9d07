"""Drawing true rates from a truncated design prior."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.random import Generator
from scipy import special

from .question import Hypothesis, Piece, Shapes
from .statistics import Array, kept

# Given a generator and a number of trials, returns a row each of control and treatment rates.
Draw = Callable[[Generator, int], Array]

_RARE = 0.05


def fixed(control: float, treatment: float) -> Draw:
    return lambda _, trials: np.broadcast_to([[control], [treatment]], (2, trials))


def updated(hypothesis: Hypothesis, responders: int, patients: int) -> Hypothesis:
    """A single arm's prior once these outcomes are known. Its truncation stays."""
    if not (patients and hypothesis[0].treatment):
        return hypothesis
    before = np.array([piece.treatment for piece in hypothesis])
    after = before + np.array([responders, patients - responders])
    fits = special.softmax(special.betaln(*after.T) - special.betaln(*before.T))
    return [
        replace(piece, weight=piece.weight * fit, treatment=(a, b))
        for piece, fit, (a, b) in zip(hypothesis, fits, after, strict=True)
    ]


def from_prior(hypothesis: Hypothesis) -> Draw:
    """A sampler of the truncated prior: it picks a component by its kept mass, then draws rates from it."""
    if not hypothesis[0].treatment:
        return fixed(0, hypothesis[0].cut)
    masses = np.array([piece.weight * max(kept(piece, 0, 0).item(), 0) for piece in hypothesis])

    def draw(random: Generator, trials: int) -> Array:
        shares = random.multinomial(trials, masses / masses.sum()) if len(masses) > 1 else [trials]
        return np.hstack(
            [_from_piece(piece, random, n) for piece, n in zip(hypothesis, shares, strict=True) if n]
        )

    return draw


def _from_piece(piece: Piece, random: Generator, trials: int) -> Array:
    if piece.end is not None:
        # Draw from the tail that has less mass, and reject the draws that fall beyond the other end.
        turned = replace(piece, side=-piece.side, cut=piece.end, end=piece.cut)
        piece = min(piece, turned, key=lambda each: kept(replace(each, end=None), 0, 0).item())
    propose = _plainly if kept(replace(piece, end=None), 0, 0).item() > _RARE else _from_the_tail
    parts: list[Array] = []
    while sum(part.shape[1] for part in parts) < trials:
        rates = propose(piece, random, max(trials, 1000))
        effects = rates[1] - rates[0] if piece.control else rates[1]
        parts.append(rates if piece.end is None else rates[:, piece.side * (piece.end - effects) > 0])
    return np.hstack(parts)[:, :trials]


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


def _plainly(piece: Piece, random: Generator, trials: int) -> Array:
    """Draw from the whole prior, and keep what lies in the hypothesis."""
    assert piece.treatment
    treatment = _logits(piece.treatment, random, trials)
    control = _logits(piece.control, random, trials) if piece.control else treatment
    rates: Array = special.expit(np.stack((control, treatment)))
    if not piece.side:
        return rates
    if piece.control and not piece.cut:
        return rates[:, piece.side * np.sign(treatment - control) > 0]
    effects = rates[1] - rates[0] if piece.control else rates[1]
    return rates[:, piece.side * (effects - piece.cut) > 0]


def _from_the_tail(piece: Piece, random: Generator, trials: int) -> Array:
    """Draws where truncation keeps little mass: a control rate by slices, then a treatment rate above."""
    treatment, control, cut = piece.treatment, piece.control, piece.cut
    assert treatment
    if piece.side < 0:
        mirror = replace(piece, treatment=treatment[::-1], control=control and control[::-1], side=1)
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
