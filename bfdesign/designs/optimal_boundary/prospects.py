"""What the rest of a trial adds to the Lagrangian, from each count at each look, at a grid of multipliers."""

from dataclasses import dataclass

import numpy as np

from ...exact.lattice import Floats
from ...exact.paths import retreat
from ...search.single_arm import Trial
from .lower_bound import Relaxation, weights_of

_FINE = (0.03, 0.3, 0.6, 0.8, 0.92, 1, 1.09, 1.25, 1.7, 3.3, 30)
_COARSE = (0.3, 0.8, 1, 1.25, 3.3)
# With more counts than this over all looks, the coarse grid saves memory.
_MOST_COUNTS_FOR_FINE = 60_000
# The coarse grid is moved to its best multipliers once for each of these, and shrunk by that power.
_ZOOMS = (1, 1, 0.5, 0.5, 0.2, 0.1)


def _grid(steps: tuple[float, ...]) -> Floats:
    factors: Floats = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    return factors


@dataclass(frozen=True)
class Prospects:
    """The lists have an array per interim, by count and multipliers. The central multipliers come first.

    `going_on` is for a trial that continues. With binding futility it is a lower bound. Otherwise a trial
    that has passed a futility stop still adds to the type-I error, by `stopped`, and both are only estimates.
    `offsets` is the Lagrangian's constant term, and `aims` the same with a margin on both targets.
    """

    weights: Floats
    offsets: Floats
    aims: Floats
    going_on: list[Floats]
    stopped: list[Floats]


def _backwards(
    relaxation: Relaxation, weights: Floats, binding: bool
) -> tuple[list[Floats], list[Floats], Floats]:
    """The two lists of `Prospects`, and the value of the whole trial."""
    totals, going_on, stopped = (0, *relaxation.totals), [np.array(np.inf)], [np.zeros(1)]
    stages = [np.full(1, totals[1]), *relaxation.stage_sizes]
    for index in reversed(range(len(totals) - 1)):
        rejecting, otherwise = weights @ relaxation.rejecting[index], np.minimum(going_on[-1], stopped[-1])
        rejects = (rejecting < otherwise) & (relaxation.stops_for_efficacy or len(going_on) == 1)
        sizes = totals[index : index + 2]
        going_on.append(retreat(np.where(rejects, rejecting, otherwise), *sizes) + stages[index])
        if binding:
            stopped.append(np.zeros((1, sizes[0] + 1)))
        else:
            errors = weights[:, 1:2] * relaxation.null_masses[index]
            stopped.append(retreat(np.where(rejects, errors, stopped[-1]), *sizes))
    return [each.T for each in going_on[-2:0:-1]], [each.T for each in stopped[-2:0:-1]], going_on[-1][:, 0]


def prospects(trial: Trial, relaxation: Relaxation, prices: Floats, margin: float) -> Prospects:
    """Around the multipliers that suit errors smaller by the share `margin`. `prices` suit the targets."""
    targets = np.array([-trial.type1, -trial.power])
    aims = targets + margin * np.array([trial.type1, trial.power - 1])
    centre, coarse = np.maximum(prices, 1), _grid(_COARSE)
    for zoom in _ZOOMS if margin or not trial.binding else ():
        weights = weights_of(centre * coarse**zoom)
        values = _backwards(relaxation, weights, trial.binding)[2] + weights[:, 1:] @ aims
        centre = centre * coarse[values.round(9).argmax()] ** zoom
    factors = _grid(_FINE) if sum(relaxation.totals) <= _MOST_COUNTS_FOR_FINE else coarse
    weights = weights_of(np.vstack((centre, centre * factors)))
    going_on, stopped, _ = _backwards(relaxation, weights, trial.binding)
    return Prospects(weights, weights[:, 1:] @ targets, weights[:, 1:] @ aims, going_on, stopped)
