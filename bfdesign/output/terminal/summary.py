"""What `calibrate` and `power` print: the answer first, then the evidence for it."""

from collections.abc import Iterator
from dataclasses import replace

from ...adaptation.departure import departure_of
from ...adaptation.error_rates import error_rates
from ...common.blocks import Block, Heading, Paragraph, Table
from ...common.wording import number, probability, sentence_case
from ...designs.family import Wording
from ...designs.registry import terms_of
from ...exact.figures import Figures
from ...result import Result, has_departed, rule_of, trial_of
from ...tasks.cut_short import CutShort
from ...trial.kinds import response_sizes
from ...trial.scenarios import scenarios
from ..words import characteristics, departure, phrases, tables
from ..words.description import describe
from ..words.sizes import formula_size, is_amended, nearby_sizes, why_this_size
from . import amended, plan, timeline


def summary(result: Result, full: bool = False) -> Iterator[Block]:
    """About one screen, unless it is `full`."""
    spec = result.spec
    wording = describe(result)
    title = f"{wording.title}, as amended" if is_amended(result) else wording.title
    yield Heading(f"{spec.name}: {title}" if spec.name else sentence_case(title), 1)
    if result.reason:
        from .suggestion import where_to_ask

        beside = [] if result.looks else [*why_this_size(result), *formula_size(result)]
        yield Paragraph(" ".join([result.reason.message, *beside]))
        yield from where_to_ask(result)
    if result.looks:
        yield from _design(result, wording, full)
    if not is_amended(result):
        has_room = _has_room(result)
        yield from (note for note in wording.search_notes if full or (has_room and isinstance(note, Table)))
    elif not result.looks:
        return
    elif full:
        yield from map(Paragraph, amended.stories(result))
    assumptions = tables.assumptions(spec, result.parameters)
    if result.amendments:  # Pasted into the spec, its parameters would change the registered plan.
        assumptions = replace(assumptions, rows=[row for row in assumptions.rows if row[0] != "As spec keys"])
    if assumptions.rows:
        yield assumptions


def _has_room(result: Result) -> bool:
    """Whether one screen also holds a table of other designs, which is the answer's context."""
    if not result.looks:
        return True
    return not (has_departed(result) or result.toxicity or result.groups)


def _design(result: Result, wording: Wording, full: bool) -> Iterator[Block]:
    trial = trial_of(result)
    answer = [*plan.instructions(result), *wording.findings, *why_this_size(result)]
    if result.amendments:
        answer = [*amended.changes(result), *plan.instructions(result)]
    if result.timeline:
        answer.append(" ".join(timeline.duration(result)))
    yield Paragraph("\n".join([*answer, *nearby_sizes(result)]))
    if departed := departure_of(result):
        yield from [departure.looks(departed)] if trial.response else []
    if departed and not result.amendments:
        cutoffs = departure.planned_cutoffs(result.spec, error_rates(result))
        yield Paragraph(" ".join([departure.cost(result), *cutoffs]))
    yield from characteristics.tables(result, full)
    if beside := [*_against_nominal(result), *formula_size(result)]:
        yield Paragraph("\n".join(beside))
    notes = [characteristics.notes(result)]
    if result.spec.two_arms and trial.response and not full:
        notes.append("--full adds the decision table in counts.")
    if result.amendments:
        notes = [*amended.former_trial(result), *notes]
    if any(notes):
        yield Paragraph(" ".join(filter(None, notes)))
    yield from characteristics.by_scenario(result, full)
    # The plan's sentences already have the counts of one arm with one or two looks.
    is_open = trial.response and result.looks[-1].leaves_open
    is_said = (has_departed(result) and trial.response) or (
        len(result.looks) <= 2 and not is_open and response_sizes(trial)
    )
    has_news = not is_said or (trial.toxicity and len(trial.toxicity.totals) > 2)
    if full or (has_news and not result.spec.two_arms):
        yield from tables.decisions(result)
    if full:
        yield from characteristics.one_stage(result)


def _beside(error: float, level: float) -> str:
    return f"{probability(error)} ({probability(abs(error - level))} {'above' if error > level else 'below'})"


def _against_nominal(result: Result) -> Iterator[str]:
    """How far the exact type-I error of a large-sample test is from its nominal level."""
    spec = result.spec
    if result.amendments or not (level := spec.nominal_level):
        return
    figures = Figures(rule_of(result), scenarios(spec))
    worst = figures.supremum
    start = f"Against the nominal {number(level)}, the exact type-I error is"
    if not spec.two_arms:
        yield f"{start} {_beside(worst.value, level)}."
        return
    errors = [f"{_beside(worst.value, level)} at its maximum, near a control rate of {worst.at.control:.2f}"]
    if planned := figures.null_rates:
        errors.insert(0, f"{_beside(figures.type1_at(planned), level)} at the planned control rate")
    yield f"{start} {', and '.join(errors)}."


def cut_short(result: Result, total: int, found: dict[str, CutShort | None]) -> Table:
    spec = result.spec
    columns = {"freq_h0": "H0 rates" if spec.two_arms else phrases.null_point(result)}
    columns["freq_h1"] = "H1 rates" if spec.two_arms else phrases.point_alternative(spec)
    if spec.design_priors:
        columns = {"h0": "H0 prior", "h1": "H1 prior"} | columns
    shown = {scenario: label or "" for scenario, label in columns.items() if found[scenario]}
    labels = {
        "futility": f"Stopped for {terms_of(spec).futility}",
        "success": "Success declared or certain",
        **({"harm": "Stopped for harm"} if spec.hypotheses.is_two_sided else {}),
        "undecided": "Undecided",
        "mean_predictive_probability": "Mean predictive probability",
    }
    caption = (
        f"If the trial is cut short at {total} patients, with the planned rule unchanged"
        f"{', not counting the stops for toxicity' if result.toxicity else ''}. "
        "In the mean predictive probability, a stopped trial counts as 1 if it succeeded, and otherwise as 0."
    )
    if not trial_of(result).response:
        labels = {"harm": "Stopped for toxicity", "undecided": "Not stopped"}
        caption = f"If the trial is cut short at {total} patients, with the planned rule unchanged."
    rows = [
        [label, *(probability(getattr(found[scenario], key)) for scenario in shown)]
        for key, label in labels.items()
    ]
    return Table(caption, ["", *shown.values()], rows)
