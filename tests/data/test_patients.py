"""Reading a patient list or a list of studies. Expected counts are those that each test writes."""

import datetime
import io
import json
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from patient_files import IN_ORDER, PLAIN, RESULT, RULE, followed, outcomes, refusal, workbook
from support import files_in

import bfdesign
from bfdesign.spec import limits


def dated(*dates):
    """Only the first row is a responder."""
    return "date;response\n" + "".join(f"{date};{int(not row)}\n" for row, date in enumerate(dates))


@pytest.mark.parametrize(
    "saved",
    [
        *(PLAIN.replace(",", separator) for separator in (",", ";", "\t", " , ")),
        *(("Étude\n\n" + PLAIN).encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1252")),
        PLAIN.upper().replace("\n", "\r\n"),
        PLAIN.replace("\n", ",,\n,,,,\n"),
        PLAIN.replace(",1\n", ",1.0\n").replace(",0\n", ',"0,0"\n'),
        PLAIN.replace(",1\n", ",Partial response (PR)\n").replace(",0\n", ",ＳＤ\n"),
        "Response\n" + PLAIN,
    ],
)
def test_a_list_reads_the_same_however_it_is_saved(saved):
    assert outcomes(saved) == IN_ORDER


def test_a_workbook_has_real_dates_and_other_sheets():
    days = [datetime.date(2026, month, 4 - month) for month in (3, 1, 2)]
    rows = [["Title"], [], ["Enrolled", "Response"], *zip(days, [None, True, 0], strict=True)]
    found = followed(workbook(Notes=[["Made up"]], Patients=rows))
    assert found.courses[0].treatment.values == IN_ORDER
    assert found.patients.table.numbers == [4, 5, 6]
    assert "1 other sheet" in found.patients.table.remarks[-1]
    twice = workbook(Old=[["response"], [0]], New=rows)
    assert "Choose one with --sheet" in refusal(twice)
    assert outcomes(twice, sheet="new") == IN_ORDER


@pytest.mark.parametrize(("cell", "cause"), [("#DIV/0!", "shows an error"), ("=1+0", "never calculated")])
def test_a_cell_without_a_value_is_not_taken_for_pending(cell, cause):
    message = refusal(workbook(List=[["id", "response"], ["a", 1], ["b", cell]]))
    assert "row 3" in message
    assert cause in message


class Frame:
    """Like a frame of polars, it has `columns` and no `items`."""

    columns = ("response",)

    def __getitem__(self, name):
        return IN_ORDER


@pytest.mark.parametrize(
    "frame",
    [
        Frame(),
        {"response": np.array([1, 0, np.nan])},
        {"response": {0: "yes", 1: "no", 2: None}},
        {"date": np.array(["2026-03-01", "2026-01-01", "2026-02-01"], "M8[ns]"), "BOR": ["", "CR", "PD"]},
    ],
)
def test_columns_read_as_a_file_does(frame):
    assert outcomes(frame) == IN_ORDER


@pytest.mark.parametrize("frame", [[1, 0], {"response": "10"}, {"response": [1], "id": [1, 2]}, {}])
def test_anything_else_is_no_frame(frame):
    assert "give a path, a data frame" in refusal(frame)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ({"not_evaluable": "exclude", "na": "pending"}, [True, False, None]),
        ({"not_evaluable": "exclude", "na": "not-evaluable"}, [True, False]),
        ({"not_evaluable": "failure", "na": "pending", "responses": "CR,PR,SD"}, [True, False, True, None]),
    ],
)
def test_the_flags_say_what_counts(flags, expected):
    assert outcomes("AVALC\nPR\nNE\nSD\nNA\n", **flags) == expected


@pytest.mark.parametrize(
    "dates",
    [
        ("13/02/2026", "14/01/2026"),
        ("02/13/2026", "01/14/2026"),
        ("01FEB2026", "02JAN2026"),
        ("Feb 1, 2026", "2nd January 2026"),
        ("13022026", "14012026"),
        ("1/1/26 1:00 PM", "1/1/26 11:00 AM"),
        ("2026-01-01T10:00:00+00:00", "2026-01-01T11:00:00+02:00"),
        ("10", "9"),
    ],
)
def test_the_later_patient_comes_second(dates):
    assert outcomes(dated(*dates)) == [False, True]


def test_dates_that_read_both_ways_are_refused_only_if_a_look_differs():
    assert sorted(outcomes(dated("01/02/2026", "02/01/2026", "05/05/2026"))[:2]) == [False, True]
    doubtful = dated("01/03/2026", "02/02/2026", "03/01/2026")
    assert "both day-first and month-first" in refusal(doubtful)
    assert outcomes(doubtful, dates="day-first") == [False, False, True]
    assert outcomes(doubtful, dates="month-first") == [True, False, False]


