"""What the rest of a trial adds to the Lagrangian, from each count at each look, at a grid of multipliers."""

from dataclasses import dataclass

import numpy as np

from ...exact.lattice import Floats
from ...exact.paths import retreat
from ...search.single_arm import Setting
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

    `going_on` is for a trial that continues. With non-binding futility, a trial that has passed a futility
    stop still adds to the type-I error, by `stopped`. Both are then estimates; otherwise they `are_bounds`.
    `offsets` is the Lagrangian's constant term, and `aims` the same with a margin on both targets.
    """

    weights: Floats
    offsets: Floats
    aims: Floats
    going_on: list[Floats]
    stopped: list[Floats]
    are_bounds: bool


def _backwards(
    relaxation: Relaxation, weights: Floats, binding: bool
) -> tuple[list[Floats], list[Floats], Floats]:
    """The two lists of `Prospects`, and the value of the whole trial."""
    totals = (0, *relaxation.totals)
    stage_sizes = [np.full(1, totals[1]), *relaxation.stage_sizes]
    # No trial goes on from the final analysis.
    going_on, stopped = np.array(np.inf), np.zeros(1)
    all_going_on: list[Floats] = []
    all_stopped: list[Floats] = []
    for index in reversed(range(len(relaxation.totals))):
        before, now = totals[index : index + 2]
        rejecting, otherwise = weights @ relaxation.rejecting[index], np.minimum(going_on, stopped)
        rejects = (rejecting < otherwise) & (relaxation.stops_for_efficacy or now == totals[-1])
        going_on = retreat(np.where(rejects, rejecting, otherwise), before, now) + stage_sizes[index]
        if binding:
            stopped = np.zeros((1, before + 1))
        else:
            errors = weights[:, 1:2] * relaxation.null_masses[index]
            stopped = retreat(np.where(rejects, errors, stopped), before, now)
        all_going_on.insert(0, going_on.T)
        all_stopped.insert(0, stopped.T)
    return all_going_on[1:], all_stopped[1:], going_on[:, 0]


def _best_multipliers(relaxation: Relaxation, start: Floats, aims: Floats, binding: bool) -> Floats:
    """The multipliers with the highest Lagrangian for those error rates, on ever finer grids."""
    centre = start
    for zoom in _ZOOMS:
        candidates = centre * _grid(_COARSE) ** zoom
        weights = weights_of(candidates)
        values = _backwards(relaxation, weights, binding)[2] + weights[:, 1:] @ aims
        centre = candidates[values.round(9).argmax()]
    return centre


def prospects(setting: Setting, relaxation: Relaxation, prices: Floats, margin: float) -> Prospects:
    """Around the multipliers that suit errors smaller by the share `margin`. `prices` suit the targets."""
    targets = np.array([-setting.type1, -setting.power])
    aims = targets + margin * np.array([setting.type1, setting.power - 1])
    centre = np.maximum(prices, 1)
    if margin or not setting.binding:
        centre = _best_multipliers(relaxation, centre, aims, setting.binding)
    factors = _grid(_FINE if sum(relaxation.totals) <= _MOST_COUNTS_FOR_FINE else _COARSE)
    weights = weights_of(np.vstack((centre, centre * factors)))
    going_on, stopped, _ = _backwards(relaxation, weights, setting.binding)
    on_errors = weights[:, 1:]
    return Prospects(weights, on_errors @ targets, on_errors @ aims, going_on, stopped, setting.binding)
