"""What the summary says about dropout."""

from ...common.wording import percent
from ...result import Result, plan_of, trial_of
from ...trial.enrolment import enrolled_size
from ...trial.kinds import whole_total
from ..words import phrases


def _enrolled(result: Result, dropout: float) -> str:
    plan = trial_of(plan_of(result))
    return "up to " * (len(plan.sizes) > 1) + phrases.whole_trial(plan, enrolled_size(plan, dropout))


def instruction(result: Result, dropout: float) -> str:
    trial = trial_of(result)
    evaluable = f"to have {whole_total(trial, trial.sizes[-1])} evaluable after {percent(dropout)}% dropout"
    later = " The sizes below count evaluable patients." if len(trial.sizes) > 1 else ""
    return f"Enrol {_enrolled(result, dropout)}, {evaluable}.{later}"
