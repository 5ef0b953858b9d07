"""Comparisons with a threshold. Exact ties occur, and rounding noise must not decide them."""

from typing import overload

from .lattice import Floats, Region

TIE = 1e-9


@overload
def at_least(value: float, threshold: float) -> bool: ...
@overload
def at_least(value: Floats, threshold: float | Floats) -> Region: ...
def at_least(value: float | Floats, threshold: float | Floats) -> bool | Region:
    """Whether the value reaches a non-negative threshold, or is within a relative `TIE` of it."""
    return value >= threshold * (1 - TIE)


@overload
def at_most(value: float, threshold: float) -> bool: ...
@overload
def at_most(value: Floats, threshold: float | Floats) -> Region: ...
def at_most(value: float | Floats, threshold: float | Floats) -> bool | Region:
    """Whether the value stays under a non-negative threshold, or is within a relative `TIE` of it."""
    return value <= threshold * (1 + TIE)
