"""The command `sweep`."""

from typing import Annotated

import typer

from . import options
from .answer import Answer, Run, with_design
from .options import DesignPath, Json, NoPlots, PlotFormat, Text, flag, plots_wanted


def sweep(
    path: DesignPath,
    vary: Annotated[
        list[str],
        flag(
            "KEY=VALUES",
            "A spec key and its values: a list, as in k=1/3,1/10 or 'priors.design.h1=[2, 3],[4, 6]', or a "
            "range first:last:step, as in targets.power=0.7:0.9:0.05. Repeat it for a grid.",
            "--vary",
        ),
    ],
    hold: Annotated[
        bool,
        typer.Option(
            "--hold", help="Keep the design fixed, and vary its assumptions: design priors and true rates."
        ),
    ] = False,
    jobs: Annotated[Text, flag("N", "The maximum number of processes. Default: all cores.", "--jobs")] = None,
    out: options.Out = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Vary keys of a spec, and show the designs in a table and on a page."""
    from ..common.strict_json import dumps
    from ..loading import inputs
    from ..output.documents.sweep import sweep_page
    from ..output.render.files import default_folder
    from ..output.render.markup import as_sweep_page
    from ..output.render.spreadsheet import as_csv
    from ..output.terminal.sweep import sweep as outline
    from ..result import Result
    from ..spec.values.scalars import flag_value, whole
    from ..tasks import audit, sweep, workers
    from ..tasks.sweep_axes import added_targets, read_axis

    kind = plots_wanted(no_plots, plot_format)
    loaded = inputs.load_either(path)
    spec = inputs.spec_of(loaded)
    axes = [read_axis(text, spec) for text in vary]
    sweep.check_axes(spec, axes, hold)
    processes = workers.cores() if jobs is None else min(flag_value("--jobs", whole, jobs), workers.cores())
    base = with_design(audit.result_for(loaded, path)) if hold else spec
    found = sweep.sweep(base, axes, processes)
    files = {
        "sweep.csv": as_csv(map(sweep.Point.columns, found.points)),
        "sweep.json": dumps(found.to_dict()).encode(),
        "sweep.html": as_sweep_page(sweep_page(spec, found)),
    }
    if kind:
        from ..output.plots.sweep import sweep_plot

        files |= sweep_plot(spec, found).file(kind)
    holds = not any(point.summary.reason for point in found.points)
    run = Run("sweep", out or default_folder(path), files, spec)
    warnings = audit.corrections(base) if isinstance(base, Result) else []
    warnings += added_targets(spec, axes)
    return Answer(found.to_dict(), outline(spec, found), holds, warnings, run)
