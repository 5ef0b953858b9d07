"""The protocol's text for a trial that only estimates."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.wording import listed, percent, sentence_case
from ....designs.registry import terms_of
from ....exact.ties import at_most
from ....result import Result
from ....tasks.precision import by_true_rate
from ....trial.kinds import Estimation, whole_total
from ....trial.scenarios import expected_rates
from ...words import estimation, names
from ...words.hypotheses import planned_rates
from ...words.numbers import StatedFigures, chance_cell, rate
from . import question
from .performance import of_safety
from .rules import Pointers


def _in_points(half_width: float, target: float | None) -> str:
    """It is never rounded across its target."""
    for places in range(3, 9):
        if not target or at_most(round(half_width, places), target) == at_most(half_width, target):
            return f"{100 * half_width:.{places - 2}f}"
    return f"{100 * half_width:.1f}"


def opening(result: Result, trial: Estimation) -> str:
    spec = result.spec
    count = len(trial.names)
    size = names.patients(spec, trial.size, "evaluable patient")
    arms = ""
    if count > 1:
        size = f"{whole_total(trial, trial.size)} evaluable patients ({names.patients(spec, trial.size)})"
        arms = question.randomisation_to_several(result)
    elif spec.two_arms:
        arms = question.randomisation(result)
    kind = "" if count > 1 else f"{question.kind_of_trial(spec)} "
    of_what = "" if spec.two_arms and count == 1 else question.of_treatment(spec)
    start = f"This {kind}trial{of_what} estimates {estimation.estimand(spec)}, and tests no hypothesis."
    return " ".join(filter(None, [start, f"It needs {size}.", arms, question.endpoint(spec)]))


def precision(result: Result) -> Iterator[str]:
    spec = result.spec
    said = StatedFigures.of(result)
    target, width = said.targets.get("half_width"), said.values["half_width"]
    goal = ""
    if target and at_most(width, target):
        goal = f" (target: at most {percent(target)})"
    elif target:
        goal = f" (above its target of {percent(target)})"
    basis = "The sample size is set by" if target and not spec.looks else "Precision is measured by"
    yield (
        f"{basis} the half-width of the two-sided {estimation.interval_in_words(spec)}. If the trial "
        f"observes {planned_rates(spec)}, as expected, the half-width is "
        f"{_in_points(width, target)} percentage points{goal}."
    )
    truth = "If the true rates are as expected" if spec.two_arms else "If the true rate is as expected"
    average = f"the half-width is {_in_points(said.values['expected_half_width'], None)} points on average"
    if target:
        chance = said.with_target("probability")
        average += f", and it is within {percent(target)} points with a probability of {chance}"
    yield (
        f"The width varies from trial to trial. {truth}, {average}. Over all such trials, the interval "
        f"covers the true value with a probability of {said['coverage']}."
    )
    if result.toxicity:
        yield f"{of_safety(result)} The figures on precision are those of a trial that is not stopped."


def analysis(result: Result, see: Pointers) -> str:
    spec = result.spec
    ignored = ["the number of treatments"] if spec.groups > 1 else []
    if result.toxicity:
        ignored.append("the stopping rule")
    caveat = f", which does not allow for {listed(ignored, 'or')}" if ignored else ""
    return (
        f"{sentence_case(estimation.estimand(spec))} will be reported with its "
        f"{estimation.interval_in_words(spec)}{caveat}{'' if result.toxicity else see.to_the_flow}. "
        "All evaluable patients are analysed, also if their number differs from the plan."
    )


def table_by_true_rate(result: Result, trial: Estimation) -> Table:
    spec = result.spec
    expected = expected_rates(spec)
    step = 0.1 if 0.2 <= expected.treatment <= 0.8 else 0.05
    others = (round(expected.treatment + steps * step, 12) for steps in (-2, -1, 1, 2))
    rates = sorted({expected.treatment, *(each for each in others if 0 < each < 1)})
    found = by_true_rate(spec, trial, rates)
    target = spec.all_targets.get("half_width")
    observed = [_in_points(each, target) for each in found["half_width"] if each is not None]
    columns = {
        "True rate": [f"{rate(p)} (expected)" if p == expected.treatment else rate(p) for p in rates],
        "Half-width if that rate is observed": observed,
        "Average half-width": [
            _in_points(each, None) for each in found["expected_half_width"] if each is not None
        ],
    }
    if target:
        columns[f"Half-width within {percent(target)} points"] = list(map(chance_cell, found["probability"]))
    columns["Coverage"] = list(map(chance_cell, found["coverage"]))
    caption = f"The precision of the interval, by the true {terms_of(spec).rate_name}"
    if spec.two_arms:
        control = rate(expected.control)
        caption += f" with {names.treatment(spec)}, if that with {names.control(spec)} is {control}"
    rows = list(zip(*columns.values(), strict=True))
    return Table(f"{caption}. Half-widths are in percentage points.", list(columns), rows)
