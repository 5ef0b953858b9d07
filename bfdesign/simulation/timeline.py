"""The duration and the enrolment of simulated trials, followed from look to look."""

import math
from collections.abc import Iterator, Sequence

from .estimates import Estimated, mean_size
from .question import Data


def _calendar(result: Data) -> Iterator[tuple[float, float]]:
    """The month of each look, and the patients enrolled by then."""
    pace, evaluable = result["spec"]["timeline"], 1 - result["spec"].get("dropout", 0)
    ratio = result["spec"].get("reference_arm", 0)
    needs = [
        (look["total"] + math.ceil(round(ratio * look["total"], 9))) / evaluable for look in result["looks"]
    ]
    resumed, enrolled = 0.0, 0.0
    for need in needs:
        last_enters = resumed + (need - enrolled) / pace["accrual"]
        month, enrolled = last_enters + pace["follow_up"], need
        resumed = month if pace["pause"] else last_enters
        yield month, min(need + (month - resumed) * pace["accrual"], needs[-1])


def of_time(result: Data, scenario: str, ended_at: Sequence[int]) -> dict[str, Estimated]:
    """The estimates of the result's `timeline`, from the number of trials that ended at each look."""
    if not (exact := (result.get("timeline") or {}).get(scenario)):
        return {}
    by_name = zip(("months", "enrolled"), zip(*_calendar(result), strict=True), strict=True)
    return {
        f"timeline.{scenario}.{name}": mean_size(list(ended_at), list(values), exact[name], None)
        for name, values in by_name
    }
