"""The operating characteristics of BOP2 over a grid of parameters."""

from collections.abc import Sequence

import numpy as np

from ...common.progress import track
from ...exact.lattice import Floats, Integers
from ...exact.screen_counts import between_boundaries
from ...exact.ties import TIE, at_least, at_most
from ...search.single_arm import Setting
from .rules import thresholds

_BOUNDARIES_AT_ONCE = 1_000_000


class GridFigures:
    """The operating characteristics at the grid points, evaluated on request.

    `figures` has one row each for the power, the type-I error and the expected sample size, with NaN at the
    points not yet evaluated.
    """

    def __init__(self, setting: Setting, posteriors: Sequence[Floats], points: Floats) -> None:
        self._setting, self._points = setting, points
        self._posteriors = [np.maximum.accumulate(each) for each in posteriors]
        self._totals = [each.size - 1 for each in posteriors]
        self.figures = np.full((3, len(points)), np.nan)

    def _boundaries(self, points: Floats) -> Integers:
        """The smallest count that continues and the smallest that rejects H0, by look and grid point.

        The posterior rises with the count.
        """
        found = np.empty((2, len(self._totals), len(points)), dtype=np.int64)
        for index, posterior in enumerate(self._posteriors):
            futility, efficacy = thresholds(self._totals[index] / self._totals[-1], *points.T)
            found[0, index] = np.searchsorted(posterior, futility * (1 - TIE))
            found[1, index] = np.maximum(np.searchsorted(posterior, efficacy * (1 - TIE)), found[0, index])
        return found

    def evaluate(self, indices: Integers) -> None:
        setting, batch = self._setting, max(1, _BOUNDARIES_AT_ONCE // len(self._totals))
        indices = indices[np.isnan(self.figures[0, indices])]
        for start in track(range(0, indices.size, batch), "Grid"):
            chunk = indices[start : start + batch]
            boundaries = self._boundaries(self._points[chunk])
            # Most points share their rule with others.
            keys = np.ascontiguousarray(boundaries.reshape(-1, chunk.size).T, dtype=np.int16)
            _, first, inverse = np.unique(
                keys.view(f"V{keys[0].nbytes}").ravel(), return_index=True, return_inverse=True
            )
            going_on, succeeding = boundaries[..., first]
            power = between_boundaries(self._totals, going_on, succeeding, setting.p1)[0]
            type1, size = between_boundaries(self._totals, going_on, succeeding, setting.p0)
            if not setting.binding:
                type1 = between_boundaries(self._totals, np.zeros_like(going_on), succeeding, setting.p0)[0]
            self.figures[:, chunk] = np.array([power, type1, size])[:, inverse]

    def bisect_lambda(self, lambdas: Sequence[float]) -> None:
        """Evaluate only the grid points that can be optimal, by bisection on lambda.

        Power and type-I error both fall as lambda, the grid's outermost axis, rises.
        """
        places = np.arange(len(self._points)).reshape(len(lambdas), -1)[np.argsort(lambdas, kind="stable")]
        columns = np.arange(places.shape[1])
        low, high = np.zeros(columns.size, dtype=int), np.full(columns.size, len(lambdas) - 1)
        while (low < high).any():
            middle = (low + high) // 2
            self.evaluate(tried := places[middle, columns])
            holds = at_most(self.figures[1, tried], self._setting.type1)
            low, high = np.where(holds, low, np.minimum(middle + 1, high)), np.where(holds, middle, high)
        self.evaluate(least := places[low, columns])
        powers = np.where(at_most(self.figures[1, least], self._setting.type1), self.figures[0, least], -1)
        # A higher lambda may have the same power and a smaller expected sample size.
        self.evaluate(places[:, at_least(powers, max(powers.max(), 0))].ravel())
