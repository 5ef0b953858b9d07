"""The one table in a protocol's text: how the trial ends, from a few true rates."""

from typing import assert_never

import numpy as np

from ....common.blocks import Table
from ....designs.registry import terms_of
from ....result import Result, trial_of
from ....spec.models import Spec
from ....tasks.true_rates import control_rate, curves, few_rates, landmarks, open_interims
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, safeguard
from ....trial.treatments.figures import planned_rates
from ...words import names
from ...words.amendments import conditional_on
from ...words.basket import shared_design
from ...words.numbers import chance_cell, rate
from .endpoints import table_by_scenario
from .estimation import table_by_true_rate
from .performance import overall_error

_MOST_GROUPS_IN_FULL = 5


def is_by_true_rate(trial: Trial) -> bool:
    """Whether the table gives each outcome of one rule across true rates."""
    match trial:
        case Arm() | Safety():
            return not (trial.toxicity and trial.toxicity.is_co_primary)
        case Several() | Basket() | Estimation() | TwoEndpoints():
            return False
        case _:
            assert_never(trial)


def main_table(result: Result, planned: str = "planned") -> Table:
    """`planned` is the word for the rate at which the power is computed."""
    match trial := trial_of(result):
        case Arm():
            return _by_true_rate(result, trial, planned) if is_by_true_rate(trial) else _by_both_rates(result)
        case Safety():
            return _by_true_rate(result, trial, planned)
        case Several():
            return _by_number_working(
                result, trial, "treatment", planned, is_tested=trial.response is not None
            )
        case Basket():
            if shared_design(trial):
                return _by_number_working(result, trial, "cohort", planned, is_tested=True)
            return _by_cohort(result, trial, planned)
        case Estimation():
            return table_by_true_rate(result, trial)
        case TwoEndpoints():
            return table_by_scenario(result, trial)
        case _:
            assert_never(trial)


def _rates(spec: Spec, has_response: bool, planned: str) -> dict[float, str]:
    """The rates of the rows, with the names of the planned ones."""
    words = {"H0": "limit of H0" if spec.hypotheses.is_directional else "H0", "H1": planned}
    if spec.only_monitors:
        words = {"H0": "lower reference", "H1": "target"}
    words = words if has_response else {"H0": "acceptable", "H1": "unacceptable"}
    named = {value: words[name.strip()] for name, value in landmarks(spec).items()}
    return {value: named.get(value, "") for value in few_rates(spec)}


def _by_true_rate(result: Result, trial: Arm | Safety, planned: str) -> Table:
    spec = result.spec
    has_response = trial.response is not None
    rates = _rates(spec, has_response, planned)
    found = curves(result, np.array(list(rates)))
    if has_response:
        success_first = sorted(found.conclusions, key=lambda name: name != "efficacy")
        columns = {names.outcome(spec, name, final=True): found.conclusions[name] for name in success_first}
        for name, values in found.early_stops.items():
            columns[f"Early stop {names.stops_for(spec, name)}"] = values
    else:
        columns = {"Stop for toxicity": found.conclusions.get("harm", np.zeros(len(rates)))}
    cells = {
        heading: [chance_cell(min(each, 1 - 1e-12)) for each in values] for heading, values in columns.items()
    }
    if open_interims(result):
        cells["Expected patients"] = [f"{each:.1f}" for each in found.expected_size]
    caption = f"The probability of each outcome of the trial, by the true {terms_of(spec).rate_name}"
    if result.given:
        caption = (
            f"The conditional probability of each outcome of the trial, {conditional_on(spec)}, by the true "
            f"{terms_of(spec).rate_name} of the later patients"
        )
    if (control := control_rate(spec)) is not None:
        caption += f" with {names.treatment(spec)}, if that with {names.control(spec)} is {rate(control)}"
    if has_response and found.early_stops:
        caption += ". Early stops are also counted under the outcome to which they lead"
    if safeguard(trial):
        caption += ". Stops for toxicity are not counted"
    labels = [f"{rate(value)} ({name})" if name else rate(value) for value, name in rates.items()]
    caption = f"{caption}. {overall_error(result)}" if result.given else f"{caption}."
    return Table(caption, ["True rate", *cells], list(zip(labels, *cells.values(), strict=True)))


