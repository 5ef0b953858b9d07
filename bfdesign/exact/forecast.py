"""Predictive probability and conditional power of a running trial, with an untruncated prior per arm."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from .beta import binomial, log_choose
from .lattice import Counts, Floats, Region, Size
from .mass import Rates
from .mixture import RatePrior
from .rule import Look, Rule
from .truncated import TwoRates


def expect(values: Floats, prior: RatePrior, earlier: int, later: int) -> Floats:
    """The posterior predictive mean of values over later responders, given each earlier count."""
    for patients in range(later - 1, earlier - 1, -1):
        responds, fails = prior.next_responds(patients)
        values = values[..., 1:] * responds + values[..., :-1] * fails
    return values


def transition(prior: RatePrior, earlier: int, later: int) -> Floats:
    """Beta-binomial masses from each earlier count to each later one."""
    added = np.concatenate(([-np.inf], log_choose(later - earlier), [-np.inf]))
    logs = added.take(np.arange(1, later + 2) - np.arange(earlier + 1)[:, None], mode="clip")
    masses: Floats = np.exp(logs + prior.log_sequence(later) - prior.log_sequence(earlier)[:, None])
    return masses


def reachable(earlier: int, later: int) -> Floats:
    """A matrix that is 1 where an earlier count can grow to a later one, and otherwise 0."""
    added = np.arange(later + 1) - np.arange(earlier + 1)[:, None]
    return ((added >= 0) & (added <= later - earlier)).astype(float)


def _look_back(rule: Rule, size: Size, success: bool, step: Callable[[Floats, Size, Size], Floats]) -> Floats:
    """Carry the indicator of success, or of failure, back through the looks after a size."""
    values, later = (rule.final.efficacy == success).astype(float), rule.final.size
    for look in reversed(rule.looks[:-1]):
        if look.size.total > size.total and size.within(look.size):
            values = np.where(look.goes_on, step(values, look.size, later), look.efficacy == success)
            later = look.size
    return step(values, size, later)


def binomial_transition(rate: float, earlier: int, later: int) -> Floats:
    """Binomial masses from each earlier count to each later one, at a fixed rate."""
    added = np.pad(binomial(later - earlier, rate), 1)
    return added.take(np.arange(1, later + 2) - np.arange(earlier + 1)[:, None], mode="clip")


def _mean_before(rates: TwoRates | Rates, values: Floats, earlier: Size, later: Size) -> Floats:
    """For each earlier outcome, the mean of values over the later ones."""

    def moves(rate: RatePrior | float, earlier: int, later: int) -> Floats:
        if isinstance(rate, float | int):
            return binomial_transition(rate, earlier, later)
        return transition(rate, earlier, later)

    control = moves(rates.control, earlier.control, later.control)
    return control @ values @ moves(rates.treatment, earlier.treatment, later.treatment).T


def success_probability(rule: Rule, rates: TwoRates | Rates, size: Size) -> Floats:
    """For each outcome at a size, the probability of ending in efficacy if the trial goes on by the rule.

    With priors that is the predictive probability, and at fixed rates the conditional power.
    """
    return np.minimum(_look_back(rule, size, True, partial(_mean_before, rates)), 1)


def left_open(look: Look, known: Size, responders: Counts) -> Look:
    """The look in counts of its unknown outcomes, given those of its patients that are known."""
    unknown = Size(look.size.control - known.control, look.size.treatment - known.treatment)
    window = tuple(
        slice(first, first + width) for first, width in zip(responders, unknown.shape, strict=True)
    )
    return Look(unknown, look.futility[window], look.efficacy[window], look.harm[window])


def success_from_the_start(looks: Sequence[Look], rates: TwoRates | Rates) -> float:
    """The probability of ending in efficacy, by looks that may repeat a size or have no patient at all."""
    *interims, final = looks
    values, later = final.efficacy.astype(float), final.size
    for look in reversed(interims):
        values = np.where(look.goes_on, _mean_before(rates, values, look.size, later), look.efficacy)
        later = look.size
    return min(_mean_before(rates, values, Size(0, 0), later).item(), 1.0)


def success_is_certain(rule: Rule, size: Size) -> Region:
    """The outcomes at a sample size from which every continuation ends in efficacy."""

    def step(fails: Floats, earlier: Size, later: Size) -> Floats:
        control = reachable(earlier.control, later.control)
        return np.minimum(control @ fails @ reachable(earlier.treatment, later.treatment).T, 1)

    certain: Region = _look_back(rule, size, False, step) == 0
    return certain
