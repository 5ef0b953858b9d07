"""The figures of one arm as a result stores them, and the trial's enrolment and time."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import SerializerFunctionWrapHandler, model_serializer, model_validator

from ..common.figures import OF_A_RULE
from ..common.record import Record
from ..common.strict_json import rounded
from ..exact.evaluate import Endings
from ..exact.figures import Figures
from ..spec import limits


class ToxicityResult(Record):
    """The toxicity boundary, its stopping probabilities, and how the trial ends under both rules."""

    totals: list[int]
    boundary: list[int | None]
    threshold: float | None
    false_stop: float
    true_stop: float
    scenarios: dict[str, dict[str, float] | None] | None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        rises = self.totals == sorted(set(self.totals)) and min(self.totals, default=0) > 0
        if not rises or len(self.totals) != len(self.boundary) or self.totals[-1] > limits.ARM_SIZE:
            raise ValueError("its toxicity boundary does not fit its looks")
        return self

    def figures(self) -> dict[str, float | None]:
        def success(scenario: str) -> float | None:
            return ((self.scenarios or {}).get(scenario) or {}).get("efficacy")

        return {
            "false_stop": self.false_stop,
            "true_stop": self.true_stop,
            "joint_power": success("h1_acceptable"),
            "type1_toxicity": success("h1_unacceptable"),
        }

    def keys_fixing(self) -> dict[str, object]:
        return (
            {"toxicity.threshold": self.threshold} if self.threshold else {"toxicity.boundary": self.boundary}
        )


class Characteristics(Record):
    """The operating characteristics. A figure that does not apply is None."""

    power: float | None
    type1: float | None
    ce_h0: float | None
    pet_h0: float | None
    pet_h1: float | None
    en_h0: float | None
    en_h1: float | None
    sd_n_h0: float | None
    sd_n_h1: float | None
    freq_power: float | None
    freq_type1: float | None
    freq_ce_h0: float | None
    freq_pet_h0: float | None
    freq_pet_h1: float | None
    freq_en_h0: float | None
    freq_en_h1: float | None
    freq_sd_n_h0: float | None
    freq_sd_n_h1: float | None
    # A result of release 1.0 lacks the rest.
    early_futility_h0: float | None = None
    early_futility_h1: float | None = None
    early_efficacy_h0: float | None = None
    early_efficacy_h1: float | None = None
    inconclusive_h0: float | None = None
    inconclusive_h1: float | None = None
    freq_early_futility_h0: float | None = None
    freq_early_futility_h1: float | None = None
    freq_early_efficacy_h0: float | None = None
    freq_early_efficacy_h1: float | None = None
    freq_inconclusive_h0: float | None = None
    freq_inconclusive_h1: float | None = None
    type1_nonbinding: float | None = None
    freq_type1_nonbinding: float | None = None

    @classmethod
    def of(cls, figures: Figures | Mapping[str, float | None]) -> Self:
        return cls.model_validate(rounded({name: figures.get(name) for name in OF_A_RULE}))


def at_fixed_rates(figures: Mapping[str, float]) -> Characteristics:
    """A design with no design priors stores each figure under both of its names."""
    return Characteristics.of(
        {kind + name: value for kind in ("", "freq_") for name, value in figures.items()}
    )


class Precision(Record):
    """The half-width at the expected rates, and the figures of the interval over all outcomes."""

    half_width: float
    expected_half_width: float
    probability: float | None
    coverage: float

    def figures(self) -> dict[str, float | None]:
        return dict(self)


class Stopping(Record):
    """The probability of ending at each look, for each reason."""

    futility: list[float]
    efficacy: list[float]
    harm: list[float]
    inconclusive: list[float]

    @classmethod
    def of(cls, endings: Endings | None) -> Self | None:
        return (
            cls(**rounded({name: getattr(endings, name) for name in cls.model_fields})) if endings else None
        )


class Enrolment(Record):
    """The patients to enrol in the whole trial, and in two arms those of each."""

    total: int
    control: int | None = None
    treatment: int | None = None

    @model_serializer(mode="wrap")
    def _without_missing_arms(self, serialise: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {name: value for name, value in serialise(self).items() if value is not None}


class Expected(Record):
    """The expected months to the trial's last analysis, and the patients enrolled by then."""

    months: float
    enrolled: float


class Timeline(Record):
    """By look, the months since enrolment began and the patients enrolled. A scenario may be None."""

    months: list[float]
    enrolled: list[float]
    h0: Expected | None
    h1: Expected | None
    freq_h0: Expected | None
    freq_h1: Expected | None

    def figures(self) -> dict[str, float | None]:
        """They are named as the expected sample sizes are, such as freq_months_h0."""
        found: dict[str, float | None] = {"months": self.months[-1]}
        for scenario, expected in self:
            if isinstance(expected, Expected):
                found |= {f"{scenario[:-2]}{name}_{scenario[-2:]}": value for name, value in expected}
        return found
