"""Values with parts: allocations, looks and lists."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, TypeVar

from ...common.wording import listed
from ...exact.lattice import Size
from .. import limits
from ..reading.source import Problem
from . import scalars
from .bounds import Bounds, takes
from .not_offered import not_offered
from .scalars import Invalid, shown

T = TypeVar("T")
Reader = Callable[[object], object]
# One cut-off for all looks, or one for each. "none", or None in a list, means no such boundary.
PerLook = float | Literal["none"] | tuple[float | None, ...]

ARMS = ("control", "treatment")
_CALL = re.compile(r"(?:beta|c)\s*\((.*)\)", re.IGNORECASE | re.DOTALL)

# A weight is rounded to a fraction with a denominator of at most a million, so a smaller one would be 0.
WEIGHT = Bounds(above=5e-7, most=10**6)
STEP = Bounds(above=0)
# The parameter of a spending function.
GAMMA = Bounds(least=-40, most=40)
_FRACTION = Bounds(above=0, most=1)
_TWO_SHARES = replace(scalars.SHARE, count=2)


@dataclass(frozen=True)
class ArmRates:
    control: float
    treatment: float


@dataclass(frozen=True)
class Allocation:
    """The ratio of the arms, in lowest terms."""

    control: int
    treatment: int

    @property
    def block(self) -> int:
        """The fewest patients that divide exactly in this ratio."""
        return self.control + self.treatment

    @property
    def control_share(self) -> Fraction:
        return Fraction(self.control, self.control + self.treatment)


EQUAL_ARMS = Allocation(1, 1)


@dataclass(frozen=True)
class Schedule:
    """Looks at regular steps. `last` is always a look; it may be None where the final size is searched."""

    first: int
    every: int
    last: int | None = None

    def totals(self, last: int) -> tuple[int, ...]:
        return (*range(self.first, last, self.every), last)

    def ending_at(self, last: int) -> "Schedule":
        return Schedule(min(self.first, last), self.every, last)


Looks = tuple[int | Size, ...] | Schedule


def _gathered(parts: Iterable[tuple[Any, Reader, Any]], problems: list[Problem]) -> dict[Any, Any]:
    """Read every part, so that all their problems are reported at once."""
    values = {}
    for key, read, value in parts:
        try:
            values[key] = read(value)
        except Invalid as error:
            problems += [problem._replace(path=(key, *problem.path)) for problem in error.problems]
    if problems:
        raise Invalid(*problems)
    return values


def mapping(value: object, readers: Mapping[str, Reader], like: str, optional: Iterable[str] = ()) -> Any:
    if not isinstance(value, dict):
        raise Invalid(f"{shown(value)} does not name its parts. Write it like {like}.")
    problems = []
    for key in [key for key in value if key not in readers][:20]:
        close = scalars.misspelt(key, readers)
        remedy = f"Did you mean {close}?" if close else f"The keys here are {listed(readers)}."
        problems.append(Problem((key,), f"unknown key. {remedy}", meant=(close,) if close else ()))
    given = [key for key in readers if value.get(key) is not None]
    if not problems and (missing := [key for key in readers if key not in (*given, *optional)]):
        problems.append(Problem((), f"{shown(value)} lacks {listed(missing)}. Write it like {like}."))
    return _gathered(((key, readers[key], value[key]) for key in given), problems)


def as_list(value: object) -> object:
    """Beta(1, 3) and R's c(1, 3) as lists. In Beta(0,5; 0,5) the commas can only be decimal."""
    if not (isinstance(value, str) and (call := _CALL.fullmatch(value.strip()))):
        return value
    return [part.strip() for part in call[1].split(";" if ";" in call[1] else ",")]


def items(value: object, read: Callable[[object], T]) -> tuple[T, ...]:
    """A list, or one value as a list of one."""
    value = as_list(value)
    if not isinstance(value, list):
        return (read(value),)
    if not value:
        raise Invalid("the list is empty. Give at least one value, or remove the key.")
    if len(value) > limits.LOOKS:
        raise Invalid(f"{len(value):,} values are over the limit of {limits.LOOKS:,}. Give fewer.")
    return tuple(_gathered(((index, read, item) for index, item in enumerate(value)), []).values())


def per_look(value: object, read: Callable[[object], float]) -> PerLook:
    """One cut-off for all looks, or a list with one for each."""
    if isinstance(as_list(value), list):
        return items(value, lambda item: None if scalars.is_none(item) else read(item))
    return "none" if scalars.is_none(value) else read(value)


def at_look(value: PerLook | list[float | None] | None, index: int) -> float | None:
    """The cut-off of one look, or None where there is no such stop."""
    if isinstance(value, tuple | list):
        return value[index]
    return None if value == "none" else value


def at_places(values: Sequence[T], places: Iterable[int | None]) -> list[T | None]:
    """The values at these indices, and None where there is no index."""
    return [None if place is None else values[place] for place in places]


