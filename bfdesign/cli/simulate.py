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
    from .. import Result, calibrate
    from ..common.strict_json import dumps, rounded
    from ..loading.inputs import load_either
    from ..options import registry as options
    from ..output.content.simulation import simulation
    from ..search.waits import of_simulation
    from ..simulation.trials import simulate
    from ..spec.limits import TRIALS
    from ..spec.values.scalars import flag_value, whole
    from ..tasks.audit import corrections
    from ..tasks.true_rates import fixed_scenarios, worst_case

    count = flag_value("--trials", partial(whole, most=TRIALS), trials)
    start = flag_value("--seed", partial(whole, least=0, most=2**64 - 1), seed)
    loaded = load_either(path)
    result = with_design(loaded if isinstance(loaded, Result) else calibrate(loaded))
    of_simulation(result.spec, len(result.looks), count).announce()
    points = {"worst_null": worst_case(result).at} if result.spec.has_rule else {}
    if result.spec.hypotheses.is_equivalence and (worse_edge := fixed_scenarios(result).freq_h0):
        points["freq_h0"] = worse_edge
    for option in options.calibrating(result.spec):
        points |= option.null_points(result)
    rates = {name: (point.control, point.treatment) for name, point in points.items()}
    found = rounded(simulate(result.to_dict(), rates, count, start))
    run = Run("simulate", out, {"simulation.json": dumps(found).encode()}, result.spec) if out else None
    return Answer(found, simulation(result, found), found.agrees, corrections(result), run)
