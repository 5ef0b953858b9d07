"""Rendering blocks, warnings and progress on a terminal, in a pipe, or on a console with few characters."""

import io
import logging
import re
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TextIO

import rich.table
from rich import box
from rich.console import Console
from rich.text import Text

from ...common.blocks import Block, Code, Heading, Items, Paragraph, Table
from ...common.progress import listening
from ...common.wording import encodable, printable

_WIDTH = 80
_NARROWEST = 20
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


def as_text(blocks: Iterable[Block]) -> str:
    """As a pipe would get them, also in a notebook."""
    text = io.StringIO()
    _print(
        Console(file=text, width=_WIDTH, force_jupyter=False, color_system=None, legacy_windows=False), blocks
    )
    return text.getvalue()


def show(blocks: Iterable[Block]) -> None:
    _print(_console(sys.stdout), blocks)


def _print(console: Console, blocks: Iterable[Block]) -> None:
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


def _least_width(table: Table) -> int:
    widths = [
        min(width, 16) if index in table.left and width >= _NARROWEST else width
        for index, width in enumerate(table.widths)
    ]
    return sum(widths) + 2 * len(widths) - 2


def _table(console: Console, table: Table) -> None:
    if table.caption:
        _wrapped(console, table.caption)
    cells = [[_text(cell, console).plain for cell in row] for row in table.rows]
    table = replace(table, rows=cells).folded(console.width)
    if _least_width(table) > console.width:  # Then a heading may take two lines.
        table = replace(table, header=["\n".join(title.rsplit(" ", 1)) for title in table.header])
    grid = rich.table.Table(
        box=box.SIMPLE_HEAD,
        show_header=bool(table.header),
        show_edge=False,
        padding=(0, 0, 0, 1),
        pad_edge=False,
    )
    for index, title in enumerate(table.header or [""] * table.columns):
        is_words = index in table.left
        style = "bold" if table.parts > 1 and index in (0, *table.part_starts) else ""
        grid.add_column(
            _text(title, console),
            justify="left" if is_words else "right",
            style=style,
            overflow="fold",
            no_wrap=not is_words or table.widths[index] < _NARROWEST,
        )
    for row in table.rows:
        grid.add_row(*(_text(cell, console, _STYLES.get(cell, "")) for cell in row))
    # Only words are wrapped to make room. A figure is never cut, even if the line then runs over.
    room = console.width
    console.width = max(room, _least_width(table))
    with console.capture() as captured:
        console.print(grid)
    console.width = room
    console.file.write("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))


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


class _Notices(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self._shown: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if (message := record.getMessage()) not in self._shown:
            self._shown.add(message)
            warn([message])


@contextmanager
def notices() -> Iterator[None]:
    """Show what bfdesign logs before a long wait, at once and only once."""
    logger = logging.getLogger("bfdesign")
    handler = _Notices()
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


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
