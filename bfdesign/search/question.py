"""A newcomer's question, and the designs with which a family answers it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from scipy import special

from ..exact.lattice import Size
from ..result import Result
from ..spec import limits
from ..spec.values.compounds import EQUAL_ARMS, Allocation
from .rules import Rules

# A spec's keys in order. Each has its value and a comment, which may be empty.
Keys = Mapping[str, tuple[object, str]]
# Up to this size, even a slow search tries every size. Its steps then grow, to an eighth of the size.
_FULLY_SEARCHED = 260


@dataclass(frozen=True)
class Question:
    """`baseline` is p0 or the control rate, and `hoped` the treatment's rate if it works.

    With several treatments `alpha` is the family-wise error, and `n_max` always counts the whole trial.
    A question that `seeks_rate` asks what `n_max` patients can detect. Its `hoped` is the best of all rates.
    """

    two_arms: bool
    baseline: float
    hoped: float
    alpha: float
    power: float
    two_sided: bool = False
    margin: float = 0.0
    lower_is_better: bool = False
    treatments: int = 1
    n_max: int | None = None
    accrual: float | None = None
    follow_up: float = 0.0
    allocation: Allocation = EQUAL_ARMS
    seeks_rate: bool = False

    def hoping_for(self, rate: float) -> "Question":
        return replace(self, hoped=rate, seeks_rate=False)

    @property
    def rates_beyond_h0(self) -> list[float]:
        """The multiples of 0.01 on the side of H0 that is hoped for, the nearest first."""
        side = 1 if self.hoped > self.null_rate else -1
        rates = [points / 100 for points in range(1, 100)]
        return [rate for rate in rates[::side] if side * (rate - self.null_rate) > 1e-12]

    def whole_trial(self, size: Size) -> int:
        """The patients in all, if each comparison has this size."""
        return size.control + self.treatments * size.treatment

    @property
    def block(self) -> int:
        """The fewest patients that fill the arms of one comparison in their ratio."""
        return self.allocation.block if self.two_arms else 1

    @property
    def better(self) -> int:
        return -1 if self.lower_is_better else 1

    @property
    def null_rate(self) -> float:
        """The treatment's rate on the boundary of H0."""
        return round(self.baseline + self.better * self.margin, 12)

    @property
    def level(self) -> float:
        """The type-I error of one treatment that is sure to keep the family-wise error."""
        return float(1 - (1 - self.alpha) ** (1 / self.treatments))

    @property
    def rough_size(self) -> float:
        """One comparison's size by the normal approximation."""
        spread = math.sqrt(
            max(rate * (1 - rate) for rate in (self.null_rate, self.hoped, (self.null_rate + self.hoped) / 2))
        )
        z = special.ndtri(1 - self.level / (1 + self.two_sided)) + special.ndtri(self.power)
        share = self.allocation.control_share
        return float(
            (z * spread / (self.hoped - self.null_rate)) ** 2 / (share * (1 - share) if self.two_arms else 1)
        )

    @property
    def largest_size(self) -> int:
        """The most patients that a search may give one comparison."""
        control, treatment = self.allocation.control * self.two_arms, self.allocation.treatment
        most_blocks = limits.ARM_SIZE // max(control, treatment)
        if self.n_max:
            return min(self.n_max // (control + self.treatments * treatment), most_blocks) * self.block
        return min(100 * math.ceil((1.6 * self.rough_size + 30) / 100), most_blocks * self.block)

    @property
    def earliest_interim(self) -> int:
        return min(10, max(2, round(self.rough_size / 8))) * (1 + self.two_arms)

    def hypotheses(self, test: str | None = None, takes_margin: bool = True) -> tuple[object, str]:
        """A single-arm design that takes no margin gets it as part of its p0."""
        keys: dict[str, object] = {"test": test or ("two-sided" if self.two_sided else "one-sided")}
        if self.two_arms:
            keys["rates"] = {"control": self.baseline, "treatment": self.hoped}
        else:
            keys |= {"p0": self.baseline if takes_margin else self.null_rate, "p1": self.hoped}
        keys |= {"margin": self.margin} if self.margin and takes_margin else {}
        keys |= {"lower_is_better": True} if self.lower_is_better else {}
        return keys, "p0 includes the margin" if self.margin and not takes_margin else ""

    def targets(self, level: str = "type1", power: str = "power") -> tuple[object, str]:
        """`level` and `power` are the design's names for the two targets at fixed rates."""
        if self.treatments > 1:
            return {"familywise": self.alpha, power: self.power}, "the power is each treatment's"
        return {level: self.alpha, power: self.power}, ""

    def step(self, is_slow: bool) -> int:
        """Two arms are searched in whole blocks. A slow search of a large trial strides."""
        skipping = min((self.rough_size / _FULLY_SEARCHED) ** 2.3, self.rough_size / 8 / (1 + self.two_arms))
        stride = math.ceil(skipping) if is_slow else 1
        return self.block * math.ceil((1 + self.two_arms) * stride / self.block)

    def search(self, comment: str = "", /, *, is_slow: bool = False, **keys: object) -> tuple[object, str]:
        arms, step = 1 + self.two_arms, self.step(is_slow)
        steps = {"step": step} if step > 1 else {}
        steps |= {"n_min": 2} if self.rough_size < 15 * arms or self.largest_size < 5 * arms else {}
        return {**keys, **steps, "n_max": self.largest_size}, comment


@dataclass(frozen=True)
class Candidate:
    """A design that may answer a question. Its `specs` are tried in turn, until one is worth showing.

    `name` is also that of its file. A `standard` design is shown even if another beats it, since reviewers
    expect to see it. The one with a single analysis is the yardstick for the others.
    """

    name: str
    about: str
    specs: Sequence[Keys]
    standard: bool = False
    # The yardstick's rules at any size, from its spec.
    one_stage_rules: Callable[..., Rules] | None = None
    # Whether it claims the least maximum sample size, and so must not exceed the yardstick.
    is_minimax: bool = False
    # Whether to try all its specs, and take the one with the least expected size under H0.
    tries_all: bool = False
    # What to know of its row, as a sentence in which {} is its name.
    remark: str = ""
    # Another spec to take in place of one whose result shows that it can be smaller.
    revised: Callable[[Result], Keys | None] = lambda result: None

    @property
    def is_yardstick(self) -> bool:
        return self.one_stage_rules is not None
