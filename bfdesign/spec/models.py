"""The keys that the designs share, and their defaults. Each family's spec adds its own."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar, Self

from pydantic import PrivateAttr

from ..common.wording import listed, number, threshold
from ..exact.conditional import Given
from ..exact.endpoints import JointRates
from ..exact.intervals import OF_A_DIFFERENCE, OF_A_RATE, Confidence
from ..exact.lattice import Size
from ..exact.mixture import RatePrior
from .amendments import Revision, read_amendments
from .analysis import AnalysisPlan, Reading
from .conduct import Actual, Pace, read_reference_arm
from .fields import Section, key, plain, section, without_fits
from .reading.source import Source
from .sections import Hypotheses, ProtocolText, Search, Targets
from .toxicity import TOXICITY_KEYS, Toxicity
from .treatments import (
    CHOICE_KEYS,
    TREATMENT_KEYS,
    Choice,
    TrueRates,
    read_lead,
    read_scenarios,
    read_treatments,
)
from .values import compounds, scalars
from .values.bounds import Bounds, takes
from .values.compounds import Allocation, Looks, Schedule
from .values.priors import PriorPair

SPEC_VERSION = 1
_VERSIONS = Bounds(least=1, most=SPEC_VERSION, whole=True)
# The keys that a written spec ends with.
_AFTER_A_FAMILYS_KEYS = (
    *("looks", "binding", "targets", "search", "toxicity", "reference_arm"),
    *CHOICE_KEYS,
    *("actual", "dropout", "timeline", "analysis", "data", "protocol", "amendments"),
)

# The thresholds or counts in force. Each has the name of the key that fixes it.
Parameters = dict[str, float | int | list[Any] | None]


@takes(_VERSIONS)
def _version(value: object) -> int:
    if (version := scalars.whole(value, most=10**9)) not in _VERSIONS:
        raise scalars.Invalid(f"{version} is newer than this bfdesign reads. Upgrade bfdesign.")
    return version


class Spec(Section):
    """A validated spec, with every default filled in.

    After amendments, its rates, design priors, targets and dropout are the latest. `as_of` has the earlier.
    """

    two_arms: ClassVar[bool] = False
    # The design's number of looks, or None for any number. `with_more_looks` is a design that takes more.
    looks_taken: ClassVar[int | None] = None
    with_more_looks: ClassVar[str] = ""
    # Whether a search may move the last of the given looks.
    moves_last_look: ClassVar[bool] = False
    # Whether its last look may end with neither conclusion, whatever its thresholds.
    may_be_inconclusive: ClassVar[bool] = False
    # The `on_request` keys that it takes, and the keys under `hypotheses` that it must be given.
    requests: ClassVar[tuple[str, ...]] = ()
    required: ClassVar[tuple[str, ...]] = ()
    # The sections that it must be given, though other designs may leave them out.
    required_sections: ClassVar[tuple[str, ...]] = ()
    # The keys whose defaults depend on other keys, and those that people write as 1/10.
    followers: ClassVar[tuple[str, ...]] = (
        "priors.analysis",
        "stop_for_efficacy",
        "search.step",
        "search.sustain",
    )
    reciprocals: ClassVar[tuple[str, ...]] = ()
    # The keys that give a rule in counts, which fit only its own sizes.
    counts_keys: ClassVar[tuple[str, ...]] = ()

    spec_version: int = key(SPEC_VERSION, _version, "whole", "The version of the spec format. Default 1.")
    name: str | None = key(None, scalars.text, "text", "The trial's name, for titles. Optional.")
    design: str = key(..., str, "design", "The kind of design. Required.")
    hypotheses: Hypotheses = section(Hypotheses)
    allocation: Allocation = key(
        compounds.EQUAL_ARMS,
        compounds.allocation,
        "allocation",
        "The weights or shares of the arms: {control: 1, treatment: 2}. Default 1:1.",
        on_request=True,
    )
    looks: Looks | None = key(
        None,
        compounds.looks,
        "looks",
        "Fixes the cumulative sample sizes of the analyses: [20, 68], [{control: 60, treatment: 59}] "
        "or {first: 10, every: 5, last: 36}.",
    )
    binding: bool = key(
        True,
        scalars.switch,
        "switch",
        "With false, futility is non-binding: the type-I errors ignore the futility stops. Default true.",
    )
    targets: Targets = section(Targets)
    search: Search = section(Search)
    toxicity: Toxicity = section(Toxicity, on_request=True)
    reference_arm: float | None = key(
        None,
        read_reference_arm,
        "number",
        "Patients are also randomised to a control arm that decides nothing: this many for each on a "
        "treatment.",
        on_request=True,
    )
    treatments: int | tuple[str, ...] | None = key(
        None,
        read_treatments,
        "names",
        "The number of experimental arms, or their names. Each follows the design's rule. Default 1.",
        on_request=True,
    )
    select: bool | None = key(
        None,
        scalars.switch,
        "switch",
        "With false, the treatments are judged side by side, and none is selected. Default true.",
        on_request=True,
    )
    lead: float | None = key(
        None,
        read_lead,
        "number",
        "The responders by which the best treatment must lead to be selected clearly. Default 1. "
        "A value below 1 is a difference in rates, and the best must be ahead by more than that.",
        on_request=True,
    )
    prefer: str | None = key(
        None,
        partial(scalars.choice, options=("first", "last")),
        "choice",
        "A close call goes to the first, or the last, of its treatments in the spec's order. "
        "Default: it is settled on other grounds.",
        on_request=True,
        words=("first", "last"),
    )
    fixed_sequence: bool | None = key(
        None,
        scalars.switch,
        "switch",
        "A treatment succeeds only if all before it do, and none is selected. Default false.",
        on_request=True,
    )
    scenarios: tuple[TrueRates, ...] | None = key(
        None,
        read_scenarios,
        "scenarios",
        "With several treatments or cohorts, more sets of true rates to report, with one rate for each: "
        "[[0.2, 0.35]], or [{rates: [0.2, 0.35], toxicity: [0.1, 0.3]}].",
        on_request=True,
    )
    actual: Actual = section(Actual)
    dropout: float | None = key(
        None,
        scalars.dropout_share,
        "number",
        "The share of patients expected to give no outcome, like 10%. "
        "All other sizes count evaluable patients.",
    )
    timeline: Pace = section(Pace)
    analysis: AnalysisPlan = section(AnalysisPlan)
    data: Reading = section(Reading)
    protocol: ProtocolText = section(ProtocolText)
    amendments: tuple[Revision, ...] | None = key(
        None,
        read_amendments,
        "amendments",
        "The changes to a running trial, in order. Each has at and reason, and either final or targets.",
    )

    # The sections that amendments change: as registered, and after each.
    _versions: tuple[Mapping[str, object], ...] = PrivateAttr(default=())
    _source: Source = PrivateAttr(default_factory=Source)
    _success_needs_effect: bool = PrivateAttr(default=True)

    @classmethod
    def requested(cls) -> tuple[str, ...]:
        """The `on_request` keys that this design takes."""
        if cls.two_arms:
            return (*cls.requests, "allocation", "rates", "control_range", *TREATMENT_KEYS)
        return (*cls.requests, "p0", "p1", "joint_power", "reference_arm", *TOXICITY_KEYS, *TREATMENT_KEYS)

    def to_dict(self) -> dict[str, Any]:
        """The spec as plain data, itself a valid spec."""
        data: dict[str, Any] = self.as_of(0).but(amendments=self.amendments).written(self.requested())
        if self.look_count == 1 and self.binding:  # There is no stop for it to bind.
            data.pop("binding", None)
        return {name: data[name] for name in sorted(data, key=_AFTER_A_FAMILYS_KEYS.__contains__)}

    def as_of(self, amendments: int) -> Self:
        """The spec after so many of its amendments. With none it is the plan as it was registered."""
        if not self.amendments:
            return self
        copy = self.but(**self._versions[amendments], amendments=self.amendments[:amendments] or None)
        copy._source = self.source.changed({"amendments": self.written_amendments[:amendments] or None})
        return copy

    @property
    def written_amendments(self) -> list[dict[str, Any]]:
        written = self.source.data.get("amendments") or []
        return written if isinstance(written, list) else [written]

    @property
    def known_outcomes(self) -> Given | None:
        """The outcomes that were known at the last amendment, on which the figures are then conditional."""
        if self.amendments and (last := self.amendments[-1]).responders is not None:
            return Given(last.responders, last.at)
        return None

    def design_keys(self) -> dict[str, Any]:
        """The same without the section on how the patient list is read, which is no part of the design."""
        return {name: value for name, value in self.to_dict().items() if name != "data"}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Spec) and self.to_dict() == other.to_dict()

    def data_beside(self, stored: "Spec") -> tuple[dict[str, Any], dict[str, Any]]:
        """The plain data of a stored spec and of this one. A fit that was made anew is not to be compared."""
        is_fitted_anew = without_fits(self.source.data) == self.source.data
        both = stored.design_keys(), self.design_keys()
        return (without_fits(both[0]), without_fits(both[1])) if is_fitted_anew else both

    def __hash__(self) -> int:
        return hash(repr(self.to_dict()))

    @property
    def derived_keys(self) -> tuple[str, ...]:
        """The keys whose defaults depend on other keys."""
        return (*self.followers, "toxicity.prior", "toxicity.rule", "lead", "fixed_sequence")

    @classmethod
    def needs_one_of(cls) -> list[tuple[str, ...]]:
        """For the JSON Schema: groups of the design's own keys, of which its checks demand at least one."""
        return []

    @property
    def look_count(self) -> int | None:
        return self.looks_taken

    @property
    def source(self) -> Source:
        return self._source

    @property
    def success_needs_effect(self) -> bool:
        """Whether a searched cut-off for success must exclude the outcomes with an observed effect in H0."""
        return self._success_needs_effect

    def as_release_1_1_searched(self) -> Self:
        """A copy without that requirement, which serves only to verify results stored before it existed."""
        copy = self.but()
        copy._success_needs_effect = False
        return copy

    def size_of(self, look: int | Size) -> Size:
        if isinstance(look, Size):
            return look
        return Size.split(look, self.allocation.control_share) if self.two_arms else Size(0, look)

    @property
    def final_control_share(self) -> Fraction:
        """The control arm's share in the last look if that names the arms, and else in the allocation."""
        if isinstance(self.looks, tuple) and isinstance(final := self.looks[-1], Size):
            return Fraction(final.control, final.total)
        return self.allocation.control_share if self.two_arms else Fraction(0)

    def sizes_of(self, looks: Looks | None) -> tuple[Size, ...]:
        if isinstance(looks, Schedule):
            return tuple(map(self.size_of, looks.totals(looks.last))) if looks.last else ()
        return tuple(map(self.size_of, looks or ()))

    @property
    def sizes(self) -> tuple[Size, ...]:
        """The sizes that `looks` fixes, if it does."""
        return self.sizes_of(self.looks)

    @property
    def totals(self) -> tuple[int, ...]:
        return tuple(size.total for size in self.sizes)

    @property
    def searches_size(self) -> bool:
        return not self.looks

    @property
    def may_grow(self) -> bool:
        """Whether the design may end later than its `looks`."""
        return self.searches_size

    @property
    def analysis_priors(self) -> PriorPair:
        """The analysis priors under H0 and H1. A design with one prior has it under both."""
        return None, None

    @property
    def standard(self) -> RatePrior | None:
        """The prior of a historical rate with which a single arm is compared."""
        return None

    @property
    def confidence(self) -> Confidence:
        """The level and the method of the confidence interval that the trial reports."""
        usual = Confidence(method=(OF_A_DIFFERENCE if self.two_arms else OF_A_RATE)[0])
        return Confidence(self.analysis.level or usual.level, self.analysis.interval or usual.method)

    @property
    def joint_rates(self) -> JointRates | None:
        """With two efficacy endpoints, their rates and their association, in place of `hypotheses`."""
        return None

    @property
    def endpoint_names(self) -> tuple[str, ...]:
        return ()

    @property
    def tested_hypotheses(self) -> Hypotheses:
        """The hypotheses under which the error rates are computed."""
        return self.hypotheses

    @property
    def design_priors(self) -> PriorPair | None:
        """The design priors, or None in a design that plans at fixed rates."""
        return None

    @property
    def shown_targets(self) -> dict[str, float]:
        """The targets of the design's own rule, each under one name."""
        return self.targets.listed if self.design_priors else self.targets.at_points

    @property
    def all_targets(self) -> dict[str, float]:
        """Every target, with the toxicity section's bound on false stops."""
        false_stop = self.toxicity.false_stop
        return self.targets.bounds | ({"false_stop": false_stop} if false_stop else {})

    @property
    def default_step(self) -> int:
        """The step between searched sizes. Whole blocks keep the allocation the same at every look."""
        block = self.allocation.block
        if self.two_arms and self.groups > 1:
            return block
        return block if self.two_arms and self.look_count != 1 and block <= 10 else 1

    def default_search(self) -> Search:
        n_min, n_max, interim_min = (10, 500, 20) if self.two_arms else (5, 200, 10)
        return self.search.model_construct(
            n_min=n_min, n_max=n_max, step=self.default_step, interim_min=interim_min
        )

    def filled(self) -> Self:
        """A copy with the defaults that depend on other keys filled in."""
        given = {name: getattr(self.search, name) for name in self.search.model_fields_set}
        search = self.default_search().but(**given)
        spec = self.but(search=search, toxicity=self.toxicity.filled(), timeline=self.timeline.filled())
        if self.treatments and self.groups > 1:
            lead = 1.0 if self.lead is None and self.choice == "select" else self.lead
            search = search.but(step=math.lcm(search.step, self.default_step))
            return spec.but(search=search, lead=lead, fixed_sequence=bool(self.fixed_sequence))
        if self.treatments and self.targets.familywise:  # With one treatment, it is the type-I error.
            type1 = min(self.targets.familywise, self.targets.freq_type1 or self.targets.familywise)
            return spec.with_keys({"targets.freq_type1": type1, "targets.familywise": None})
        return spec

    def given_or(self, name: str, default: object) -> Any:
        """A key's value if it was written, and otherwise a default that follows from other keys."""
        return getattr(self, name) if name in self.model_fields_set else default

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        """Of the search keys that differ from their defaults, those that have no effect, and why."""
        return changed if self.looks else [], "looks fixes the sizes"

    def cautions(self) -> Iterator[str]:
        """Warnings about values that are valid, but probably not meant."""
        yield from self.source.cautions
        search, defaults = (each.written(self.requested()) for each in (self.search, self.default_search()))
        changed = [key for key in search if search[key] != defaults.get(key)]
        if any(each.targets for each in self.amendments or ()):
            changed = [key for key in changed if key not in ("n_max", "step")]
        idle, why = self.as_of(0).idle_search_keys(changed)
        if idle:
            yield f"{listed(f'search.{key}' for key in idle)} had no effect: {why}."
        if self.protocol.control and not self.has_control_arm:
            yield "protocol.control had no effect: this trial has no control arm."
        if self.protocol.toxicity and not self.toxicity.is_given:
            yield "protocol.toxicity had no effect: this trial has no rule for toxicity."
        if self.protocol.grounds and (self.prefer or self.groups == 1 or self.choice != "select"):
            why = "prefer settles a close call" if self.prefer else "this trial selects no treatment"
            yield f"protocol.grounds had no effect: {why}."
        if self.dropout and self.analysis.not_evaluable == "failure":
            yield (
                "dropout enrols more patients to replace those with no outcome, but under "
                "analysis.not_evaluable they count as failures. Lower the planned rates in its place."
            )
        controls, rates = self.hypotheses.control_range, self.hypotheses.rates
        if controls and rates and not controls[0] <= rates.control <= controls[1]:
            yield (
                f"The control rate, {number(rates.control)}, lies outside control_range, "
                "so the type-I error is not controlled at that rate."
            )
        if (alpha := self.targets.alpha) and alpha >= 0.5:
            yield f"targets.alpha is {number(alpha)}. Five per cent is 0.05."
        for name, target in self.all_targets.items():
            if name.endswith("power") and target <= 0.3:
                yield f"targets.{name} is only {number(target)}. It is the power, not the type-II error."
            elif "type1" in name and target >= 0.5:
                yield f"targets.{name} allows a type-I error of {number(target)}. Five per cent is 0.05."

    @property
    def has_control_arm(self) -> bool:
        """Whether it has one that enters its decisions, or one that is only a reference."""
        return self.two_arms or bool(self.reference_arm)

    def with_reference_arm(self, size: Size) -> Size:
        """A treatment's size with the control patients who are randomised beside it, rounded up."""
        if not self.reference_arm:
            return size
        return Size(math.ceil(self.reference_arm * size.treatment - 1e-9), size.treatment)

    @property
    def group_names(self) -> tuple[str, ...]:
        """The names of the treatments or cohorts."""
        if isinstance(self.treatments, tuple):
            return self.treatments
        return tuple(str(number + 1) for number in range(self.treatments or 1))

    @property
    def groups(self) -> int:
        return len(self.group_names)

    @property
    def choice(self) -> Choice:
        """What becomes of several treatments, once each has its own decision."""
        if self.fixed_sequence:
            return "in sequence"
        return "side by side" if self.select is False else "select"

    @property
    def cohort_looks(self) -> list[tuple[int, ...]]:
        """The looks of each cohort of a basket."""
        return []

    def keys_for_cohorts(self, looks: Sequence[Sequence[int]]) -> dict[str, object]:
        """The keys that give each cohort these looks."""
        return {}

    def keys_for_sizes(self, sizes: Sequence[Size]) -> dict[str, object]:
        """The keys that fix the sizes of a result's looks."""
        if isinstance(self.looks, Schedule):
            return {"looks": plain(self.looks.ending_at(sizes[-1].total))}
        return {"looks": [plain(size) if size.control else size.total for size in sizes]}

    @property
    def searches_jointly(self) -> bool:
        """Whether its search can meet a family-wise target directly, and not only a target per comparison."""
        return True

    def keys_fixing_interims(self, parameters: Parameters) -> Mapping[str, object]:
        """The keys that fix the interim cut-offs which a search found, and leave the final one open."""
        return {}

    @property
    def is_nominal(self) -> bool:
        """Whether its test runs at a nominal level, which its exact type-I error may exceed."""
        return False

    @property
    def nominal_level(self) -> float | None:
        """That level, if the spec states one for the whole trial."""
        return None

    def share_spent(self, fraction: float) -> float | None:
        """The share of the type-I error that a spending function allows by this fraction of the patients."""
        return None

    @property
    def only_monitors(self) -> bool:
        """Whether its rule can stop the trial, but has no criterion for success."""
        return False

    @property
    def searches_by_power(self) -> bool:
        """Whether a size or a cut-off is left to a search that needs the true rates under H1."""
        return False

    @property
    def fixes_thresholds(self) -> bool:
        """Whether the spec's thresholds define a rule at any sizes, with nothing to calibrate first."""
        return False

    def keys_fixing(self, parameters: Parameters) -> Mapping[str, object]:
        """The keys that fix the parameters which a search found."""
        return {key: value for key, value in parameters.items() if value is not None}

    def fixing(self, sizes: Sequence[Size], parameters: Parameters) -> Self:
        """A copy that fixes the sizes and parameters which a search found."""
        return self.with_keys({"looks": tuple(sizes), **self.keys_fixing(parameters)})

    def keys_for_looks(self, sizes: Sequence[Size], places: Sequence[int | None]) -> dict[str, object]:
        """The keys to change for other looks. `places` says which planned one each interim is."""
        return {}

    def said(self, key: str, value: float | str | Sequence[Any] | None) -> str:
        """A key's value as people write it."""
        if value is None or isinstance(value, str):
            return value or "none"
        if isinstance(value, Sequence):
            return f"[{', '.join(self.said(key, each) for each in value)}]"
        return threshold(value) if key in self.reciprocals else number(value)

    def said_all(self, parameters: Parameters) -> str:
        return ", ".join(
            f"{key}={self.said(key, value)}" for key, value in parameters.items() if value is not None
        )
