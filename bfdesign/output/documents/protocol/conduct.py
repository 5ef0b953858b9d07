"""How the trial is run and analysed: dropout, time, the final analysis, and sizes other than planned."""

from collections.abc import Iterator

from ....adaptation.departure import departure_of
from ....common.wording import listed, number, sentence_case
from ....designs.registry import family_of, terms_of
from ....result import Result, has_departed, intended, occurring, plan_of, trial_of
from ....search.implied_targets import with_implied_targets
from ....search.targets import TYPE1_ERRORS, only
from ....spec.models import Spec
from ....spec.values.prior_words import is_flat
from ....tasks.true_rates import fixed_scenarios, open_interims
from ....trial.enrolment import enrolled_size
from ....trial.kinds import response_sizes, whole_total
from ...words import names
from ...words.analysis_plan import interval
from ...words.conditions import interims_over
from ...words.departure import HOLD_IF_UNRELATED, error_rates_beside_the_plan, what_took_place
from ...words.description import describe
from ...words.numbers import StatedFigures, chance, rate
from ...words.sensitivity import sceptical_rates

_MOST_DATES = 4


def analysis_of_toxicity(spec: Spec) -> str:
    return (
        f"The toxicity rate will be reported with its exact (Clopper–Pearson) {rate(spec.confidence.level)} "
        "confidence interval, which does not allow for the stopping rule."
    )


def dropout(result: Result) -> str:
    spec, plan = result.spec, trial_of(intended(result))
    if not spec.dropout or has_departed(result):
        return ""
    size = enrolled_size(plan, spec.dropout)
    enrolled = names.patients(spec, size) if spec.groups == 1 else f"{whole_total(plan, size)} patients"
    if spec.reference_arm:
        enrolled += f" on {names.treatment(spec) if spec.groups == 1 else 'the treatments'}"
    if len(plan.sizes) > 1:
        enrolled = f"up to {enrolled}"
    in_all = " in all, counting those so far" if spec.amendments else ""
    return f"To allow for {rate(spec.dropout)} dropout, {enrolled} will be enrolled{in_all}."


def duration(result: Result) -> str:
    if not (timeline := result.timeline):
        return ""
    pace, months = result.spec.timeline, timeline.months
    wait = "at once"
    if pace.follow_up:
        wait = f"{number(pace.follow_up)} {'month' if pace.follow_up == 1 else 'months'} after enrolment"
    assert pace.accrual
    accrual = f"{number(pace.accrual)} {'patient' if pace.accrual == 1 else 'patients'} a month"
    sentences = [f"Enrolment is assumed to run at {accrual}, with each outcome known {wait}."]
    *interims, final = (f"{each:.1f}" for each in months[interims_over(result) :])
    if result.spec.reference_arm:
        sentences.append("This counts the patients of the control arm too.")
    if interims and pace.follow_up:
        verb = "pauses" if pace.pause else "continues"
        sentences.append(
            f"{'Enrolment' if result.spec.reference_arm else 'It'} {verb} while an interim analysis waits "
            "for its outcomes."
        )
    dates = f"the final analysis is expected {final} months after the first enrolment"
    if 0 < len(interims) <= _MOST_DATES:
        later = " still to come" if interims_over(result) else ""
        dates = (
            f"{names.interim_analyses(len(interims))}{later} {'are' if interims[1:] else 'is'} expected "
            f"{listed(interims)} months after the first enrolment, and the final analysis after {final} "
            "months"
        )
    sentences.append(
        f"Allowing for the dropout, {dates}." if result.spec.dropout else f"{sentence_case(dates)}."
    )
    # An average from the first patient on would count stops that can no longer happen.
    if interims and not result.amendments and (null := timeline.freq_h0 or timeline.h0):
        rates = fixed_scenarios(result).freq_h0 if trial_of(result).response is not None else None
        if rates and timeline.freq_h0:
            case = names.if_true(result.spec, rates)
        else:
            case = "Under H0" if response_sizes(trial_of(result)) else "At the acceptable rate"
        enrolled = ""
        if pace.follow_up and not pace.pause:
            enrolled = f" and enrols {null.enrolled:.1f} patients, counting those who enter during a wait"
        sentences.append(f"{case}, the trial on average lasts {null.months:.1f} months{enrolled}.")
    return " ".join(sentences)


