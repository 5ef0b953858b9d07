"""What the cells of a patient list say: a response or none, pending, or not evaluable."""

import re
from collections.abc import Collection, Sequence
from enum import Enum

from ..common.wording import listed
from ..errors import InputError
from .sheet import Cell, as_text
from .table import Table


class Outcome(Enum):
    YES = "yes"
    NO = "no"
    PENDING = "pending"
    NOT_EVALUABLE = "not-evaluable"


_SPELLINGS = {
    "yes": ("1", "y", "true"),
    "no": ("0", "n", "false"),
    "cr": ("complete response", "complete remission"),
    "pr": ("partial response", "partial remission"),
    "sd": ("stable disease",),
    "pd": ("progressive disease", "disease progression"),
    "pending": ("",),
    "ne": ("not evaluable", "non evaluable", "nonevaluable", "unevaluable", "inevaluable"),
    "na": ("n/a", "#n/a"),
}
_WORDS = {spelling: word for word, others in _SPELLINGS.items() for spelling in (word, *others)}
_ANSWERS, _CATEGORIES = {"yes", "no"}, {"cr", "pr", "sd", "pd"}
_LONGEST_QUOTE = 40


def folded(cell: Cell) -> str:
    """A cell in the form in which it is compared: in any letter case, and with 1.0 for 1."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", as_text(cell).casefold())


def _word(cell: Cell) -> str:
    text = re.sub(r"[\s_-]+", " ", folded(cell)) if folded(cell)[:1].isalpha() else folded(cell)
    if both := re.fullmatch(r"(.+?) ?\((.+)\)", text):  # As in "partial response (PR)".
        return _WORDS[both[1]] if _WORDS.get(both[1], 0) == _WORDS.get(both[2]) else text
    return _WORDS.get(text, text)


def quoted(table: Table, cell: Cell) -> str:
    """A cell for a message. One that may be an identifier or a date, as in a shifted row, is not shown."""
    text = as_text(cell)
    is_code = re.search(r"\d{4}|\d[-/:]\d", text) or re.fullmatch(r"(?!\d+ ?[a-zµ/]*$)\S*\d\d\S*", text)
    is_named = folded(cell) in map(folded, table.columns.get("patient", ()))
    is_plain = isinstance(cell, str | float) and len(text) <= _LONGEST_QUOTE
    return f'"{text}"' if is_plain and not (is_code or is_named) else "the value"


def counting(responses: Sequence[str], cells: Collection[Cell]) -> set[str]:
    """The words that count as a response. Yes still does, unless the list has one of yes and no."""
    words, present = set(map(_word, responses)), set(map(_word, cells))
    if unusable := words & {"pending", "ne", "na"} | words - _ANSWERS - _CATEGORIES - present:
        written = listed(f'"{each}"' for each in responses if _word(each) in unusable)
        raise InputError(f"--responses: {written} is no outcome in the file. Write values like CR,PR,SD.")
    return words | (set() if words & _ANSWERS else {"yes"})


def read_outcomes(
    table: Table, role: str, yes: Collection[str], takes_categories: bool, na: Outcome | None
) -> list[Outcome]:
    """The column's outcomes. `yes` has the words that count, and `na` is what NA stands for."""
    meanings = dict.fromkeys(_ANSWERS | _CATEGORIES if takes_categories else _ANSWERS, Outcome.NO)
    meanings |= dict.fromkeys(yes, Outcome.YES) | {"pending": Outcome.PENDING, "ne": Outcome.NOT_EVALUABLE}
    meanings |= {"na": na} if na else {}
    cells, heading = table.columns[role], table.headings[role]
    words = {cell: _word(cell) for cell in set(cells)}
    for index, cell in enumerate(cells):
        if words[cell] in meanings:
            continue
        problem = "is no outcome. Write yes or no, or leave it empty while it is pending."
        if words[cell] == "na":
            problem = "could be pending or not evaluable. Say which: --na pending or --na not-evaluable."
        elif words[cell] in _CATEGORIES and role == "outcome":
            problem = (
                "is a category of response, but the design counts events. Say which count with --responses."
            )
        raise table.refusal(index, f"{quoted(table, cell)} in the column {heading} {problem}")
    return [meanings[words[cell]] for cell in cells]
