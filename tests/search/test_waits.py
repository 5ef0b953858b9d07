"""A long calibration says so before it starts. Each slow spec here was timed at over a minute."""

import pytest
import yaml
from support import ROOT, SPECS

from bfdesign import load_spec
from bfdesign.calibration import wait_for

SLOW = {
    "search.n_min": """{design: two-arm-one-stage, k: 1/20, targets: {freq_power: 0.8}, search: {n_max: 6000},
        hypotheses: {test: BF+-, rates: {control: 0.3, treatment: 0.345}}}""",
    "search.step": """{design: two-arm-exact, stages: 2, targets: {power: 0.8, type1: 0.05},
        hypotheses: {rates: {control: 0.2, treatment: 0.265}}, search: {n_max: 2000}}""",
    "Fewer looks": """{design: two-arm-exact, treatments: 3, spending: pocock,
        targets: {power: 0.8, familywise: 0.05},
        hypotheses: {rates: {control: 0.3, treatment: 0.46}}, search: {fractions: [0.25, 0.5, 0.75, 1]}}""",
    "3 GB": """{design: two-arm-predictive, hypotheses: {rates: {control: 0.3, treatment: 0.41}},
        looks: {first: 4, every: 4, last: 1000}, targets: {power: 0.8, type1: 0.05}}""",
    "looks": """{design: basket, cohorts: 30, hypotheses: {p0: 0.15, p1: 0.24}, looks: [100],
        posterior: {efficacy: 0.9}}""",
    "joint_power": """{design: simon, hypotheses: {p0: 0.2, p1: 0.26}, search: {n_max: 1000},
        toxicity: {acceptable: 0.2, unacceptable: 0.26, false_stop: 0.1, looks: {first: 1, every: 1}},
        targets: {type1: 0.1, joint_power: 0.8}}""",
    "search.n_max": """{design: predictive, hypotheses: {p0: 0.2, p1: 0.26}, theta_t: 0.8, theta_l: 0.1,
        looks: {first: 10, every: 1, last: 360}, priors: {analysis: [0.2, 0.8]},
        targets: {power: 0.9, type1: 0.1}, search: {method: four-step, n_max: 1000}}""",
}


def interrupted(*_):
    raise KeyboardInterrupt


@pytest.mark.parametrize("named", SLOW)
def test_a_long_wait_is_announced_with_its_key_before_the_search_starts(cli, monkeypatch, named):
    monkeypatch.setattr("bfdesign.calibration.design_of", interrupted)
    done = cli("calibrate", yaml.safe_load(SLOW[named]), "--json")
    assert (done.code, done.out) == (130, "")
    assert "This may take" in done.err and named in done.err


def test_a_long_simulation_is_announced(cli, monkeypatch):
    monkeypatch.setattr("bfdesign.simulation.trials.simulate", interrupted)
    assert "Fewer --trials" in cli("simulate", SPECS / "lung-simon.yaml", "--trials", "500000000").err


def test_no_example_or_benchmark_is_announced_however_large_its_n_max():
    paths = [*SPECS.glob("*.yaml"), *(ROOT / "benchmarks" / "specs").glob("*.yaml")]
    assert [path.stem for path in paths if wait_for(load_spec(path)).notice] == []
    roomy = load_spec(SPECS / "riociguat-auto.yaml").to_dict()
    roomy["search"]["n_max"] = 10_000
    assert wait_for(load_spec(roomy)).notice is None
