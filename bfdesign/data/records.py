"""Which rows under a header are records. Any other row is named in a remark, or refused."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from ..common.wording import counted
from .headings import squeezed
from .roles import ORDER, OUTCOME, PATIENT, SECOND, TOXICITY
from .sheet import Cell, DeclaredMissing, Unreadable, as_text, filled_cells, folded, is_empty
from .table import Extract, rows_named

_SUMS = ("total", "totals", "sum", "overall", "pooled", "mean", "count")
_FEWEST_WORDS_OF_A_NOTE = 3
# As in "N=12", "Extracted 2026-06-30", "30/06/2026" and "Cut-off 30JUN2026".
_COUNT_OR_DATE = re.compile(
    r"=|20\d\d([-/.])\d\d?\1\d\d?\b|\b\d\d?([-/.]\d\d?[-/.]|[- ]?[A-Za-z]{3}[- ]?)20\d\d\b"
)
_PART_OF_A_TRIAL = re.compile(r"\b(stage|phase|part|step|cohort|arm|group|dose|expansion|interim)\b")
_HEADS_A_COUNT = re.compile(
    r"(n|#|counts?|freq(uency)?|total|(n|(n|no|number)of)?(patients|pts|subjects)|number)"
)
_COUNT = re.compile(r"(\d+)( ?\(.*\))?")
# What a code that is declared missing means for these is told where their values are read.
_READ_ELSEWHERE = (OUTCOME.name, SECOND.name, TOXICITY.name, ORDER.name, PATIENT.name)


def check_widths(table: Extract, indices: Collection[int], last_column: int) -> None:
    """A row with too many or too few cells may have its values under the wrong headings."""
    width = len(table.header)
    odd = [
        index
        for index in indices
        if len(row := table.rows[index]) != width
        and filled_cells(row)
        and (len(row) <= last_column or filled_cells(row[width:]))
    ]
    if odd:
        cause = f"has {counted(len(table.rows[odd[0]]), 'cell')}, and the header has {width}"
        cause = cause if len(odd) == 1 else f"these do not have the header's {counted(width, 'cell')}"
        table.add_fault(f"{cause}. Correct the separators, or remove the row if it is a note.", odd)
        table.refuse_if_faulty()


def _sums(table: Extract) -> list[int]:
    firsts = (next((cell for cell in row if not is_empty(cell)), "") for row in table.rows)
    return [
        index
        for index, cell in enumerate(firsts)
        if isinstance(cell, str) and cell.strip(" :").casefold() in _SUMS
    ]


def _lone_cells(table: Extract, needed: int) -> dict[int, int]:
    """The rows with one cell and no value, which would pass for pending, each with that cell's column."""
    return {
        index: next(place for place, cell in enumerate(row) if not is_empty(cell))
        for index, (row, cell) in enumerate(zip(table.rows, table.cells(needed), strict=True))
        if is_empty(cell) and len(filled_cells(row)) == 1
    }


def _is_one_code(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text))


def _subheadings(table: Extract, needed: int) -> list[int]:
    """Lone cells that name a part of the trial as no record does, or are words among codes for patients."""
    lone = _lone_cells(table, needed)
    found = []
    for place in set(lone.values()):
        texts = list(map(folded, table.cells(place)))
        usual = {text for index, text in enumerate(texts) if text and index not in lone}
        parts = {part for text in usual for part in _PART_OF_A_TRIAL.findall(text)}
        has_codes = place == table.places.get(PATIENT.name) and all(map(_is_one_code, usual))
        for index, text in enumerate(texts):
            if usual and lone.get(index) == place:
                is_in_words = re.search(r"[^\W\d]{4}", text) and not _is_one_code(text)
                if set(_PART_OF_A_TRIAL.findall(text)) - parts or (has_codes and is_in_words):
                    found.append(index)
    return sorted(found)


def _lone_sentences(table: Extract, needed: int) -> list[int]:
    """A note may be a lone cell of unusually many words."""
    lone = {index: place for index, place in _lone_cells(table, needed).items() if index}
    most_words = {
        place: max(
            len(as_text(cell).split()) for index, cell in enumerate(table.cells(place)) if index not in lone
        )
        for place in set(lone.values())
    }
    # Among full names, one more word is only a middle name.
    return [
        index
        for index, place in lone.items()
        if len(as_text(table.rows[index][place]).split())
        >= max(most_words[place] + 2, _FEWEST_WORDS_OF_A_NOTE)
    ]


