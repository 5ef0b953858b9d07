"""The design in words that a clinician can check."""

from collections.abc import Sequence

from ..designs.dispatch import describe
from ..result import LookResult, Result
from ..wording import listed
from . import phrases


def title(result: Result) -> str:
    return phrases.sentence_case(describe(result).title)


def plan(result: Result) -> list[str]:
    """One sentence or two for the interims, and for the last look."""
    wording, (*interims, final) = describe(result), result.looks
    two_sided = result.spec.hypotheses.is_two_sided
    if two_sided:
        sides = "efficacy if the treatment did better, and harm if it did worse"
        success = f"Reject H0 {_when(result, [final], wording.efficacy[-1:], None)}: {sides}."
    else:
        success = f"Declare efficacy {_when(result, [final], wording.efficacy[-1:], 'efficacy')}."
    if not interims:
        return [f"Enrol {phrases.patients(final.size)}. {success}"]
    start = f"Enrol {phrases.patients(interims[0].size)}."
    if len(interims) > 1:
        start = f"Look after {phrases.schedule([look.total for look in interims])} patients."
    if 1 < len(interims) < 6:
        later = (_size(look) for look in interims[1:])
        start = f"Look after {listed([phrases.patients(interims[0].size), *later])}."
    stops = []
    for conclusion, criteria in (("futility", wording.futility), ("efficacy", wording.efficacy)):
        if any(any(look.rows(conclusion)) for look in interims):
            reason = "efficacy or harm" if two_sided and conclusion == "efficacy" else conclusion
            counts = None if reason != conclusion else conclusion
            stops.append(f"for {reason} {_when(result, interims, criteria[:-1], counts)}")
    stop = f"Stop {', and '.join(stops)}." if stops else "No outcome stops the trial there."
    return [f"{start} {stop}", f"{'Otherwise go' if stops else 'Go'} on to {_size(final)}. {success}"]


def _size(look: LookResult) -> str:
    return f"{look.total} ({look.control}, {look.treatment})" if look.control else str(look.total)


def _when(
    result: Result, looks: Sequence[LookResult], criteria: Sequence[str], conclusion: str | None
) -> str:
    """The criterion, and at one look of a single arm the counts that meet it."""
    counts = ""
    if conclusion and len(looks) == 1 and not looks[0].control:
        counts = phrases.count_words(getattr(looks[0], conclusion), looks[0].total, phrases.noun(result.spec))
    if not criteria:
        return f"with {counts}" if counts else "at the counts in the decision table"
    if len(set(criteria)) > 1:
        each = (f"{criterion} at {look.total}" for criterion, look in zip(criteria, looks, strict=True))
        return f"if {listed(each, 'or')}"
    return f"if {criteria[0]} ({counts})" if counts else f"if {criteria[0]}"
