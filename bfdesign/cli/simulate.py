"""The commands that put a result to the test: check and simulate."""

from functools import partial
from typing import Annotated

from .options import DesignPath, Json, OptionalOut, Text, argument, flag


def check(
    paths: Annotated[list[str], argument("RESULT...", "The result.json files that calibrate wrote.")],
    spec: Annotated[Text, flag("SPEC", "Also check that they still belong to this spec.", "--spec")] = None,
    as_json: Json = False,
) -> None:
    """Recompute archived results, and list what differs."""
    from .. import load_result, load_spec
    from ..output.content.audit import audit as said
    from ..output.render.terminal import progress_bar
    from ..tasks import audit
    from .deliver import deliver

    archived, current = {path: load_result(path) for path in paths}, None if spec is None else load_spec(spec)
    with progress_bar():
        found = {path: audit.differences(result, current) for path, result in archived.items()}
    data = {
        "holds": not any(found.values()),
        "tolerance": {"relative": audit.RELATIVE_TOLERANCE, "absolute": audit.ABSOLUTE_TOLERANCE},
        "results": [{"result": path, "holds": not each, "differences": each} for path, each in found.items()],
    }
    blocks = (block for path, each in found.items() for block in said(path, each, current is not None))
    deliver(as_json, data, blocks, not any(found.values()))


def simulate(
    path: DesignPath,
    trials: Annotated[str, flag("N", "Trials per scenario. Default 100000.", "--trials")] = "100000",
    seed: Annotated[str, flag("S", "The seed of the random numbers. Default 1.", "--seed")] = "1",
    out: OptionalOut = None,
    as_json: Json = False,
) -> None:
    """Cross-check the exact figures by simulating trials."""
    from .. import Result, calibrate
    from ..output.content.simulation import simulation
    from ..output.render.terminal import progress_bar
    from ..simulation.trials import simulate
    from ..spec.limits import TRIALS
    from ..spec.values.scalars import flag_value, whole
    from ..strict_json import dumps, rounded
    from ..tasks.inputs import load_either
    from ..tasks.true_rates import worst_null
    from .deliver import Run, deliver, with_design

    count = flag_value("--trials", partial(whole, most=TRIALS), trials)
    start = flag_value("--seed", partial(whole, least=0, most=2**64 - 1), seed)
    with progress_bar():
        loaded = load_either(path)
        result = with_design(loaded if isinstance(loaded, Result) else calibrate(loaded), as_json)
        worst = worst_null(result)
        found = rounded(simulate(result.to_dict(), (worst.control, worst.treatment), count, start))
    run = Run("simulate", out, {"simulation.json": dumps(found).encode()}, result.spec) if out else None
    deliver(as_json, found, simulation(result, found), found.agrees, run=run)
