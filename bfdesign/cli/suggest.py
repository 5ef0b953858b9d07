"""The command `suggest`."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError
from .answer import Answer, Run
from .options import Json, NoPlots, PlotFormat, Text, flag, plots_wanted


def suggest(
    p0: Annotated[Text, flag("RATE", "One arm: the rate of no interest.", "--p0")] = None,
    p1: Annotated[Text, flag("RATE", "One arm: the rate that you hope for.", "--p1")] = None,
    rate_control: Annotated[Text, flag("RATE", "Two arms: the control rate.", "--rate-control")] = None,
    rate_treatment: Annotated[
        Text, flag("RATE", "Two arms: the treatment rate that you hope for.", "--rate-treatment")
    ] = None,
    alpha: Annotated[
        Text, flag("LEVEL", "The maximum type-I error; with several treatments, family-wise.", "--alpha")
    ] = None,
    power: Annotated[
        Text, flag("POWER", "The minimum power at the rate that you hope for.", "--power")
    ] = None,
    one_sided: Annotated[
        bool, typer.Option("--one-sided", help="Alpha is one-sided, as by default in one arm.")
    ] = False,
    two_sided: Annotated[bool, typer.Option("--two-sided", help="Alpha is two-sided.")] = False,
    margin: Annotated[
        Text, flag("DIFFERENCE", "The margin to beat; negative for non-inferiority.", "--margin")
    ] = None,
    lower_is_better: Annotated[
        bool, typer.Option("--lower-is-better", help="The rates are those of an unwanted event.")
    ] = False,
    treatments: Annotated[
        Text, flag("N", "The number of experimental arms. Default 1.", "--treatments")
    ] = None,
    allocation: Annotated[
        Text,
        flag("RATIO", "Two arms: their weights, like control=1,treatment=2. Default 1:1.", "--allocation"),
    ] = None,
    n_max: Annotated[
        Text, flag("N", "The most patients in all. With one rate, see what they can detect.", "--n-max")
    ] = None,
    accrual: Annotated[
        Text, flag("N", "The patients enrolled a month. It needs --follow-up.", "--accrual")
    ] = None,
    follow_up: Annotated[
        Text, flag("MONTHS", "The months from enrolment to a patient's outcome.", "--follow-up")
    ] = None,
    out: Annotated[
        Path, flag("DIR", "The folder for the files. Default bfdesign-out/suggest.", "--out")
    ] = Path("bfdesign-out", "suggest"),
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Suggest designs from two rates, an alpha and a power.

    Example: bfdesign suggest --p0 0.2 --p1 0.4 --alpha 0.1 --power 0.9
    """
    values = dict(locals())
    from ..api import Suggestions

    if one_sided and two_sided:
        raise InputError("--one-sided and --two-sided: give one of the two.")
    values["two_sided"] = two_sided if one_sided or two_sided else None
    found = Suggestions(values, out, plots_wanted(no_plots, plot_format))
    return Answer(found.to_dict(), found.blocks, bool(found.designs), run=Run("suggest", out, found.files))
