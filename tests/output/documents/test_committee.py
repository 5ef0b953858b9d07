"""The committee's report and the results. Their figures are checked by direct sums, as each test says."""

import hashlib
import re
import zipfile
from datetime import date, timedelta
from pathlib import Path

import pytest
from scipy import stats
from support import SIMON_43, example, solve

import bfdesign
from bfdesign.output.words.remedies import without_remedy

TWO_STAGES = example("spending") | {"looks": [40, 80], "stages": 2}


def document(spec, **data):
    return bfdesign.analyze(solve(spec), plots=False, **data).files["analysis.md"].decode()


def test_the_committee_s_report_opens_with_what_the_rule_says_and_names_the_file_but_no_patient(cli):
    """With 3 of 11 and a flat prior, the chance of success is a sum of beta-binomial terms."""
    outcomes = [1, 1, 1, *[0] * 8, "", ""]
    Path("list.csv").write_text("\n".join(["id,response", *(f"ZX{n},{y}" for n, y in enumerate(outcomes))]))
    assert cli("analyze", SIMON_43, "--data", "list.csv", "--no-plots", "--out", "out").code == 0
    text = Path("out/analysis.md").read_text("utf-8")
    success = sum(
        stats.betabinom.pmf(y, 2, 4, 9) * stats.betabinom.sf(9 - y, 30, 4 + y, 11 - y) for y in (1, 2)
    )
    opening = text.split("\n\n")[1]
    assert opening.startswith("**No decision can be taken yet.** Of the first 13 patients, 3 have responded")
    assert opening.endswith(f"will end in success is {success:.1%}.")
    assert (
        f"list.csv, whose SHA-256 hash is {hashlib.sha256(Path('list.csv').read_bytes()).hexdigest()}" in text
    )
    assert "ZX" not in text + Path("out/analysis.html").read_text("utf-8")


@pytest.mark.parametrize(("binding", "words"), [(True, "is binding"), (False, "the rule only advises")])
def test_the_committee_is_told_whether_a_stop_binds(binding, words):
    text = document(SIMON_43 | {"binding": binding, "looks": [13, 43], "r1": 3, "r": 12}, responders="3/13")
    assert "**The rule says to stop for futility.**" in text
    assert words in text


def test_two_arms_are_marked_as_unblinded_on_every_page_until_the_trial_has_ended():
    result = solve(TWO_STAGES)
    bfdesign.analyze(result, control="6/20", treatment="11/20", plots=False, out="interim")
    with zipfile.ZipFile("interim/analysis.docx") as file:
        assert any(b"UNBLINDED" in file.read(name) for name in file.namelist() if "header" in name)
    assert "@top-center" in Path("interim/analysis.html").read_text("utf-8")
    assert "UNBLINDED" not in document(TWO_STAGES, control="12/40", treatment="22/40")
    assert "UNBLINDED" not in document(SIMON_43, responders="5/13")


def test_the_results_give_the_departure_and_the_p_value_that_allows_for_the_interim():
    """The p-value is the chance at 20% of passing the interim and ending with at least 15."""
    p = sum(stats.binom.pmf(y, 13, 0.2) * stats.binom.sf(14 - y, 33, 0.2) for y in range(4, 14))
    text = document(SIMON_43, responders="15/46", look="final")
    assert "Of 46 evaluable patients (43 were planned), 15 responded (32.6%)." in text
    assert f"(one-sided p = {p:.3f})" in text
    assert f"| P-Value | {p:.3f} |" in text
    assert "## Departure from the plan" in text
    assert "Bayes" not in text


def test_the_results_have_the_observed_interval_of_scipy():
    low, high = stats.binomtest(15, 43).proportion_ci()
    assert f"| 34.9% | {low:.1%} to {high:.1%} |" in document(SIMON_43, responders="15/43")


def test_counts_that_imply_an_earlier_stop_are_a_departure():
    assert "must have met a stopping boundary after 13 patients" in document(SIMON_43, responders="2/43")
    assert "Departure" not in document(SIMON_43, responders="4/43")


def test_a_rerun_gives_the_same_bytes():
    result = solve(SIMON_43)
    first, second = (bfdesign.analyze(result, responders="15/43").files for _ in range(2))
    assert first == second
    assert {"analysis.md", "analysis.html", "analysis.docx", "analysis.qmd"} <= set(first)


WATCHED = {
    "design": "counts",
    "hypotheses": {"p0": 0.2, "p1": 0.5},
    "looks": [8, 18],
    "futility": [1, 5],
    "toxicity": {"acceptable": 0.2, "unacceptable": 0.5, "false_stop": 0.1, "looks": [4, 8, 12, 18]},
}


def listed_in(spec, name="analysis.md", flags=None, **columns):
    """A column is a sequence with a cell for each patient, where ? is an empty one."""
    rows = [",".join(row).replace("?", "") for row in zip(*columns.values(), strict=True)]
    lines = [f"id,{','.join(columns)}", *(f"P{number},{row}" for number, row in enumerate(rows))]
    Path("list.csv").write_text("\n".join(lines))
    found = bfdesign.analyze(solve(spec), data="list.csv", plots=False, **flags or {})
    return found.files[name].decode()


