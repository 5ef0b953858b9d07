"""What a cell's value means. Expected outcomes are those that each test writes."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from patient_files import IN_ORDER, followed, outcomes, refusal, workbook
from support import SIMON_43

# How pandas reads the 0 of a transport file: 16 ** -65.
SAS_ZERO = 5.397605346934028e-79


def column(values):
    return {"response": values.split()}


def spss(columns, **options):
    pyreadstat.write_sav(pd.DataFrame(columns), "list.sav", **options)
    return Path("list.sav")


@pytest.mark.parametrize(
    ("values", "flags", "expected"),
    [
        ("iCR iPR iSD iUPD iCPD", {}, [1, 1, 0, 0, 0]),
        ("CMR PMR NMR PMD", {}, [1, 1, 0, 0]),
        ("CR/PR SD", {}, [1, 0]),
        ("iCR PMR CR/PR iSD NMR iUPD", {"responses": "CR,PR,SD"}, [1, 1, 1, 1, 1, 0]),
        ("iPR iUPD iCPD", {"pending_values": "iUPD"}, [1, None, 0]),
    ],
)
def test_irecist_and_lugano_count_as_recist_does(values, flags, expected):
    found = followed(column(values), **flags)
    assert found.courses[0].treatment.values == expected
    assert [each for each in found.warnings if "--responses" in each] == []


def test_a_list_that_leaves_out_a_partial_metabolic_response_gets_a_warning():
    assert "PMR counts as no response" in followed(column("CMR PMR"), responses="CMR").warnings[0]
    assert followed(column("CMR PMR"), responses="CMR", non_responses="PMR").warnings == []


def test_cr_or_pr_is_refused_where_only_one_of_them_counts():
    assert '"CR/PR", which bfdesign cannot place' in refusal(column("CR CR/PR"), responses="CR")


@pytest.mark.parametrize("value", ["sCR", "VGPR", "MR"])
def test_the_scale_of_myeloma_is_refused(value):
    assert "cannot place" in refusal(column(f"PR {value}"))


def test_only_a_number_under_1e_70_is_zero():
    rows = [["id", "response"], ["a", 1], ["b", SAS_ZERO]]
    for saved in ("response\n1\n5.397605E-79\n", {"response": [1, SAS_ZERO]}, workbook(List=rows)):
        assert outcomes(saved) == [True, False]
    assert "cannot place" in refusal({"response": [1, 1e-69]})


@pytest.mark.parametrize(
    ("codes", "labels", "missing"),
    [
        ([1, 2, 0], {1: "Yes", 2: "No"}, [0]),
        ([1, 2, 0], {1: "Yes", 2: "No", 0: "No"}, [0]),
        ([1, 0, 98], {}, [{"lo": 90, "hi": 99}]),
        (["y", "n", "x"], {}, ["x"]),
    ],
)
def test_a_code_that_is_declared_missing_is_refused_until_a_list_places_it(codes, labels, missing):
    options = {"variable_value_labels": {"response": labels}, "missing_ranges": {"response": missing}}
    saved = spss({"response": codes}, **options)
    message = refusal(saved)
    assert message.startswith("list.sav, row 3: ")
    assert f"declares missing. Say what that means, as with --pending-values {codes[2]} or" in message
    assert outcomes(saved, pending_values=codes[2]) == IN_ORDER


def test_a_code_that_is_declared_missing_is_no_place_in_the_order():
    saved = spss({"enrolled": [1, 999, 3], "response": [1, 0, 0]}, missing_ranges={"enrolled": [999]})
    assert "row 2: the cell in the column enrolled" in refusal(saved)


@pytest.mark.parametrize("version", [5, 8])
def test_a_special_missing_value_in_a_transport_file_is_not_pending(version):
    """SAS's note TS-140 gives the bytes: 0x2e for a plain missing value, or the letter, and then zeros."""
    frame = pd.DataFrame({"id": ["a1", "b22", "c3", "d4"], "response": [1, np.nan, 0, np.nan], "age": 50})
    pyreadstat.write_xport(frame, "list.xpt", file_format_version=version)
    saved = Path("list.xpt").read_bytes().replace(b"b22." + bytes(7), b"b22N" + bytes(7))
    assert 'row 2: the column response has ".N", which the file declares missing' in refusal(saved)
    assert outcomes(saved, not_evaluable_values=".N", not_evaluable="exclude") == IN_ORDER


def test_a_missing_value_in_an_index_loses_no_patient():
    frame = pd.DataFrame({"response": [1, 0, 1], "site": 1}, index=[1.0, np.nan, 3.0])
    assert outcomes(frame) == [True, False, True]
    assert outcomes(frame.set_index("site", append=True)) == [True, False, True]
    assert outcomes({"site": frame.site[::-1], "response": frame.response}) == [True, False, True]


def test_a_value_with_a_comma_is_listed_in_the_spec(cli):
    Path("list.csv").write_text('id,response\nP1,"CR, confirmed"\nP2,PD\nP3,PD\n', "utf-8")
    refused = cli("analyze", SIMON_43, "--data", "list.csv", "--responses", "CR, confirmed")
    assert "list them in the spec's data section" in refused.err
    listed = SIMON_43 | {"data": {"responses": ["CR, confirmed"]}}
    assert "1/3 responders" in cli("analyze", listed, "--data", "list.csv").out


def test_a_parameter_in_another_letter_case_is_the_same_parameter():
    columns = {"id": ["P1", "P2", "P3"], "PARAMCD": ["CBOR", "cbor ", "CBOR"]} | column("PR SD PD")
    assert followed(columns, where={"PARAMCD": "CBOR"}).warnings == []
