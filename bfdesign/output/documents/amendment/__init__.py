"""An amendment: what changed and why, the two designs side by side, and when the error rates hold."""

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest

from ....common.blocks import Block, Document, Heading, Table
from ....common.wording import listed, sentence_case
from ....result import Result, trial_of
from ....tasks.amendment import Amendment
from ....tasks.changes import Added, Changes, Dropped, Kept, Moved, StageChange
from ....trial.kinds import response_sizes
from ....trial.stages import Stage
from ...words import names, phrases
from ...words.flow import FlowStep, flow_of
from ...words.hypotheses import claims
from ...words.hypotheses import type1_error as type1_error
from ...words.numbers import StatedFigures
from ..layout import numbered, section
from .aspects import changed_aspects
from .side_by_side import figure_rows, labels_of, missed_targets, rules_in_counts

_VALID = (
    "The {} of the amended design hold only if the decision to amend it, and the choice of the "
    "changes, did not depend on the outcomes observed so far in this trial."
)

_FROM_THE_START = "The error rates are those of the whole trial, counted from its start."


def amendment(old: Result, new: Result, found: Amendment, reason: str | None) -> Document:
    side_by_side = [_rules(old, new), _figures(old, new)]
    valid = _VALID.format("figures" if new.precision else "error rates")
    validity = " ".join([valid, *_interims(old, new, found.of_the_design)])
    blocks = [
        *section("Reason", [f"“{reason}”"] if reason else []),
        *section("What changes", _what_changes(old, new, found.of_the_design)),
        *section("The two designs", [*side_by_side, _old_rule(old, new, found), missed_targets(new)]),
        *section("Validity", [validity]),
        *_appendix(old, new, found),
    ]
    return names.document(new.spec, "amendment of the design", numbered(blocks), quoted=[reason or ""])


def _what_changes(old: Result, new: Result, changes: Changes) -> Iterator[Table | str]:
    if rows := changed_aspects(old, new):
        yield Table("The parts of the design that change.", ["", "Before", "After"], rows, left=(0, 1, 2))
    moved = _by_cohort({name: _moved_for_response(old, name, own) for name, own in changes.stages.items()})
    yield " ".join(moved)
    if not (rows or moved):
        yield (
            "The hypotheses, the sample sizes and the decision boundaries all stay as they were."
            if changes.keeps_the_rule and changes.keeps_the_assumptions
            else "The design changes as the appendix shows."
        )


def _by_cohort(clauses: Mapping[str, Sequence[str]]) -> list[str]:
    """Each clause once as a sentence, with the cohorts that it is about. Other trials have one empty name."""
    cohorts: dict[str, list[str]] = {}
    for name, own in clauses.items():
        for clause in own:
            cohorts.setdefault(clause, []).append(name)
    sentences = []
    for clause, some in cohorts.items():
        if some == [""]:
            sentences.append(f"{sentence_case(clause)}.")
        else:
            where = "each cohort" if len(some) == len(clauses) else names.named_groups(some, "cohort")
            sentences.append(f"In {where}, {clause}.")
    return sentences


def _after(result: Result, cohort: str, stages: Sequence[Stage]) -> str:
    """The sizes of some analyses, in words."""
    if result.spec.groups == 1 or cohort:
        return f"after {phrases.schedule([each.size.total for each in stages])} patients"
    return f"after {phrases.schedule([each.size.treatment for each in stages])} patients on each treatment"


def _moved_for_response(old: Result, cohort: str, changes: Sequence[StageChange]) -> list[str]:
    moved = [each.stage for each in changes if isinstance(each, Moved) and each.for_response]
    return [f"the boundaries for response {_after(old, cohort, moved)} change"] if moved else []


def _steps(result: Result) -> Iterator[str]:
    for step in flow_of(result).steps:
        if isinstance(step, FlowStep):
            yield " ".join([f"{step.action}.", *(each.in_words for each in step.exits)])


def _rules(old: Result, new: Result) -> Table:
    pairs = zip_longest(_steps(old), _steps(new), fillvalue="–")
    rows = [[str(number), *pair] for number, pair in enumerate(pairs, 1)]
    caption = "The course of the trial, in evaluable patients."
    return Table(caption, ["Step", "Before", "After"], rows, left=(0, 1, 2))


