"""The command `prior`."""

from typing import Annotated

from .answer import Answer, Run
from .options import Json, NoPlots, OptionalOut, flag


def prior(
    study: Annotated[
        list[str], flag("Y/N", "Responders and patients of an earlier study. Repeat it.", "--study")
    ],
    heterogeneity: Annotated[
        str,
        flag(
            "SCALE",
            "Of the half-normal prior on the logits' spread between studies. Default 1.",
            "--heterogeneity",
        ),
    ] = "1",
    robust: Annotated[
        str, flag("SHARE", "The weight of an added flat part, like 20%. Default 0.", "--robust")
    ] = "0",
    out: OptionalOut = None,
    no_plots: NoPlots = False,
    as_json: Json = False,
) -> Answer:
    """Make a mixture prior from earlier studies.

    Example: bfdesign prior --study 23/107 --study 12/44 --robust 20%
    """
    from ..output.content.history import history
    from ..strict_json import dumps
    from ..tasks.history import from_studies

    found, exact, mixture = from_studies(study, heterogeneity, robust)
    files = {"prior.json": dumps(found).encode()}
    if out and not no_plots:
        from ..output.plots.history import history_plot

        files["prior.png"] = history_plot(found, exact, mixture).png
    return Answer(
        found, history(found), warnings=found.warnings, run=Run("prior", out, files) if out else None
    )
