"""Two outcomes in each patient, and the joint distribution of their two counts."""

import numpy as np

from .lattice import Floats


def cells_with(first: Floats, second: Floats, both: Floats) -> Floats:
    """The probabilities of one patient's four outcomes, by the first and by the second, on the first axes."""
    cells: Floats = np.array([[1 - first - second + both, second - both], [first - both, both]])
    return np.maximum(cells, 0)


def cells_at(first: Floats, second: Floats, odds_ratio: float) -> Floats:
    """The same from the two rates and the odds ratio between them."""
    if odds_ratio == 1:
        return cells_with(first, second, first * second)
    middle = 1 + (first + second) * (odds_ratio - 1)
    product = odds_ratio * first * second
    root = np.sqrt(np.maximum(middle**2 - 4 * (odds_ratio - 1) * product, 0))
    # Of the two forms of the quadratic's root, each keeps its digits where the other would not.
    both = np.where(
        middle > 0, 2 * product / np.maximum(middle + root, 1e-300), (middle - root) / (2 * (odds_ratio - 1))
    )
    return cells_with(first, second, both)


def one_more_patient(mass: Floats, cells: Floats) -> Floats:
    """The masses of the two counts are on the last two axes. The first axis is that of the cells' rates."""
    batch, rows, columns = mass.shape
    grown = np.zeros((max(batch, cells.shape[-1]), rows + 1, columns + 1))
    for first, second in np.ndindex(2, 2):
        grown[:, first : first + rows, second : second + columns] += (
            mass * cells[first, second, :, None, None]
        )
    return grown


def without_dust(mass: Floats) -> Floats:
    """Subnormal numbers would slow every later step."""
    return np.where(mass > 1e-150, mass, 0)
