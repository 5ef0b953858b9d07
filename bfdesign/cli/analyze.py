"""The command `analyze`."""

from typing import Annotated

from ..errors import InputError
from . import options
from .answer import Answer, Run, with_design
from .options import Json, NoPlots, OptionalDesignPath, OptionalOut, Text, flag


def analyze(
    path: OptionalDesignPath = None,
    control: Annotated[
        Text, flag("Y/N", "Responders and patients under control, like 38/60.", "--control")
    ] = None,
    treatment: Annotated[Text, flag("Y/N", "The same under treatment.", "--treatment")] = None,
    responders: Annotated[
        Text, flag("Y/N", "Responders, or events, and patients in a single arm.", "--responders")
    ] = None,
    look: Annotated[
        Text, flag("interim|final", "What this analysis is, at a size that was not planned.", "--look")
    ] = None,
    earlier: Annotated[
        Text,
        flag("SIZES", "The sizes of the looks before it: 11,19 or none. Default: as planned.", "--earlier"),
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
) -> Answer:
    """Weigh observed data, and give a design's decision.

    Example: bfdesign analyze --control 38/60 --treatment 48/59
    """
    values = dict(locals())
    from ..loading import inputs
    from ..loading.spec import build
    from ..output.content import analysis as words
    from ..spec.values.scalars import flag_value, is_none, probability
    from ..strict_json import dumps
    from ..tasks import analysis, audit
    from ..tasks.this_look import at_this_look
    from . import spec_flags
    from .other_sizes import read_looks

    data, result = analysis.read_observed(control, treatment, responders), None
    if path is None and (look or earlier):
        raise InputError("--look and --earlier place the data in a design. Give its spec or result too.")
    if path is None:
        spec = build(spec_flags.without_spec(bool(data.size.control), values))
    elif given := spec_flags.given_keys(values):
        raise InputError(
            f"{', '.join(given.values())}: a design fixes its test and priors. Drop the flag, or the spec."
        )
    else:
        result = with_design(audit.evaluated(inputs.load_either(path), path))
        spec = result.spec
    if spec.two_arms != bool(data.size.control):
        form = "--control 38/60 --treatment 48/59" if spec.two_arms else "--responders 4/17"
        raise InputError(f"The data do not fit a {spec.design} design. Give them like {form}.")
    if result:
        before = earlier if earlier is None or is_none(earlier) else read_looks(earlier, "--earlier")
        result = at_this_look(result, data.size, look, before)
    found = analysis.analyze(spec, result, data, flag_value("--level", probability, level))
    files = {"analysis.json": dumps(found).encode()}
    if out and not no_plots:
        from ..output.plots.densities import posterior

        files["analysis.png"] = posterior(spec, analysis.posteriors(spec, data), found.summaries).png
    run = Run("analyze", out, files, spec if result else None) if out else None
    return Answer(found, words.analysis(spec, result, found), True, found.warnings, run)
