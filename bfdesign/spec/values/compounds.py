"""Values with parts: priors, allocations, looks and lists."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, TypeVar

from ...exact.beta import Beta
from ...exact.lattice import Size
from ...wording import listed, number
from .. import limits
from ..reading.source import Problem
from . import scalars
from .scalars import Invalid, shown

T = TypeVar("T")
Reader = Callable[[object], object]
# A cut-off for all looks or for each. "none", or None in a list, is no such stop.
PerLook = float | Literal["none"] | tuple[float | None, ...]

FLAT = Beta(1, 1)
ARMS = ("control", "treatment")
_BETA_FORMS = "Write [a, b], Beta(a, b), {a: 1, b: 3} or {mean: 0.25, ess: 4}"
_CALL = re.compile(r"(?:beta|c)\s*\((.*)\)", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True)
class ArmPriors:
    """A prior per arm. None stands for the default."""

    control: Beta | None = None
    treatment: Beta | None = None


Prior = Beta | ArmPriors
# The priors under H0, where a single rate needs none, and under H1.
PriorPair = tuple[Prior | None, Prior | None]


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
    def control_share(self) -> Fraction:
        return Fraction(self.control, self.control + self.treatment)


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
            problems += [Problem((key, *problem.path), problem.message) for problem in error.problems]
    if problems:
        raise Invalid(*problems)
    return values


def _mapping(value: object, readers: Mapping[str, Reader], like: str, optional: Iterable[str] = ()) -> Any:
    if not isinstance(value, dict):
        raise Invalid(f"{shown(value)} does not name its parts. Write it like {like}.")
    problems = []
    for key in [key for key in value if key not in readers][:20]:
        close = scalars.nearest(key, readers)
        remedy = f"Did you mean {close}?" if close else f"The keys here are {listed(readers)}."
        problems.append(Problem((key,), f"unknown key. {remedy}"))
    given = [key for key in readers if value.get(key) is not None]
    if not problems and (missing := [key for key in readers if key not in (*given, *optional)]):
        problems.append(Problem((), f"{shown(value)} lacks {listed(missing)}. Write it like {like}."))
    return _gathered(((key, readers[key], value[key]) for key in given), problems)


def _as_list(value: object) -> object:
    """Beta(1, 3) and R's c(1, 3) as lists. In Beta(0,5; 0,5) the commas can only be decimal."""
    if not (isinstance(value, str) and (call := _CALL.fullmatch(value.strip()))):
        return value
    return [part.strip() for part in call[1].split(";" if ";" in call[1] else ",")]


def items(value: object, read: Callable[[object], T]) -> tuple[T, ...]:
    """A list, or one value as a list of one."""
    value = _as_list(value)
    if not isinstance(value, list):
        return (read(value),)
    if not value:
        raise Invalid("the list is empty. Give at least one value, or remove the key.")
    if len(value) > limits.LOOKS:
        raise Invalid(f"{len(value):,} values are over the limit of {limits.LOOKS:,}. Give fewer.")
    return tuple(_gathered(((index, read, item) for index, item in enumerate(value)), []).values())


def per_look(value: object, read: Callable[[object], float]) -> PerLook:
    """One cut-off for all looks, or a list with one for each."""
    if isinstance(_as_list(value), list):
        return items(value, lambda item: None if scalars.is_none(item) else read(item))
    return "none" if scalars.is_none(value) else read(value)


def at_look(value: PerLook | list[float | None] | None, index: int) -> float | None:
    """The cut-off of one look, or None where there is no such stop."""
    if isinstance(value, tuple | list):
        return value[index]
    return None if value == "none" else value


def each_look(value: PerLook | None, change: Callable[[float | None], float | None]) -> PerLook | None:
    if isinstance(value, tuple):
        return tuple(map(change, value))
    return change(at_look(value, 0))


def _shape(value: object) -> float:
    low, high = limits.SHAPES
    if (shape := scalars.real(value)) <= 0:
        raise Invalid(f"{shown(value)} is not above 0, as a shape must be. Write decimals with a point: 0.5.")
    if not low <= shape <= high:
        raise Invalid(f"the shape {shown(value)} is outside the limits of {low:g} to {high:g}. Move it in.")
    return shape


def beta(value: object) -> Beta:
    parts = _as_list(value)
    if isinstance(parts, list) and len(parts) == 2 and all(str(part).count("=") == 1 for part in parts):
        parts = {key.strip().lower(): item for key, item in (str(part).split("=") for part in parts)}
    if isinstance(parts, str) and parts.strip().lower() in ("flat", "uniform"):
        return FLAT
    if isinstance(parts, dict) and {"mean", "ess"} & set(parts):
        _mapping(parts, {"mean": scalars.probability, "ess": _shape}, "{mean: 0.25, ess: 4}")
        mean, ess = scalars.exact(parts["mean"]), scalars.exact(parts["ess"])
        return Beta(_shape(float(mean * ess)), _shape(float((1 - mean) * ess)))
    if isinstance(parts, dict) and not {*ARMS, "h0", "h1"} & set(parts):
        return Beta(**_mapping(parts, {"a": _shape, "b": _shape}, "{a: 1, b: 3}"))
    if isinstance(parts, list) and len(parts) == 2 and not any(isinstance(p, list | dict) for p in parts):
        return Beta(*items(parts, _shape))
    commas = ", with decimal points, not commas" if isinstance(parts, list) and len(parts) > 2 else ""
    raise Invalid(f"{shown(value)} is not one Beta prior. {_BETA_FORMS}{commas}.")


