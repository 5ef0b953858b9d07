"""Columns that are not read. The expected outcomes are those that each test writes."""

import datetime
import random
import re
import shlex
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
from patient_files import followed, outcomes, refusal, workbook
from support import solve

import bfdesign
from bfdesign.data.studies import read_studies

RESPONSES = [1, 0, 0, 1]
RANDOMISED = {
    "design": "two-arm-exact",
    "hypotheses": {"test": "one-sided", "rates": {"control": 0.2, "treatment": 0.6}},
    "looks": [20],
    "targets": {"alpha": 0.1},
}


def warnings(data, **flags):
    return followed(data | {"response": RESPONSES}, **flags).warnings


def advice(warning, flag):
    """The values that a warning offers for a flag, as a shell would pass them."""
    return [shlex.split(each)[0] for each in re.findall(rf'{flag} ("[^"]*"|\S*?)\.(?: |$)', warning)]


@pytest.mark.parametrize("seed", range(20))
def test_a_clean_export_gets_no_warning(seed):
    draw = random.Random(seed)
    size = draw.randint(4, 40)
    values = {
        "age": range(40, 80),
        "sex": "FM",
        "site": (1, 2, 3),
        "ECOG": (0, 1, 2),
        "weight": range(50, 110),
        "status": ("on study", "completed"),
        "prior lines": range(4),
        "disease control": ("control", "no control"),
        "benefit": ("disease control", "progression"),
        "risk": ("standard", "high"),
        "biopsy": ("archived", "fresh"),
        "archived": ("False",),
        "response": ("PR", "SD", "PD"),
    }
    columns = {heading: (list(each) * size)[:size] for heading, each in values.items()}
    columns |= {heading: draw.choices(values[heading], k=size) for heading in ("age", "weight", "response")}
    assert followed(columns | {"row": list(range(size)), "id": list(range(size, 0, -1))}).warnings == []


@pytest.mark.parametrize(
    ("heading", "arms"),
    [
        ("rx", ["drug", "Placebo"]),
        ("given", ["Drug + chemo", "Placebo + chemo"]),
        ("given", ["A: drug", "B: control"]),
        ("ARMCD", ["A", "B"]),
        ("redcap_event_name", ["week_12_arm_1", "week_12_arm_2"]),
    ],
)
def test_arms_that_are_pooled_are_named_until_the_role_is_settled(heading, arms):
    columns = {"id": [1, 2, 3, 4], heading: arms * 2}
    [warning] = warnings(columns)
    assert warning.startswith(f"The column {heading} seems to hold arms, but all rows are taken as one arm.")
    assert warnings(columns, columns=advice(warning, "--column")[-1:]) == []


def test_arms_that_a_filter_left_out_are_no_rival():
    assert warnings({"rx": ["drug", "placebo"] * 2}, where=["rx=drug"]) == []


def test_the_spec_s_names_are_found_under_any_heading():
    design = solve(RANDOMISED)
    data = {"group": ["BSC"] * 4 + ["x"] * 4, "given": ["BSC", "placebo"] * 4, "response": RESPONSES * 2}
    assert "column given seems" in bfdesign.analyze(design, data=data, control_arm="BSC").warnings[0]
    cohorts = solve(
        {"design": "counts", "hypotheses": {"p0": 0.2, "p1": 0.6}, "looks": [4], "futility": [1]}
        | {"treatments": ["low", "high"]}
    )
    data = {"arm": ["low"] * 4 + ["high"] * 4, "dose": ["low", "high"] * 4, "response": RESPONSES * 2}
    assert "column dose seems" in bfdesign.analyze(cohorts, data=data).warnings[0]


def test_a_second_column_of_arms_is_a_rival_only_if_it_parts_the_patients_otherwise():
    design = solve(RANDOMISED)
    data = {"Given as": ["Placebo", "Drug"] * 10, "response": [0, 1] * 10}
    assert bfdesign.analyze(design, data=data | {"group": ["standard", "new"] * 10}).warnings == []
    data["group"] = ["standard"] * 10 + ["high risk"] * 10
    [warning] = bfdesign.analyze(design, data=data).warnings
    assert advice(warning, "--column") == ["arm=Given as", "arm=group"]
    for column in advice(warning, "--column"):
        assert bfdesign.analyze(design, data=data, columns=[column]).warnings == []


def test_a_randomised_trial_with_everyone_in_one_arm_is_refused_unless_it_has_just_begun():
    design = solve(RANDOMISED)
    data = {"cohort": ["Phase II"] * 8, "rx": ["drug", "placebo"] * 4, "response": RESPONSES * 2}
    with pytest.raises(bfdesign.InputError, match=r"one value for all 8 patients.*--column arm=rx"):
        bfdesign.analyze(design, data=data)
    assert bfdesign.analyze(design, data={"arm": ["drug"] * 2, "response": [1, 0]}).warnings == []


