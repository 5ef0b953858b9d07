"""The patients to enrol, allowing for those who give no outcome, and the time that this takes."""

import math
from fractions import Fraction
from typing import assert_never

import numpy as np

from ..exact.lattice import Floats, Size
from ..spec.models import Spec
from .kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, whole_total


def _to_enrol(evaluable: int, dropout: float) -> int:
    """The patients of one arm. Each arm is rounded up, so that each expects its evaluable patients."""
    return math.ceil(evaluable / (1 - Fraction(dropout).limit_denominator(10**9)))


def enrolled_size(trial: Trial, dropout: float) -> Size:
    """The trial's final size, with the dropout added."""
    match trial:
        case Arm() | Safety() | Several() | Estimation() | TwoEndpoints():
            final = trial.sizes[-1]
            return Size(_to_enrol(final.control, dropout), _to_enrol(final.treatment, dropout))
        case Basket():
            return Size(0, sum(_to_enrol(cohort.looks[-1], dropout) for cohort in trial.cohorts))
        case _:
            assert_never(trial)


def _dropout(spec: Spec) -> float:
    """Unless the spec says otherwise, every patient gives an outcome."""
    return spec.dropout or 0


def everyone_enrolled(spec: Spec, trial: Trial) -> Size:
    """The same with any reference arm."""
    return spec.with_reference_arm(enrolled_size(trial, _dropout(spec)))


def months_and_enrolled(spec: Spec, trial: Trial) -> tuple[Floats, Floats]:
    """By look, the months since enrolment began and the patients enrolled, under steady accrual."""
    pace, sizes = spec.timeline, map(spec.with_reference_arm, trial.sizes)
    assert pace.accrual and pace.follow_up is not None
    needed = np.array([whole_total(trial, size) for size in sizes]) / (1 - _dropout(spec))
    waits = np.arange(1, needed.size + 1) if pace.pause else 1
    months = needed / pace.accrual + waits * pace.follow_up
    enrolled = needed if pace.pause else np.minimum(needed + pace.accrual * pace.follow_up, needed[-1])
    return months, enrolled
