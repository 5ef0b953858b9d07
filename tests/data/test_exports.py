"""The files that trials export. Expected outcomes are those that each test writes."""

import datetime
import hashlib
import io
import random
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pyreadstat
import pytest
from patient_files import IN_ORDER, PLAIN, RESULT, RULE, followed, outcomes, refusal, workbook

import bfdesign

ADAM = (
    "STUDYID,USUBJID,TRTP,PARAMCD,AVISIT,AVALC,TRTSDT\n"
    "S,ZQ1,A,OVR,Week 6,SD,2026-03-01\nS,ZQ1,A,OVR,Week 12,PR,2026-03-01\nS,ZQ1,A,BOR,,PR,2026-03-01\n"
    "S,ZQ2,A,OVR,Week 6,PD,2026-01-01\nS,ZQ2,A,BOR,,PD,2026-01-01\nS,ZQ3,A,OVR,Week 6,SD,2026-04-01\n"
)
REDCAP = (
    "screening_no,redcap_event_name,consent,enrol_date,response,dlt\n"
    "7,baseline_arm_1,1,2026-02-01,,\n7,week_6_arm_1,,,SD,1\n7,week_12_arm_1,,,PR,0\n"
    "8,baseline_arm_1,1,2026-01-01,,\n8,week_12_arm_1,,,PD,0\n"
    "9,baseline_arm_1,1,2026-03-01,,\n10,baseline_arm_1,0,,,\n"
)
WEEK_12 = {"redcap_event_name": "week_12_arm_1", "consent": 1}


def repacked(saved, rename=lambda name: name, change=lambda content: content):
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(saved)) as old, zipfile.ZipFile(copy, "w") as new:
        for name in old.namelist():
            new.writestr(rename(name), change(old.read(name)))
    return copy.getvalue()


def test_a_filter_chooses_a_parameter_and_says_whom_it_loses():
    found = followed(ADAM, where=["paramcd=bor"])
    assert found.courses[0].treatment.values == [False, True]
    assert found.patients.table.remarks[0] == "Left out by the filter on PARAMCD: 4 rows."
    assert "no row that the filters choose for 1 patient, seen in row 7" in found.warnings[0]
    assert "--where AVISIT=VALUE, where the value is Week 6 or Week 12" in refusal(
        ADAM, where=["PARAMCD=OVR"]
    )


def test_a_record_of_the_parameter_bor_is_not_taken_for_the_header():
    message = refusal(ADAM.replace("AVALC", "RESULT"), where=["PARAMCD=BOR"])
    assert "If it is the outcome, add --column outcome=RESULT." in message


def test_a_filter_takes_numbers_in_any_form_an_empty_value_and_a_value_with_a_comma():
    saved = 'site,note,response\n01,"a, b",1\n2.0,,0\n3,c,\n'
    assert outcomes(saved, where=["site=1,2"]) == outcomes(saved, where={"site": [1.0, 2]}) == [True, False]
    assert (outcomes(saved, where=["note=a, b"]), outcomes(saved, where=["note="])) == ([True], [False])
    assert "No row has 4 in the column site" in followed(saved, where=["site=1,4"]).warnings[0]


@pytest.mark.parametrize("where", ["USUBJID=ZQ9", "TRTSDT=2026-09-09"])
def test_a_filter_on_identifiers_or_dates_never_shows_them(cli, where):
    assert not re.search("ZQ|2026", refusal(ADAM, where=[where]))
    kept = where.replace("ZQ9", "ZQ2").replace("09-09", "01-01")
    done = cli("analyze", RULE, "--data", "list", "--where", kept, "--where", "PARAMCD=BOR", "--json")
    assert done.json["source"]["options"]["where"] == {where.split("=")[0]: None, "PARAMCD": ["BOR"]}
    assert not re.search("ZQ|2026", done.out + done.err)


