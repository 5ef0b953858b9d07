"""A list of earlier studies: one row per study, with its patients and its responders or events."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..errors import InputError
from ..exact.meta_analysis import Study
from ..spec import limits
from ..spec.values import scalars
from .arms import arms_in
from .filters import Where, filters_of, kept_rows, passing, written_filters
from .headings import Headings, Role, named_columns
from .privacy import heading_shown
from .reading import read_table
from .records import records
from .sheet import as_text, code_of, is_empty
from .source import Provenance
from .table import Extract, flag_text

_ROLES = (
    Role("responders", (("responders", "events"), ("responses", "r", "y"))),
    Role("patients", (("patients",), ("n", "size", "sample size", "total"))),
)


def _count(table: Extract, role: str, index: int, least: int) -> int | None:
    """A cell's count, or None with its fault noted."""
    cell, heading = code_of(table.columns[role][index]), table.headings[role]
    text = unicodedata.normalize("NFKC", as_text(cell)) if as_text(cell).isdecimal() else as_text(cell)
    if is_empty(cell):
        table.add_cell_fault(role, [index], "is empty. Fill it in, or remove the row.")
    elif not re.fullmatch(r"[-+]?\d[\d .,'’_]*(e\+?\d+)?", text, re.IGNORECASE):
        table.add_cell_fault(role, [index], "is no count. Write a whole number, like 12.")
    else:
        try:
            return scalars.whole(text, least, limits.STUDY_SIZE)
        except scalars.Invalid as error:
            table.add_fault(f"in the column {heading}, {error}", [index])
    return None


def _pooled_arms(table: Extract) -> Iterator[str]:
    for place in range(len(table.header)):
        if arms_in(table, place):
            heading = heading_shown(table, place)
            yield (
                f"The column {heading} seems to hold arms, but all rows are pooled as studies of one "
                f"treatment. Choose its rows with {flag_text('--where', ['NAME'], f'{heading}=')}. "
                "If they all belong together, add --column arm=none."
            )


def read_studies(
    given: object, columns: Sequence[str], where: Where, sheet: str | None
) -> tuple[list[Study], Extract, Provenance]:
    named = named_columns(columns, [*(role.name for role in _ROLES), "arm"])
    if named.get("arm", "none").casefold() != "none":
        raise InputError("--column: a prior is for one arm. Choose its rows with --where, in place of arm=.")
    headings = Headings(_ROLES, named)
    whole, source = read_table(given, headings, sheet)
    filters = filters_of(whole, where)
    table = kept_rows(whole, filters, passing(whole, filters))
    table = replace(table, places=headings.places(whole, table))
    if "patients" not in table.places and not table.faults:
        table.add_fault(headings.missing(_ROLES[1]))
    table.refuse_if_faulty()
    table = records(table, "responders", is_labelled=False)
    if len(table.rows) > limits.STUDIES:
        table.add_fault(f"{len(table.rows)} studies are over the limit of {limits.STUDIES}. Give fewer.")
    table.refuse_if_faulty()
    studies = []
    for index in range(len(table.rows)):
        responders, patients = _count(table, "responders", index, 0), _count(table, "patients", index, 1)
        if responders is not None and patients is not None:
            studies.append(Study(responders, patients))
            if responders > patients:
                table.add_fault(
                    "has more responders than patients. Correct them, or swap the headings.", [index]
                )
    table.refuse_if_faulty()
    if "arm" not in named:
        table.warnings.extend(_pooled_arms(table))
    options = {"sheet": sheet, "where": written_filters(whole, filters)}
    given_options = {name: value for name, value in options.items() if value}
    return studies, table, replace(source, columns=table.headings, options=given_options)
