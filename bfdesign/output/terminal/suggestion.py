"""What `suggest` prints: the question, the designs side by side, and which to take when."""

import os
from collections.abc import Iterator, Sequence

from ...common.blocks import Block, Code, Heading, Paragraph, Table
from ...common.figures import figure
from ...common.wording import flag_name, listed, number, percent, probability, sentence_case
from ...designs.registry import family_of
from ...result import Result, figures_of, rule_of
from ...search.advice import harm_may_continue
from ...search.question import Question
from ...spec.values.compounds import EQUAL_ARMS
from ...tasks.question import flags_of, question_of
from ...tasks.suggestion import Row, Suggestion

# More looks are recommended if they bring the expected patients below this share.
_WORTHWHILE = 0.95
_COMMAND_WIDTH = 78


def in_words(question: Question) -> str:
    arms = "treatment against control" if question.two_arms else "one arm"
    if question.treatments > 1:
        against = " against one control" if question.two_arms else ""
        arms = f"{question.treatments} treatments{against}"
    if question.allocation != EQUAL_ARMS:
        arms += f", allocated {question.allocation.treatment}:{question.allocation.control}"
    margin = f" with a margin of {percent(question.margin)} points" if question.margin else ""
    sides = "two-sided" if question.two_sided else "one-sided"
    level = f"{sides}, family-wise alpha" if question.treatments > 1 else f"{sides} alpha"
    direction = "; lower is better" if question.lower_is_better else ""
    hoped = "any rate" if question.seeks_rate else number(question.hoped)
    return (
        f"{arms.capitalize()}: {hoped} against {number(question.baseline)}{margin}, "
        f"{level} {number(question.alpha)}, power {number(question.power)}{direction}"
    )


def _table(found: Suggestion) -> Table:
    error = "familywise" if found.question.treatments > 1 else "freq_type1"
    times = [name for name in ("months", "enrolled") if name in found.rows[0].costs]
    rows = []
    for row in found.rows:
        costs, figures = row.costs, figures_of(row.result)
        sizes = [
            f"{costs['n_max']:.0f}",
            f"{costs['en_h0']:.1f}",
            f"{costs['en_h1']:.1f}",
            f"{costs['looks']:.0f}",
        ]
        errors = (probability(figures[name]) for name in (error, "freq_power"))
        rows.append([row.name, *sizes, *errors, *(f"{costs[name]:.1f}" for name in times)])
    header = ["Design", "Max", "E[N] H0", "E[N] H1", "Looks", "Type-I", "Power", *map(str.capitalize, times)]
    return Table("", header, rows)


def _key(found: Suggestion) -> Iterator[str]:
    question = found.question
    if question.treatments > 1:
        yield (
            "Sizes are for the whole trial: at most, and expected if no treatment works (H0) or all do (H1)."
        )
        yield "Type-I is the maximum family-wise error, and Power is each treatment's."
    else:
        yield (
            "Max is the maximum sample size, and E[N] the expected one. Type-I is the exact maximum over H0."
        )
    if any(row.costs["looks"] > 1 for row in found.rows):
        yield "The error rates assume that futility stops are followed."
    if "enrolled" in found.rows[0].costs:
        yield "Months and Enrolled are expected under H0, with no pause in enrolment."
    elif question.accrual:
        yield "Months is the time to the final analysis, with no pause in enrolment."


def _tests(found: Suggestion) -> Iterator[str]:
    """Which rows share a named test, and what to beware of in any."""
    by_test: dict[str, list[str]] = {}
    for row in found.rows:
        spec = row.result.spec
        by_test.setdefault(family_of(spec.design).test_name(spec), []).append(row.name)
    for test, names in by_test.items():
        if test:
            yield f"{sentence_case(test)} decides in {listed(names)}."
    yield from (row.candidate.remark.format(row.name) for row in found.rows if row.candidate.remark)
    if names := [row.name for row in found.rows if harm_may_continue(row.result.spec, rule_of(row.result))]:
        yield (
            f"Being two-sided, {listed(names)} would let a clearly worse treatment continue. For designs "
            f"that stop it, ask with --one-sided --alpha {number(found.question.alpha / 2)}."
        )


def _fewest(rows: Sequence[Row], under: str) -> Row:
    return min(rows, key=lambda row: (round(row.patients(under), 6), row.costs["n_max"], row.costs["looks"]))


def _is_worth_it(row: Row, simpler: Sequence[Row], under: str) -> bool:
    """Whether it saves enough patients over every design with fewer looks."""
    return all(row.patients(under) < _WORTHWHILE * other.patients(under) for other in simpler)


def _offer(row: Row, under: str) -> str:
    verb = "enrols" if "enrolled" in row.costs else "needs"
    case = "does not work" if under == "h0" else "works"
    return (
        f"{row.name} {verb} {row.patients(under):.1f} patients on average if the treatment {case}, "
        f"and at most {row.costs['n_max']:.0f}"
    )