def test_the_source_names_the_file_and_how_it_was_read():
    Path("exports").mkdir()
    Path("exports/list.csv").write_bytes(PLAIN.encode())
    found = bfdesign.analyze(RESULT, data=Path("exports/list.csv"), responses=[1], na="pending")
    assert found.to_dict()["source"] == {
        "file": "list.csv",
        "sha256": hashlib.sha256(PLAIN.encode()).hexdigest(),
        "columns": {"outcome": "response", "order": "enrolled", "patient": "id"},
        "options": {"responses": ["1"], "na": "pending"},
    }


def test_one_refusal_has_all_that_is_wrong():
    saved = (
        "id,arm,enrolled,response\nA1,x,2026-01-01,NE\nA1,x,,maybe\nA3,y,2026-01-03,NA\nA4,x,2026-01-04,7\n"
    )
    lines = refusal(saved).splitlines()
    remedies = (
        "listed twice",
        "--na pending",
        'values 7 and "maybe"',
        "--not-evaluable exclude",
        "arm=none",
        "order=none",
    )
    assert [sum(remedy in line for line in lines) > 0 for remedy in remedies] == [True] * 6


@pytest.mark.parametrize(
    ("column", "flags", "expected"),
    [
        ("2 1 0", {"responses": "2", "non_responses": "1"}, [True, False, False]),
        ("1.0 0 9", {"responses": 1, "pending_values": "9"}, IN_ORDER),
        ("yes no pending", {"responses": "1"}, IN_ORDER),
        ("no yes pending", {"responses": "0"}, IN_ORDER),
        ("SD NON-CR/NON-PD Progression", {"responses": "CR,PR,SD"}, [True, True, False]),
        ("SD NON-CR/NON-PD PD", {"responses": "SD", "non_responses": "Non-CR/Non-PD"}, [True, False, False]),
        ("CR PR NE", {"non_responses": "PR", "pending_values": "NE"}, IN_ORDER),
        ("PR MISSING unknown", {"na": "pending", "non_responses": "missing"}, IN_ORDER),
    ],
)
def test_a_listed_value_beats_a_built_in_one(column, flags, expected):
    assert outcomes({"response": column.split()}, **flags) == expected


def test_following_the_advice_on_codes_gives_the_right_count():
    saved = "record_id,best_response\n1,1\n2,2\n3,3\n4,4\n"
    assert "the values 1, 2, 3 and 4" in refusal(saved)
    advice = re.search(r"add --non-responses (\S+)\.", refusal(saved, responses="1,2"))[1]
    assert outcomes(saved, responses="1,2", non_responses=advice) == [True, True, False, False]
    assert "None of the values that count" in followed("response\nSD\n", responses="good").warnings[0]


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("STUDYID,PatientID,ENRLDT,TRTSDT", {"patient": "PatientID", "order": "ENRLDT"}),
        ("study_id,record_id,date,C1D1 date", {"patient": "record_id", "order": "C1D1 date"}),
        ("study_id,Subject ID,On Study,First dose", {"patient": "Subject ID", "order": "On Study"}),
        ("site,STUDYID,RFSTDTC,TRTSDT", {"order": "RFSTDTC"}),
        ("registered,Study ID,Date,seen", {"patient": "Study ID", "order": "Date"}),
    ],
)
def test_the_most_certain_heading_wins(header, columns):
    saved = f"{header},BestResponse\nY,A1,2026-01-02,2026-02-02,PR\nY,A2,2026-01-01,2026-02-01,SD\n"
    assert followed(saved).source.columns == {"outcome": "BestResponse"} | columns


def test_two_candidates_are_rivals_only_if_they_differ_in_the_rows_kept():
    saved = "response,BOR,site\nPR,pr,1\nSD,SD,1\nPR,PD,2\n"
    assert outcomes(saved, where=["site=1"]) == [True, False]
    assert "could each be the outcome" in refusal(saved)


