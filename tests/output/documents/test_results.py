"""What the results must not keep from their reader."""

from pathlib import Path

import pytest
from scipy import stats
from support import SIMON, SPECS, solve

import bfdesign


def summary():
    return Path("analysis.md").read_text("utf-8").partition("## Summary")[2].partition("##")[0]


@pytest.mark.parametrize(("earlier", "patients"), [([], 17), (["--earlier", "19"], 19)])
def test_a_binding_stop_that_the_trial_passed_stands_in_the_summary(cli, earlier, patients):
    """Three responders among the first 17 or 19 stop Simon's design for 20% against 40%."""
    Path("list.csv").write_text("\n".join(["response", "NE", *"111", *"0" * 16, *"1" * 12, *"0" * 8]))
    flags = ["--data", "list.csv", "--not-evaluable", "exclude", "--look", "final", *earlier]
    done = cli("analyze", SIMON, *flags, "--out", ".", "--no-plots")
    assert "went on past a stop for futility" in done.err and "not analysed" not in done.err
    assert f"met the rule to stop for futility after {patients} patients, and went on" in summary()
    assert "In all, 1 patient was not evaluable" in summary()


def test_borrowed_controls_are_named_and_the_trial_s_own_difference_is_given(cli):
    """27/55 − 8/27 is 19.5 points."""
    counts = ["--control", "8/27", "--treatment", "27/55"]
    cli("analyze", SPECS / "three-studies.yaml", *counts, "--out", ".", "--no-plots")
    assert "With flat priors, the result would be inconclusive." in summary()
    assert "patients alone, the difference is 19.5 points (95% confidence interval −" in summary()
    assert "meta-analysis" in Path("analysis.md").read_text("utf-8").partition("## Source")[2]


def test_a_threshold_that_was_made_stricter_stands_beside_the_planned_one(cli):
    spec = {"design": "two-arm-one-stage", "hypotheses": {"test": "BF+-"}, "k": 0.1, "looks": [40]}
    counts = ["--control", "4/12", "--treatment", "20/31", "--look", "final"]
    found = cli("analyze", spec, *counts, "--out", ".", "--no-plots", "--json").json
    assert found["threshold"] < 0.1
    assert "The planned criterion, BF01 ≤ 1/10, was made stricter" in summary()


def test_power_that_was_lost_at_another_size_is_set_beside_its_target(cli):
    """With 25 patients, no test at 10% has a power of 90% for 40% against 20%."""
    cli("analyze", SIMON, "--responders", "9/25", "--look", "final", "--out", ".", "--no-plots")
    assert "The power is thus below its target of 90%." in Path("analysis.md").read_text("utf-8")


def test_a_trial_that_ended_at_its_interim_analysis_has_results(cli):
    """At the first stage, the p-value by stage-wise ordering is the binomial one."""
    flags = ["--responders", "2/17", "--out", ".", "--no-plots"]
    cli("analyze", SIMON, *flags)
    assert "The rule says to stop for futility." in Path("analysis.md").read_text("utf-8")
    cli("analyze", SIMON, *flags, "--ended")
    assert "Of 17 evaluable patients (up to 37 were planned), 2 responded (11.8%)." in summary()
    assert (
        "The trial stopped for futility at the interim analysis "
        f"(one-sided p = {stats.binom.sf(1, 17, 0.2):.3f}). Its rule there was to stop if 3 or fewer respond."
    ) in summary()
    assert "Departure" not in Path("analysis.md").read_text("utf-8")
    assert "give --ended in place of --look final" in cli("analyze", SIMON, *flags, "--look", "final").err


@pytest.mark.parametrize(
    ("name", "counts", "words"),
    [
        ("spending", "--control 10/40 --treatment 24/40", "stopped for efficacy at the second interim"),
        ("first-trial", "--control 5/14 --treatment 2/14", "was to stop if BF01 ≥ 3"),
        ("simon-toxicity", "--responders 3/8 --toxicities 7/8", "reached the stopping boundary for toxicity"),
        ("dose-optimisation", "--responders 1/15 --responders 2/15", "“low” and “high” stopped early"),
        ("basket", "--responders 0/7 " * 4, "The criterion was met in no cohort."),
        ("two-endpoints", "--responders 0/21 --responders 1/21", "stopped for futility at the interim"),
    ],
)
def test_every_kind_of_early_stop_can_end_the_trial(cli, name, counts, words):
    assert (
        cli("analyze", SPECS / f"{name}.yaml", *counts.split(), "--ended", "--out", ".", "--no-plots").code
        == 0
    )
    assert words in summary()


def test_a_trial_that_the_rule_lets_go_on_has_not_ended(cli):
    done = cli("analyze", SIMON, "--responders", "5/17", "--ended", "--out", "out")
    assert (done.code, "give --look final" in done.err, Path("out").exists()) == (2, True, False)


def test_the_results_say_which_rows_were_read_and_who_was_counted_as_a_failure(cli):
    rows = (f"{who},{outcome}" for outcome in ["PR"] * 12 + ["NE"] + ["PD"] * 24 for who in ("INV", "IRC"))
    Path("list.csv").write_text("\n".join(["PARQUAL,AVALC", *rows]))
    flags = ["--data", "list.csv", "--where", "PARQUAL=IRC", "--not-evaluable", "failure"]
    cli("analyze", SIMON, *flags, "--out", ".", "--no-plots")
    assert "Of 37 patients, 12 responded" in summary()
    assert "1 patient was not evaluable, and was counted as a failure." in summary()
    assert "the rows in which PARQUAL is IRC" in Path("analysis.md").read_text("utf-8")
    assert "Evaluable participants" not in Path("analysis.md").read_text("utf-8")


def test_a_cohort_that_went_on_past_its_stop_is_not_said_to_have_stopped(cli):
    counts = [f"--responders={each}" for each in ("0/19", "0/7", "9/19", "9/19")]
    cli("analyze", SPECS / "basket.yaml", *counts, "--out", ".", "--no-plots")
    assert "Cohort Colon stopped early" in summary()


def test_the_registry_has_the_time_frame_that_the_design_assumed_and_a_method_that_fits_its_field():
    """ClinicalTrials.gov's results data element definitions limit the name of a method to 40 characters."""
    spec = bfdesign.load_spec(SIMON | {"timeline": {"accrual": 2, "follow_up": 3}})
    text = bfdesign.analyze(spec, responders="12/37", plots=False).files["analysis.md"].decode()
    assert "| Outcome Measure Time Frame | 3 months after enrolment, as assumed in the design" in text
    assert len(text.partition("\n| Method | ")[2].partition(" |")[0]) in range(1, 41)


def test_the_sensitivity_analysis_says_when_it_judges_by_a_stricter_threshold():
    """By binomial sums, up to 7 events of 24 has a type-I error of 3.2%, and the planned 6 of 22 had 2.6%."""
    spec = {
        "design": "single-arm-one-stage",
        "hypotheses": {"test": "direction", "p0": 0.5, "p1": 0.2, "lower_is_better": True},
        "k": 1 / 30,
        "looks": [22],
    }
    for counts, flags, is_said in (("4/22", {}, False), ("4/24", {"look": "final"}, True)):
        found = bfdesign.analyze(solve(spec), responders=counts, plots=False, **flags)
        assert ("a threshold that was made stricter" in found.files["analysis.md"].decode()) == is_said
