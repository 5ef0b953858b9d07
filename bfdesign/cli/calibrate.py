"""The command `calibrate`."""

from .answer import Answer
from .options import Full, Json, NoPlots, Out, PlotFormat, SpecPath, plots_wanted


def calibrate(
    path: SpecPath,
    out: Out = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    full: Full = False,
    as_json: Json = False,
) -> Answer:
    """Find a design that meets the targets, or evaluate a given one."""
    from ..calibration import calibrate
    from ..loading.spec import load_spec
    from ..output.render.files import default_folder
    from ..output.terminal.summary import summary
    from .deliver import design_run

    kind = plots_wanted(no_plots, plot_format)
    result = calibrate(load_spec(path))
    run = design_run(result, out or default_folder(path), kind)
    return Answer(
        result.to_dict(),
        [] if as_json else summary(result, full),
        result.status == "feasible",
        result.warnings,
        run,
    )
