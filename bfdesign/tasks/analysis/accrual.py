"""A trial's enrolment against its plan. It depends on no outcome and no arm, and keeps no date."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...spec.models import Spec
from ...trial.enrolment import everyone_enrolled, months_and_enrolled
from ...trial.kinds import Trial, whole_total

if TYPE_CHECKING:
    from ...data.patients import PatientList

_SECONDS_IN_A_MONTH = 365.25 / 12 * 24 * 60 * 60
# Over a shorter time, a rate a month would be an extrapolation.
_FEWEST_MONTHS = 1


@dataclass(frozen=True)
class Progression:
    """From the first patient to the latest: the `months`, and the patients a month in all arms together.

    The plan takes `planned_months` for as many patients, of which it waits `paused_months` for analyses.
    """

    months: float
    rate: float
    planned_months: float
    paused_months: float


@dataclass(frozen=True)
class Accrual:
    """`planned` are the patients to enrol in the whole trial, with any dropout and reference arm."""

    planned: int
    progression: Progression | None = None


def _months(patients: "PatientList") -> float | None:
    """None where the order is in mere numbers, or where day-first and month-first give different times."""
    from ...data.dates import is_date  # Only a file needs the readers.
    from ...data.roles import ORDER

    spans = {max(times) - min(times) for times in patients.times}
    if len(spans) != 1 or not all(map(is_date, patients.table.columns[ORDER.name])):
        return None
    return spans.pop() / _SECONDS_IN_A_MONTH


def _progression(spec: Spec, plan: Trial, patients: "PatientList") -> Progression | None:
    pace = spec.timeline
    if not pace.accrual or (months := _months(patients)) is None or months < _FEWEST_MONTHS:
        return None
    enrolled = len(patients.patients)
    paused = 0.0
    if pace.pause and pace.follow_up:
        _, at_the_looks = months_and_enrolled(spec, plan)
        # With dropout a look's size is a fraction, which its last patient rounds up.
        paused = pace.follow_up * sum(1 for size in at_the_looks[:-1] if round(size, 6) <= enrolled - 1)
    # The first patient only starts the clock.
    later = enrolled - 1
    return Progression(months, later / months, later / pace.accrual + paused, paused)


def accrual(spec: Spec, plan: Trial, patients: "PatientList | None") -> Accrual:
    """Counts have no `patients`."""
    planned = whole_total(plan, everyone_enrolled(spec, plan))
    return Accrual(planned, _progression(spec, plan, patients) if patients else None)
