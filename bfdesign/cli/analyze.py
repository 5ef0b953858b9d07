"""The command `analyze`."""

from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import InputError
from . import options
from .answer import Answer, Run, with_design
from .options import Json, NoPlots, OptionalDesignPath, OptionalOut, PlotFormat, Text, flag, plots_wanted

if TYPE_CHECKING:
    from ..tasks.analysis.request import Request
    from ..tasks.analysis.subject import Subject
    from .spec_flags import Flags


def _design(path: str) -> "Subject":
    from ..loading.inputs import load_either, spec_of
    from ..tasks.analysis.subject import Subject, fixed_basket
    from ..tasks.audit import result_for

    loaded = load_either(path)
    # result_for calibrates a spec, and checks a stored result.
    return fixed_basket(spec_of(loaded)) or Subject.of(with_design(result_for(loaded, path)))


def _from_the_flags(request: "Request", two_arms: bool, values: "Flags") -> "tuple[Subject, Request]":
    """The test that the flags describe. Without --p0 a single arm is only summarised."""
    from ..loading.spec import build
    from ..tasks.analysis.subject import Subject
    from . import spec_flags

    if not two_arms and spec_flags.states_no_test(values):
        return Subject(build(spec_flags.for_summaries_alone(values))), replace(request, has_null=False)
    return Subject(build(spec_flags.without_spec(two_arms, values))), request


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
    data: Annotated[
        Text, flag("FILE", "A patient list in place of counts: CSV, Excel, SAS, Stata or SPSS.", "--data")
    ] = None,
    column: options.Column = None,
    where: options.Where = None,
    sheet: options.SheetName = None,
    responses: Annotated[
        Text,
        flag("VALUES", "The outcomes in the file that count, like CR,PR,SD. Default CR,PR.", "--responses"),
    ] = None,
    non_responses: Annotated[
        Text, flag("VALUES", "Further outcomes in the file that do not count, like 3,4.", "--non-responses")
    ] = None,
    not_evaluable_values: Annotated[
        Text, flag("VALUES", "Further outcomes that mean not evaluable.", "--not-evaluable-values")
    ] = None,
    pending_values: Annotated[
        Text, flag("VALUES", "Further outcomes that mean pending.", "--pending-values")
    ] = None,
    not_evaluable: Annotated[
        Text, flag("exclude|failure", "What becomes of a patient who is not evaluable.", "--not-evaluable")
    ] = None,
    na: Annotated[Text, flag("pending|not-evaluable", "What NA stands for in the file.", "--na")] = None,
    control_arm: Annotated[
        Text,
        flag("NAME", "The control arm in the file. Default control, placebo or standard.", "--control-arm"),
    ] = None,
    dates: Annotated[
        Text, flag("day-first|month-first", "How to read dates such as 01/02/2026 in the file.", "--dates")
    ] = None,
    look: Annotated[
        Text, flag("interim|final", "What this analysis is, at a size that was not planned.", "--look")
    ] = None,
    earlier: Annotated[
        Text,
        flag("SIZES", "The sizes of the looks before it: 11,19 or none. Default: as planned.", "--earlier"),
    ] = None,
    level: Annotated[
        Text, flag("LEVEL", "The level of the two-sided intervals. Default 95%, or the design's.", "--level")
    ] = None,
    interval: Annotated[
        Text,
        flag(
            "METHOD",
            "The method of the unadjusted limits: clopper-pearson or miettinen-nurminen (default), wilson "
            "or newcombe, or wald.",
            "--interval",
        ),
    ] = None,
    strata: Annotated[
        Text, flag("COLUMNS", "Also compare two arms within the strata of these columns: A,B.", "--strata")
    ] = None,
    cutoff: Annotated[
        Text, flag("DATE", "The data's cut-off, as the documents are to print it.", "--cutoff")
    ] = None,
    test: options.Test = None,
    p0: options.P0 = None,
    margin: options.Margin = None,
    lower_is_better: options.LowerIsBetter = False,
    analysis_h0: options.AnalysisH0 = None,
    analysis_h1: options.AnalysisH1 = None,
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    template: options.TemplatePath = None,
    ended: Annotated[
        bool,
        typer.Option(
            "--ended",
            help="The trial has ended at this early stop. Write its results, and no committee's report.",
        ),
    ] = False,
    full: Annotated[
        bool,
        typer.Option("--full", help="Also print the sensitivity tables, and in any design the Bayes factor."),
    ] = False,
    as_json: Json = False,
) -> Answer:
    """Analyse observed data, and give a design's decision.

    Example: bfdesign analyze --control 38/60 --treatment 48/59
    """
    values = dict(locals())
    from ..api import run_analysis
    from ..spec.values.scalars import is_none
    from ..tasks.analysis.request import READING, Request, cutoff_of, strata_of
    from . import spec_flags
    from .other_sizes import read_looks

    kind = plots_wanted(no_plots, plot_format)
    before = earlier if earlier is None or is_none(earlier) else read_looks(earlier, "--earlier")
    request = Request(
        control=control or (),
        treatment=treatment or (),
        responders=responders or (),
        toxicities=toxicities or (),
        look=look,
        earlier=before,
        level=level,
        interval=interval,
        strata=strata_of(strata),
        cutoff=cutoff_of(cutoff),
        full=full,
        has_ended=ended,
    )
    if path is not None and (given := spec_flags.given_keys(values)):
        raise InputError(
            f"{', '.join(given.values())}: a design fixes its test and priors. Drop the flag, or the spec."
        )
    if (template is not None or ended) and not out:
        name = "--ended" if ended else "--template"
        raise InputError(f"{name}: is for the documents. Add --out, with the folder for them.")
    if data == "-" and str(path) == "-":
        raise InputError(
            "--data: the design is read from standard input already. Give one of them as a file."
        )
    subject = None if path is None else _design(path)
    read = None
    values["columns"] = column
    reading = {name: values[name] for name in READING if values[name] is not None}
    if data is None and not any(reading.values()):
        if not subject:
            subject, request = _from_the_flags(request, not responders, values)
    else:
        from ..data.arms import has_two_arms
        from ..tasks.analysis.planned_reading import ListRead

        read = ListRead.of(subject, data, reading)
        if not subject:
            two_arms = p0 is None and has_two_arms(read.table)
            subject, request = _from_the_flags(request, two_arms, values)
    found = run_analysis(subject, request, read, kind, template)
    run = Run("analyze", out, found.files, subject.spec if subject.trial else None) if out else None
    return Answer(found.to_dict(), found.blocks, True, found.warnings, run)
