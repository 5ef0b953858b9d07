"""Characteristics along a search, and along a sweep."""

from itertools import groupby, islice
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ...common.figures import OF_THE_WHOLE_TRIAL
from ...result import Profile, Result
from ...search.implied_targets import with_implied_targets
from ...spec.models import Spec
from ...tasks.comparison import Digest
from ...tasks.sweep import Point, Sweep
from ..outlines import overview
from ..sections import phrases
from .canvas import BLACK, GREY, MARKERS, ORANGE, Plot, drawable, finish, line, panels, styled, whole_ticks

_MOST_SERIES = 12


def _mark_target(axes: Axes, target: float | None, is_second: bool = False) -> None:
    if target is not None:
        dots, label = ((0, (1, 1, 1, 4)), "Target at fixed rates") if is_second else (":", "Target")
        axes.axhline(target, color=ORANGE if is_second else GREY, linestyle=dots, linewidth=1.2, label=label)


def _targets(spec: Spec) -> dict[str, float]:
    targets = with_implied_targets(spec).shown_targets | spec.all_targets
    twins = {name.removeprefix("freq_"): value for name, value in targets.items()}
    return targets if spec.design_priors else targets | twins


@styled()
def profile_plot(result: Result, profile: Profile, name: str) -> Plot:
    rows, targets = profile.rows, _targets(result.spec)
    kinds = {"": "Averaged over the design prior", "freq_": "At fixed true rates"}
    if not result.spec.design_priors:
        kinds = {"": "At the planned rates"}
    shown = [
        each
        for each in (
            "power",
            "type1",
            "ce_h0",
            "en_h0",
            "en_h1",
            *OF_THE_WHOLE_TRIAL,
            "half_width",
            "probability",
            "coverage",
        )
        if any(row.get(each) is not None for row in rows)
    ]
    shown = [
        each for each in shown if each != "en_h1" or result.spec.search.shown_sizes[-1].endswith("en_h1")
    ]
    figure, axes = panels(len(shown))
    for panel, figure_name in zip(axes, shown, strict=True):
        for index, (prefix, label) in enumerate(kinds.items()):
            key = prefix + figure_name
            if points := [(row[profile.axis], row[key]) for row in rows if row.get(key) is not None]:
                marker = MARKERS[index] if len(points) < 40 else None
                panel.plot(
                    *zip(*points, strict=True), **line(index), lw=1.2, marker=marker, ms=2.5, label=label
                )
            _mark_target(panel, targets.get(key), is_second=bool(index))
        if profile.chosen is not None:
            panel.axvline(profile.chosen, color=BLACK, linewidth=0.8, label=f"Chosen: {profile.chosen:g}")
        if isinstance(rows[0][profile.axis], int):
            whole_ticks(panel.xaxis)
        panel.set(xlabel=profile.axis_label, ylabel=phrases.label(result.spec, figure_name))
        if figure_name == "type1" and result.spec.hypotheses.control_range:
            panel.set_ylabel(
                f"{panel.get_ylabel()}\nat fixed rates{phrases.control_range(result.spec, short=True)}"
            )
    title = profile.title
    if simulated := [row[profile.axis] for row in rows if row.get("simulated_trials")]:
        title += f" (simulated from {simulated[0]} on)"
    caption = f"The search. {title}: the operating characteristics and their targets."
    return finish(figure, name, title, result.spec.name, caption)


def _draw_series(panel: Axes, x: list[float], rows: list[Digest], key: str, index: int, name: str) -> None:
    y, style = np.array([row.columns().get(key) for row in rows], dtype=float), line(index)
    marker = MARKERS[index % len(MARKERS)] if len(x) < 40 else None
    panel.plot(x, y, **style, marker=marker, ms=3.5, label=f" {name}" if name else None)
    if failed := [at for at, row in zip(x, rows, strict=True) if row.reason]:
        panel.set_title(" ")  # Room for the marks.
        above = [1.03 + 0.035 * (index % 3)] * len(failed)
        (marks,) = panel.plot(failed, above, "x", color=style["color"], transform=panel.get_xaxis_transform())
        marks.set(clip_on=False, label="Above the panel: targets missed")


@styled()
def sweep_plot(spec: Spec, found: Sweep) -> Plot:
    """The key with the most values runs along the axis, and the others make the series."""
    points, keys = found.points, found.keys
    along = max(keys, key=lambda key: len({point.values[key] for point in points}))
    others = [key for key in keys if key != along]
    values = list(dict.fromkeys(point.values[along] for point in points))
    numeric = along not in spec.reciprocals and not any(isinstance(value, str) for value in values)
    places = {value: float(value) if numeric else index for index, value in enumerate(values)}

    def label(point: Point) -> str:
        named = zip(overview.short_keys(others), others, strict=True)
        return ", ".join(f"{short} {spec.said(key, point.values[key])}" for short, key in named)

    order = {name: index for index, name in enumerate(dict.fromkeys(map(label, points)))}
    legend = drawable(list(order), 90)
    shown = ([] if found.is_held else ["total"]) + overview.swept_figures(spec, found)
    figure, axes = panels(len(shown), height=2.8 if numeric else 3.3)
    ordered = sorted(points, key=lambda point: (order[label(point)], places[point.values[along]]))
    for name, group in islice(groupby(ordered, label), _MOST_SERIES):
        series = list(group)
        x = [places[point.values[along]] for point in series]
        for panel, key in zip(axes, shown, strict=True):
            _draw_series(panel, x, [point.summary for point in series], key, order[name], legend[order[name]])
    for panel, key in zip(axes, shown, strict=True):
        _mark_target(panel, None if f"targets.{key}" in keys else _targets(spec).get(key))
        kind = ""
        if key.startswith("freq_") and spec.design_priors:
            kind = ", maximum over H0" if key == "freq_type1" else " at fixed rates"
        if key == "freq_type1" and "hypotheses.control_range" not in keys:
            kind = phrases.control_range(spec, short=True) or kind
        name = "Maximum sample size" if key == "total" else phrases.label(spec, key.removeprefix("freq_"))
        panel.set(xlabel=along, ylabel=name + kind.replace(" ", "\n", 1))
        if not numeric:
            stride = -(-len(values) // 12)
            ticks, texts = (
                values[::stride],
                drawable([spec.said(along, value) for value in values], 28)[::stride],
            )
            slant: dict[str, Any] = {"rotation": 30, "ha": "right"} if sum(map(len, texts)) > 24 else {}
            panel.set_xticks([places[value] for value in ticks], texts, **slant)
    title = "The design kept fixed" if found.is_held else "The design calibrated at each point"
    title += f" (the first {_MOST_SERIES} of {len(order)} series)" if len(order) > _MOST_SERIES else ""
    title += ", with simulated probabilities" if found.simulated else ""
    return finish(figure, "sweep", title, spec.name, title)
