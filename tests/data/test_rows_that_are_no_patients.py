"""Comments, subheadings, frequencies and codebooks. Expected outcomes are those that each test writes."""

import pandas as pd
import pyreadstat
import pytest
from patient_files import IN_ORDER, followed, outcomes, refusal, workbook

PATIENTS = [["id", "sex", "response"], ["P1", "F", 1], ["P2", "M", 0], ["P3", "F", None]]
CODEBOOKS = [
    [["Variable", "Meaning"], ["response", "1 if CR or PR"], ["sex", "F or M"], ["id", "Patient's code"]],
    [["Name", "Label"], ["sex", "Sex"], ["response", "Best response"], ["id", "Number"]],
    [["Name", "Code", "Label"], ["response", 1, "Yes"], ["response", 0, "No"], ["id", None, "Number"]],
    [["response", "meaning"], [1, "Yes"], [0, "No"]],
    [["Code", "Response"], ["CR", "Complete response"], ["PD", "Progressive disease"]],
]


def test_comments_above_the_header_are_left_out_though_they_have_headings():
    found = followed("#Patient,Arm,Response\n\n#1,1,1\nid,rx,response\nP1,a,1\nP2,a,0\nP3,a,\n")
    assert found.courses[0].treatment.values == IN_ORDER
    assert "Left out, as above the header: rows 1 and 3." in found.patients.table.remarks


@pytest.mark.parametrize(
    "saved",
    [
        "#,response\n1,1\n2,0\n3,\n",
        "#,response\n#1,1\n#2,0\n#3,\n",
        "# by hand\n#,kind,response\n1,BOR,PR\n2,BOR,PD\n3,BOR,\n",
        "id,response\n#1,1\n#2,0\n#3,\n",
    ],
)
def test_a_header_or_a_patient_may_begin_as_a_comment_does(saved):
    assert outcomes(saved) == IN_ORDER


@pytest.mark.parametrize(
    ("saved", "rows"),
    [
        ("id,response\nP1,1\nStage 2,\nP2,0\n", "row 3"),
        ("id,response\nStage 1,\n1,1\nSecond stage,\n2,0\n", "rows 2 and 4"),
        ("id,response\nP1,1\nAfter amendment,\nP2,0\n", "row 3"),
        ("name,response\nAnn Lee,1\nCohort B,\nBo Wu,0\n", "row 3"),
    ],
)
def test_a_subheading_is_refused(saved, rows):
    assert refusal(saved).startswith(f"list, {rows}: looks like a subheading")


@pytest.mark.parametrize(
    "names",
    [
        ("P1", "P 2", "P3"),
        ("Patient 1", "Patient 2", "Patient 3"),
        ("Cohort 1/1", "Cohort 2/1", "Cohort 1/2"),
        ("OSLO-1", "BERGEN-1", "OSLO-2"),
        ("Ann", "Mary Ann", "Bo"),
    ],
)
def test_a_pending_patient_is_no_subheading(names):
    assert outcomes({"id": names, "response": [1, None, 0]}) == [True, None, False]


@pytest.mark.parametrize(
    "saved",
    [
        "response,n\nCR,1\nPR,5\nSD,14\n",
        "Count,response\n9,0\n4,1\n",
        "BOR,n (%)\nPR,3 (30%)\nPD,7 (70%)\n",
        "site,response,Freq\nA,1,3\nA,0,4\nB,1,2\nB,0,5\n",
    ],
)
def test_a_table_of_frequencies_is_refused_with_the_flag_for_counts(saved):
    assert "in place of the file --responders Y/N" in refusal(saved)


@pytest.mark.parametrize(
    "saved",
    [
        "n,response\n1,1\n2,0\n3,\n",
        "response,age\n1,54\n0,61\n,70\n",
        "id,response,n\na1,1,2\na2,0,5\na3,,1\n",
    ],
)
def test_a_short_list_with_numbers_is_no_table_of_frequencies(saved):
    assert outcomes(saved) == IN_ORDER


@pytest.mark.parametrize("codebook", CODEBOOKS)
def test_a_codebook_is_not_taken_for_the_list(codebook):
    found = followed(workbook(Read_me=codebook, Export=PATIENTS))
    assert found.courses[0].treatment.values == IN_ORDER
    assert "Left out, as a codebook: 1 sheet." in found.patients.table.remarks
    renamed = [["id", "sex", "result"], *PATIENTS[1:]]
    assert "sheet Export: no column of the outcome" in refusal(workbook(Read_me=codebook, Export=renamed))


@pytest.mark.parametrize("values", [(None, None), ("good", "poor"), ("PR", "PD")])
def test_a_second_list_is_no_codebook(values):
    other = [["id", "response"], *zip(("P1", "P2"), values, strict=True)]
    assert "Choose one with --sheet" in refusal(workbook(Old=other, New=PATIENTS))


def test_a_list_is_no_codebook_of_its_own_summary():
    rows = [["site", "response"], ["Oslo", "good"], ["Bergen", "poor"], ["Oslo", "poor"]]
    saved = workbook(Summary=[["Oslo", "Bergen"], [2, 1]], List=rows)
    assert outcomes(saved, responses="good", non_responses="poor") == [True, False, False]


def test_a_list_under_a_comment_is_no_codebook():
    saved = workbook(Notes=[["Made up"]], List=[["#Response", "Patient"], *PATIENTS])
    assert outcomes(saved) == IN_ORDER


def test_a_count_that_is_declared_missing_is_no_size_of_a_study(cli):
    frame = pd.DataFrame({"events": [9, 6], "patients": [39, 999]})
    pyreadstat.write_sav(frame, "studies.sav", missing_ranges={"patients": [999]})
    done = cli("prior", "--data", "studies.sav")
    assert (done.code, "row 2" in done.err, "declares missing" in " ".join(done.err.split())) == (
        2,
        True,
        True,
    )
