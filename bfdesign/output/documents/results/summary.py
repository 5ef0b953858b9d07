"""The paragraph that opens the results, for each kind of trial."""

from collections.abc import Iterator
from typing import assert_never

from ....common.wording import counted, listed, percent, sentence_case
from ....designs.registry import terms_of
from ....tasks.analysis.course import NOT_TESTED, TOXICITY_STOP
from ....tasks.analysis.observed import ObservedEffect, observed_rate
from ....tasks.analysis.standing import Group, PassedStop, Standing
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words import analysis_plan, conduct, findings, names, pairs, selection
from ...words.numbers import rate, share, signed, span
from .one_arm import beside_the_plan, estimate_in_words, of_one_arm, patients_analysed


def _counts_of_the_groups(standing: Standing) -> Iterator[str]:
    spec = standing.spec
    data = {group.name: group.decided.data for group in standing.groups if group.decided}
    where = "in cohort" if spec.cohort_looks else "on treatment"
    rates = listed(
        f"{findings.fraction(*each.arms['treatment'])} {where} {names.quoted(name)}"
        for name, each in data.items()
    )
    total = sum(each.size.treatment for each in data.values())
    if control := standing.control:
        rates += f", against {findings.fraction(*control)} on {names.control(spec)}"
        total += control[1]
    yield f"The analysis has {counted(total, findings.patient_analysed(standing))}."
    yield from findings.not_evaluable(standing)
    yield f"{'Responses were seen' if spec.hypotheses.better > 0 else 'The event occurred'} in {rates}."


def _successful(standing: Standing) -> str:
    noun = findings.noun_of(standing.spec)
    if successful := standing.named("efficacy"):
        return names.named_groups(successful, noun)
    return f"no {noun} that was tested" if standing.named(NOT_TESTED) else f"no {noun}"


def _other_endings(standing: Standing) -> Iterator[str]:
    spec = standing.spec
    noun = findings.noun_of(spec)
    # A cohort that should have stopped has that decision even if it went on to its end.
    early = [
        group.name
        for group in standing.groups
        if group.decision == "futility"
        and not group.is_final
        and group.decided
        and group.decided.data.size.total < group.design.analyses[-1].size.total
    ]
    if early:
        yield (
            f"{sentence_case(names.named_groups(early, noun))} stopped early "
            f"{names.stops_for(spec, 'futility')}."
        )
    others = {
        "harm": f"declared {names.if_harmful(spec)}",
        TOXICITY_STOP: "too toxic",
        NOT_TESTED: "not tested, since an earlier one in the order failed",
    }
    for decision, words in others.items():
        if some := standing.named(decision):
            yield (
                f"{sentence_case(names.named_groups(some, noun))} {'was' if len(some) == 1 else 'were'} "
                f"{words}."
            )


def _of_treatments(standing: Standing) -> Iterator[str]:
    yield from _counts_of_the_groups(standing)
    if standing.tests_response:
        is_at_the_end = all(group.is_final for group in standing.groups if group.decision == "efficacy")
        needed = findings.success_criterion(standing.spec, standing.groups[0].design)
        which = ""
        if needed and is_at_the_end and standing.has_one_rule:
            which = f", which was {needed} at this size," if standing.adaptation else f", which was {needed},"
        criterion = "amended criterion" if standing.amendments and is_at_the_end else "criterion"
        yield f"The {criterion} for success{which} was met by {_successful(standing)}."
    yield from _other_endings(standing)
    yield from _toxicities(standing)
    yield from selection.outcome(standing, "was")
    yield from _against_the_others(standing)


def _toxicities(standing: Standing) -> Iterator[str]:
    seen = [
        f"{findings.fraction(*group.toxicity.counts)} on treatment {names.quoted(group.name)}"
        for group in standing.groups
        if group.toxicity
    ]
    if seen:
        yield f"Toxicity occurred in {listed(seen)}."


def _against_the_others(standing: Standing) -> Iterator[str]:
    def less(effect: ObservedEffect, other: str) -> str:
        limits = span(effect.difference_limits, signed)
        return f"{signed(effect.difference)} ({limits}) against {names.quoted(other)}"

    if not standing.advantages:
        return
    response = listed(less(each.response, each.over) for each in standing.advantages)
    yield (
        f"In percentage points, with the {rate(standing.confidence.level)} confidence interval, the "
        f"difference in its {terms_of(standing.spec).rate_name} was {response}."
    )
    if toxicity := [less(each.toxicity, each.over) for each in standing.advantages if each.toxicity]:
        yield f"That in its toxicity rate was {listed(toxicity)}."
    yield "These differences do not allow for the selection, which favours the treatment that is chosen."