def test_three_cohorts_that_no_spec_names_are_offered_one_at_a_time():
    data = {"cohort": ["lung", "colon", "breast"] * 2, "response": [1, 0, 0, 1, 0, 1]}
    with pytest.raises(
        bfdesign.InputError, match="with no spec choose one with --where cohort=NAME"
    ) as caught:
        bfdesign.analyze(solve(RANDOMISED), data=data)
    assert "the trial has" not in str(caught.value)


@pytest.mark.parametrize(
    ("heading", "kept", "odd"),
    [
        ("archived", "False", "True"),
        ("Deleted", "", "x"),
        ("Screen failure?", 0, 1),
        ("status", "On study", "Screen failure"),
        ("FASFL", "Y", "N"),
    ],
)
def test_either_remedy_for_a_patient_to_leave_out_ends_the_warning(heading, kept, odd):
    data = {heading: [kept, odd, kept, kept], "response": RESPONSES}
    [warning] = followed(data).warnings
    assert warning.startswith(f"The column {heading} gives a reason to leave out row 2,")
    leave_out, keep = advice(warning, "--where")
    assert outcomes(data, where=[leave_out]) == [True, False, True]
    assert outcomes(data, where=[keep]) == [True, False, False, True]
    assert followed(data, where=[leave_out]).warnings == followed(data, where=[keep]).warnings == []


def test_the_other_notes_beside_a_reason_are_not_quoted():
    [warning] = warnings({"note": ["", "deleted", "see ZQ-1047", ""]})
    assert "ZQ" not in warning


def test_an_unticked_box_is_doubted_only_on_its_own_open_form():
    data = {"consent_complete": [0, 0, 0, 0], "resp___1": RESPONSES, "scan_complete": [0, 2, 0, 2]}
    data["follow_up_complete"] = [0, 0, 0, 0]
    [warning] = followed(data, columns=["outcome=resp___1"]).warnings
    assert "not ticked in row 3, which counts as no, but the column scan_complete" in warning
    assert followed(data | {"resp___1": [1, 0, "", 1]}, columns=["outcome=resp___1"]).warnings == []


def test_studies_of_both_arms_are_not_pooled_in_silence():
    data = {"given": ["placebo", "drug", "control"], "patients": [45, 44, 40], "responders": [11, 25, 9]}

    def warned(columns=(), where=()):
        return read_studies(data, columns, where, None)[1].warnings

    assert "--where given=NAME" in warned()[0]
    assert warned(where=["given=placebo,control"]) == warned(columns=["arm=none"]) == []
    with pytest.raises(bfdesign.InputError, match="Choose its rows with --where"):
        warned(columns=["arm=given"])


@pytest.mark.parametrize("heading", ["Subject No.", "Participant ID", "Patient #", "Pt ID", "MRN"])
def test_more_headings_of_the_patient_give_way_to_the_usual_ones(heading):
    data = {heading: ["A1", "A2", "A1", "A4"], "response": RESPONSES}
    assert "the same patient as row 1" in refusal(data)
    assert followed(data | {"record_id": [1, 2, 3, 4]}).source.columns["patient"] == "record_id"


def test_sdtm_s_result_and_an_enrolment_order_give_way_to_the_usual_headings():
    data = {"Enrolment order": [3, 1, 2], "RSSTRESC": ["", "PR", "SD"]}
    assert outcomes(data) == [True, False, None]
    assert outcomes(data | {"date": [5, 6, 7], "best response": [0, 0, 1]}) == [False, False, True]


def test_real_dates_beside_dates_as_text_may_have_been_swapped():
    rows = [["enrolled", "response"], [datetime.date(2026, 5, 1), 1], ["20/01/2026", 0]]
    [warning] = followed(workbook(list=rows)).warnings
    assert "dates as text in row 3" in warning
    assert "swapped day and month" in warning
    rows[2][0] = datetime.date(2026, 1, 20)
    assert followed(workbook(list=rows)).warnings == []


def test_a_code_that_is_declared_missing_is_no_place_in_the_order():
    frame = pd.DataFrame({"enrolled": [2.0, 999.0, 1.0], "response": [1.0, 0.0, 0.0]})
    pyreadstat.write_sav(frame, "list.sav", missing_ranges={"enrolled": [999]})
    assert "row 2: the cell in the column enrolled has a code that the file declares missing" in refusal(
        Path("list.sav")
    )
