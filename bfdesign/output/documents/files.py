"""The files of the documents, with the plots that they show."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ...common.blocks import Image
from ...reproduction.script import script_of
from ...result import Result
from ...tasks.analysis.standing import Standing
from ...tasks.review import Review
from ..render.document import files_of
from ..render.spreadsheet import as_csv
from ..render.word_template import Template
from ..spreadsheets import ledger_rows
from .committee import committee_report, is_randomised
from .committee.open_form import open_report
from .protocol import TextSection, protocol
from .results import results

if TYPE_CHECKING:
    from ..plots.canvas import Plot


def _saved(plot: "Plot", plot_format: str) -> tuple[Image, dict[str, bytes]]:
    """A document holds its plots as PNG, so another format is a further file."""
    image = plot.image()
    return image, {image.name: image.content} | (plot.file(plot_format) if plot_format != "png" else {})


def report_files(
    result: Result,
    text: list[TextSection],
    review: Review | None,
    plot_format: str | None,
    template: Template | None,
) -> dict[str, bytes]:
    images: list[Image] = []
    pictures: dict[str, bytes] = {}
    if plot_format:
        from ..plots import report_plots

        for plot in report_plots(result):
            image, files = _saved(
                plot if plot.name == "flow" else replace(plot, name=f"report-{plot.name}"), plot_format
            )
            images.append(image)
            pictures |= files
    documents = files_of("report", protocol(result, text, review, images), template)
    return documents | {"reproduce.R": script_of(result).encode()} | pictures


def _shown_plots(standing: Standing) -> list[str]:
    """The plots that bear on the document. A posterior does so only where a prior decides."""
    if standing.progress != "ended":
        return ["path"]
    if standing.method.uses_prior or len(standing.groups) > 1:
        return ["sensitivity", "strata", "analysis"]
    return ["sensitivity", "strata"]


def analysis_files(
    standing: Standing, plot_format: str | None, template: Template | None
) -> dict[str, bytes]:
    """The committee's report while the trial runs, and then its results."""
    images: dict[str, Image] = {}
    pictures: dict[str, bytes] = {}
    if plot_format:
        from ..plots.analysis import analysis_plots

        for plot in analysis_plots(standing):
            if plot.name in _shown_plots(standing):
                images[plot.name], files = _saved(plot, plot_format)
            else:
                files = plot.file(plot_format)
            pictures |= files
    if standing.population:
        pictures["rows.csv"] = as_csv(ledger_rows(standing.population.rows))
    outline = results if standing.progress == "ended" else committee_report
    documents = files_of("analysis", outline(standing, images), template)
    if standing.progress != "ended" and is_randomised(standing.spec):
        documents |= files_of("analysis-open", open_report(standing), template)
    return documents | pictures
