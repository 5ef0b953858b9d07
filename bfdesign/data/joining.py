"""A patient's several rows, joined into one."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cache

from ..common.wording import counted
from .outcomes import Codes, Outcome, word_of
from .redcap import choice_of_event, event_columns
from .roles import OUTCOME, PATIENT, TOXICITY
from .sheet import Cell, folded, is_empty
from .table import Extract, is_blank

# For each patient, the indices of their rows.
Patients = Sequence[Sequence[int]]
# A toxicity in any row counts, and a value that is not understood must be seen.
_RANKS = {None: 0, Outcome.YES: 1, Outcome.NO: 2, Outcome.NOT_EVALUABLE: 3, Outcome.PENDING: 4}


def _note_conflicts(table: Extract, role: str, conflicts: Patients) -> None:
    remedy = f"Correct the file, or choose another column with --column {role}=HEADING or none."
    if role == OUTCOME.name:
        remedy = f"{choice_of_event(table, conflicts)} A best response is never derived from visits."
    cause = f"one patient has different values in the column {table.headings[role]}"
    if others := len(conflicts) - 1:
        cause += f", and so {'does' if others == 1 else 'do'} {counted(others, 'other patient')}"
    table.add_fault(f"{cause}. {remedy}", conflicts[0])


def _telling(table: Extract, role: str, patients: Patients, codes: Codes) -> list[list[int]]:
    """Each patient's rows whose cell says something, or failing those the first that is not empty."""
    cells = table.columns[role]
    silent = {cell for cell in set(cells) if is_blank(cell)}
    if role in (OUTCOME.name, TOXICITY.name):
        silent |= {cell for cell in set(cells) if codes.meaning(cell) == Outcome.PENDING}
    return [
        [at for at in own if cells[at] not in silent] or [at for at in own if not is_empty(cells[at])][:1]
        for own in patients
    ]


def _origins(table: Extract, role: str, patients: Patients, codes: Codes) -> list[int | None]:
    """For each patient, the row whose cell stands for the role, if any row has one."""
    cells, telling = table.columns[role], _telling(table, role, patients, codes)
    if role == TOXICITY.name:
        ranks = {cell: _RANKS[codes.meaning(cell)] for cell in set(cells)}
        return [min(rows, key=lambda row: ranks[cells[row]], default=None) for rows in telling]
    word = cache(word_of)
    if conflicts := [rows for rows in telling if rows[1:] and len({word(cells[row]) for row in rows}) > 1]:
        _note_conflicts(table, role, conflicts)
    return [rows[0] if rows else None for rows in telling]


def _first_values(table: Extract, patients: Patients) -> list[list[Cell]]:
    """For each patient and column, the first value in these rows."""
    columns = []
    for place in range(len(table.header)):
        cells = table.cells(place)
        blanks = set(filter(is_blank, set(cells)))
        column = [cells[own[0]] for own in patients]
        for index in (index for index, cell in enumerate(column) if cell in blanks):
            column[index] = next(
                (cells[at] for at in patients[index] if cells[at] not in blanks), column[index]
            )
        columns.append(column)
    return list(map(list, zip(*columns, strict=True)))


def joined(
    table: Extract,
    patients: Patients,
    preferred: Collection[int],
    only: Mapping[str, Collection[int]],
    codes: Mapping[str, Codes],
) -> Extract:
    """A row per patient. The roles in `only` are read from those rows, and a toxicity from all.

    Any other value comes from a `preferred` row, and from another only if none of those has one.
    """
    first = [[at for at in own if at in preferred] for own in patients]
    rows = _first_values(table, [[*some, *own] for some, own in zip(first, patients, strict=True)])
    origins = {}
    for role, place in table.places.items():
        cells = table.columns[role]
        if role == PATIENT.name:
            continue
        if role in only:
            eligible: Patients = [[at for at in own if at in only[role]] for own in patients]
        elif role == TOXICITY.name:
            eligible = patients
        else:
            eligible = [
                [at for at in some if not is_blank(cells[at])] or own
                for some, own in zip(first, patients, strict=True)
            ]
        chosen = _origins(table, role, eligible, codes.get(role, Codes()))
        for row, origin in zip(rows, chosen, strict=True):
            row[place] = "" if origin is None else cells[origin]
        origins[role] = [
            table.numbers[(some or own)[0] if at is None else at]
            for own, some, at in zip(patients, eligible, chosen, strict=True)
        ]
    members = [[table.numbers[at] for at in own] for own in patients]
    numbers = next(iter(origins.values()))
    return replace(table, numbers=numbers, rows=rows, origins=origins, members=members, unjoined=table)


def in_conflict(table: Extract, place: int) -> list[list[int]]:
    """For each patient whose rows differ in a column that has no role, the numbers of those rows.

    Outside REDCap, the outcome's own row settles it, since a baseline belongs to its parameter.
    """
    if table.unjoined is None:
        return []
    cells = dict(zip(table.unjoined.numbers, table.unjoined.cells(place), strict=True))
    is_redcap = bool(event_columns(table.unjoined))
    conflicts = []
    for number, members in zip(table.numbers, table.members, strict=True):
        filled = [row for row in members if not is_blank(cells[row])]
        if (is_redcap or number not in filled) and len({folded(cells[row]) for row in filled}) > 1:
            conflicts.append(filled)
    return conflicts
