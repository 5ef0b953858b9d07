"""What a family of designs provides, and what its calibrator returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..exact.lattice import Counts, Size
from ..exact.rule import Look, Rule
from ..result import Code, Parameters, Profile, Reason, Result


@dataclass
class Design:
    """A rule with the parameters that make it and what the search saw, or the reason why there is none."""

    rule: Rule | None
    parameters: Parameters
    search: dict[str, object] = field(default_factory=dict)
    profiles: list[Profile] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    reason: Reason | None = None

    def failed(self, code: Code, message: str) -> "Design":
        self.rule, self.reason = None, Reason(code=code, message=message)
        return self


@dataclass(frozen=True)
class Wording:
    """A design in words.

    `futility`, `efficacy` and `compelling` hold each look's criterion, such as "BF01 ≥ 3". They are empty
    for a rule that is only counts. `method` is a few sentences for a protocol.
    """

    title: str
    method: str
    references: Sequence[str]
    futility: Sequence[str] = ()
    efficacy: Sequence[str] = ()
    compelling: Sequence[str] = ()


@dataclass(frozen=True)
class Family:
    """`look_at` and `statistics` take a spec that fixes everything. A rule in plain counts has neither."""

    calibrate: Callable[[Any], Design]
    describe: Callable[[Result], Wording]
    look_at: Callable[[Any, Size], tuple[Look, bool]] | None = None
    statistics: Callable[[Any, Size, Counts], dict[str, float]] | None = None
