"""A forest plot of the differences within strata."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from matplotlib.axes import Axes

from ...tasks.analysis.standing import Standing
from ..words.numbers import rate
from ..words.strata import COMBINED, by_treatment, difference_cell
from .canvas import BLACK, BLUE, GREY, WIDTH, Plot, can_draw, drawable, finish, panels, styled

if TYPE_CHECKING:
    from ...tasks.analysis.strata import RateDifference

# More would not fit a page, and the tables have them all.
_MOST_ROWS = 36
_LONGEST_NAME, _LONGEST_TITLE = 34, 60
# In inches.
_CHARACTER, _FIGURES = 0.08, 1.65


class _Row(NamedTuple):
    """`share` is a stratum's part of the patients. A treatment's heading has no `text`."""

    label: str
    text: str = ""
    difference: "RateDifference | None" = None
    share: float | None = None


def _rows(standing: Standing) -> Iterator[_Row]:
    comparisons = by_treatment(standing)
    headings = drawable([heading for heading, _, _ in comparisons], _LONGEST_NAME - 6)
    for heading, (_, group, found) in zip(headings, comparisons, strict=True):
        if not found.difference:
            continue
        if group.name:
            yield _Row(heading)
        sizes = [each.control.patients + each.treatment.patients for each in found.strata]
        labels = drawable([each.name for each in found.strata], _LONGEST_NAME)
        for label, size, each in zip(labels, sizes, found.strata, strict=True):
            yield _Row(label, difference_cell(each.difference), each.difference, size / max(sizes))
        yield _Row(COMBINED, difference_cell(found.difference), found.difference)


def _draw(panel: Axes, place: int, row: _Row) -> None:
    weight = "bold" if row.share is None else "normal"
    at_the_side = panel.get_yaxis_transform()
    panel.text(-0.02, place, row.label, transform=at_the_side, ha="right", va="center", weight=weight)
    panel.text(1.02, place, row.text, transform=at_the_side, va="center", weight=weight, size=8)
    if not row.difference:
        return
    value = 100 * row.difference.value
    low, high = (100 * each for each in row.difference.limits)
    if row.share is None:
        panel.fill([low, value, high, value], [place, place - 0.3, place, place + 0.3], color=BLUE)
    else:
        panel.plot([low, high], [place, place], color=BLACK, lw=0.8)
        panel.plot(value, place, "s", color=BLACK, ms=7 * row.share**0.5)


@styled()
def _forest(standing: Standing, rows: list[_Row]) -> Plot:
    spec = standing.spec
    figure, (panel,) = panels(1, height=0.5 + 0.23 * len(rows))
    panel.axvline(0, color=GREY, linestyle=":", lw=1)
    for place, row in enumerate(rows):
        _draw(panel, place, row)
    side = "right" if spec.hypotheses.better > 0 else "left"
    panel.set(xlabel="Treatment − control, in percentage points", ylim=(len(rows) - 0.4, -0.6), yticks=[])
    panel.spines["left"].set_visible(False)
    caption = (
        f"The differences by stratum, with {rate(standing.confidence.level)} confidence intervals. A "
        "square's area shows the stratum's patients, and a diamond is the stratified estimate. Values to "
        f"the {side} of the dotted line favour treatment."
    )
    columns = " / ".join(by_treatment(standing)[0][2].columns)
    by = columns if can_draw(columns) and len(columns) <= _LONGEST_TITLE else "stratum"
    plot = finish(figure, "strata", f"Differences by {by}", spec.name, caption)
    left = 0.3 + _CHARACTER * max(len(row.label) for row in rows)
    figure.subplots_adjust(left=left / WIDTH, right=1 - _FIGURES / WIDTH)
    return plot


def strata_plots(standing: Standing) -> Iterator[Plot]:
    rows = list(_rows(standing))
    if 0 < len(rows) <= _MOST_ROWS:
        yield _forest(standing, rows)
