"""What was read from a file of patients or studies."""

from collections.abc import Iterator, Mapping
from typing import Any

import yaml

from ...common.blocks import Block, Code, Paragraph
from ...common.wording import counted, listed
from ...data import table
from ...data.patients import PatientList


def columns_read(read: table.Extract) -> Iterator[str]:
    columns = listed(
        heading if heading.casefold() == role else f"{heading} ({role})"
        for role, heading in read.headings.items()
    )
    noun = "columns" if len(read.headings) > 1 else "column"
    records = counted(len(read.numbers), "patient" if read.origins else "row")
    yield f"{read.title}: read {records} from the {noun} {columns}."
    yield from read.remarks


def patients_read(found: PatientList, has_looks: bool) -> Iterator[str]:
    yield from columns_read(found.table)
    if has_looks and not found.times:
        yield "The order of the rows is taken as the order of enrolment."
    if "patient" not in found.table.columns:
        yield "No column identifies the patients, so one who is listed twice would go unnoticed."
    kinds = {
        "Pending": [each for each in found.patients if None in each.counts.values()],
        "Not evaluable, and replaced by the next patient": found.excluded,
        "Not evaluable, and counted as failures": found.failures,
    }
    for kind, patients in kinds.items():
        if patients:
            yield f"{kind}: {table.rows_named([each.row for each in patients])}."


def _with_placeholders(where: Mapping[str, object]) -> dict[str, object]:
    return {heading: values or ["the values, which are not shown"] for heading, values in where.items()}


def confirmation(section: Mapping[str, Any]) -> list[Block]:
    """The spec's section that would fix a reading which rests on the headings alone."""
    if "where" in section:
        section = {**section, "where": _with_placeholders(section["where"])}
    text = yaml.safe_dump(
        {"data": section}, default_flow_style=None, sort_keys=False, allow_unicode=True, width=78
    )
    advice = "Columns were found by their headings. If they are right, put this in the spec:"
    return [Paragraph(advice), Code(text)]
