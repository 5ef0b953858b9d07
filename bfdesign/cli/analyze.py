"""The command `analyze`."""

from dataclasses import replace
from typing import Annotated

from ..errors import InputError
from . import options
from .answer import Answer, Run, with_design
from .options import Json, NoPlots, OptionalDesignPath, OptionalOut, PlotFormat, Text, flag, plots_wanted


def analyze(
    path: OptionalDesignPath = None,
    control: Annotated[
        list[str] | None,
        flag(
            "Y/N",
            "Responders and patients under control, like 38/60. Repeat it if a treatment stopped earlier.",
            "--control",
        ),
    ] = None,
    treatment: Annotated[
        list[str] | None,
        flag("Y/N", "Responders and patients under treatment. Repeat it for each.", "--treatment"),
    ] = None,
    responders: Annotated[
        list[str] | None,
        flag(
            "Y/N",
            "Responders, or events, and patients in a single arm. Repeat it for each group.",
            "--responders",
        ),
    ] = None,
    toxicities: Annotated[
        list[str] | None,
        flag("Y/N", "Toxicities and patients, for a design with a rule for them.", "--toxicities"),
    ] = None,
    look: Annotated[
        Text, flag("interim|final", "What this analysis is, at a size that was not planned.", "--look")
    ] = None,
    earlier: Annotated[
        Text,
        flag("SIZES", "The sizes of the looks before it: 11,19 or none. Default: as planned.", "--earlier"),
    ] = None,
    level: Annotated[
        str, flag("LEVEL", "The level of the two-sided intervals. Default 95%.", "--level")
    ] = "95%",
    test: options.Test = None,
    p0: options.P0 = None,
    margin: options.Margin = None,
    lower_is_better: options.LowerIsBetter = False,
    analysis_h0: options.AnalysisH0 = None,
    analysis_h1: options.AnalysisH1 = None,
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Analyse observed data, and give a design's decision.

    Example: bfdesign analyze --control 38/60 --treatment 48/59
    """
    values = dict(locals())
    from ..api import Findings
    from ..common.strict_json import dumps
    from ..loading import inputs
    from ..loading.spec import build
    from ..spec.values.scalars import is_none
    from ..tasks import audit
    from ..tasks.request import Request
    from . import spec_flags
    from .other_sizes import read_looks

    kind = plots_wanted(no_plots, plot_format)
    before = earlier if earlier is None or is_none(earlier) else read_looks(earlier, "--earlier")
    flags = {"toxicities": toxicities or (), "look": look, "earlier": before}
    request, result = Request(control or (), treatment or (), responders or (), level, flags), None
    is_one_arm = path is None and bool(request.observed and not request.observed.size.control)
    if is_one_arm and spec_flags.states_no_test(values):
        spec, request = build(spec_flags.for_summaries_alone(values)), replace(request, has_null=False)
    elif path is None:
        spec = build(spec_flags.without_spec(not is_one_arm, values))
    elif given := spec_flags.given_keys(values):
        raise InputError(
            f"{', '.join(given.values())}: a design fixes its test and priors. Drop the flag, or the spec."
        )
    else:
        result = with_design(audit.for_analysis(inputs.load_either(path), path))
        spec = result.spec
    found = Findings(spec, result, request)

    files = {"analysis.json": dumps(found.to_dict()).encode()}
    if out and kind:
        from ..output.plots.analysis import analysis_plots

        for plot in analysis_plots(spec, found):
            files |= plot.file(kind)
    run = Run("analyze", out, files, spec if result else None) if out else None
    return Answer(found.to_dict(), found.blocks, True, found.warnings, run)
