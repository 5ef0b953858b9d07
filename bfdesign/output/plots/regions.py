"""The decision regions, and a statistic behind them."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from ...common.wording import sentence_case
from ...designs.family import StatisticMap
from ...designs.registry import family_of, terms_of
from ...exact.lattice import Floats
from ...result import CONCLUSIONS, LookResult, Result, occurring
from ...search.table import thinned
from ...spec.models import Spec
from ..words import phrases
from .canvas import FILLS, GREY, Plot, finish, panels, styled, whole_ticks

_MOST_PANELS = 9
# A number in every cell is legible up to this many patients an arm, and fits a page up to this many looks.
_MOST_IN_NUMBERS, _MOST_LOOKS_IN_NUMBERS = 20, 3
_ORDER = ("inconclusive", *CONCLUSIONS)


def _codes(look: LookResult) -> NDArray[np.uint8]:
    """Each outcome's place in `_ORDER`."""
    codes = np.zeros(look.size.shape, dtype=np.uint8)
    for code, name in enumerate(CONCLUSIONS, 1):
        codes[look.region(name)] = code
    return codes


def _lattices(looks: list[LookResult], what: str) -> Figure:
    """Two arms: a panel for each look."""
    columns = 2 if len(looks) in (2, 4) else 3
    height = 3.1 if len(looks) < 3 else 2.4
    figure, axes = panels(len(looks), columns, height)
    for panel, look in zip(axes, looks, strict=True):
        draw_lattice(panel, look, what)
    return figure


def _bayes_factors(result: Result) -> list[Floats]:
    """BF01 of every outcome at each look, or nothing if it does not decide or the cells are too small."""
    looks = result.looks
    if not result.spec.two_arms or len(looks) > _MOST_LOOKS_IN_NUMBERS:
        return []
    if max(looks[-1].size.control, looks[-1].size.treatment) > _MOST_IN_NUMBERS:
        return []
    found = (family_of(result.spec.design).bayes_factors(result.spec, look.size) for look in looks)
    return [values for values in found if values is not None]


def _in_a_cell(value: float) -> str:
    """A positive number in at most five characters."""
    if value < 0.001:
        return "<.001"
    if value < 0.1:
        return f"{value:.3f}"
    if value < 10:
        return f"{value:.2f}"
    return f"{value:.3g}" if value < 999.5 else ">999"


def _numbered_lattices(looks: list[LookResult], what: str, bayes_factors: list[Floats]) -> Figure:
    """Two small arms: a wide panel for each look, with the Bayes factor in each cell."""
    figure, axes = panels(len(looks), 1, 3.6 if len(looks) == 1 else 3.0)
    for panel, look, values in zip(axes, looks, bayes_factors, strict=True):
        draw_lattice(panel, look, what)
        is_dark = look.region("efficacy") | look.region("harm")
        size = 8 if max(values.shape) <= 13 else 6
        for cell, value in np.ndenumerate(values):
            colour = "white" if is_dark[cell] else "black"
            panel.text(cell[0], cell[1], _in_a_cell(value), ha="center", va="center", size=size, color=colour)
    return figure


def draw_lattice(panel: Axes, look: LookResult, what: str) -> None:
    colours = ListedColormap([FILLS[name] for name in _ORDER])
    panel.imshow(
        _codes(look).T, colours, vmin=-0.5, vmax=3.5, origin="lower", aspect="auto", interpolation="nearest"
    )
    panel.set_xlabel(f"Control {what} of {look.control}")
    panel.set_ylabel(f"Treatment {what} of {look.treatment}")
    panel.set_title(f"At {look.total} patients")
    whole_ticks(panel.xaxis)
    whole_ticks(panel.yaxis)


def _name_counts(panel: Axes, looks: list[LookResult]) -> None:
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    for look, name in product(looks, CONCLUSIONS):
        for first, last in getattr(look, name):
            text = phrases.count_cell([[first, last]], look.total)
            panel.text(look.total, (first + last) / 2, text, ha="center", va="center", size=7, bbox=box)


def _bars(looks: list[LookResult], what: str) -> Figure:
    """One arm: a bar for each look."""
    figure, (panel,) = panels(1, height=3.4)
    draw_bars(panel, looks, what, with_counts=True)
    return figure


