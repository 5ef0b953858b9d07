"""How every command ends: its files, then its answer, then its warnings and exit code."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

import typer

from ..blocks import Paragraph
from ..output.render import spreadsheet, terminal
from ..output.render.files import write_run
from ..result import Result
from ..strict_json import dumps
from ..wording import listed
from .answer import Answer, NoDesign, Run


def design_run(result: Result, folder: Path, plots: bool, **more: bytes) -> Run:
    files = {
        "result.json": result.to_json().encode(),
        "search.csv": spreadsheet.as_csv(spreadsheet.search_rows(result)),
    }
    if result.looks:
        files["decisions.csv"] = spreadsheet.as_csv(spreadsheet.decision_rows(result))
    if plots:
        from ..output.plots import design_images

        files |= {image.name: image.png for image in design_images(result)}
    return Run("calibrate", folder, files | more, result.spec)


def deliver(command: Callable[[], Answer], as_json: bool) -> NoReturn:
    try:
        with terminal.progress_bar():
            data, blocks, holds, warnings, run = command()
    except NoDesign as error:
        message = f"There is no design to work on. {error.result.reason and error.result.reason.message}"
        data, blocks, holds, warnings, run = Answer(error.result.to_dict(), [Paragraph(message)], holds=False)
    shown = [] if as_json else list(blocks)
    if run:
        design = dumps(run.spec.to_dict()) if run.spec else ""
        warnings = [*warnings, *write_run(run.folder, run.files, run.command, design)]
        shown.append(Paragraph(f"Wrote {listed(run.files)} to {run.folder}"))
    try:
        if as_json:
            sys.stdout.write(dumps(data))
        else:
            terminal.show(shown)
        sys.stdout.flush()
    except BrokenPipeError:  # The reader has seen enough, as with `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    terminal.warn(warnings)
    raise typer.Exit(0 if holds else 1)
