"""The commands that look at data or at many designs: analyze, compare and sweep."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from . import options
from .options import DesignPath, Json, NoPlots, OptionalDesignPath, OptionalOut, Text, argument, flag


def analyze(
    path: OptionalDesignPath = None,
    control: Annotated[
        Text, flag("Y/N", "Responders and patients under control, like 38/60.", "--control")
    ] = None,
    treatment: Annotated[Text, flag("Y/N", "The same under treatment.", "--treatment")] = None,
    responders: Annotated[
        Text, flag("Y/N", "Responders, or events, and patients in a single arm.", "--responders")
    ] = None,
    level: Annotated[str, flag("LEVEL", "Of the two-sided intervals. Default 95%.", "--level")] = "95%",
    test: options.Test = None,
    p0: options.P0 = None,
    margin: options.Margin = None,
    lower_is_better: options.LowerIsBetter = False,
    analysis_h0: options.AnalysisH0 = None,
    analysis_h1: options.AnalysisH1 = None,
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    as_json: Json = False,
) -> None:
    """Weigh observed data, and give a design's decision.

    Example: bfdesign analyze --control 38/60 --treatment 48/59
    """
    values = dict(locals())
    from ..output.content import analysis as findings
    from ..output.render.terminal import progress_bar
    from ..spec.load import build
    from ..spec.values.scalars import flag_value, probability
    from ..strict_json import dumps
    from ..tasks import analysis, audit, inputs
    from . import spec_flags
    from .deliver import Run, deliver, with_design

    data, result = spec_flags.read_observed(control, treatment, responders), None
    if path is None:
        spec = build(spec_flags.without_spec(bool(data.size.control), values))
    elif given := spec_flags.given_keys(values):
        raise InputError(
            f"{', '.join(given.values())}: a design fixes its test and priors. Drop the flag, or the spec."
        )
    else:
        with progress_bar():
            result = with_design(audit.evaluated(inputs.load_either(path), path), as_json)
        spec = result.spec
    if spec.two_arms != bool(data.size.control):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")
    found = analysis.analyze(spec, result, data, flag_value("--level", probability, level))
    files = {"analysis.json": dumps(found).encode()}
    if out and not no_plots:
        from ..output.plots.densities import posterior

        files["analysis.png"] = posterior(spec, analysis.posteriors(spec, data), found.posterior).png
    run = Run("analyze", out, files, spec if result else None) if out else None
    deliver(as_json, found, findings.analysis(spec, result, found), True, found.warnings, run)


def compare(
    paths: Annotated[list[str], argument("SPEC...", "Specs or results, of any designs.")],
    out: Annotated[
        Path, flag("DIR", "The folder for the files. Default bfdesign-out/compare.", "--out")
    ] = Path("bfdesign-out", "compare"),
    no_plots: NoPlots = False,
    as_json: Json = False,
) -> None:
    """Set designs side by side."""
    from ..output.content import overview
    from ..output.render.spreadsheet import as_csv
    from ..output.render.terminal import progress_bar
    from ..strict_json import dumps
    from ..tasks import audit, comparison, inputs
    from .deliver import Run, deliver

    loaded = inputs.load_all(paths)
    with progress_bar():
        results = {label: audit.evaluated(*each) for label, each in loaded.items()}
    found = comparison.compare(results)
    files = {"compare.csv": as_csv(found.designs), "compare.json": dumps(found).encode()}
    if not no_plots and (designs := {label: result for label, result in results.items() if result.looks}):
        from ..output.plots.behaviour import comparison as draw

        files["compare.png"] = draw(designs).png
    holds = all(result.status == "feasible" for result in results.values())
    run = Run("compare", out, files)
    deliver(as_json, found, overview.comparison(results), holds, found.warnings, run)


def sweep(
    path: DesignPath,
    vary: Annotated[
        list[str],
        flag(
            "KEY=VALUES",
            "A key of the spec with a list, k=1/3,1/10 or 'priors.design.h1=[2, 3],[4, 6]', or with a range "
            "first:last:step, targets.power=0.7:0.9:0.05. Repeat it for a grid.",
            "--vary",
        ),
    ],
    hold: Annotated[
        bool,
        typer.Option(
            "--hold", help="Keep the design, and vary what it was planned on: design priors and true rates."
        ),
    ] = False,
    jobs: Annotated[Text, flag("N", "The most processes to use. Default: all cores.", "--jobs")] = None,
    out: options.Out = None,
    no_plots: NoPlots = False,
    as_json: Json = False,
) -> None:
    """Vary keys of a spec, and tabulate the designs."""
    from ..output.content import overview
    from ..output.render.files import default_folder
    from ..output.render.spreadsheet import as_csv
    from ..output.render.terminal import progress_bar
    from ..spec.values.scalars import flag_value, whole
    from ..strict_json import dumps
    from ..tasks import audit, inputs, sweep, workers
    from ..tasks.sweep_axes import read_axis
    from .deliver import Run, deliver, with_design

    loaded = inputs.load_either(path)
    spec = inputs.spec_of(loaded)
    axes = [read_axis(text, spec) for text in vary]
    sweep.check_axes(axes, hold)
    processes = workers.cores() if jobs is None else min(flag_value("--jobs", whole, jobs), workers.cores())
    with progress_bar():
        base = with_design(audit.evaluated(loaded, path), as_json) if hold else spec
        found = sweep.sweep(base, axes, processes)
    files = {
        "sweep.csv": as_csv(map(sweep.Point.columns, found.points)),
        "sweep.json": dumps(found.to_dict()).encode(),
    }
    if not no_plots:
        from ..output.plots.search import sweep_plot

        files["sweep.png"] = sweep_plot(spec, found).png
    holds = not any(point.summary.reason for point in found.points)
    run = Run("sweep", out or default_folder(path), files, spec)
    deliver(as_json, found.to_dict(), overview.sweep(spec, found), holds, run=run)
