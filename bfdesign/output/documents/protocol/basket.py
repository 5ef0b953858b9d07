"""The protocol's text and tables for a basket."""

from collections.abc import Iterator, Sequence

import numpy as np

from ....common.blocks import Table
from ....common.wording import listed, probability
from ....exact.ties import at_least
from ....result import Result
from ....spec.models import Spec
from ....trial.basket.cohorts import Cohort
from ....trial.basket.quadrature import posteriors, verified_quadrature
from ....trial.kinds import Basket
from ...words import names
from ...words.analysis_plan import interval
from ...words.basket import has_stops, shared_design
from ...words.conditions import at_most, respond
from ...words.description import describe
from ...words.numbers import StatedFigures, chance, rate
from ...words.scenarios import runs_of_groups
from . import question
from .rules import Pointers

OTHER_SIZES = (
    "If a cohort ends with another number of evaluable patients than planned, the threshold stays the same, "
    "and the error rates are recalculated for the actual numbers and reported."
)


def analysis(spec: Spec) -> str:
    return (
        f"Each cohort's response rate will be reported as observed, with its {interval(spec)}, and as its "
        f"posterior mean with a {rate(spec.confidence.level)} credible interval."
    )


def opening(result: Result, trial: Basket) -> str:
    spec = result.spec
    shared = shared_design(trial)
    which = "" if all(map(str.isdigit, trial.names)) else f" ({listed(names.all_quoted(trial.names))})"
    needs = "needs at most" if has_stops(trial) else "needs"
    each = f", which is {shared.looks[-1]} in each" if shared else ""
    return (
        f"This trial{question.of_treatment(spec)} has {len(trial.cohorts)} cohorts{which}, and {needs} "
        f"{trial.sizes[-1].total} evaluable patients{each}. It uses "
        f"{describe(result).in_prose}. {question.endpoint(spec)}"
    )


def hypotheses(trial: Basket, see: Pointers) -> str:
    (p0, p1), *others = {(each.p0, each.p1) for each in trial.cohorts}
    if others:
        return (
            "In each cohort, the null hypothesis is that the response rate is at most that cohort's null "
            f"rate. The trial is planned for the rates in {see.counts}, which is what “works” means below."
        )
    return (
        f"In each cohort, the null hypothesis is that the response rate is {rate(p0)} or less, which would "
        f"be of no interest. The trial is planned for a true rate of {rate(p1)}, which is what “works” "
        "means below."
    )


def rules(result: Result, trial: Basket, see: Pointers) -> Iterator[str]:
    shared = shared_design(trial)
    sentences = []
    if shared and shared.stops:
        counts = [respond(result.spec, [[0, most]], n, f"its first {n} patients") for most, n in shared.stops]
        sentences.append(f"A cohort stops for futility if {', or if '.join(counts)}.")
    elif has_stops(trial):
        sentences.append(f"A cohort stops for futility at its own numbers of responders in {see.counts}.")
    if has_stops(trial) and trial.model.exchangeable:
        sentences.append("It can then no longer succeed, but its data stay in the model.")
    data = "the data of all cohorts" if trial.model.exchangeable else "its own data"
    who = "A cohort that reaches its final analysis" if has_stops(trial) else "A cohort"
    sentences.append(
        f"{who} succeeds if, given {data}, the "
        f"posterior probability of a rate above {names.null_rate(trial)} is at least "
        f"{rate(trial.threshold)}{see.to_the_flow}."
    )
    yield " ".join(sentences)
    yield from describe(result).model