def draw_bars(panel: Axes, looks: list[LookResult], what: str, with_counts: bool) -> None:
    totals = np.array([look.total for look in looks])
    width = min(0.85 * np.diff(totals, prepend=0).min(), totals[-1] / 12)
    panel.bar(totals, totals + 1, width, -0.5, color=FILLS["inconclusive"], edgecolor=GREY, linewidth=0.3)
    for name in CONCLUSIONS:
        if spans := [(look.total, *span) for look in looks for span in getattr(look, name)]:
            at, first, last = np.array(spans).T
            panel.bar(at, last - first + 1, width, first - 0.5, color=FILLS[name])
    if with_counts and np.diff(totals, prepend=0).min() >= totals[-1] / 12:
        _name_counts(panel, looks)
    panel.set(xlabel="Patients", ylabel=what.capitalize())
    panel.grid(axis="y", linewidth=0.3, alpha=0.6)
    whole_ticks(panel.xaxis)
    whole_ticks(panel.yaxis)
    if len(looks) <= 12:
        panel.set(xticks=totals, xlim=(0, totals[-1] * 1.1))


def region_legend(spec: Spec, looks: list[LookResult]) -> list[Patch]:
    terms = terms_of(spec)
    labels = {name: terms.heading(name) for name in occurring(looks)}
    if "futility" in labels and "futility" not in occurring(looks[:-1]):
        labels["futility"] = terms.heading("futility", final=True)
    elif "futility" in labels and terms.futility != terms.final_futility:
        labels["futility"] += f", or {terms.final_futility} at the end"
    others = ["continue"] if len(looks) > 1 else []
    if looks[-1].leaves_open:
        others.append(f"{terms.inconclusive} at the end")
    if others:
        labels["inconclusive"] = sentence_case(", or ".join(others))
    return [Patch(facecolor=FILLS[name], edgecolor=GREY, lw=0.5, label=text) for name, text in labels.items()]


@styled()
def decisions(result: Result) -> Plot:
    spec = result.spec
    looks = result.looks
    what = terms_of(spec).counted
    shown = looks
    title = "The decision at each analysis"
    if spec.two_arms and len(looks) > _MOST_PANELS:
        shown = [looks[index] for index in thinned(range(len(looks)), _MOST_PANELS - 1)]
        title = f"The decision at {len(shown)} of the {len(looks)} analyses"
    caption = f"{title}, in numbers of {what}."
    if bayes_factors := _bayes_factors(result):
        figure = _numbered_lattices(looks, what, bayes_factors)
        title += ", with the Bayes factor BF01 in each cell"
        caption += " Each cell has its Bayes factor BF01."
    else:
        figure = (_lattices if spec.two_arms else _bars)(shown, what)
    return finish(figure, "decisions", title, spec.name, caption, region_legend(spec, looks))


@styled()
def statistic_map(result: Result, plot: StatisticMap) -> Plot:
    looks = result.looks
    final = result.looks[-1]
    columns = plot.columns
    values = np.full((final.total + 1, len(columns)), np.nan)
    for index, column in enumerate(columns):
        values[: column.size, index] = column
    figure, (panel,) = panels(1, height=3.8)
    mesh = panel.pcolormesh(
        [column.size - 1 for column in columns],
        np.arange(final.total + 1),
        values,
        cmap="cividis",
        vmin=0,
        vmax=1,
        shading="nearest",
        rasterized=True,
    )
    figure.colorbar(mesh, fraction=0.1, label=plot.label)
    for name, marker, face in (("futility", "v", "white"), ("efficacy", "^", "black")):
        edges = [
            (look.total, end)
            for look in looks
            for span in getattr(look, name)
            for end, limit in zip(span, (0, look.total), strict=True)
            if end != limit
        ]
        if edges:
            size = min(6, max(2, 220 / final.total))
            panel.plot(
                *zip(*edges, strict=True),
                marker,
                mfc=face,
                mec="black",
                mew=0.5,
                ms=size,
                label=f"Boundary of {name}",
            )
    panel.set(xlabel="Patients", ylabel=terms_of(result.spec).counted.capitalize())
    whole_ticks(panel.xaxis)
    whole_ticks(panel.yaxis)
    return finish(figure, plot.name, plot.title, result.spec.name, plot.caption)
