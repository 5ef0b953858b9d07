"""How the size and the figures of a design move along a sweep."""

import textwrap
from collections.abc import Sequence
from itertools import groupby, islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...common.figures import FIGURES
from ...common.wording import percent
from ...search.targets import ERRORS
from ...spec.models import Spec
from ...tasks.comparison import Digest
from ...tasks.sweep import Point, Sweep
from ..words import phrases, swept
from ..words.key_labels import is_share, key_labels, value_in_words
from .canvas import MARKERS, Plot, drawable, finish, line, panels, styled, whole_ticks
from .search import mark_target, plotted_targets

_MOST_SERIES = 12
_PATIENTS = "patients"
_IN_PER_CENT = FuncFormatter(lambda value, _: f"{percent(round(value, 9))}%")


def _value(summary: Digest, name: str) -> float | None:
    return swept.patients(summary) if name == _PATIENTS else summary.figures.get(name)


def _shows_only_discreteness(spec: Spec, found: Sweep, name: str) -> bool:
    """Whether the search holds a figure at its target, so that it moves only because counts are whole."""
    if found.is_held or any(point.summary.looks and point.summary.reason for point in found.points):
        return False
    if name == "coverage" or (name == "probability" and spec.searches_size):
        return True
    return name in plotted_targets(found.last) and (name in ERRORS or spec.searches_size)


def panel_names(spec: Spec, found: Sweep) -> list[str]:
    """What moves along the sweep, without repeats, or else the sample size."""
    names = [_PATIENTS, *swept.figure_names(spec, found)]
    moving: dict[tuple[float | None, ...], str] = {}
    for name in names:
        values = tuple(_value(point.summary, name) for point in found.points)
        if len(set(values) - {None}) > 1 and not _shows_only_discreteness(spec, found, name):
            moving.setdefault(values, name)
    return list(moving.values()) or names[:1]


def _draw_series(panel: Axes, x: list[float], rows: list[Digest], key: str, index: int, name: str) -> None:
    y = np.array([_value(row, key) for row in rows], dtype=float)
    style = line(index)
    marker = MARKERS[index % len(MARKERS)] if len(x) < 40 else None
    panel.plot(x, y, **style, marker=marker, ms=3.5, label=f" {name}" if name else None)
    if failed := [at for at, row in zip(x, rows, strict=True) if row.reason]:
        panel.set_title(" ")  # Room for the marks.
        above = [1.02 + 0.025 * (index % 5)] * len(failed)
        (marks,) = panel.plot(failed, above, "x", color=style["color"], transform=panel.get_xaxis_transform())
        marks.set(clip_on=False, label="Above the panel: targets missed")


def _label_values(panel: Axes, spec: Spec, found: Sweep, name: str) -> None:
    label = "Maximum number of patients" if name == _PATIENTS else swept.figure_heading(spec, found, name)
    if name == "freq_type1" and "hypotheses.control_range" not in found.keys:
        label += phrases.control_range(spec, short=True)
    panel.set_ylabel(textwrap.fill(label, 30))
    if name == _PATIENTS:
        whole_ticks(panel.yaxis)
    elif FIGURES[name].places is None:
        panel.yaxis.set_major_formatter(_IN_PER_CENT)
    if not {f"targets.{name}", f"targets.{name.removeprefix('freq_')}", "targets.alpha"} & set(found.keys):
        mark_target(panel, plotted_targets(spec).get(name))


def _name_the_ticks(panel: Axes, texts: Sequence[str]) -> None:
    stride = -(-len(texts) // 12)
    shown = drawable(texts, 28)[::stride]
    slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if sum(map(len, shown)) > 24 else {}
    panel.set_xticks(range(0, len(texts), stride), shown, **slant)


@styled()
def sweep_plot(spec: Spec, found: Sweep) -> Plot:
    """The key with the most values runs along the axis, and the others make the series."""
    points, labels = found.points, key_labels(spec, found.keys)
    along = max(found.keys, key=lambda key: len(set(found.values_of(key))))
    values = list(dict.fromkeys(found.values_of(along)))
    numeric = along not in spec.reciprocals and not any(isinstance(value, str) for value in values)
    places = {value: float(value) if numeric else index for index, value in enumerate(values)}

    def series_of(point: Point) -> str:
        others = (key for key in found.keys if key != along)
        return ", ".join(f"{labels[key]} {value_in_words(spec, key, point.values[key])}" for key in others)

    order = {name: index for index, name in enumerate(dict.fromkeys(map(series_of, points)))}
    legend = drawable(list(order), 90)
    shown = panel_names(spec, found)
    figure, axes = panels(len(shown), height=2.8 if numeric else 3.3)
    ordered = sorted(points, key=lambda point: (order[series_of(point)], places[point.values[along]]))
    for name, group in islice(groupby(ordered, series_of), _MOST_SERIES):
        series = list(group)
        x = [places[point.values[along]] for point in series]
        for panel, key in zip(axes, shown, strict=True):
            _draw_series(panel, x, [point.summary for point in series], key, order[name], legend[order[name]])
    for panel, key in zip(axes, shown, strict=True):
        _label_values(panel, spec, found, key)
        panel.set_xlabel(textwrap.fill(drawable([labels[along]], 70)[0], 36 if len(shown) > 1 else 70))
        if not numeric:
            _name_the_ticks(panel, [value_in_words(spec, along, value) for value in values])
        elif is_share(along):
            panel.xaxis.set(major_formatter=_IN_PER_CENT, major_locator=MaxNLocator(5, steps=[1, 2, 5, 10]))
        elif all(float(value).is_integer() for value in values):
            whole_ticks(panel.xaxis)
    title = "The design kept fixed" if found.is_held else "The design found anew at each point"
    if not (found.is_held or found.last.may_grow):
        title = "The rule at each point, for the given numbers of patients"
    if spec.amendments:
        title = "The amended trial kept fixed" if found.is_held else "The amendment made anew at each point"
    if found.last.known_outcomes:
        title += f",\n{swept.condition(found)}"
    title += f" (the first {_MOST_SERIES} of {len(order)} series)" if len(order) > _MOST_SERIES else ""
    title += ", with simulated probabilities" if found.simulated else ""
    return finish(figure, "sweep", title, spec.name, title)