def prior(value: object) -> Beta | ArmPriors:
    """One Beta, or one per arm."""
    if isinstance(value, dict) and any(scalars.nearest(key, ARMS) for key in list(value)[:20]):
        like = "{control: [1, 3], treatment: [3, 1]}"
        return ArmPriors(**_mapping(value, dict.fromkeys(ARMS, beta), like, optional=ARMS))
    return beta(value)


def prior_in_words(value: Beta | ArmPriors | None) -> str:
    if isinstance(value, ArmPriors):
        if value.control == value.treatment:
            return f"{prior_in_words(value.control)} for each arm"
        return (
            f"{prior_in_words(value.control)} for control and {prior_in_words(value.treatment)} for treatment"
        )
    return f"Beta({number(value.a)}, {number(value.b)})" if value else "none"


def rates(value: object) -> ArmRates:
    return ArmRates(**_mapping(value, dict.fromkeys(ARMS, scalars.share), "{control: 0.4, treatment: 0.6}"))


def _weight(value: object) -> Fraction:
    if not 0 < (weight := scalars.exact(value).limit_denominator(10**6)) <= 10**6:
        raise Invalid(f"{shown(value)} is no weight or share of an arm. Give a number above 0, like 1 or 2.")
    return weight


def allocation(value: object) -> Allocation:
    unnamed = value.split(":") if isinstance(value, str) and ":" in value else _as_list(value)
    if isinstance(unnamed, list) and len(unnamed) == 2:
        first, second = (shown(part).strip() for part in unnamed)
        if _weight(first) == _weight(second):
            return Allocation(1, 1)
        readings = f"{{control: {second}, treatment: {first}}} or {{control: {first}, treatment: {second}}}"
        raise Invalid(f"{shown(value)} does not say which arm is which. Write {readings}.")
    control, treatment = _mapping(value, dict.fromkeys(ARMS, _weight), "{control: 1, treatment: 2}").values()
    if max(control, treatment) < 1 and not math.isclose(control + treatment, 1, abs_tol=1e-5):
        raise Invalid(f"the shares {shown(value)} do not add up to 1. Correct them, or give whole weights.")
    ratio = (control / treatment).limit_denominator(10**3 if max(control, treatment) > 1e4 else 10**4)
    if not Fraction(1, 100) <= ratio <= 100:
        raise Invalid(f"{shown(value)} is beyond the limit of 1 to 100. Give closer weights.")
    return Allocation(ratio.numerator, ratio.denominator)


def _look(value: object) -> int | Size:
    if isinstance(value, dict):
        return Size(**_mapping(value, dict.fromkeys(ARMS, scalars.whole), "{control: 60, treatment: 59}"))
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
    schedule = Schedule(**_mapping(value, readers, "{first: 10, every: 5, last: 36}", optional=["last"]))
    if schedule.last and schedule.last < schedule.first:
        raise Invalid(f"the looks are not increasing: last is below first. Raise it to {schedule.first}.")
    return schedule


def interims(value: object) -> Looks:
    """As `looks`, but there may be none."""
    return () if value == [] or scalars.is_none(value) else looks(value)


def final_look(value: object) -> int | Size:
    return _look(value[0] if isinstance(value, list) and len(value) == 1 else value)


def steps(first: Fraction, every: Fraction, last: Fraction, most: int) -> list[Fraction]:
    """From first to last, in exact steps so that 0.1 + 0.2 is 0.3."""
    if every <= 0 or last < first:
        raise Invalid("the range does not rise. Give a step above 0, and a last value not below the first.")
    if (length := (last - first) // every + 1) > most:
        raise Invalid(f"the range has more values than the limit of {most:,}. Take larger steps.")
    return [first + index * every for index in range(length)]


def grid(value: object, read: Callable[[object], float]) -> tuple[float, ...]:
    if not isinstance(value, dict):
        return items(value, read)
    readers = dict.fromkeys(("first", "every", "last"), scalars.exact)
    ends = _mapping(value, readers, "{first: 0, every: 0.1, last: 1}")
    return tuple(read(float(point)) for point in steps(**ends, most=limits.LOOKS))


def fractions(value: object) -> tuple[float, ...]:
    shares = items(value, scalars.share)
    if shares[0] == 0 or shares[-1] != 1 or any(a >= b for a, b in pairwise(shares)):
        raise Invalid(f"{shown(value)} must rise from above 0 to 1, the final size, like [1/3, 2/3, 1].")
    return shares


def share_bounds(value: object) -> tuple[float, ...]:
    shares = items(value, scalars.share)
    if len(shares) != 2 or shares[0] > shares[1]:
        raise Invalid(f"{shown(value)} is not [low, high]. Write it like [0.25, 0.75].")
    return shares