@pytest.mark.parametrize(
    ("seen", "starts"), [("1 2 3", "The looks follow"), ("3 2 1", "Ordering the patients by Seen")]
)
def test_other_dates_are_found_by_content_and_a_changed_decision_is_said_first(seen, starts):
    data = {"Seen": [f"2026-01-0{day}" for day in seen.split()], "response": [1, 0, 0]}
    assert followed(data).warnings[0].startswith(starts)
    assert followed(data | {"date": [1, 2, 3]}).warnings[0].startswith(starts)
    assert followed(data | {"enrolled": [1, 2, 3]}).warnings == []


@pytest.mark.parametrize("dates", [["05.01", "1.12"], ["5/1", "6/1"], [5.01, 23.1], ["5 Jan", "3 Feb"]])
def test_dates_without_a_year_are_refused(dates):
    assert "no year" in refusal({"enrolled": dates, "response": [1, 0]})
    assert outcomes({"t": [1.5, 1.25], "response": [1, 0]}, columns={"order": "t"}) == [False, True]


def test_redcap_s_rows_are_joined_and_a_filter_on_a_field_keeps_the_whole_patient():
    assert "--where redcap_event_name=week_6_arm_1 or --where" in refusal(REDCAP)
    assert outcomes(REDCAP, where=WEEK_12) == [False, True, None]
    assert outcomes(re.sub(r"(?<=,)(?=[,\n])", "NA", REDCAP), where=WEEK_12, na="pending") == [
        False,
        True,
        None,
    ]
    changed = REDCAP.replace("8,week_12_arm_1,,", "8,week_12_arm_1,,2026-01-09")
    assert "rows 5 and 6: one patient has different values in the column enrol_date" in refusal(
        changed, where=WEEK_12
    )


def test_a_toxicity_in_any_of_redcap_s_rows_counts():
    Path("list").write_text(REDCAP)
    spec = bfdesign.load_spec(
        RULE | {"toxicity": {"acceptable": 0.1, "unacceptable": 0.5, "boundary": [2, 3]}}
    )
    assert bfdesign.analyze(spec, data="list", where=WEEK_12).history[0]["toxicities"] == 1


@pytest.mark.parametrize("names", [("Ann Lee", "Bo Wu", "Cy van Eck"), ("A1", "A2", "UK 7")])
def test_the_newest_patient_is_no_note(names):
    assert outcomes({"patient": names, "site": [1, 1, 1], "response": [1, 0, None]}) == IN_ORDER
    assert outcomes({"patient": [*names[:2], names[2][:10]], "response": [1, 0, None]}) == IN_ORDER


@pytest.mark.parametrize(
    "notes",
    [
        ('"', '"', "x"),
        ('"', "x", '"'),
        ("x", "x", '"'),
        ('"a\nb"', '"a, ""b"""', '5" wide'),
        ("x" * 200_000, "", ""),
    ],
)
def test_a_quotation_mark_never_swallows_a_row(notes):
    rows = (
        f"A{row},{note},{outcome}\n" for row, (note, outcome) in enumerate(zip(notes, "10 ", strict=True))
    )
    assert outcomes("id,note,response\n" + "".join(rows)) == IN_ORDER


def test_two_ditto_marks_in_one_row_shift_no_cell():
    assert outcomes('id,site,note,response,dlt\nA1,x,y,1,0\nA2,",",0,1\n') == [True, False]


def test_a_workbook_s_odd_corners_do_not_stop_it():
    book = openpyxl.load_workbook(
        io.BytesIO(workbook(List=[["response", "seen"], [1, -1e18], [0, 1e300]], Old=[["response"], [0]]))
    )
    book["Old"].sheet_state = "hidden"
    for place in ("B2", "B3", "A150000"):
        book["List"][place].number_format = "yyyy-mm-dd"
    book.save(saved := io.BytesIO())
    assert outcomes(saved.getvalue()) == [True, False]
    assert outcomes(repacked(saved.getvalue(), rename=lambda name: name.replace("/", "\\"))) == [True, False]
    assert outcomes(saved.getvalue(), sheet="old") == [False]


