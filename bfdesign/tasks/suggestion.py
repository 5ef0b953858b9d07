"""The designs that answer a question, without those that another beats."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import yaml

from ..calibration import assess, design_of, result_of, wait_for, warnings_about
from ..common.progress import track
from ..common.wording import listed
from ..designs.registry import families
from ..errors import InputError
from ..loading.spec import from_text
from ..result import Result, figures_of
from ..search.bisection import first_true
from ..search.implied_targets import with_implied_targets
from ..search.question import Candidate, Keys, Question
from ..search.reach import Attained, fits, highest_power
from ..search.rules import Rules
from ..spec.fields import plain
from ..spec.values.compounds import EQUAL_ARMS

MOST_ROWS = 7
# The most work that a design's search may take, in the seconds that `wait_for` estimates from its spec alone.
# The one-stage design is the yardstick, and gets more.
_WORK = 20
_WORK_FOR_THE_YARDSTICK = 150
_COMMENT_COLUMN = 36


@dataclass(frozen=True)
class Row:
    """A design that meets the targets. `text` is its spec."""

    candidate: Candidate
    text: str
    result: Result

    @property
    def name(self) -> str:
        return self.candidate.name

    @cached_property
    def costs(self) -> dict[str, float]:
        """Every count on which less is better, for the whole trial."""
        result, figures = self.result, figures_of(self.result)
        costs: dict[str, float] = {"n_max": result.looks[-1].total, "looks": len(result.looks)}
        costs |= {"en_h0": figures["freq_en_h0"], "en_h1": figures["freq_en_h1"]}
        if groups := result.groups:
            costs |= {
                "n_max": groups.n_max,
                "en_h0": groups.scenarios[0].en,
                "en_h1": groups.scenarios[len(groups.names)].en,
            }
        if result.timeline:
            costs |= {"months": figures.get("freq_months_h0", figures["months"])}
            costs |= {"enrolled": figures["freq_enrolled_h0"]} if "freq_enrolled_h0" in figures else {}
        return costs

    def patients(self, under: str) -> float:
        """The patients expected under h0 or h1: those enrolled where that is known, else those analysed."""
        enrolled: float | None = figures_of(self.result).get(f"freq_enrolled_{under}")
        return enrolled or self.costs[f"en_{under}"]

    def written(self, folder: Path) -> dict[str, object]:
        """An entry of the JSON's `designs`."""
        figures, costs = figures_of(self.result), self.costs
        found = {
            "name": self.name,
            "spec": (folder / f"{self.name}.yaml").as_posix(),
            "design": self.result.spec.design,
            "n_max": costs["n_max"],
            "looks": costs["looks"],
            **{name: figures[name] for name in ("freq_type1", "freq_power", "freq_en_h0", "freq_en_h1")},
        }
        if self.result.groups:
            found |= {
                "familywise": figures["familywise"],
                "trial_en_h0": costs["en_h0"],
                "trial_en_h1": costs["en_h1"],
            }
        return found | {name: costs[name] for name in ("months", "enrolled") if name in costs}

    def beats(self, other: "Row") -> bool:
        gains = [round(other.costs[name] - cost, 6) for name, cost in self.costs.items()]
        return min(gains) >= 0 < max(gains)


@dataclass
class Suggestion:
    """`notes` say which designs were left out, and why.

    `detectable` and `attained` say what a one-stage design can do with the patients that the question allows.
    They are sought where it has no rate, or no design fits. `is_too_large` if that search would be long.
    """

    question: Question
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    detectable: float | None = None
    attained: Attained | None = None
    is_too_large: bool = False


def _value(value: object) -> str:
    if isinstance(value, dict):
        value = {name: plain(part) for name, part in value.items()}
    return yaml.safe_dump([plain(value)], default_flow_style=True, sort_keys=False, width=math.inf).strip()[
        1:-1
    ]


def spec_text(question: Question, candidate: Candidate, keys: Keys) -> str:
    """The candidate's keys, with those that the question gives every design."""
    keys = dict(keys)
    if question.allocation != EQUAL_ARMS:
        keys["allocation"] = question.allocation, ""
    if question.treatments > 1:
        keys["treatments"] = question.treatments, "or a list of their names"
    if question.accrual:
        pace = {"accrual": question.accrual, "follow_up": question.follow_up, "pause": False}
        keys["timeline"] = pace, "patients a month; months to an outcome"
    lines = [f"# {candidate.about}.", "# Run bfdesign calibrate on this file for its rule, tables and plots."]
    for key, (value, comment) in keys.items():
        line = f"{key}: {_value(value)}"
        lines.append(f"{line:{_COMMENT_COLUMN}}  # {comment}" if comment else line)
    return "\n".join(lines) + "\n"


