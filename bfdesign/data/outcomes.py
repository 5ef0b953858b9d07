"""What the cells of a patient list say: a response or none, pending, or not evaluable."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property

from ..common.wording import counted, listed
from ..errors import InputError
from .privacy import showable
from .sheet import Cell, DeclaredMissing, Labelled, Unreadable, as_text, as_value, code_of, is_number
from .table import Extract, flag_text


class Outcome(Enum):
    YES = "yes"
    NO = "no"
    PENDING = "pending"
    NOT_EVALUABLE = "not-evaluable"


FLAGS = {
    Outcome.YES: "--responses",
    Outcome.NO: "--non-responses",
    Outcome.NOT_EVALUABLE: "--not-evaluable-values",
    Outcome.PENDING: "--pending-values",
}
_SPELLINGS = {
    "yes": ("y", "true"),
    "no": ("n", "false"),
    "cr": ("complete response", "complete remission"),
    "pr": ("partial response", "partial remission"),
    "sd": ("stable disease",),
    "pd": ("progressive disease", "disease progression", "progression"),
    "non cr/non pd": (
        "non cr / non pd",
        "noncr/nonpd",
        "non cr non pd",
        "non complete response/non progressive disease",
    ),
    "cr/pr": ("cr / pr", "pr/cr", "cr or pr"),
    "cmr": ("complete metabolic response",),
    "pmr": ("partial metabolic response",),
    "nmr": ("no metabolic response",),
    "pmd": ("progressive metabolic disease",),
    "pending": ("",),
    "ne": ("not evaluable", "non evaluable", "nonevaluable", "unevaluable", "inevaluable"),
    "na": ("n/a", "#n/a"),
}
_WORDS = {spelling: word for word, others in _SPELLINGS.items() for spelling in (word, *others)}
# Unless it is listed itself, each of these means what the other does.
_TREATED_AS = {
    "1": "yes",
    "0": "no",
    **dict.fromkeys(("icr", "cmr"), "cr"),
    **dict.fromkeys(("ipr", "pmr", "cr/pr"), "pr"),
    **dict.fromkeys(("isd", "nmr", "non cr/non pd"), "sd"),
    **dict.fromkeys(("iupd", "icpd", "pmd"), "pd"),
    **dict.fromkeys(("missing", "unknown"), "na"),
}
_CATEGORIES = ("cr", "pr", "sd", "pd")
# Only such a label can say what a code means that is declared missing.
_NO_ANSWERS = ("pending", "ne", "na")


def word_of(cell: Cell) -> str:
    """The usual spelling of an outcome. A code with a label is spelled by the label."""
    text = as_value(cell)
    if text[:1].isalpha():
        text = re.sub(r"[\s_-]+", " ", text)
    if both := re.fullmatch(r"([^(]+)\(([^(]+)\)", text):  # As in "partial response (PR)".
        word = _WORDS.get(both[1].strip())
        return word if word and word == _WORDS.get(both[2]) else text
    return _WORDS.get(text, text)


def _kind_of(cell: Cell) -> str:
    return _TREATED_AS.get(word := word_of(cell), word)


def is_outcome(cell: Cell) -> bool:
    """Whether a cell has a built-in meaning. An empty one has: it is pending."""
    return _kind_of(cell) in _SPELLINGS


def _words_for(cell: Cell) -> set[str]:
    """The listed words that bear on a cell."""
    return {word_of(cell), word_of(code_of(cell)), _kind_of(cell)}


def _is_unexplained(cell: Cell) -> bool:
    return isinstance(cell, DeclaredMissing) and _kind_of(cell) not in _NO_ANSWERS


@dataclass(frozen=True)
class Codes:
    """What the values of a column mean. `lists` has those that the flags give, as they were written.

    Unless `categories_respond`, CR to PD mean nothing until --responses says which of them count.
    """

    lists: Mapping[Outcome, Sequence[str]] = field(default_factory=dict)
    na: Outcome | None = None
    categories_respond: bool = False
    # The column's codes that are declared missing. To list one says nothing about the other numbers.
    missing: Collection[str] = ()

    def __post_init__(self) -> None:
        for outcome, values in self.lists.items():
            for value in values:
                if (other := self.listed[word_of(value)]) != outcome:
                    raise InputError(
                        f'{FLAGS[outcome]} and {FLAGS[other]}: both have "{value}". Keep it in one.'
                    )

    @cached_property
    def listed(self) -> dict[str, Outcome]:
        return {word_of(value): outcome for outcome, values in self.lists.items() for value in values}

    @cached_property
    def _by_default(self) -> dict[str, Outcome | None]:
        meanings = {
            "yes": Outcome.YES,
            "no": Outcome.NO,
            "pending": Outcome.PENDING,
            "ne": Outcome.NOT_EVALUABLE,
        }
        if self.listed.get("no") == Outcome.YES:
            meanings["yes"] = Outcome.NO
        if Outcome.YES in self.lists:
            meanings |= dict.fromkeys(_CATEGORIES, Outcome.NO)
        elif self.categories_respond:
            meanings |= {"cr": Outcome.YES, "pr": Outcome.YES, "sd": Outcome.NO, "pd": Outcome.NO}
        return {**meanings, "na": self.na}

    def over(self, cells: Collection[Cell]) -> "Codes":
        """The codes for one column. If it has no numbers, a listed 1 and 0 stand for yes and no."""
        missing = {word_of(cell.code) for cell in cells if isinstance(cell, DeclaredMissing)}
        numbers = {word for word in self.listed if is_number(word)}
        if not numbers <= {"0", "1"} or any(is_number(word_of(code_of(cell))) for cell in cells):
            return replace(self, missing=missing)
        in_words = {
            outcome: [_kind_of(value) if word_of(value) in numbers else value for value in values]
            for outcome, values in self.lists.items()
        }
        return replace(self, lists=in_words)

    def meaning(self, cell: Cell) -> Outcome | None:
        """A listed value comes first, by its code or its label. Then a label beats its code."""
        code = word_of(code_of(cell))
        if found := {self.listed[word] for word in (code, word_of(cell)) if word in self.listed}:
            return found.pop() if len(found) == 1 else None
        if _is_unexplained(cell):
            return None
        if word_of(cell) == "cr/pr" and self.meaning("cr") != self.meaning("pr"):
            return None
        # Beside the codes 1 and 2, nothing says that 1 is yes.
        has_numbers = any(is_number(word) and word not in self.missing for word in self.listed)
        if has_numbers and is_number(code) and code != "0":
            return None
        return self.listed.get(kind := _kind_of(cell)) or self._by_default.get(kind)


def _shown(cell: Cell) -> str:
    if isinstance(cell, Labelled) and cell.label != as_text(cell.code):
        return f"{as_text(cell.code)} ({as_text(cell.label)})"
    return as_text(cell) if is_number(as_value(cell)) else f'"{as_text(cell)}"'


def _how_to_place(codes: Codes, values: Sequence[Cell], counted_as: str) -> str:
    """--responses replaces CR and PR, so advice to use it repeats what counts already."""
    counting = codes.lists.get(Outcome.YES) or (["CR", "PR"] if codes.categories_respond else [])
    others = listed([FLAGS[Outcome.NOT_EVALUABLE], FLAGS[Outcome.PENDING]], "or")
    if any("," in as_text(code_of(value)) for value in values):
        return (
            "A flag parts its values at each comma, so list them in the spec's data section, under "
            'responses, non_responses, not_evaluable_values or pending_values, like ["A, B", C].'
        )
    if not values or (
        Outcome.YES not in codes.lists and (len(values) > 1 or is_number(word_of(code_of(values[0]))))
    ):
        return f"List all the values that count in --responses, and the rest in --non-responses, {others}."
    against = flag_text("--non-responses", [*codes.lists.get(Outcome.NO, ()), *map(code_of, values)])
    in_favour = flag_text("--responses", [*counting, *map(code_of, values)])
    they_mean, they_count = ("they mean", "they count") if len(values) > 1 else ("it means", "it counts")
    return (
        f"If {they_mean} no {counted_as}, add {against}. If {they_count}, give {in_favour}. Otherwise use "
        f"{others}."
    )


def _note_unknown(
    table: Extract, role: str, codes: Codes, unknown: Sequence[Cell], counted_as: str | None
) -> None:
    cells = table.columns[role]
    if any(is_number(word_of(cell)) for cell in unknown):  # Then 1 will have to be listed too.
        ones = [cell for cell in set(cells) if word_of(cell) == "1" and "1" not in codes.listed]
        unknown = [*ones, *unknown]
    values = list({word_of(cell): cell for cell in showable(table, role, unknown)}.values())
    values.sort(key=lambda cell: (len(text := as_value(code_of(cell))), text))
    noun = "the values" if len(values) > 1 else "the value"
    named = [f"{noun} {listed(map(_shown, values))}"] if values else []
    if hidden := len(set(map(word_of, unknown))) - len(values):
        what = counted(hidden, "other value" if values else "value")
        named.append(f"{what} that could be an identifier or a date")
    remedy = "Write yes or no, or leave the cell empty while it is pending."
    if counted_as:
        remedy = _how_to_place(codes, values, counted_as)
    if counted_as == "event" and any(_kind_of(cell) in _CATEGORIES for cell in unknown):
        remedy = "The design counts events, so say which categories of response count with --responses."
    odd = set(unknown)
    indices = [index for index, cell in enumerate(cells) if cell in odd]
    message = (
        f"the column {table.headings[role]} has {', and '.join(named)}, which bfdesign cannot place. {remedy}"
    )
    table.add_fault(message, indices if hidden or len(indices) < 4 else (), role)


def _note_missing(table: Extract, role: str, missing: Sequence[Cell], has_rule: bool) -> None:
    indices = [index for index, cell in enumerate(table.columns[role]) if cell in missing]
    values = listed(dict.fromkeys(map(_shown, missing)))
    then = "" if has_rule else " with --not-evaluable exclude or failure"
    cause = f"{values} in the column {table.headings[role]} could be pending or not evaluable"
    table.add_fault(f"{cause}. Say which: --na pending, or --na not-evaluable{then}.", indices, role)


def _note_declared_missing(
    table: Extract, role: str, codes: Codes, declared: Sequence[Cell], takes_lists: bool
) -> None:
    indices = [index for index, cell in enumerate(table.columns[role]) if cell in declared]
    shown = showable(table, role, declared)
    values = shown if len(shown) == len(declared) else []
    remedy = "Write yes or no, or leave the cell empty while it is pending."
    if takes_lists:
        flags = (
            flag_text(FLAGS[outcome], [*codes.lists.get(outcome, ()), *map(code_of, values or ["CODE"])])
            for outcome in (Outcome.PENDING, Outcome.NOT_EVALUABLE)
        )
        remedy = f"Say what that means, as with {listed(flags, 'or')}."
    what = listed(map(_shown, values)) or "a code"
    cause = f"the column {table.headings[role]} has {what}, which the file declares missing"
    table.add_fault(f"{cause}. {remedy}", indices, role)


def _warn_of_responses_left_out(table: Extract, role: str, codes: Codes, values: Sequence[Cell]) -> None:
    """CR and PR count by default, and no longer once --responses is given without them."""
    names = {
        kind.upper() if word_of(cell) == kind else as_text(cell)
        for cell in values
        if (kind := _kind_of(cell)) in ("cr", "pr")
        and codes.meaning(cell) == Outcome.NO
        and codes.listed.keys().isdisjoint(_words_for(cell))
    }
    left_out = sorted(names)
    if left_out:
        confirming = flag_text("--non-responses", [*codes.lists.get(Outcome.NO, ()), *left_out])
        table.warnings.append(
            f"In the column {table.headings[role]}, {listed(left_out)} "
            f"{'count' if left_out[1:] else 'counts'} as no response, since only the values that were "
            f"listed count. Correct --responses, or confirm it with {confirming}."
        )


def read_outcomes(
    table: Extract, role: str, codes: Codes, counted_as: str | None, has_rule: bool
) -> list[Outcome]:
    """A column's outcomes. One that cannot be placed is noted as a fault, and stands as pending.

    `counted_as` is what a yes is, in the column to which the flags' lists apply. `has_rule` says whether the
    flags say what becomes of a patient who is not evaluable.
    """
    cells = table.columns[role]
    codes = codes.over(values := list(dict.fromkeys(cells)))
    meanings = {cell: codes.meaning(cell) for cell in values}
    unplaced = [cell for cell in values if not meanings[cell] and not isinstance(cell, Unreadable)]
    if missing := [cell for cell in unplaced if _kind_of(cell) == "na" and not codes.na]:
        _note_missing(table, role, missing, has_rule)
    if declared := list(filter(_is_unexplained, unplaced)):
        _note_declared_missing(table, role, codes, declared, takes_lists=counted_as is not None)
    if unknown := [cell for cell in unplaced if cell not in missing and not _is_unexplained(cell)]:
        _note_unknown(table, role, codes, unknown, counted_as)
    responses = set(map(word_of, codes.lists.get(Outcome.YES, ())))
    present = {word for cell in values for word in _words_for(cell)}
    if responses and responses.isdisjoint(present):
        table.warnings.append(
            f"None of the values that count occurs in the column {table.headings[role]}. Check --responses."
        )
    if responses and codes.categories_respond:
        _warn_of_responses_left_out(table, role, codes, values)
    return [meanings[cell] or Outcome.PENDING for cell in cells]
