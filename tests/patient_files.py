"""A tiny design and the ways to read a patient list with it, which the tests of data/ share."""

import io
from pathlib import Path

import openpyxl
import pytest
from support import solve

import bfdesign
from bfdesign.data.patient_file import PatientFile
from bfdesign.result import trial_of
from bfdesign.tasks.analysis.patient_list import follow, table_of

# One look after two patients, and one after four.
RULE = {"design": "counts", "hypotheses": {"p0": 0.2, "p1": 0.6}, "looks": [2, 4], "futility": [0, 1]}
RESULT = solve(RULE)
PLAIN = "id,enrolled,response\nZQ3,2026-03-20,\nZQ1,2026-01-15,1\nZQ2,2026-02-17,0\n"
IN_ORDER = [True, False, None]


def followed(source, **flags):
    """Bytes and text are saved as a file first."""
    if isinstance(source, str | bytes):
        Path("list").write_bytes(source.encode() if isinstance(source, str) else source)
        source = "list"
    file, trial = PatientFile(source, **flags), trial_of(RESULT)
    return follow(*table_of(file, trial), file, RESULT.spec, trial)


def outcomes(source, **flags):
    return followed(source, **flags).courses[0].treatment.values


def refusal(source, **flags):
    with pytest.raises(bfdesign.InputError) as caught:
        followed(source, **flags)
    return str(caught.value)


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()