def performance(result: Result, trial: Basket) -> Iterator[str]:
    assert result.groups
    said = StatedFigures.of(result)
    is_alike = shared_design(trial)
    borrows = trial.model.exchangeable
    error = "the highest one-sided type-I error of a cohort"
    if is_alike:
        error = "each cohort's one-sided type-I error"
    text = (
        f"If the treatment works in no cohort, {error} is {said.with_target('freq_type1')}, and the "
        f"probability of any false success (the family-wise error) is {said.with_target('familywise')}."
    )
    if borrows:
        error = "type-I error" if is_alike else "highest type-I error"
        stated = said.with_target("type1_among_working")
        text += f" If it works in all cohorts but one, the {error} of the remaining one is {stated}."
    yield text
    power = "The power of each cohort" if is_alike else "The lowest power of a cohort"
    text = f"{power} is {said.with_target('freq_power')}"
    if borrows:
        text += (
            f" if the treatment works in all cohorts, and {said.with_target('power_alone')} if it works in "
            "that cohort alone"
        )
    text += "."
    if borrows and (alone := result.groups.without_borrowing):
        text += (
            " For comparison, a cohort that is judged alone has a power of "
            f"{chance(alone.power)} with a criterion whose type-I error is {chance(alone.type1)}, and of "
            f"{chance(alone.looser_power)} with one whose error is {chance(alone.looser_type1)}."
        )
    if has_stops(trial) and result.spec.binding:
        text += " A stop for futility is binding: the error rates assume that it is followed."
    elif has_stops(trial):
        text += " A stop for futility is non-binding: the type-I errors hold even if it is overruled."
    yield text


def cohort_table(trial: Basket) -> list[Table]:
    """Only cohorts that differ need one."""
    if shared_design(trial):
        return []
    header = ["Cohort", "Null rate", "Planned rate", "Patients"]
    rows = [[each.name, rate(each.p0), rate(each.p1), str(each.looks[-1])] for each in trial.cohorts]
    if has_stops(trial):
        header.append("Responders that stop it")
        for row, cohort in zip(rows, trial.cohorts, strict=True):
            row.append(", ".join(f"{at_most(most)} of {size}" for most, size in cohort.stops) or "–")
    return [Table("The cohorts.", header, rows, left=(0, 4))]


def _likeliest(cohort: Cohort, rate: float) -> int:
    """The ending with the most likely count, at the look where the cohort most likely ends."""
    masses, sizes = cohort.design.masses(rate).round(12), cohort.design.endings.patients
    look = max(cohort.looks, key=lambda size: masses[sizes == size].sum())
    return int(np.argmax(np.where(sizes == look, masses, 0)))


def _outcomes(cohorts: Sequence[Cohort]) -> Iterator[tuple[str, list[int]]]:
    poor = [_likeliest(each, each.p0) for each in cohorts]
    good = [_likeliest(each, each.p1) for each in cohorts]
    first = cohorts[0]
    at_the_end = first.design.endings.responders[first.design.stop_count :]
    between = np.abs(at_the_end - first.looks[-1] * (first.p0 + first.p1) / 2).round(9).argmin()
    middling = first.design.stop_count + int(between)
    yield "None works", poor
    yield "All work", good
    yield "Middling, others poor", [middling, *poor[1:]]
    yield "Middling, others good", [middling, *good[1:]]
    yield "Poor, others good", [poor[0], *good[1:]]


def example_outcomes(trial: Basket) -> Table:
    """They show how a basket decides, and how much one cohort's data move another's posterior."""
    endings = [each.design.endings for each in trial.cohorts]
    quadrature = verified_quadrature(trial.model, endings)
    examples = dict(_outcomes(trial.cohorts))
    outcomes = np.array(list(examples.values()))
    found = posteriors(quadrature.tables(endings), quadrature.weights, outcomes, range(len(endings)))
    rows = []
    for label, outcome, beliefs in zip(examples, outcomes, found.T, strict=True):
        cells = []
        for cohort, own, ending, belief in zip(trial.cohorts, endings, outcome, beliefs, strict=True):
            decision = "Success" if at_least(belief, trial.threshold) else "No success"
            counts = f"{own.responders[ending]} of {own.patients[ending]}"
            is_stopped = ending < cohort.design.stop_count
            cells.append([counts, probability(belief, 3), "Stopped" if is_stopped else decision])
        for index, (cohorts, shared) in enumerate(runs_of_groups(trial.names, cells)):
            rows.append(["" if index else label, cohorts, *shared])
    caption = (
        "Example outcomes, with illustrative counts. The last three examples show how the other cohorts' "
        "data bear on the first cohort. P is the posterior probability of a rate above the null rate."
    )
    return Table(caption, ["Example", "Cohort", "Responders", "P", "Decision"], rows, left=(0, 1, 4))
