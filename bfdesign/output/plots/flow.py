"""The flow diagram. Its steps run down the left, and the ways out of each stand beside it.

All lengths are in inches, and y runs down from the top.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch, Polygon

from ...result import Result
from ..words.flow import Flow, FlowStep, Lanes, Strip, flow_of
from .canvas import BLACK, BLUE, GREY, Plot, blank, can_draw, styled

_WIDTH, _MARGIN = 6.4, 0.08
_STEP_WIDTH, _EXIT_LEFT = 2.75, 3.45
_POINTS, _LINE, _PADDING, _GAP, _ARROW = 9, 0.165, 0.07, 0.07, 0.32
_MOST_LANES = 5
_CENTRE = _MARGIN + _STEP_WIDTH / 2
# The fill and the edge of a box. They differ in lightness too, so they read in grey.
_STEP, _NEUTRAL = ("white", BLACK), ("#F2F2F2", GREY)
_COLOURS = {
    "efficacy": ("#CFE6F5", BLUE),
    "futility": ("#FDF0D8", "#C98A1B"),
    **dict.fromkeys(("harm", "toxicity"), ("#D9D9D9", BLACK)),
}

# A line of text, and whether it is bold.
Line = tuple[str, bool]


def _length(text: str, bold: bool = False, points: float = _POINTS) -> float:
    wanted = font_manager.FontProperties(family="DejaVu Sans", weight="bold" if bold else "normal")
    font = font_manager.get_font(font_manager.findfont(wanted))
    font.set_size(points, 720)
    font.set_text(text)
    return float(font.get_width_height()[0]) / 64 / 720


def _wrapped(text: str, bold: bool, width: float) -> list[Line]:
    """A word that the font cannot draw, or that is too long for a line, is cut."""
    lines: list[str] = []
    for word in text.split():
        shown = word if can_draw(word) else "…"
        while len(shown) > 2 and _length(shown, bold) > width:
            shown = f"{shown[:-2]}…"
        if lines and _length(joined := f"{lines[-1]} {shown}", bold) <= width:
            lines[-1] = joined
        else:
            lines.append(shown)
    return [(line, bold) for line in lines]


def _height(lines: Sequence[Line]) -> float:
    return len(lines) * _LINE + 2 * _PADDING


@dataclass
class _Sheet:
    """What is to be drawn, collected while the height is not yet known."""

    drawings: list[Callable[[Axes], object]] = field(default_factory=list)

    def text(self, x: float, y: float, text: str, **style: object) -> None:
        style = {"ha": "center", "va": "center_baseline", "size": _POINTS} | style
        self.drawings.append(partial(Axes.text, x=x, y=y, s=text, **style))  # type: ignore[arg-type]

    def line(self, *points: tuple[float, float], colour: str = GREY) -> None:
        self.drawings.append(lambda panel: panel.plot(*zip(*points, strict=True), color=colour, lw=0.9))

    def arrow(self, *points: tuple[float, float]) -> None:
        (from_x, from_y), (x, y) = points[-2:]
        right, down = (0.08, 0) if abs(x - from_x) > abs(y - from_y) else (0, 0.08)
        head = [
            (x, y),
            (x - right - down / 2.4, y - down - right / 2.4),
            (x - right + down / 2.4, y - down + right / 2.4),
        ]
        self.line(*points[:-1], (x - right, y - down))
        self.drawings.append(lambda panel: panel.add_patch(Polygon(head, color=GREY, lw=0)))

    def box(
        self,
        left: float,
        top: float,
        size: tuple[float, float],
        lines: Sequence[Line],
        colours: tuple[str, str],
    ) -> None:
        width, height = size
        fill, edge = colours
        shape = FancyBboxPatch(
            (left, top), width, height, "round,pad=0,rounding_size=0.05", fc=fill, ec=edge, lw=0.9
        )
        self.drawings.append(lambda panel: panel.add_patch(shape))
        first = top + (height - (len(lines) - 1) * _LINE) / 2
        for number, (text, bold) in enumerate(lines):
            self.text(left + width / 2, first + number * _LINE, text, weight="bold" if bold else "normal")


def _step(sheet: _Sheet, step: FlowStep, top: float, arrives: bool) -> tuple[float, float]:
    """Returns the bottom of the step's own box, and that of all its boxes."""
    room = _STEP_WIDTH - 2 * _PADDING
    exit_width = _WIDTH - _MARGIN - _EXIT_LEFT
    lines = _wrapped(step.action, True, room)
    lines += [line for part in step.detail.splitlines() for line in _wrapped(part, False, room)]
    exits = [
        _wrapped(each.condition, False, exit_width - 2 * _PADDING)
        + _wrapped(each.outcome, True, exit_width - 2 * _PADDING)
        for each in step.exits
    ]
    beside = sum(_height(each) + _GAP for each in exits) - _GAP
    height = max(_height(lines), beside)
    middle = top + height / 2
    if arrives:
        sheet.arrow((_CENTRE, top - _GAP), (_CENTRE, middle - _height(lines) / 2))
    sheet.box(_MARGIN, middle - _height(lines) / 2, (_STEP_WIDTH, _height(lines)), lines, _STEP)
    y = middle - beside / 2
    fork = (_MARGIN + _STEP_WIDTH + _EXIT_LEFT) / 2
    for way_out, own in zip(step.exits, exits, strict=True):
        level = y + _height(own) / 2
        sheet.arrow((_MARGIN + _STEP_WIDTH, middle), (fork, middle), (fork, level), (_EXIT_LEFT, level))
        sheet.box(_EXIT_LEFT, y, (exit_width, _height(own)), own, _COLOURS.get(way_out.decision, _NEUTRAL))
        y += _height(own) + _GAP
    return middle + _height(lines) / 2, top + height


