"""The command `power`."""

from typing import Annotated

from . import options
from .answer import Answer
from .options import (
    Full,
    Json,
    NoPlots,
    OptionalDesignPath,
    OptionalOut,
    PlotFormat,
    Text,
    flag,
    plots_wanted,
)


def power(
    path: OptionalDesignPath = None,
    n1: Annotated[Text, flag("N", "Patients in the control arm.", "--n1", "--n-control")] = None,
    n2: Annotated[Text, flag("N", "Patients in the treatment arm.", "--n2", "--n-treatment")] = None,
    n: Annotated[
        Text,
        flag("N", "The sample size of a single arm or each cohort, or the total with a two-arm spec.", "--n"),
    ] = None,
    interim: Annotated[
        Text, flag("N", "The total sample size at a single interim analysis.", "--interim")
    ] = None,
    looks: Annotated[
        Text,
        flag(
            "LOOKS",
            "The sample sizes of all analyses: 10,20,36, first:last:step, or as looks in a spec.",
            "--looks",
        ),
    ] = None,
    sizes: Annotated[
        Text, flag("N,N,...", "The final sample size of each cohort of a basket, in order.", "--sizes")
    ] = None,
    stop_at: Annotated[
        Text, flag("N", "Also describe a trial that is terminated early at this sample size.", "--stop-at")
    ] = None,
    test: options.Test = None,
    k: Annotated[Text, flag("K", "Declare efficacy if BF01 is at most K. Default 1/3.", "--k")] = None,
    k_f: Annotated[Text, flag("K", "Declare futility if BF01 is at least K. Default 3.", "--k-f")] = None,
    k_ce: Annotated[
        Text, flag("K", "Evidence for H0 is compelling if BF01 is at least K. Default k_f.", "--k-ce")
    ] = None,
    p0: options.P0 = None,
    p1: Annotated[
        Text, flag("RATE", "The true rate in a single-arm trial, for frequentist power.", "--p1")
    ] = None,
    rate_control: Annotated[
        Text, flag("RATE", "The true control rate, for frequentist power.", "--rate-control")
    ] = None,
    rate_treatment: Annotated[
        Text, flag("RATE", "The true treatment rate, for frequentist power.", "--rate-treatment")
    ] = None,
    margin: options.Margin = None,
    lower_is_better: options.LowerIsBetter = False,
    analysis_h0: options.AnalysisH0 = None,
    analysis_h1: options.AnalysisH1 = None,
    design_h0: Annotated[
        Text, flag("PRIOR", "The design prior under H0. Default: the analysis prior.", "--design-h0")
    ] = None,
    design_h1: Annotated[
        Text, flag("PRIOR", "The design prior under H1. Default: the analysis prior.", "--design-h1")
    ] = None,
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    full: Full = False,
    as_json: Json = False,
) -> Answer:
    """Compute power and error rates at given sample sizes.

    With a spec, its thresholds are kept, and the flags change only what they name. In an amended trial they
    change the last amendment.

    Example: bfdesign power --n1 60 --n2 59
    """
    values = dict(locals())
    from ..calibration import calibrate
    from ..common.strict_json import dumps
    from ..exact.lattice import Size
    from ..output.terminal import summary
    from ..spec.values.scalars import flag_value, whole
    from ..tasks.cut_short import cut_short
    from .deliver import design_run
    from .other_sizes import resized

    kind = plots_wanted(no_plots, plot_format)
    asked = resized(path, values)
    result = calibrate(asked.spec)
    warnings = list(asked.warnings(result))
    data, files = result.to_dict(), {}
    blocks = [] if as_json else list(summary.summary(result, full))
    if stop_at is not None:
        total = flag_value("--stop-at", whole, stop_at)
        standings = cut_short(result, Size.split(total, asked.control_share))
        data["stop_at"] = {"total": total, **standings}
        blocks.insert(2 + bool(result.reason), summary.cut_short(result, total, standings))
        files["stop-at.json"] = dumps(data["stop_at"]).encode()
    run = design_run(result, out, kind, **files) if out else None
    return Answer(data, blocks, result.status == "feasible", warnings + result.warnings, run)
