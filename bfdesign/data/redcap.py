"""A REDCap export with a row per event or repeating instrument, joined into a row per patient."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..common.wording import counted, listed
from .filters import Filter, passing
from .headings import squeezed
from .outcomes import Codes, Outcome, word_of
from .privacy import categories
from .roles import OUTCOME, PATIENT, TOXICITY
from .sheet import Cell, folded, is_empty
from .table import Extract, flag_text

_RAW = ("redcapeventname", "redcaprepeatinstrument", "redcaprepeatinstance")
_AS_LABELS = ("eventname", "repeatinstrument", "repeatinstance")

# What SAS, R and pandas head a column that only numbers the rows.
_ROW_NUMBERS = ("", "obs", "x", "index", "unnamed:0")
_OF_AN_ARM = re.compile(r"_arm_\d+$| \(arm \d+.*", re.IGNORECASE)


def patient_column(table: Extract) -> int:
    """It is the first, unless another program has put the numbers of the rows before it."""
    headings = list(map(squeezed, table.header))
    first = next((place for place, each in enumerate(headings) if each not in (*_ROW_NUMBERS, *_RAW)), 0)
    names = table.cells(first)
    if "recordid" in headings and len(set(names)) == len(names):
        return headings.index("recordid")
    return first


def event_columns(table: Extract) -> list[int]:
    """The columns that say which event or instrument a row is. Any other kind of table has none."""
    headings = list(map(squeezed, table.header))
    patient, *following = headings[patient_column(table) :]
    is_named_so = patient in PATIENT.spellings or "repeatinstance" in following
    has_labels = is_named_so and any(each in _AS_LABELS for each in following[:1])
    return [
        place for place, each in enumerate(headings) if each in _RAW or (has_labels and each in _AS_LABELS)
    ]


def _is_blank(cell: Cell) -> bool:
    """R writes NA in the fields that an event does not have."""
    return is_empty(cell) or folded(cell) == "na"


def rows_of_chosen_patients(table: Extract, filters: Sequence[Filter], patient: int) -> list[int]:
    """A field stands in only some of a patient's rows. So a filter on it keeps the rows that lack it too."""
    names = list(map(folded, table.cells(patient)))
    kept = list(range(len(table.rows)))
    for each in filters:
        holds = each.holds(table)
        cells = table.cells(each.place)
        if "" in each.values:
            refused = {name for name, verdict in zip(names, holds, strict=True) if not verdict}
            kept = [index for index in kept if names[index] not in refused]
        else:
            chosen = {name for name, verdict in zip(names, holds, strict=True) if verdict}
            kept = [
                index
                for index in kept
                if names[index] in chosen and (holds[index] or _is_blank(cells[index]))
            ]
    return kept


def _telling(
    cells: Sequence[Cell], indices: Sequence[int], says_nothing: Callable[[Cell], bool]
) -> list[int]:
    """The rows whose cell says something, or failing those the ones that are not empty."""
    filled = [index for index in indices if not is_empty(cells[index])]
    return [index for index in filled if not says_nothing(cells[index])] or filled[:1]


def _choice_of_event(table: Extract, conflicts: Sequence[Sequence[int]]) -> str:
    for place in event_columns(table):
        cells = table.cells(place)
        if any(len({cells[index] for index in rows}) > 1 for rows in conflicts):
            with_outcome = table.only(
                index for index, cell in enumerate(table.columns[OUTCOME.name]) if not _is_blank(cell)
            )
            # In a project with several arms, each has its own name for one event.
            by_event: dict[str, list[Cell]] = {}
            for each in categories(with_outcome, place) or ["VALUE"]:
                by_event.setdefault(_OF_AN_ARM.sub("", folded(each)), []).append(each)
            flags = (flag_text("--where", names, f"{table.header[place]}=") for names in by_event.values())
            return f"Choose the row that counts with {' or '.join(flags)}."
    return "Choose the row that counts with --where, or correct the file."


def _note_conflicts(table: Extract, role: str, conflicts: Sequence[Sequence[int]]) -> None:
    remedy = f"Correct the file, or choose another column with --column {role}=HEADING or none."
    if role == OUTCOME.name:
        remedy = f"{_choice_of_event(table, conflicts)} A best response is never derived from visits."
    cause = f"one patient has different values in the column {table.headings[role]}"
    if others := len(conflicts) - 1:
        cause += f", and so {'does' if others == 1 else 'do'} {counted(others, 'other patient')}"
    table.add_fault(f"{cause}. {remedy}", conflicts[0])


def _chosen_rows(
    table: Extract, role: str, patients: Sequence[Sequence[int]], codes: Codes
) -> list[int | None]:
    """For each patient, the row whose cell stands for the role, if any row has one."""
    cells = table.columns[role]

    def says_nothing(cell: Cell) -> bool:
        return _is_blank(cell) or (
            role in (OUTCOME.name, TOXICITY.name) and codes.meaning(cell) == Outcome.PENDING
        )

    telling = [_telling(cells, rows, says_nothing) for rows in patients]
    if (
        role == TOXICITY.name
    ):  # A toxicity in any row counts, and a value that is not understood must be seen.
        ranks = {None: 0, Outcome.YES: 1, Outcome.NO: 2}
        return [
            min(rows, key=lambda row: ranks.get(codes.meaning(cells[row]), 3), default=None)
            for rows in telling
        ]
    if conflicts := [rows for rows in telling if len({word_of(cells[row]) for row in rows}) > 1]:
        _note_conflicts(table, role, conflicts)
    return [next(iter(rows), None) for rows in telling]


def joined(table: Extract, of_events: Sequence[Filter], codes: dict[str, Codes]) -> Extract:
    """A row per patient, in the order in which they first appear. The filters choose the outcome's row."""
    outcome_rows = set(passing(table, of_events))
    if of_events:
        headings = listed(table.header[each.place] for each in of_events)
        left_out = counted(len(table.rows) - len(outcome_rows), "row")
        table.remarks.append(f"Left out by --where on {headings}, for the outcome only: {left_out}.")
    by_name: dict[str, list[int]] = {}
    for index, cell in enumerate(table.columns[PATIENT.name]):
        by_name.setdefault(folded(cell) or f"row {index}", []).append(index)
    patients = list(by_name.values())
    columns = [table.cells(place) for place in range(len(table.header))]
    rows = [
        [next((cells[at] for at in own if not _is_blank(cells[at])), "") for cells in columns]
        for own in patients
    ]
    origins = {}
    for role, place in table.places.items():
        eligible = [[at for at in own if role != OUTCOME.name or at in outcome_rows] for own in patients]
        chosen = _chosen_rows(table, role, eligible, codes.get(role, Codes()))
        for row, origin in zip(rows, chosen, strict=True):
            row[place] = "" if origin is None else columns[place][origin]
        origins[role] = [
            table.numbers[own[0] if at is None else at] for own, at in zip(patients, chosen, strict=True)
        ]
    table.remarks.append(
        f"The {counted(len(table.rows), 'row')} of the REDCap export were joined by patient."
    )
    return replace(table, numbers=next(iter(origins.values())), rows=rows, origins=origins)
