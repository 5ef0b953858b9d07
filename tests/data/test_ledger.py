"""Filters, and the account of every patient and row. Expected values are counted from each file."""

import random
from dataclasses import astuple
from pathlib import Path

import pytest
from patient_files import RULE, followed, outcomes, refusal
from support import solve

from bfdesign.data.patient_file import PatientFile
from bfdesign.output.render.spreadsheet import as_csv
from bfdesign.output.spreadsheets import ledger_rows
from bfdesign.result import trial_of
from bfdesign.tasks.analysis.file_rows import FileRows
from bfdesign.tasks.analysis.patient_list import follow, table_of

WATCHED = solve(RULE | {"toxicity": {"acceptable": 0.1, "unacceptable": 0.5, "boundary": [2, 3]}})
SCANS = """id,fas,region,enrolled,scan,response,dlt
ZQ1,Y,East,2026-02-01,early,SD,1
ZQ1,Y,,,late,PR,0
ZQ2,Y,West,2026-01-01,early,PD,1

ZQ3,N,East,2026-03-01,early,SD,1
ZQ3,N,East,2026-03-01,late,SD,0
ZQ4,Y,West,2026-04-01,late,NE,0
ZQ5,Y,East,2026-05-01,late,,
Extracted 2026-06-30
"""
LATE = {"where": {"scan": "late", "fas": "Y"}, "not_evaluable": "exclude"}


def watched(text, result=WATCHED, **flags):
    Path("list").write_text(text)
    file, trial = PatientFile("list", **flags), trial_of(result)
    return follow(*table_of(file, trial), file, result.spec, trial)


def test_a_filter_on_rows_hides_no_toxicity_or_date():
    course = watched(SCANS, **LATE).courses[0]
    assert course.toxicities.values == [True, True, False, None]
    assert course.treatment.values == [True, None]
    assert course.deciding.decision == "toxicity"


def test_every_patient_is_accounted_for_and_one_with_no_row_is_not_unevaluable():
    found = watched(SCANS, **LATE)
    assert astuple(found.patients.disposition) == (5, 1, 1, 1, 1, 1)
    assert [each.row for each in found.patients.excluded] == [8]
    (arm,) = found.population(WATCHED.spec).arms
    assert (arm.patients, arm.counted, arm.others, arm.pending, arm.not_evaluable) == (4, 1, 0, 1, 1)


def test_the_ledger_has_every_row_and_no_identifier_or_date():
    rows = FileRows(watched(SCANS, **LATE).patients, WATCHED.spec)
    assert as_csv(ledger_rows(rows)).decode().splitlines() == [
        "row,fate,place,outcome,toxicity",
        '2,"joined to row 3, and read for toxicity",2,,',
        "3,counted,2,yes,yes",
        "4,not counted for response: this patient has no row that the filters choose,1,,yes",
        '5,"left out, as it holds no patient",,,',
        "6,left out by a filter,,,",
        "7,left out by a filter,,,",
        '8,"not evaluable, and replaced",3,not evaluable,no',
        "9,pending,4,pending,pending",
        '10,"left out, as it holds no patient",,,',
    ]


def test_a_filter_on_patients_warns_only_of_a_toxicity_that_it_leaves_out():
    assert "fas leaves out 1 patient who had a toxicity, in row 6" in watched(SCANS, **LATE).warnings[1]
    assert len(watched(SCANS.replace("03-01,early,SD,1", "03-01,early,SD,0"), **LATE).warnings) == 1


def test_any_other_column_has_the_patient_s_value_from_any_row():
    assert watched(SCANS, **LATE).patients.table.cells(2) == ["East", "West", "West", "East"]


@pytest.mark.parametrize(("first", "changes"), [("PD", True), ("PR", False)])
def test_the_warning_says_first_if_being_pending_would_change_a_decision(first, changes):
    text = f"id,reader,response\nA1,own,PD\nA1,central,{first}\nA2,own,PD\nA3,central,PD\n"
    (warning,) = followed(text, where={"reader": "central"}).warnings
    assert warning.startswith("A decision would change") == changes


