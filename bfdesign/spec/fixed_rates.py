"""The specs of the designs that plan at fixed true rates, in one arm and in two."""

from typing import ClassVar, Self

from ..exact.mixture import RatePrior
from .fields import Section, key, section
from .models import Spec
from .values.priors import FLAT, ArmPriors, PriorPair, any_prior, rate_prior


class FixedRatesSpec(Spec):
    """A design that plans at fixed true rates, and so has no design priors."""

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return (*super().requested(), "alpha")

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [("hypotheses.rates" if cls.two_arms else "hypotheses.p1", "looks")]

    @property
    def searches_by_power(self) -> bool:
        return self.may_grow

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
    """A single-arm design that plans at the points p0 and p1. A rule that is given in full needs no p1."""

    required: ClassVar[tuple[str, ...]] = ("p0",)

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
