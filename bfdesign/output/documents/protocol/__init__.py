"""The protocol's section on the sample size: the text with one figure and one table, then the appendix."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import assert_never

from ....adaptation.amendments_made import amendments_made
from ....common.blocks import Block, Document, Heading, Image, Paragraph
from ....result import Result, has_departed, trial_of
from ....tasks.review import Review
from ....trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints
from ...words import names
from ...words.amendments import story
from ...words.priors import deciding_priors_in_words, design_priors_in_words
from ..layout import numbered, tables_from
from . import basket, conduct, endpoints, estimation, other_sizes, performance, population, question, rules
from .appendix import appendix, decision_tables
from .main_table import main_table

_RULES, _FIGURES = "Decision rules", "Operating characteristics"


@dataclass(frozen=True)
class TextSection:
    heading: str
    paragraphs: list[str]


@dataclass(frozen=True)
class _Parts:
    """The paragraphs that depend on the kind of trial."""

    hypotheses: Sequence[str]
    rules: Sequence[str]
    characteristics: Sequence[str]
    analysis: Sequence[str]


def opening(result: Result) -> str:
    """The design and its size, in a few sentences."""
    match trial := trial_of(result):
        case Arm():
            return question.opening(result, trial)
        case Safety():
            return question.opening_of_safety(result)
        case Several():
            return question.opening_of_several(result, trial)
        case Basket():
            return basket.opening(result, trial)
        case Estimation():
            return estimation.opening(result, trial)
        case TwoEndpoints():
            return endpoints.opening(result, trial)
        case _:
            assert_never(trial)


def _parts(result: Result, trial: Trial, see: rules.Pointers) -> _Parts:
    match trial:
        case Arm():
            return _Parts(
                [question.hypotheses(result.spec)],
                [*rules.of_arm(result, trial, see), *deciding_priors_in_words(result)],
                list(performance.of_arm(result, trial)),
                [conduct.final_analysis(result), other_sizes.commitment(result)],
            )
        case Safety():
            return _Parts(
                [],
                _of_toxicity(result, trial, see),
                [performance.of_safety(result)],
                [conduct.analysis_of_toxicity(result.spec), other_sizes.commitment(result)],
            )
        case Several():
            return _Parts(
                [question.hypotheses_of_several(result.spec, trial)],
                [*rules.of_several(result, trial, see), *deciding_priors_in_words(result)],
                list(performance.of_several(result, trial)),
                [conduct.analysis_of_several(result), other_sizes.commitment(result)],
            )
        case Basket():
            return _Parts(
                [basket.hypotheses(trial, see)],
                list(basket.rules(result, trial, see)),
                list(basket.performance(result, trial)),
                [basket.analysis(result.spec), basket.OTHER_SIZES],
            )
        case Estimation():
            return _Parts(
                [],
                _of_toxicity(result, trial, see),
                list(estimation.precision(result)),
                [estimation.analysis(result, see)],
            )
        case TwoEndpoints():
            return _Parts(
                [endpoints.hypotheses(result.spec)],
                [*endpoints.rules(result, trial, see), *_of_toxicity(result, trial, replace(see, flow=""))],
                list(endpoints.performance(result, trial)),
                [endpoints.analysis(result), endpoints.other_sizes(result)],
            )
        case _:
            assert_never(trial)


def _of_toxicity(result: Result, trial: Trial, see: rules.Pointers) -> list[str]:
    if not trial.toxicity:
        return []
    return [rules.of_toxicity(result, trial.toxicity, see), *deciding_priors_in_words(result)]


def protocol_text(result: Result, has_flow: bool) -> list[TextSection]:
    """After a departure from the plan it describes the trial as adapted, and the plan only at its end."""
    see = rules.Pointers("Figure 1" if has_flow else "", tables_from(2, decision_tables(result)))
    parts = _parts(result, trial_of(result), see)
    by_heading = {
        "Design": [
            " ".join(filter(None, [opening(result), conduct.dropout(result)])),
            question.reference_arm(result),
            *parts.hypotheses,
        ],
        "Amendments" if len(result.amendments) > 1 else "Amendment": [
            paragraph for made in amendments_made(result) for paragraph in story(made, is_past=True)
        ],
        _RULES: parts.rules,
        _FIGURES: [
            performance.scope(result),
            *parts.characteristics,
            *design_priors_in_words(result.spec),
            conduct.duration(result),
            performance.method(result),
        ],
        "Analysis": [
            population.who_counts(result),
            *parts.analysis,
            conduct.analysis_of_the_reference(result.spec),
            population.strata(result.spec),
        ],
        "Departure from the plan": list(conduct.departure(result)) if has_departed(result) else [],
    }
    return [
        TextSection(heading, list(filter(None, each))) for heading, each in by_heading.items() if any(each)
    ]


def as_blocks(section: TextSection) -> Iterator[Block]:
    yield Heading(section.heading)
    yield from map(Paragraph, section.paragraphs)


def protocol(
    result: Result, text: Sequence[TextSection], review: Review | None, images: Sequence[Image]
) -> Document:
    """The first of any images is the flow diagram."""
    blocks: list[Block] = []
    for section in text:
        if section.heading == _FIGURES:
            blocks += [*images[:1], *as_blocks(section), main_table(result)]
        else:
            blocks += as_blocks(section)
    blocks += appendix(result, review, images[1:])
    subject = "sample size, as amended" if result.amendments else "sample size"
    return names.document(result.spec, subject, numbered(blocks))
