"""The simulation is a check that can fail, and it copes with awkward priors."""

from dataclasses import replace

import numpy as np
import pytest
from support import SIMON, SPECS, TWO_ARMS, example

from bfdesign.adaptation.adapter import Adapter
from bfdesign.designs.bayes_factor.statistic import BayesFactorTest
from bfdesign.exact.rule import Look
from bfdesign.trial.toxicity import boundary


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


CHANGE = {"at": 21, "reason": "A smaller effect is now of interest.", "final": 58}
KNOWN = CHANGE | {"responders": 6, "hypotheses": {"p1": 0.36}}
MIXTURE = [{"weight": 0.5, "a": 8, "b": 2}, {"weight": 0.5, "a": 3, "b": 7}]
SEQUENTIAL = example("lung-sequential") | {"looks": [10, 25, 40], "timeline": {"accrual": 2, "follow_up": 3}}
AMENDED = {
    "counts": (SIMON, CHANGE),
    "counts, known": (SIMON, KNOWN),
    "bayes factor, known": (SEQUENTIAL, KNOWN | {"priors": {"design": {"h1": MIXTURE}}, "dropout": 0.2}),
    "two arms": (
        TWO_ARMS | {"looks": [30], "targets": {"freq_type1": 0.3}},
        CHANGE | {"priors": {"design": {"h1": {"treatment": [6, 2]}}}},
    ),
}


@pytest.mark.parametrize("name", AMENDED)
def test_it_agrees_with_an_amended_trial_unless_the_final_boundary_is_wrong(cli, monkeypatch, name):
    """The exact figures follow the wrong boundary, so only a rule that is derived anew can differ."""
    plan, change = AMENDED[name]
    spec, right = plan | {"amendments": [change]}, Adapter.settle
    assert cli("simulate", spec, "--trials", 20000).code == 0

    def one_count_stricter(self, earlier, size, final):
        look = right(self, earlier, size, final)
        return replace(look, efficacy=look.efficacy & np.roll(look.efficacy, 1, axis=1))

    monkeypatch.setattr(Adapter, "settle", one_count_stricter)
    assert "DISAGREES" in cli("simulate", spec, "--trials", 20000).out


def test_it_says_that_its_figures_are_conditional_and_checks_the_errors_of_the_plan(cli):
    """The errors are binomial sums for 3/17, 10/37 at a rate of 0.2: from 6 of 21, and from the start."""
    spec = SIMON | {"amendments": [KNOWN]}
    assert "conditional, given 6 responders among the first 21" in cli("simulate", spec, "--trials", 100).text
    found = cli("simulate", spec, "--json").json
    assert (found["given"]["responders"], found["given"]["patients"]) == (6, 21)
    assert found["figures"]["conditional_error"]["estimate"] == pytest.approx(0.2018, abs=0.005)
    assert found["figures"]["given.freq_type1"]["estimate"] == pytest.approx(0.0948, abs=0.004)


def test_it_finds_the_added_looks_for_toxicity_from_the_planned_criterion(cli, monkeypatch):
    spec = example("simon-toxicity") | {"amendments": [CHANGE | {"final": 90}]}
    assert cli("simulate", spec, "--trials", 20000).code == 0
    right = boundary.amended
    monkeypatch.setattr(
        boundary, "amended", lambda spec, stood, added, _: right(spec, stood, added, [None] * len(added))
    )
    assert not cli("simulate", spec, "--trials", 20000, "--json").json["figures"]["true_stop"]["agrees"]
