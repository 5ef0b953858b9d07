"""The command `report`."""

from pathlib import Path
from typing import Annotated

from ..errors import InputError
from .answer import Answer, Run, with_design
from .options import DesignPath, Json, NoPlots, PlotFormat, TemplatePath, Text, flag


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
    amends: Annotated[
        Text, flag("SPEC|RESULT", "The earlier design. An amendment from it is written too.", "--amends")
    ] = None,
    reason: Annotated[Text, flag("TEXT", "Why the design is amended, to be quoted.", "--reason")] = None,
    template: TemplatePath = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Write a protocol section, or an amendment, in Markdown, HTML and Word."""
    from ..api import report
    from ..loading.inputs import load_either
    from ..output.documents.protocol import as_blocks
    from ..output.render.files import default_folder
    from ..tasks.audit import verified

    result = with_design(verified(load_either(path), path))
    if path == amends == "-":
        raise InputError(
            "--amends: the new design is read from standard input already. Give one of them as a file."
        )
    old = None if amends is None else verified(load_either(amends), amends)
    if old and old.reason and not old.looks:
        raise InputError(f"--amends: {amends} has no design to amend. {old.reason.message}")
    made = report(
        result,
        dropout=dropout,
        plots=not no_plots,
        plot_format=plot_format,
        template=template,
        amends=old,
        reason=reason,
    )
    folder = out or (default_folder(path) if Path(path).name != "result.json" else Path(path).parent)
    data = {
        "paragraphs": made.paragraphs,
        "sections": made.sections,
        "enrol": made.enrol,
        "review": made.review,
        "amendment": made.amendment,
        "files": list(made.files),
    }
    run = Run("report", folder, made.files, result.spec)
    blocks = [block for section in made.sections for block in as_blocks(section)]
    return Answer(data, blocks, result.status == "feasible", result.warnings, run)
