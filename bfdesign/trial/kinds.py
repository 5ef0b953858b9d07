"""The kinds of trial. Each is a plain value: who is enrolled, and what decides.

Every kind has `sizes`, and says whether it has a rule for `response` and a boundary for `toxicity`. Code that
depends on more than that matches on the kind and ends in `assert_never`, so that mypy lists it for a new one.
"""

from dataclasses import dataclass
from typing import ClassVar, Self, assert_never

from ..exact.endpoints import PairLook
from ..exact.intervals import Confidence
from ..exact.lattice import Size
from ..exact.rule import Rule
from ..spec.models import Spec
from ..spec.treatments import Choice
from .basket.cohorts import Cohort, Exnex
from .ranking import Ranking
from .toxicity.endings import Boundary


@dataclass(frozen=True)
class Arm:
    """One arm, or one comparison with a control. An arm that is only ranked has no rule for response."""

    sizes: tuple[Size, ...]
    response: Rule | None
    toxicity: Boundary | None = None

    @classmethod
    def following(cls, response: Rule, toxicity: Boundary | None) -> Self:
        return cls(tuple(look.size for look in response.looks), response, toxicity)


@dataclass(frozen=True)
class Safety:
    """One arm that is watched for toxicity alone."""

    toxicity: Boundary
    response: ClassVar[None] = None

    @property
    def sizes(self) -> tuple[Size, ...]:
        return tuple(Size(0, total) for total in self.toxicity.totals)


@dataclass(frozen=True)
class Several:
    """Treatments that each follow `arm`, whose `sizes` are those of one treatment and any shared control.

    If the `choice` is to select, the `ranking` says which of those that succeed.
    """

    arm: Arm
    names: tuple[str, ...]
    choice: Choice
    ranking: Ranking

    @property
    def sizes(self) -> tuple[Size, ...]:
        return self.arm.sizes

    @property
    def response(self) -> Rule | None:
        return self.arm.response

    @property
    def toxicity(self) -> Boundary | None:
        return self.arm.toxicity


@dataclass(frozen=True)
class Basket:
    """Cohorts that borrow from each other. One succeeds if P(rate > p0 | all data) reaches the threshold."""

    cohorts: tuple[Cohort, ...]
    model: Exnex
    threshold: float
    response: ClassVar[None] = None
    toxicity: ClassVar[None] = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(cohort.name for cohort in self.cohorts)

    @property
    def sizes(self) -> tuple[Size, ...]:
        """The trial's size at each look if no cohort stops. A cohort with fewer looks stays at its last."""
        looks = [cohort.looks for cohort in self.cohorts]
        return tuple(
            Size(0, sum(own[min(index, len(own) - 1)] for own in looks))
            for index in range(max(map(len, looks)))
        )


@dataclass(frozen=True)
class Estimation:
    """Treatments whose rates, or differences from a shared control, are only estimated. Nothing is tested."""

    size: Size
    names: tuple[str, ...]
    confidence: Confidence
    toxicity: Boundary | None = None
    response: ClassVar[None] = None

    @property
    def sizes(self) -> tuple[Size, ...]:
        return (self.size,)


@dataclass(frozen=True)
class TwoEndpoints:
    """One arm that succeeds on either of two efficacy endpoints. Its rule is in pairs of counts."""

    names: tuple[str, ...]
    looks: tuple[PairLook, ...]
    toxicity: Boundary | None = None
    response: ClassVar[None] = None

    @property
    def sizes(self) -> tuple[Size, ...]:
        return tuple(Size(0, look.total) for look in self.looks)


Trial = Arm | Safety | Several | Basket | Estimation | TwoEndpoints


def with_treatments(spec: Spec, arm: Arm) -> Arm | Several:
    """The trial in which each of the spec's treatments follows this arm."""
    if spec.groups == 1:
        return arm
    return Several(arm, spec.group_names, spec.choice, Ranking.of(spec))


def whole_total(trial: Trial, size: Size) -> int:
    """The patients of the whole trial at one of its sizes."""
    match trial:
        case Arm() | Safety() | Basket() | TwoEndpoints():
            return size.total
        case Several() | Estimation():
            return size.control + len(trial.names) * size.treatment
        case _:
            assert_never(trial)


def response_sizes(trial: Trial) -> tuple[Size, ...]:
    """The sizes at which responders are counted."""
    match trial:
        case Arm() | Several() | Basket() | Estimation() | TwoEndpoints():
            return trial.sizes
        case Safety():
            return ()
        case _:
            assert_never(trial)


def tested_rule(trial: Trial) -> Rule | None:
    """The rule in counts whose power and type-I error are the trial's, if there is one."""
    match trial:
        case Arm() | Several() | Basket() | Estimation() | TwoEndpoints():
            return trial.response
        case Safety():
            return trial.toxicity.rule
        case _:
            assert_never(trial)


def safeguard(trial: Trial) -> Boundary | None:
    """A boundary for toxicity whose stops the trial's main figures do not count, if there is one."""
    match trial:
        case Arm() | Several() | Estimation() | TwoEndpoints():
            return None if trial.toxicity and trial.toxicity.is_co_primary else trial.toxicity
        case Safety() | Basket():
            return None
        case _:
            assert_never(trial)


def toxicity_alone(trial: Trial) -> Boundary | None:
    """The boundary of a trial that is watched for toxicity and for nothing else."""
    match trial:
        case Safety():
            return trial.toxicity
        case Arm() | Several() | Basket() | Estimation() | TwoEndpoints():
            return None
        case _:
            assert_never(trial)
