"""The last steps of a command: write its files, print its output and warnings, and set the exit code."""

import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from ..common.blocks import Paragraph
from ..common.strict_json import dumps
from ..common.wording import listed
from ..output.render import spreadsheet, terminal
from ..output.render.files import run_written
from ..output.spreadsheets import decision_rows, search_rows
from ..output.words.sizes import is_amended
from ..result import Result
from . import interrupts
from .answer import Answer, Missed, NoDesign, Run


def design_run(result: Result, folder: Path, plot_format: str | None, **more: bytes) -> Run:
    files = {"result.json": result.to_json().encode()}
    if is_amended(result) and not result.looks:
        return Run("calibrate", folder, files, result.spec)
    files["search.csv"] = spreadsheet.as_csv(search_rows(result))
    if result.looks:
        files["decisions.csv"] = spreadsheet.as_csv(decision_rows(result))
    if plot_format:
        from ..output.plots import design_plots

        for plot in design_plots(result):
            files |= plot.file(plot_format)
    return Run("calibrate", folder, files | more, result.spec)


def _listed_files(names: Iterable[str]) -> str:
    plots = [name for name in names if name.endswith((".png", ".svg", ".pdf"))]
    specs = [name for name in names if name.endswith(".yaml")]
    return listed(
        [
            *(specs if len(specs) < 2 else ["a spec for each design"]),
            *(name for name in names if name not in plots + specs),
            *(plots if len(plots) < 2 else [f"{len(plots)} plots"]),
        ]
    )


def deliver(command: Callable[[], Answer], as_json: bool) -> None:
    try:
        with terminal.notices(), terminal.progress_bar():
            data, blocks, holds, warnings, run = command()
            blocks = [] if as_json else list(blocks)
    except NoDesign as error:
        message = f"There is no design to work on. {error.result.reason and error.result.reason.message}"
        data, blocks, holds, warnings, run = Answer(error.result.to_dict(), [Paragraph(message)], holds=False)
    shown = [] if as_json else list(blocks)
    with ExitStack() as until_all_is_said:
        if run:
            writing = run_written(run.folder, run.files, run.command, run.spec)
            warnings = [*warnings, *until_all_is_said.enter_context(writing)]
            shown.append(Paragraph(f"Wrote {_listed_files(run.files)} to {run.folder}"))
        if as_json:
            sys.stdout.write(dumps(data))
        else:
            terminal.show(shown)
        sys.stdout.flush()
        terminal.warn(warnings)
        interrupts.ignore_from_now()
    if not holds:
        raise Missed
