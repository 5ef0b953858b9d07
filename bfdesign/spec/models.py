"""One model for each family of designs."""

from functools import partial
from typing import Any, Literal

from pydantic import PrivateAttr

from ..exact.beta import Beta
from ..exact.lattice import Size
from . import limits
from .fields import Section, key, section
from .reading.source import Source
from .sections import (
    BAYES_FACTOR,
    DESIGNS,
    SEQUENTIAL,
    TWO_ARM,
    Hypotheses,
    OnePrior,
    PerLook,
    Posterior,
    Priors,
    Search,
    Targets,
)
from .values import compounds, scalars
from .values.compounds import Allocation, Looks, Schedule
from .values.scalars import non_negative, share, switch

SPEC_VERSION = 1


def _version(value: Any) -> int:
    if (version := scalars.whole(value, most=10**9)) > SPEC_VERSION:
        raise scalars.Invalid(f"{version} is newer than this bfdesign reads. Upgrade bfdesign.")
    return version


def read_design(value: Any) -> str:
    return scalars.choice(value, DESIGNS)


class Spec(Section):
    """A validated spec, with every default filled in."""

    spec_version: int = key(SPEC_VERSION, _version, "whole", "The version of the spec format. Default 1.")
    name: str | None = key(None, scalars.text, "text", "The trial's name, for titles. Optional.")
    design: str = key(..., read_design, "design", "The kind of design. Required.")
    hypotheses: Hypotheses = section(Hypotheses, "What is tested.")
    allocation: Allocation = key(
        Allocation(1, 1),
        compounds.allocation,
        "allocation",
        "The weights or shares of the arms: {control: 1, treatment: 2}. Default 1:1.",
        TWO_ARM,
    )
    looks: Looks | None = key(
        None,
        compounds.looks,
        "looks",
        "Fixes the cumulative sizes: [20, 68], [{control: 60, treatment: 59}] "
        "or {first: 10, every: 5, last: 36}.",
    )
    targets: Targets = section(Targets, "Each target listed is a constraint. The rest are still reported.")
    search: Search = section(Search, "Where and how to search.", set(DESIGNS) - {"optimal-boundary"})

    _source: Source = PrivateAttr(default_factory=Source)

    def to_dict(self) -> dict[str, Any]:
        """The spec as plain data, itself a valid spec."""
        data = self.written(self.design)
        return {name: data[name] for name in sorted(data, key=("looks", "targets", "search").__contains__)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(repr(self.to_dict()))

    @property
    def source(self) -> Source:
        return self._source

    @property
    def two_arms(self) -> bool:
        return self.design in TWO_ARM

    def size_of(self, look: int | Size) -> Size:
        if isinstance(look, Size):
            return look
        return Size.split(look, self.allocation.control_share) if self.two_arms else Size(0, look)

    @property
    def sizes(self) -> tuple[Size, ...]:
        """The sizes that `looks` fixes, if it does."""
        if isinstance(self.looks, Schedule):
            return tuple(map(self.size_of, self.looks.totals(self.looks.last))) if self.looks.last else ()
        return tuple(map(self.size_of, self.looks or ()))


def _k(value: Any) -> PerLook | Literal["auto"]:
    if isinstance(value, str) and value.strip().lower() == "auto":
        return "auto"
    return compounds.per_look(value, scalars.efficacy_threshold)


_null_thresholds = partial(compounds.per_look, read=scalars.null_threshold)
_STOP_FOR_EFFICACY = "Interim looks may also stop for efficacy. Default false."


class BayesFactorSpec(Spec):
    priors: Priors = section(Priors, "The priors of the rates.")
    k: PerLook | Literal["auto"] | None = key(
        None,
        _k,
        "k",
        "Efficacy is BF01 ≤ k, such as 1/10; auto has it chosen. In a sequential design it may be a list, "
        "one per look. Required, unless posterior is given.",
    )
    k_f: PerLook | None = key(
        None,
        _null_thresholds,
        "numbers",
        "Futility is BF01 ≥ k_f, such as 3; it may be a list like k. "
        "Required with interim looks, and 3 by default without.",
    )
    k_ce: PerLook | None = key(
        None, _null_thresholds, "numbers", "Compelling evidence for H0 is BF01 ≥ k_ce. Default k_f."
    )
    posterior: Posterior = section(Posterior, "Thresholds on P(H1 | data) in place of k and k_f.")
    stop_for_efficacy: bool = key(False, switch, "switch", _STOP_FOR_EFFICACY, SEQUENTIAL)


class PointSpec(Spec):
    """A single-arm design that plans at the points p0 and p1."""

    priors: OnePrior = section(OnePrior, "The priors of the rates.")

    @property
    def prior(self) -> Beta:
        return self.priors.analysis or compounds.FLAT


class PredictiveSpec(PointSpec):
    theta_t: float | None = key(
        None, share, "number", "Success is a final evidence value above it. Searched unless given."
    )
    theta_l: float | None = key(
        None, share, "number", "Futility is a predictive probability below it. Searched unless given."
    )
    theta_u: float = key(
        1.0, share, "number", "Early efficacy is a predictive probability above it. Default 1: never."
    )
    nu: float = key(0.0, non_negative, "number", "The evidence threshold. Default 0, which gives plain PP.")
    reference: Beta | str = key(
        "flat", compounds.reference, "reference", "The reference density: flat (default), prior or a Beta."
    )

    @property
    def reference_prior(self) -> Beta:
        if isinstance(self.reference, Beta):
            return self.reference
        return self.prior if self.reference == "prior" else compounds.FLAT

    @property
    def searches_size(self) -> bool:
        return self.search.method != "four-step" and bool(self.search.n_min and self.search.n_max)


class SimonSpec(PointSpec):
    r1: int | None = key(
        None, scalars.count, "whole", "With looks and r, fixes the design: stop at r1 good outcomes or fewer."
    )
    r: int | None = key(None, scalars.count, "whole", "With looks and r1: succeed above r good outcomes.")


class Bop2Spec(PointSpec):
    lambda_: float | None = key(
        None,
        share,
        "number",
        "Success is a final P(H1 | data) ≥ lambda. Searched unless given.",
        name="lambda",
    )
    gamma: float | None = key(
        None, non_negative, "number", "The exponent of the futility boundary. Searched unless given."
    )
    eta: float | None = key(
        None, non_negative, "number", "The exponent of the efficacy boundary. It implies stop_for_efficacy."
    )
    stop_for_efficacy: bool = key(False, switch, "switch", _STOP_FOR_EFFICACY)


class BoundarySpec(PointSpec):
    boundary: tuple[int, ...] | None = key(
        None,
        partial(compounds.items, read=partial(scalars.whole, least=-1, most=limits.ARM_SIZE)),
        "list",
        "Fixes the design: per look, the most good outcomes that mean futility, or -1 for no stop.",
    )


MODELS: dict[str, type[Spec]] = {
    **dict.fromkeys(BAYES_FACTOR, BayesFactorSpec),
    "predictive": PredictiveSpec,
    "simon": SimonSpec,
    "bop2": Bop2Spec,
    "optimal-boundary": BoundarySpec,
}
