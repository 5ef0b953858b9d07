"""Where a trial stands on its data: every fact that the JSON, the terminal and the documents state.

These are plain values. Whoever writes from them is given no result to search, and works nothing out again.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from ...adaptation.amendments_made import AmendmentMade
from ...adaptation.departure import Departure
from ...adaptation.error_rates import ErrorRates
from ...adaptation.thresholds import Criterion
from ...data.ledger import Disposition, FileRow
from ...data.source import Provenance
from ...exact.intervals import Confidence
from ...result import LookResult
from ...spec.models import Spec
from ...trial.basket.estimates import CohortEstimate
from ...trial.kinds import Trial
from ...trial.stages import Stage
from .accrual import Accrual
from .course import Course, Entry, Tally
from .estimates import Estimate
from .evidence import Evidence
from .forecasts import Forecasts
from .observed import Observed, ObservedEffect
from .sensitivity import Sensitivity
from .toxicity import ToxicityFinding

if TYPE_CHECKING:
    from .strata import Stratified

# An early stop is the committee's to confirm, so a trial that has stopped has ended only if the user says so.
Progress = Literal["running", "stopped", "ended"]


@dataclass(frozen=True)
class GroupDesign:
    """The design as it ran for one group."""

    stages: Sequence[Stage] = ()
    # The patients that the final analysis was to have after any amendment, in one treatment and any control.
    planned_total: int | None = None
    # The operating characteristics by name. After an amendment on known outcomes they are conditional.
    figures: Mapping[str, float | None] = field(default_factory=dict)
    # The final criterion for success in the design's statistic, and the plan's where it was made stricter.
    success: str = ""
    stricter_than: str = ""
    is_stricter: bool = False
    # A cohort has one of its own.
    null_rate: float | None = None
    # After such an amendment, the level for its p-value. There is none where a threshold on evidence decides.
    attained_level: float | None = None

    @property
    def analyses(self) -> list[Stage]:
        """The stages at which response is analysed."""
        return [stage for stage in self.stages if stage.number]


@dataclass(frozen=True)
class EndpointCounts:
    """One of two efficacy endpoints: all its outcomes, and those on which the decision rests."""

    name: str
    whole: Tally
    decided: Tally


@dataclass(frozen=True)
class Group:
    """One arm, comparison, treatment or cohort. The only group of a trial has no name.

    `known` is the evidence of all known outcomes, and `decided` that of those on which the decision rests.
    `look` is the number of the deciding analysis of response.
    """

    name: str = ""
    design: GroupDesign = field(default_factory=GroupDesign)
    known: Evidence | None = None
    decided: Evidence | None = None
    decision: str | None = None
    look: int | None = None
    is_final: bool = False
    is_open: bool = True
    criterion: Criterion = field(default_factory=Criterion)
    decision_by_thresholds: str | None = None
    estimate: Estimate | None = None
    forecasts: Forecasts | None = None
    sensitivity: Sensitivity | None = None
    error_rates: ErrorRates | None = None
    toxicity: ToxicityFinding | None = None
    stratified: "Stratified | None" = None
    endpoints: Sequence[EndpointCounts] = ()
    # In a basket, what the model makes of this cohort.
    cohort: CohortEstimate | None = None
    # Its outcomes against the stages still to come, while it goes on.
    outlook: Course | None = None
    # From a patient list: its course, and the looks so far with their decisions.
    course: Course | None = None
    history: Sequence[Entry] = ()
    # Whether the decision follows those looks. Otherwise all the outcomes are taken as one analysis.
    follows_the_looks: bool = False
    warnings: Sequence[str] = ()

    @property
    def entry(self) -> Entry | None:
        """The look of a patient list that decides."""
        return self.course.deciding if self.course and self.follows_the_looks else None

    @property
    def stage(self) -> Stage | None:
        """The deciding analysis of response."""
        return self.design.analyses[self.look - 1] if self.look else None


@dataclass(frozen=True)
class Adapted:
    """All groups had the same analyses, at other sizes than planned, or than last amended."""

    departure: Departure


@dataclass(frozen=True)
class AdaptedApart:
    """The treatments were analysed at sizes of their own, so that no one rule is that of all."""

    planned: Sequence[LookResult]


@dataclass(frozen=True)
class OtherSizes:
    """These groups have another size than planned, and no boundary to adapt."""

    names: Sequence[str]
    error_rates: ErrorRates | None = None


@dataclass(frozen=True)
class Overrun:
    """A group has so many patients beyond the stop or the final analysis that decides."""

    group: str
    stop: Entry
    patients: int


@dataclass(frozen=True)
class PassedStop:
    """All of a group's patients decide, though an earlier analysis said to stop."""

    group: str
    stop: Entry


