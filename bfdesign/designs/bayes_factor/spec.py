"""The keys and defaults of the Bayes factor designs."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Literal, Self

from ...exact.lattice import Size
from ...exact.truncated import OneRate, TwoRates
from ...spec.fields import Section, choice, key, section
from ...spec.models import Parameters, Spec
from ...spec.scenarios import flat_null_by_default, models
from ...spec.sections import INTERIM_KEYS, SIZE_KEYS, STOP_FOR_EFFICACY, Search
from ...spec.values import compounds, scalars
from ...spec.values.compounds import PerLook, each_look
from ...spec.values.priors import FLAT, ArmPriors, Prior, PriorPair, any_prior, is_one_prior
from ...spec.values.scalars import probability, switch
from .hypotheses import TestedHypotheses, TwoArmHypotheses
from .statistic import posterior_at_bf01

_KEYS_BY_LOOKS = {
    1: ("sustain", "power_cushion"),
    2: (*INTERIM_KEYS, "method", "power_cushion"),
    None: ("interim_min", "interim_max", "fractions", "stop_for_efficacy"),
}


def _or(given: Prior | None, default: Prior | None) -> Prior | None:
    if isinstance(given, ArmPriors) and isinstance(default, ArmPriors):
        return ArmPriors(given.control or default.control, given.treatment or default.treatment)
    return given or default


class HypothesisPriors(Section):
    takes_one_prior = True

    h0: Prior | None = key(
        None,
        any_prior,
        "prior",
        "The prior under H0: one Beta; one per arm for BF+- and equivalence; none for point.",
    )
    h1: Prior | None = key(None, any_prior, "prior", "The prior under H1: one Beta per arm.")

    for_both: Prior | None = key(None, any_prior, "prior", "", on_request=True)

    def shared(self, flat_h0: Prior | None, two_arms: bool) -> Self:
        """A copy in which a prior for both hypotheses stands under each that takes one, and for each arm."""
        if not (prior := self.for_both):
            return self
        if two_arms and not isinstance(prior, ArmPriors):
            prior = ArmPriors(prior, prior)
        return self.but(h0=prior if flat_h0 else None, h1=prior)

    def over(self, h0: Prior | None, h1: Prior | None) -> Self:
        """A copy with defaults for the priors, or the arms of a prior, that are not given."""
        return self.but(h0=_or(self.h0, h0), h1=_or(self.h1, h1))


class Priors(Section):
    analysis: HypothesisPriors = section(
        HypothesisPriors, "The priors in the Bayes factor, or one for both hypotheses. Default flat."
    )
    design: HypothesisPriors = section(
        HypothesisPriors, "The priors for planning, or one for both hypotheses. Default: as for analysis."
    )


_probabilities = partial(compounds.per_look, read=probability)


class BayesFactorSearch(Search):
    method: str = choice(("joint", "anchored"), "joint (default) or anchored.", on_request=True)


def _or_auto(value: object, read: Callable[[object], float]) -> PerLook | Literal["auto"]:
    if isinstance(value, str) and value.strip().lower() == "auto":
        return "auto"
    return compounds.per_look(value, read)


class PosteriorThresholds(Section):
    efficacy: PerLook | Literal["auto"] | None = key(
        None,
        partial(_or_auto, read=probability),
        "cutoffs",
        "Efficacy is P(H1 | data) at least this; auto searches for it, as k: auto does.",
        words=("auto",),
    )
    futility: PerLook | None = key(None, _probabilities, "cutoffs", "Futility is P(H1 | data) at most this.")


_null_thresholds = partial(compounds.per_look, read=scalars.null_threshold)


def compelling_by_default(k_f: float | None) -> float:
    """The default k_ce: k_f, or 3 (moderate evidence for H0) if there is no futility threshold."""
    return k_f or 3.0


class BayesFactorSpec(Spec):
    followers = (
        *(f"priors.{role}.{name}" for role in ("design", "analysis") for name in ("h0", "h1")),
        *("priors.design", "k_ce", *Spec.followers),
    )
    reciprocals = ("k",)
    may_be_inconclusive = True

    search: BayesFactorSearch = section(BayesFactorSearch)
    priors: Priors = section(Priors, "The priors of the rates.")
    k: PerLook | Literal["auto"] | None = key(
        None,
        partial(_or_auto, read=scalars.efficacy_threshold),
        "cutoffs",
        "Efficacy is BF01 ≤ k, such as 1/10; auto searches for it. In a sequential design it may be a list, "
        "one per look. Required, unless posterior is given.",
        words=("auto",),
    )
    k_f: PerLook | Literal["auto"] | None = key(
        None,
        partial(_or_auto, read=scalars.null_threshold),
        "cutoffs",
        "Futility is BF01 ≥ k_f, such as 3; it may be a list like k, and auto in a two-stage design. "
        "Required with interim analyses, and 3 by default without.",
        words=("auto",),
    )
    k_ce: PerLook | None = key(
        None,
        _null_thresholds,
        "cutoffs",
        "Compelling evidence for H0 is BF01 ≥ k_ce. Default k_f, or 3 where that is none or auto.",
    )
    posterior: PosteriorThresholds = section(
        PosteriorThresholds, "Thresholds on P(H1 | data) in place of k and k_f."
    )
    stop_for_efficacy: bool = key(False, switch, "switch", STOP_FOR_EFFICACY, on_request=True)

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return (*super().requested(), "margin", "ce_h0", *SIZE_KEYS, *_KEYS_BY_LOOKS[cls.looks_taken])

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        futility = [] if cls.looks_taken == 1 else [("k_f", "posterior.futility")]
        return [("k", "posterior.efficacy"), *futility]

    @property
    def analysis_priors(self) -> PriorPair:
        return self.priors.analysis.h0, self.priors.analysis.h1

    @property
    def design_priors(self) -> PriorPair:
        return self.priors.design.h0, self.priors.design.h1

    @property
    def flat_priors(self) -> PriorPair:
        """Flat priors under H0 and H1, in the form that the test takes."""
        per_arm = ArmPriors(FLAT, FLAT)
        h0 = per_arm if self.two_arms and self.hypotheses.is_directional else FLAT
        return None if self.hypotheses.test == "point" else h0, per_arm if self.two_arms else FLAT

    @property
    def by_posterior(self) -> bool:
        return self.posterior.efficacy is not None

    @property
    def searches_k(self) -> bool:
        """Whether the efficacy threshold is searched, on either scale."""
        return "auto" in (self.k, self.posterior.efficacy)

    @property
    def efficacy_key(self) -> str:
        return "posterior.efficacy" if self.by_posterior else "k"

    @property
    def log_prior_odds(self) -> float:
        """The log odds of H1 against H0 under the analysis prior of a directional test."""
        h0, h1 = models(self.hypotheses, (self.priors.analysis.h1, self.priors.analysis.h1))
        assert isinstance(h0, OneRate | TwoRates)
        return h1.log_kept - h0.log_kept

    def efficacy_value(self, k: float) -> float:
        """The value of `efficacy_key` that amounts to a threshold on BF01."""
        return round(posterior_at_bf01(k, self.log_prior_odds), 14) if self.by_posterior else k

    def default_search(self) -> Search:
        return super().default_search().but(sustain=0 if self.searches_k else 10)

    def filled(self) -> Self:
        analysis, design = (each.shared(self.flat_priors[0], self.two_arms) for _, each in self.priors)
        if analysis.for_both and not (design.h0 or design.h1):
            design = analysis
        k_f = self.k_f
        if self.by_posterior:  # Either analysis prior serves both hypotheses.
            analysis = analysis.but(h0=analysis.h0 or analysis.h1, h1=analysis.h1 or analysis.h0)
        elif k_f is None and self.look_count == 1:
            k_f = 3.0
        analysis = analysis.over(*self.flat_priors)
        k_ce = self.k_ce or (k_f and each_look("none" if k_f == "auto" else k_f, compelling_by_default))
        priors = self.priors.but(analysis=analysis, design=design.over(analysis.h0, analysis.h1))
        return super().filled().but(priors=priors, k_f=k_f, k_ce=k_ce)

    def prior_masses(self) -> Iterator[tuple[str, float, float]]:
        """Each prior's key, its mass in its hypothesis, and the flat prior's mass there."""
        flat = models(self.hypotheses, self.flat_priors)
        for role, priors in (("analysis", self.analysis_priors), ("design", self.design_priors)):
            for index, (model, usual) in enumerate(zip(models(self.hypotheses, priors), flat, strict=True)):
                inherited = role == "design" and priors[index] == self.analysis_priors[index]
                if isinstance(model, OneRate | TwoRates) and isinstance(usual, type(model)) and not inherited:
                    yield f"priors.{role}.h{index}", math.exp(model.log_kept), math.exp(usual.log_kept)

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        if self.looks and self.k_f == "auto":
            return super().idle_search_keys([key for key in changed if key != "objective"])
        if self.looks or self.look_count != 2 or self.search.method != "joint":
            return super().idle_search_keys(changed)
        return [
            key for key in changed if key == "power_cushion"
        ], "it applies only to search.method: anchored"

    def cautions(self) -> Iterator[str]:
        yield from super().cautions()
        yield from flat_null_by_default(self)
        for name, mass, flat_mass in self.prior_masses():
            whole, _, hypothesis = name.rpartition(".")
            if mass < flat_mass / 25 and is_one_prior(self.source.value_of(whole)):
                yield (
                    f"{whole} gives {hypothesis.upper()} a probability of only {mass:.2g}. Truncated to "
                    f"{hypothesis.upper()}, it lies close to the other hypothesis. Check that this is meant."
                )
            elif mass < flat_mass / 25:
                cause = f"{name} has only {mass:.2g} of its mass in {name[-2:].upper()}"
                yield f"{cause}, and truncation drops the rest. Check that it is not reversed."
        for name, value in (("k", self.k), ("posterior.efficacy", self.posterior.efficacy)):
            if (
                isinstance(value, tuple)
                and set(value[:-1]) - {None, value[-1]}
                and not self.stop_for_efficacy
            ):
                yield f"Only the last value of {name} is used. Add stop_for_efficacy: true to use the others."

    @property
    def fixes_thresholds(self) -> bool:
        return not self.searches_k and self.k_f != "auto"

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        """The keys that fix the searched thresholds. The others are in the spec, or follow from it."""
        keys: dict[str, object] = {}
        if self.searches_k and isinstance(k := parameters["k"], float):
            keys[self.efficacy_key] = self.efficacy_value(k)
        if self.k_f == "auto":
            keys |= {"k_f": parameters["k_f"], "k_ce": parameters["k_ce"]}
        return keys

    @property
    def searches_jointly(self) -> bool:
        return self.look_count != 2 or (bool(self.looks) and self.k_f != "auto")

    def keys_fixing_interims(self, parameters: Parameters) -> Mapping[str, object]:
        return {"k_f": parameters["k_f"], "k_ce": parameters["k_ce"]} if self.k_f == "auto" else {}

    def keys_for_looks(self, sizes: Sequence[Size], places: Sequence[int | None]) -> dict[str, object]:
        if not self.look_count:
            return {}
        count = len(sizes)
        k_f = {"k_f": self.k_f} if self.k_f and not self.source.gives("k_f") and count > 1 else {}
        return {"design": design_name(self.two_arms, count), **k_f}


class _SingleArm(BayesFactorSpec):
    with_more_looks = "single-arm-sequential"
    required = ("test", "p0")
    hypotheses: TestedHypotheses = section(TestedHypotheses)


class _TwoArms(BayesFactorSpec):
    two_arms = True
    with_more_looks = "two-arm-sequential"
    required = ("test",)
    hypotheses: TwoArmHypotheses = section(TwoArmHypotheses)


class _SingleArmOneStage(_SingleArm):
    looks_taken = 1


class _TwoArmOneStage(_TwoArms):
    looks_taken = 1


class _SingleArmTwoStage(_SingleArm):
    looks_taken = 2


class _TwoArmTwoStage(_TwoArms):
    looks_taken = 2


def stages(look_count: int | None) -> str:
    return "one-stage" if look_count == 1 else "two-stage" if look_count == 2 else "sequential"


def design_name(two_arms: bool, look_count: int | None) -> str:
    return f"{'two' if two_arms else 'single'}-arm-{stages(look_count)}"


MODELS = {
    design_name(model.two_arms, model.looks_taken): model
    for arms in (_SingleArm, _TwoArms)
    for model in (arms, *arms.__subclasses__())
}