def test_a_stored_zero_is_trusted_only_if_the_writer_calculated_it():
    saved = workbook(List=[["id", "response", "other"], ["A1", "=1-1", "=2-2"], ["A2", 1, "=2-2"]])
    stored = repacked(saved, change=lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml))
    assert "row 2: the cell in the column response has a formula that was never" in refusal(stored)
    assert "never calculated" in refusal(stored, where=["other=0"])
    assert outcomes(repacked(stored, change=lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))) == [
        False,
        True,
    ]


def test_a_frame_s_named_index_is_a_column_and_series_are_paired_by_index():
    days = pd.Index(pd.to_datetime(["2026-03-01", "2026-01-01", "2026-02-01"]), name="enrolled")
    assert outcomes(pd.DataFrame({"response": [None, 1, 0]}, index=days)) == IN_ORDER
    assert "listed twice" in refusal(
        pd.DataFrame({"id": [1, 1], "x": [1, 2], "response": [1, 0]}).set_index(["id", "x"])
    )
    series = {"enrolled": pd.Series([1, 2, 3], ["a", "b", "c"]), "response": pd.Series([0, 1], ["b", "a"])}
    assert outcomes(series) == IN_ORDER
    assert "cannot be paired" in refusal(series | {"id": pd.Series([1, 2], ["a", "a"])})


def dataset(kind, codes=(None, 1.0, 0.0), **options):
    days = [datetime.date(2026, month, 1) for month in (3, 1, 2)]
    write = getattr(pyreadstat, {"xpt": "write_xport"}.get(kind, f"write_{kind}"))
    write(pd.DataFrame({"id": ["c3", "a1", "b2"], "RANDDT": days, "response": codes}), "saved", **options)
    return Path("saved").read_bytes()


@pytest.mark.parametrize("kind", ["xpt", "dta", "sav"])
def test_a_dataset_is_read_with_its_dates_and_within_the_limits(kind, monkeypatch):
    assert outcomes(dataset(kind)) == IN_ORDER
    assert "is damaged" in refusal(dataset(kind)[:200])
    monkeypatch.setattr("bfdesign.spec.limits.DATA_ROWS", 2)
    assert "more rows than the limit" in refusal(dataset(kind))


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_a_label_beats_its_code_and_a_list_matches_either(kind):
    def labelled(*labels):
        return dataset(kind, (3, 2, 1), variable_value_labels={"response": dict(enumerate(labels, 1))})

    assert outcomes(labelled("No", "Yes", "Pending")) == IN_ORDER
    other = labelled("Dead", "Well", "Pending")
    assert "1 (Dead) and 2 (Well)" in refusal(other)
    assert outcomes(other, responses="2", non_responses="dead", pending_values=3) == IN_ORDER


def test_a_code_that_spss_declares_missing_is_not_taken_for_pending():
    labels = {"response": {9: "Not evaluable"}}
    saved = dataset("sav", (9, 1, 0), variable_value_labels=labels, missing_ranges={"response": [9]})
    assert "--not-evaluable exclude" in refusal(saved)


@pytest.mark.parametrize(
    ("name", "start", "said"),
    [
        ("a.rds", b"\x1f\x8b\x08", "an R data file"),
        ("a", b"PAR1\x15", "a Parquet file"),
        ("a.csv", b"%PDF-1.7", "a PDF"),
    ],
)
def test_another_format_is_refused_by_its_name(name, start, said):
    Path(name).write_bytes(start)
    assert f"is {said}" in refusal(Path(name))


def test_studies_are_read_from_a_dataset_through_a_filter(cli):
    pyreadstat.write_dta(pd.DataFrame({"arm": list("ptp"), "events": [9, 30, 6], "n": [39, 40, 20]}), "s.dta")
    found = cli("prior", "--data", "s.dta", "--where", "arm=p", "--json").json
    assert ([each["responders"] for each in found["studies"]], found["source"]["file"]) == ([9, 6], "s.dta")


