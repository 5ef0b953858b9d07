"""The text of a protocol's section on the sample size: short paragraphs under the usual headings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import assert_never

from ...common.wording import listed, simulation_notice
from ...designs.family import Wording
from ...result import Result, has_departed, plan_of, simulated_trials, trial_of
from ...trial.kinds import Arm, Basket, Safety, Several, Trial
from ...trial.toxicity.endings import Boundary
from ..sections import deviations, dropout, phrases, timeline
from ..sections import response_protocol as response
from ..sections.basket import design as basket
from ..sections.departure import cost
from ..sections.description import describe
from ..sections.nearby_sizes import formula_size
from ..sections.toxicity import design as toxicity
from ..sections.treatments import design as treatments
from ..sections.verdicts import verdicts
from ..sections.voice import PROTOCOL, Voice, for_each_treatment


@dataclass(frozen=True)
class TextSection:
    heading: str
    paragraphs: list[str]


@dataclass
class _Text:
    """The paragraphs under the headings that depend on the kind of trial."""

    design: list[str]
    hypotheses: list[str] = field(default_factory=list)
    rules: list[str] = field(default_factory=list)
    characteristics: list[str] = field(default_factory=list)
    deviations: list[str] = field(default_factory=list)


def sections(result: Result, table: str) -> list[TextSection]:
    """The protocol text. `table` is what it calls the decision table.

    After a deviation it describes the trial as adapted, and only its last section has the original plan.
    """
    voice, spec = replace(PROTOCOL, table=table), result.spec
    match trial := trial_of(result):
        case Arm():
            text = _one_arm(result, trial, voice)
        case Safety():
            text = _Text([f"Toxicity is monitored in up to {phrases.patients(trial.sizes[-1])}."])
            _add_toxicity(text, result, trial.toxicity, voice)
        case Several():
            text = _several(result, trial, for_each_treatment(voice))
        case Basket():
            text = _basket(result, trial)
        case _:
            assert_never(trial)
    if spec.dropout:
        text.design.append(dropout.allowance(result, spec.dropout))
    duration = [*timeline.assumptions(result), *timeline.duration(result)] if result.timeline else []
    by_heading = {
        "Design": text.design,
        "Hypotheses": text.hypotheses,
        "Decision rules": text.rules,
        "Operating characteristics": [*text.characteristics, " ".join([*verdicts(result), _how(result)])],
        "Duration": [" ".join(duration)],
        "Deviations from the planned sample sizes": [*text.deviations, *_deviations(result, trial)],
    }
    return [
        TextSection(heading, list(filter(None, each))) for heading, each in by_heading.items() if any(each)
    ]


def _one_arm(result: Result, arm: Arm, voice: Voice, introduction: Sequence[str] = ()) -> _Text:
    wording = describe(result)
    text = _Text(_design(result, wording))
    if arm.response:
        text.hypotheses.append(" ".join(response.hypotheses(result.spec)))
        text.rules += response.rules(result, wording, voice, introduction)
        text.characteristics.append(" ".join(response.error_rates(result, wording)))
        text.characteristics.append(" ".join(response.early_stops(result)))
    if arm.toxicity:
        _add_toxicity(text, result, arm.toxicity, voice)
    return text


def _add_toxicity(text: _Text, result: Result, boundary: Boundary, voice: Voice) -> None:
    text.hypotheses.append(toxicity.rates(result.spec))
    text.rules.append(
        " ".join([*toxicity.method(result, boundary), *toxicity.rule(trial_of(result), boundary, voice)])
    )
    text.characteristics.append(" ".join(toxicity.error_rates(result, boundary)))
    if "actual" not in result.spec.unused:
        text.deviations.append(toxicity.AT_OTHER_SIZES)


def _several(result: Result, trial: Several, voice: Voice) -> _Text:
    spec, text = result.spec, _one_arm(result, trial.arm, voice, [treatments.introduction(result)])
    if isinstance(spec.treatments, tuple):
        text.design.append(f"The treatments are {listed(trial.names)}.")
    if trial.response:
        text.hypotheses.append(treatments.hypotheses(spec, trial))
    text.rules.append(treatments.selection_rule(result, trial, is_protocol=True))
    text.characteristics.append(" ".join(treatments.error_rates(result, trial)))
    if spec.targets.familywise:
        text.deviations.append(
            "At unplanned sample sizes the family-wise error is recalculated, and must meet its target."
        )
    return text


def _basket(result: Result, trial: Basket) -> _Text:
    wording = describe(result)
    are_named = any(name != str(number) for number, name in enumerate(trial.names, 1))
    rule = " ".join([*basket.rule(trial, is_protocol=True), *basket.conduct(trial, result.spec.binding)])
    return _Text(
        design=[*_design(result, wording), f"The cohorts are {listed(trial.names)}." if are_named else ""],
        hypotheses=[basket.hypotheses(trial)],
        rules=[rule, " ".join(wording.priors)],
        characteristics=list(basket.error_rates(result, trial)),
        deviations=[basket.AT_OTHER_SIZES],
    )


def _deviations(result: Result, trial: Trial) -> Iterator[str]:
    if trial.response and "actual" not in result.spec.unused:
        yield " ".join(deviations.in_advance(plan_of(result)))
    if has_departed(result):
        yield " ".join(deviations.original_plan(plan_of(result)))
        yield " ".join([*deviations.what_took_place(result), cost(result)])


def _how(result: Result) -> str:
    version = result.software.get("bfdesign", "")
    if trials := simulated_trials(result):
        return f"{simulation_notice(trials)} The calculations used bfdesign {version}."
    return (
        "All operating characteristics were calculated exactly, without simulation, using bfdesign "
        f"{version}."
    )


def _design(result: Result, wording: Wording) -> list[str]:
    """A paragraph on what the design is, and one on how it was chosen."""
    chosen = [] if has_departed(result) else [wording.method, *formula_size(result)]
    return [" ".join(_size_and_arms(result, wording)), " ".join(filter(None, chosen))]


def _size_and_arms(result: Result, wording: Wording) -> Iterator[str]:
    spec, trial, final = result.spec, trial_of(result), result.looks[-1].size
    at_most = "at most " if len(result.looks) > 1 else ""
    patients = f"{at_most}{phrases.whole_trial(trial, final)}"
    if spec.groups > 1 and trial.response:
        unit = "comparison with control" if spec.two_arms else "treatment"
        yield f"The trial has {patients}. Each {unit} follows a {wording.title}."
    else:
        yield f"The trial uses a {wording.title} with {patients}."
    if has_departed(result):
        yield "The design is adapted to the actual sample sizes, which differ from those first planned."
    if spec.two_arms and spec.groups > 1:
        shares = ":".join(map(str, [spec.allocation.control, *[spec.allocation.treatment] * spec.groups]))
        ratio = f" in the ratio {shares}" if final == spec.size_of(final.total) else ""
        yield f"Patients are randomised to the shared control arm or one of the treatments{ratio}."
    elif spec.two_arms:
        ratio = f" in the ratio {spec.allocation.treatment}:{spec.allocation.control}"
        is_planned = final == spec.size_of(final.total)
        yield f"Patients are randomised to treatment or control{ratio if is_planned else ''}."
