"""The result models: what `result.json` holds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np
from pydantic import InstanceOf, PrivateAttr, model_validator

from .common.figures import OF_A_RULE
from .common.record import Addition, Record
from .common.strict_json import dumps, rounded
from .exact.evaluate import Endings
from .exact.figures import Figures
from .exact.lattice import Region, Size
from .exact.rule import Look, Rule
from .options.dropout.result import Enrolment
from .options.timeline.result import Timeline
from .options.toxicity.result import ToxicityResult
from .options.treatments.result import Groups
from .spec.checks.common import size_problem
from .spec.models import Parameters, Spec

RESULT_VERSION = 1
CONCLUSIONS = ("futility", "efficacy", "harm")

# How the names start of the figures that mean nothing in a selection with no test.
_OF_A_TEST = ("early_", "inconclusive", "joint_power", "type1_toxicity")

Ranges = list[list[int]]
Row = Mapping[str, float | str | None]
Code = Literal["targets_missed", "no_feasible_fixed", "no_interim_grid", "no_feasible_design"]


class Reason(Record):
    code: Code
    message: str


def _ranges(region: Region) -> list[Ranges]:
    """For each row of a region, its runs of responders, both ends included."""
    rows, edges = np.nonzero(np.diff(region, axis=1, prepend=False, append=False))
    found: list[Ranges] = [[] for _ in region]
    for row, first, after in zip(rows[::2].tolist(), edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        found[row].append([first, after - 1])
    return found


class LookResult(Record):
    """A look's size and regions. Two arms have one list of ranges for each count of control responders."""

    total: int
    control: int | None = None
    treatment: int | None = None
    futility: list[Any]
    efficacy: list[Any]
    harm: list[Any]

    @classmethod
    def of(cls, look: Look) -> "LookResult":
        size, regions = look.size, {name: _ranges(getattr(look, name)) for name in CONCLUSIONS}
        if size.control:
            return cls(total=size.total, control=size.control, treatment=size.treatment, **regions)
        return cls.model_validate({"total": size.total} | {name: rows[0] for name, rows in regions.items()})

    @property
    def size(self) -> Size:
        return Size(self.control or 0, self.total - (self.control or 0))

    def rows(self, conclusion: str) -> list[Ranges]:
        """The ranges by control responders, of which a single arm has one count."""
        ranges = getattr(self, conclusion)
        return ranges if self.control else [ranges]

    @property
    def leaves_open(self) -> bool:
        """Whether some count leads to no conclusion."""
        spans = (span for name in CONCLUSIONS for row in self.rows(name) for span in row)
        return sum(last - first + 1 for first, last in spans) < self.size.outcomes

    def region(self, conclusion: str) -> Region:
        region = np.zeros(self.size.shape, dtype=bool)
        for row, ranges in zip(region, self.rows(conclusion), strict=True):
            for first, last in ranges:
                row[first : last + 1] = True
        return region


class Characteristics(Record):
    """The operating characteristics. A figure that does not apply is None."""

    power: float | None
    type1: float | None
    ce_h0: float | None
    pet_h0: float
    pet_h1: float
    en_h0: float
    en_h1: float
    sd_n_h0: float
    sd_n_h1: float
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
    def of(cls, figures: Figures) -> Self:
        return cls.model_validate(rounded({name: figures.get(name) for name in OF_A_RULE}))


# The keys that a result stored by an earlier release may lack.
LATER_KEYS = {name for name, about in Characteristics.model_fields.items() if not about.is_required()}
LATER_KEYS |= {"whole_blocks", "larger_sizes", "formula_size", "enrol", "groups", "timeline"}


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


class Planned(Record):
    """The plan of a trial that ran at other sizes. At the sizes in `narrowed`, efficacy was made stricter."""

    looks: list[LookResult]
    parameters: Parameters
    characteristics: Characteristics
    toxicity: ToxicityResult | None
    groups: Groups | None = None
    narrowed: list[int]


@dataclass(frozen=True)
class Profile:
    """A part of the search table: figures along one axis. Its rows are worked out when first shown."""

    name: str
    title: str
    axis: str
    axis_label: str
    chosen: float | None
    make_rows: Callable[[], Sequence[Row]] = field(repr=False)

    @classmethod
    def by_size(cls, title: str, chosen: int | None, make_rows: Callable[[], Sequence[Row]]) -> "Profile":
        return cls("size", title, "total", "Total sample size", chosen, make_rows)

    @classmethod
    def by_cutoff(cls, chosen: int | None, make_rows: Callable[[], Sequence[Row]]) -> "Profile":
        title = "By final cut-off, which the count must exceed for success"
        return cls("cutoff", title, "cutoff", "Final cut-off", chosen, make_rows)

    @cached_property
    def rows(self) -> Sequence[Row]:
        return self.make_rows()