@dataclass(frozen=True)
class ImpliedStop:
    """In any order of its patients, a group's counts would have stopped it at this stage."""

    group: str
    stage: Stage


@dataclass(frozen=True)
class Overridden:
    """A flag took the place of this key of the spec, so that the analysis is not the planned one."""

    key: str
    planned: object
    used: object


Deviation = Adapted | AdaptedApart | OtherSizes | Overrun | PassedStop | ImpliedStop | Overridden


@dataclass(frozen=True)
class OtherHandling:
    """The groups, had the patients who are not evaluable been handled in the other way."""

    not_evaluable: str
    groups: Sequence[Group] = ()
    selected: str | None = None


@dataclass(frozen=True)
class Enrolled:
    """One arm's patients by their outcome on one endpoint. `arm` is a group's index, or None for control."""

    arm: int | None
    endpoint: int
    patients: int
    counted: int
    others: int
    pending: int
    not_evaluable: int
    toxicities: int | None = None

    @property
    def no_row(self) -> int:
        """Those who lack the outcome's row, and count for toxicity alone."""
        return self.patients - self.counted - self.others - self.pending - self.not_evaluable


@dataclass(frozen=True)
class Population:
    """The patients of a list. Those who are not evaluable are either `excluded` or `failures`."""

    arms: Sequence[Enrolled]
    patients: int
    pending: int
    excluded: int
    failures: int
    source: Provenance
    disposition: Disposition
    rows: Iterable[FileRow]
    # The warnings about the file.
    open_points: Sequence[str] = ()


@dataclass(frozen=True)
class Contrast:
    """All known outcomes of a treatment or endpoint beside a reference arm's. `name` says which, if any."""

    name: str
    data: Observed
    effect: ObservedEffect


@dataclass(frozen=True)
class Advantage:
    """The selected treatment's rates less those of another."""

    over: str
    response: ObservedEffect
    toxicity: ObservedEffect | None = None


@dataclass(frozen=True)
class Score:
    """A treatment's score, and the outcomes that it rests on."""

    name: str
    value: float
    responders: Tally
    toxicities: Tally


@dataclass(frozen=True)
class Scores:
    """Those of the treatments that may be selected, where toxicities count. They wait for every outcome."""

    known: Sequence[Score] = ()
    # Where the numbers of patients differ, each count is taken as a rate, and then as of so many patients.
    scaled_to: int | None = None


@dataclass(frozen=True)
class Method:
    """What the design decides by: whether a prior, the name of each statistic, and a clause on symbols."""

    uses_prior: bool = False
    statistics: Mapping[str, str] = field(default_factory=dict)
    symbols: str = ""
    # Whether a basket's cohorts borrow from each other.
    borrows: bool = False


@dataclass(frozen=True)
class Standing:
    """Without a design there is no `trial`, and the spec holds only a test and its priors."""

    spec: Spec
    trial: Trial | None
    progress: Progress
    groups: Sequence[Group]
    method: Method = field(default_factory=Method)
    confidence: Confidence = field(default_factory=Confidence)
    selected: str | None = None
    # With a preference, the selected treatment is one of these.
    close_call: Sequence[str] = ()
    scores: Scores | None = None
    advantages: Sequence[Advantage] = ()
    amendments: Sequence[AmendmentMade] = ()
    departures: Sequence[Deviation] = ()
    # For each endpoint the outcomes in a reference arm, which decide nothing.
    reference: Sequence[Tally] = ()
    contrasts: Sequence[Contrast] = ()
    population: Population | None = None
    other_handling: OtherHandling | None = None
    accrual: Accrual | None = None
    cutoff: str | None = None
    # What a later release would change in the stored design.
    corrections: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def adaptation(self) -> Departure | None:
        return next((each.departure for each in self.departures if isinstance(each, Adapted)), None)

    @property
    def overridden(self) -> list[Overridden]:
        return [each for each in self.departures if isinstance(each, Overridden)]

    @property
    def has_one_rule(self) -> bool:
        return not any(isinstance(each, AdaptedApart) for each in self.departures)

    @property
    def watches_toxicity(self) -> bool:
        return self.trial is not None and self.trial.toxicity is not None

    @property
    def tests_response(self) -> bool:
        """Whether one rule in counts of responders decides for each group."""
        return self.trial is not None and self.trial.response is not None

    @property
    def control(self) -> tuple[int, int] | None:
        """The responders and patients of a control arm that enters the decisions, at its largest."""
        counts = (group.decided.data.arms.get("control") for group in self.groups if group.decided)
        return max(filter(None, counts), key=lambda each: each[1], default=None)

    @property
    def file_names(self) -> list[str]:
        file = self.population and self.population.source.file
        return [file] if file else []

    def named(self, *decisions: str | None) -> list[str]:
        """The names of the groups with one of these decisions."""
        return [group.name for group in self.groups if group.decision in decisions]