def _advice(found: Suggestion) -> Iterator[str]:
    """At most three sentences: for no interim analysis, for one, and for as many as it takes."""
    single, double, more = ([row for row in found.rows if min(row.costs["looks"], 3) == n] for n in (1, 2, 3))
    with_interims = []
    if double and _is_worth_it(best := _fewest(double, "h0"), single, "h0"):
        smallest = min(double, key=lambda row: (row.costs["n_max"], row.patients("h0")))
        other = f"; {smallest.name} keeps the maximum at {smallest.costs['n_max']:.0f}"
        is_smaller = smallest.costs["n_max"] < best.costs["n_max"]
        with_interims.append(f"With one interim analysis, {_offer(best, 'h0')}{other * is_smaller}.")
    for under in ("h0", "h1") if more else ():
        if _is_worth_it(best := _fewest(more, under), single + double, under):
            with_interims.append(f"With {best.costs['looks']:.0f} looks, {_offer(best, under)}.")
            break
    if single:
        best = _fewest(single, "h0")
        when = "If outcomes come too late for an interim analysis, take"
        if not with_interims:
            when = "Interim analyses save few patients here, so take" if double or more else "Take"
        yield f"{when} {best.name}: {best.costs['n_max']:.0f} patients."
    yield from with_interims or ([] if single else [f"Within these limits, {_offer(found.rows[0], 'h0')}."])


def _command(question: Question) -> Code:
    """To be pasted. The shells of Windows share no way to continue a line, so there it stays on one."""
    flags = []
    for name, value in flags_of(question).items():
        if value is True:
            flags.append(flag_name(name))
        elif value is False:
            flags.append("--one-sided")
        elif value is not None:
            flags.append(f"{flag_name(name)} {number(value) if isinstance(value, float) else value}")
    lines = ["bfdesign suggest"]
    for flag in flags:
        if os.name != "nt" and len(f"{lines[-1]} {flag}") > _COMMAND_WIDTH:
            lines.append(" ")
        lines[-1] += f" {flag}"
    return Code(" \\\n".join(lines))


def where_to_ask(result: Result) -> Iterator[Block]:
    """After a search of sizes that found no design."""
    if not result.looks and (question := question_of(result.spec)):
        yield Paragraph(
            f"To see whether another design fits within {question.n_max} patients in all, "
            "or else what so many can detect, run:"
        )
        yield _command(question)


def _what_it_detects(found: Suggestion) -> str:
    question, rate = found.question, found.detectable
    patients, power = f"{question.n_max} patients", f"{percent(question.power)}% power"
    if question.treatments > 1:
        patients, power = f"{patients} in all", f"{power} for each treatment"
    if rate is None:
        side = "above" if question.hoped > question.null_rate else "below"
        return (
            f"With {patients}, a trial with no interim analysis does not have {power} at any whole "
            f"percentage {side} {percent(question.null_rate)}%, short of {100 if side == 'above' else 0}%."
        )
    treated, baseline = f"{percent(rate)}%", f"{percent(question.baseline)}%"
    if question.two_arms:
        treated, baseline = f"{treated} on treatment", f"{baseline} on control"
    effect = f"a true rate of {treated} against {baseline}"
    if question.margin:
        return (
            f"With {patients}, a trial with no interim analysis has {power} to rule out "
            f"{percent(question.null_rate)}% at {effect}, and at no whole percentage that is worse."
        )
    return (
        f"With {patients}, the smallest effect that a trial with no interim analysis can detect with {power} "
        f"is {effect}."
    )


def _without_a_design(found: Suggestion) -> Iterator[Block]:
    question, relax = found.question, "or relax --alpha or --power."
    if not question.n_max:
        yield Paragraph(f"No design was found that meets the targets. Aim at a larger difference; {relax}")
        return
    if found.is_too_large:
        yield Paragraph(
            f"The search for what {question.n_max} patients can detect would be long. Lower --n-max."
        )
        return
    sentences = [_what_it_detects(found)]
    if attained := found.attained:
        power = figure("power", attained.power, question.power)
        sentences.append(
            f"At the {percent(question.hoped)}% that you hope for, its power is at best {power}, "
            f"with {question.whole_trial(attained.size)} patients."
        )
    yield Paragraph(" ".join(sentences))
    if found.detectable is not None:
        yield Paragraph(f"For designs that detect {percent(found.detectable)}%, run:")
        yield _command(question.hoping_for(found.detectable))
    if question.seeks_rate:
        yield Paragraph(f"Raise --n-max, {relax}")
    else:
        yield Paragraph(
            f"No design was found for {percent(question.hoped)}%. Raise --n-max, or drop it to see the size "
            f"that is needed; {relax}"
        )


def suggestion(found: Suggestion) -> Iterator[Block]:
    yield Heading(in_words(found.question), 1)
    if found.rows:
        if found.detectable is not None:
            yield Paragraph(f"{_what_it_detects(found)} These designs are for that rate.")
        yield _table(found)
        yield Paragraph(" ".join(_advice(found)))
        yield Paragraph(" ".join([*_key(found), *_tests(found)]))
    else:
        yield from _without_a_design(found)
    # That no design fits within the limit has been said, unless one was not tried.
    if found.notes and (found.rows or not found.attained or len(found.notes) > 1):
        yield Paragraph("\n".join(found.notes))
