"""A trial's path among its boundaries."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ...designs.registry import terms_of
from ...exact.lattice import Counts, Size
from ...exact.rule import Look, Rule
from ...result import LookResult
from ...spec.models import Spec
from ...tasks.analysis.course import Course, Series
from ...trial.kinds import Trial
from ...trial.toxicity.endings import Boundary
from .canvas import BLACK, FILLS, GREY, MARKERS, ORANGE, Plot, drawable, finish, panels, styled
from .regions import draw_bars, draw_lattice, region_legend

_MOST_LATTICES = 3
_MARKERS = MARKERS + "P<>*X"


def _draw_series(panel: Axes, series: Series, planned: int) -> None:
    patients, counts = np.arange(len(series.counts)), np.array(series.counts)
    panel.step(patients, counts, where="post", color=ORANGE, label="The trial so far")
    panel.plot(patients[-1], counts[-1], "o", color=ORANGE, ms=4)
    if series.pending[-1]:
        highest = counts + series.pending
        panel.step(
            patients, highest, where="post", color=ORANGE, ls=":", label="If all pending outcomes count"
        )
    panel.set_xlim(0, 1.1 * max(planned, patients[-1]))


def _response_looks(course: Course) -> list[Look]:
    return [at.look or Look.without_stops(at.size) for at in course.stages if at.number]


def _single_arms(spec: Spec, toxicity: Boundary | None, courses: Sequence[Course]) -> Figure:
    """A panel for each group and endpoint."""
    drawn = []
    for name, course in zip(drawable(spec.group_names, 28), courses, strict=True):
        title = name if spec.groups > 1 else ""
        if course.has_responses:
            drawn.append(
                (
                    title,
                    list(map(LookResult.of, _response_looks(course))),
                    terms_of(spec).counted,
                    course.treatment,
                )
            )
        if toxicity and course.toxicities:
            looks = list(map(LookResult.of, toxicity.rule.looks))
            drawn.append((title, looks, "toxicities", course.toxicities))
    is_paired = len(drawn) > len(courses)
    figure, axes = panels(
        len(drawn), 2 if is_paired or len(drawn) < 5 else 3, 3.4 if len(drawn) == 1 else 2.5
    )
    for panel, (title, looks, what, series) in zip(axes, drawn, strict=True):
        draw_bars(panel, looks, what, with_counts=False)
        _draw_series(panel, series, looks[-1].total)
        panel.set_title(title)
    return figure


def _draw_path(panel: Axes, course: Course, size: Size, label: str, marker: str) -> None:
    """The counts of both arms as they fill up in step, among a look's patients."""
    steps = np.linspace(0, 1, size.total + 1)
    path = [
        np.take(arm.counts, (steps * arm.first(planned).patients).astype(int))
        for arm, planned in ((course.control, size.control), (course.treatment, size.treatment))
    ]
    panel.plot(*path, color=ORANGE, lw=1, marker=marker, markevery=[-1], mec=BLACK, label=label)


def _two_arms(spec: Spec, courses: Sequence[Course]) -> Figure:
    """The latest looks and the next one, each with every treatment's counts among that look's patients."""
    reached = max(len(course.history) for course in courses)
    looks = _response_looks(courses[0])[: reached + 1][-_MOST_LATTICES:]
    figure, axes = panels(len(looks), height=3.1 if len(looks) < 3 else 2.4)
    for panel, look in zip(axes, looks, strict=True):
        draw_lattice(panel, LookResult.of(look), terms_of(spec).counted)
        for index, (name, course) in enumerate(zip(drawable(spec.group_names, 20), courses, strict=True)):
            label = name if spec.groups > 1 else "The trial's known outcomes"
            _draw_path(panel, course, look.size, label, _MARKERS[index])
        if not any(look.size.within(course.size) for course in courses):
            panel.set_title(f"At {look.size.total} patients (not yet reached)")
    return figure


def _region_handles(spec: Spec, trial: Trial, courses: Sequence[Course]) -> Iterator[Patch]:
    if trial.response:
        yield from region_legend(spec, list(map(LookResult.of, trial.response.looks)))
    elif any(at.look and at.look.futility.any() for course in courses for at in course.stages):
        yield Patch(facecolor=FILLS["futility"], edgecolor=GREY, lw=0.5, label="Futility")
    if courses[0].toxicities:
        yield Patch(facecolor=FILLS["harm"], edgecolor=GREY, lw=0.5, label="Toxicity")


def _boundaries(spec: Spec) -> str:
    return "its boundaries as amended" if spec.amendments else "its boundaries"


@styled()
def path_plot(spec: Spec, trial: Trial, courses: Sequence[Course]) -> Plot:
    figure = _two_arms(spec, courses) if spec.two_arms else _single_arms(spec, trial.toxicity, courses)
    handles: list[Artist] = [
        handle for panel in figure.axes for handle in panel.get_legend_handles_labels()[0]
    ]
    handles += _region_handles(spec, trial, courses)
    title = f"The trial's path among {_boundaries(spec)}"
    return finish(figure, "path", title, spec.name, f"{title}.", handles)


@styled()
def position_plot(spec: Spec, rule: Rule, size: Size, counts: Counts) -> Plot:
    """Counts have no path, so their one point is drawn among the boundaries."""
    what = terms_of(spec).counted
    looks = list(map(LookResult.of, rule.looks))
    figure, (panel,) = panels(1, height=3.1)
    if spec.two_arms:
        draw_lattice(panel, next(look for look in looks if look.size == size), what)
    else:
        draw_bars(panel, looks, what, with_counts=False)
        panel.set_xlim(0, 1.1 * max(size.total, looks[-1].total))
    point = counts if spec.two_arms else (size.total, counts[1])
    (marker,) = panel.plot(
        *point, "o", color=ORANGE, mec=BLACK, ms=7, label="The trial so far", clip_on=False
    )
    title = f"Where the trial stands among {_boundaries(spec)}"
    handles = [marker, *region_legend(spec, looks)]
    return finish(figure, "path", title, spec.name, f"{title}.", handles)
