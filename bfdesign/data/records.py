"""Which rows under a header are records. Any other row is named in a remark, or refused."""

import re
from collections.abc import Collection, Sequence

from ..common.wording import counted
from .sheet import Unreadable, as_text, filled_cells, is_empty
from .table import Extract, rows_named

_SUMS = ("total", "totals", "sum", "overall", "pooled", "mean", "count")
_FEWEST_WORDS_OF_A_NOTE = 3
# As in "N=12", "Extracted 2026-06-30", "30/06/2026" and "Cut-off 30JUN2026".
_COUNT_OR_DATE = re.compile(
    r"=|20\d\d([-/.])\d\d?\1\d\d?\b|\b\d\d?([-/.]\d\d?[-/.]|[- ]?[A-Za-z]{3}[- ]?)20\d\d\b"
)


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


def _lone_sentences(table: Extract, needed: int) -> list[int]:
    """A note would pass for a record with no value yet. It may be a lone cell of unusually many words."""
    lone = {
        index: next(place for place, cell in enumerate(row) if not is_empty(cell))
        for index, (row, cell) in enumerate(zip(table.rows, table.cells(needed), strict=True))
        if index and is_empty(cell) and len(filled_cells(row)) == 1
    }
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


def _check_readable(table: Extract) -> None:
    for role, cells in table.columns.items():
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
        if notes := sorted({*_lone_sentences(table, place), *_footers(table, place)}):
            remedy = "Remove it, or if it is a patient give it an identifier like the others"
            table.add_fault(f"looks like a note, and would be counted as pending. {remedy}.", notes)
            table = _without(table, notes)
    _check_readable(table)
    if not table.rows:
        table.refuse_if_faulty()
    return table
