"""A trial at other sizes says what is assumed and what it cost. Figures are from oracle.py."""

import re

import oracle
import pytest
from scipy import stats
from support import LUNG, SIMON_43, solve

import bfdesign

SMALL_SIMON = {
    "design": "simon",
    "hypotheses": {"p0": 0.05, "p1": 0.25},
    "targets": {"type1": 0.05, "power": 0.8},
}


def test_an_interim_that_is_only_assumed_is_said_to_be_and_a_far_plan_is_warned_of(cli):
    done = cli(
        "calibrate", SIMON_43 | {"hypotheses": {"p0": 0.25, "p1": 0.4}, "actual": {"final": 35}}, "--no-plots"
    )
    assert "is assumed to have taken place as planned. Otherwise give actual.interims" in done.err
    assert ("The final size, 35, is far from" in done.err, "as planned" in done.out) == (True, False)
    stated = cli("calibrate", SIMON_43 | {"actual": {"interims": [13], "final": 41}}, "--no-plots")
    assert ("assumed" in stated.err, "far from" in stated.err) == (False, False)


@pytest.mark.parametrize(("earlier", "is_warned"), [((), True), (("--earlier", 13), False)])
def test_an_analysis_says_which_looks_it_assumes(cli, earlier, is_warned):
    done = cli("analyze", SIMON_43, "--responders", "12/41", "--look", "final", *earlier)
    assert ("at 13 patients is assumed" in done.err) == is_warned


def test_a_report_with_actual_sizes_tells_of_the_plan_only_in_its_last_section():
    *trial, deviations = bfdesign.report(solve(SIMON_43, actual={"final": 35}), plots=False).sections
    told = " ".join(paragraph for section in trial for paragraph in section.paragraphs)
    assert "at most 35 evaluable patients" in told
    assert "(below its target of 80%)" in told
    assert "43" not in told
    assert "The plan had analyses after 13 and 43 patients" in " ".join(deviations.paragraphs)


@pytest.mark.parametrize(
    "call",
    [("0/8", "--look", "interim"), ("3/17", "--look", "final", "--earlier", "8")],
    ids=["interim", "final"],
)
def test_an_early_interim_shows_its_cost_and_the_planned_counts(cli, call):
    """Simon's 0/9, 2/17 cannot stop at 8, and then needs 4 responders."""
    rules = {"planned": ([9, 17], [0, 2]), "actual": ([8, 17], [-1, 3]), "planned_cutoffs": ([8, 17], [0, 2])}
    done = cli("analyze", SMALL_SIMON, "--responders", *call)
    found = cli("analyze", SMALL_SIMON, "--responders", *call, "--json").json["error_rates"]
    for name, rule in rules.items():
        for figure, rate in (("type1", 0.05), ("power", 0.25)):
            exact = oracle.boundary_figures(*rule, rate)[0]
            assert (found[name][figure], f"{exact:.4f}" in done.text) == (pytest.approx(exact), True)
    assert re.search("falls from 0.8122 to 0.6470.*needs 4 responders, where the plan needed 3", done.err)


def test_planned_counts_that_break_the_type1_target_are_not_offered(cli):
    assert oracle.boundary_figures([9, 20], [0, 2], 0.05)[0] > 0.05
    done = cli("analyze", SMALL_SIMON, "--responders", "3/20", "--look", "final", "--json")
    assert done.json["error_rates"]["planned_cutoffs"] is None


@pytest.mark.parametrize(("target", "is_exceeded"), [(0.03, True), (0.05, False)])
def test_a_departure_says_if_the_plan_itself_exceeds_its_target(cli, target, is_exceeded):
    assert 0.03 < stats.binom.sf(8, 25, 0.2) < 0.05
    spec = {"design": "counts", "hypotheses": LUNG["hypotheses"], "looks": [25], "efficacy": [9]}
    spec |= {"targets": {"type1": target}, "actual": {"final": 27}}
    assert ("The plan itself exceeds" in cli("calibrate", spec, "--no-plots").text) == is_exceeded
