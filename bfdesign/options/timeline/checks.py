"""The check of the timeline section."""

from collections.abc import Iterator

from ...spec.checks import Checks, Problems
from ...spec.models import Spec
from ...spec.reading.source import at
from ...spec.required import Requirement
from ..parts import Checking

_CHECKS = Checks[Spec]()
_EXAMPLE = """
# timeline:                 # optional: how long the trial takes
#   accrual: 2              # patients a month
#   follow_up: 4            # months to a patient's outcome
"""


@_CHECKS.needing("timeline")
def _timeline_has_an_accrual(spec: Spec) -> Problems:
    if spec.timeline.is_given and not spec.timeline.accrual:
        yield at("timeline.accrual", "is missing. Add the patients enrolled a month, like accrual: 2.")


class _Checking(Checking):
    checks = _CHECKS

    def requirements(self, model: type[Spec]) -> Iterator[Requirement]:
        yield Requirement(("timeline.accrual",), "timeline")

    def example(self, model: type[Spec]) -> str:
        return _EXAMPLE


PART = _Checking()