def test_the_chosen_rows_give_the_order_whatever_stands_above_them():
    text = "id,PARAMCD,AVALC\nA3,DEATH,Y\nA1,BOR,PR\nA2,BOR,\nA3,BOR,PD\n"
    assert outcomes(text, where={"PARAMCD": "BOR"}) == [True, None, False]


def test_a_filter_on_a_repeating_field_of_redcap_leaves_a_patient_pending():
    rows = ["1,,,,", "1,scan,early,SD,1", "1,scan,late,PR,0", "2,,,,", "2,scan,early,SD,1"]
    text = "\n".join(["record_id,redcap_repeat_instrument,when,response,dlt", *rows])
    found = watched(text, where={"when": "late"})
    assert (found.courses[0].toxicities.values, found.warnings) == ([True, True], [])
    assert astuple(found.patients.disposition) == (2, 0, 0, 0, 1, 1)


def test_a_safety_design_takes_no_other_parameter_for_a_toxicity():
    safety = solve(
        {
            "design": "safety",
            "looks": [2, 4],
            "toxicity": {"acceptable": 0.1, "unacceptable": 0.5, "boundary": [2, 3]},
        }
    )
    text = "id,PARAMCD,AVALC\nA1,DLT,N\nA1,DOSED,Y\nA2,DLT,Y\nA3,DOSED,Y\n"
    found = watched(text, safety, where={"PARAMCD": "DLT"}, columns={"toxicity": "AVALC"})
    assert found.courses[0].toxicities.values == [False, True, None]


@pytest.mark.parametrize("heading", ["site", "Klinik"])
def test_patients_numbered_within_centres_are_refused_with_advice_that_counts_them_all(heading):
    text = f"{heading},id,response\n1,1,PR\n2,1,PD\n1,2,PD\n2,2,PR\n"
    assert "--column patient=none" in refusal(text)
    assert "keep one" not in refusal(text).lower()
    assert outcomes(text, columns={"patient": "none"}) == [True, False, False, True]


def test_patients_of_one_number_at_two_sites_are_never_joined():
    found = watched("site,id,response,dlt\n1,1,PR,0\n2,1,PD,1\n2,2,PD,0\n", where={"site": 1})
    assert found.courses[0].toxicities.values == [False]
    assert astuple(found.patients.disposition) == (3, 2, 0, 0, 0, 1)


def test_sdtm_s_test_and_assessor_are_both_offered():
    rows = (f"ZQ{n},{test},{who},PR" for n in range(6) for test in ("BEST", "OVRL") for who in ("INV", "IRC"))
    text = "\n".join(["USUBJID,RSTESTCD,RSEVAL,response", *rows])
    assert "--where RSTESTCD=VALUE, where the value is BEST or OVRL" in refusal(text)
    assert "--where RSEVAL=VALUE, where the value is INV or IRC" in refusal(text)
    assert outcomes(text, where={"RSTESTCD": "BEST", "RSEVAL": "IRC"}) == [True] * 6


@pytest.mark.parametrize("names", [[f"K-{n}" for n in range(8)], range(101, 109)])
def test_a_column_that_repeats_as_identifiers_would_is_named(names):
    data = {"Fall": [*names, *names], "Termin": [1] * 8 + [2] * 8, "response": [1, 0] * 8}
    assert "add --column patient=Fall" in " ".join(followed(data).warnings)
    assert followed(data, columns={"patient": "none"}).warnings == []


@pytest.mark.parametrize("size", [12, 25, 60, 200])
def test_age_sex_and_site_are_no_identifiers(size):
    chance = random.Random(size)
    for _ in range(20):
        data = {
            "age": [chance.randint(45, 80) for _ in range(size)],
            "sex": chance.choices("FM", k=size),
            "site": [f"S{chance.randint(1, 9):02}" for _ in range(size)],
            "response": chance.choices([0, 1], k=size),
        }
        assert followed(data).warnings == []
