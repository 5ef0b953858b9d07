"""The section `timeline`."""

from typing import Self

from ...spec.base import BaseSpec
from ...spec.fields import Section, key, section
from ...spec.values import scalars
from ...spec.values.bounds import Bounds, takes

_ACCRUAL = Bounds(least=0.001, most=100_000)
_FOLLOW_UP = Bounds(least=0, most=1_200)


@takes(_ACCRUAL)
def read_accrual(value: object) -> float:
    if (rate := scalars.real(value)) not in _ACCRUAL or "%" in str(value):
        raise scalars.Invalid(
            f"{scalars.shown(value)} is no rate of accrual. Give the patients a month, like 2.5."
        )
    return rate


@takes(_FOLLOW_UP)
def read_follow_up(value: object) -> float:
    if (months := scalars.real(value)) not in _FOLLOW_UP or "%" in str(value):
        raise scalars.Invalid(f"{scalars.shown(value)} is no time of follow-up. Give it in months, like 4.")
    return months


class Pace(Section):
    about = "How fast patients enrol and their outcomes arrive, for the trial's duration."

    accrual: float | None = key(
        None, read_accrual, "number", "The patients enrolled a month, in the whole trial. Required."
    )
    follow_up: float | None = key(
        None, read_follow_up, "number", "The months from a patient's enrolment to the outcome. Default 0."
    )
    pause: bool | None = key(
        None, scalars.switch, "switch", "Enrolment waits for each interim analysis. Default true."
    )

    @property
    def is_given(self) -> bool:
        return any(value is not None for _, value in self)


class WithTimeline(BaseSpec):
    timeline: Pace = section(Pace)

    @property
    def options(self) -> tuple[str, ...]:
        return (*super().options, "timeline") if self.timeline.is_given else super().options

    @property
    def planning_keys(self) -> tuple[str, ...]:
        return (*super().planning_keys, "timeline")

    def filled(self) -> Self:
        pace = self.timeline
        if pace.is_given:
            pace = pace.but(follow_up=pace.follow_up or 0.0, pause=pace.pause is not False)
        return super().filled().but(timeline=pace)
