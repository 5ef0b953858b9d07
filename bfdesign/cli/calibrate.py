"""The command `calibrate`."""

from .answer import Answer
from .options import Json, NoPlots, Out, SpecPath


def calibrate(path: SpecPath, out: Out = None, no_plots: NoPlots = False, as_json: Json = False) -> Answer:
    """Find a spec's design, or evaluate the one that it fixes."""
    from .. import calibrate, load_spec
    from ..output.content.summary import summary
    from ..output.render.files import default_folder
    from .deliver import design_run

    result = calibrate(load_spec(path))
    run = design_run(result, out or default_folder(path), not no_plots)
    return Answer(result.to_dict(), summary(result), result.status == "feasible", result.warnings, run)
