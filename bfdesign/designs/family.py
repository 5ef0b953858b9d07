"""What a family of designs provides, and what its calibrator returns."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ..exact.figures import Figures
from ..exact.lattice import Counts, Size
from ..exact.rule import Look, Rule
from ..result import Code, Profile, Reason, Result, Row

T = TypeVar("T")

TABLE_FIGURES = ("power", "type1", "ce_h0", "freq_power", "freq_type1", "pet_h0", "en_h0", "freq_en_h0")


@dataclass
class Design:
    """A rule with the parameters that make it and what the search saw, or the reason why there is none."""

    rule: Rule | None
    parameters: dict[str, Any]
    search: dict[str, Any] = field(default_factory=dict)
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


def size_columns(size: Size) -> Row:
    arms = {"control": size.control, "treatment": size.treatment} if size.control else {}
    return {"total": size.total} | arms


def table_row(figures: Figures) -> Row:
    """A design as a row of the search table."""
    looks = figures.rule.looks
    interim = {"interim": looks[0].size.total} if len(looks) == 2 else {}
    names = TABLE_FIGURES if len(looks) > 1 else TABLE_FIGURES[:5]
    return size_columns(looks[-1].size) | interim | {name: figures.get(name) for name in names}


def thinned(items: Sequence[T], most: int, keep: Iterable[T] = ()) -> list[T]:
    """About that many of the items, evenly spaced, with the last and those to keep."""
    stride, kept = -(-len(items) // most), {*keep, *items[-1:]}
    return [item for index, item in enumerate(items) if index % stride == 0 or item in kept]
