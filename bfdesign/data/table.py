"""The table in a file: its header, the column that plays each role, and its rows."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ..common.wording import counted, listed
from ..errors import InputError
from ..spec import limits
from ..spec.reading.encoding import decode, name_of, read_bytes
from .delimited import HEADER_ROWS, delimited_sheet
from .frame import frame_sheet
from .sheet import Cell, Sheet, Unreadable, as_text, is_empty, refusal

_ZIP, _OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_ROWS_NAMED = 8
_SUMS = ("total", "totals", "sum", "overall", "pooled", "mean", "count")


@dataclass(frozen=True)
class Role:
    """What a column is for. It is found by one of its `headings`, or failing that of its `other_headings`."""

    name: str
    headings: tuple[str, ...]
    other_headings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Table:
    """`numbers` are those of the records' rows, and `columns` has their cells by role."""

    title: str
    headings: dict[str, str]
    numbers: list[int]
    columns: dict[str, list[Cell]]
    remarks: list[str] = field(default_factory=list)

    def refusal(self, index: int, message: str) -> InputError:
        return refusal(f"{self.title}, row {self.numbers[index]}", message)


def rows_named(numbers: Sequence[int]) -> str:
    more = [f"{len(numbers) - _MOST_ROWS_NAMED} more"] if len(numbers) > _MOST_ROWS_NAMED else []
    return f"row{'s' * (len(numbers) > 1)} {listed([*sorted(numbers)[:_MOST_ROWS_NAMED], *more])}"


def _plain(heading: Cell) -> str:
    return " ".join(re.split(r"[\s_.\-]+", as_text(heading).casefold())).strip(" ?:")


def named_columns(written: Sequence[str] | Mapping[str, str], roles: Sequence[str]) -> dict[str, str]:
    """The heading for each role that --column names. A heading of none leaves the role without a column."""
    pairs = (
        written.items() if isinstance(written, Mapping) else (text.partition("=")[::2] for text in written)
    )
    found: dict[str, str] = {}
    for role, heading in ((_plain(role), str(heading).strip()) for role, heading in pairs):
        if role not in roles or not heading:
            raise InputError(f"--column: write ROLE=HEADING, where the role is {listed(roles, 'or')}.")
        if role in found or (_plain(heading) != "none" and _plain(heading) in map(_plain, found.values())):
            raise InputError(f"--column: {role} repeats a role or a heading. Name one column for each role.")
        found[role] = heading
    return found


class _Headings:
    """Finds the roles' columns. The first role is the one that a table must have."""

    def __init__(self, roles: Sequence[Role], named: Mapping[str, str]) -> None:
        self._roles, self._named = roles, named

    def _candidates(self, role: Role, row: Sequence[Cell]) -> list[int]:
        taken = {_plain(heading) for name, heading in self._named.items() if name != role.name}
        cells = {index: text for index, cell in enumerate(row) if (text := _plain(cell)) not in taken}
        tiers = (
            [[self._named[role.name]]] if role.name in self._named else [role.headings, role.other_headings]
        )
        for tier in tiers:
            known = set(map(_plain, tier)) - {"none"}
            if found := [index for index, text in cells.items() if text in known]:
                return found
        return []

    def count(self, row: Sequence[Cell]) -> int:
        return sum(bool(self._candidates(role, row)) for role in self._roles)

    def header(self, sheet: Sheet) -> int | None:
        """The first row with the needed heading. A lone cell above a wider such row is a title."""
        rows = sheet.rows[: 1 if sheet.has_only_records else HEADER_ROWS]
        found = [index for index, row in enumerate(rows) if self._candidates(self._roles[0], row)]
        wide = [index for index in found if sum(not is_empty(cell) for cell in rows[index]) > 1]
        return next(iter(wide or found), None)

    def missing(self, file: str) -> InputError:
        role = self._roles[0]
        if role.name in self._named:
            return refusal(
                file, f"no column has the heading {self._named[role.name]}. Correct --column {role.name}."
            )
        return refusal(
            file,
            f"no column of the {role.name} was found. Head it {listed(role.headings, 'or')}, "
            f"or name it with --column {role.name}=HEADING.",
        )

    def columns(self, header: Sequence[Cell], title: str) -> dict[str, int]:
        found = {}
        for role in self._roles:
            candidates, named = self._candidates(role, header), self._named.get(role.name)
            if len(candidates) > 1:
                headings = [as_text(header[index]) for index in candidates]
                remedy = f"Choose one with --column {role.name}=HEADING"
                remedy = remedy if len(set(map(_plain, headings))) > 1 else "Give them different headings"
                raise refusal(
                    title, f"the columns {listed(headings)} could each be the {role.name}. {remedy}."
                )
            if candidates:
                found[role.name] = candidates[0]
            elif named and _plain(named) != "none":
                raise refusal(title, f"no column has the heading {named}. Correct --column {role.name}.")
        return found


