"""The command `compare`."""

from pathlib import Path
from typing import Annotated

from .answer import Answer, Run
from .options import Json, NoPlots, PlotFormat, argument, flag, plots_wanted


def compare(
    paths: Annotated[list[str], argument("SPEC...", "Specs or results, of any designs.")],
    out: Annotated[
        Path, flag("DIR", "The folder for the files. Default bfdesign-out/compare.", "--out")
    ] = Path("bfdesign-out", "compare"),
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Compare designs side by side."""
    from ..common.strict_json import dumps
    from ..loading import inputs
    from ..output.render.spreadsheet import as_csv
    from ..output.terminal.comparison import comparison as outline
    from ..tasks import audit, comparison

    kind = plots_wanted(no_plots, plot_format)
    loaded = inputs.load_all(paths)
    results = {label: audit.result_for(*each) for label, each in loaded.items()}
    found = comparison.compare(results)
    files = {"compare.csv": as_csv(found.designs), "compare.json": dumps(found).encode()}
    if kind and comparison.with_rules(results):
        from ..output.plots.behaviour import comparison as draw

        files |= draw(results).file(kind)
    holds = all(result.status == "feasible" for result in results.values())
    run = Run("compare", out, files)
    return Answer(found, outline(results), holds, found.warnings, run)
