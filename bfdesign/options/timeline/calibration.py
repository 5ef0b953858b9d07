"""The time and the enrolment at each look, under steady accrual."""

import numpy as np

from ...common.strict_json import rounded
from ...exact.figures import SCENARIOS
from ...result import Result
from ..parts import Calibrating
from .result import Expected, Timeline


class _Calibrating(Calibrating):
    def with_enrolment(self, result: Result) -> Result:
        spec, pace = result.spec, result.spec.timeline
        assert pace.accrual and pace.follow_up is not None and result.stopping
        needed = np.array([spec.whole_total(look.size) for look in result.looks]) / (1 - (spec.dropout or 0))
        waits = np.arange(1, needed.size + 1) if pace.pause else 1
        months = needed / pace.accrual + waits * pace.follow_up
        enrolled = needed if pace.pause else np.minimum(needed + pace.accrual * pace.follow_up, needed[-1])
        expected: dict[str, Expected | None] = dict.fromkeys(SCENARIOS)
        for scenario, stopping in result.stopping.items():
            if stopping and not result.groups:
                ends = np.sum([chances for _, chances in stopping], axis=0)
                expected[scenario] = Expected(
                    **rounded({"months": ends @ months, "enrolled": ends @ enrolled}, digits=10)
                )
        timeline = Timeline(months=rounded(months.tolist()), enrolled=rounded(enrolled.tolist()), **expected)
        return result.model_copy(update={"timeline": timeline})


PART = _Calibrating()