def test_a_tie_is_reported_only_across_the_edge_of_a_look():
    assert followed(dated(1, 1, 2)).warnings == []
    (warning,) = followed(dated(2, 1, 2)).warnings
    assert "rows 2 and 4 tie" in warning


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        ("", "is empty"),
        ("id,response\n", "no rows under it"),
        ("id,result\na,1\n", "--column outcome=HEADING"),
        ("response,BOR\n1,PR\n", "could each be the outcome"),
        ("id,response\na,maybe\n", 'row 2: the column response has the value "maybe", which'),
        ("id,response\na,NA\n", "--na pending"),
        ("id,response\na,NE\n", "--not-evaluable exclude"),
        ("id,response\na,1\nA,0\n", "row 3: is the same patient as row 2"),
        ("id,response\na,1\nTotal,1\n", "row 3: sums up"),
        ("id,response\na,1\nExported by the registry,\n", "row 3: looks like a note"),
        ("id,response\na,1,0\n", "row 2: has 3 cells"),
        ('id,response\n"a,1\nb\n', "quotation mark"),
        ("response\n1\n\n0\n", "row 3: is empty"),
        ("arm,response\nb,1\na,0\na,1\n", 'row 2: the column arm has "a" and "b", but the design has one'),
        (dated("2026-01-01", ""), "row 3: the cell in the column date is empty"),
        (dated("2026-01-01", "7"), "mixes dates and numbers"),
        (dated("13/01/2026", "01/13/2026"), "is not day-first"),
        (dated("26-01-20", "26-02-03"), "year of two digits"),
        (b"PK\x03\x04 cut off", "is damaged"),
        (b"\xd0\xcf\x11\xe0", "old Excel file"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_cause(saved, message):
    assert message in refusal(saved)


@pytest.mark.parametrize("value", ["ZQ1", "ZQ-07", "2026-01-15", "3 Mar 26", "March 3", "PR on 3.4.", "Zq"])
def test_a_message_quotes_no_identifier_or_date(value):
    assert refusal(f"id,response\nZq,{value}\n").startswith(
        "list, row 2: the column response has 1 value that could be"
    )


def test_no_output_has_an_identifier_or_a_date(cli):
    Path("list.csv").write_text(PLAIN + "ZQ4,2026-02-17,0\n")
    done = cli("analyze", RULE, "--data", "list.csv", "--out", "out", "--plot-format", "svg")
    assert {"analysis.json", "path.svg"} <= set(files_in("out"))
    written = [done.out, done.err]
    for path in Path("out").iterdir():
        if path.suffix == ".docx":
            with zipfile.ZipFile(path) as parts:
                written.append(parts.read("word/document.xml").decode())
        elif path.suffix != ".png":
            written.append(re.sub(r'base64,[^"]*', "", path.read_text("utf-8")))
    assert not any(private in text for text in written for private in ("ZQ", "2026-0"))


def test_text_from_the_file_stays_text(cli):
    heading = "<b>[red]\x1b[2J"
    found = bfdesign.analyze(RESULT, data={heading: [1]}, columns={"outcome": heading})
    assert "<b>[red]\\x1b[2J" in str(found)
    assert "&lt;b&gt;" in found._repr_html_()
    assert "\x1b" not in cli("analyze", "--data", "-", stdin=b"response\n\x1bc\n").err


def test_each_limit_refuses(monkeypatch):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("large", " " * 20_001)
    smaller = {"DATA_BYTES": 50_000, "DATA_ROWS": 10, "UNPACKED_BYTES": 20_000, "SHEET_CELLS": 50}
    long, wide = [["response"], *[[1]] * 10], [["response"], [1, *[None] * 50, 1]]
    with monkeypatch.context() as patch:
        for name, value in smaller.items():
            patch.setattr(limits, name, value)
        assert "is over the limit" in refusal("1" * 50_001)
        assert "unpacks to more" in refusal(packed.getvalue())
        for source in ("response\n" + "1\n" * 10, workbook(List=long), {"response": [1] * 11}):
            assert "more rows than the limit" in refusal(source)
        for source in ("response" + "," * 51, workbook(List=wide), {str(name): [1] for name in range(51)}):
            assert "more cells than the limit" in refusal(source)
    assert "16,384 in a row" in refusal("response" + "," * 16_384)
    assert "5,001 patients in an arm" in refusal({"response": [1] * 5_001})


def test_without_a_spec_the_list_gives_the_analysis_of_its_counts(cli):
    saved = b"group,response\nSOC,0\nNew,1\nSOC,1\nNew,1\n"
    assert "--control-arm" in cli("analyze", "--data", "-", stdin=saved).err
    found = cli("analyze", "--data", "-", "--control-arm", "soc", "--json", stdin=saved).json
    counts = cli("analyze", "--control", "1/2", "--treatment", "2/2", "--json").json
    totals = {"patients": 4, "pending": 0, "not_evaluable": 0}
    assert found | {"source": None, "disposition": None} == counts | {
        "history": [],
        "data": counts["data"] | totals,
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--data", "-", "--responders", "1/2"], "give none as flags"),
        (["--na", "pending", "--responders", "1/2"], "Give the list with --data"),
        (["--data", "-", "--column", "result=x"], "ROLE=HEADING"),
        (["--data", "-", "--sheet", "x"], "has no sheets"),
        (["--data", "-", "--responses", "2.0", "--pending-values", "2"], "Keep it in one"),
        (["--data", "-", "--where", "response"], "write COLUMN=VALUE"),
        (["--data", "-", "--where", "site=3"], "one of id, enrolled or response"),
    ],
)
def test_flags_that_do_not_fit_are_refused(cli, arguments, message):
    done = cli("analyze", *arguments, stdin=PLAIN.encode())
    assert (done.code, message in done.err) == (2, True)


def test_a_list_of_studies_gives_their_counts(cli):
    saved = "Study;Events;Enrolled\nA;9;39\nB;6,0;２０\n".encode()
    found = json.loads(
        cli("prior", "--data", "-", "--column", "patients=Enrolled", "--json", stdin=saved).out
    )
    assert found["studies"] == [{"responders": 9, "patients": 39}, {"responders": 6, "patients": 20}]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("39,9", "more responders than patients"),
        ("9,", "is empty"),
        ("9,about 39", "no count"),
        ("9,1.390", "ambiguous"),
    ],
)
def test_a_doubtful_study_is_refused_with_its_row(cli, row, message):
    done = cli("prior", "--data", "-", stdin=f"responders,patients\n{row}\n".encode())
    assert (done.code, "row 2" in done.err, message in done.err) == (2, True, True)
