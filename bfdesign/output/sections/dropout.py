"""What the summary and the protocol text say about dropout."""

from ...common.wording import percent
from ...result import Result, has_departed, plan_of, trial_of
from ...trial.enrolment import enrolled_size
from ...trial.kinds import whole_total
from . import phrases


def _enrolled(result: Result, dropout: float) -> str:
    plan = trial_of(plan_of(result))
    return "up to " * (len(plan.sizes) > 1) + phrases.whole_trial(plan, enrolled_size(plan, dropout))


def instruction(result: Result, dropout: float) -> str:
    trial = trial_of(result)
    evaluable = f"to have {whole_total(trial, trial.sizes[-1])} evaluable after {percent(dropout)}% dropout"
    later = " The sizes below count evaluable patients." if len(trial.sizes) > 1 else ""
    return f"Enrol {_enrolled(result, dropout)}, {evaluable}.{later}"


def allowance(result: Result, dropout: float) -> str:
    will_enrol = "the original plan was to enrol" if has_departed(result) else "the trial will enrol"
    return (
        "All sizes count evaluable patients. "
        f"To allow for {percent(dropout)}% dropout, {will_enrol} {_enrolled(result, dropout)}."
    )
