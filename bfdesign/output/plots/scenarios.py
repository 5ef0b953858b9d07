"""The plot of how a trial with several groups ends in each scenario."""

import numpy as np
from matplotlib.axes import Axes

from ...result import Result
from ...result.groups import Groups
from ..words.phrases import by_simulation
from .canvas import GREY, MARKERS, Plot, drawable, finish, line, panels, styled, whole_ticks


def _by_number_working(panel: Axes, groups: Groups, noun: str) -> None:
    standard = list(enumerate(groups.scenarios[: len(groups.names) + 1]))
    series = {
        f"Success of a working {noun} (lowest)": [
            min(each.efficacy[:count], default=None) for count, each in standard
        ],
        f"Success of any other {noun} (highest)": [
            max(each.efficacy[count:], default=None) for count, each in standard
        ],
        "Any false rejection": [each.familywise for _, each in standard],
    }
    if groups.familywise is None:  # Nothing is tested, so nothing succeeds.
        series = {}
    if groups.scenarios[0].selected:
        series[f"A working {noun} is selected"] = [
            sum((each.selected or [])[:count]) if count else None for count, each in standard
        ]
    for index, (label, values) in enumerate(series.items()):
        panel.plot(np.array(values, dtype=float), **line(index), marker=MARKERS[index], ms=4, label=label)
    panel.set(xlabel=f"Number of {noun}s that work", ylabel="Probability", ylim=(-0.02, 1.02))
    panel.grid(axis="y", linewidth=0.3, alpha=0.6)
    whole_ticks(panel.xaxis)


def _own_scenarios(panel: Axes, groups: Groups) -> None:
    count = len(groups.names)
    own = groups.scenarios[count + 1 :]
    heights = np.array([each.selected or each.efficacy for each in own])
    for group, name in enumerate(drawable(groups.names, 20)):
        places = np.arange(len(own)) + 0.8 * ((group + 0.5) / count - 0.5)
        shade = str(0.85 - 0.75 * group / (count - 1))
        panel.bar(places, heights[:, group], 0.8 / count, color=shade, edgecolor=GREY, lw=0.4, label=name)
    panel.set_xticks(range(len(own)), [str(index + 1) for index in range(len(own))])
    outcome = "selection" if own[0].selected else "success"
    panel.set(xlabel="Case", ylabel=f"Probability of {outcome}", ylim=(0, 1.02))


@styled()
def scenarios_plot(result: Result, noun: str) -> Plot:
    assert result.groups
    has_own = bool(result.spec.scenarios)
    figure, axes = panels(1 + has_own, height=3.2)
    _by_number_working(axes[0], result.groups, noun)
    if has_own:
        _own_scenarios(axes[1], result.groups)
    how = by_simulation(result)
    caption = f"How the whole trial ends, by the number of {noun}s that work{how}."
    caption += " The right panel has the further cases." * has_own
    return finish(figure, "scenarios", f"The whole trial by scenario{how}", result.spec.name, caption)
