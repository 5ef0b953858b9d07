"""The command `prior`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

from ..errors import InputError
from .answer import Answer, Run
from .options import (
    Column,
    Json,
    NoPlots,
    OptionalOut,
    PlotFormat,
    SheetName,
    Text,
    Where,
    flag,
    plots_wanted,
)


def _from_an_interval(ends: str, probability: str, out: Path | None, plot_format: str | None) -> Answer:
    from ..common.strict_json import dumps
    from ..output.terminal.history import belief
    from ..tasks.history import from_interval

    found, prior = from_interval(ends, probability)
    files = {"prior.json": dumps(found).encode()}
    if out and plot_format:
        from ..output.plots.history import belief_plot

        files |= belief_plot(prior, found.stated).file(plot_format)
    return Answer(
        found, belief(found, prior), warnings=found.warnings, run=Run("prior", out, files) if out else None
    )


def prior(
    interval: Annotated[
        Text, flag("LOW,HIGH", "A belief: the rate lies between these two, like 0.3,0.6.", "--interval")
    ] = None,
    probability: Annotated[
        Text, flag("LEVEL", "The probability of that interval. Default 95%.", "--probability")
    ] = None,
    study: Annotated[
        list[str] | None,
        flag("Y/N", "Responders and patients of an earlier study. Repeat it for each study.", "--study"),
    ] = None,
    data: Annotated[
        Text, flag("FILE", "A table with one row per study, in any format that analyze reads.", "--data")
    ] = None,
    column: Column = None,
    where: Where = None,
    sheet: SheetName = None,
    heterogeneity: Annotated[
        str,
        flag(
            "SCALE",
            "The scale of the half-normal prior on the between-study SD of the logits. Default 1.",
            "--heterogeneity",
        ),
    ] = "1",
    robust: Annotated[
        str, flag("SHARE", "The weight of an added flat component, like 20%. Default 0.", "--robust")
    ] = "0",
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    plot_format: PlotFormat = "png",
    as_json: Json = False,
) -> Answer:
    """Derive a prior from a belief or from earlier studies.

    Example: bfdesign prior --study 23/107 --study 12/44 --robust 20%
    """
    from ..common.blocks import Paragraph
    from ..common.strict_json import dumps
    from ..output.terminal.files_read import columns_read
    from ..output.terminal.history import history
    from ..tasks.history import from_studies, written_studies

    kind = plots_wanted(no_plots, plot_format)
    if interval is not None:
        if study or data is not None or column or where or sheet or (heterogeneity, robust) != ("1", "0"):
            raise InputError("--interval: states a belief, which takes no studies. Give one or the other.")
        return _from_an_interval(interval, probability or "95%", out, kind)
    if probability is not None:
        raise InputError("--probability: is that of an interval. Add one, like --interval 0.3,0.6.")
    if bool(study) == (data is not None) or (study and (column or where or sheet)):
        raise InputError(
            "Give the studies either as --study 23/107, once for each, or in a file with --data. "
            "Or state a belief, like --interval 0.3,0.6."
        )
    studies, what_was_read, source, warnings = written_studies(study or ()), [], None, []
    if data is not None:
        from ..data.studies import read_studies

        studies, table, source = read_studies(data, column or (), where or (), sheet)
        warnings = table.warnings
        what_was_read.append(Paragraph(" ".join(columns_read(table))))
    found, exact, mixture = from_studies(studies, heterogeneity, robust)
    found = replace(found, source=source, warnings=warnings + found.warnings)
    files = {"prior.json": dumps(found).encode()}
    if out and kind:
        from ..output.plots.history import history_plot

        files |= history_plot(found, exact, mixture).file(kind)
    return Answer(
        found,
        [*what_was_read, *history(found)],
        warnings=found.warnings,
        run=Run("prior", out, files) if out else None,
    )
