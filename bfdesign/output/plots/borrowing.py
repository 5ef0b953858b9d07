"""The plots of a basket: by scenario, and what borrowing gains and costs."""

import numpy as np

from ...result import Result, figures_of
from ..words.phrases import by_simulation
from .canvas import BLUE, GREY, Plot, finish, panels, styled

_PANELS = {
    "Power of a cohort that works": {"power": "All work", "power_alone": "Only it works"},
    "Type-I error of a cohort that does not": {
        "type1": "None works",
        "type1_among_working": "All others work",
    },
}


@styled()
def borrowing_plot(result: Result) -> Plot:
    assert result.groups and result.groups.without_borrowing
    series = (
        ("This design", figures_of(result), BLUE, -0.2),
        ("No borrowing", dict(result.groups.without_borrowing), "white", 0.2),
    )
    figure, axes = panels(2, height=2.8)
    for panel, (title, names) in zip(axes, _PANELS.items(), strict=True):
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
