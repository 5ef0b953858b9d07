"""The Beta with a given equal-tailed interval."""

import math
from collections.abc import Callable

from scipy import special

from .beta import Beta

_LOG_SIZES = (math.log(1e-4), math.log(1e8))


def _root(is_below: Callable[[float], bool], low: float, high: float) -> float:
    for _ in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if is_below(middle) else (low, middle)
    return (low + high) / 2


def beta_with_interval(low: float, high: float, probability: float) -> Beta:
    """For each a + b, one mean puts the lower tail in place, and the upper tail then falls with a + b."""
    tail = (1 - probability) / 2

    def with_log_size(log_size: float) -> Beta:
        def at(logit: float) -> tuple[float, float]:
            return math.exp(log_size) / (1 + math.exp(-logit)), math.exp(log_size) / (1 + math.exp(logit))

        return Beta(*at(_root(lambda logit: special.betainc(*at(logit), low) > tail, -30, 30)))

    def is_too_wide(log_size: float) -> bool:
        found = with_log_size(log_size)
        return bool(special.betainc(found.b, found.a, 1 - high) > tail)

    return with_log_size(_root(is_too_wide, *_LOG_SIZES))
