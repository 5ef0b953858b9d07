"""How a trial with several groups ends in each scenario, and what a basket's borrowing gains and costs."""

import numpy as np
from matplotlib.axes import Axes

from ...result import Result, figures_of
from ...result.groups import Groups
from ..words.phrases import by_simulation
from .canvas import BLUE, GREY, MARKERS, Plot, drawable, finish, line, panels, styled, whole_ticks

_BORROWING_PANELS = {
    "Power of a cohort that works": {"power": "All work", "power_alone": "Only it works"},
    "Type-I error of a cohort that does not": {
        "type1": "None works",
        "type1_among_working": "All others work",
    },
}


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
    has_own = len(result.groups.scenarios) > len(result.groups.names) + 1
    figure, axes = panels(2 if has_own else 1, height=3.2)
    _by_number_working(axes[0], result.groups, noun)
    if has_own:
        _own_scenarios(axes[1], result.groups)
    how = by_simulation(result)
    caption = f"How the whole trial ends, by the number of {noun}s that work{how}."
    if prefer := result.spec.prefer:
        caption += f" Those that work are the {'most' if prefer == 'first' else 'least'} preferred."
    if has_own:
        caption += " The right panel has the further cases."
    return finish(figure, "scenarios", f"The whole trial by scenario{how}", result.spec.name, caption)


@styled()
def borrowing_plot(result: Result) -> Plot:
    assert result.groups and result.groups.without_borrowing
    series = (
        ("This design", figures_of(result), BLUE, -0.2),
        ("No borrowing", dict(result.groups.without_borrowing), "white", 0.2),
    )
    figure, axes = panels(2, height=2.8)
    for panel, (title, names) in zip(axes, _BORROWING_PANELS.items(), strict=True):
        for label, values, colour, shift in series:
            heights = [values[name] for name in names]
            bars = panel.bar(np.arange(2) + shift, heights, 0.4, color=colour, edgecolor=GREY, label=label)
            panel.bar_label(bars, fmt="%.3f", fontsize=8)
        panel.set_xticks(range(2), names.values())
        panel.set(title=title, ylabel="Probability of success")
        panel.margins(y=0.12)
    title = f"What borrowing gains and costs{by_simulation(result)}"
    alone = result.groups.without_borrowing
    caption = (
        f"{title}: the lowest power and the highest type-I error among the cohorts. Counts are whole, so the "
        "test with no borrowing is the stricter one. Its next less strict criterion has a power of "
        f"{alone.looser_power:.3f} at a type-I error of {alone.looser_type1:.3f}."
    )
    return finish(figure, "borrowing", title, result.spec.name, caption)
