"""What the output says is true of the design at hand, also where two features meet."""

from support import example, solve

import bfdesign

TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}
# Simon (1989), table 1: the optimal design is 3/13, 12/43.
SIMON = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"type1": 0.05, "power": 0.8}}


def protocol(spec):
    return " ".join(bfdesign.report(bfdesign.load_spec(spec), plots=False).paragraphs)


def test_a_search_that_finds_no_design_says_why_beside_a_toxicity_rule(cli):
    spec = SIMON | TOXICITY | {"search": {"n_max": 30}}
    done = cli("calibrate", spec, "--no-plots")
    assert (done.code, "No Simon design up to 30 patients" in done.text) == (1, True)
    assert "No Simon design up to 30 patients" in str(bfdesign.summary(solve(spec)))


def test_only_a_design_that_decides_by_its_prior_is_said_to_borrow():
    informed = {"priors": {"analysis": {"control": [12, 28]}}, "looks": [60]}
    assert "borrows" not in protocol(example("chi-square") | informed)
    assert "borrows" in protocol(example("two-arm-predictive") | informed | {"looks": [30, 60]})


def test_a_dose_trial_says_of_each_figure_whether_it_counts_the_stops_for_toxicity(cli):
    spec = example("dose-optimisation")
    with_rule, without = solve(spec), solve(spec, toxicity=None, scenarios=None)
    assert with_rule.groups.familywise == without.groups.familywise
    assert with_rule.groups.scenarios[2].any < without.groups.scenarios[2].any
    text = protocol(spec)
    assert (
        f"{without.groups.familywise:.4f}, not counting the stops for toxicity. "
        "The following figures count the stops for toxicity"
    ) in text
    assert "The other figures" not in text and "The trial stops" not in text
    assert "Only the selection and the rows that name" in cli("calibrate", spec, "--no-plots").text
