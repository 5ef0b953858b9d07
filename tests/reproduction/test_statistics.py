"""The script derives the boundaries from each design's statistic. R's own arithmetic is the source."""

import re

import pytest
from rscript import needs_r, rscript

from bfdesign import calibrate, load_spec
from bfdesign.reproduction.script import script_of

pytestmark = needs_r

RISES = {"p0": 0.2, "p1": 0.45}
FALLS = {"p0": 0.6, "p1": 0.35, "lower_is_better": True}
ARMS = {"rates": {"control": 0.3, "treatment": 0.6}}
FEWER = {"rates": {"control": 0.6, "treatment": 0.3}, "lower_is_better": True}
MIXTURE = [{"weight": 0.7, "a": 3, "b": 9}, {"weight": 0.3, "mean": 0.5, "ess": 1}]
PREDICTIVE = {"looks": [12, 24], "theta_t": 0.8, "theta_l": 0.1, "theta_u": 0.95}
EVIDENCE = PREDICTIVE | {"design": "predictive", "hypotheses": RISES, "nu": 1.3}
CRITERIA = {"looks": [10, 21], "go": {"lrv": 0.8, "tv": 0.3}, "no_go": {"tv": [0.05, 0.15]}}
ONE_ARM = {"design": "single-stage", "looks": [40], "targets": {"alpha": 0.05}}
TWO_ARMS = {"design": "two-arm-exact", "looks": [31], "targets": {"alpha": 0.05}}
ONE, TWO = {"test": "one-sided"}, {"test": "two-sided"}

# Each spec, with entries of the script's design and other values with which it must fail.
CASES = {
    "evidence value": (EVIDENCE, {"nu": 3, "theta_t": 0.5, "theta_l": 0.6, "a": 6}),
    "reference through points": (
        EVIDENCE
        | {"reference": {"points": [[0, 1], [0.4, 1], [0.4, 0.2], [1, 3]]}, "priors": {"analysis": MIXTURE}},
        {},
    ),
    "prior as reference": (
        EVIDENCE | {"hypotheses": FALLS, "reference": "prior", "priors": {"analysis": [0.6, 0.4]}},
        {},
    ),
    "predictive in two arms": (
        PREDICTIVE
        | {"design": "two-arm-predictive", "hypotheses": FEWER | {"margin": -0.1}}
        | {"priors": {"analysis": {"control": MIXTURE, "treatment": [0.5, 0.5]}}},
        {},
    ),
    "bop2": (
        {"design": "bop2", "hypotheses": FALLS, "looks": [10, 20, 30], "lambda": 0.9, "gamma": 1, "eta": 2},
        {"lambda": 0.7},
    ),
    "bop2 without futility stops": (
        {"design": "bop2", "hypotheses": RISES, "looks": [10, 20], "lambda": 0.9, "gamma": "none", "eta": 1},
        {},
    ),
    "go or no-go": (
        CRITERIA | {"design": "go-no-go", "hypotheses": {"lrv": 0.2, "tv": 0.4}, "stop_for_efficacy": True},
        {"tv": 0.6},
    ),
    "historical standard": (
        CRITERIA
        | {"design": "go-no-go", "hypotheses": {"lrv": 0, "tv": 0.2, "lower_is_better": True}}
        | {"priors": {"standard": {"mean": 0.5, "ess": 50}}},
        {"a": 10},
    ),
    "exact binomial test": (ONE_ARM | {"hypotheses": FALLS | TWO}, {"level": 0.2}),
    "fleming": (ONE_ARM | {"hypotheses": RISES | TWO, "statistic": "fleming"}, {}),
    "barnard with a margin": (TWO_ARMS | {"hypotheses": FEWER | ONE | {"margin": -0.1}}, {"margin": 0}),
    "fisher": (TWO_ARMS | {"hypotheses": ARMS | TWO, "statistic": "fisher"}, {"efficacy_cutoff": 0.1}),
    "yates": (TWO_ARMS | {"hypotheses": FEWER | TWO, "statistic": "yates"}, {}),
    "spending": (
        TWO_ARMS
        | {"hypotheses": ARMS | ONE, "statistic": "difference", "looks": [16, 32]}
        | {"spending": {"gamma": 1}, "futility_cutoff": 0},
        {"gamma": -8},
    ),
}


def run(script, folder):
    path = folder / "reproduce.R"
    path.write_text(script, encoding="utf-8")
    return rscript(path)


@pytest.mark.parametrize(("spec", "changes"), CASES.values(), ids=CASES)
def test_the_statistic_gives_the_boundaries_until_its_prior_or_threshold_is_changed(spec, changes, tmp_path):
    script = script_of(calibrate(load_spec(spec)))
    assert "counts = " not in script
    ran = run(script, tmp_path)
    assert (ran.returncode, ran.stderr) == (0, ""), ran.stdout
    start = script.index("design <- list(")
    for name, value in changes.items():
        changed = re.sub(rf"\b{name} = [-\d.]+", f"{name} = {value}", script[start:], count=1)
        ran = run(changed, tmp_path)
        assert ran.returncode == 1, name
        assert "DIFFERS" in ran.stdout, name
