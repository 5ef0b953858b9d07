"""The plots of a trial with two efficacy endpoints: maps of the two counts, and the odds ratio's effect."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from ...exact.endpoints import PairLook
from ...exact.lattice import Counts
from ...result import Result
from ...spec.models import Spec
from ...tasks.analysis.standing import Group
from ...tasks.association import by_association
from ...trial.endpoints import joint_rates
from ...trial.kinds import TwoEndpoints
from ..words.phrases import without_toxicity_stops
from .canvas import BLACK, FILLS, GREY, ORANGE, Plot, drawable, finish, line, panels, styled, whole_ticks

_MOST_PANELS = 9
_DECISIONS = ("continue", "futility", "efficacy")
_FILLS = (FILLS["inconclusive"], FILLS["futility"], FILLS["efficacy"])


def _maps(trial: TwoEndpoints, looks: Sequence[PairLook], reach: Counts) -> tuple[Figure, list[Axes]]:
    """A panel for each look, up to a little beyond the cut-offs and these counts."""
    figure, axes = panels(len(looks), 2 if len(looks) in (2, 4) else 3, 3.1 if len(looks) < 3 else 2.3)
    highest = np.max(
        [reach, *(pair for look in looks for pair in (look.futility, look.efficacy) if pair)], axis=0
    )
    first, second = drawable(trial.names, 34 if len(looks) < 3 else 22)
    for panel, look in zip(axes, looks, strict=True):
        shape = np.minimum(highest * 5 // 4 + 2, look.total) + 1
        codes = np.array(
            [_DECISIONS.index(look.decide((one, other))) for one, other in np.ndindex(*shape)]
        ).reshape(shape)
        panel.imshow(
            codes.T,
            ListedColormap(_FILLS),
            vmin=-0.5,
            vmax=2.5,
            origin="lower",
            aspect="auto",
            interpolation="nearest",
        )
        panel.set(
            xlabel=f"Patients: {first}", ylabel=f"Patients: {second}", title=f"At {look.total} patients"
        )
        whole_ticks(panel.xaxis)
        whole_ticks(panel.yaxis)
    return figure, axes


def _legend() -> list[Artist]:
    labels = ("Continue", "Futility, or at the end no success", "Efficacy")
    return [
        Patch(facecolor=fill, edgecolor=GREY, lw=0.5, label=label)
        for fill, label in zip(_FILLS, labels, strict=True)
    ]


@styled()
def decision_maps(result: Result, trial: TwoEndpoints) -> Plot:
    places = np.unique(np.linspace(0, len(trial.looks) - 1, _MOST_PANELS).round().astype(int))
    figure, _ = _maps(trial, [trial.looks[place] for place in places], (0, 0))
    which = "each analysis" if len(places) == len(trial.looks) else "some of the analyses"
    caption = f"The decision at {which}, by the numbers of patients who meet each endpoint."
    return finish(
        figure, "decisions", "The decisions by the two counts", result.spec.name, caption, _legend()
    )


@styled()
def standing_on_the_maps(spec: Spec, trial: TwoEndpoints, group: Group) -> Plot:
    """The latest looks and the next. A frame holds the counts that the pending outcomes leave possible."""
    course = group.course
    tallies = [each.whole for each in group.endpoints]
    entered = course.size.total if course else tallies[0].patients
    last = next(
        (index for index, look in enumerate(trial.looks) if look.total >= entered), len(trial.looks) - 1
    )
    looks = trial.looks[max(last - 2, 0) if course else last : last + 1]
    pending = course.pending if course else 0
    figure, axes = _maps(trial, looks, (tallies[0].count + pending, tallies[1].count + pending))
    for panel, look in zip(axes, looks, strict=True):
        first, second = (
            (each.first(look.total) for each in (course.treatment, course.second) if each)
            if course
            else tallies
        )
        (marker,) = panel.plot(
            first.count, second.count, "o", color=ORANGE, mec=BLACK, ms=7, label="Known so far", clip_on=False
        )
        if first.pending or second.pending:
            corner = first.count - 0.5, second.count - 0.5
            panel.add_patch(
                Rectangle(corner, first.pending + 1, second.pending + 1, fill=False, ec=BLACK, ls="--")
            )
    title = "Where the trial stands among its boundaries"
    frame = " A dashed frame holds the counts that the outcomes in follow-up could give." if pending else ""
    return finish(figure, "path", title, spec.name, f"{title}.{frame}", [marker, *_legend()])


@styled()
def association_plot(result: Result, trial: TwoEndpoints) -> Plot:
    spec = result.spec
    own = joint_rates(spec).odds_ratio
    assert own
    ratios, errors, powers = zip(
        *by_association(spec, trial, np.geomspace(min(own, 0.02), max(own, 50), 21)), strict=True
    )
    shown = {"freq_type1": ("Type-I error (one-sided)", errors)}
    shown |= {} if powers[0] is None else {"freq_power": ("Power, if only one works", powers)}
    figure, axes = panels(len(shown), height=2.7)
    for panel, (name, (label, values)) in zip(axes, shown.items(), strict=True):
        panel.semilogx(ratios, values, **line(0))
        if target := spec.shown_targets.get(name):
            panel.axhline(target, color=GREY, linestyle=":", label="Target")
        panel.axvline(own, color=BLACK, linewidth=0.8, label=f"Assumed: {own:g}")
        panel.xaxis.set_major_formatter("{x:g}")
        panel.set(xlabel="Odds ratio between the endpoints", ylabel=label)
    caption = f"The error rates by the true odds ratio between the endpoints{without_toxicity_stops(result)}."
    return finish(figure, "association", "By the association of the endpoints", spec.name, caption)
