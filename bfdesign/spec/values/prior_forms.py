"""A prior as people know it: an interval, a mean and a standard deviation, a study, or several studies.

Each form is read, gives its `fit`, says whether stored shapes still fit it, and is written back as stated.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from ...common.strict_json import rounded
from ...common.wording import counted, number, percent
from ...exact.beta import Beta
from ...exact.beta_fit import beta_with_interval
from ...exact.meta_analysis import Study, Tabulated, meta_analytic_prior
from ...exact.mixture import Mixture, RatePrior
from ...exact.mixture_fit import CLOSE, divergence, fitted
from .. import limits
from . import scalars
from .bounds import Bounds
from .compounds import Reader, items, mapping
from .scalars import Invalid, shown

_WEIGHT_UNITS = 10_000
HETEROGENEITY = Bounds(least=0, most=limits.HETEROGENEITY)


def read_heterogeneity(value: object) -> float:
    if (scale := scalars.real(value)) not in HETEROGENEITY:
        raise Invalid(f"{shown(value)} is not from 0 to {limits.HETEROGENEITY}. Usual are 0.5 and 1.")
    return scale


def read_study(value: object) -> Study:
    if not isinstance(value, str):
        raise Invalid(f"{shown(value)} is not responders/patients. Write it like 20/71.")
    return Study(*scalars.counts_of(value, most=limits.STUDY_SIZE))


def read_interval(value: object) -> tuple[float, ...]:
    ends = items(value, scalars.probability)
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise Invalid(f"{shown(value)} is not a lower rate and a higher one. Write it like [0.3, 0.6].")
    return ends


def _counts(study: Study) -> str:
    return f"{study.responders}/{study.patients}"


class _OneBeta(ABC):
    @abstractmethod
    def fit(self) -> Beta: ...

    def is_fitted_by(self, prior: RatePrior) -> bool:
        fit = self.fit()
        return isinstance(prior, Beta) and np.allclose([prior.a, prior.b], [fit.a, fit.b], rtol=2e-4, atol=0)


@dataclass(frozen=True)
class Interval(_OneBeta):
    interval: tuple[float, ...]
    probability: float = 0.95

    @classmethod
    def read(cls, value: object) -> Self:
        readers: dict[str, Reader] = {"interval": read_interval, "probability": scalars.probability}
        return cls(**mapping(value, readers, "{interval: [0.3, 0.6], probability: 0.95}", ["probability"]))

    @lru_cache(maxsize=64)  # noqa: B019
    def fit(self) -> Beta:
        found = beta_with_interval(self.interval[0], self.interval[1], self.probability)
        return Beta(*rounded([found.a, found.b], digits=5))

    def written(self) -> dict[str, object]:
        return {"interval": list(self.interval), "probability": self.probability}

    def in_words(self) -> str:
        low, high = map(percent, self.interval)
        return f"a belief that the rate is {low}% to {high}% with probability {percent(self.probability)}%"


@dataclass(frozen=True)
class Moments(_OneBeta):
    mean: float
    sd: float

    @classmethod
    def read(cls, value: object) -> Self:
        found = cls(
            **mapping(value, dict.fromkeys(("mean", "sd"), scalars.probability), "{mean: 0.4, sd: 0.1}")
        )
        if found.sd >= (most := math.sqrt(found.mean * (1 - found.mean))):
            cause = (
                f"no rate with a mean of {number(found.mean)} has a standard deviation of {most:.3g} or more"
            )
            raise Invalid(f"{cause}. Give a smaller sd.")
        return found

    def fit(self) -> Beta:
        size = self.mean * (1 - self.mean) / self.sd**2 - 1
        return Beta(*rounded([self.mean * size, (1 - self.mean) * size]))

    def written(self) -> dict[str, object]:
        return {"mean": self.mean, "sd": self.sd}

    def in_words(self) -> str:
        return f"a stated mean of {percent(self.mean)}% and standard deviation of {percent(self.sd)} points"


@dataclass(frozen=True)
class PowerPrior(_OneBeta):
    """`discount` is the share of the study that counts."""

    study: Study
    discount: float = 1.0

    @classmethod
    def read(cls, value: object) -> Self:
        readers: dict[str, Reader] = {"study": read_study, "discount": scalars.share}
        return cls(**mapping(value, readers, "{study: 20/71, discount: 0.5}", ["discount"]))

    def fit(self) -> Beta:
        responders, patients = self.study
        return Beta(*rounded([1 + self.discount * responders, 1 + self.discount * (patients - responders)]))

    def written(self) -> dict[str, object]:
        return {"study": _counts(self.study), "discount": self.discount}

    def in_words(self) -> str:
        share = "in full" if self.discount == 1 else f"at {percent(self.discount)}% of its weight"
        return (
            f"a study with {self.study.responders} of {counted(self.study.patients, 'patient')}, counted "
            f"{share}"
        )


@lru_cache(maxsize=16)
def _exact(studies: tuple[Study, ...], heterogeneity: float) -> Tabulated:
    return meta_analytic_prior(studies, max(heterogeneity, 1e-6))


@lru_cache(maxsize=16)
def _closest(studies: tuple[Study, ...], heterogeneity: float) -> Mixture:
    return fitted(_exact(studies, heterogeneity))


def _read_studies(value: object) -> tuple[tuple[Study, ...], tuple[str, ...]]:
    """The studies, and their names if they have any."""
    if isinstance(value, list | dict) and not 0 < len(value) <= limits.STUDIES:
        raise Invalid(f"has {len(value)} studies. Give 1 to {limits.STUDIES}, like [11/45, 9/40].")
    if not isinstance(value, dict):
        return items(value, read_study), ()
    found = mapping(value, dict.fromkeys(value, read_study), "{First: 11/45, Second: 9/40}")
    return tuple(found.values()), tuple(map(scalars.text, found))


@dataclass(frozen=True)
class Studies:
    """The meta-analytic-predictive prior, with the weight `robust` on a flat component."""

    studies: tuple[Study, ...]
    names: tuple[str, ...] = ()
    heterogeneity: float = 1.0
    robust: float = 0.0

    @classmethod
    def read(cls, value: object) -> Self:
        readers: dict[str, Reader] = {
            "studies": _read_studies,
            "heterogeneity": read_heterogeneity,
            "robust": scalars.share,
        }
        found = mapping(value, readers, "{studies: [11/45, 9/40], robust: 20%}", ["heterogeneity", "robust"])
        return cls(*found.pop("studies"), **found)

    @property
    def exact(self) -> Tabulated:
        return _exact(self.studies, self.heterogeneity)

    def mixture(self, robust: float) -> Mixture:
        """The closest mixture, with short numbers, weights that add up to 1, and any flat component last."""
        fit, flat = _closest(self.studies, self.heterogeneity), round(robust * _WEIGHT_UNITS)
        units = [round(weight * (_WEIGHT_UNITS - flat)) for weight, _ in fit.parts]
        units[0] += _WEIGHT_UNITS - flat - sum(units)
        betas = [Beta(*rounded([part.a, part.b], digits=5)) for _, part in fit.parts]
        parts = zip([*units, flat], [*betas, Beta(1, 1)], strict=True)
        return Mixture(tuple((unit / _WEIGHT_UNITS, part) for unit, part in parts if unit))

    def fit(self) -> RatePrior:
        mixture = self.mixture(self.robust)
        return mixture if len(mixture.parts) > 1 else mixture.parts[0][1]

    def is_fitted_by(self, prior: RatePrior) -> bool:
        """Whether it has the flat component, and the rest is as close to the exact prior as a fit must be."""
        parts, flat = prior.parts, round(self.robust * _WEIGHT_UNITS) / _WEIGHT_UNITS
        if flat == 1:
            return prior == Beta(1, 1)
        if flat and (len(parts) < 2 or parts[-1][1] != Beta(1, 1) or abs(parts[-1][0] - flat) > 1e-6):
            return False
        rest = Mixture(tuple((weight / (1 - flat), part) for weight, part in (parts[:-1] if flat else parts)))
        if (distance := divergence(self.exact, rest)) <= CLOSE:
            return True
        own = self.fit()
        return prior == own or distance <= divergence(self.exact, self.mixture(0)) + CLOSE / 2

    def written(self) -> dict[str, object]:
        counts = list(map(_counts, self.studies))
        studies = dict(zip(self.names, counts, strict=True)) if self.names else counts
        return {"studies": studies, "heterogeneity": self.heterogeneity, "robust": self.robust}

    def in_words(self) -> str:
        studies = "1 study" if len(self.studies) == 1 else f"{len(self.studies)} studies"
        patients = counted(sum(study.patients for study in self.studies), "patient")
        robust = f", with a weight of {percent(self.robust)}% on a flat prior" if self.robust else ""
        return f"a meta-analysis of {studies} with {patients}{robust}"


Form = Interval | Moments | PowerPrior | Studies
# Each form, by the key that marks it.
FORMS: dict[str, type[Form]] = {"interval": Interval, "sd": Moments, "study": PowerPrior, "studies": Studies}