def _sheets(source: object, wanted: str | None, headings: _Headings) -> Iterator[Sheet]:
    if not isinstance(source, str | os.PathLike):
        yield frame_sheet(source)
        return
    file, raw = name_of(os.fspath(source)), read_bytes(os.fspath(source), limits.DATA_BYTES)
    if raw.startswith(_OLD_OFFICE):
        raise refusal(
            file, "is an old Excel file, or has a password. Save it as .xlsx without one, or as CSV."
        )
    if raw.startswith(_ZIP):
        from .workbook import workbook_sheets

        yield from workbook_sheets(raw, file, wanted)
    elif wanted is not None:
        raise refusal(file, "is plain text, and has no sheets. Drop --sheet.")
    else:
        yield delimited_sheet(decode(raw, file), file, headings.count)


def _records(
    sheet: Sheet, header: int, columns: Mapping[str, int], labels: Sequence[str]
) -> Iterator[tuple[int, bool]]:
    """Each row under the header that is not empty, by its index, with whether it is a record.

    Where a column labels the records, a row with nothing in any role's column is only a note.
    """
    width, rows = len(sheet.rows[header]), sheet.rows
    filled = [index for index in range(header + 1, len(rows)) if not all(map(is_empty, rows[index]))]
    if sheet.has_only_records and not columns.keys() & labels:
        filled = list(range(1, len(rows)))
    elif sum(not is_empty(cell) for cell in rows[header]) == 1 and filled:
        for index in sorted(set(range(header + 1, filled[-1])) - set(filled))[:1]:
            cause = "is empty, which in a table of one column may be a spare row or a missing value"
            raise refusal(
                f"{sheet.title}, row {index + sheet.first_row}", f"{cause}. Fill it in, or remove it."
            )
    last = max(columns.values())
    for index in filled:
        row = rows[index]
        if len(row) <= last or not all(map(is_empty, row[width:])):
            cause = f"has {counted(len(row), 'cell')}, and the header has {width}"
            remedy = "Correct its separators, or remove it if it is a note"
            raise refusal(f"{sheet.title}, row {index + sheet.first_row}", f"{cause}. {remedy}.")
        yield (
            index,
            not columns.keys() & labels or not all(is_empty(row[column]) for column in columns.values()),
        )


def _check_cells(table: Table, sheet: Sheet, indices: Sequence[int]) -> None:
    for role, cells in table.columns.items():
        for index, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                remedy = "Correct it, and save the workbook from Excel"
                raise table.refusal(
                    index, f"the cell in the column {table.headings[role]} {cell.cause}. {remedy}."
                )
    for index, place in enumerate(indices):
        first = next((cell for cell in sheet.rows[place] if not is_empty(cell)), "")
        if isinstance(first, str) and first.strip(" :").casefold() in _SUMS:
            raise table.refusal(index, "sums up other rows, and would be counted as one of them. Remove it.")


def read_table(
    source: object,
    roles: Sequence[Role],
    named: Mapping[str, str],
    sheet_name: str | None,
    labels: Sequence[str] = (),
) -> Table:
    """`source` is a path or a data frame. `labels` are the roles that a record has even with no outcome."""
    headings, file, tables, spare = _Headings(roles, named), "", [], 0
    for sheet in _sheets(source, sheet_name, headings):
        file, header = sheet.file, headings.header(sheet)
        tables += [] if header is None else [(sheet, header)]
        spare += header is None
    if not tables:
        raise headings.missing(file)
    if len(tables) > 1:
        names = listed(sheet.name for sheet, _ in tables)
        raise refusal(file, f"the sheets {names} each have such a table. Choose one with --sheet.")
    ((sheet, header),) = tables
    columns = headings.columns(sheet.rows[header], sheet.title)
    rows = dict(_records(sheet, header, columns, labels))
    if not (records := [index for index, is_record in rows.items() if is_record]):
        raise refusal(sheet.title, "has a header, but no rows under it. Is it the right file?")
    above = [index for index in range(header) if not all(map(is_empty, sheet.rows[index]))]
    remarks = []
    for why, indices in (
        ("above the header", above),
        ("empty in these columns", sorted(rows.keys() - records)),
    ):
        if indices:
            remarks.append(f"Left out, as {why}: {rows_named([each + sheet.first_row for each in indices])}.")
    if spare:
        remarks.append(
            f"Left out, for lack of a column of the {roles[0].name}: {counted(spare, 'other sheet')}."
        )
    table = Table(
        sheet.title,
        {role: as_text(sheet.rows[header][column]) for role, column in columns.items()},
        [index + sheet.first_row for index in records],
        {role: [sheet.rows[index][column] for index in records] for role, column in columns.items()},
        remarks,
    )
    _check_cells(table, sheet, records)
    return table