def _footers(table: Extract, needed: int) -> list[int]:
    """The last rows with no value, if only their identifiers lack a digit, or hold a count or a date."""
    names = list(map(as_text, table.columns.get("patient", ())))
    values = table.cells(needed)
    without_digit = [index for index, name in enumerate(names) if name and not any(map(str.isdigit, name))]
    dated = [index for index, name in enumerate(names) if _COUNT_OR_DATE.search(name)]
    return [
        index
        for odd in (without_digit, dated)
        if odd and odd[0] and all(map(is_empty, values[odd[0] :]))
        for index in odd
    ]


def _holds_counts(table: Extract, place: int, needed: int) -> bool:
    if not _HEADS_A_COUNT.fullmatch(squeezed(table.header[place]).removesuffix("(%)")):
        return False
    matches = [_COUNT.fullmatch(as_text(cell)) for cell in table.cells(place)]
    counts = [int(match[1]) for match in matches if match and len(match[1]) < 10]
    numbers_the_rows = place < needed and counts == sorted(set(counts))
    return len(counts) == len(matches) and not numbers_the_rows


def _are_categories(cells: Sequence[Cell]) -> bool:
    return min(Counter(cells).values()) > 1


def _check_frequencies(table: Extract, needed: str) -> None:
    """A table of frequencies has each outcome once in each group, and a count beside it."""
    unread = [place for place in range(len(table.header)) if place not in table.places.values()]
    counts = [place for place in unread if _holds_counts(table, place, table.places[needed])]
    if not counts or table.places.keys() & {PATIENT.name, ORDER.name}:
        return
    groups = [
        cells for place in unread if place not in counts and _are_categories(cells := table.cells(place))
    ]
    if len(set(zip(*table.columns.values(), *groups, strict=True))) == len(table.rows):
        flags = "--responders Y/N, or for two arms --control Y/N and --treatment Y/N"
        table.add_fault(
            f"is a table of frequencies, since the column {table.header[counts[0]]} counts the patients of "
            f"each row. Give a row for each patient, or in place of the file "
            f"{flags if needed == OUTCOME.name else '--toxicities Y/N'}."
        )
        table.refuse_if_faulty()


def _check_readable(table: Extract) -> None:
    for role, cells in table.columns.items():
        if role not in _READ_ELSEWHERE:
            missing = [index for index, cell in enumerate(cells) if isinstance(cell, DeclaredMissing)]
            remedy = "Fill it in, or leave the row out with --where"
            table.add_cell_fault(role, missing, f"has a code that the file declares missing. {remedy}.")
        for cause in dict.fromkeys(cell.cause for cell in cells if isinstance(cell, Unreadable)):
            indices = [index for index, cell in enumerate(cells) if cell == Unreadable(cause)]
            table.add_cell_fault(role, indices, f"{cause}. Correct it, and save the workbook from Excel.")


def _without(table: Extract, indices: Sequence[int]) -> Extract:
    return table.only(sorted(set(range(len(table.rows))) - set(indices))) if indices else table


def records(table: Extract, needed: str, is_labelled: bool) -> Extract:
    """The rows that are records. `needed` is the role of their values.

    If the table `is_labelled`, each record has a cell in one of its columns, and any other row is left out.
    """
    check_widths(table, range(len(table.rows)), max(table.places.values(), default=0))
    by_row = zip(*table.columns.values(), strict=True)
    blank = [index for index, cells in enumerate(by_row) if all(map(is_empty, cells))]
    if is_labelled and blank:
        if filled := [table.numbers[index] for index in blank if filled_cells(table.rows[index])]:
            table.remarks.append(f"Left out, as empty in these columns: {rows_named(filled)}.")
        table = _without(table, blank)
    elif not table.has_only_records and (
        gaps := [index for index in blank if not filled_cells(table.rows[index])]
    ):
        cause = "is empty, which in a table of one column may be a spare row or a missing value"
        table.add_fault(f"{cause}. Fill it in, or remove it.", gaps)
    if not table.rows:
        table.add_fault("has a header, but no rows under it. Is it the right file?")
        table.refuse_if_faulty()
    if sums := _sums(table):
        table.add_fault("sums up other rows, and would be counted as one of them. Remove it.", sums)
        table = _without(table, sums)
    if needed in table.places and table.rows:
        place = table.places[needed]
        remedy = "Remove it, or if it is a patient give it an identifier like the others"
        if notes := sorted({*_lone_sentences(table, place), *_footers(table, place)}):
            table.add_fault(f"looks like a note, and would be counted as pending. {remedy}.", notes)
            table = _without(table, notes)
        if subheadings := _subheadings(table, place):
            table.add_fault(
                f"looks like a subheading, and would be counted as pending. {remedy}.", subheadings
            )
            table = _without(table, subheadings)
        if needed in (OUTCOME.name, TOXICITY.name) and table.rows:
            _check_frequencies(table, needed)
    _check_readable(table)
    if not table.rows:
        table.refuse_if_faulty()
    return table
