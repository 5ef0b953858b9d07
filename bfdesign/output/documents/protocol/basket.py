"""The protocol's text for a basket."""

from collections.abc import Iterator

from ....common.blocks import Table
from ....common.wording import listed
from ....result import Result
from ....trial.kinds import Basket
from ...words import names
from ...words.basket import has_stops, shared_design
from ...words.conditions import at_most, respond
from ...words.description import describe
from ...words.numbers import StatedFigures, chance, rate
from . import question
from .rules import Pointers

ANALYSIS = (
    "Each cohort's response rate will be reported as observed, with its exact (Clopper–Pearson) 95% "
    "confidence interval, and as its posterior mean with a 95% credible interval."
)
OTHER_SIZES = (
    "If a cohort ends with another number of evaluable patients than planned, the threshold stays the same, "
    "and the error rates are recalculated for the actual numbers and reported."
)


def opening(result: Result, trial: Basket) -> str:
    spec, shared = result.spec, shared_design(trial)
    which = (
        f" ({listed(names.all_quoted(trial.names))})"
        if not all(name.isdigit() for name in trial.names)
        else ""
    )
    each = f", which is {shared.looks[-1]} in each" if shared else ""
    return (
        f"This trial{question.of_treatment(spec)} has {len(trial.cohorts)} cohorts{which}, and needs"
        f"{' at most' * has_stops(trial)} {trial.sizes[-1].total} evaluable patients{each}. It uses "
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
    spec, shared, sentences = result.spec, shared_design(trial), []
    if shared and shared.stops:
        counts = (
            respond(spec, [[0, most]], size, f"its first {size} patients") for most, size in shared.stops
        )
        sentences.append(f"A cohort stops for futility if {', or if '.join(counts)}.")
    elif has_stops(trial):
        sentences.append(f"A cohort stops for futility at its own numbers of responders in {see.counts}.")
    if has_stops(trial) and trial.model.exchangeable:
        sentences.append("It can then no longer succeed, but its data stay in the model.")
    data = "the data of all cohorts" if trial.model.exchangeable else "its own data"
    sentences.append(
        f"A cohort {'that reaches its final analysis ' * has_stops(trial)}succeeds if, given {data}, the "
        f"posterior probability of a rate above {names.null_rate(trial)} is at least "
        f"{rate(trial.threshold)}{see.to_the_flow}."
    )
    yield " ".join(sentences)
    yield from describe(result).model


def performance(result: Result, trial: Basket) -> Iterator[str]:
    assert result.groups
    said, is_alike, borrows = StatedFigures.of(result), shared_design(trial), trial.model.exchangeable
    error = (
        "each cohort's one-sided type-I error"
        if is_alike
        else "the highest one-sided type-I error of a cohort"
    )
    text = (
        f"If the treatment works in no cohort, {error} is {said.with_target('freq_type1')}, and the "
        f"probability of any false success (the family-wise error) is {said.with_target('familywise')}."
    )
    if borrows:
        error = (
            "type-I error of the remaining one" if is_alike else "highest type-I error of the remaining one"
        )
        text += (
            f" If it works in all cohorts but one, the {error} is {said.with_target('type1_among_working')}."
        )
    yield text
    text = (
        f"{'The power of each' if is_alike else 'The lowest power of a'} cohort is "
        f"{said.with_target('freq_power')}"
    )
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
    if has_stops(trial):
        kind = (
            "binding: the error rates assume that it is followed"
            if result.spec.binding
            else "non-binding: the type-I errors hold even if it is overruled"
        )
        text += f" A stop for futility is {kind}."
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
