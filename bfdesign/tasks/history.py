"""A prior from earlier studies, as a mixture to paste into a spec."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ..common.strict_json import rounded
from ..data.source import Provenance
from ..errors import InputError
from ..exact.beta import Beta
from ..exact.meta_analysis import Study, Tabulated, meta_analytic_prior
from ..exact.mixture import Mixture
from ..exact.mixture_fit import FAR, divergence, fitted
from ..spec import limits
from ..spec.fields import plain
from ..spec.values import scalars
from ..spec.values.priors import FLAT

_WEIGHT_UNITS = 10_000


@dataclass(frozen=True)
class History:
    """The JSON of `prior`. The first three figures are the exact prior's, and `ess` is the mixture's."""

    studies: list[dict[str, int]]
    heterogeneity: float
    robust: float
    mean: float
    sd: float
    interval: list[float]
    mixture: list[dict[str, float]]
    ess: float | None
    divergence: float
    warnings: list[str]
    source: Provenance | None = None


def _heterogeneity(text: str) -> float:
    if not 0 <= (scale := scalars.real(text)) <= limits.HETEROGENEITY:
        raise scalars.Invalid(
            f"{scalars.shown(text)} is not from 0 to {limits.HETEROGENEITY}. Usual are 0.5 and 1."
        )
    return scale


def _robust(text: str) -> float:
    if (weight := scalars.share(text)) == 1:
        raise scalars.Invalid(f"{scalars.shown(text)} leaves the studies no weight. Usual is 20%.")
    return weight


def _to_print(fit: Mixture, robust: float) -> Mixture:
    """The mixture with short numbers, weights that add up to 1, and any flat component last."""
    flat = round(robust * _WEIGHT_UNITS)
    units = [round(weight * (_WEIGHT_UNITS - flat)) for weight, _ in fit.parts]
    units[0] += _WEIGHT_UNITS - flat - sum(units)
    betas = [Beta(*rounded([part.a, part.b], digits=5)) for _, part in fit.parts]
    parts = zip([*units, flat], [*betas, FLAT], strict=True)
    return Mixture(tuple((unit / _WEIGHT_UNITS, part) for unit, part in parts if unit))


def written_studies(written: Sequence[str]) -> list[Study]:
    read = partial(scalars.counts_of, most=limits.STUDY_SIZE)
    return [Study(*scalars.flag_value("--study", read, text)) for text in written]


def from_studies(
    studies: Sequence[Study], heterogeneity: str, robust: str
) -> tuple[History, Tabulated, Mixture]:
    if len(studies) > limits.STUDIES:
        raise InputError(f"{len(studies)} studies are over the limit of {limits.STUDIES}. Give fewer.")
    scale = scalars.flag_value("--heterogeneity", _heterogeneity, heterogeneity)
    weight = scalars.flag_value("--robust", _robust, robust)
    exact = meta_analytic_prior(studies, max(scale, 1e-6))
    fit = fitted(exact)
    mixture, distance = _to_print(fit, weight), divergence(exact, _to_print(fit, 0))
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
        divergence=distance,
        warnings=warnings,
    )
    return rounded(found, digits=6), exact, mixture
