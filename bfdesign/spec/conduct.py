"""The sections on how the trial runs: its pace, and the sample sizes that it actually reached."""

from typing import Self

from ..exact.lattice import Size
from .fields import Section, key
from .values import compounds, scalars
from .values.bounds import Bounds, takes
from .values.compounds import Looks

_ACCRUAL = Bounds(least=0.001, most=100_000)
_REFERENCE_ARM = Bounds(least=0.01, most=10)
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


@takes(_REFERENCE_ARM)
def read_reference_arm(value: object) -> float:
    try:
        if (ratio := scalars.real(value)) in _REFERENCE_ARM:
            return ratio
    except scalars.Invalid:
        pass
    raise scalars.Invalid(
        f"{scalars.shown(value)} is not a number from 0.01 to 10. Give the control patients for each on "
        "treatment: 0.5 if two are treated for every control."
    )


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

    def filled(self) -> Self:
        if not self.is_given:
            return self
        return self.but(follow_up=self.follow_up or 0.0, pause=self.pause is not False)


class Actual(Section):
    about = (
        "The sample sizes at which the analyses took place. The design is adapted to them. "
        "A selection without r has no boundary to adapt, and refuses this section."
    )
    is_never_guessed = True

    interims: Looks | None = key(
        None,
        compounds.interims,
        "interims",
        "The interim analyses that took place, written like looks; [] for none. Default: as planned.",
    )
    final: int | Size | None = key(
        None,
        compounds.final_look,
        "look",
        "The size of the final analysis. Without it, the trial is still running.",
    )

    @property
    def is_given(self) -> bool:
        return self.interims is not None or self.final is not None