def _of_a_basket(standing: Standing, trial: Basket) -> Iterator[str]:
    yield from _counts_of_the_groups(standing)
    given = "a model that borrows between cohorts" if standing.method.borrows else "its own data"
    yield (
        f"A cohort succeeded if, by {given}, the posterior probability of a rate above "
        f"{names.null_rate(trial)} was at least {rate(trial.threshold)}."
    )
    if len({each.p0 for each in trial.cohorts}) > 1:
        null_rates = (f"{rate(each.p0)} in cohort {names.quoted(each.name)}" for each in trial.cohorts)
        yield f"The null rates were {listed(null_rates)}."
    yield f"The criterion was met in {_successful(standing)}."
    yield from _other_endings(standing)


def _of_estimates(standing: Standing) -> Iterator[str]:
    spec = standing.spec
    first, *others = standing.groups
    if others:
        yield from _counts_of_the_groups(standing)
        yield from _toxicities(standing)
    elif first.decided:
        yield from patients_analysed(standing, first, first.decided)
        yield estimate_in_words(standing, first, first.decided)
    widths = [group.known.half_width for group in standing.groups if group.known]
    if widths and (target := spec.all_targets.get("half_width")) and standing.confidence == spec.confidence:
        which = "The largest half-width" if others else "Its half-width"
        yield (
            f"{which} is {100 * max(widths):.1f} percentage points, where the trial was planned for "
            f"{percent(target)}."
        )
    if stopped := standing.named(TOXICITY_STOP):
        whom = sentence_case(names.named_groups(stopped, "treatment")) if others else "The trial"
        yield f"{whom} reached the stopping boundary for toxicity."
    yield "No hypothesis was tested."


def _verdict_on_both(standing: Standing, group: Group, trial: TwoEndpoints) -> Iterator[str]:
    spec, final = standing.spec, trial.looks[-1]
    criterion = f"criterion for success, which was that {pairs.condition(spec, final, 'efficacy')}"
    if standing.amendments:
        criterion = f"amended {criterion}"
    if group.decision == TOXICITY_STOP:
        yield "The trial reached the stopping boundary for toxicity, which overrides any other conclusion."
    elif group.decision and group.look and not group.is_final:
        when = pairs.condition(spec, trial.looks[group.look - 1], group.decision)
        yield f"The trial stopped for {group.decision} at {findings.analysis_of(group)}."
        yield f"Its rule there was to stop if {when}."
    elif group.decision == "efficacy" and final.efficacy:
        yield f"The trial met its {criterion}, and {names.conclusion(spec, 'efficacy', 'was')}."
        needs = zip(group.endpoints, final.efficacy, strict=True)
        met = [pairs.outcome_name(each.name) for each, fewest in needs if each.decided.count >= fewest]
        yield (
            f"Only {met[0]} reached its cut-off."
            if len(met) == 1
            else "Both endpoints reached their cut-offs."
        )
    else:
        yield f"The trial did not meet its {criterion}."


def _of_two_endpoints(standing: Standing, trial: TwoEndpoints) -> Iterator[str]:
    (group,) = standing.groups
    if group.endpoints:
        patients = beside_the_plan(standing, group, group.endpoints[0].decided.patients)
        yield f"Of {patients}, {findings.endpoints_met(group)}."
        yield from findings.not_evaluable(standing)
    yield from _verdict_on_both(standing, group, trial)
    rates = []
    for each in (each for each in group.endpoints if each.decided.known):
        seen = observed_rate(each.decided.count, each.decided.known, standing.confidence)
        rates.append(f"{share(seen.rate)} ({span(seen.rate_limits)}) for {pairs.outcome_name(each.name)}")
    if rates:
        interims = len(trial.looks) - 1
        also = f", or for {names.interim_analyses(interims)}" if interims else ""
        yield (
            f"The rates, with their {rate(standing.confidence.level)} confidence intervals, are "
            f"{listed(rates)}. They are not adjusted for having two endpoints{also}."
        )


def summary(standing: Standing) -> str:
    spec = standing.spec
    sentences = []
    if spec.protocol.endpoint and not spec.endpoint_names:
        sentences.append(f"The primary endpoint was {spec.protocol.endpoint.rstrip('.')}.")
    sentences += conduct.amendments_in_brief(standing)
    match trial := standing.trial:
        case None | Arm() | Safety():
            sentences += of_one_arm(standing, standing.groups[0])
        case Several():
            sentences += _of_treatments(standing)
        case Basket():
            sentences += _of_a_basket(standing, trial)
        case Estimation():
            sentences += _of_estimates(standing)
        case TwoEndpoints():
            sentences += _of_two_endpoints(standing, trial)
        case _:
            assert_never(trial)
    if standing.reference and (controls := standing.reference[0].known):
        sentences.append(
            f"Another {counted(controls, findings.patient_analysed(standing))} had been randomised to "
            f"{names.control(spec)}, as a reference that entered no decision."
        )
    sentences += (
        conduct.passed_stop(spec, each) for each in standing.departures if isinstance(each, PassedStop)
    )
    sentences += analysis_plan.caveats(standing)
    return " ".join(filter(None, sentences))
