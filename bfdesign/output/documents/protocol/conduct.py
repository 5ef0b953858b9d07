"""How the trial is run and analysed: dropout, time, the final analysis, and any departure from the plan."""

from collections.abc import Iterator

from ....adaptation.departure import departure_of
from ....common.wording import listed, number, sentence_case
from ....designs.registry import terms_of
from ....result import Result, has_departed, intended, trial_of
from ....spec.models import Spec
from ....spec.values.prior_words import is_flat
from ....tasks.true_rates import fixed_scenarios
from ....trial.enrolment import enrolled_size
from ....trial.kinds import response_sizes, whole_total
from ...words import names
from ...words.analysis_plan import interval
from ...words.conditions import interims_over
from ...words.departure import HOLD_IF_UNRELATED, error_rates_beside_the_plan, what_took_place
from ...words.description import describe
from ...words.numbers import rate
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


def departure(result: Result) -> Iterator[str]:
    if departed := departure_of(result):
        yield f"{what_took_place(departed)} The sections above describe the design as adapted to these sizes."
        yield f"{error_rates_beside_the_plan(departed)} {HOLD_IF_UNRELATED}".strip()
