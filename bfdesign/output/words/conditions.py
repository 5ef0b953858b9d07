"""What leads to each decision at one analysis, as a clause that can follow "if"."""

from ...adaptation.thresholds import threshold_at
from ...common.wording import listed
from ...designs.family import Wording
from ...designs.registry import family_of, terms_of
from ...result import LookResult, Result, has_left_its_design, occurring, plan_of
from ...result.looks import Ranges
from ...spec.models import Spec
from . import names
from .description import describe


def how_many(ranges: Ranges, total: int) -> str:
    """Counts such as "3 or fewer" or "at least 13"."""

    def span(first: int, last: int) -> str:
        if last == total:
            return "any number" if not first else "all" if first == last else f"at least {first}"
        if not first:
            return {0: "none", 1: "at most 1"}.get(last, f"{last} or fewer")
        return f"exactly {first}" if first == last else f"{first} to {last}"

    return listed((span(*each) for each in ranges), "or")


def at_most(count: int) -> str:
    """For a box or a table."""
    return f"≤{count}" if count else "0"


def responded(spec: Spec) -> str:
    return "responded" if spec.hypotheses.better > 0 else "had the event"


def respond(spec: Spec, ranges: Ranges, total: int, among: str = "") -> str:
    """A clause such as "at least 13 of the 43 respond". `among` names the patients, if they need it."""
    amount = how_many(ranges, total)
    first, last = ranges[-1] if ranges else (0, 0)
    # The verb agrees with the last number that is named.
    is_one = first == 1 < total if last == total else last <= 1
    verb = ("respond", "responds") if spec.hypotheses.better > 0 else ("have the event", "has the event")
    return f"{amount}{f' of {among}' if among else ''} {verb[is_one]}"


def decisions_at(result: Result, index: int) -> list[str]:
    """The decisions that need a condition of their own. At the end, the last one is what is left over."""
    look = result.looks[index]
    possible = occurring([look])
    if look is not result.looks[-1]:
        return possible
    found: list[str] = [name for name in ("efficacy", "harm", "futility") if name in possible]
    return [*found, "inconclusive"] if look.leaves_open else found


def interims_over(result: Result) -> int:
    """How many interim analyses came before the last amendment."""
    if not (amendments := result.spec.amendments):
        return 0
    return sum(look.total <= amendments[-1].at for look in result.looks[:-1])


def keeps_its_thresholds(result: Result) -> bool:
    """Whether the final analysis of an amended trial has the registered thresholds on the evidence."""
    assert result.planned
    is_by_threshold = family_of(result.spec.design).thresholds_of(plan_of(result).spec)
    return bool(is_by_threshold) and result.looks[-1].total not in result.planned.narrowed


def _is_as_registered(result: Result, index: int, decision: str) -> bool:
    """Whether the plan's criterion for this decision still holds after an amendment."""
    if index < len(result.looks) - 1:
        return result.looks[: index + 1] == plan_of(result).looks[:-1][: index + 1]
    # Evidence for H0 has a threshold of its own, which a stricter one for success leaves as it is.
    is_apart = decision == "futility" and result.spec.design_priors and result.looks[-1].leaves_open
    return bool(is_apart) or keeps_its_thresholds(result)


def criterion(result: Result, wording: Wording, index: int, decision: str) -> str:
    """In terms of the design's statistic. It is empty for a rule that can only be given in counts."""
    if result.amendments and _is_as_registered(result, index, decision):
        plan = plan_of(result)
        place = len(plan.looks) - 1 if index == len(result.looks) - 1 else index
        return criterion(plan, describe(plan), place, decision)
    if result.amendments and terms_of(result.spec).are_own:  # One threshold is only a part of such a rule.
        return ""
    if decision == "futility":
        return wording.futility[index] if wording.futility else ""
    if has_left_its_design(result) and result.spec.two_arms:
        return str(threshold_at(result, index) or "")
    return wording.efficacy[index] if wording.efficacy else ""


def condition_at(spec: Spec, look: LookResult, criterion: str, decision: str, among: str = "") -> str:
    """In one arm it is in counts. In two it is empty if only the decision table can give it."""
    if not spec.two_arms:
        return respond(spec, getattr(look, decision), look.total, among)
    if criterion and spec.hypotheses.is_two_sided and decision != "futility":
        favoured = names.treatment(spec) if decision == "efficacy" else names.control(spec)
        return f"{criterion} and the difference favours {favoured}"
    return criterion


def condition(result: Result, wording: Wording, index: int, decision: str, among: str = "") -> str:
    text = criterion(result, wording, index, decision)
    return condition_at(result.spec, result.looks[index], text, decision, among)
