"""The protocol's text for a trial with two efficacy endpoints."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.wording import counted, sentence_case
from ....result import Result, plan_of
from ....spec.models import Spec
from ....tasks.association import by_association
from ....trial.endpoints import joint_rates
from ....trial.kinds import TwoEndpoints
from ...words import names, pairs, phrases
from ...words.analysis_plan import interval
from ...words.conditions import interims_over
from ...words.description import describe
from ...words.numbers import StatedFigures, chance_cell, rate
from ...words.pairs import null_hypothesis, planned_for
from . import performance as of_any
from . import question
from .rules import Pointers, interims_before

# The odds ratios at which the text tries the power.
_STRONG_ASSOCIATIONS = (0.1, 10)


def opening(result: Result, trial: TwoEndpoints) -> str:
    spec = result.spec
    first, second = map(pairs.outcome_name, trial.names)
    size = counted(trial.looks[-1].total, "evaluable patient")
    if spec.reference_arm:
        size += f" on {names.treatment(spec)}"
    defined = f" They are defined as {spec.protocol.endpoint.rstrip('.')}." if spec.protocol.endpoint else ""
    return (
        f"This {question.kind_of_trial(spec)} trial{question.of_treatment(spec)} "
        f"{question.uses_and_needs(result, trial)} {size}. The endpoints are {first} "
        f"and {second}, and a good result in either is a success.{defined}"
    )


def hypotheses(spec: Spec) -> str:
    null = null_hypothesis(spec)
    text = f"The null hypothesis (H0) is that {null}. The alternative (H1) is that at least one is higher."
    if rates := planned_for(spec):
        text += f" The trial is planned for {rates}, which is what “works” means below."
    return text


def rules(result: Result, trial: TwoEndpoints, see: Pointers) -> Iterator[str]:
    spec = result.spec
    *interims, final = trial.looks
    start = f"There is one analysis, of {counted(final.total, 'patient')}, at which"
    sentences = []
    if over := interims_over(result):
        sentences.append(interims_before(result, over, see))
        interims = interims[over:]
    if len(interims) == 1:
        (look,) = interims
        if spec.amendments:
            sentences.append(f"An interim analysis takes place after {counted(look.total, 'patient')}.")
        else:
            sentences.append(f"The first stage enrols {counted(look.total, names.patient(spec))}.")
        for name in pairs.stops_of(look):
            sentences.append(f"If {pairs.condition(spec, look, name)}, the trial stops for {name}.")
    elif interims:
        sizes = phrases.schedule([look.total for look in interims])
        sentences.append(f"Interim analyses take place after {sizes} patients.")
        ways = []
        if any(look.futility for look in interims):
            ways.append("for futility if both counts are low")
        if any(look.efficacy for look in interims):
            ways.append("for efficacy if either is high")
        if ways:
            sentences.append(f"The trial stops {', and '.join(ways)}, at the numbers in {see.counts}.")
    if interims:
        joint = "Otherwise" if any(map(pairs.stops_of, interims)) else "Then"
        start = f"{joint} it continues to {final.total} patients, and"
    elif spec.amendments:
        start = f"The trial continues to {final.total} patients, and"
    success = f"{names.conclusion(spec, 'efficacy')} if {pairs.condition(spec, final, 'efficacy')}"
    yield " ".join([*sentences, f"{start} {success}{see.to_the_flow}."])
    if spec.amendments and (planned := describe(plan_of(result)).definition):
        yield f"The original design was defined as follows. {planned}"
    else:
        yield describe(result).definition


def _association(result: Result, trial: TwoEndpoints, said: StatedFigures) -> Iterator[str]:
    yield f"These figures assume that {pairs.association(result.spec)}."
    if not joint_rates(result.spec).odds_ratio:
        return
    worst = StatedFigures(result.spec, {"freq_type1": said.values["type1_any_association"]})
    error = worst.with_target("freq_type1")
    yield f"At the least favourable association between them, the type-I error is {error}."
    tried = by_association(result.spec, trial, _STRONG_ASSOCIATIONS)
    powers = [(each.power, each.odds_ratio) for each in tried if each.power is not None]
    if weaker := [(power, ratio) for power, ratio in powers if power < said.values["freq_power"]]:
        power, ratio = min(weaker)
        lower = StatedFigures(result.spec, {"freq_power": power}).with_target("freq_power")
        yield f"At an odds ratio of {ratio:g} between them, the power if only one works falls to {lower}."


def performance(result: Result, trial: TwoEndpoints) -> Iterator[str]:
    said = StatedFigures.of(result)
    whose = "the amended trial" if result.amendments else "this design"
    whose = f"Not counting stops for toxicity, {whose}" if trial.toxicity else sentence_case(whose)
    sentences = [f"{whose} has a one-sided type-I error of {said.with_target('freq_type1')}."]
    if said.has("freq_power"):
        sentences.append(
            f"The power is {said['power_both']} if both endpoints work. If only one does, it is "
            f"{said.with_target('freq_power')} in the less favourable of the two cases."
        )
    yield " ".join(sentences)
    if any(map(pairs.stops_of, trial.looks[:-1])):
        early = (
            f"If neither works, the trial stops early with a probability of {said['freq_pet_h0']}, and "
            f"analyses {said['freq_en_h0']} {names.patient(result.spec)}s on average."
        )
        has_futility = any(look.futility for look in trial.looks[:-1])
        yield f"{early} {of_any.binding(result.spec, said)}" if has_futility else early
    yield " ".join(_association(result, trial, said))
    if trial.toxicity:
        text = f"By itself, the toxicity rule stops the trial {of_any.stop_chances(result.spec, said)}."
        if said.has("joint_power"):
            text += (
                f" With these stops, at the acceptable rate, the power is {said.with_target('joint_power')}, "
                "if toxicity is independent of both endpoints."
            )
        yield text


def ignored_by_the_intervals(result: Result) -> str:
    if interims := len(result.looks) - 1:
        return f"having two endpoints, or for {names.interim_analyses(interims)}"
    return "having two endpoints"


def analysis(result: Result) -> str:
    return (
        f"Each endpoint's rate will be reported with its {interval(result.spec)}. "
        f"These are not adjusted for {ignored_by_the_intervals(result)}."
    )


def other_sizes(result: Result) -> str:
    plan = plan_of(result)
    if "lambda" in plan.parameters:
        how = "the same final threshold applies, but is made stricter if the exact type-I error would exceed"
    elif joint_rates(plan.spec).hoped:
        how = (
            "the final cut-offs are chosen anew, as the most powerful that keep the exact type-I error within"
        )
    else:
        return ""
    bound = "its target"
    if not plan.spec.targets.has_type1:
        bound = f"the planned {StatedFigures.of(plan)['freq_type1']}"
    text = (
        f"If the final number of evaluable patients differs from {names.plan(result.spec)}, for reasons "
        f"unrelated to the outcomes, {how} {bound}."
    )
    if len(result.looks) - 1 > interims_over(result):
        text += (
            " An interim analysis always uses its planned number of patients, the first who were enrolled."
        )
    return text


def table_by_scenario(result: Result, trial: TwoEndpoints) -> Table:
    assert result.endpoints
    has_stops = len(trial.looks) > 1
    rows = []
    for name, label in pairs.scenario_names(trial, 40).items():
        if own := result.endpoints.scenarios[name]:
            stops = [chance_cell(own.early_futility), f"{own.en:.1f}"] if has_stops else []
            rows.append([label, " and ".join(map(rate, own.rates)), chance_cell(own.efficacy), *stops])
    header = ["Endpoints that work", "True rates", "Promising"]
    if has_stops:
        header += ["Early stop for futility", "Expected patients"]
    caption = "The probability of success, by the endpoints that work."
    if trial.toxicity:
        caption += " Stops for toxicity are not counted."
    return Table(caption, header, rows, left=(0, 1))