def _figures(old: Result, new: Result) -> Table:
    both = old, new
    rows = figure_rows(old, new, StatedFigures.of(old))
    caption = "Operating characteristics, each design under its own hypotheses and planned rates."
    if all(trial_of(each).response is not None for each in both) and claims(old.spec) == claims(new.spec):
        caption = (
            "Operating characteristics, each design at its own planned rates. In both, the null hypothesis "
            f"(H0) is that {claims(new.spec)[0]}."
        )
    return Table(caption, ["", "Before", "After"], rows)


def _old_rule(old: Result, new: Result, found: Amendment) -> str:
    if not found.old_figures:
        return (
            "The former rule cannot be judged under the new assumptions, since the two trials differ in "
            "their arms, their model or the kind of their test."
        )
    if found.of_the_design.keeps_the_assumptions:
        return "The hypotheses and planned rates are unchanged, so the two columns can be compared directly."
    if found.of_the_design.keeps_the_rule and old.spec.binding == new.spec.binding:
        return "The rule is unchanged, so any difference in its figures comes from the assumptions."
    now = StatedFigures(new.spec, found.old_figures)
    figures = (
        f"a {label} of {now.with_target(name)}" for name, label in labels_of(new).items() if now.has(name)
    )
    return f"Under the new assumptions, the former rule would have {listed(figures)}."


def _kept(old: Result, cohort: str, changes: Sequence[StageChange]) -> list[str]:
    kept = [each.stage for each in changes if isinstance(each, Kept) and not each.stage.is_final]
    kept = [each for each in kept if each.number] if response_sizes(trial_of(old)) else kept
    if len(kept) == 1:
        return [f"the interim analysis {_after(old, cohort, kept)} is kept with its boundary"]
    return (
        [f"the interim analyses {_after(old, cohort, kept)} are kept with their boundaries"] if kept else []
    )


def _not_kept(old: Result, new: Result, cohort: str, changes: Sequence[StageChange]) -> list[str]:
    """The amended design describes the trial only if the trial has not yet got as far as the first change."""
    interims = [each for each in changes if not each.stage.is_final]
    former = next((each for each in interims if isinstance(each, Moved | Dropped)), None)
    added = next((each.stage for each in interims if isinstance(each, Added)), None)
    clauses = []
    if former:
        fate = "has another boundary" if isinstance(former, Moved) else "is dropped"
        if isinstance(former, Moved) and former.stage.number and not former.for_response:
            fate += " for toxicity"
        clauses.append(
            f"the former {_kind(former.stage)} {_after(old, cohort, [former.stage])} {fate}, so these error "
            "rates apply only if it has not yet taken place"
        )
    if added and not (former and former.stage.size.total <= added.size.total):
        clauses.append(
            f"an {_kind(added)} is added {_after(new, cohort, [added])}, so these error rates apply only if "
            "that point has not yet been passed"
        )
    return clauses


def _kind(stage: Stage) -> str:
    return "interim analysis" if stage.number else "assessment of toxicity"


def _interims(old: Result, new: Result, changes: Changes) -> Iterator[str]:
    """An interim analysis that has taken place must be part of the amended design, with its boundary."""
    if kept := _by_cohort({name: _kept(old, name, own) for name, own in changes.stages.items()}):
        yield from (*kept, _FROM_THE_START)
    yield from _by_cohort({name: _not_kept(old, new, name, own) for name, own in changes.stages.items()})


def _as_written(value: object) -> str:
    if value is None:
        return "–"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False).replace('"', "")


def _appendix(old: Result, new: Result, found: Amendment) -> list[Block]:
    tables: list[Block] = [*rules_in_counts(old, new, found.of_the_design)]
    if rows := [[each.key, _as_written(each.before), _as_written(each.after)] for each in found.changes]:
        caption = "The changes in the specification, with its defaults filled in."
        tables.append(Table(caption, ["Key", "Before", "After"], rows, left=(0, 1, 2)))
    return [Heading("Appendix", starts_page=True), *tables] if tables else []
