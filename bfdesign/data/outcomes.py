"""What the cells of a patient list say: a response or none, pending, or not evaluable."""

import re
import unicodedata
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
# Words, perhaps with one small number that stands apart or has a unit: "maybe", "2", "arm 3" or "2.5mg".
_HARMLESS = re.compile(r"\D*|(\D* )?-?\d{1,3}([.,]\d)?( ?(m?g|µg|%)\D*)?", re.IGNORECASE)
_MONTH_AND_DAY = re.compile(r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec).*\d", re.IGNORECASE)


def folded(cell: Cell) -> str:
    """A cell in the form in which it is compared: in any letter case or width, and with 1.0 for 1."""
    text = unicodedata.normalize("NFKC", as_text(cell)).casefold()
    return re.sub(r"^(\d+)[.,]0+$", r"\1", text)


def _word(cell: Cell) -> str:
    """The usual spelling of an outcome."""
    text = folded(cell)
    if text[:1].isalpha():
        text = re.sub(r"[\s_-]+", " ", text)
    if both := re.fullmatch(r"([^(]+)\(([^(]+)\)", text):  # As in "partial response (PR)".
        word = _WORDS.get(both[1].strip())
        return word if word and word == _WORDS.get(both[2]) else text
    return _WORDS.get(text, text)


def quoted(table: Table, cell: Cell) -> str:
    """A cell for a message. One that may be an identifier or a date, as in a shifted row, is not shown."""
    text = as_text(cell)
    is_harmless = (
        len(text) <= _LONGEST_QUOTE and _HARMLESS.fullmatch(text) and not _MONTH_AND_DAY.search(text)
    )
    is_identifier = folded(cell) in map(folded, table.columns.get("patient", ()))
    return f'"{text}"' if is_harmless and not is_identifier else "the value"


def counting(responses: Sequence[str], cells: Collection[Cell]) -> set[str]:
    """The words that count as a response. Yes still does, unless the list has one of yes and no."""
    words, present = set(map(_word, responses)), set(map(_word, cells))
    usable = (_ANSWERS | _CATEGORIES | present) - {"pending", "ne", "na"}
    if unusable := words - usable:
        written = listed(f'"{each}"' for each in responses if _word(each) in unusable)
        raise InputError(f"--responses: {written} is no outcome in the file. Write values like CR,PR,SD.")
    return words | (set() if words & _ANSWERS else {"yes"})


def _problem(word: str, role: str) -> str:
    if word == "na":
        return "could be pending or not evaluable. Say which: --na pending or --na not-evaluable."
    if word in _CATEGORIES and role == "outcome":
        return "is a category of response, but the design counts events. Say which count with --responses."
    otherwise = (
        " If it is a kind of response, list all that count in --responses." if role == "outcome" else ""
    )
    return f"is no outcome. Write yes or no, or leave it empty while it is pending.{otherwise}"


def read_outcomes(
    table: Table, role: str, yes: Collection[str], na: Outcome | None, *, takes_categories: bool = False
) -> list[Outcome]:
    """The column's outcomes. `yes` has the words that count, and `na` is what NA stands for."""
    meanings = {
        **dict.fromkeys(_ANSWERS | _CATEGORIES if takes_categories else _ANSWERS, Outcome.NO),
        **dict.fromkeys(yes, Outcome.YES),
        "pending": Outcome.PENDING,
        "ne": Outcome.NOT_EVALUABLE,
    }
    if na:
        meanings["na"] = na
    cells, heading = table.columns[role], table.headings[role]
    words = {cell: _word(cell) for cell in set(cells)}
    for index, cell in enumerate(cells):
        if words[cell] not in meanings:
            problem = _problem(words[cell], role)
            raise table.refusal(index, f"{quoted(table, cell)} in the column {heading} {problem}")
    return [meanings[words[cell]] for cell in cells]
