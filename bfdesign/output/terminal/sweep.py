"""What `sweep` prints: a row for each point."""

import textwrap
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...common.blocks import Block, Items, Paragraph, Table
from ...common.figures import FIGURES, figure
from ...common.wording import listed, simulation_notice
from ...search.targets import POWERS
from ...spec.models import Spec
from ...tasks.sweep import Point, Sweep
from ..words import swept
from ..words.key_labels import key_labels

_WIDTH = 80
_MOST_ROWS = 200
_MOST_REASONS = 5
_NARROWEST_HEADING = 8


def _stacked(heading: str, cells: Sequence[str]) -> str:
    """A heading in lines that are about as wide as its column, and no more than four."""
    width = max(_NARROWEST_HEADING, len(heading) // 3, *map(len, cells))
    return textwrap.fill(heading, width, break_long_words=False, break_on_hyphens=False)


def _place(spec: Spec, point: Point) -> str:
    labels = key_labels(spec, list(point.values))
    return listed(
        f"{swept.in_a_sentence(labels[key])} = {spec.said(key, value)}" for key, value in point.values.items()
    )


def _fits(table: Table) -> bool:
    return sum(table.widths) + 2 * (table.columns - 1) <= _WIDTH


def _by_rows(columns: Sequence[swept.Column]) -> Table:
    rows = list(zip(*(each.cells for each in columns), strict=True))
    caption = f"The first {_MOST_ROWS} points; sweep.csv has them all." if len(rows) > _MOST_ROWS else ""
    left = [index for index, each in enumerate(columns) if each.name not in (*FIGURES, "bound")]
    return Table(caption, [_stacked(each.heading, each.cells) for each in columns], rows[:_MOST_ROWS], left)


def _by_columns(columns: Sequence[swept.Column]) -> Table:
    header, *rows = ([textwrap.fill(each.heading, _WIDTH // 2), *each.cells] for each in columns)
    return Table("", header, rows)


def _narrower(columns: list[swept.Column], vital: Collection[str]) -> Iterator[list[swept.Column]]:
    """The columns, and then without the expected sizes, without the rule, and with ever fewer figures."""
    yield columns
    lesser = [each.name for each in reversed(columns) if each.name in FIGURES and each.name not in vital]
    expected = [name for name in lesser if FIGURES[name].places is not None]
    for name in dict.fromkeys([*expected, "rule", *lesser]):
        columns = [each for each in columns if each.name != name]
        yield columns


def _one_table(columns: list[swept.Column], vital: Collection[str]) -> Iterator[Block]:
    """Too wide a table is turned on its side. If that is not enough, it gives up its lesser columns."""
    for kept in _narrower(columns, vital):
        if table := next(filter(_fits, (_by_rows(kept), _by_columns(kept))), None):
            yield table
            break
    else:
        keys = sum(each.name == "key" for each in kept)
        yield from _by_rows(kept).split(_WIDTH, repeating=keys)
    if left_out := [f"“{each.heading}”" for each in columns if each not in kept]:
        yield Paragraph(f"sweep.html also has {listed(left_out)}.")


def _cell(point: Point, name: str) -> str:
    return figure(name, point.summary.figures.get(name))


def sweep(spec: Spec, found: Sweep) -> Iterator[Block]:
    yield Paragraph(swept.introduction(found))
    columns, constant = swept.columns(spec, found, Spec.said, _cell)
    failed = [point for point in found.points if point.summary.reason]
    if any(point.summary.looks or point.summary.status == "invalid" for point in failed):
        columns.append(
            swept.Column("verdict", "Targets", [swept.verdict(each.summary) for each in found.points])
        )
    yield from _one_table(columns, {*found.last.all_targets, *found.last.shown_targets, *POWERS})
    if constant.rows:
        yield replace(constant, caption=f"{constant.caption}:")
    if notes := " ".join(swept.notes(spec, found, swept.figure_names(spec, found))):
        yield Paragraph(notes)
    simulated = found.simulated
    if simulated and (trials := simulated[0].summary.figures["simulated_trials"]):
        places = "; ".join(_place(spec, each) for each in simulated)
        where = "At every point" if simulated == found.points else f"With {places}"
        yield Paragraph(f"{where}: {simulation_notice(int(trials))}")
    if failed and not found.is_held:
        reasons = [f"With {_place(spec, each)}: {each.summary.reason}" for each in failed[:_MOST_REASONS]]
        if len(failed) > _MOST_REASONS:
            reasons.append(f"sweep.csv has the reasons for all {len(failed)} points.")
        yield Items(reasons)
