"""The keys, defaults and checks of the designs that are sized by precision."""

import math
from typing import Self

from ...common.wording import number
from ...exact.intervals import OF_A_DIFFERENCE, OF_A_RATE, Confidence
from ...spec import limits
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems, alternative_lies_in_h1
from ...spec.fields import choice, key, section
from ...spec.models import Spec
from ...spec.reading.source import at
from ...spec.sections import SIZE_KEYS, Hypotheses, Search, Targets
from ...spec.toxicity import TOXICITY_KEYS
from ...spec.treatments import Choice
from ...spec.values import compounds, scalars
from ...spec.values.compounds import ArmRates
from ...trial.scenarios import expected_rates

_MOST_PATIENTS = limits.ARM_SIZE


class Expectation(Hypotheses):
    about = "What is expected."
    unused = ("test",)

    p1: float | None = key(None, scalars.share, "number", "The expected rate. Required.", on_request=True)
    rates: ArmRates | None = key(
        None, compounds.rates, "rates", "The expected rates. Required.", on_request=True
    )


class PrecisionTargets(Targets):
    about = "How narrow the confidence interval must be."
    unused = ("power", "type1", "freq_power", "freq_type1")

    half_width: float | None = key(
        None,
        scalars.probability,
        "number",
        "Maximum half of the distance between the limits, if the observed rates are the expected ones.",
    )
    confidence: float = key(
        0.95, scalars.probability, "number", "The level of the two-sided interval. Default 0.95."
    )
    probability: float | None = key(
        None, scalars.probability, "number", "Minimum probability of a half-width within half_width."
    )

    @property
    def bounds(self) -> dict[str, float]:
        return {name: value for name, value in super().bounds.items() if name != "confidence"}


class PrecisionSpec(Spec):
    looks_taken = 1
    with_more_looks = "go-no-go"
    unused = ("binding", "actual", "amendments")

    hypotheses: Expectation = section(Expectation)
    targets: PrecisionTargets = section(PrecisionTargets)
    interval: str = choice(
        OF_A_RATE,
        "The confidence interval: clopper-pearson (default), wilson or wald.",
        False,
        exact=OF_A_RATE[0],
    )

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        return [("looks", "targets.half_width")]

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.targets.confidence, self.interval)

    @property
    def choice(self) -> Choice:
        return "side by side"

    @property
    def fixes_thresholds(self) -> bool:
        return True

    @property
    def default_step(self) -> int:
        return self.allocation.block if self.two_arms else 1

    def default_search(self) -> Search:
        most = min(
            _MOST_PATIENTS * self.default_step // max(self.allocation.control, self.allocation.treatment),
            2 * _MOST_PATIENTS,
        )
        sustain = 10 if self.targets.probability else 0
        return (
            super()
            .default_search()
            .but(n_min=2, n_max=most // self.default_step * self.default_step, sustain=sustain)
        )

    def filled(self) -> Self:
        return (
            super()
            .filled()
            .with_keys({"search.step": math.lcm(super().filled().search.step, self.default_step)})
        )


class RateSpec(PrecisionSpec):
    required = ("p1",)

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        toxicity = (name for name in TOXICITY_KEYS if name != "odds_ratio")
        return ("p1", "reference_arm", "treatments", *SIZE_KEYS, "sustain", *toxicity)


class DifferenceSpec(PrecisionSpec):
    two_arms = True
    required = ("rates",)
    with_more_looks = "two-arm-go-no-go"

    interval: str = choice(
        OF_A_DIFFERENCE,
        "The confidence interval of the difference: miettinen-nurminen (default), newcombe or wald.",
        False,
        mn=OF_A_DIFFERENCE[0],
    )

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        return ("rates", "allocation", "treatments", *SIZE_KEYS, "sustain")


CHECKS = Checks[PrecisionSpec](check for check in COMMON_CHECKS if check is not alternative_lies_in_h1)


@CHECKS.needing("targets", "looks")
def _has_a_width_or_a_size(spec: PrecisionSpec) -> Problems:
    targets = spec.targets
    if not targets.half_width and (targets.probability or not spec.looks):
        other = "" if targets.probability else ", or fix the size with looks: [60]"
        yield at("targets.half_width", f"is missing. Add one like half_width: 0.1{other}.")
    if targets.confidence < 0.5:
        cause = f"{number(targets.confidence)} is below 0.5, but it is the level of the interval"
        yield at("targets.confidence", f"{cause}. For 95% limits write 0.95.")


@CHECKS.needing("analysis", "interval", "targets")
def _analysis_is_that_of_the_design(spec: PrecisionSpec) -> Problems:
    plan, designed = spec.analysis, spec.confidence
    if plan.level not in (None, designed.level):
        yield at("analysis.level", "is part of this design. Give it under targets.confidence instead.")
    if plan.interval and Confidence(method=plan.interval).of_a_rate != designed.of_a_rate:
        yield at("analysis.interval", "is part of this design. Give it under interval instead.")
    if plan.overrun == "planned":
        yield at("analysis.overrun", "every patient enters this design's estimate. Remove the key.")


@CHECKS.needing("interval", "hypotheses.p1", "hypotheses.rates")
def _interval_has_a_width(spec: PrecisionSpec) -> Problems:
    rates = expected_rates(spec)
    if spec.interval == "wald" and {rates.control, rates.treatment} <= {0, 1}:
        yield at(
            "interval",
            "Wald's interval has no width at a rate of 0 or 1. Take another, or a rate between them.",
        )