def _lanes(sheet: _Sheet, lanes: Lanes, top: float) -> float:
    """The groups stand in one frame, in rows of equal length. Returns its bottom."""
    rows = math.ceil(len(lanes.groups) / _MOST_LANES)
    columns = math.ceil(len(lanes.groups) / rows)
    y = top + _GAP
    width = (_WIDTH - 2 * _MARGIN - _GAP) / columns - _GAP
    boxes = [
        _wrapped(name if can_draw(name) else f"No. {number}", True, width - _PADDING)
        + _wrapped(words, False, width - _PADDING)
        for number, (name, words) in enumerate(lanes.groups, 1)
    ]
    heights = [max(map(_height, boxes[row * columns :][:columns])) for row in range(rows)]
    bottom = y + sum(heights) + rows * _GAP
    sheet.arrow((_CENTRE, top - 2 * _GAP), (_CENTRE, top))
    sheet.box(_MARGIN, top, (_WIDTH - 2 * _MARGIN, bottom - top), (), ("#F2F2F2", "#BBBBBB"))
    for row, height in enumerate(heights):
        for column, lines in enumerate(boxes[row * columns :][:columns]):
            sheet.box(_MARGIN + _GAP + column * (width + _GAP), y, (width, height), lines, ("white", GREY))
        y += height + _GAP
    return bottom


def _strip(sheet: _Sheet, strip: Strip, top: float) -> float:
    """It is cut into bands that fit the width. Returns its bottom."""
    labels, *columns = strip.columns
    start = _MARGIN + max(_length(each, points=8) for each in labels) + 0.12
    width = max(_length(cell, points=8) for column in columns for cell in column) + 0.11
    bands = math.ceil(len(columns) / max(int((_WIDTH - _MARGIN - start) / width), 1))
    per_band = math.ceil(len(columns) / bands)
    y = top + _LINE
    sheet.text(_MARGIN, top + _LINE / 2 - 0.02, strip.title, ha="left", weight="bold", size=8.5)
    for first in range(0, len(columns), per_band):
        band = columns[first : first + per_band]
        sheet.line((_MARGIN, y + _LINE), (start + len(band) * width, y + _LINE), colour="#BBBBBB")
        for row, label in enumerate(labels):
            level = y + (row + 0.5) * _LINE + (0.02 if row else 0)
            sheet.text(_MARGIN, level, label, ha="left", size=8)
            for place, column in enumerate(band):
                sheet.text(start + (place + 0.5) * width, level, column[row], size=8)
        y += len(labels) * _LINE + 1.5 * _GAP
    return y


def _laid_out(flow: Flow) -> tuple[_Sheet, float]:
    sheet = _Sheet()
    top = _MARGIN
    bottom = _MARGIN
    for step in flow.steps:
        if isinstance(step, Lanes):
            leaves = bottom = _lanes(sheet, step, top)
        else:
            leaves, bottom = _step(sheet, step, top, arrives=step is not flow.steps[0])
        top = max(bottom + 2 * _GAP, leaves + _ARROW)
        if step is not flow.steps[-1]:
            sheet.line((_CENTRE, leaves), (_CENTRE, top - _GAP))
        if not isinstance(step, Lanes) and step.onward:
            sheet.text(
                _CENTRE + 0.07, leaves + 0.15, step.onward, ha="left", size=8, style="italic", color=GREY
            )
    for strip in flow.strips:
        bottom = _strip(sheet, strip, bottom + 0.16) - _GAP
    return sheet, bottom + _MARGIN


@styled()
def flow_plot(result: Result) -> Plot:
    sheet, height = _laid_out(flow_of(result))
    figure, panel = blank(_WIDTH, height)
    for draw in sheet.drawings:
        draw(panel)
    caption = "The course of the trial, in evaluable patients."
    if result.spec.treatments and len(result.looks) > 1 and result.spec.groups > 1:
        caption += " Each treatment stops or continues by itself."
    return Plot("flow", figure, caption)
