"""Each figure says whether it counts the stops for toxicity, and a selection with no test claims none."""

import re
from pathlib import Path

import pytest
from support import SIMON, SIMON_43, SPECS, example, protocol, solve, whole_report

import bfdesign

TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}


SELECTION = {"design": "selection", "treatments": 2, "hypotheses": {"p0": 0.2, "p1": 0.35}, "looks": [4]}


OF_A_TEST = re.compile(r"(?i)efficacy|power|succe")


def test_a_search_that_finds_no_design_says_why_beside_a_toxicity_rule(cli):
    spec = SIMON_43 | TOXICITY | {"search": {"n_max": 30}}
    done = cli("calibrate", spec, "--no-plots")
    assert (done.code, "No Simon design up to 30 patients" in done.text) == (1, True)
    assert "No Simon design up to 30 patients" in str(bfdesign.summary(solve(spec)))


def test_a_dose_trial_says_of_each_figure_whether_it_counts_the_stops_for_toxicity(cli):
    spec = example("dose-optimisation")
    with_rule, without = solve(spec), solve(spec, toxicity=None, scenarios=None)
    assert with_rule.groups.familywise == without.groups.familywise
    assert with_rule.groups.scenarios[2].any < without.groups.scenarios[2].any
    text = protocol(spec)
    assert "Not counting stops for toxicity, the test of each treatment has" in text
    assert f"That error, not counting the stops for toxicity, is {without.groups.familywise:.1%}" in text
    assert f"{with_rule.groups.scenarios[1].selected[0]:.1%}, counting the stops for toxicity" in text
    assert "The other figures" not in text and "The trial stops" not in text
    assert (
        "Only the rows on toxicity and selection count toxicity stops"
        in cli("calibrate", spec, "--no-plots").text
    )


@pytest.mark.parametrize("option", [{}, TOXICITY], ids=["alone", "with toxicity"])
def test_a_selection_with_no_test_speaks_of_no_efficacy_power_or_success(cli, option):
    spec, here = SELECTION | option, ("--no-plots", "--out", "out")
    Path("p.csv").write_text("arm,response,toxicity\n" + "1,0,0\n" * 4 + "2,1,0\n" * 4)
    runs = [
        cli("calibrate", spec, "--full", *here),
        cli("report", spec, *here),
        cli("compare", spec, *here),
        cli("sweep", spec, "--vary", "p1=0.35,0.4", *here),
        cli("simulate", spec, "--trials", "100"),
        cli("analyze", spec, "--responders", "0/4", "--responders", "2/4"),
        cli("analyze", spec, "--data", "p.csv", "--json"),
    ]
    assert [done.code for done in runs] == [0] * len(runs)
    texts = [done.out + done.err for done in runs[:-1]]
    texts += [path.read_text() for path in Path("out").iterdir() if path.suffix in (".csv", ".md")]
    assert [line for text in texts for line in text.splitlines() if OF_A_TEST.search(line)] == []
    listed = runs[-1].json
    decisions = [(arm["decision"], arm["history"][0]["decision"]) for arm in listed["cohorts"]]
    assert (decisions, listed["selected"]) == ([(None, None)] * 2, "2")
    assert "give --n 2" in cli("power", spec, "--stop-at", "2").err


def test_a_power_that_leaves_toxicity_out_says_so(cli):
    toxicity = {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}
    assert "Not counting stops for toxicity, this design has" in protocol(SIMON | {"toxicity": toxicity})
    assert "do not count" not in protocol(SIMON) + protocol(SPECS / "bryant-day.yaml")


def test_what_leaves_toxicity_out_says_so(cli):
    spec, counts = SPECS / "simon-toxicity.yaml", ["--responders", "5/17"]
    raised = "the power target without them was raised to"
    assert raised in cli("calibrate", spec, "--no-plots").text
    assert "leave out the stops for toxicity" in cli("analyze", spec, *counts).text
    assert "toxicity" not in cli("analyze", SIMON, *counts).text


def test_a_power_target_is_said_to_be_raised_only_where_it_was():
    toxicity = {"toxicity": {"acceptable": 0.1, "unacceptable": 0.4, "false_stop": 0.05}}
    for power, is_raised in ((0.9, False), (None, True)):
        targets = {"targets": {"power": power, "joint_power": 0.8, "type1": 0.05}}
        assert ("was raised to" in whole_report(SIMON | toxicity | targets)) == is_raised
