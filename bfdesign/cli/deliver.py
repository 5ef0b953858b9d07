"""How every command ends: its files, then its answer, then its warnings and exit code."""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..blocks import Paragraph
from ..loading.spec import from_data
from ..output.render import spreadsheet, terminal
from ..output.render.files import write_run
from ..result import Result
from ..strict_json import dumps
from ..wording import listed
from .answer import Answer, Missed, NoDesign, Run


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


def _spellings(run: Run) -> list[str]:
    """The text of a run's spec. An earlier release, with fewer defaults to fill in, had another for it."""
    if not run.spec:
        return []
    texts = [dumps(run.spec.to_dict())]
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        path = run.folder / "result.json"
        stored = json.loads(path.read_bytes())["spec"] if path.is_file() else {}
        if dumps(stored) not in texts and stored and from_data(stored, "") == run.spec:
            texts.append(dumps(stored))
    return texts


def deliver(command: Callable[[], Answer], as_json: bool) -> None:
    try:
        with terminal.progress_bar():
            data, blocks, holds, warnings, run = command()
            blocks = [] if as_json else list(blocks)
    except NoDesign as error:
        message = f"There is no design to work on. {error.result.reason and error.result.reason.message}"
        data, blocks, holds, warnings, run = Answer(error.result.to_dict(), [Paragraph(message)], holds=False)
    shown = [] if as_json else list(blocks)
    if run:
        warnings = [*warnings, *write_run(run.folder, run.files, run.command, _spellings(run))]
        shown.append(Paragraph(f"Wrote {listed(run.files)} to {run.folder}"))
    if as_json:
        sys.stdout.write(dumps(data))
    else:
        terminal.show(shown)
    sys.stdout.flush()
    terminal.warn(warnings)
    if not holds:
        raise Missed
