"""A list of earlier studies: one row per study, with its patients and its responders or events."""

import re
import unicodedata
from collections.abc import Sequence

from ..exact.meta_analysis import Study
from ..spec import limits
from ..spec.values import scalars
from .headings import Role, named_columns
from .reading import read_table
from .sheet import as_text, is_empty, refusal
from .table import Table

_ROLES = (
    Role("responders", ("responders", "events"), ("responses", "r", "y")),
    Role("patients", ("patients",), ("n", "size", "sample size", "total")),
)


def _count(table: Table, role: str, index: int, least: int) -> int:
    cell, heading = table.columns[role][index], table.headings[role]
    if is_empty(cell):
        raise table.cell_refusal(index, role, "is empty. Fill it in, or remove the row.")
    text = unicodedata.normalize("NFKC", as_text(cell)) if as_text(cell).isdecimal() else as_text(cell)
    if not re.fullmatch(r"[-+]?\d[\d .,'’_]*(e\+?\d+)?", text, re.IGNORECASE):
        raise table.cell_refusal(index, role, "is no count. Write a whole number, like 12.")
    try:
        return scalars.whole(text, least, limits.STUDY_SIZE)
    except scalars.Invalid as error:
        raise table.refusal(index, f"in the column {heading}, {error}") from None


def read_studies(source: object, columns: Sequence[str], sheet: str | None) -> tuple[list[Study], Table]:
    table = read_table(source, _ROLES, named_columns(columns, [role.name for role in _ROLES]), sheet)
    if "patients" not in table.columns:
        remedy = "Head it patients, or name it with --column patients=HEADING"
        raise refusal(table.title, f"no column of the patients was found. {remedy}.")
    studies = []
    for index in range(len(table.numbers)):
        study = Study(_count(table, "responders", index, 0), _count(table, "patients", index, 1))
        if study.responders > study.patients:
            remedy = "Correct them, or swap the headings"
            raise table.refusal(index, f"has more responders than patients. {remedy}.")
        studies.append(study)
    return studies, table
