"""A trial in plain words, aspect by aspect. What differs between two trials is what an amendment changes."""

from collections.abc import Sequence
from itertools import groupby
from typing import assert_never

from ....common.figures import FIGURES
from ....common.wording import listed, number, sentence_case
from ....result import Result, trial_of
from ....spec.models import Spec
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ....trial.toxicity.endings import Boundary
from ...words import names, phrases, ranking
from ...words.analysis_plan import DECIDING, HANDLED, interval
from ...words.description import describe
from ...words.hypotheses import claims, control_rates, planned_rates
from ...words.numbers import StatedFigures, rate
from ...words.pairs import association, null_hypothesis, planned_for
from ...words.priors import priors_in_words

_CHOICES = {
    "select": "the best that succeeds is selected",
    "in sequence": "they are tested in a fixed order",
    "side by side": "each is judged by itself, and none is selected",
}


def changed_aspects(old: Result, new: Result) -> list[list[str]]:
    """For each aspect that differs, its name and its words before and after."""
    # The names of the arms have rows of their own, and must not make every other row differ.
    renamed = old.model_copy(update={"spec": old.spec.but(protocol=new.spec.protocol)})
    before = _aspects(renamed) | _as_named(old.spec)
    after = _aspects(new) | _as_named(new.spec)
    return [
        [label, before.get(label) or "None", after.get(label) or "None"]
        for label in after | before
        if before.get(label) != after.get(label)
    ]


def _as_named(spec: Spec) -> dict[str, str]:
    given = spec.protocol
    texts = {
        "Primary endpoint": given.endpoint,
        "A toxicity": given.toxicity,
        "Treatment": given.treatment,
        "Control": given.control,
    }
    return {label: text for label, text in texts.items() if text}


def _plan_of_analysis(spec: Spec) -> dict[str, str]:
    plan = spec.analysis
    return {
        "Patients who are not evaluable": HANDLED[plan.not_evaluable] if plan.not_evaluable else "",
        "With more patients than planned": DECIDING[plan.overrun] if plan.overrun else "",
        "Interval": interval(spec, spec.two_arms),
        "Strata": listed(plan.strata) if plan.strata else "",
    }


def _aspects(result: Result) -> dict[str, str]:
    spec = result.spec
    pace = spec.timeline
    aspects = {"Design": describe(result).in_prose, **_question(result)}
    if spec.groups > 1:
        aspects["Groups"] = listed(spec.group_names)
    if spec.groups > 1 and trial_of(result).response:
        aspects["The treatments"] = _CHOICES[spec.choice]
    if spec.groups > 1 and spec.lead is not None:
        score = f", which is {ranking.score(spec)}" if spec.toxicity.cost else ""
        aspects["The best treatment has"] = f"{ranking.selected_by(spec)}{score}"
        aspects["A close call"] = f"{ranking.close_call(spec)} {ranking.settled(spec)}"
    if spec.two_arms and trial_of(result).response:
        aspects["The type-I error is maximised over"] = control_rates(spec)
    aspects["Targets"] = _targets(result)
    aspects["Analyses"] = _analyses(result)
    aspects["Priors"] = " ".join(priors_in_words(result))
    if len(result.looks) > 1:
        aspects["Stops for futility"] = "binding" if spec.binding else "non-binding"
    if boundary := trial_of(result).toxicity:
        acceptable, unacceptable = map(rate, spec.toxicity.rates.values())
        aspects["Toxicity rates"] = f"{acceptable} is acceptable, and {unacceptable} is not"
        aspects["Toxicities that stop it"] = _toxicity_stops(boundary)
        aspects["Odds ratio of response and toxicity"] = number(spec.toxicity.association)
    if spec.reference_arm:
        aspects["Reference arm"] = f"{number(spec.reference_arm)} control patients for each on treatment"
    if spec.dropout:
        aspects["Dropout"] = rate(spec.dropout)
    if pace.accrual:
        wait = f"with outcomes after {number(pace.follow_up or 0)} months"
        pause = ", and a pause for each interim analysis" if pace.pause and len(result.looks) > 1 else ""
        aspects["Enrolment"] = f"{number(pace.accrual)} patients a month, {wait}{pause}"
    aspects |= _plan_of_analysis(spec)
    return {label: sentence_case(text) for label, text in aspects.items() if text}


def _of_each_cohort(spec: Spec, texts: Sequence[str]) -> str:
    if len(set(texts)) == 1:
        return f"{texts[0]} in each cohort"
    cohorts = zip(texts, spec.group_names, strict=True)
    return "; ".join(f"{text} in cohort {names.quoted(name)}" for text, name in cohorts)


def _analyses(result: Result) -> str:
    spec = result.spec
    if cohorts := result.groups and result.groups.cohorts:
        return _of_each_cohort(spec, [f"after {phrases.schedule(each.looks)} patients" for each in cohorts])
    controls = [look.size.control for look in result.looks]
    is_unequal = any(look.size.control != look.size.treatment for look in result.looks)
    on_control = f", with {phrases.schedule(controls)} on control" if spec.two_arms and is_unequal else ""
    return f"after {names.sizes(spec, result.looks)}{on_control}"


def _toxicity_stops(boundary: Boundary) -> str:
    """Each count once, with the sizes at which it applies."""
    stops = []
    for count, run in groupby(boundary.stopping_counts.items(), lambda stop: stop[1]):
        totals = [total for total, _ in run]
        is_range = len(totals) > 2 and totals[-1] - totals[0] == len(totals) - 1
        stops.append(f"{count} of {f'{totals[0]} to {totals[-1]}' if is_range else listed(totals, 'or')}")
    return f"at least {'; '.join(stops)} patients" if stops else "no number"


def _question(result: Result) -> dict[str, str]:
    spec = result.spec
    match trial := trial_of(result):
        case Arm() | Several() | Safety():
            null = claims(spec)[0] if trial.response else ""
            return {"Null hypothesis": null, "Planned for": planned_rates(spec)}
        case Estimation():
            return {"Planned for": planned_rates(spec)}
        case Basket():
            null = _of_each_cohort(spec, [rate(each.p0) for each in trial.cohorts])
            return {
                "Null hypothesis": f"the response rate is at most {null}",
                "Planned for": _of_each_cohort(
                    spec, [f"a rate of {rate(each.p1)}" for each in trial.cohorts]
                ),
                "Posterior probability for success": f"at least {rate(trial.threshold)}",
            }
        case TwoEndpoints():
            said = {"Null hypothesis": null_hypothesis(spec), "Planned for": planned_for(spec)}
            return said | {"Association": association(spec)}
        case _:
            assert_never(trial)


def _targets(result: Result) -> str:
    spec = result.spec
    said = []
    targets = spec.all_targets
    if not spec.design_priors:
        targets = {
            name.removeprefix("freq_"): each for name, each in StatedFigures.of(result).targets.items()
        }
    for name, value in targets.items():
        figure = FIGURES[name]
        bound = "at least" if figure.more_is_better else "at most"
        said.append(f"{figure.as_target.format(sides=spec.hypotheses.sides)} of {bound} {rate(value)}")
    if spec.nominal_level:
        said.append(f"nominal level of {rate(spec.nominal_level)}")
    return "; ".join(said)
