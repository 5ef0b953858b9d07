"""The suggested designs by their maximum and their expected sample size."""

from ...tasks.suggestion import Suggestion
from ..terminal.suggestion import in_words
from .canvas import MARKERS, Plot, finish, line, panels, styled, whole_ticks


@styled()
def sizes_plot(found: Suggestion) -> Plot:
    figure, axes = panels(2, height=3.2)
    for panel, under, cost in zip(axes, ("H0", "H1"), ("en_h0", "en_h1"), strict=True):
        for index, row in enumerate(found.rows):
            # Open markers of falling size keep two designs with the same figures both in view.
            panel.plot(
                row.costs["n_max"],
                row.costs[cost],
                (MARKERS + "PX")[index],
                color=line(index)["color"],
                mfc="none",
                mew=1.4,
                ms=11 - 0.7 * index,
                label=f"{row.name} ({row.costs['looks']:.0f})",
            )
        panel.set(xlabel="Maximum sample size", ylabel=f"Expected sample size under {under}")
        panel.margins(0.12)
        panel.grid(linewidth=0.3, alpha=0.6)
        whole_ticks(panel.xaxis)
    title = "Maximum against expected sample size, with each design's looks in brackets"
    return finish(figure, "suggest", title, in_words(found.question), title)