def _frequentist(result: Result) -> str:
    spec, rate_name = result.spec, terms_of(result.spec).rate_name
    has_interims, interims = len(result.looks) > 1, names.interim_analyses(len(result.looks) - 1)
    if spec.two_arms:
        text = (
            f"The difference in {rate_name}s will be reported with its {interval(spec, of_a_difference=True)}"
        )
        has_p_value = not describe(result).uses_prior and (spec.hypotheses.is_one_sided or not has_interims)
        if not has_interims:
            return f"{text} and the p-value of the test." if has_p_value else f"{text}."
        also = "An unbiased estimate that allows"
        if has_p_value and not spec.is_nominal:
            also = "An unbiased estimate, and a p-value by stage-wise ordering, that allow"
        return f"{text}, which ignores {interims}. {also} for the stopping rule will be reported too."
    has_p_value = not (spec.hypotheses.is_equivalence or spec.only_monitors)
    if not has_interims:
        p_value = " and the p-value of the test" if spec.is_nominal else " and the exact binomial p-value"
        if describe(result).uses_prior or not has_p_value:
            p_value = ""
        return f"The {rate_name} will be reported with its {interval(spec)}{p_value}."
    inference = f"a {rate(spec.confidence.level)} confidence interval"
    if has_p_value:
        inference += " and a p-value"
    ordering = "stage-wise ordering" if spec.hypotheses.is_one_sided else "ordering the observed rates"
    text = (
        f"To allow for {interims}, the {rate_name} will be reported with its minimum-variance unbiased "
        f"estimate, and with {inference} by {ordering}."
    )
    if spec.analysis.interval:
        return f"{text} The observed rate will be given too, with its {interval(spec)}."
    return text


def _after_known_outcomes(spec: Spec) -> str:
    text = (
        f"The observed {terms_of(spec).rate_name} will be reported with a p-value and "
        f"{rate(spec.confidence.level)} confidence limits that allow for the amendment and for any interim "
        "analysis (Koyama and Chen, 2008). The limits are approximate, and there is no unbiased estimate."
    )
    if spec.analysis.interval:
        return f"{text} The {interval(spec)}, which allows for neither, will be given too."
    return text


def final_analysis(result: Result) -> str:
    spec = result.spec
    sentences = [_after_known_outcomes(spec) if result.given else _frequentist(result)]
    if describe(result).uses_prior:
        factor = "the Bayes factor, and " if spec.design_priors else ""
        sentences.append(
            f"The report will also give {factor}the posterior mean with its {rate(spec.confidence.level)} "
            "credible interval."
        )
    if spec.design_priors:
        changes = []
        if not all(map(is_flat, spec.analysis_priors)):
            changes.append("lower the weight on the analysis priors, against flat ones, in steps to zero")
        if not spec.hypotheses.is_equivalence:
            changes.append(f"add imagined patients to the priors, with {sceptical_rates(spec)}")
        if changes:
            sentences.append(
                f"A sensitivity analysis will {', and separately '.join(changes)}. It will report at which "
                "point the decision changes."
            )
    return " ".join(sentences)


def analysis_of_several(result: Result) -> str:
    spec, rate_name = result.spec, terms_of(result.spec).rate_name
    what = f"difference from {names.control(spec)}" if spec.two_arms else rate_name
    ignored = ["the number of treatments"]
    if len(result.looks) > 1:
        ignored.append(names.interim_analyses(len(result.looks) - 1))
    return (
        f"Each treatment's {what} will be reported with its {interval(spec, spec.two_arms)}. These intervals "
        f"do not allow for {listed(ignored, 'or')}."
    )


def analysis_of_the_reference(spec: Spec) -> str:
    if not spec.reference_arm:
        return ""
    return (
        f"The difference from {names.control(spec)} will be described with its "
        f"{interval(spec, of_a_difference=True)}. The trial is not sized to test it."
    )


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


