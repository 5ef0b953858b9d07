"""A whole spec: the base with every option's keys, and the two kinds that plan at fixed rates."""

from typing import Any, ClassVar, Self

from ..exact.mixture import RatePrior
from ..options.actual.keys import WithActual
from ..options.dropout.keys import WithDropout
from ..options.timeline.keys import WithTimeline
from ..options.toxicity.keys import ToxicityTargets, WithToxicity
from ..options.treatments.keys import TreatmentTargets, WithTreatments
from ..options.treatments.keys import TrueRates as TrueRates
from .base import BaseSpec
from .base import Parameters as Parameters
from .fields import Section, key, section
from .sections import Targets
from .values.priors import FLAT, ArmPriors, PriorPair, any_prior, rate_prior


class AllTargets(TreatmentTargets, ToxicityTargets, Targets):
    """The targets of a design's own rule, and those of the options."""


class Spec(WithTimeline, WithDropout, WithActual, WithTreatments, WithToxicity):
    """A validated spec, with every default filled in."""

    targets: AllTargets = section(AllTargets)

    def to_dict(self) -> dict[str, Any]:
        """The spec as plain data, itself a valid spec."""
        data = self.written(self.requested())
        if self.look_count == 1 and self.binding:  # There is no stop for it to bind.
            data.pop("binding", None)
        of_options = Spec.model_fields.keys() - BaseSpec.model_fields.keys()
        at_the_end = {"looks", "binding", "targets", "search", *of_options}
        return {name: data[name] for name in sorted(data, key=at_the_end.__contains__)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(repr(self.to_dict()))


class FixedRatesSpec(Spec):
    """A design that plans at fixed true rates, and so has no design priors."""

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return (*super().requested(), "alpha")

    def with_alpha_settled(self) -> Self:
        """A copy in which `alpha` has set the type-I target. Here it is only another name for it."""
        if not self.targets.alpha:
            return self
        return self.with_keys({"targets.type1": self.targets.alpha, "targets.alpha": None})

    def filled(self) -> Self:
        return super().filled().with_alpha_settled()


class OnePrior(Section):
    about = "The priors of the rates."

    analysis: RatePrior | None = key(None, rate_prior, "beta", "The prior of the rate. Default flat.")


class PointSpec(FixedRatesSpec):
    """A single-arm design that plans at the points p0 and p1."""

    required: ClassVar[tuple[str, ...]] = ("p0", "p1")

    priors: OnePrior = section(OnePrior)

    @property
    def prior(self) -> RatePrior:
        return self.priors.analysis or FLAT

    @property
    def analysis_priors(self) -> PriorPair:
        return None if self.hypotheses.is_two_sided else self.prior, self.prior

    def filled(self) -> Self:
        return super().filled().but(priors=self.priors.but(analysis=self.prior))


def _per_arm(value: object) -> ArmPriors:
    prior = any_prior(value)
    return prior if isinstance(prior, ArmPriors) else ArmPriors(prior, prior)


class PriorPerArm(Section):
    about = "The priors of the rates."

    analysis: ArmPriors | None = key(
        None, _per_arm, "prior", "A prior for each arm, or one that serves both. Default flat."
    )


class TwoArmPointSpec(FixedRatesSpec):
    """A two-arm design that plans at `hypotheses.rates`."""

    two_arms = True
    required: ClassVar[tuple[str, ...]] = ("rates",)

    priors: PriorPerArm = section(PriorPerArm)

    @property
    def prior(self) -> ArmPriors:
        given = self.priors.analysis or ArmPriors()
        return ArmPriors(given.control or FLAT, given.treatment or FLAT)

    @property
    def analysis_priors(self) -> PriorPair:
        """Under a two-sided H0 the arms share one rate, which has the control arm's prior."""
        return self.prior.control if self.hypotheses.is_two_sided else self.prior, self.prior

    def filled(self) -> Self:
        return super().filled().but(priors=self.priors.but(analysis=self.prior))
