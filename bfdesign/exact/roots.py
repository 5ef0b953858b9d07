"""The root of a rising function. SciPy's solvers would take longer to import than most commands run."""

from collections.abc import Callable


def rising_root(function: Callable[[float], float], low: float, high: float, start: float) -> float:
    """To about 1e-11, by secant steps. It bisects where they leave the bracket, or are too many.

    The function is never called at the two ends.
    """
    place, before = start, None
    for step in range(60):
        value = function(place)
        low, high = (place, high) if value < 0 else (low, place)
        following = place + (0.01 if value < 0 else -0.01)
        if before and value != before[1]:
            following = place - value * (place - before[0]) / (value - before[1])
        if abs(following - place) < 1e-11 or high - low < 1e-11:
            break
        before = place, value
        place = following if low < following < high and step < 15 else (low + high) / 2
    return place
