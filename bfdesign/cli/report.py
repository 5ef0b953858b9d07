"""The command `report`."""

from pathlib import Path
from typing import Annotated

from .answer import Answer, Run, with_design
from .options import DesignPath, Json, NoPlots, Text, flag


def report(
    path: DesignPath,
    dropout: Annotated[
        Text, flag("SHARE", "The expected dropout, like 10%. Adds the number to enrol.", "--dropout")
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
    as_json: Json = False,
) -> Answer:
    """Write a protocol section in Markdown, HTML and Word."""
    from dataclasses import replace

    from ..blocks import Paragraph
    from ..loading.inputs import load_either
    from ..output.content import protocol
    from ..output.render import markup, word
    from ..output.render.files import default_folder
    from ..result import plan_of
    from ..search.table import size_columns
    from ..spec.values.scalars import dropout_share, flag_value
    from ..tasks.audit import verified

    share = None if dropout is None else flag_value("--dropout", dropout_share, dropout)
    loaded, images = load_either(path), []
    result = with_design(verified(loaded, path))
    if not no_plots:
        from ..output.plots import design_images

        images = [replace(image, name=f"report-{image.name}") for image in design_images(result)]
    paragraphs = list(protocol.paragraphs(result, share))
    blocks = list(protocol.protocol(result, paragraphs, images))
    files = {
        "report.md": markup.as_markdown(blocks),
        "report.html": markup.as_html(blocks),
        "report.docx": word.as_word(blocks),
    }
    folder = out or (default_folder(path) if Path(path).name != "result.json" else Path(path).parent)
    run = Run("report", folder, files | {image.name: image.png for image in images}, result.spec)
    enrol = protocol.to_enrol(plan_of(result).looks[-1].size, share or 0)
    data = {"paragraphs": paragraphs, "enrol": size_columns(enrol), "files": list(run.files)}
    return Answer(data, map(Paragraph, paragraphs), result.status == "feasible", result.warnings, run)
