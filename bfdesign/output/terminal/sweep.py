"""What `sweep` prints: a row for each point."""

import textwrap
from collections.abc import Iterator, Sequence

from ...common.blocks import Block, Items, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, simulation_notice
from ...spec.models import Spec
from ...tasks.sweep import Point, Sweep
from ..words import swept
from ..words.key_labels import key_labels

_WIDTH = 80
_MOST_ROWS = 200
_MOST_REASONS = 5
_NARROWEST_HEADING = 9


def _stacked(heading: str, cells: Sequence[str]) -> str:
    """A heading in lines that are about as wide as its column, and no more than four."""
    width = max(_NARROWEST_HEADING, len(heading) // 3, *map(len, cells))
    return textwrap.fill(heading, width, break_long_words=False, break_on_hyphens=False)


def _place(spec: Spec, point: Point) -> str:
    return ", ".join(spec.said(key, value) for key, value in point.values.items())


def _table(spec: Spec, found: Sweep, names: Sequence[str]) -> Table:
    points, labels = found.points, key_labels(spec, found.keys)
    words = [(labels[key], [spec.said(key, point.values[key]) for point in points]) for key in found.keys]
    words += [*swept.size_columns(found).items(), *swept.rule_columns(found).items()]
    columns = words + [
        (
            swept.figure_heading(spec, found, name),
            [figure(name, point.summary.figures.get(name)) for point in points],
        )
        for name in names
    ]
    columns += swept.bound_columns(found).items()
    left = list(range(len(words)))
    if any(point.summary.reason for point in points):
        left.append(len(columns))
        columns.append(("Targets", [swept.verdict(point.summary) for point in points]))
    caption = f"The first {_MOST_ROWS} points; sweep.csv has them all." if len(points) > _MOST_ROWS else ""
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    return Table(caption, [_stacked(*column) for column in columns], rows[:_MOST_ROWS], left)


def sweep(spec: Spec, found: Sweep) -> Iterator[Block]:
    names = swept.figure_names(spec, found)
    yield Paragraph(swept.introduction(found))
    yield from _table(spec, found, names).split(_WIDTH, repeating=len(found.keys))
    if notes := " ".join(swept.notes(spec, found, names)):
        yield Paragraph(notes)
    simulated = found.simulated
    if simulated and (trials := simulated[0].summary.figures["simulated_trials"]):
        places = listed(_place(spec, each) for each in simulated)
        where = "every point" if simulated == found.points else places
        yield Paragraph(f"At {where}: {simulation_notice(int(trials))}")
    failed = [point for point in found.points if point.summary.reason]
    if failed and not found.is_held:
        reasons = [f"At {_place(spec, each)}: {each.summary.reason}" for each in failed[:_MOST_REASONS]]
        if len(failed) > _MOST_REASONS:
            reasons.append(f"sweep.csv has the reasons for all {len(failed)} points.")
        yield Items(reasons)
