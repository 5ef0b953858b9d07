"""The whole plan in words: how many to enrol, and every rule by which the trial decides."""

from collections.abc import Iterator
from typing import assert_never

from ...common.wording import counted, listed, number, percent, sentence_case
from ...result import Result, figures_of, has_departed, intended, trial_of
from ...spec.models import Spec
from ...trial.enrolment import enrolled_size, everyone_enrolled
from ...trial.kinds import (
    Arm,
    Basket,
    Estimation,
    Safety,
    Several,
    Trial,
    TwoEndpoints,
    response_sizes,
    whole_total,
)
from ..words import basket, pairs, phrases, ranking
from ..words.estimation import estimand, interval_in_words
from ..words.sizes import for_one
from .response_rule import IN_THE_TABLE, past_interims, patients_so_far, response_rule, stop

_NAMED_LOOKS = 4


def instructions(result: Result) -> list[str]:
    """The plan as the terminal gives it, a line for each step."""
    spec = result.spec
    trial = trial_of(result)
    plan = trial_of(intended(result))
    opening = (
        [_with_dropout(result, trial, spec.dropout)] if spec.dropout and not has_departed(result) else []
    )
    control = [_reference_arm(spec, plan)] if spec.reference_arm else []
    past = past_interims(result) if response_sizes(trial) else ()
    return [*past, *opening, *_steps(result, trial, says_enrolment=not opening), *control]


def _enrol(result: Result) -> str:
    return "In all, enrol" if result.amendments else "Enrol"


def _with_dropout(result: Result, trial: Trial, dropout: float) -> str:
    enrolled = phrases.whole_trial(trial, enrolled_size(trial, dropout))
    evaluable = f"to have {whole_total(trial, trial.sizes[-1])} evaluable after {percent(dropout)}% dropout"
    if len(trial.sizes) > 1:
        return f"{_enrol(result)} up to {enrolled}, {evaluable}. The sizes below count evaluable patients."
    return f"{_enrol(result)} {enrolled}, {evaluable}."


def _steps(result: Result, trial: Trial, says_enrolment: bool) -> Iterator[str]:
    spec = result.spec

    def enrolment(may_stop: bool) -> Iterator[str]:
        """Where the sizes in the rules do not say how many to enrol."""
        if says_enrolment:
            patients = phrases.whole_trial(trial, trial.sizes[-1])
            yield f"{_enrol(result)} up to {patients}." if may_stop else f"{_enrol(result)} {patients}."

    match trial:
        case Arm() | Safety():
            yield from _of_one_arm(result, trial, says_enrolment)
        case Several():
            yield from enrolment(len(trial.sizes) > 1)
            if trial.response:
                yield _of_each_treatment(result)
            yield from _of_one_arm(result, trial.arm, says_enrolment=False)
            yield _selection(result, trial)
        case Basket():
            yield from (*enrolment(basket.has_stops(trial)), *basket.rule(trial), *basket.findings(result))
        case Estimation():
            yield from enrolment(may_stop=False)
            yield f"Estimate {estimand(spec)}, with its {interval_in_words(spec)}. Nothing is tested."
            yield from _of_toxicity(result, trial)
            yield from _how_often_narrow(result)
        case TwoEndpoints():
            yield from (*_of_two_endpoints(result, trial, says_enrolment), *_of_toxicity(result, trial))
        case _:
            assert_never(trial)


def _of_toxicity(result: Result, trial: Trial) -> Iterator[str]:
    if not trial.toxicity:
        return
    counts = trial.toxicity.stopping_counts
    stops = [f"{count} of {total}" for total, count in counts.items() if total > patients_so_far(result)]
    if not stops:
        yield "No number of toxicities stops the trial."
    elif len(stops) > _NAMED_LOOKS:
        first = "next" if result.amendments else "first"
        yield f"{stop(result)} for toxicity {IN_THE_TABLE} ({first} {stops[0]} patients, last {stops[-1]})."
    else:
        yield f"{stop(result)} for toxicity if it occurs in at least {listed(stops, 'or')} patients."