def test_pyreadstat_is_imported_only_for_its_own_formats():
    Path("list").write_text(PLAIN)
    code = (
        "import sys; from bfdesign.cli import run; run(['analyze', '--data', 'list']); "
        "print(sorted(sys.modules))"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert ("bfdesign.data.reading" in loaded, "pyreadstat" in loaded) == (True, False)


def damaged(saved, chance):
    pieces = [
        b'"',
        b",",
        b"\n",
        b"\t",
        b"\x00",
        b"\xff",
        b"NA",
        b"1e999",
        b"-1e18",
        b"9" * 30,
        b"<",
        b"99/99/99",
        b"",
    ]
    saved = bytearray(saved)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(saved) + 1)
        other = chance.randrange(len(saved) + 1)
        saved[start : start + chance.randint(0, 6)] = chance.choice([*pieces, saved[other : other + 20]])
    return bytes(saved)


@pytest.mark.parametrize("seed", range(3))
def test_any_bytes_give_a_table_or_a_refusal(seed):
    chance, read = random.Random(seed), 0
    book = workbook(
        List=[["id", "enrolled", "response"], ["A1", datetime.date(2026, 1, 1), "=1"], ["A2", 4.5, 0]]
    )
    for _ in range(60):
        samples = [
            (damaged(PLAIN.encode(), chance), {}),
            (damaged(ADAM.encode(), chance), {"where": chance.choice([(), ["PARAMCD=BOR"]])}),
            (damaged(REDCAP.encode(), chance), {"where": chance.choice([(), WEEK_12])}),
            (damaged(book, chance), {}),
            (repacked(book, change=lambda xml: damaged(xml, chance) if b"<sheetData" in xml else xml), {}),
            (chance.randbytes(40), {}),
        ]
        for saved, flags in samples:
            try:
                read += bool(followed(saved, **flags).courses)
            except bfdesign.InputError as error:
                assert str(error).startswith("list") and str(error).endswith((".", "?")), saved
    assert read > 10


def warnings_of(source, **flags):
    return " ".join(followed(source, **flags).warnings)


def test_the_advice_on_an_unknown_response_keeps_cr_and_pr():
    text = "response\nCR\nPR\nVGPR\nPD\n"
    assert "If it counts, give --responses CR,PR,VGPR." in refusal(text)
    assert outcomes(text, responses="CR,PR,VGPR") == [True, True, True, False]
    assert warnings_of(text, responses="CR,PR,VGPR") == ""
    assert "CR and PR count as no response" in warnings_of(text, responses="VGPR")
    assert warnings_of(text, responses="VGPR", non_responses="CR,PR") == ""


@pytest.mark.parametrize(
    "header", ["Obs,screening_no", ",screening_no", "Unnamed: 0,screening_no", "line,record_id"]
)
def test_row_numbers_before_a_redcap_export_are_not_its_patients(header):
    rows = ["7,baseline_arm_1,", "7,week_12_arm_1,1", "8,baseline_arm_1,", "8,week_12_arm_1,0"]
    numbered = (f"{number},{row}" for number, row in enumerate(rows, 1))
    assert outcomes("\n".join([f"{header},redcap_event_name,response", *numbered])) == [True, False]


def test_a_redcap_export_with_labels_is_joined_whatever_its_identifier_is_called():
    header = "Screening code,Event Name,Repeat Instrument,Repeat Instance,Response\n"
    assert outcomes(header + "7,Baseline,,,\n7,Week 12,,,1\n8,Baseline,,,\n") == [True, None]


def test_the_advice_on_a_redcap_event_names_it_in_every_arm():
    rows = ["1,wk6_arm_1,0", "1,wk12_arm_1,1", "2,wk6_arm_2,0", "2,wk12_arm_2,1"]
    text = "\n".join(["record_id,redcap_event_name,response", *rows])
    assert "--where redcap_event_name=wk12_arm_1,wk12_arm_2" in refusal(text)


