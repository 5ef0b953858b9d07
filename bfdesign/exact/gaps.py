"""Thresholds that lie between the values of a discrete statistic, and can be written in few digits."""

import math
from decimal import ROUND_CEILING, Decimal

import numpy as np

from .lattice import Floats
from .ties import TIE


def gaps(values: Floats, low: float, high: float) -> Floats:
    """The intervals between low and high that no value falls in or ties with, as rows in rising order."""
    inside = np.sort(values[(values > low) & (values < high)])
    starts, ends = np.append(low, inside) * (1 + 3 * TIE), np.append(inside, high) * (1 - 3 * TIE)
    found: Floats = np.stack((starts, ends), axis=1)[starts < ends]
    return found


def short_decimal(gap: Floats) -> float:
    """The decimal with the fewest digits inside a gap; of several, the one nearest its middle."""
    low, high = float(gap[0]), float(gap[1])
    if high <= 0 or low < 0:
        return -short_decimal(-gap[::-1]) if high <= 0 else 0.0
    middle, places = (low + high) / 2, -math.floor(math.log10(high))
    while True:
        least = Decimal(math.nextafter(low, math.inf)).quantize(Decimal(1).scaleb(-places), ROUND_CEILING)
        for candidate in (round(middle, places), float(least)):
            if low < candidate <= high:
                return candidate
        places += 1
