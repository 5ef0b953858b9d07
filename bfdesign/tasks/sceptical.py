"""The power under design priors that expect less."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special

from ..exact.beta import Beta
from ..exact.evaluate import Endings
from ..exact.lattice import Size
from ..exact.mass import Model
from ..exact.mixture import Mixture, RatePrior
from ..exact.truncated import OneRate, TwoRates
from ..result import Result, rule_of
from ..trial.scenarios import scenarios

_SCEPTICS = (0, 5, 15, 50)


class Sceptical(NamedTuple):
    patients: int
    mean_effect: float
    power: float


def _doubting(prior: RatePrior, rate: float, patients: int) -> RatePrior:
    """The prior after that many imagined patients who respond at this rate."""
    parts = [Beta(part.a + rate * patients, part.b + (1 - rate) * patients) for _, part in prior.parts]
    logs = [
        math.log(weight) + special.betaln(new.a, new.b) - special.betaln(old.a, old.b)
        for (weight, old), new in zip(prior.parts, parts, strict=True)
    ]
    weights = np.maximum(special.softmax(logs), 1e-300).tolist()
    return parts[0] if len(parts) == 1 else Mixture(tuple(zip(weights, parts, strict=True)))


def _means(model: Model, two_arms: bool) -> tuple[float, float]:
    """The prior means of the control and treatment rates: the probabilities that a first patient responds."""
    mass = model.mass(Size(int(two_arms), 1))
    return float(mass[1:].sum()), float(mass[:, 1].sum())


def sceptical_powers(result: Result) -> Iterator[Sceptical]:
    """The power after adding hypothetical patients on the boundary of H0 to the design prior of H1."""
    spec, rule, prior = result.spec, rule_of(result), scenarios(result.spec).h1
    edge, (control, _) = spec.hypotheses.edge, _means(prior, spec.two_arms)
    control = float(np.clip(control, max(0, -edge), min(1, 1 - edge)))
    for patients in _SCEPTICS:
        if isinstance(prior, TwoRates):
            arms = (
                _doubting(prior.control, control, patients),
                _doubting(prior.treatment, control + edge, patients),
            )
            model: Model = TwoRates(*arms, prior.kept)
        elif isinstance(prior, OneRate):
            model = OneRate(_doubting(prior.prior, edge, patients), prior.kept)
        else:
            return
        means = _means(model, spec.two_arms)
        yield Sceptical(patients, means[1] - means[0], float(Endings(rule, model).rejection))