def test_every_look_for_toxicity_has_its_count_boundary_and_decision():
    """The counts are those of the first 4, 8 and 12 marks, and the boundaries those of the protocol."""
    first, second, third, _ = solve(WATCHED).to_dict()["toxicity"]["boundary"]
    assert (first, second, third) == (3, 4, 6)
    text = listed_in(WATCHED, response="110010100100", DLT="0100110?0111")
    assert (
        "| 4 | 1 | 0 | 3 or more | Boundary not reached |\n"
        "| 8 | 3 | 1 | 4 or more | Awaits outcomes |\n"
        "| 12 | 6 | 1 | 6 or more | Stop for toxicity |\n"
    ) in text


def test_a_stop_for_futility_is_not_put_down_to_toxicity_and_hides_no_later_boundary():
    text = listed_in(WATCHED, response="000000000000", DLT="010011000111")
    assert "| 8 | 3 | 0 | 4 or more | Boundary not reached |" in text
    assert "| Reached at 12 patients |" in text


@pytest.mark.parametrize("binding", [True, False])
def test_a_forecast_ignores_the_stops_only_if_they_may_be_overruled(binding):
    spec = SIMON_43 | {"binding": binding, "looks": [13, 43], "r1": 3, "r": 12}
    assert ("if no interim analysis could stop" in listed_in(spec, response="01001")) is not binding


def test_a_warning_keeps_its_facts_and_loses_its_remedy():
    facts = "Ordering by Visit would change a decision. The looks follow the column Subject No. here."
    assert without_remedy(f"{facts} If so, add --column order=Visit. Otherwise leave it.") == facts
    assert without_remedy(facts) == facts


def test_the_report_has_the_fact_of_a_warning_and_the_terminal_its_remedy(cli):
    Path("list.csv").write_text("id,response\n1,SD\n2,CR\n3,PR")
    done = cli("analyze", WATCHED, "--data", "list.csv", "--responses", "CR", "--no-plots", "--out", "out")
    text = Path("out/analysis.md").read_text("utf-8")
    assert "The file has no column of toxicity" in text
    assert "PR counts as no response" in text
    assert not re.search("--[a-z]", text)
    assert "--column" in done.out + done.err


def every(days, patients):
    return [str(date(2025, 1, 13) + timedelta(days * each)) for each in range(patients)]


def test_enrolment_is_set_against_the_plan_with_its_dropout_and_no_date():
    """10 gaps of 14 days are 4.6 months. The plan needs 43 / 0.9 patients, and 10 / 4 months for these."""
    spec = SIMON_43 | {"dropout": 0.1, "timeline": {"accrual": 4, "follow_up": 3}}
    text = listed_in(spec, response="01001010010", enrolled=every(14, 11))
    assert "So far 11 patients are enrolled. The plan is to enrol 48 patients in all" in text
    assert "enrolment took 4.6 months, at 2.2 patients a month." in text
    assert "At the planned 4 patients a month, it would have taken 2.5 months." in text
    assert "2025" not in text.partition("## Source")[0]


@pytest.mark.parametrize(
    ("patients", "pause", "months"), [(13, True, "3.0"), (14, True, "6.2"), (14, False, "3.2")]
)
def test_the_plan_waits_for_an_interim_analysis_once_a_patient_has_followed_it(patients, pause, months):
    """The interim has 13 patients. Each later one takes a quarter of a month, and the wait takes 3."""
    spec = SIMON_43 | {"timeline": {"accrual": 4, "follow_up": 3, "pause": pause}}
    text = listed_in(spec, response="1" * patients, enrolled=every(14, patients))
    assert f"it would have taken {months} months" in text


@pytest.mark.parametrize(
    "order",
    [
        ["1", "2", "3"],
        ["202501130900", "202503130900", "202606130900"],
        ["01/02/2025", "02/03/2025", "03/09/2025"],
        every(3, 3),
    ],
)
def test_numbers_ambiguous_dates_and_a_few_days_give_no_rate(order):
    text = listed_in(SIMON_43 | {"timeline": {"accrual": 4}}, response="010", enrolled=order)
    assert "So far 3 patients are enrolled." in text
    assert "The actual rate is not given" in text


def test_the_open_form_is_the_same_at_a_stop_and_whatever_the_outcomes():
    spec = TWO_STAGES | {"timeline": {"accrual": 4}}
    columns = {"arm": ["control", "drug"] * 20, "enrolled": every(7, 40), "flags": {"cutoff": "30 June"}}
    outcomes = ["01" * 20, "10" * 20, "0011" * 5 + "0001" * 5]
    closed = [listed_in(spec, response=each, **columns) for each in outcomes]
    assert "The rule says to stop" in closed[0]
    assert "The rule says to continue" in closed[2]
    assert closed[0].index("Data cut-off: 30 June") < closed[0].index("The rule says")
    for name in ("analysis-open.md", "analysis-open.html"):
        (text,) = {listed_in(spec, name, response=each, **columns) for each in outcomes}
        assert "Data cut-off: 30 June" in text
        assert "40 patients are enrolled. The plan is to enrol 80 patients" in text
        assert "enrolment took 9.0 months, at 4.3 patients a month" in text  # 39 gaps of 7 days.
        assert not re.search("UNBLINDED|drug|list.csv", text)


def test_only_a_randomised_trial_that_has_not_ended_has_an_open_form():
    def files(spec, **data):
        return bfdesign.analyze(solve(spec), plots=False, **data).files

    running = files(TWO_STAGES, control="6/20", treatment="11/20")
    assert "analysis-open.docx" in running
    assert b"The counts cover 40 patients" in running["analysis-open.md"]
    assert "analysis-open.md" not in files(TWO_STAGES, control="12/40", treatment="22/40")
    assert "analysis-open.md" not in files(SIMON_43, responders="5/13")
