"""Rendering blocks, warnings and progress on a terminal, in a pipe, or on a console with few characters."""

import re
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import zip_longest
from typing import TextIO

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from ...blocks import Block, Code, Heading, Items, Paragraph, Table
from ...progress import listening
from ...wording import encodable, printable

_WIDTH = 80
_NARROWEST = 20
_GAP = 2
# The start of the program has taken a part of the first second.
_SECONDS_BEFORE_THE_BAR = 0.6
# While a line is wrapped, this stands for the spaces within a criterion. No user's text can hold it.
_GLUE = "\ue000"
_COMPARISON = re.compile(r" ([≥≤|]|[<>]=?) ")
_STYLES = {"met": "green", "agrees": "green", "MISSED": "bold red", "DIFFERS": "bold red"}


def _console(stream: TextIO) -> Console:
    console = Console(file=stream, markup=False, emoji=False, highlight=False)
    console.width = console.width if stream.isatty() and _NARROWEST <= console.width < _WIDTH else _WIDTH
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
        elif isinstance(block, Code):
            console.print(_text(block.text.rstrip(), console), soft_wrap=True)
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
    """Laid out here, since in a table of rich no subheading can span the columns."""
    lines = [[_text(cell, console, "bold") for cell in table.header]] if table.header else []
    lines += [[_text(cell, console, _STYLES.get(cell, "")) for cell in row] for row in table.rows]
    widths = [max(cell_len(line[i].plain) for line in lines if len(line) > 1) for i in range(table.columns)]
    if table.folds:
        widths[1:] = [max(widths[1:])] * (len(widths) - 1)
    # Only words are wrapped to make room. A figure is never cut.
    widest = max(table.left, key=widths.__getitem__, default=0)
    excess = sum(widths) + gap * (len(widths) - 1) - console.width
    widths[widest] = max(widths[widest] - max(excess, 0), min(widths[widest], 16))
    for line in lines:
        if len(line) == 1:
            _wrapped(console, line[0].plain, "italic")
            continue
        cells = [
            cell.wrap(console, width, overflow="fold") if cell.cell_len > width else [cell]
            for cell, width in zip(line, widths, strict=True)
        ]
        for parts in zip_longest(*cells):
            padded = (_padded(part, widths[i], i in table.left) for i, part in enumerate(parts))
            text = Text(" " * gap).join(padded)
            text.rstrip()
            console.print(text, soft_wrap=True)


def _padded(text: Text | None, width: int, is_left: bool) -> Text:
    text = text or Text()
    room = " " * (width - text.cell_len)
    return Text.assemble(text, room) if is_left else Text.assemble(room, text)


def say(text: str) -> None:
    """Print as it is, with no wrapping."""
    print(encodable(text, sys.stdout.encoding or "ascii"))


def warn(warnings: Iterable[str]) -> None:
    console = _console(sys.stderr)
    for warning in warnings:
        if sys.stderr.isatty():
            _wrapped(console, f"Warning: {warning}", "yellow")
        else:  # A log keeps each warning on one line.
            console.print(_text(f"Warning: {warning}", console), soft_wrap=True)


@contextmanager
def progress_bar() -> Iterator[None]:
    """Show a bar for any work that takes long, on a terminal only.

    It pulses until a loop reports its share.
    """
    if not sys.stderr.isatty():
        yield
        return
    from rich.progress import Progress

    bar = Progress(console=_console(sys.stderr), transient=True, redirect_stdout=False, redirect_stderr=False)
    task = bar.add_task("Working", total=None)
    timer = threading.Timer(_SECONDS_BEFORE_THE_BAR, bar.start)

    def listen(label: str, done: int, total: int) -> None:
        if total > 1:
            bar.update(task, description=label, completed=done, total=total)

    try:
        timer.start()
        with listening(listen):
            yield
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
