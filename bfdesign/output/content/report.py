"""The whole report: the protocol's paragraphs, and the numbered tables and figures that they rest on."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from ...calibration import describe
from ...common.blocks import Block, Code, Heading, Image, Items, Paragraph, Table, label
from ...common.wording import listed
from ...options.actual import words as as_it_ran
from ...options.toxicity import words as toxicity
from ...result import Result, has_departed
from . import characteristics, phrases, review, tables
from .protocol import paragraphs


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


def opening(result: Result, dropout: Fraction | None) -> list[str]:
    """The paragraphs, with the decision table called by its number.

    After a departure it is not the plan's.
    """
    texts = list(paragraphs(result, dropout))
    count = len(result.looks) if result.spec.two_arms else 1
    name = _span([Table("", (), (), number=number) for number in range(1, count + 1)])
    return [
        text.replace("the decision table", name) if text is texts[-1] or not has_departed(result) else text
        for text in texts
    ]


def report(result: Result, texts: Sequence[str], images: Sequence[Image]) -> Iterator[Block]:
    spec, numbers = result.spec, _Numbers()
    yield Heading(f"{spec.name}: sample size" if spec.name else "Sample size", 1)
    yield from map(Paragraph, texts)

    yield Heading("Decision table")
    yield from numbers.introduced("{} the counts that decide at each analysis.", tables.decisions(result))
    if has_departed(result) and spec.has_response_rule:
        yield from numbers.introduced("{} the plan beside them.", [as_it_ran.looks(result)])
    yield from numbers.introduced("{} example trials.", review.examples(result))

    yield Heading("Operating characteristics")
    *averaged, last = characteristics.tables(result)
    caption = f"The exact characteristics. {characteristics.fixed_rates(result)}".strip()
    planned = [
        *(replace(table, caption="The exact characteristics under the design priors.") for table in averaged),
        replace(last, caption=caption),
        *toxicity.scenarios(result),
    ]
    yield from numbers.introduced("{} the characteristics under the assumptions of the plan.", planned)
    by_control = [tables.across_control_rates(result)] if spec.two_arms else []
    otherwise = [tables.across_true_rates(result), *by_control, *review.sceptical(result)]
    yield from numbers.introduced("{} the characteristics under other assumptions.", otherwise)
    searched = [note for note in describe(result).search_notes if isinstance(note, Table)]
    yield from numbers.introduced(
        "{} what the design was compared with.", [*characteristics.one_stage(result), *searched]
    )

    if images:
        yield Heading("Figures")
        yield from numbers.introduced("{} the design in pictures.", images)
    yield Heading("References")
    yield Items(describe(result).references)
    if result.warnings:
        yield Heading("Notes for the trial statistician")
        yield Items(result.warnings)
    yield Heading("Specification")
    yield Paragraph("Given this file, bfdesign calibrate reproduces the design and its figures.")
    yield Code(phrases.spec_yaml(spec))
