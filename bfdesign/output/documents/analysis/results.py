"""The results of a trial that has ended: a paragraph for the paper, and what stands behind it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import assert_never

from ....common.blocks import Block, Heading, Image, Table
from ....common.wording import counted, listed, sentence_case
from ....designs.registry import family_of, terms_of
from ....result import Result, has_departed, plan_of
from ....spec.scenarios import borrows_controls
from ....tasks.analysis.course import NOT_TESTED, TOXICITY_STOP
from ....tasks.analysis.observed import ObservedEffect, ObservedRate
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ...words import names
from ...words.conditions import condition, success_criterion
from ...words.description import describe
from ...words.hypotheses import claims, type1_error
from ...words.numbers import StatedFigures, p_equals, rate, share, signed, span
from ...words.priors import analysis_priors_in_words
from ...words.sensitivity import holds_over, sceptical_rates, sensitivity_tables
from ..layout import section
from . import shared
from .estimates import estimates, is_adjusted, level_of, primary_p_value
from .registry import registry_table
from .standing import GroupData, TrialData, counts_of, size_of


def results(data: TrialData, images: Mapping[str, Image]) -> Iterator[Block]:
    spec, (first, *others) = data.spec, data.groups
    summary = list(_of_the_groups(data) if others else _of_one_arm(data, first))
    summary += shared.reference_in_words(data)
    summary += (text for group in data.groups for text in shared.stop_passed(data, group))
    tables = [shared.by_group(data, shared.outcomes_of(data))] if others else estimates(data)
    yield from section("Summary", [" ".join(filter(None, [shared.endpoint(spec), *summary]))])
    yield from section("Estimates", [*tables, *filter(None, [images.get("analysis")])])
    yield from section("The reference arm", shared.reference_arm(data))
    yield from section("Toxicity", shared.toxicity(data))
    yield from section("Departure from the plan", shared.departures(data))
    yield from section("Sensitivity analysis", [*_firmness(data), *filter(None, [images.get("sensitivity")])])
    yield from section("For ClinicalTrials.gov", registry_table(data))
    yield from section("Source", [*_informative_priors(data), *shared.source(data)])
    if by_the_priors := list(_sensitivity_tables(data)):
        yield Heading("Appendix", starts_page=True)
        yield from by_the_priors


def _informative_priors(data: TrialData) -> list[str]:
    spec = data.spec
    if not (data.subject.evaluated and data.uses_prior and borrows_controls(spec)):
        return []
    return [" ".join(analysis_priors_in_words(spec))]


def _of_one_arm(data: TrialData, group: GroupData) -> Iterator[str]:
    found = group.decided
    if found.arms:
        yield patients_analysed(data, group)
        yield from shared.not_evaluable(data)
        if data.uses_prior:
            yield shared.evidence_in_words(data, found, "was")
            yield from shared.hypotheses_of_the_bayes_factor(data, found)
        if group.decision not in (None, TOXICITY_STOP):
            yield from _verdict(data, group)
            yield from _made_stricter(data.subject.result)
            yield from _what_was_tested(data, group)
        yield estimate_in_words(data, group)
        if data.uses_prior and borrows_controls(data.spec):
            yield (
                "The prior of the control rate holds external information, on which these figures partly "
                "rest."
            )
            yield from _with_flat_priors(data, group)
            if isinstance(seen := found.observed, ObservedEffect):
                yield (
                    f"In this trial's patients alone, the difference is {signed(seen.difference)} points "
                    f"({rate(found.level)} confidence interval {span(seen.difference_limits, signed)})."
                )
    if toxic := group.found.toxicity:
        assessed = counted(toxic.patients, "patient")
        yield (
            f"Of {assessed} assessed for toxicity, {toxic.toxicities} had one "
            f"({share(toxic.toxicities / toxic.patients)})."
        )
    if group.decision == TOXICITY_STOP:
        yield "This reached the stopping boundary for toxicity, which overrides any other conclusion."
    elif toxic and toxic.stops is False:
        yield "This did not reach the stopping boundary for toxicity."


def patients_analysed(data: TrialData, group: GroupData) -> str:
    spec, result, size = data.spec, data.subject.evaluated, size_of(group.decided)
    planned = plan_of(result).looks[-1].total if result else size.total
    patients = counted(size.total, shared.patient_analysed(data))
    if group.decided is not group.found:
        patients = f"the first {patients}"
    if planned != size.total:
        patients += f" ({'' if group.is_final else 'up to '}{planned} were planned)"
    if size.control:
        return f"The analysis has {patients}: {shared.counts_in_words(spec, group.decided)}."
    count = counts_of(group.decided)[1]
    return f"Of {patients}, {count} {shared.responded(spec)} ({share(count / size.total)})."


def _made_stricter(result: Result) -> Iterator[str]:
    is_narrowed = result.planned and result.looks[-1].total in result.planned.narrowed
    if is_narrowed and result.spec.two_arms and (planned := success_criterion(plan_of(result))):
        yield f"The planned criterion, {planned}, was made stricter to control the type-I error at this size."


def _what_was_tested(data: TrialData, group: GroupData) -> Iterator[str]:
    """A p-value cannot be read without its hypothesis and its level."""
    spec, result = data.spec, data.subject.result
    if data.uses_prior or spec.only_monitors:
        return
    if spec.two_arms and "z" in group.decided.statistics and not spec.is_nominal:
        test = family_of(spec.design).test_name(spec)
        yield f"The statistic of {test} was z = {group.decided.statistics['z']:.4g}."
    elif "fisher_p" in (values := group.decided.statistics) and values["fisher_p"] != values.get("p_value"):
        yield f"Fisher's p, on which that criterion rests, was {values['fisher_p']:.4g}."
    how = f"with a {type1_error(result.spec)} of {StatedFigures.of(result).with_target('freq_type1')}"
    how += " at the actual sample sizes" * has_departed(result)
    if spec.nominal_level:
        how = f"at a nominal {spec.hypotheses.sides} level of {rate(spec.nominal_level)}"
    yield f"The design tested the null hypothesis that {claims(spec)[0]}, {how}."


def _early_stop(data: TrialData, group: GroupData, p_value: str) -> str:
    assert group.decision and group.found.look
    spec, result = data.spec, data.subject.result
    analysis = names.analysis(group.found.look, len(result.looks))
    when = condition(result, describe(result), group.found.look - 1, group.decision)
    stopped = f"The trial stopped {names.stops_for(spec, group.decision)} at {analysis}"
    if group.decision != "futility" and not terms_of(spec).are_own:
        stopped += f", and {names.conclusion(spec, group.decision, 'was')}"
    return f"{stopped}{p_value}." + f" Its rule there was to stop if {when}." * bool(when)


def _verdict(data: TrialData, group: GroupData) -> Iterator[str]:
    assert group.decision
    spec, result, terms = data.spec, data.subject.result, terms_of(data.spec)
    p, level = None if data.uses_prior else primary_p_value(data, group.decided), level_of(spec)
    p_value = f" ({p.sides} {p_equals(p.value, level)})" if p else ""
    conclusion = names.conclusion(spec, group.decision, "was")
    if not group.is_final:
        yield _early_stop(data, group, p_value)
        return
    if group.decision == "harm" or spec.only_monitors:
        yield f"By the trial's rule, {conclusion}{p_value}."
        return
    aim = f"“{terms.efficacy}”" if terms.are_own else "success"
    if needed := success_criterion(result):
        aim += f", which was {needed}{' at this size' * has_departed(result)}"
    if group.decision == "efficacy":
        so = "" if terms.are_own else f", and {conclusion}"
        yield f"The trial met its criterion for {aim}{so}{p_value}."
    elif terms.are_own or spec.design_priors:
        yield f"The trial did not meet its criterion for {aim}, and {conclusion}{p_value}."
    else:
        yield f"The trial did not meet its criterion for {aim}{p_value}."
        if p and level and p.value <= level:
            yield "The decision follows that criterion, which is stricter than the p-value."


def estimate_in_words(data: TrialData, group: GroupData) -> str:
    spec, found = data.spec, group.decided
    level, rate_name = rate(found.level), terms_of(spec).rate_name
    seen, estimate = found.observed, found.estimate
    interims = len(data.subject.result.looks) - 1 if data.subject.evaluated else 0
    analyses = names.interim_analyses(interims)
    if data.uses_prior and data.subject.trial and spec.two_arms:
        posterior = found.summaries["difference"]
        return (
            f"The posterior mean of the difference is {signed(posterior.mean)} percentage points ({level} "
            f"credible interval {span(posterior.interval, signed)})."
        )
    if data.uses_prior and data.subject.trial:
        posterior = found.summaries["treatment"]
        return (
            f"The posterior mean of the {rate_name} is {share(posterior.mean)} ({level} credible interval "
            f"{span(posterior.interval)})."
        )
    unadjusted = f", without allowance for {analyses}" if interims else ""
    if isinstance(seen, ObservedEffect):
        return (
            f"The difference is {signed(seen.difference)} percentage points ({level} confidence interval "
            f"{span(seen.difference_limits, signed)}){unadjusted}."
        )
    if is_adjusted(data, found) and estimate.unbiased is not None and estimate.confidence_limits:
        return (
            f"Allowing for {analyses}, the estimated {rate_name} is {share(estimate.unbiased)} ({level} "
            f"confidence interval {span(estimate.confidence_limits)})."
        )
    assert isinstance(seen, ObservedRate)
    return f"The {level} confidence interval of the {rate_name} is {span(seen.rate_limits)}{unadjusted}."


def counts_of_the_groups(data: TrialData) -> str:
    spec, noun = data.spec, shared.noun_of(data)
    groups = [each for each in data.groups if size_of(each.decided).total]
    most_controls = max(
        (each.decided for each in groups), key=lambda found: size_of(found).control, default=data.found
    )
    controls = size_of(most_controls).control
    total = controls + sum(size_of(each.decided).treatment for each in groups)
    where = f"in {noun}" if spec.cohort_looks else f"on {noun}"
    rates = listed(
        f"{shared.fraction(counts_of(each.decided)[1], size_of(each.decided).treatment)} {where} "
        f"{names.quoted(each.name)}"
        for each in groups
    )
    if controls:
        rates += (
            f", against {shared.fraction(counts_of(most_controls)[0], controls)} on {names.control(spec)}"
        )
    outcome = "Responses were seen" if spec.hypotheses.better > 0 else "The event occurred"
    analysed = f"The analysis has {counted(total, shared.patient_analysed(data))}."
    return " ".join([analysed, *shared.not_evaluable(data), f"{outcome} in {rates}."])


def _successes(data: TrialData) -> Iterator[str]:
    noun = shared.noun_of(data)
    successful = [each.name for each in data.groups if each.decision == "efficacy"]
    who = names.named_groups(successful, noun) if successful else f"no {noun}"
    match trial := data.subject.trial:
        case Basket():
            given = "a model that borrows between cohorts" if trial.model.exchangeable else "its own data"
            yield (
                f"A cohort succeeded if, by {given}, the posterior probability of a rate above "
                f"{names.null_rate(trial)} was at least {rate(trial.threshold)}."
            )
            if len({each.p0 for each in trial.cohorts}) > 1:
                null_rates = (
                    f"{rate(each.p0)} in cohort {names.quoted(each.name)}" for each in trial.cohorts
                )
                yield f"The null rates were {listed(null_rates)}."
            yield f"The criterion was met in {who}."
        case Several() if trial.response:
            result = data.subject.result
            is_at_the_end = all(each.is_final for each in data.groups if each.name in successful)
            needed = success_criterion(result) if is_at_the_end and not data.sizes_differ else ""
            needed += " at this size" if needed and has_departed(result) else ""
            if any(each.decision == NOT_TESTED for each in data.groups) and not successful:
                who = "no treatment that was tested"
            yield f"The criterion for success{f', which was {needed},' if needed else ''} was met by {who}."
        case None | Arm() | Safety() | Several() | Estimation() | TwoEndpoints():
            pass
        case _:
            assert_never(trial)


def _of_the_groups(data: TrialData) -> Iterator[str]:
    spec, noun = data.spec, shared.noun_of(data)
    yield counts_of_the_groups(data)
    yield from _successes(data)
    # A cohort that should have stopped has that decision even if it went on to its end.
    short = (
        each for each in data.groups if size_of(each.decided).total < data.planned[each.name][-1].size.total
    )
    if early := [each.name for each in short if each.decision == "futility" and not each.is_final]:
        who = sentence_case(names.named_groups(early, noun))
        yield f"{who} stopped early {names.stops_for(spec, 'futility')}."
    others = {
        "harm": f"declared {names.if_harmful(spec)}",
        TOXICITY_STOP: "too toxic",
        NOT_TESTED: "not tested, since an earlier one in the order failed",
    }
    for decision, words in others.items():
        if some := [each.name for each in data.groups if each.decision == decision]:
            verb = "was" if len(some) == 1 else "were"
            yield f"{sentence_case(names.named_groups(some, noun))} {verb} {words}."
    if selected := data.found.selected:
        yield f"Treatment {names.quoted(selected)} was selected."
    elif close := data.found.close_call:
        yield f"The rule leaves the choice between {names.named_groups(close, noun)} to other grounds."


def _with_flat_priors(data: TrialData, group: GroupData) -> Iterator[str]:
    """Only where they would change the final decision."""
    by_weight = group.found.sensitivity.by_weight if group.found.sensitivity else None
    if by_weight and group.is_final and (flat := by_weight[0]["decision"]) not in (None, group.decision):
        yield f"With flat priors, {names.conclusion(data.spec, flat, 'would be')}."


def _firmness(data: TrialData) -> Iterator[str]:
    spec, terms = data.spec, terms_of(data.spec)
    successful = [None, *(group for group in data.groups if group.decision == "efficacy")]
    for group in data.groups:
        found, sentences = group.found.sensitivity, []
        if not (found and found.is_of_a_look and group.decision):
            continue
        if found.tipping_responders is not None and found.other_decision:
            change = found.tipping_responders - found.responders
            whose = f" on {names.treatment(spec)}" if spec.two_arms else ""
            if group.name:
                whose = f" on treatment {names.quoted(group.name)}"
            other = names.conclusion(spec, found.other_decision, "would be")
            if not group.is_final:
                other = f"the rule would say: {names.outcome(spec, found.other_decision, False).lower()}"
            sentences.append(
                f"With {counted(found.tipping_responders, terms.counted[:-1])}{whose}, which is "
                f"{abs(change)} {'more' if change > 0 else 'fewer'}, {other}."
            )
        if ranges := list(holds_over(spec, group.decision, found)):
            sentences.append(f"The decision holds {', and separately '.join(ranges)}.")
        if found.tipping_weight is not None:
            sentences.append("That weight is 1 for the priors as planned, and 0 for flat ones.")
        if found.by_scepticism and group is successful[-1]:
            sentences.append(f"Sceptical patients are imagined ones, with {sceptical_rates(spec)}.")
        yield " ".join(sentences)


def _sensitivity_tables(data: TrialData) -> Iterator[Table]:
    for group in data.groups:
        start = f"Treatment {group.name}. " if group.name else ""
        for table in sensitivity_tables(data.spec, group.decision, group.found.sensitivity):
            yield replace(table, caption=f"{start}{table.caption}")
