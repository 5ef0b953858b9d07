"""The committee's report and the results. Their figures are checked by direct sums, as each test says."""

import hashlib
import zipfile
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
    assert {"analysis.md", "analysis.html", "analysis.docx"} <= set(first)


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
