"""Characteristics along a search."""

from matplotlib.axes import Axes

from ...common.figures import OF_THE_WHOLE_TRIAL
from ...result import Profile, Result
from ...search.implied_targets import with_implied_targets
from ...spec.models import Spec
from ..words import phrases
from ..words.sizes import first_sizes
from .canvas import BLACK, GREY, MARKERS, ORANGE, Plot, finish, line, panels, styled, whole_ticks

_PLOTTED = (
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


def mark_target(axes: Axes, target: float | None, is_second: bool = False) -> None:
    if target is not None:
        dots, label = ((0, (1, 1, 1, 4)), "Target at fixed rates") if is_second else (":", "Target")
        axes.axhline(target, color=ORANGE if is_second else GREY, linestyle=dots, linewidth=1.2, label=label)


def plotted_targets(spec: Spec) -> dict[str, float]:
    targets = with_implied_targets(spec).shown_targets | spec.all_targets
    twins = {name.removeprefix("freq_"): value for name, value in targets.items()}
    return targets if spec.design_priors else targets | twins


def _marked_sizes(result: Result, profile: Profile) -> dict[str, int]:
    """Where each curve first meets its target. Two-stage curves have no marks from one-stage designs."""
    spec = result.spec
    if profile.axis != "total" or (profile.rows[0].get("interim") and not spec.search.fractions):
        return {}
    firsts = first_sizes(result)
    if spec.targets.joint_power:  # The search had a raised target for this power, which is not drawn.
        firsts.pop("freq_power", None)
    if spec.design_priors:
        return firsts
    return {name.removeprefix("freq_"): size for name, size in firsts.items()}


def _mark_first(axes: Axes, size: int, value: float, is_second: bool) -> None:
    """A ring with its size. A panel's two labels go to opposite sides, since their rings may be close."""
    axes.plot(size, value, "o", mfc="white", mec=BLACK, ms=5, zorder=4, label="Target first met")
    axes.annotate(
        str(size),
        (size, value),
        (4, -12) if is_second else (-4, 5),
        textcoords="offset points",
        ha="left" if is_second else "right",
        bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.8},
    )


@styled()
def profile_plot(result: Result, profile: Profile, name: str) -> Plot:
    rows, targets = profile.rows, plotted_targets(result.spec)
    kinds = {"": "Averaged over the design prior", "freq_": "At fixed true rates"}
    if not result.spec.design_priors:
        kinds = {"": "At the planned rates"}
    shown = [each for each in _PLOTTED if any(row.get(each) is not None for row in rows)]
    shown = [
        each for each in shown if each != "en_h1" or result.spec.search.shown_sizes[-1].endswith("en_h1")
    ]
    firsts = _marked_sizes(result, profile)
    figure, axes = panels(len(shown), height=2.7 if firsts else 2.5)
    for panel, figure_name in zip(axes, shown, strict=True):
        for index, (prefix, label) in enumerate(kinds.items()):
            key = prefix + figure_name
            if points := [(row[profile.axis], row[key]) for row in rows if row.get(key) is not None]:
                marker = MARKERS[index] if len(points) < 40 else None
                panel.plot(
                    *zip(*points, strict=True), **line(index), lw=1.2, marker=marker, ms=2.5, label=label
                )
            if key in firsts and (value := dict(points).get(firsts[key])):
                _mark_first(panel, firsts[key], float(value), is_second=bool(index))
            mark_target(panel, targets.get(key), is_second=bool(index))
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
    caption = (
        f"{title}. The panels show the operating characteristics that the search found, with their targets."
    )
    if firsts:
        caption += " A ring marks the size at which a target is first met."
    return finish(figure, name, title, result.spec.name, caption)
