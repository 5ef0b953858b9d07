"""The simulation is a check that can fail, and it copes with awkward priors."""

import numpy as np
import pytest
from support import SPECS, TWO_ARMS, example

from bfdesign.designs.bayes_factor.statistic import BayesFactorTest
from bfdesign.exact.rule import Look


def test_it_catches_an_interim_that_points_the_wrong_way(cli, monkeypatch):
    """The published error. The exact figures follow the wrong rule; the simulation does not."""
    right = BayesFactorTest.look

    def wrong(self, size, thresholds, log_bf01=None):
        look = right(self, size, thresholds)
        return (
            Look(size, self.log_bf01(size) <= -np.log(3), look.efficacy, look.harm, look.compelling)
            if size.total == 20
            else look
        )

    monkeypatch.setattr(BayesFactorTest, "look", wrong)
    done = cli("simulate", example("riociguat") | {"looks": [20, 68]}, "--json")
    assert done.code == 1
    assert done.json["figures"]["pet_h0"]["exact"] == pytest.approx(
        0.0408, abs=1e-4
    )  # As the vignette prints it.
    assert not done.json["figures"]["pet_h0"]["agrees"]


def test_a_seed_fixes_the_result(cli):
    runs = [
        cli("simulate", SPECS / "lung-simon.yaml", "--seed", seed, "--json").json["figures"]
        for seed in (7, 7, 8)
    ]
    assert runs[0] == runs[1] != runs[2]


def arms(control, treatment):
    return {"control": control, "treatment": treatment}


@pytest.mark.parametrize(
    "changes",
    [
        {"priors": {"analysis": {"h0": [0.01, 0.01], "h1": arms([0.01, 0.01], [0.02, 0.01])}}},
        {"priors": {"design": {"h1": arms([30, 10], [10, 30])}}},
        {"hypotheses": {"test": "BF-0"}, "priors": {"design": {"h1": arms([10, 20], [20, 10])}}},
        {"hypotheses": {"test": "BF01"}, "priors": {"analysis": {"h1": arms([700, 300], [0.2, 0.8])}}},
        {
            "hypotheses": {"test": "BF+-", "margin": 0.2, "lower_is_better": True},
            "priors": {"analysis": {"h1": arms([0.5, 0.5], [9, 2])}},
        },
        {
            "design": "single-arm-one-stage",
            "hypotheses": {"test": "direction", "p0": 0.5},
            "priors": {"design": {"h0": [30, 10], "h1": [10, 30]}},
        },
    ],
)
def test_it_agrees_under_tiny_shapes_and_heavy_truncation(cli, changes):
    assert cli("simulate", TWO_ARMS | changes, "--trials", "30000", "--json").json["agrees"]