def _within_the_conditional_error(result: Result, start: str) -> str:
    spec, allowed = result.spec, result.amendments[-1].conditional_error
    assert allowed is not None
    how = "the criterion for success is the least strict that keeps the conditional type-I error within"
    if family_of(spec.design).thresholds_of(plan_of(result).spec):
        how = (
            "the original threshold for success applies, but is made stricter if the conditional type-I "
            "error would exceed"
        )
    text = f"{start} {how} {chance(allowed)}."
    if open_interims(result):
        return f"An interim analysis that is still to come cannot be moved to another size. {text}"
    return text


def other_sizes(result: Result) -> list[str]:
    """The rule for sample sizes other than planned, which a protocol states in advance."""
    plan = plan_of(result)
    spec, trial = with_implied_targets(plan.spec), trial_of(plan)
    if "actual" in spec.unused or not (trial.response or not response_sizes(trial)):
        return []
    differs = "nevertheless differs" if spec.analysis.overrun == "planned" else "differs"
    # The interim analyses that can still come at another size.
    movable = intended(result).looks[interims_over(result) : -1] if not result.given else []
    where = "an analysis"
    if result.amendments:
        where = "a later analysis" if movable else "the final analysis"
    start = (
        f"If the number of evaluable patients at {where} {differs} from {names.plan(result.spec)}, for "
        "reasons unrelated to the outcomes,"
    )
    has_lost_its_target = result.amendments and not result.spec.toxicity.false_stop
    limit = "that of the amended plan" if has_lost_its_target else "its target"
    toxicity = (
        f"toxicity is still assessed at its planned numbers of patients. If {names.who_stops(spec)} ends at "
        "another number, toxicity is assessed then too, with a boundary that keeps the probability of a "
        f"stop at the acceptable rate within {limit}"
    )
    if not trial.response:
        return [f"{start} {toxicity}."]
    has_target = bool(only(spec.targets.listed, TYPE1_ERRORS))
    error = "family-wise error" if spec.targets.familywise else "type-I error"
    bound = "its target" if has_target else f"the planned {StatedFigures.of(plan)['freq_type1']}"
    if result.given:
        text = _within_the_conditional_error(result, start)
    elif spec.only_monitors:
        text = f"{start} the same thresholds apply."
    elif spec.is_nominal and not has_target:
        text = f"{start} the test is run at the same nominal level."
    elif spec.share_spent(1):
        text = (
            f"{start} its boundary is recalculated from the spending function. The information fraction is "
            f"that number divided by the {'amended' if result.amendments else 'planned'} maximum. The final "
            "analysis spends all the type-I error that remains."
        )
    elif family_of(spec.design).thresholds_of(spec):
        same = "the same thresholds apply"
        if not spec.two_arms:  # There the rule is stated in counts, which do not stay the same.
            same = f"the numbers of {terms_of(spec).counted} are recalculated from the same thresholds"
        text = (
            f"{start} {same}, but the criterion for success is made stricter if the "
            f"exact {error} would exceed {bound}."
        )
    else:
        text = (
            f"{start} the boundaries are recalculated for that number. The criterion for success is then the "
            f"least strict that keeps the exact {error} within {bound}."
        )
        if "futility" in occurring(movable):
            text += (
                " A futility boundary stops as often as it can while the probability of a stop at the "
                f"planned {'rates' if spec.two_arms else 'rate'} stays within a limit. At each planned "
                f"analysis, that limit is {names.plan(result.spec)}'s probability of "
                f"{_planned_futility(result)}. From zero at the start, it runs linearly through these values."
            )
    if {"efficacy", "harm"} & set(occurring(movable)) and not (spec.share_spent(1) or spec.is_nominal):
        text += (
            f" An interim analysis may spend no more of the type-I error than {names.plan(result.spec)} does "
            "by then."
        )
    return [text, f"{sentence_case(toxicity)}."] if trial.toxicity else [text]


def departure(result: Result) -> Iterator[str]:
    if departed := departure_of(result):
        yield f"{what_took_place(departed)} The sections above describe the design as adapted to these sizes."
        yield f"{error_rates_beside_the_plan(departed)} {HOLD_IF_UNRELATED}".strip()
