"""Format version 1 of result.json, to and from a trial. Only this package knows the format's quirks."""

from .looks import CONCLUSIONS, LookResult, occurring
from .model import (
    Result,
    figures_of,
    has_departed,
    has_left_its_design,
    intended,
    plan_of,
    simulated_trials,
    steps_of,
)
from .profile import Profile, Row
from .to_trial import rule_of, trial_of

__all__ = [
    "CONCLUSIONS",
    "LookResult",
    "Profile",
    "Result",
    "Row",
    "figures_of",
    "has_departed",
    "has_left_its_design",
    "intended",
    "occurring",
    "plan_of",
    "rule_of",
    "simulated_trials",
    "steps_of",
    "trial_of",
]