def _of_one_arm(result: Result, arm: Arm | Safety, says_enrolment: bool) -> Iterator[str]:
    if arm.response:
        yield from response_rule(result, says_enrolment)
    yield from _of_toxicity(result, arm)


def _reference_arm(spec: Spec, plan: Trial) -> str:
    size = everyone_enrolled(spec, plan)
    up_to = "up to " if len(plan.sizes) > 1 else ""
    return (
        f"Also randomise {up_to}{counted(size.control, 'patient')} to a control arm, for "
        f"{whole_total(plan, size)} in all. That arm decides nothing, and the other sizes leave it out."
    )


def _of_each_treatment(result: Result) -> str:
    """What a reader must know before the rule that each treatment follows."""
    two_arms = result.spec.two_arms
    if two_arms:
        sentences = ["Each treatment is compared with control by the following rule."]
    else:
        sentences = ["Each treatment is judged by the following rule."]
    if len(result.looks) > 1:
        sentences.append(f"Its sample sizes are those of one {'comparison' if two_arms else 'treatment'}.")
    if len(result.looks) > 1 and two_arms:
        sentences.append("The control arm continues while any treatment does.")
    return " ".join(sentences)


def _selection(result: Result, trial: Several) -> str:
    spec = result.spec
    if trial.choice == "in sequence":
        return (
            f"The treatments are tested in a fixed sequence ({', '.join(spec.group_names)}): "
            "each succeeds only if all before it do."
        )
    if trial.choice == "side by side":
        return "The treatments stand side by side, and none is selected."
    best = ranking.selected_by(spec)
    if spec.toxicity.cost:
        best += f", which is {ranking.score(spec)}"
    among = "the successful treatment" if trial.response else "the treatment"
    stops_early = any(any(look.rows("efficacy")) for look in result.looks[:-1])
    earlier = "; an earlier success beats a later one" if stops_early else ""
    close_call = sentence_case(ranking.close_call(spec))
    return f"Select {among} with {best}{earlier}. {close_call} {ranking.settled(spec)}."


def _how_often_narrow(result: Result) -> Iterator[str]:
    """What a formula for the width at the expected rates does not show."""
    likely = result.search.get("likely_narrow")
    chance = figures_of(result)["probability"]
    if not likely or chance >= likely["probability"]:
        return
    text = f"The interval is as narrow as its target in only {min(chance, 0.89):.0%} of trials."
    wanted = f"{percent(likely['probability'])}%"
    if likely["total"]:
        size = f"{phrases.patients(result.spec.size_of(likely['total']))}{for_one(result)}"
        evaluable = ", all evaluable" if result.spec.dropout else ""
        how = f"To ask for that, add targets.probability: {number(likely['probability'])}."
        yield f"{text} For {wanted} it takes {size}{evaluable}. {how}"
    else:
        yield f"{text} No size within the limits makes that {wanted}."


def _of_two_endpoints(result: Result, trial: TwoEndpoints, says_enrolment: bool) -> Iterator[str]:
    spec = result.spec
    *interims, final = (look for look in trial.looks if look.total > patients_so_far(result))
    success = f"Declare efficacy if {pairs.condition(spec, final, 'efficacy')}."
    if result.amendments and not interims:
        yield f"Continue to {final.total} in total. {success}"
        return
    if not interims:
        yield f"Enrol {counted(final.total, 'patient')}. {success}" if says_enrolment else success
        return
    if len(interims) > 1:
        sizes = phrases.schedule([look.total for look in interims])
        yield f"Hold interim analyses after {sizes} patients. Stop at the counts in the decision table."
    else:
        (look,) = interims
        verb = "Enrol" if says_enrolment and not result.amendments else "Hold an interim analysis after"
        stops = (f"Stop for {name} if {pairs.condition(spec, look, name)}." for name in pairs.stops_of(look))
        yield " ".join([f"{verb} {counted(look.total, 'patient')}.", *stops])
    yield f"Otherwise continue to {final.total} in total. {success}"
