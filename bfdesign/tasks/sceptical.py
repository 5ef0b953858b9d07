"""The power under design priors that expect less."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..exact.evaluate import Endings
from ..exact.lattice import Size
from ..exact.mass import Model, Rates
from ..exact.mixture import after_imagined_patients
from ..exact.truncated import OneRate, TwoRates
from ..result import Result, rule_of
from ..trial.scenarios import scenarios

_SCEPTICS = (0, 5, 15, 50)


class Sceptical(NamedTuple):
    patients: int
    mean_effect: float
    power: float
    # The rates of the hypothetical patients.
    imagined: Rates


def _means(model: Model, two_arms: bool) -> tuple[float, float]:
    """The prior means of the control and treatment rates: the probabilities that a first patient responds."""
    mass = model.mass(Size(int(two_arms), 1))
    return float(mass[1:].sum()), float(mass[:, 1].sum())


def sceptical_powers(result: Result) -> Iterator[Sceptical]:
    """The power after adding hypothetical patients on the boundary of H0 to the design prior of H1."""
    spec, rule, prior = result.spec, rule_of(result), scenarios(result.spec).h1
    if not prior:
        return
    edge = spec.hypotheses.edge
    control, _ = _means(prior, spec.two_arms)
    control = float(np.clip(control, max(0, -edge), min(1, 1 - edge)))
    imagined = Rates(treatment=control + edge, control=control) if spec.two_arms else Rates(treatment=edge)
    for patients in _SCEPTICS:
        if isinstance(prior, TwoRates):
            arms = (
                after_imagined_patients(prior.control, imagined.control, patients),
                after_imagined_patients(prior.treatment, imagined.treatment, patients),
            )
            model: Model = TwoRates(*arms, prior.kept)
        elif isinstance(prior, OneRate):
            model = OneRate(after_imagined_patients(prior.prior, imagined.treatment, patients), prior.kept)
        else:
            return
        means = _means(model, spec.two_arms)
        yield Sceptical(patients, means[1] - means[0], float(Endings(rule, model).rejection), imagined)
