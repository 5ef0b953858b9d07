"""A bisection that starts from a guess, for tests that are slow."""

from bisect import bisect_left
from collections.abc import Callable


def first_true(holds: Callable[[int], bool], first: int, last: int, guess: int) -> int:
    """The least of `first` to `last` from which the test holds, or `last` if it holds for none before.

    The search widens from the guess in growing strides, and then bisects. So a good guess needs few tests.
    """
    low, high, stride = guess - 1, guess, 1
    while high < last and not holds(high):
        low, high, stride = high, min(high + stride, last), 4 * stride
    if high == guess:
        while low >= first and holds(low):
            stride *= 4
            low, high = max(low - stride, first - 1), low
    return bisect_left(range(high), True, lo=low + 1, key=holds)