def _by_both_rates(result: Result) -> Table:
    assert result.toxicity and result.toxicity.scenarios
    spec = result.spec
    rows = []
    responses = {"h0": spec.hypotheses.p0, "h1": spec.hypotheses.p1}
    for key, endings in result.toxicity.scenarios.items():
        if endings and (response := responses[key[:2]]) is not None:
            chances = (chance_cell(endings[name]) for name in ("efficacy", "futility", "toxicity"))
            rates = response, spec.toxicity.rates[key[3:]]
            rows.append([*map(rate, rates), *chances, f"{endings['en']:.1f}"])
    header = [terms_of(spec).rate_name.capitalize(), "Toxicity rate"]
    header += ["Promising", "Not active enough", "Too toxic", "Expected patients"]
    return Table("The probability of each outcome of the trial, by the true rates.", header, rows, left=())


def _by_cohort(result: Result, trial: Basket, planned: str) -> Table:
    """Where cohorts differ, the chances depend on which of them work, and not only on how many."""
    assert result.groups and result.groups.cohorts
    headings = {"type1": "Type-I error", "power": "Power"}
    if trial.model.exchangeable:
        headings = {
            "type1": "Type-I error if no cohort works",
            "type1_among_working": "Type-I error if all the others work",
            "power": "Power if all cohorts work",
            "power_alone": "Power if it alone works",
        }
    cohorts = zip(names.group_headings(result.spec, "Cohort"), result.groups.cohorts, strict=True)
    rows = [[label, *(chance_cell(dict(cohort)[name]) for name in headings)] for label, cohort in cohorts]
    caption = (
        f"Each cohort's probability of success. A cohort that works has its {planned} rate, and any other "
        "has its null rate."
    )
    return Table(caption, ["Cohort", *headings.values()], rows)


def _by_number_working(
    result: Result, trial: Several | Basket, noun: str, planned: str, is_tested: bool
) -> Table:
    assert result.groups
    groups = result.groups
    count = len(result.groups.names)
    rows = []
    shown = range(count + 1) if count <= _MOST_GROUPS_IN_FULL else (0, 1, count - 1, count)
    for working in shown if is_tested else range(1, min(count, 4)):
        scenario = groups.scenarios[working]
        cells = {}
        if is_tested:
            lowest = min(scenario.efficacy[:working], default=None)
            cells[f"A given working {noun} succeeds"] = chance_cell(lowest)
            cells[f"Any {noun} succeeds"] = chance_cell(scenario.any)
            cells["Any false positive"] = chance_cell(scenario.familywise)
        if scenario.selected:
            chosen = min(sum(scenario.selected[:working]), 1) if working else None
            cells[f"A working {noun} is selected"] = chance_cell(chosen)
        if any(abs(each.en - groups.n_max) > 1e-6 for each in groups.scenarios):
            cells["Expected patients"] = f"{scenario.en:.1f}"
        label = {0: "None", count: "Both" if count == 2 else f"All {count}"}.get(working, str(working))
        rows.append([label, *cells.values()])
    theirs, others = f"the {planned} rate", "their null rate"
    if not groups.cohorts:
        control, null, hoped = map(rate, planned_rates(result.spec.hypotheses))
        theirs = f"a rate of {hoped}"
        others = f"{null}, with {control} on control" if result.spec.two_arms else null
    caption = (
        f"Probabilities for the whole trial, by the number of {noun}s that work. Those have {theirs}, and "
        f"the others have {others}."
    )
    if len({round(each, 9) for each in groups.scenarios[count].efficacy}) > 1:
        caption += " Those that work are the first, and the lowest of their chances of success is shown."
    if result.spec.prefer:
        which = "most" if result.spec.prefer == "first" else "least"
        caption += f" Those that work are the {which} preferred."
    if safeguard(trial):
        caption += " Stops for toxicity are counted, at the acceptable rate."
    return Table(caption, [f"{noun.capitalize()}s that work", *cells], rows)
