"""The command `prior`."""

from typing import Annotated

from .answer import Answer, Run
from .options import Json, NoPlots, OptionalOut, PlotFormat, flag, plots_wanted


def prior(
    study: Annotated[
        list[str],
        flag("Y/N", "Responders and patients of an earlier study. Repeat it for each study.", "--study"),
    ],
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
    """Derive a mixture prior from earlier studies.

    Example: bfdesign prior --study 23/107 --study 12/44 --robust 20%
    """
    from ..common.strict_json import dumps
    from ..output.content.history import history
    from ..tasks.history import from_studies

    kind = plots_wanted(no_plots, plot_format)
    found, exact, mixture = from_studies(study, heterogeneity, robust)
    files = {"prior.json": dumps(found).encode()}
    if out and kind:
        from ..output.plots.history import history_plot

        files |= history_plot(found, exact, mixture).file(kind)
    return Answer(
        found, history(found), warnings=found.warnings, run=Run("prior", out, files) if out else None
    )
