"""What `compare` prints: many designs in one table."""

from collections.abc import Iterator, Mapping
from typing import assert_never

from ...common.blocks import Block, Paragraph, Table
from ...common.figures import figure
from ...common.wording import listed, simulation_notice
from ...designs.registry import terms_of
from ...result import Result, simulated_trials, trial_of
from ...tasks.comparison import Digest, with_rules
from ...trial.kinds import Arm, Basket, Estimation, Safety, Several, TwoEndpoints, safeguard
from ..words import basket, endpoints, estimation, phrases, treatments
from ..words.characteristics import known_outcomes
from . import timeline

_COMPARED = ("type1", "power", "early_futility_h0", "en_h0", "en_h1")


def _looks(summary: Digest) -> str:
    if len(looks := summary.looks) > 3:
        return f"{looks[0]}…{looks[-1]} ({len(looks)})"
    return ", ".join(map(str, looks)) or "none"


def _marked(label: str, result: Result) -> str:
    return f"{label} *" if result.reason else label


def _as_amended(label: str, result: Result) -> str:
    start = f"{label} is shown as amended after {result.amendments[-1].at} patients."
    return f"{start} {known_outcomes(result)}" if result.given else start


def _sides(results: Mapping[str, Result]) -> str:
    """The sides of the type-I errors, by design where they differ."""
    designs: dict[str, list[str]] = {}
    for label, result in results.items():
        designs.setdefault(result.spec.hypotheses.sides, []).append(label)
    if len(designs) == 1:
        return next(iter(designs))
    return "; ".join(f"{sides} for {listed(labels)}" for sides, labels in designs.items())


def _further_cells(result: Result) -> Iterator[tuple[str, dict[str, str]]]:
    match trial := trial_of(result):
        case Arm() | Safety():
            pass
        case Several():
            yield treatments.compared(result)
        case Basket():
            yield basket.compared(result)
        case Estimation():
            yield estimation.compared(result)
        case TwoEndpoints():
            yield endpoints.compared(result)
        case _:
            assert_never(trial)
    if result.timeline:
        yield timeline.compared(result)


def _further_tables(results: Mapping[str, Result]) -> Iterator[Block]:
    """The tables of the trials with several treatments, of the baskets, and of time."""
    tables: dict[tuple[str, ...], list[list[str]]] = {}
    for label, result in results.items():
        for caption, cells in _further_cells(result) if result.looks else ():
            tables.setdefault((caption, *cells), []).append([_marked(label, result), *cells.values()])
    for (caption, *headings), rows in tables.items():
        yield Table(caption, ["", *headings], rows)
    for label, result in results.items():
        if trials := simulated_trials(result):
            yield Paragraph(f"{label}: {simulation_notice(trials)}")


def comparison(results: Mapping[str, Result]) -> Iterator[Block]:
    designs = {label: Digest.of(result) for label, result in results.items()}
    bayesian = {label: each for label, each in designs.items() if results[label].spec.design_priors}
    terms = sorted({terms_of(each.spec).futility for each in results.values() if len(each.looks) > 1}) or [
        "futility"
    ]
    early_stop = f"{terms[0].capitalize() if len(terms) == 1 else 'Futility'} H0"
    header = ["Type-I", "Power", early_stop, "E[N] H0", "E[N] H1"]
    ruled = with_rules(results)
    # A search for a rule that found none has a row too.
    sought = [label for label, each in results.items() if not each.looks and each.spec.shown_targets]
    tests = {
        label: each
        for label, each in designs.items()
        if label in ruled or (label in sought and not results[label].spec.cohort_looks)
    }
    for heading, prefix, shown in (
        ("At fixed true rates", "freq_", tests),
        ("Averaged over the design priors", "", bayesian),
    ):
        rows: dict[str, list[list[str]]] = {"": [], ", and conditional on known outcomes": []}
        overall, conditional = rows.values()
        for label, each in shown.items():
            figures = (figure(name, each.figures[prefix + name]) for name in _COMPARED)
            table = conditional if results[label].given else overall
            table.append([_marked(label, results[label]), _looks(each), *figures])
        for condition, table in rows.items():
            if table:
                yield Table(f"{heading}{condition}:", ["", "Looks", *header], table, left=(0, 1))
    if amended := [
        _as_amended(label, each) for label, each in results.items() if each.amendments and each.looks
    ]:
        yield Paragraph("\n".join(amended))
    if tests:
        note = (
            f"Type-I is {_sides(results)}, and at fixed rates the maximum over H0. "
            f"{early_stop} is the probability of an early stop for {listed(terms, 'or')}, "
            "and E[N] the expected sample size. Many looks are shown as first…last (number)."
        )
        if any(result.spec.groups > 1 and not result.spec.cohort_looks for result in results.values()):
            note += " With several treatments, these figures are for one of them."
        yield Paragraph(note)
    yield from _further_tables(results)
    ranges = {label: phrases.control_range(result.spec) for label, result in results.items()}
    if narrowed := [f"{label}: Type-I is the maximum{text} only." for label, text in ranges.items() if text]:
        yield Paragraph("\n".join(narrowed))
    tested = (label for label, result in results.items() if label in ruled or result.endpoints)
    if alone := [label for label in tested if safeguard(trial_of(results[label]))]:
        yield Paragraph(
            f"For {listed(alone)}, the error rates and expected sizes do not count the stops for toxicity."
        )
    if failed := [f"* {label}: {each.reason}" for label, each in designs.items() if each.reason]:
        yield Paragraph("\n".join(failed))
