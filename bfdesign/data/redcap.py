"""A REDCap export with a row per event or repeating instrument."""

import re
from collections.abc import Sequence

from .filters import Filter
from .headings import squeezed
from .privacy import categories
from .roles import OUTCOME, PATIENT
from .sheet import Cell, folded
from .table import Extract, flag_text, is_blank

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


def rows_of_chosen_patients(table: Extract, filters: Sequence[Filter], patient: int) -> list[int]:
    """A field stands in only some of a patient's rows. So a filter on it keeps all of their rows."""
    names = table.words(patient)
    kept = list(range(len(table.rows)))
    for each in filters:
        holds = each.holds(table)
        if "" in each.values:
            refused = {name for name, verdict in zip(names, holds, strict=True) if not verdict}
            kept = [index for index in kept if names[index] not in refused]
        else:
            chosen = {name for name, verdict in zip(names, holds, strict=True) if verdict}
            kept = [index for index in kept if names[index] in chosen]
    return kept


def choice_of_event(table: Extract, conflicts: Sequence[Sequence[int]]) -> str:
    for place in event_columns(table):
        cells = table.cells(place)
        if any(len({cells[index] for index in rows}) > 1 for rows in conflicts):
            with_outcome = table.only(
                index for index, cell in enumerate(table.columns[OUTCOME.name]) if not is_blank(cell)
            )
            # In a project with several arms, each has its own name for one event.
            by_event: dict[str, list[Cell]] = {}
            for each in categories(with_outcome, place) or ["VALUE"]:
                by_event.setdefault(_OF_AN_ARM.sub("", folded(each)), []).append(each)
            flags = (flag_text("--where", names, f"{table.header[place]}=") for names in by_event.values())
            return f"Choose the row that counts with {' or '.join(flags)}."
    return "Choose the row that counts with --where, or correct the file."