class Result(Record):
    """A design with its exact operating characteristics, or the reason why there is none."""

    result_version: int
    software: dict[str, str]
    spec: InstanceOf[Spec]
    status: Literal["feasible", "infeasible"]
    reason: Reason | None
    parameters: Parameters
    looks: list[LookResult]
    characteristics: Characteristics | None
    stopping: dict[str, Stopping | None] | None
    toxicity: ToxicityResult | None = None
    groups: Groups | None = None
    planned: Planned | None = None
    enrol: Enrolment | None = None
    timeline: Timeline | None = None
    search: dict[str, Any]
    warnings: list[str]

    _profiles: tuple[Profile, ...] = PrivateAttr(default=())
    _is_computed: bool = PrivateAttr(default=False)

    def to_dict(self) -> dict[str, Any]:
        """The content of `result.json`."""
        data = self.model_dump(exclude={"spec", "looks"}, exclude_unset=True)
        data["spec"] = self.spec.to_dict()
        data["looks"] = [look.model_dump(exclude_none=True) for look in self.looks]
        if self.planned:
            data["planned"]["looks"] = [look.model_dump(exclude_none=True) for look in self.planned.looks]
        return {key: data[key] for key in type(self).model_fields if key in data}

    def to_json(self) -> str:
        """The text of `result.json`."""
        return dumps(self.to_dict())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.to_dict() == other.to_dict()

    def __getstate__(self) -> dict[Any, Any]:
        return super().__getstate__() | {"__pydantic_private__": {"_profiles": (), "_is_computed": False}}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.looks) != bool(self.characteristics) or bool(self.looks) != bool(self.stopping):
            raise ValueError("looks, characteristics and stopping must all be there, or none")
        if self.planned and not (self.planned.looks and self.looks):
            raise ValueError("a plan and the trial as it ran must both have looks")
        for looks in (self.looks, self.planned.looks if self.planned else []):
            _check_looks(looks, self.spec.two_arms)
        return self


# The keys of the options. A new result has them all, as null where the option is not used.
OPTION_KEYS = [name for name, about in Result.model_fields.items() if not about.is_required()]


def _check_looks(looks: Sequence[LookResult], two_arms: bool) -> None:
    sizes = tuple(look.size for look in looks)
    if size_problem(sizes) or any(a == b or not a.within(b) for a, b in pairwise(sizes)):
        raise ValueError("its looks are not increasing sizes within the limits")
    for look in looks:
        if (look.control or 0) < 0 or look.size.treatment < 1 or bool(look.control) != two_arms:
            raise ValueError("a look's arms do not fit the design")
        for rows in map(look.rows, CONCLUSIONS):
            if len(rows) != look.size.control + 1 or not all(map(are_ranges, rows)):
                raise ValueError("a look's regions are not ranges of responders")


def are_ranges(row: object) -> bool:
    return isinstance(row, list) and all(
        isinstance(r, list) and list(map(type, r)) == [int, int] for r in row
    )


def occurring(looks: Sequence[LookResult]) -> list[str]:
    """The conclusions that some count leads to, at one of these looks."""
    return [name for name in CONCLUSIONS if any(any(look.rows(name)) for look in looks)]


def rule_of(result: Result) -> Rule:
    """The rule that a result's regions describe."""
    return Rule(tuple(Look(look.size, *map(look.region, CONCLUSIONS)) for look in result.looks))


def plan_of(result: Result) -> Result:
    """The result with the plan's looks, parameters and characteristics, for putting the plan in words."""
    if not (planned := result.planned):
        return result
    update = {name: value for name, value in planned if name != "narrowed"}
    return result.model_copy(update=update | {"planned": None})


def has_departed(result: Result) -> bool:
    """Whether the analyses took place at other sample sizes than planned."""
    return result.planned is not None and result.planned.looks != result.looks


def simulated_trials(result: Result) -> int | None:
    """The trials per scenario behind the result's probabilities, or None if these are exact."""
    return result.groups.trials if result.groups else None


def additions_of(result: Result) -> list[Addition]:
    """What the options have added to a result."""
    return [value for _, value in result if isinstance(value, Addition)]


def figures_of(result: Result) -> dict[str, Any]:
    """The characteristics, and any other figure that a target bounds."""
    figures = dict(result.characteristics or {})
    if figures and result.spec.targets.inconclusive:
        figures["inconclusive"] = max(figures["inconclusive_h0"], figures["inconclusive_h1"])
    for addition in additions_of(result):
        figures |= addition.figures()
    if not result.spec.has_test:
        figures |= {name: None for name in figures if name.removeprefix("freq_").startswith(_OF_A_TEST)}
    return figures


def profiles_of(result: Result) -> tuple[Profile, ...]:
    """The search table. A result that was read from a file has none."""
    return result._profiles


def is_computed(result: Result) -> bool:
    """Whether it comes from this run, and not from a file that may have been edited."""
    return result._is_computed
