"""What the summary and the protocol text say about dropout."""

from collections.abc import Iterator

from ...common.wording import percent
from ...output.content import phrases
from ...output.content.plan import Voice
from ...output.content.protocol import DESIGN
from ...result.model import Result, has_departed, plan_of
from ...result.to_trial import trial_of
from ...trial.enrolment import enrolled_size
from ..parts import Words


def _enrolled(result: Result) -> str:
    up_to = "up to " if len(plan_of(result).looks) > 1 else ""
    return up_to + phrases.whole_trial(
        result, enrolled_size(trial_of(plan_of(result)), result.spec.dropout or 0)
    )


class _Words(Words):
    def opening(self, result: Result) -> str | None:
        if not (dropout := result.spec.dropout) or has_departed(result):
            return None
        evaluable = (
            f"to have {result.groups.n_max if result.groups else result.looks[-1].total} evaluable after "
            f"{percent(dropout)}% dropout"
        )
        later = " The sizes below count evaluable patients." if len(result.looks) > 1 else ""
        return f"Enrol {_enrolled(result)}, {evaluable}.{later}"

    def protocol(self, result: Result, voice: Voice) -> Iterator[tuple[str, str]]:
        if dropout := result.spec.dropout:
            will_enrol = "the original plan was to enrol" if has_departed(result) else "the trial will enrol"
            allowance = f"To allow for {percent(dropout)}% dropout, {will_enrol} {_enrolled(result)}."
            yield DESIGN, f"All sizes count evaluable patients. {allowance}"


PART = _Words()