def _attempt(question: Question, candidate: Candidate, keys: Keys) -> Row | str:
    """The spec's row, or why there is none."""
    text = spec_text(question, candidate, keys)
    try:
        spec = from_text(text, "")
        if wait_for(spec).seconds > (_WORK_FOR_THE_YARDSTICK if candidate.is_yardstick else _WORK):
            return f"its search would be long. To run it, start from bfdesign init {spec.design}"
        design = replace(design_of(spec), extras={})
        found = assess(spec, design)
        result = result_of(spec, design, found, list(warnings_about(spec, design, found)))
    except InputError:
        return "it would be over the limits of bfdesign"
    if result.status != "feasible":
        within = f"{question.n_max} patients" if question.n_max else "the sizes searched"
        return f"it does not meet the targets within {within}"
    row = Row(candidate, text, result)
    if other_keys := candidate.revised(result):
        other = _attempt(question, candidate, other_keys)
        if isinstance(other, Row) and other.costs["n_max"] < row.costs["n_max"]:
            return other
    return row


def _best_attempt(found: Suggestion, candidate: Candidate) -> Row | str:
    """One of its designs that no row so far beats, or why there is none."""
    why, unbeaten = "the trial is too small for it", []
    for keys in candidate.specs:
        attempt = _attempt(found.question, candidate, keys)
        if isinstance(attempt, str):
            why = attempt
        elif candidate.is_minimax and (smaller := _smaller_yardstick(attempt, found.rows)):
            why = f"its search skips sizes at this scale, and found none as small as that of {smaller.name}"
        elif better := _beaten_by(attempt, found.rows):
            why = f"{better.name} beats it on every count"
        elif candidate.tries_all:
            unbeaten.append(attempt)
        else:
            return attempt
    return min(unbeaten, key=lambda row: round(row.costs["en_h0"], 9)) if unbeaten else why


def _smaller_yardstick(row: Row, rows: Sequence[Row]) -> Row | None:
    yardsticks = (other for other in rows if other.candidate.is_yardstick)
    return next((other for other in yardsticks if other.costs["n_max"] < row.costs["n_max"]), None)


def _beaten_by(row: Row, rows: Sequence[Row]) -> Row | None:
    return None if row.candidate.standard else next((other for other in rows if other.beats(row)), None)


def _candidates(question: Question) -> list[Candidate]:
    """The yardstick and the standard designs come first, so that the others can be judged against them."""
    candidates = [candidate for family in families() for candidate in family.answers(question)]
    return sorted(candidates, key=lambda each: (not each.is_yardstick, not each.standard))


def _designs(question: Question) -> Suggestion:
    found, left_out = Suggestion(question), {}
    for candidate in track(_candidates(question), "Designs"):
        attempt = _best_attempt(found, candidate)
        if isinstance(attempt, Row):
            found.rows.append(attempt)
        else:
            left_out[candidate.name] = attempt
    for row in list(found.rows):
        if better := _beaten_by(row, found.rows):
            left_out[row.name] = f"{better.name} beats it on every count"
    kept = [row for row in found.rows if row.name not in left_out][:MOST_ROWS]
    found.rows = sorted(kept, key=lambda row: row.costs["looks"])
    by_reason: dict[str, list[str]] = {}
    for name, why in left_out.items():
        by_reason.setdefault(why, []).append(name)
    found.notes = [
        f"Left out {listed(names)}{', each because' if names[1:] else ':'} {why}."
        for why, names in by_reason.items()
    ]
    return found


def _one_stage(question: Question) -> Rules | None:
    """The yardstick's rules, or None if the question leaves its search no size to try."""
    yardstick = _candidates(question)[0]
    assert yardstick.one_stage_rules
    try:
        spec = from_text(spec_text(question, yardstick, yardstick.specs[0]), "")
    except InputError:
        return None
    return yardstick.one_stage_rules(with_implied_targets(spec))


def _reach(question: Question) -> Suggestion:
    """A size's rule is the same at every rate, and its power rises away from H0. So the rate is bisected."""
    asked = [question.hoping_for(rate) for rate in question.rates_beyond_h0]
    guess = sum(each.rough_size > each.largest_size for each in asked)
    likely = _one_stage(asked[guess]) if guess < len(asked) else None
    if likely and wait_for(likely.spec).seconds > _WORK_FOR_THE_YARDSTICK:
        return Suggestion(question, is_too_large=True)

    def is_detectable(index: int) -> bool:
        rules = _one_stage(asked[index])
        return rules is not None and fits(rules)

    index = first_true(is_detectable, 0, len(asked), guess)
    found = Suggestion(question, detectable=asked[index].hoped if index < len(asked) else None)
    if not question.seeks_rate and (rules := _one_stage(question)):
        found.attained = highest_power(rules)
    return found


def suggest(question: Question) -> Suggestion:
    if question.seeks_rate:
        reach = _reach(question)
        if reach.detectable is None:
            return reach
        found = _designs(question.hoping_for(reach.detectable))
        return replace(found, detectable=reach.detectable)
    found = _designs(question)
    if found.rows or not question.n_max:
        return found
    return replace(_reach(question), notes=found.notes)
