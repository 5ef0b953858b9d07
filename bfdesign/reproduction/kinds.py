"""What the script needs beyond one rule in counts."""

from ..result import Result
from .part import Part


def whole_trial_of(result: Result) -> Part | None:
    """None where the trial follows one rule in counts."""
    return None


def additions_of(result: Result) -> list[Part]:
    return []