def each_look(value: PerLook | None, change: Callable[[float | None], float | None]) -> PerLook | None:
    if isinstance(value, tuple):
        return tuple(map(change, value))
    return change(at_look(value, 0))


def rates(value: object) -> ArmRates:
    return ArmRates(**mapping(value, dict.fromkeys(ARMS, scalars.share), "{control: 0.4, treatment: 0.6}"))


def _weight(value: object) -> Fraction:
    if (weight := scalars.exact(value).limit_denominator(10**6)) not in WEIGHT:
        raise Invalid(f"{shown(value)} is not a valid allocation weight. Give a number above 0, like 1 or 2.")
    return weight


def allocation(value: object) -> Allocation:
    if message := not_offered(value):
        raise Invalid(message)
    unnamed = value.split(":") if isinstance(value, str) and ":" in value else as_list(value)
    if isinstance(unnamed, list) and len(unnamed) == 2:
        first, second = (shown(part).strip() for part in unnamed)
        if _weight(first) == _weight(second):
            return EQUAL_ARMS
        readings = f"{{control: {second}, treatment: {first}}} or {{control: {first}, treatment: {second}}}"
        raise Invalid(f"{shown(value)} does not say which arm is which. Write {readings}.")
    control, treatment = mapping(value, dict.fromkeys(ARMS, _weight), "{control: 1, treatment: 2}").values()
    if max(control, treatment) < 1 and not math.isclose(control + treatment, 1, abs_tol=1e-5):
        raise Invalid(f"the shares {shown(value)} do not add up to 1. Correct them, or give whole weights.")
    ratio = (control / treatment).limit_denominator(10**3 if max(control, treatment) > 1e4 else 10**4)
    if not Fraction(1, 100) <= ratio <= 100:
        raise Invalid(f"{shown(value)} is more unequal than the limit of 1:100. Give a more balanced ratio.")
    return Allocation(ratio.numerator, ratio.denominator)


def _look(value: object) -> int | Size:
    if isinstance(value, dict):
        return Size(**mapping(value, dict.fromkeys(ARMS, scalars.whole), "{control: 60, treatment: 59}"))
    return scalars.whole(value)


def looks(value: object) -> Looks:
    if isinstance(value, str) and "," in value and "(" not in value:
        raise Invalid(f"{shown(value)} is ambiguous. Write looks in brackets, [20, 68], and sizes plainly.")
    if isinstance(value, str) and ":" in value:
        raise Invalid(
            f"{shown(value)} does not name its parts. Write it like {{first: 10, every: 5, last: 36}}."
        )
    if not isinstance(value, dict) or set(ARMS) & set(value):
        return items(value, _look)
    readers = dict.fromkeys(("first", "every", "last"), scalars.whole)
    schedule = Schedule(**mapping(value, readers, "{first: 10, every: 5, last: 36}", optional=["last"]))
    if schedule.last and schedule.last < schedule.first:
        raise Invalid(f"the looks are not increasing: last is below first. Raise it to {schedule.first}.")
    return schedule


def interims(value: object) -> Looks:
    """The interim looks, written as for `looks`, except that there may be none."""
    return () if value == [] or scalars.is_none(value) else looks(value)


def final_look(value: object) -> int | Size:
    return _look(value[0] if isinstance(value, list) and len(value) == 1 else value)


def steps(first: Fraction, every: Fraction, last: Fraction, most: int) -> list[Fraction]:
    """From first to last, in exact steps so that 0.1 + 0.2 is 0.3."""
    if STEP.exceed(every) or last < first:
        raise Invalid(
            "the range is not increasing. Give a step above 0, and a last value not below the first."
        )
    if (length := (last - first) // every + 1) > most:
        raise Invalid(f"the range has more values than the limit of {most:,}. Take larger steps.")
    return [first + index * every for index in range(length)]


def grid(value: object, read: Callable[[object], float]) -> tuple[float, ...]:
    if not isinstance(value, dict):
        return items(value, read)
    readers = dict.fromkeys(("first", "every", "last"), scalars.exact)
    ends = mapping(value, readers, "{first: 0, every: 0.1, last: 1}")
    return tuple(read(float(point)) for point in steps(**ends, most=limits.LOOKS))


@takes(_FRACTION)
def fractions(value: object) -> tuple[float, ...]:
    shares = items(value, scalars.share)
    if shares[0] not in _FRACTION or shares[-1] != 1 or any(a >= b for a, b in pairwise(shares)):
        raise Invalid(
            f"{shown(value)} must increase from above 0 to 1, the maximum sample size, like [1/3, 2/3, 1]."
        )
    return shares


@takes(_TWO_SHARES)
def share_bounds(value: object) -> tuple[float, ...]:
    shares = items(value, scalars.share)
    if len(shares) != _TWO_SHARES.count or shares[0] > shares[1]:
        raise Invalid(f"{shown(value)} is not [low, high]. Write it like [0.25, 0.75].")
    return shares
