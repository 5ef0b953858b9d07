"""The decision regions, and the predictive probability behind them."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch

from ...designs.design import thinned
from ...result import CONCLUSIONS, LookResult, Result
from ...rules.predictive import predictive_probabilities
from ...spec.question import arm_priors
from .. import phrases
from ..blocks import Image
from .canvas import FILLS, GREY, finish, panels, whole_ticks

_MOST_PANELS = 9
_ORDER = ("inconclusive", *CONCLUSIONS)


def _codes(look: LookResult) -> Any:
    """Each outcome's place in `_ORDER`."""
    return np.sum(
        [code * look.region(name).view(np.uint8) for code, name in enumerate(CONCLUSIONS, 1)],
        axis=0,
        dtype=np.uint8,
    )


def decisions(result: Result) -> Image:
    looks, what = result.looks, phrases.noun(result.spec)
    title = "The decision at each look"
    if result.spec.two_arms:
        shown = [
            looks[index] for index in thinned(range(len(looks)), _MOST_PANELS - (len(looks) > _MOST_PANELS))
        ]
        title = (
            title if len(shown) == len(looks) else f"The decision at {len(shown)} of the {len(looks)} looks"
        )
        figure, axes = panels(
            len(shown), columns=2 if len(shown) in (2, 4) else 3, height=3.1 if len(shown) < 3 else 2.4
        )
        colours = ListedColormap([FILLS[name] for name in _ORDER])
        for panel, look in zip(axes, shown, strict=True):
            panel.imshow(
                _codes(look).T,
                origin="lower",
                aspect="auto",
                cmap=colours,
                vmin=-0.5,
                vmax=3.5,
                interpolation="nearest",
            )
            panel.set(
                xlabel=f"Control {what} of {look.control}", ylabel=f"Treatment {what} of {look.treatment}"
            )
            panel.set_title(f"At {look.total} patients")
    else:
        figure, axes = panels(1, height=3.4)
        totals = np.array([look.total for look in looks])
        width = min(0.85 * np.diff(totals, prepend=0).min(), totals[-1] / 12)
        axes[0].bar(
            totals, totals + 1, width, -0.5, color=FILLS["inconclusive"], edgecolor=GREY, linewidth=0.3
        )
        for name in CONCLUSIONS:
            if bars := [
                (look.total, last - first + 1, first - 0.5)
                for look in looks
                for first, last in getattr(look, name)
            ]:
                at, heights, bottoms = zip(*bars, strict=True)
                axes[0].bar(at, heights, width, bottoms, color=FILLS[name])
        axes[0].set(xlabel="Patients", ylabel=what.capitalize())
        axes[0].grid(axis="y", linewidth=0.3, alpha=0.6)
    for panel in axes:
        whole_ticks(panel.xaxis)
        whole_ticks(panel.yaxis)
    if not result.spec.two_arms and len(looks) <= 12:
        axes[0].set(xticks=totals, xlim=(0, totals[-1] * 1.1))
    labels = {name: name.capitalize() for name in CONCLUSIONS if any(any(look.rows(name)) for look in looks)}
    others = (["go on"] if len(looks) > 1 else []) + (
        ["inconclusive at the end"] if not _codes(looks[-1]).all() else []
    )
    labels |= {"inconclusive": phrases.sentence_case(", or ".join(others))} if others else {}
    handles = [
        Patch(facecolor=FILLS[name], edgecolor=GREY, lw=0.5, label=label) for name, label in labels.items()
    ]
    return finish(
        figure, "decisions.png", title, result.spec.name, f"{title}, in numbers of {what}.", handles
    )


def predictive(result: Result) -> Image:
    looks, final = result.looks, result.looks[-1]
    success, sizes = (
        final.region("efficacy")[0],
        thinned(range(1, final.total), 300, [look.total for look in looks[:-1]]),
    )
    columns = [*predictive_probabilities(success, arm_priors(result.spec).treatment, sizes), success]
    chances = np.full((final.total + 1, len(columns)), np.nan)
    for index, column in enumerate(columns):
        chances[: column.size, index] = column
    figure, (panel,) = panels(1, height=3.8)
    mesh = panel.pcolormesh(
        [*sizes, final.total],
        np.arange(final.total + 1),
        chances,
        cmap="cividis",
        vmin=0,
        vmax=1,
        shading="nearest",
    )
    figure.colorbar(mesh, fraction=0.1, label="Predictive probability of success")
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
    panel.set(xlabel="Patients", ylabel=phrases.noun(result.spec).capitalize())
    whole_ticks(panel.xaxis)
    whole_ticks(panel.yaxis)
    caption = "The predictive probability of final success, with the last count that decides at each look."
    return finish(
        figure, "predictive.png", "The predictive probability and the boundaries", result.spec.name, caption
    )
