"""The rule for sample sizes other than planned: a sentence for the text, and the rest for the appendix."""

from collections.abc import Iterator
from typing import assert_never

from ....designs.registry import family_of, terms_of
from ....result import LookResult, Result, has_departed, intended, occurring, plan_of, trial_of
from ....search.implied_targets import with_implied_targets
from ....search.targets import TYPE1_ERRORS, only
from ....spec.models import Spec
from ....tasks.true_rates import open_interims
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, response_sizes
from ...words import names
from ...words.conditions import interims_over
from ...words.numbers import StatedFigures, chance


def commitment(result: Result) -> str:
    """The whole rule if that is one sentence, and otherwise a pointer to it."""
    sentences = list(_sentences(result))
    if len(sentences) < 2:
        return "".join(sentences)
    return f"{_condition(result)} the boundaries are adapted by the rule that is laid down in the appendix."


def algorithm(result: Result) -> str:
    """The rule where the text only points to it. Other kinds of trial state theirs in full."""
    match trial := trial_of(result):
        case Arm() | Safety() | Several():
            sentences = list(_sentences(result))
            return " ".join(sentences) if len(sentences) > 1 else ""
        case Basket() | Estimation() | TwoEndpoints():
            return ""
        case _:
            assert_never(trial)


def _movable(result: Result) -> list[LookResult]:
    """The interim analyses that can still come at another size."""
    return [] if result.given else intended(result).looks[interims_over(result) : -1]


def _condition(result: Result) -> str:
    differs = "nevertheless differs" if plan_of(result).spec.analysis.overrun == "planned" else "differs"
    where = "an analysis"
    if result.amendments:
        where = "a later analysis" if _movable(result) else "the final analysis"
    return (
        f"If the number of evaluable patients at {where} {differs} from {names.plan(result.spec)}, for "
        "reasons unrelated to the outcomes,"
    )


def _sentences(result: Result) -> Iterator[str]:
    plan = plan_of(result)
    trial = trial_of(plan)
    if "actual" in plan.spec.unused or (response_sizes(trial) and not trial.response):
        return
    if not trial.response:
        yield f"{_condition(result)} toxicity is still assessed at its planned numbers of patients."
        yield _at_the_end(result)
        return
    spec = with_implied_targets(plan.spec)
    if result.given:
        yield from _within_the_conditional_error(result)
    else:
        yield from _of_response(result, spec)
    may_reject = {"efficacy", "harm"} & set(occurring(_movable(result)))
    if may_reject and not (spec.share_spent(1) or spec.is_nominal):
        yield (
            f"An interim analysis may spend no more of the type-I error than {names.plan(result.spec)} does "
            "by then."
        )
    if trial.toxicity:
        yield "Toxicity is still assessed at its planned numbers of patients."
        yield _at_the_end(result)


def _at_the_end(result: Result) -> str:
    has_lost_its_target = result.amendments and not result.spec.toxicity.false_stop
    limit = "that of the amended plan" if has_lost_its_target else "its target"
    return (
        f"If {names.who_stops(result.spec)} ends at another number, toxicity is assessed then too, with a "
        f"boundary that keeps the probability of a stop at the acceptable rate within {limit}."
    )


def _of_response(result: Result, spec: Spec) -> Iterator[str]:
    start = _condition(result)
    has_target = bool(only(spec.targets.listed, TYPE1_ERRORS))
    error = "family-wise error" if spec.targets.familywise else "type-I error"
    bound = "its target" if has_target else f"the planned {StatedFigures.of(plan_of(result))['freq_type1']}"
    if spec.only_monitors:
        yield f"{start} the same thresholds apply."
    elif spec.is_nominal and not has_target:
        yield f"{start} the test is run at the same nominal level."
    elif spec.share_spent(1):
        yield f"{start} its boundary is recalculated from the spending function."
        yield (
            "The information fraction is that number divided by the "
            f"{'amended' if result.amendments else 'planned'} maximum."
        )
        yield "The final analysis spends all the type-I error that remains."
    elif family_of(spec.design).thresholds_of(spec):
        same = "the same thresholds apply"
        if not spec.two_arms:  # There the rule is stated in counts, which do not stay the same.
            same = f"the numbers of {terms_of(spec).counted} are recalculated from the same thresholds"
        yield (
            f"{start} {same}, but the criterion for success is made stricter if the exact {error} would "
            f"exceed {bound}."
        )
    else:
        yield f"{start} the boundaries are recalculated for that number."
        yield (
            f"The criterion for success is then the least strict that keeps the exact {error} within {bound}."
        )
        if "futility" in occurring(_movable(result)):
            yield (
                "A futility boundary stops as often as it can while the probability of a stop at the "
                f"planned {'rates' if spec.two_arms else 'rate'} stays within a limit."
            )
            yield (
                f"At each planned analysis, that limit is {names.plan(result.spec)}'s probability of "
                f"{_planned_futility(result)}."
            )
            yield "From zero at the start, it runs linearly through these values."


def _planned_futility(result: Result) -> str:
    """In two stages its two values are given, unless the trial has left that plan."""
    plan = intended(result)
    if plan.looks[-1].leaves_open or "harm" in occurring(plan.looks):
        return "futility by then"
    said, values = StatedFigures.of(plan), ""
    if len(plan.looks) == 2 and said.has("freq_power") and not has_departed(result):
        first, last = (names.analysis_size(plan.spec, look) for look in plan.looks)
        early = said["freq_early_futility_h1"]
        values = f" ({early} at {first} patients and {chance(1 - said.values['freq_power'])} at {last})"
    return f"ending without success by then{values}"


def _within_the_conditional_error(result: Result) -> Iterator[str]:
    spec, allowed = result.spec, result.amendments[-1].conditional_error
    assert allowed is not None
    how = "the criterion for success is the least strict that keeps the conditional type-I error within"
    if family_of(spec.design).thresholds_of(plan_of(result).spec):
        how = (
            "the original threshold for success applies, but is made stricter if the conditional type-I "
            "error would exceed"
        )
    if open_interims(result):
        yield "An interim analysis that is still to come cannot be moved to another size."
    yield f"{_condition(result)} {how} {chance(allowed)}."
