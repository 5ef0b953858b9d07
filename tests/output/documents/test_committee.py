"""The committee's report and the results. Their figures are checked by direct sums, as each test says."""

import hashlib
import zipfile
from pathlib import Path

import pytest
from scipy import stats
from support import SIMON_43, example, solve

import bfdesign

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
