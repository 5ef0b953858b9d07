"""A small line chart, laid out for SVG. A page holds hundreds, which is too many for matplotlib."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

# The edges of the plotting area, in a picture of 360 by 210.
LEFT, RIGHT, TOP, BOTTOM = 44, 342, 20, 170
_TEXT_WIDTH, _TEXT_HEIGHT = 46, 13
Shape = Literal["dot", "hollow", "cross"]


class Tick(NamedTuple):
    place: float
    text: str


@dataclass(frozen=True)
class ChartAxis:
    """One axis. Its ticks are in the data's units."""

    label: str
    low: float
    high: float
    ticks: Sequence[Tick]

    @classmethod
    def over(
        cls, label: str, low: float, high: float, written: Callable[[float], str], least_step: float = 0
    ) -> "ChartAxis":
        """With up to six ticks at round values."""
        rough = max((high - low) / 5, least_step) or 1
        unit = 10 ** math.floor(math.log10(rough))
        step = next(each * unit for each in (1, 2, 5, 10) if each * unit >= rough * (1 - 1e-9))
        counts = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        places = [round(count * step, 12) for count in counts] if high > low else [low]
        return cls(label, low, high, [Tick(place, written(place)) for place in places])

    def pixels(self, values: ArrayLike, start: float, end: float) -> list[float]:
        data = np.asarray(values, dtype=float)
        shares = (data - self.low) / (self.high - self.low) if self.high > self.low else 0 * data + 0.5
        pixels: list[float] = (start + shares * (end - start)).round(1).tolist()
        return pixels


@dataclass(frozen=True)
class Frame:
    """The axes, which many charts may share."""

    x: ChartAxis
    y: ChartAxis

    @cached_property
    def x_ticks(self) -> list[Tick]:
        places = self.x.pixels([tick.place for tick in self.x.ticks], LEFT, RIGHT)
        return [Tick(place, tick.text) for place, tick in zip(places, self.x.ticks, strict=True)]

    @cached_property
    def y_ticks(self) -> list[Tick]:
        places = self.y.pixels([tick.place for tick in self.y.ticks], BOTTOM, TOP)
        return [Tick(place, tick.text) for place, tick in zip(places, self.y.ticks, strict=True)]

    def placed(self, x: ArrayLike, y: ArrayLike) -> list[tuple[float, float]]:
        return list(zip(self.x.pixels(x, LEFT, RIGHT), self.y.pixels(y, BOTTOM, TOP), strict=True))

    def path(self, x: ArrayLike, y: ArrayLike) -> str:
        """A line through the points, which breaks where y is NaN."""
        steps = []
        is_drawing = False
        for across, down in self.placed(x, y):
            if not math.isnan(down):
                steps.append(f"{'L' if is_drawing else 'M'}{across:g} {down:g}")
            is_drawing = not math.isnan(down)
        return "".join(steps)


class Line(NamedTuple):
    label: str
    path: str


class Mark(NamedTuple):
    """A dot with a text, in pixels. One for a `point` of a sweep shows its text only when chosen."""

    x: float
    y: float
    text: str
    point: str = ""
    shape: Shape = "dot"
    # How far the text is raised, to clear that of a neighbour.
    lift: int = 0

    @property
    def is_at_the_left_edge(self) -> bool:
        """There a centred text would cover the axis's numbers."""
        return self.x < LEFT + 10


def apart(marks: Sequence[Mark]) -> list[Mark]:
    """Raises each text that would run into the one before it."""
    placed = list(marks[:1])
    for mark in marks[1:]:
        last = placed[-1]
        above = mark.y - (last.y - last.lift)
        is_close = abs(mark.x - last.x) < _TEXT_WIDTH and abs(above) < _TEXT_HEIGHT
        placed.append(mark._replace(lift=round(above) + _TEXT_HEIGHT) if is_close else mark)
    return placed


class Chart(NamedTuple):
    caption: str
    frame: Frame
    lines: Sequence[Line]
    marks: Sequence[Mark]
