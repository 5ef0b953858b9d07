"""What `result.json` holds."""

from typing import Any, Literal, NamedTuple, Self

from pydantic import Field, InstanceOf, PrivateAttr, model_validator

from ..common.record import Record
from ..common.strict_json import dumps
from ..spec.models import Parameters, Spec
from ..trial.kinds import Trial
from .endpoints import Endpoints
from .figures import Characteristics, Enrolment, Precision, Stopping, Timeline, ToxicityResult
from .groups import Groups
from .looks import LookResult, check_looks
from .profile import Profile

RESULT_VERSION = 1
# How the names start of the stored figures that mean nothing in a selection with no test.
_OF_A_TEST = ("early_", "inconclusive", "joint_power", "type1_toxicity")


Code = Literal["targets_missed", "no_feasible_fixed", "no_interim_grid", "no_feasible_design"]


class Reason(Record):
    code: Code
    message: str


# The keys that a result stored by an earlier release may lack.
LATER_KEYS = {name for name, about in Characteristics.model_fields.items() if not about.is_required()}
LATER_KEYS |= {
    "whole_blocks",
    "larger_sizes",
    "formula_size",
    "enrol",
    "groups",
    "timeline",
    "precision",
    "endpoints",
    "amendments",
    "given",
    "least_selection",
}


class Planned(Record):
    """The plan of a trial that was amended or adapted. At the sizes in `narrowed`, efficacy is stricter."""

    looks: list[LookResult]
    parameters: Parameters
    characteristics: Characteristics
    toxicity: ToxicityResult | None
    groups: Groups | None = None
    endpoints: Endpoints | None = None
    narrowed: list[int]


class AmendmentResult(Record):
    """`total` is None where no size meets the targets, and in any amendment after that."""

    at: int
    total: int | None = None
    power_limit: float | None = None
    conditional_error: float | None = None


class GivenOutcomes(Record):
    """The outcomes on which the figures are conditional, and the overall error of the trial as it stood."""

    responders: int
    patients: int
    freq_type1: float


class Step(NamedTuple):
    """The trial just before one amendment, and just after it."""

    before: "Result"
    after: "Result"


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
    precision: Precision | None = None
    endpoints: Endpoints | None = None
    planned: Planned | None = None
    amendments: list[AmendmentResult] = Field(default_factory=list)
    given: GivenOutcomes | None = None
    enrol: Enrolment | None = None
    timeline: Timeline | None = None
    search: dict[str, Any]
    warnings: list[str]

    _profiles: tuple[Profile, ...] = PrivateAttr(default=())
    _is_computed: bool = PrivateAttr(default=False)
    # Whether it is a stored design that a later correction to the search would change.
    _predates_correction: bool = PrivateAttr(default=False)
    _trial: Trial | None = PrivateAttr(default=None)
    _steps: tuple[Step, ...] = PrivateAttr(default=())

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
        defaults = {name: each.default for name, each in self.__private_attributes__.items()}
        return super().__getstate__() | {"__pydantic_private__": defaults}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if bool(self.looks) != bool(self.characteristics) or bool(self.looks) != bool(self.stopping):
            raise ValueError("looks, characteristics and stopping must all be there, or none")
        totals = [each.total for each in self.amendments]
        if len(totals) != len(self.spec.amendments or ()) or (self.looks and not all(totals)):
            raise ValueError("its amendments are not those of its spec")
        if self.planned and not (self.planned.looks and self.looks):
            raise ValueError("a plan and the trial as it ran must both have looks")
        lists = (each for each in self.parameters.values() if isinstance(each, list))
        if not all(isinstance(item, int | float | list | None) for each in lists for item in each):
            raise ValueError("its parameters are not numbers")
        designs: list[Result | Planned] = [self, self.planned] if self.planned else [self]
        for each in designs:
            check_looks(each.looks, self.spec.two_arms)
            if (
                each.looks
                and self.spec.joint_rates
                and not (each.endpoints and each.endpoints.fits(len(each.looks)))
            ):
                raise ValueError("its endpoints do not have a pair of cut-offs for each look")
        return self


def plan_of(result: Result) -> Result:
    """The result with the registered spec, looks, parameters and figures, for putting the plan in words."""
    if not (planned := result.planned):
        return result
    update = {name: value for name, value in planned if name != "narrowed"}
    update |= {"spec": result.spec.as_of(0), "planned": None, "amendments": [], "given": None}
    plan = result.model_copy(update=update)
    plan._trial, plan._steps = None, ()
    return plan


def steps_of(result: Result) -> tuple[Step, ...]:
    """One for each amendment. A result that was read from a file has none until it is verified."""
    return result._steps


def intended(result: Result) -> Result:
    """The trial as last amended, or else as planned, before any later analysis came at another size."""
    return result._steps[-1].after if result._steps else plan_of(result)


def has_departed(result: Result) -> bool:
    """Whether the analyses took place at other sample sizes than intended."""
    if result._steps:
        return intended(result).looks != result.looks
    return has_left_its_design(result)


def has_left_its_design(result: Result) -> bool:
    """Whether its rule is no longer the registered one, so that the design's own criteria may not apply."""
    return result.planned is not None and result.planned.looks != result.looks


def simulated_trials(result: Result) -> int | None:
    """The trials per scenario behind the result's probabilities, or None if these are exact."""
    return result.groups.trials if result.groups else None


def named_figures(
    spec: Spec,
    characteristics: Characteristics | None,
    *others: ToxicityResult | Groups | Precision | Endpoints | Timeline | None,
) -> dict[str, Any]:
    """The characteristics and every other figure that a target bounds or a table shows, by name."""
    if not characteristics:
        return {}
    figures = dict(characteristics)
    if spec.targets.inconclusive:
        figures["inconclusive"] = max(figures["inconclusive_h0"], figures["inconclusive_h1"])
    for other in filter(None, others):
        figures |= other.figures()
    if characteristics.type1 is None:
        figures |= {name: None for name in figures if name.removeprefix("freq_").startswith(_OF_A_TEST)}
    return figures


def figures_of(result: Result) -> dict[str, Any]:
    return named_figures(
        result.spec,
        result.characteristics,
        result.toxicity,
        result.groups,
        result.endpoints,
        result.precision,
        result.timeline,
    )


def tabulated_figures(result: Result) -> dict[str, Any]:
    """The columns of a CSV file. A trial that only estimates has none for a power or a type-I error."""
    figures = figures_of(result)
    if result.precision:
        return {name: value for name, value in figures.items() if value is not None}
    return dict.fromkeys(Characteristics.model_fields) | figures


def profiles_of(result: Result) -> tuple[Profile, ...]:
    """The search table. A result that was read from a file has none."""
    return result._profiles


def is_computed(result: Result) -> bool:
    """Whether it comes from this run, and not from a file that may have been edited."""
    return result._is_computed
