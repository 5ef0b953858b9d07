"""Which rows under a header are records. Any other row is named in a remark, or refused."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from ..common.wording import counted
from .sheet import Sheet, Unreadable, as_text, filled_cells, is_empty, refusal
from .table import Table, rows_named

_SUMS = ("total", "totals", "sum", "overall", "pooled", "mean", "count")
_FEWEST_WORDS_OF_A_NOTE = 3


def _filled_rows(sheet: Sheet, indices: range) -> list[int]:
    return [index for index in indices if not all(map(is_empty, sheet.rows[index]))]


def _check_no_gap(sheet: Sheet, header: int, filled: Sequence[int]) -> None:
    for expected, index in enumerate(filled, header + 1):
        if index != expected:
            cause = "is empty, which in a table of one column may be a spare row or a missing value"
            raise sheet.refusal(expected, f"{cause}. Fill it in, or remove it.")


def _check_widths(sheet: Sheet, header: int, indices: Sequence[int], last_column: int) -> None:
    width = len(sheet.rows[header])
    for index in indices:
        row = sheet.rows[index]
        if len(row) <= last_column or filled_cells(row[width:]):
            cause = f"has {counted(len(row), 'cell')}, and the header has {width}"
            raise sheet.refusal(index, f"{cause}. Correct its separators, or remove it if it is a note.")


def _check_no_sum(sheet: Sheet, records: Sequence[int]) -> None:
    for index in records:
        first = next((cell for cell in sheet.rows[index] if not is_empty(cell)), "")
        if isinstance(first, str) and first.strip(" :").casefold() in _SUMS:
            cause = "sums up other rows, and would be counted as one of them"
            raise sheet.refusal(index, f"{cause}. Remove it.")


def _check_no_note(sheet: Sheet, records: Sequence[int], needed_column: int) -> None:
    """A note would pass for a record with no value yet. It is a lone cell of unusually many words."""
    for index in records[1:]:
        row = sheet.rows[index]
        if not is_empty(row[needed_column]) or len(cells := filled_cells(row)) != 1:
            continue
        above = sheet.rows[records[0]][row.index(cells[0]) :][:1]
        usual = sum(len(as_text(cell).split()) for cell in above)
        if len(as_text(cells[0]).split()) >= max(usual + 1, _FEWEST_WORDS_OF_A_NOTE):
            raise sheet.refusal(index, "looks like a note. Remove it, or fill in its other cells.")


def _check_readable(table: Table) -> None:
    for role, cells in table.columns.items():
        for index, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                remedy = "Correct it, and save the workbook from Excel"
                raise table.cell_refusal(index, role, f"{cell.cause}. {remedy}.")


def _left_out(sheet: Sheet, why: str, indices: Collection[int]) -> Iterator[str]:
    if indices:
        yield f"Left out, as {why}: {rows_named([index + sheet.first_row for index in indices])}."


def table_under(sheet: Sheet, header: int, columns: Mapping[str, int], is_labelled: bool) -> Table:
    """The first of `columns` is the one that a table must have.

    If it `is_labelled`, each record has a cell in one of the columns, and any other row is left out.
    """
    rows, under = sheet.rows, range(header + 1, len(sheet.rows))
    filled = list(under) if sheet.has_only_records and not is_labelled else _filled_rows(sheet, under)
    if len(filled_cells(rows[header])) == 1:
        _check_no_gap(sheet, header, filled)
    _check_widths(sheet, header, filled, max(columns.values()))
    records = filled
    if is_labelled:
        records = [index for index in filled if any(not is_empty(rows[index][at]) for at in columns.values())]
    if not records:
        raise refusal(sheet.title, "has a header, but no rows under it. Is it the right file?")
    _check_no_sum(sheet, records)
    _check_no_note(sheet, records, next(iter(columns.values())))
    table = Table(
        sheet.title,
        headings={role: as_text(rows[header][at]) for role, at in columns.items()},
        numbers=[index + sheet.first_row for index in records],
        columns={role: [rows[index][at] for index in records] for role, at in columns.items()},
        unread=[as_text(cell) for at, cell in enumerate(rows[header]) if at not in columns.values()],
        remarks=[
            *_left_out(sheet, "above the header", _filled_rows(sheet, range(header))),
            *_left_out(sheet, "empty in these columns", set(filled) - set(records)),
        ],
    )
    _check_readable(table)
    return table
