"""What the results must not keep from their reader."""

from pathlib import Path

import pytest
from support import SIMON, SPECS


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
