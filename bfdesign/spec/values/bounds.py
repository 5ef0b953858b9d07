"""The range of numbers that a reader accepts. The reader enforces it, and the JSON Schema states it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import TypeVar

R = TypeVar("R", bound=Callable[..., object])

LARGEST_EXPONENT = 305
_LARGEST = float(10**LARGEST_EXPONENT)


@dataclass(frozen=True)
class Bounds:
    """An interval that includes `least` and `most`, and excludes `above` and `below`.

    `count` is the number of values, for a reader of a list whose length is fixed.
    """

    least: float | None = None
    most: float | None = None
    above: float = -_LARGEST
    below: float = _LARGEST
    whole: bool = False
    count: int | None = None

    def exceed(self, number: float | Fraction) -> bool:
        """Whether the whole interval lies above the number."""
        return number <= self.above if self.least is None else number < self.least

    def fall_short_of(self, number: float | Fraction) -> bool:
        return number >= self.below if self.most is None else number > self.most

    def __contains__(self, number: float | Fraction) -> bool:
        return not (self.exceed(number) or self.fall_short_of(number))


def takes(bounds: Bounds) -> Callable[[R], R]:
    """Declare the bounds that a reader enforces, so that every key with that reader has them."""

    def declare(read: R) -> R:
        vars(read)["bounds"] = bounds
        return read

    return declare


def bounds_of(read: object) -> Bounds | None:
    """The bounds that a reader declares.

    A `partial` has those of its argument `read`, or else of its function with its `least` and `most`.
    """
    if not isinstance(read, partial):
        return getattr(read, "bounds", None)
    if "read" in read.keywords:
        return bounds_of(read.keywords["read"])
    bounds = bounds_of(read.func)
    ends = {end: read.keywords[end] for end in ("least", "most") if end in read.keywords}
    return replace(bounds, **ends) if bounds else None
