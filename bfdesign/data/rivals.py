"""Columns that are not read, but whose content says that they hold the arms, or patients to leave out."""

import re
from collections.abc import Collection, Iterator, Sequence

from ..common.wording import counted
from ..spec.models import Spec
from .arms import arms_in, has_two_arms, is_of_events
from .headings import places_of, squeezed
from .patient_file import PatientFile
from .privacy import categories, heading_shown, quotable
from .roles import ARM, OUTCOME, SECOND, TOXICITY
from .sheet import Cell, as_text, code_of, folded
from .table import Extract, flag_text, rows_named

# A block of a randomisation may well begin with fewer patients in one arm.
_TOO_MANY_FOR_ONE_ARM = 7
# Arms like A and B do not show by their values.
_LIKE_AN_ARM = re.compile(r"(act)?arm(cd)?|trt(\d\d)?[ap]?|allocation|randomi[sz]edto")
_REASON = re.compile(
    r"(is|record)?(archived|deleted|duplicate|excluded)(record)?|screen(ing)?fail\w*|failedscreening"
    r"|scrnfail|test(patient|record)"
)
# ADaM flags the patients of an analysis set.
_INCLUSION = re.compile(r"eligible|(fas|itt|enrl)fl")
# Beside these, it is a biopsy that is archived, or a gene that is deleted.
_OF_A_SAMPLE = re.compile(r"fresh|intact|wild|^wt$|normal|mutat|amplif|no[nt].?deleted")
_YES, _NO = ("1", "y", "yes", "true", "x", "checked"), ("0", "n", "no", "false", "unchecked")
_CHECKBOX = re.compile(r"___\w+$|\(choice=")
_FORM_STATUS = re.compile(r".+_complete|complete\?")
_MOST_STATUSES = 200
_MOST_VALUES_OFFERED = 8


def _unread(table: Extract) -> list[int]:
    return [place for place in range(len(table.header)) if place not in table.places.values()]


def _other_arms(table: Extract, names: Collection[str]) -> Iterator[int]:
    """The columns of arms that part some patients who are read as one arm."""
    read = table.columns.get(ARM.name, [""] * len(table.rows))
    for place in _unread(table):
        arms = arms_in(table, place, names)
        if (
            not arms
            and ARM.name not in table.places
            and _LIKE_AN_ARM.fullmatch(squeezed(table.header[place]))
        ):
            arms = list(map(folded, table.cells(place)))
        pairs = {(folded(own), other) for own, other in set(zip(read, arms, strict=False)) if other}
        if len(pairs) > len(dict(pairs)):
            yield place


def _of_other_arms(table: Extract, place: int) -> str:
    heading, read = heading_shown(table, place), table.headings.get(ARM.name)
    but = f"they are read from the column {read}" if read else "all rows are taken as one arm"
    remedy = f"If it is the arm, add {flag_text('--column', [heading], 'arm=')}"
    if is_of_events(table.cells(place)):
        remedy = "If they are the trial's arms, give them a column, and name it with --column arm=HEADING"
    keep = flag_text("--column", [read or "none"], "arm=")
    return f"The column {heading} seems to hold arms, but {but}. {remedy}. Otherwise add {keep}."


def _refuse_one_arm(table: Extract, others: Sequence[int]) -> None:
    heading = heading_shown(table, others[0]) if others else "HEADING"
    table.add_fault(
        f"the column {table.headings[ARM.name]} has one value for all {counted(len(table.rows), 'patient')}, "
        f"but the trial is randomised. Name the column of the arms with "
        f"{flag_text('--column', [heading], 'arm=')}, or give the rows of every arm."
    )
    table.refuse_if_faulty()


def _reasons(heading: str, values: Collection[Cell]) -> list[Cell]:
    """Those of a column's values that speak for leaving a patient out."""
    if _INCLUSION.fullmatch(squeezed(heading)):
        return [value for value in values if folded(value) in _NO]
    if _REASON.fullmatch(squeezed(heading)):
        return [value for value in values if folded(value) in _YES]
    words = [value for value in values if as_text(value)[:1].isalpha()]
    found = [value for value in words if _REASON.fullmatch(squeezed(value))]
    return [] if found and any(_OF_A_SAMPLE.search(folded(value)) for value in words) else found


def _filter_for(table: Extract, place: int, values: Sequence[Cell]) -> str:
    """The flag that keeps these values, with them written out where that is safe."""
    start = f"{heading_shown(table, place)}="
    is_short = len(values) <= _MOST_VALUES_OFFERED and not any("," in as_text(value) for value in values)
    if is_short and categories(table, place) and len(quotable(table, place, values)) == len(values):
        return flag_text("--where", values, start)
    return f"{flag_text('--where', ['VALUE', 'VALUE'], start)} and the values to keep"


def _patients_to_leave_out(table: Extract, file: PatientFile) -> Iterator[str]:
    """A filter on the column shows that its values were considered."""
    written = [file.where] if isinstance(file.where, str) else file.where
    filtered = {place for each in written for place in places_of(table.header, str(each).partition("=")[0])}
    for place in _unread(table):
        cells = table.cells(place)
        values = list(dict.fromkeys(cells))
        reasons = _reasons(table.header[place], values) if len(values) <= _MOST_STATUSES else []
        if place not in filtered and 0 < len(reasons) < len(values):
            rows = [row for row, cell in zip(table.numbers, cells, strict=True) if cell in reasons]
            others = [value for value in values if value not in reasons]
            yield (
                f"The column {heading_shown(table, place)} gives a reason to leave out {rows_named(rows)}, "
                f"but no filter does. To do so, add {_filter_for(table, place, others)}. "
                f"Otherwise add {_filter_for(table, place, values)}."
            )


def _open_forms(table: Extract) -> Iterator[str]:
    """REDCap exports a checkbox as 0 before anyone has looked at it. A form's status ends its columns."""
    statuses = [place for place, text in enumerate(table.header) if _FORM_STATUS.fullmatch(folded(text))]
    for role in (OUTCOME.name, SECOND.name, TOXICITY.name):
        if not _CHECKBOX.search(table.headings.get(role, "")):
            continue
        for place in [each for each in statuses if each > table.places[role]][:1]:
            numbers = table.origins.get(role, table.numbers)
            rows = [
                row
                for row, box, status in zip(numbers, table.columns[role], table.cells(place), strict=True)
                if folded(code_of(box)) in _NO and folded(status) not in ("2", "complete")
            ]
            if rows:
                yield (
                    f"The box {table.headings[role]} is not ticked in {rows_named(rows)}, which counts as "
                    f"no, but the column {table.header[place]} says that the form is not complete. "
                    "Complete the form, or empty the box's cell to make the outcome pending."
                )


def rivals(table: Extract, file: PatientFile, spec: Spec) -> Iterator[str]:
    """The warnings for a table with a row per patient. An arm column that cannot be right is refused."""
    others = list(_other_arms(table, [*spec.group_names, file.control_arm or ""]))
    if spec.two_arms and not has_two_arms(table) and len(table.rows) >= _TOO_MANY_FOR_ONE_ARM:
        _refuse_one_arm(table, others)
    if others and ARM.name not in file.named:
        yield _of_other_arms(table, others[0])
    yield from _patients_to_leave_out(table, file)
    yield from _open_forms(table)
