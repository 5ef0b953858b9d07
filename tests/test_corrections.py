"""What the output says is true of the design at hand, also where two features meet."""

from support import solve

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
