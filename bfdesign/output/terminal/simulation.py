"""What `simulate` prints."""

from collections.abc import Iterator
from itertools import product
from typing import assert_never

from ...common.blocks import Block, Paragraph, Table
from ...common.figures import FIGURES
from ...common.wording import counted, listed, number, probability, shortened
from ...designs.registry import terms_of
from ...result import Result, simulated_trials, trial_of
from ...simulation.toxicity import ENDINGS
from ...simulation.trials import Simulation
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints
from ..words import basket, characteristics, endpoints, estimation, pairs, toxicity
from ..words.amendments import conditional_on
from ..words.scenarios import LONGEST_NAME

# The caption of a table, and the labels of its figures by name.
Labelled = tuple[str, dict[str, str]]


def simulation(result: Result, found: Simulation) -> Iterator[Block]:
    figures = found.figures
    off = [name for name, each in figures.items() if not each.agrees]
    kind, heading = ("earlier simulated", "Earlier") if simulated_trials(result) else ("exact", "Exact")
    verdict = f"DISAGREES with the {kind} {listed(off)}" if off else f"agrees with every {kind} figure"
    yield Paragraph(
        f"The simulation {verdict}. It ran {counted(found.trials, 'trial')} per scenario with seed "
        f"{found.seed}, and {'took the limits' if result.precision else 'decided each look'} from "
        f"{found.decided_by}."
    )
    if result.given:
        yield Paragraph(
            f"The figures for response are conditional, {conditional_on(result.spec)}, so every simulated "
            "trial starts there. Over all outcomes, the type-I error stays within that of the trial as it "
            f"stood before this amendment, {probability(result.given.freq_type1)}."
        )
    for caption, labels in _tables(result):
        rows = []
        for name in filter(figures.__contains__, labels):
            each = figures[name]
            is_amount = name.endswith((".en", ".months", ".enrolled"))
            places = 3 if is_amount or (name in FIGURES and FIGURES[name].places) else 5
            values = (f"{value:.{places}f}" for value in (each.exact, each.estimate, each.standard_error))
            rows.append([labels[name], *values, "agrees" if each.agrees else "DIFFERS"])
        if rows:
            yield Table(caption, ["", heading, "Simulated", "MC error", ""], rows, left=(0, 4))


def _tables(result: Result) -> Iterator[Labelled]:
    match trial := trial_of(result):
        case Arm():
            yield from _of_one_arm(result, trial)
        case Safety():
            yield "", toxicity.size_labels(result.spec)
            yield "The toxicity rule alone:", toxicity.stop_labels(result.spec)
        case Several():
            yield from _of_one_arm(result, trial.arm)
            yield from _of_the_groups(result, can_fail=trial.response is not None)
        case Basket():
            labels = {
                "power": basket.LABELS["freq_power"],
                "groups.power_alone": basket.LABELS["power_alone"],
                "type1": basket.LABELS["freq_type1"],
                "groups.type1_among_working": basket.LABELS["type1_among_working"],
            }
            yield "The lowest power and highest one-sided type-I error:", labels
            yield from _of_the_groups(result, can_fail=True)
        case Estimation():
            yield "", {f"precision.{name}": label for name, label in estimation.labels(result.spec).items()}
            yield "The toxicity rule:", toxicity.stop_labels(result.spec)
        case TwoEndpoints():
            yield "", endpoints.LABELS
            for scenario, label in pairs.scenario_names(trial, LONGEST_NAME).items():
                own = {
                    "efficacy": "Success",
                    "early_futility": "Early futility",
                    "en": "Expected sample size",
                }
                yield (
                    f"Working: {label}",
                    {f"endpoints.scenarios.{scenario}.{name}": text for name, text in own.items()},
                )
            yield "The toxicity rule alone:", toxicity.stop_labels(result.spec)
        case _:
            assert_never(trial)
    for where, kind in (("at the fixed rates", "freq_"), ("over the design priors", "")):
        if kind or result.spec.design_priors:
            times = product(("months", "enrolled"), ("h0", "h1"))
            yield (
                f"Time, {where}{_condition(result)}:",
                {f"timeline.{kind}{under}.{name}": FIGURES[f"{name}_{under}"].label for name, under in times},
            )


def _condition(result: Result) -> str:
    return f", {conditional_on(result.spec)}" if result.given else ""


def _of_one_arm(result: Result, arm: Arm) -> Iterator[Labelled]:
    if arm.response:
        labels = characteristics.response_labels(result)
        yield f"Averaged over the design priors{_condition(result)}:", labels
        yield characteristics.notes(result), {f"freq_{name}": label for name, label in labels.items()}
    if result.given:
        errors = {"conditional_error": "Conditional error", "given.freq_type1": "Overall type-I error"}
        yield "The trial as it stood before the amendment:", errors
    if result.toxicity:
        yield "The toxicity rule alone:", toxicity.stop_labels(result.spec)
    if result.toxicity and arm.response:
        endings = {name: terms_of(result.spec).heading(name, final=True) for name in ENDINGS} | {
            "en": "Expected size"
        }
        for scenario in result.toxicity.scenarios or ():
            caption = f"Both rules, under {scenario[:2].upper()} at the {scenario[3:]} rate:"
            yield caption, {f"{scenario}.{name}": label for name, label in endings.items()}


def _of_the_groups(result: Result, can_fail: bool) -> list[Labelled]:
    """A table for each scenario. Unless a group `can_fail` its test, success says nothing."""
    groups = result.groups
    assert groups
    own = {"efficacy": "Success", "selected": "Selection", "clear": "Clear selection"}
    whole = {
        "any": "Any success",
        "all": "All succeed",
        "familywise": "Any false rejection",
        "en": "Expected sample size",
    }
    if not can_fail:
        del own["efficacy"], whole["any"], whole["all"]
    of_the_trial = {
        "groups.familywise": "Family-wise error",
        "groups.least_selection": "P(select the least preferred)",
    }
    tables = [("The whole trial:", of_the_trial)]
    for index, scenario in enumerate(groups.scenarios):
        labels = {
            f"{name}.{group}": f"{label} of {group_name}"
            for name, label in own.items()
            for group, group_name in enumerate(shortened(groups.names, LONGEST_NAME))
        }
        caption = f"At true rates of {', '.join(map(number, scenario.rates))}:"
        if toxicity := scenario.other_rates.get("toxicity"):
            caption = f"{caption[:-1]}, with toxicity rates of {', '.join(map(number, toxicity))}:"
        tables.append(
            (caption, {f"groups.scenarios.{index}.{key}": text for key, text in (labels | whole).items()})
        )
    return tables
