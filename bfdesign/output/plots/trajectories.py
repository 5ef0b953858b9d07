"""A statistic from look to look, for each count, against its thresholds."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ...common.wording import number
from ...designs.family import StatisticMap
from ...designs.registry import terms_of
from ...exact.lattice import Floats
from ...result import Result
from ...search.table import thinned
from .canvas import BLUE, GREY, ORANGE, Plot, finish, panels, styled, whole_ticks

_MOST_LINES = 20
_TICKS = (1e-6, 1e-5, 1e-4, 0.001, 0.01, 0.1, 0.5, 0.9, 0.99, 0.999, 0.9999, 0.99999, 0.999999)
_STOPS = {"futility": ("v", ORANGE, "below"), "efficacy": ("^", BLUE, "above")}
# The odds of 0 and 1 are infinite, so those values are drawn this far from them, off the scale.
_OFF_THE_SCALE = 1e-15


def _by_look_and_count(plot: StatisticMap, totals: list[int]) -> Floats:
    columns = {column.size - 1: column for column in plot.columns}
    values = np.full((len(totals), totals[-1] + 1), np.nan)
    for index, total in enumerate(totals):
        values[index, : total + 1] = columns[total]
    finite: Floats = np.clip(values, _OFF_THE_SCALE, 1 - _OFF_THE_SCALE)
    return finite


def _draw_count(panel: Axes, totals: list[int], values: Floats, count: int) -> None:
    """One count's line, with the count written where the line is nearest the middle of the scale."""
    marker = "o" if len(totals) <= 60 else ""
    panel.plot(totals, values, color=GREY, linewidth=0.7, marker=marker, ms=2)
    middle = int(np.nanargmin(abs(values - 0.5)))
    at = (totals[middle], values[middle])
    panel.annotate(str(count), at, (0, 4), textcoords="offset points", ha="center", size=8)


@styled()
def trajectories(result: Result, plot: StatisticMap) -> Plot:
    interims = result.looks[:-1]
    what = terms_of(result.spec).counted
    totals = [look.total for look in interims]
    values = _by_look_and_count(plot, totals)
    low = min(0.001, plot.thresholds.get("futility", 1) / 20)
    high = 1 - min(0.005, (1 - plot.thresholds.get("efficacy", 0)) / 20)
    in_view = np.flatnonzero(((values > low) & (values < high)).any(axis=0)).tolist()
    counts = thinned(in_view, _MOST_LINES)
    figure, (panel,) = panels(1, height=3.8)
    panel.set_yscale("logit")
    for count in counts:
        _draw_count(panel, totals, values[:, count], count)
    for name, threshold in plot.thresholds.items():
        marker, colour, side = _STOPS[name]
        stops = [
            (look.total, values[index, count])
            for index, look in enumerate(interims)
            for count in np.intersect1d(np.flatnonzero(look.region(name)[0]), counts)
        ]
        panel.plot([total for total, _ in stops], [value for _, value in stops], marker, color=colour, ms=4)
        label = f"Stop for {name} {side} {number(threshold)}"
        panel.axhline(threshold, color=colour, linestyle="--", linewidth=1.2, label=label)
    ticks = [tick for tick in _TICKS if low <= tick <= high]
    panel.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    panel.yaxis.set_minor_locator(NullLocator())
    panel.set(xlabel="Patients", ylabel=plot.label, ylim=(low, high))
    whole_ticks(panel.xaxis)
    if len(totals) <= 12:
        panel.set_xticks(totals)
    title = f"{plot.label} at each interim, by the number of {what}"
    caption = f"{title}, on a scale of log odds. A trial stays on a line until that number rises."
    return finish(figure, "trajectories", title, result.spec.name, caption)
