"""The whole report: the protocol's paragraphs, and the numbered tables and figures that they rest on."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import assert_never

from ...common.blocks import Block, Code, Heading, Image, Items, Paragraph, Table, label
from ...common.wording import listed
from ...result import Result, has_departed, simulated_trials, trial_of
from ...tasks.review import Review
from ...trial.kinds import Arm, Basket, Safety, Several, Trial, tested_rule
from ..sections import characteristics, departure, phrases, review, tables
from ..sections.basket.examples import example_outcomes
from ..sections.description import describe
from ..sections.priors import beliefs, prior_tables, review_tables
from .protocol import TextSection, sections


class _Numbers:
    """Numbers the tables and figures in the order in which they are added."""

    def __init__(self) -> None:
        self._counters = {Table: itertools.count(1), Image: itertools.count(1)}

    def introduced(self, sentence: str, blocks: Iterable[Table | Image]) -> list[Block]:
        """The blocks after a sentence that refers to them, in which {} stands for "Table 2 gives"."""
        numbered = [replace(block, number=next(self._counters[type(block)])) for block in blocks]
        if not numbered:
            return []
        return [Paragraph(sentence.format(f"{_span(numbered)} give{'s' * (len(numbered) == 1)}")), *numbered]


def _span(blocks: Sequence[Table | Image]) -> str:
    names = [label(block) for block in blocks]
    return listed(names) if len(names) < 3 else f"{names[0]} to {names[-1]}"


def protocol_text(result: Result) -> list[TextSection]:
    """The protocol text, which calls the decision table by its number."""
    count = len(result.looks) if result.spec.two_arms else 1
    table = _span([Table("", (), (), number=number) for number in range(1, count + 1)])
    return sections(result, table)


def as_blocks(text: Sequence[TextSection]) -> Iterator[Block]:
    for section in text:
        yield Heading(section.heading)
        yield from map(Paragraph, section.paragraphs)


def _examples(result: Result, trial: Trial) -> list[Table]:
    match trial:
        case Arm() | Safety() | Several():
            return list(review.examples(result)) if tested_rule(trial) else []
        case Basket():
            return [example_outcomes(trial)]
        case _:
            assert_never(trial)


def report(
    result: Result, text: Sequence[TextSection], asked: Review | None, images: Sequence[Image]
) -> Iterator[Block]:
    spec, trial, numbers = result.spec, trial_of(result), _Numbers()
    yield Heading(f"{spec.name}: sample size" if spec.name else "Sample size", 1)
    yield from as_blocks(text)

    if decisions := list(tables.decisions(result)):
        yield Heading("Decision table")
        yield from numbers.introduced("{} the boundaries at each analysis.", decisions)
    if trial.response and has_departed(result):
        yield from numbers.introduced("{} the plan beside them.", [departure.looks(result)])
    examples = _examples(result, trial)
    yield from [Heading("Examples")] if examples else []
    yield from numbers.introduced("{} example trials.", examples)
    yield Heading("Tables of operating characteristics")
    *averaged, last = characteristics.tables(result)
    kind = "Simulated" if simulated_trials(result) else "Exact"
    caption = f"{kind} operating characteristics. {characteristics.notes(result)}".strip()
    planned = [
        *(
            replace(table, caption="Exact operating characteristics under the design priors.")
            for table in averaged
        ),
        replace(last, caption=caption),
        *characteristics.by_scenario(result, full=True),
    ]
    yield from numbers.introduced("{} the operating characteristics under the planning assumptions.", planned)
    by_control = [tables.across_control_rates(result)] if spec.two_arms else []
    otherwise = (
        [tables.across_true_rates(result), *by_control, *review.sceptical(result)]
        if tested_rule(trial)
        else []
    )
    yield from numbers.introduced("{} the operating characteristics under other assumptions.", otherwise)
    searched = [note for note in describe(result).search_notes if isinstance(note, Table)]
    yield from numbers.introduced(
        "{} the alternative designs that were considered.", [*characteristics.one_stage(result), *searched]
    )

    if asked and (tables_of_priors := list(prior_tables(spec))):
        yield Heading("The priors")
        yield from numbers.introduced("{} the priors and their sources.", tables_of_priors)
        yield from [Paragraph(believed)] if (believed := " ".join(beliefs(result, asked))) else []
        yield from numbers.introduced(
            "{} their bearing on decisions and estimates.", review_tables(result, asked)
        )
    if images:
        yield Heading("Figures")
        yield from numbers.introduced("{} the design graphically.", images)
    yield Heading("References")
    yield Items(describe(result).references)
    if result.warnings:
        yield Heading("Notes for the trial statistician")
        yield Items(result.warnings)
    yield Heading("Specification")
    yield Paragraph("To reproduce the design and its figures, run bfdesign calibrate on this specification.")
    yield Code(phrases.spec_yaml(spec))
