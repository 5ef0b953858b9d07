"""The command `simulate`."""

from functools import partial
from typing import Annotated

from .answer import Answer, Run, with_design
from .options import DesignPath, Json, OptionalOut, flag


def simulate(
    path: DesignPath,
    trials: Annotated[
        str, flag("N", "Simulated trials per scenario. Default 100000.", "--trials")
    ] = "100000",
    seed: Annotated[str, flag("S", "The seed of the random numbers. Default 1.", "--seed")] = "1",
    out: OptionalOut = None,
    as_json: Json = False,
) -> Answer:
    """Cross-check the exact results by simulating trials."""
    from ..calibration import calibrate
    from ..common.strict_json import dumps, rounded
    from ..loading.inputs import load_either
    from ..output.terminal.simulation import simulation
    from ..result import Result
    from ..search.waits import of_simulation
    from ..simulation.trials import simulate
    from ..spec.limits import TRIALS
    from ..spec.values.scalars import flag_value, whole
    from ..tasks.audit import corrections
    from ..tasks.true_rates import null_points

    count = flag_value("--trials", partial(whole, most=TRIALS), trials)
    start = flag_value("--seed", partial(whole, least=0, most=2**64 - 1), seed)
    loaded = load_either(path)
    result = with_design(loaded if isinstance(loaded, Result) else calibrate(loaded))
    of_simulation(result.spec, len(result.looks), count).announce()
    rates = {name: (point.control, point.treatment) for name, point in null_points(result).items()}
    found = rounded(simulate(result.to_dict(), rates, count, start))
    run = Run("simulate", out, {"simulation.json": dumps(found).encode()}, result.spec) if out else None
    return Answer(found, simulation(result, found), found.agrees, corrections(result), run)
