"""Rendering blocks, warnings and progress on a terminal, in a pipe, or on a console with few characters."""

import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import groupby
from typing import TextIO

from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as Grid
from rich.text import Text

from ..progress import listening
from ..wording import encodable, printable
from .blocks import Block, Heading, Items, Paragraph, Table

_WIDTH = 80
_GAP = 2
# While a line is wrapped, this stands for the spaces within a criterion. No user's text can hold it.
_GLUE = "\ue000"
_COMPARISON = re.compile(r" ([≥≤|]|[<>]=?) ")
_STYLES = {"met": "green", "agrees": "green", "MISSED": "bold red", "DIFFERS": "bold red"}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Left to the command, since exit code 1 would say that a target was missed."""
        raise BrokenPipeError


def _console(stream: TextIO) -> Console:
    console = _Console(file=stream, markup=False, emoji=False, highlight=False)
    console.width = min(console.width, _WIDTH) if stream.isatty() else _WIDTH
    return console


def _text(text: str, console: Console, style: str = "") -> Text:
    """Text objects are never read as markup."""
    return Text(encodable("\n".join(map(printable, text.split("\n"))), console.encoding), style)


def show(blocks: Iterable[Block]) -> None:
    console = _console(sys.stdout)
    for index, block in enumerate(blocks):
        if index:
            console.print()
        if isinstance(block, Heading | Paragraph):
            _wrapped(console, block.text, "bold" if isinstance(block, Heading) else "")
        elif isinstance(block, Items):
            for item in block.texts:
                _wrapped(console, item, indent="  ")
        elif isinstance(block, Table):
            _table(console, block)


def _wrapped(console: Console, text: str, style: str = "", indent: str = "") -> None:
    glued = _COMPARISON.sub(rf"{_GLUE}\1{_GLUE}", _text(text, console).plain)
    for line in Text(glued).wrap(console, console.width - len(indent)):
        console.print(Text(indent + line.plain.rstrip().replace(_GLUE, " "), style))


def _table(console: Console, table: Table) -> None:
    if table.caption:
        _wrapped(console, table.caption)
    widened = len(encodable("≤", console.encoding)) - 1
    for index, strip in enumerate(table.strips(console.width, 1 + widened)):
        if index:
            console.print()
        _strip(console, strip, 1 if table.folds else _GAP)


def _strip(console: Console, table: Table, gap: int) -> None:
    """Each run of rows is a grid of its own with the same widths, so that subheadings can span it."""
    lines = [[_text(cell, console, "bold") for cell in table.header]] if table.header else []
    lines += [[_text(cell, console, _STYLES.get(cell, "")) for cell in row] for row in table.rows]
    widths = [max(cell_len(line[i].plain) for line in lines if len(line) > 1) for i in range(table.columns)]
    if table.folds:
        widths[1:] = [max(widths[1:])] * (len(widths) - 1)
    # Only words are wrapped to make room. A figure is never cut.
    widest = max(table.left, key=widths.__getitem__, default=0)
    excess = sum(widths) + gap * (len(widths) - 1) - console.width
    widths[widest] = max(widths[widest] - max(excess, 0), min(widths[widest], 16))
    options = console.options.update(width=sum(widths) + gap * len(widths))
    for is_subheading, run in groupby(lines, key=lambda line: len(line) == 1):
        if is_subheading:
            for (text,) in run:
                _wrapped(console, text.plain, "italic")
            continue
        grid = Grid.grid()
        for index, width in enumerate(widths):
            grid.add_column(width=width, justify="left" if index in table.left else "right", overflow="fold")
            grid.add_column(width=gap)
        for line in run:
            grid.add_row(*(part for cell in line for part in (cell, "")))
        for segments in console.render_lines(grid, options, pad=False):
            text = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
            text.rstrip()
            console.print(text, soft_wrap=True)


def warn(warnings: Iterable[str]) -> None:
    console = _console(sys.stderr)
    for warning in warnings:
        if sys.stderr.isatty():
            _wrapped(console, f"Warning: {warning}", "yellow")
        else:  # A log keeps each warning on one line.
            console.print(_text(f"Warning: {warning}", console), soft_wrap=True)


@contextmanager
def progress_bar(after_seconds: float = 1.0) -> Iterator[None]:
    """Show the progress of work that takes long, on a terminal only."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.progress import Progress

    started = time.monotonic()
    bar = Progress(console=_console(sys.stderr), transient=True, redirect_stdout=False)
    task = bar.add_task("")
    with ExitStack() as stack:

        def listen(label: str, done: int, total: int) -> None:
            bar.update(task, description=label, completed=done, total=total)
            if not bar.live.is_started and time.monotonic() - started > after_seconds:
                stack.enter_context(bar)

        with listening(listen):
            yield
