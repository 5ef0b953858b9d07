"""Whole outputs, for their words and layout. Other tests check the figures against independent sources.

After a change that is meant, run pytest with --snapshot-update, and read the difference.
"""

from pathlib import Path

import pytest
from support import example

import bfdesign

RATES = {"hypotheses": {"p0": 0.2, "p1": 0.5}}
TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}
TIME = {"dropout": 0.1, "timeline": {"accrual": 2, "follow_up": 3}}
SPECS = {
    "bayes-factor": example("first-trial"),
    "doses-with-toxicity": {
        "design": "simon",
        "treatments": ["low", "high"],
        "targets": {"power": 0.8, "familywise": 0.1},
    }
    | RATES
    | TOXICITY,
    "go-no-go-as-it-ran": {
        "design": "go-no-go",
        "hypotheses": {"lrv": 0.2, "tv": 0.5},
        "go": {"lrv": 0.8},
        "no_go": {"tv": 0.1},
        "looks": [9, 18],
        "actual": {"interims": [10], "final": 20},
        **TIME,
    },
    "selection": {"design": "selection", "treatments": 2, "looks": [14]} | RATES | TIME,
    "safety": {"design": "safety", "looks": [5, 10, 15]} | TOXICITY,
    "basket": {"design": "basket", "cohorts": 2, "looks": [5, 10], "futility": [0], "targets": {"type1": 0.1}}
    | RATES,
}


@pytest.mark.parametrize("name", SPECS)
def test_the_summary_the_decisions_and_the_protocol_text(cli, snapshot, name):
    done = cli("calibrate", SPECS[name], "--no-plots", "--out", "out")
    assert done.out + done.err == snapshot(name="summary")
    assert Path("out/decisions.csv").read_text().splitlines()[:8] == snapshot(name="decisions")
    text = cli("report", "out/result.json", "--no-plots", "--out", "out").out
    assert text.replace(bfdesign.__version__, "VERSION") == snapshot(name="protocol")


def test_the_analysis_of_a_patient_list_of_two_doses(cli, snapshot):
    outcomes = {"low": "0,0 0,0 1,0 0,1 0,0 0,0 0,0 0,0 0,0", "high": "1,0 1,1 0,0 1,0 0,0 1,0 0,0 1,0 ,0 ,"}
    rows = [f"{arm},{patient}" for arm, patients in outcomes.items() for patient in patients.split()]
    Path("list.csv").write_text("\n".join(["arm,response,DLT", *rows]))
    done = cli("analyze", SPECS["doses-with-toxicity"], "--data", "list.csv")
    assert done.out + done.err == snapshot