def test_parameters_and_visits_are_not_counted_as_patients_for_want_of_an_identifier():
    text = "Pt,PARAMCD,AVALC\n1,BOR,PR\n1,CBOR,PR\n2,BOR,PD\n2,CBOR,PD\n"
    assert "--where PARAMCD=VALUE, where the value is BOR or CBOR" in refusal(text)
    assert outcomes(text, where={"PARAMCD": "BOR"}) == [True, False]
    assert "each row is counted as a patient" in warnings_of("Pt,AVISIT,AVALC\n1,Week 6,PR\n1,Week 12,PR\n")
    assert "several parameters" in warnings_of("USUBJID,PARAMCD,AVALC\nZQ1,BOR,PR\nZQ2,OVR,PR\n")


def test_two_assessors_are_told_apart_by_the_column_that_the_refusal_names():
    rows = (f"ZQ{n},{code},{who},PR" for n in range(6) for code in ("BOR", "OVR") for who in ("INV", "IRC"))
    message = refusal("\n".join(["USUBJID,PARAMCD,PARQUAL,AVALC", *rows]), where={"PARAMCD": "BOR"})
    assert "Choose one row for each with --where PARQUAL=VALUE, where the value is INV or IRC." in message


@pytest.mark.parametrize("version", [5, 8])
def test_a_transport_file_that_was_cut_off_is_refused(version):
    frame = pd.DataFrame({"ID": [f"ZQ{n:05}" for n in range(60)], "AVALC": "PR", "AGE": 60.0})
    pyreadstat.write_xport(frame, "whole.xpt", file_format_version=version)
    whole = Path("whole.xpt").read_bytes()
    assert len(outcomes(whole)) == 60
    for lost in (7, 160):
        assert "ends in the middle of its data" in refusal(whole[:-lost])


def test_dates_with_no_separators_and_a_short_year_are_not_sorted_as_numbers():
    assert outcomes("enrolled,response\n200325,\n150125,1\n060225,0\n") == IN_ORDER
    assert outcomes("enrolled,response\n250320,\n250115,1\n250206,0\n") == IN_ORDER


@pytest.mark.parametrize("heading", ["First dose", "On study"])
def test_milligrams_and_days_are_not_the_order(heading):
    text = f"{heading},TRTSDT,response\n100,2026-03-20,\n400,2026-01-15,1\n200,2026-02-17,0\n"
    assert outcomes(text) == IN_ORDER


@pytest.mark.parametrize(("heading", "start"), [("Seen", 20250110), ("TR01SDT", 23745)])
def test_dates_that_are_written_as_numbers_are_found_by_their_content(heading, start):
    text = f"{heading},response\n{start + 9},0\n{start + 5},0\n{start},1\n"
    assert f"Ordering the patients by {heading} would change a decision." in warnings_of(text)


@pytest.mark.parametrize("note", ["N=2", "Extracted 2026-06-30", "Cut-off 30JUN2026", "30/06/2026"])
def test_a_count_or_a_date_under_the_table_is_no_patient(note):
    assert "looks like a note" in refusal(f"id,response\nZQ-701,1\nZQ-702,0\n{note},\n")


@pytest.mark.parametrize("names", [("2025-01-01", "2025-01-02", "2026-01-01"), ("01-9", "01-10", "2026-001")])
def test_the_newest_patient_is_no_note_for_a_year_in_the_identifier(names):
    assert outcomes("id,response\n{},1\n{},0\n{},\n".format(*names)) == IN_ORDER


def test_arms_under_an_unknown_heading_are_not_pooled_in_silence():
    text = "ARMCD,response\nPBO,0\nDRUG,1\n"
    assert "add --column arm=ARMCD" in warnings_of(text)
    assert warnings_of(text, columns={"arm": "none"}) == ""


def test_the_texts_of_a_data_frame_may_be_bytes():
    assert outcomes(pd.DataFrame({"AVALC": [b"PR", b"PD", b""]})) == IN_ORDER
