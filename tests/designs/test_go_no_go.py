"""Go and no-go, against SciPy's beta tails."""

import re
from pathlib import Path

import numpy as np
import oracle
import pytest
from scipy import stats
from support import SPECS, solve

GO = {
    "design": "go-no-go",
    "hypotheses": {"lrv": 0.2, "tv": 0.35},
    "go": {"lrv": 0.8},
    "no_go": {"tv": 0.1},
    "looks": [40],
}


def test_go_and_no_go_follow_the_beta_tails_and_turn_with_bad_events():
    counts = np.arange(41)
    go, no_go = (
        stats.beta.sf(0.2, 1 + counts, 41 - counts) >= 0.8,
        stats.beta.sf(0.35, 1 + counts, 41 - counts) < 0.1,
    )
    events = solve(GO, hypotheses={"lrv": 0.8, "tv": 0.65, "lower_is_better": True})
    for result, step in ((solve(GO), 1), (events, -1)):
        assert (result.looks[0].region("futility")[0, ::step] == no_go).all()
        assert (result.looks[0].region("efficacy")[0, ::step] == go & ~no_go).all()
        assert result.characteristics.power == pytest.approx(
            stats.binom.pmf(counts, 40, 0.35) @ (go & ~no_go)
        )


@pytest.mark.parametrize("lower_is_better", [False, True])
def test_a_standard_is_a_control_arm_with_no_patients(cli, lower_is_better):
    spec = GO | {"hypotheses": {"lrv": 0.05, "tv": 0.2, "lower_is_better": lower_is_better}}
    spec |= {"priors": {"standard": [15, 35]}}
    arms = ((15, 35), (13, 29))[:: -1 if lower_is_better else 1]
    found = cli("analyze", spec, "--responders", "12/40", "--json").json
    assert found["posterior"]["probability_h1"] == pytest.approx(oracle.exceeds_by_quadrature(*arms, 0.05))
    assert cli("simulate", spec, "--trials", "20000").code == 0


@pytest.mark.parametrize("name", ["go-no-go", "two-arm-go-no-go"])
def test_people_read_go_no_go_and_consider(cli, name):
    path = SPECS / f"{name}.yaml"
    data = ["--responders", "2/15"] if name == "go-no-go" else ["--control", "9/20", "--treatment", "3/20"]
    texts = [
        cli(*command).text
        for command in (["calibrate", path], ["analyze", path, *data], ["simulate", path], ["compare", path])
    ]
    cli("report", path, "--no-plots", "--out", ".")
    texts.append(Path("report.md").read_text(encoding="utf-8").split("## Specification")[0])
    assert [re.findall(r"(?i)\b(?:efficacy|futil\w*|inconclusive)\b", text) for text in texts] == [[]] * 5


@pytest.mark.parametrize(
    ("keys", "code", "message"),
    [
        ({"hypotheses": {"lrv": 0.35, "tv": 0.2}}, 2, "target value must be the better one"),
        ({"hypotheses": {"lrv": 0.1, "tv": 0.5}, "priors": {"standard": [6, 4]}}, 2, "treatment rate at 1.1"),
        ({"go": {"lrv": [0.8, 0.9]}}, 2, "2 values for 1 look"),
        ({"go": {"tv": 0.99}, "looks": [3]}, 0, "go.tv, 0.99, can never be met"),
        ({"go": {"lrv": 0.5}}, 0, "No-go takes precedence"),
    ],
)
def test_criteria_that_cannot_work_get_their_cause(cli, keys, code, message):
    done = cli("calibrate", GO | keys, "--no-plots")
    assert (done.code, message in done.err) == (code, True)
