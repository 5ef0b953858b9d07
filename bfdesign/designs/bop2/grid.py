"""The operating characteristics of BOP2 over a grid of parameters."""

from collections.abc import Callable, Sequence

import numpy as np

from ...common.progress import track
from ...exact.lattice import Floats, Integers, Region
from ...exact.screen_counts import between_boundaries
from ...exact.ties import at_least, at_most
from ...search.single_arm import Setting
from .rules import boundaries

_BOUNDARIES_AT_ONCE = 1_000_000


def grid_points(axes: Sequence[Sequence[float]]) -> Floats:
    """A row for each combination of the parameters, with lambda varying slowest."""
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def distinct(rules: Integers) -> tuple[Integers, Integers]:
    """Most points share their rule with others. Gives each rule once, and for each point which is its own."""
    keys = np.ascontiguousarray(rules.reshape(-1, rules.shape[-1]).T, dtype=np.int16)
    _, first, inverse = np.unique(
        keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True
    )
    return rules[..., first], inverse


def by_lambda(points: int, lambdas: Sequence[float]) -> Integers:
    """The grid's indices, with a row for each lambda in rising order, and a column for the rest."""
    return np.arange(points).reshape(len(lambdas), -1)[np.argsort(lambdas, kind="stable")]


def least_lambdas(places: Integers, holds: Callable[[Integers], Region]) -> Integers:
    """In each column, the first point that holds the type-I error, or else the last."""
    columns = np.arange(places.shape[1])
    low, high = np.zeros(columns.size, dtype=int), np.full(columns.size, len(places) - 1)
    while (low < high).any():
        middle = (low + high) // 2
        held = holds(places[middle, columns])
        low, high = np.where(held, low, np.minimum(middle + 1, high)), np.where(held, middle, high)
    least: Integers = places[low, columns]
    return least


class GridFigures:
    """The operating characteristics at the grid points, evaluated on request.

    `figures` has one row each for the power, the type-I error and the expected sample size, with NaN at the
    points not yet evaluated.
    """

    def __init__(self, setting: Setting, posteriors: Sequence[Floats], points: Floats) -> None:
        self._setting, self._points = setting, points
        self._posteriors = posteriors
        self._totals = [each.size - 1 for each in posteriors]
        self.figures = np.full((3, len(points)), np.nan)

    def evaluate(self, indices: Integers) -> None:
        setting, batch = self._setting, max(1, _BOUNDARIES_AT_ONCE // len(self._totals))
        indices = indices[np.isnan(self.figures[0, indices])]
        for start in track(range(0, indices.size, batch), "Grid"):
            chunk = indices[start : start + batch]
            (going_on, succeeding), inverse = distinct(boundaries(self._posteriors, self._points[chunk]))
            power = between_boundaries(self._totals, going_on, succeeding, setting.p1)[0]
            type1, size = between_boundaries(self._totals, going_on, succeeding, setting.p0)
            if not setting.binding:
                type1 = between_boundaries(self._totals, np.zeros_like(going_on), succeeding, setting.p0)[0]
            self.figures[:, chunk] = np.array([power, type1, size])[:, inverse]

    def bisect_lambda(self, lambdas: Sequence[float]) -> None:
        """Evaluate only the grid points that can be optimal, by bisection on lambda.

        Power and type-I error both fall as lambda, the grid's outermost axis, rises.
        """

        def holds(tried: Integers) -> Region:
            self.evaluate(tried)
            return np.asarray(at_most(self.figures[1, tried], self._setting.type1))

        places = by_lambda(len(self._points), lambdas)
        self.evaluate(least := least_lambdas(places, holds))
        powers = np.where(at_most(self.figures[1, least], self._setting.type1), self.figures[0, least], -1)
        # A higher lambda may have the same power and a smaller expected sample size.
        self.evaluate(places[:, at_least(powers, max(powers.max(), 0))].ravel())
