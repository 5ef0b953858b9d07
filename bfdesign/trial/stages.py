"""The whole rule of any kind of trial, as its analyses in order: for response, for toxicity, or for both."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import assert_never

import numpy as np

from ..exact.endpoints import PairLook
from ..exact.lattice import Size
from ..exact.rule import Look
from .kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from .toxicity.endings import Boundary

GOES_ON = "continue"
# How a final analysis ends at which no count decides by itself. The JSON never has these two.
ELIGIBLE = "eligible"
BY_POSTERIOR = "by posterior"


@dataclass(frozen=True)
class Stage:
    """One analysis. `number` counts those of response, and is None at one for toxicity alone.

    `response` has the counts that decide, and `toxicity` the fewest toxicities that stop the trial. Either
    may be None. Where no count decides, the decision is `otherwise`.
    """

    size: Size
    number: int | None
    response: Look | PairLook | None
    toxicity: int | None
    otherwise: str

    @property
    def is_final(self) -> bool:
        return self.otherwise != GOES_ON

    @property
    def look(self) -> Look | None:
        """The rule for response, if that is of one endpoint."""
        return self.response if isinstance(self.response, Look) else None

    @property
    def pairs(self) -> PairLook | None:
        """The rule for response, if that is of two endpoints."""
        return self.response if isinstance(self.response, PairLook) else None

    def for_toxicity_alone(self) -> "Stage":
        return Stage(self.size, None, None, self.toxicity, GOES_ON) if self.number else self

    def decides_response_like(self, other: "Stage") -> bool:
        """Whether every count of responders leads to the same decision at both."""
        return np.array_equal(self._decisions(), other._decisions())

    def _decisions(self) -> np.ndarray[tuple[int, ...], np.dtype[np.str_]]:
        if pairs := self.pairs:
            counts = range(self.size.total + 1)
            return np.array([[pairs.decide((first, second)) for second in counts] for first in counts])
        if not (look := self.look) or look.goes_on.all():
            return np.array(self.otherwise)
        regions = [look.futility, look.harm, look.efficacy]
        return np.select(regions, ["futility", "harm", "efficacy"], self.otherwise)


def _merged(
    sizes: Sequence[Size], rules: Iterable[Look | PairLook | None], toxicity: Boundary | None, at_the_end: str
) -> tuple[Stage, ...]:
    """The analyses of response at these sizes, with their rules, and those of toxicity among them."""
    numbers = {size: number for number, size in enumerate(sizes, 1)}
    response = dict(zip(sizes, rules, strict=False))
    fewest = dict(zip(toxicity.totals, toxicity.counts, strict=True)) if toxicity else {}
    every = sorted({*sizes, *(Size(0, total) for total in fewest)}, key=lambda size: size.total)
    return tuple(
        Stage(
            size=size,
            number=numbers.get(size),
            response=response.get(size),
            toxicity=fewest.get(size.total),
            otherwise=at_the_end if size == every[-1] else GOES_ON,
        )
        for size in every
    )


def stages(trial: Trial, group: int = 0) -> tuple[Stage, ...]:
    """Those of one treatment or cohort. Only a basket's groups differ."""
    match trial:
        case Arm(response=None):
            return _merged(trial.sizes, (), trial.toxicity, ELIGIBLE)
        case Arm():
            assert trial.response
            return _merged(trial.sizes, trial.response.looks, trial.toxicity, "inconclusive")
        case Safety() | Estimation():
            return _merged((), (), trial.toxicity, "inconclusive")
        case Several():
            return stages(trial.arm)
        case Basket():
            looks = trial.cohorts[group].design.rule.looks
            return _merged([look.size for look in looks], looks[:-1], None, BY_POSTERIOR)
        case TwoEndpoints():
            return _merged(trial.sizes, trial.looks, trial.toxicity, "futility")
        case _:
            assert_never(trial)


def without_toxicity(all_stages: Sequence[Stage]) -> tuple[Stage, ...]:
    return tuple(replace(stage, toxicity=None) for stage in all_stages if stage.number)
