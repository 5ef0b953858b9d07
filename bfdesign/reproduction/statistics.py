"""The statistic from which the script derives the boundaries, in designs without a Bayes factor."""

from ..result import Result
from .part import Part


def statistic_of(result: Result) -> Part | None:
    """None where the design is stated in counts."""
    return None
