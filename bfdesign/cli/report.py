"""The command `report`."""

from pathlib import Path
from typing import Annotated

from .answer import Answer, Run, with_design
from .options import DesignPath, Json, NoPlots, PlotFormat, Text, flag


def report(
    path: DesignPath,
    dropout: Annotated[
        Text, flag("SHARE", "The expected dropout rate, like 10%. Default: the spec's dropout.", "--dropout")
    ] = None,
    out: Annotated[
        Path | None,
        flag(
            "DIR",
            "The folder for the files. Default: beside a result.json, or else as for calibrate.",
            "--out",
        ),
    ] = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Write a protocol section in Markdown, HTML and Word."""
    from ..api import report
    from ..loading.inputs import load_either
    from ..output.outlines.report import as_blocks
    from ..output.render.files import default_folder
    from ..tasks.audit import verified

    result = with_design(verified(load_either(path), path))
    made = report(result, dropout=dropout, plots=not no_plots, plot_format=plot_format)
    folder = out or (default_folder(path) if Path(path).name != "result.json" else Path(path).parent)
    data = {
        "paragraphs": made.paragraphs,
        "sections": made.sections,
        "enrol": made.enrol,
        "review": made.review,
        "files": list(made.files),
    }
    run = Run("report", folder, made.files, result.spec)
    return Answer(data, as_blocks(made.sections), result.status == "feasible", result.warnings, run)
