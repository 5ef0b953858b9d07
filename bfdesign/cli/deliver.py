"""How every command ends: its files, then its answer, then its warnings and exit code."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import typer

from ..blocks import Block, Paragraph
from ..output.render import spreadsheet, terminal
from ..output.render.files import write_run
from ..result import Result
from ..spec.models import Spec
from ..strict_json import dumps
from ..wording import listed


@dataclass(frozen=True)
class Run:
    """The files of one command. `spec` is the one that they describe."""

    command: str
    folder: Path
    files: Mapping[str, bytes]
    spec: Spec | None = None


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


def deliver(
    as_json: bool,
    data: Any,
    blocks: Iterable[Block],
    holds: bool,
    warnings: Iterable[str] = (),
    run: Run | None = None,
) -> NoReturn:
    shown, warnings = [] if as_json else list(blocks), list(warnings)
    if run:
        design = dumps(run.spec.to_dict()) if run.spec else ""
        warnings += write_run(run.folder, run.files, run.command, design)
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


def with_design(result: Result, as_json: bool) -> Result:
    """The result if it has a design. Otherwise the command ends with the reason."""
    if not result.looks:
        message = result.reason.message if result.reason else ""
        deliver(
            as_json, result.to_dict(), [Paragraph(f"There is no design to work on. {message}")], holds=False
        )
    return result
