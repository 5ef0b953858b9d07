"""The rows that --where keeps."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..common.wording import counted, listed
from ..errors import InputError
from .frame import as_cell
from .headings import places_of
from .privacy import categories, could_identify, heading_shown
from .sheet import Cell, Unreadable, as_text, as_value, spellings
from .table import Extract

Where = Sequence[str] | Mapping[str, object]
_MOST_HEADINGS_NAMED = 12


def listed_values(written: object) -> list[str]:
    """The values of a flag, parted by commas, or those of a list from Python."""
    if isinstance(written, str):
        return [value.strip() for value in written.split(",")]
    values = written if isinstance(written, Iterable) else [written]
    return [as_text(as_cell(value)) for value in values]


@dataclass(frozen=True)
class Filter:
    """The values that a column must have."""

    place: int
    values: Sequence[str]

    def holds(self, table: Extract) -> list[bool]:
        wanted = set(map(as_value, self.values))
        cells = table.cells(self.place)
        verdicts = {cell: not wanted.isdisjoint(spellings(cell)) for cell in set(cells)}
        return [verdicts[cell] for cell in cells]


def _pairs(where: Where) -> list[tuple[str, object]]:
    if isinstance(where, Mapping):
        return [(str(column), values) for column, values in where.items()]
    parts = [text.partition("=") for text in ([where] if isinstance(where, str) else where)]
    if not all(column.strip() and sign for column, sign, _ in parts):
        raise InputError(
            "--where: write COLUMN=VALUE, like PARAMCD=CBOR, or COLUMN=VALUE,VALUE for any of them."
        )
    return [(column.strip(), values) for column, _, values in parts]


def _no_such_column(table: Extract, column: str) -> str:
    headings = [heading_shown(table, place) for place, text in enumerate(table.header) if text]
    if len(headings) > _MOST_HEADINGS_NAMED:
        near = difflib.get_close_matches(column.upper(), list(map(str.upper, headings)), cutoff=0.5)
        alike = [heading for heading in headings if heading.upper() in near]
        guess = f", perhaps to {listed(alike, 'or')}" if alike else ""
        return f"no column has the heading {column}. Correct --where{guess}."
    return f"no column has the heading {column}. Give --where one of {listed(headings, 'or')}."


def _its_values(table: Extract, place: int) -> str:
    values = categories(table, place)
    if values is None:
        return "Its values are not shown, since they could identify a patient."
    return f"It has {listed(map(as_text, values))}." if values else "It is empty."


def _checked(table: Extract, place: int, written: object) -> Filter:
    """The filter of one column, with a fault if it keeps nothing, and a warning for a value in no row."""
    cells: set[Cell] = set(table.cells(place))
    present = {value for cell in cells for value in spellings(cell)}
    heading = table.header[place]
    # A value may itself hold a comma.
    values = (
        [written] if isinstance(written, str) and as_value(written) in present else listed_values(written)
    )
    absent = [value for value in values if as_value(value) not in present]
    which = (
        "a value that --where gives" if could_identify(table, place) else listed(absent, "or") or "nothing"
    )
    if any(isinstance(cell, Unreadable) for cell in cells):
        cause = "has a cell with an error, or with a formula that was never calculated"
        table.add_fault(f"the column {heading} {cause}. Correct it, and save the workbook from Excel.")
    elif len(absent) == len(values):
        table.add_fault(
            f"no row has {which} in the column {heading}. {_its_values(table, place)} Correct --where."
        )
    elif absent:
        table.warnings.append(f"No row has {which} in the column {heading}. {_its_values(table, place)}")
    return Filter(place, values)


def filters_of(table: Extract, where: Where) -> list[Filter]:
    """Nothing else is read until the filters are sound, since any other fault may lie in a row left out."""
    found: list[Filter] = []
    for column, written in _pairs(where):
        places = places_of(table.header, column)
        if not places:
            table.add_fault(_no_such_column(table, column))
        elif len(places) > 1:
            table.add_fault(f"several columns have the heading {column}. Give them different headings.")
        elif any(each.place == places[0] for each in found):
            table.add_fault(f"--where names {column} twice. Give its values once, parted by commas.")
        else:
            found.append(_checked(table, places[0], written))
    table.refuse_if_faulty()
    return found


def passing(table: Extract, filters: Sequence[Filter]) -> list[int]:
    """The indices of the rows that all the filters keep."""
    verdicts = [each.holds(table) for each in filters]
    return [index for index in range(len(table.rows)) if all(each[index] for each in verdicts)]


def kept_rows(table: Extract, filters: Sequence[Filter], indices: Sequence[int]) -> Extract:
    """The table with only these rows, and a remark on the others."""
    if not filters:
        return table
    headings = listed(table.header[each.place] for each in filters)
    if not indices:
        values = " ".join(f"{table.header[each.place]}: {_its_values(table, each.place)}" for each in filters)
        table.add_fault(f"no row passes the filters on {headings} together. {values} Correct --where.")
        table.refuse_if_faulty()
    table.remarks.append(
        f"Left out by the filter on {headings}: {counted(len(table.rows) - len(indices), 'row')}."
    )
    return table.only(indices)


def written_filters(table: Extract, filters: Sequence[Filter]) -> dict[str, list[str] | None]:
    """The filters as the JSON has them, without the values of one on identifiers or dates."""
    return {
        table.header[each.place]: None if could_identify(table, each.place) else list(each.values)
        for each in filters
    }
