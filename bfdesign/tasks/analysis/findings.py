"""What an analysis finds: the JSON of `analyze`."""

from dataclasses import dataclass, field, replace
from typing import Any

from ...adaptation.error_rates import ErrorRates
from ...data.source import Provenance
from ...exact.intervals import Confidence
from ...exact.rule import Decision
from ...spec.values.compounds import ARMS
from .estimates import Estimate
from .forecasts import Forecasts
from .observed import ObservedEffect, ObservedRate
from .sensitivity import Sensitivity


@dataclass(frozen=True)
class ToxicityFinding:
    """The `toxicity` key of an analysis.

    `stops` is None at a size where the rule has no look, unless an earlier one must have stopped.

    `reached_at` is the latest look whose boundary the count shows to be reached.
    """

    toxicities: int
    patients: int
    boundary: int | None
    stops: bool | None
    reached_at: int | None

    @property
    def stopped_earlier(self) -> bool:
        return self.reached_at not in (None, self.patients)


@dataclass(frozen=True)
class Posterior:
    mean: float
    interval: list[float]


@dataclass
class Analysis:
    """The JSON of `analyze`. The fields from `look` on need a design, and the evidence needs responders."""

    # The counts of each arm. With a patient list it also has the numbers of patients of each kind.
    data: dict[str, Any]
    bf01: float | None
    bf10: float | None
    log_bf01: float | None
    grade: str | None
    level: float
    interval: str
    posterior: dict[str, Posterior | float | None]
    mixture_weights: dict[str, dict[str, list[float]]]
    observed: ObservedRate | ObservedEffect | None = None
    look: int | None = None
    # A decision of the design's rule, "toxicity", or with a patient list "pending".
    decision: str | None = None
    threshold: float | None = None
    decision_by_thresholds: Decision | None = None
    statistics: dict[str, float] = field(default_factory=dict)
    predictive_probability: float | None = None
    predictive_probability_with_stops: float | None = None
    conditional_power: dict[str, float | None] = field(
        default_factory=lambda: dict.fromkeys(("h0", "h1", "observed"))
    )
    estimate: Estimate = field(default_factory=Estimate)
    sensitivity: Sensitivity | None = None
    error_rates: ErrorRates | None = None
    toxicity: ToxicityFinding | None = None
    # With a patient list: each planned look that enough patients have entered.
    history: list[dict[str, object]] | None = None
    # With several groups: each group's name and analysis, and the one selected or those in a close call.
    cohorts: list[dict[str, Any]] | None = None
    selected: str | None = None
    close_call: list[str] = field(default_factory=list)
    # With two efficacy endpoints: the name, the data and the observed rate of each.
    endpoints: list[dict[str, Any]] | None = None
    source: Provenance | None = None
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, confidence: Confidence) -> "Analysis":
        return cls({}, None, None, None, None, confidence.level, confidence.method, {}, {})

    @property
    def confidence(self) -> Confidence:
        return Confidence(self.level, self.interval)

    def with_forecasts(self, found: Forecasts) -> "Analysis":
        return replace(self, **vars(found))

    @property
    def by_endpoint(self) -> "dict[str, Analysis]":
        empty = Analysis.empty(self.confidence)
        return {
            each["name"]: replace(empty, data=each["data"], observed=each["observed"])
            for each in self.endpoints or ()
        }

    @property
    def groups(self) -> "dict[str, Analysis]":
        """With several treatments, the analysis of each by its name."""
        return {
            each["name"]: Analysis(**{key: value for key, value in each.items() if key != "name"})
            for each in self.cohorts or ()
        }

    @property
    def arms(self) -> dict[str, dict[str, int]]:
        return {name: self.data[name] for name in ARMS if name in self.data}

    @property
    def summaries(self) -> dict[str, Posterior]:
        return {name: each for name, each in self.posterior.items() if isinstance(each, Posterior)}
