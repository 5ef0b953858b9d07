"""The protocol's text for a trial with two efficacy endpoints."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.wording import counted
from ....result import Result, plan_of
from ....spec.models import Spec
from ....tasks.association import by_association
from ....trial.endpoints import joint_rates
from ....trial.kinds import TwoEndpoints
from ...words import names, pairs, phrases
from ...words.description import describe
from ...words.numbers import StatedFigures, chance_cell, rate
from ...words.pairs import null_hypothesis, planned_for
from . import performance as of_any
from . import question
from .rules import Pointers

# The odds ratios at which the text tries the power.
_STRONG_ASSOCIATIONS = (0.1, 10)


def opening(result: Result, trial: TwoEndpoints) -> str:
    spec, first, second = result.spec, *map(pairs.outcome_name, trial.names)
    size = counted(trial.looks[-1].total, "evaluable patient") + f" on {names.treatment(spec)}" * bool(
        spec.reference_arm
    )
    defined = f" They are defined as {spec.protocol.endpoint.rstrip('.')}." if spec.protocol.endpoint else ""
    return (
        f"This {question.kind_of_trial(spec)} trial{question.of_treatment(spec)} uses "
        f"{question.design(result)} and "
        f"{question.needs(result)} {size}. The endpoints are {first} and {second}, and a good result in "
        f"either is a success.{defined}"
    )


def hypotheses(spec: Spec) -> str:
    planned = (
        f" The trial is planned for {rates}, which is what “works” means below."
        if (rates := planned_for(spec))
        else ""
    )
    return (
        f"The null hypothesis (H0) is that {null_hypothesis(spec)}. The alternative (H1) is that at least "
        f"one is higher.{planned}"
    )


def rules(result: Result, trial: TwoEndpoints, see: Pointers) -> Iterator[str]:
    spec, (*interims, final) = result.spec, trial.looks
    start, sentences = f"There is one analysis, of {counted(final.total, 'patient')}, at which", []
    if len(interims) == 1:
        (look,) = interims
        sentences.append(f"The first stage enrols {counted(look.total, names.patient(spec))}.")
        sentences += [
            f"If {pairs.condition(spec, look, name)}, the trial stops for {name}."
            for name in pairs.stops_of(look)
        ]
    elif interims:
        ways = {
            "futility": "for futility if both counts are low",
            "efficacy": "for efficacy if either is high",
        }
        possible = [text for name, text in ways.items() if any(getattr(look, name) for look in interims)]
        sentences.append(
            f"Interim analyses take place after {phrases.schedule([look.total for look in interims])} "
            "patients."
        )
        sentences += [f"The trial stops {', and '.join(possible)}, at the numbers in {see.counts}."] * bool(
            possible
        )
    if interims:
        start = (
            f"{'Otherwise' if any(map(pairs.stops_of, interims)) else 'Then'} it continues to {final.total} "
            "patients, and"
        )
    success = f"{names.conclusion(spec, 'efficacy')} if {pairs.condition(spec, final, 'efficacy')}"
    yield " ".join([*sentences, f"{start} {success}{see.to_the_flow}."])
    yield describe(result).definition


def _association(result: Result, trial: TwoEndpoints, said: StatedFigures) -> Iterator[str]:
    yield f"These figures assume that {pairs.association(result.spec)}."
    if not joint_rates(result.spec).odds_ratio:
        return
    worst = StatedFigures(result.spec, {"freq_type1": said.values["type1_any_association"]})
    error = worst.with_target("freq_type1")
    yield f"At the least favourable association between them, the type-I error is {error}."
    weakest = min(by_association(result.spec, trial, _STRONG_ASSOCIATIONS), key=lambda each: each.power or 0)
    if weakest.power is not None and weakest.power < said.values["freq_power"]:
        lower = StatedFigures(result.spec, {"freq_power": weakest.power})
        yield (
            f"At an odds ratio of {weakest.odds_ratio:g} between them, the power if only one works falls to "
            f"{lower.with_target('freq_power')}."
        )


def performance(result: Result, trial: TwoEndpoints) -> Iterator[str]:
    spec, said = result.spec, StatedFigures.of(result)
    whose = "Not counting stops for toxicity, this" if trial.toxicity else "This"
    sentences = [f"{whose} design has a one-sided type-I error of {said.with_target('freq_type1')}."]
    if said.has("freq_power"):
        sentences.append(
            f"The power is {said['power_both']} if both endpoints work. If only one does, it is "
            f"{said.with_target('freq_power')} in the less favourable of the two cases."
        )
    yield " ".join(sentences)
    if any(map(pairs.stops_of, trial.looks[:-1])):
        early = (
            f"If neither works, the trial stops early with a probability of {said['freq_pet_h0']}, and "
            f"analyses {said['freq_en_h0']} {names.patient(spec)}s on average."
        )
        has_futility = any(look.futility for look in trial.looks[:-1])
        yield f"{early} {of_any.binding(spec, said)}" if has_futility else early
    yield " ".join(_association(result, trial, said))
    if trial.toxicity:
        joint = (
            f" With these stops, at the acceptable rate, the power is {said.with_target('joint_power')}, if "
            "toxicity is independent of both endpoints."
            if said.has("joint_power")
            else ""
        )
        yield f"By itself, the toxicity rule stops the trial {of_any.stop_chances(result, said)}.{joint}"


def ignored_by_the_intervals(result: Result) -> str:
    interims = len(result.looks) - 1
    return "having two endpoints" + f", or for {names.interim_analyses(interims)}" * bool(interims)


def analysis(result: Result) -> str:
    return (
        "Each endpoint's rate will be reported with its exact (Clopper–Pearson) 95% confidence interval. "
        f"These are not adjusted for {ignored_by_the_intervals(result)}."
    )


def other_sizes(result: Result) -> str:
    plan = plan_of(result)
    bound = (
        "its target" if plan.spec.targets.has_type1 else f"the planned {StatedFigures.of(plan)['freq_type1']}"
    )
    how = (
        "the final cut-offs are chosen anew, as the most powerful that keep the exact type-I error within "
        f"{bound}"
    )
    if "lambda" in plan.parameters:
        how = (
            "the same final threshold applies, but is made stricter if the exact type-I error would exceed "
            f"{bound}"
        )
    if not (joint_rates(plan.spec).hoped or "lambda" in plan.parameters):
        return ""
    interims = (
        " An interim analysis always uses its planned number of patients, the first who were enrolled."
        * (len(plan.looks) > 1)
    )
    return (
        "If the final number of evaluable patients differs from the plan, for reasons unrelated to the "
        f"outcomes, {how}.{interims}"
    )


def table_by_scenario(result: Result, trial: TwoEndpoints) -> Table:
    assert result.endpoints
    has_stops, rows = len(trial.looks) > 1, []
    for name, label in pairs.scenario_names(trial, 40).items():
        if own := result.endpoints.scenarios[name]:
            stops = [chance_cell(own.early_futility), f"{own.en:.1f}"] * has_stops
            rows.append([label, " and ".join(map(rate, own.rates)), chance_cell(own.efficacy), *stops])
    header = [
        "Endpoints that work",
        "True rates",
        "Promising",
        *["Early stop for futility", "Expected patients"] * has_stops,
    ]
    caption = (
        "The probability of success, by the endpoints that work."
        + " Stops for toxicity are not counted." * bool(trial.toxicity)
    )
    return Table(caption, header, rows, left=(0, 1))
