"""What `prior` finds: the prior from earlier studies, or from a belief."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..common.strict_json import rounded
from ..data.source import Provenance
from ..errors import InputError
from ..exact.beta import Beta, log_choose
from ..exact.meta_analysis import Study, Tabulated
from ..exact.mixture import Mixture, RatePrior, size_by_moments
from ..exact.mixture_fit import FAR, divergence
from ..spec import limits
from ..spec.fields import plain
from ..spec.values import scalars
from ..spec.values.prior_forms import Interval, Studies, read_heterogeneity, read_interval, read_study
from ..spec.values.priors import fit_of

# A belief is put back to its holder as the responders to expect among this many patients.
_PATIENTS = 20


@dataclass(frozen=True)
class History:
    """The JSON of `prior`. The first three figures are the exact prior's, and the two `ess` the mixture's."""

    studies: list[dict[str, int]]
    heterogeneity: float
    robust: float
    mean: float
    sd: float
    interval: list[float]
    mixture: list[dict[str, float]]
    ess: float | None
    ess_moments: float
    divergence: float
    warnings: list[str]
    source: Provenance | None = None


def written_studies(written: Sequence[str]) -> list[Study]:
    return [scalars.flag_value("--study", read_study, text) for text in written]


def from_studies(
    studies: Sequence[Study], heterogeneity: str, robust: str
) -> tuple[History, Tabulated, Mixture]:
    if len(studies) > limits.STUDIES:
        raise InputError(f"{len(studies)} studies are over the limit of {limits.STUDIES}. Give fewer.")
    scale = scalars.flag_value("--heterogeneity", read_heterogeneity, heterogeneity)
    weight = scalars.flag_value("--robust", scalars.share, robust)
    form = Studies(tuple(studies), (), scale, weight)
    exact, mixture = form.exact, form.mixture(weight)
    distance = divergence(exact, form.mixture(0))
    warnings = []
    if distance > FAR:
        warnings.append(
            "No mixture of four Betas comes close to this prior. Compare them in the plot that --out draws."
        )
    if len(studies) < 3:
        warnings.append(
            "So few studies say little about how studies differ. The prior rests on --heterogeneity."
        )
    found = History(
        studies=[study._asdict() for study in studies],
        heterogeneity=scale,
        robust=weight,
        mean=exact.mean,
        sd=exact.deviation,
        interval=[exact.quantile(0.025), exact.quantile(0.975)],
        mixture=plain(mixture),
        ess=mixture.effective_size,
        ess_moments=size_by_moments(mixture),
        divergence=distance,
        warnings=warnings,
    )
    return rounded(found, digits=6), exact, mixture


@dataclass(frozen=True)
class Belief:
    """The JSON of `prior --interval`. `interval` is the 95% one, whatever probability was `stated`."""

    stated: dict[str, object]
    mean: float
    sd: float
    interval: list[float]
    mixture: list[dict[str, float]]
    ess: float
    ess_moments: float
    # Among so many patients: the responders to expect, and their central range with its probability.
    patients: int
    expected_responders: float
    likely_responders: list[int]
    probability_of_those: float
    warnings: list[str]


def from_interval(ends: str, probability: str) -> tuple[Belief, Beta]:
    level = scalars.flag_value("--probability", scalars.probability, probability)

    def read(text: str) -> RatePrior:
        return fit_of(Interval(read_interval(text.strip("[] ").split(",")), level))

    prior = scalars.flag_value("--interval", read, ends)
    assert isinstance(prior, Beta) and prior.origin
    below = np.exp(prior.log_sequence(_PATIENTS) + log_choose(_PATIENTS)).cumsum()
    fewest, most = np.minimum(np.searchsorted(below, [0.05, 0.95]), _PATIENTS).tolist()
    warnings = []
    if min(prior.a, prior.b) < 1:
        warnings.append(
            "This prior piles up at a rate of 0 or 1. If that is not the belief, narrow the interval, or "
            "raise "
            "its probability."
        )
    found = Belief(
        stated=prior.origin.written(),
        mean=prior.mean,
        sd=math.sqrt(prior.mean * (1 - prior.mean) / (prior.effective_size + 1)),
        interval=[prior.quantile(0.025), prior.quantile(0.975)],
        mixture=[{"weight": 1, "a": prior.a, "b": prior.b}],
        ess=prior.effective_size,
        ess_moments=size_by_moments(prior),
        patients=_PATIENTS,
        expected_responders=_PATIENTS * prior.mean,
        likely_responders=[fewest, most],
        probability_of_those=float(below[most] - (below[fewest - 1] if fewest else 0)),
        warnings=warnings,
    )
    return rounded(found, digits=6), prior
