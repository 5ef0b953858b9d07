"""Mixture priors, against direct integration in mpmath."""

import json
import re

import mpmath
import pytest
from support import LUNG, SIMON, TWO_ARMS, example

from bfdesign import InputError, load_spec

ROBUST = [{"weight": 0.7, "a": 6, "b": 14}, {"weight": 0.3, "a": 1, "b": 1}]


HOPEFUL = [{"weight": 0.5, "a": 9, "b": 4}, {"weight": 0.5, "a": 2, "b": 3}]


def density(parts, rate):
    return sum(
        p["weight"] * rate ** (p["a"] - 1) * (1 - rate) ** (p["b"] - 1) / mpmath.beta(p["a"], p["b"])
        for p in parts
    )


def integral(parts, responders, patients, low=0, high=1):
    return mpmath.quad(
        lambda p: density(parts, p) * p**responders * (1 - p) ** (patients - responders), [low, high]
    )


def test_a_single_arm_s_evidence_and_posterior_are_the_mixture_s(cli):
    flags = ["--analysis-h0", json.dumps(ROBUST), "--analysis-h1", json.dumps(HOPEFUL)]
    found = cli("analyze", "--responders", "7/15", "--p0", "0.3", *flags, "--json").json
    h0 = integral(ROBUST, 7, 15, 0, 0.3) / integral(ROBUST, 0, 0, 0, 0.3)
    h1, whole = integral(HOPEFUL, 7, 15, 0.3) / integral(HOPEFUL, 0, 0, 0.3), integral(HOPEFUL, 7, 15)
    posterior = found["posterior"]["treatment"]
    assert found["bf01"] == pytest.approx(float(h0 / h1))
    assert posterior["mean"] == pytest.approx(float(integral(HOPEFUL, 8, 16) / whole))
    assert float(integral(HOPEFUL, 7, 15, 0, posterior["interval"][1]) / whole) == pytest.approx(0.975)
    first = found["mixture_weights"]["treatment"]["posterior"][0]
    assert first == pytest.approx(float(integral(HOPEFUL[:1], 7, 15) / whole))


def test_two_arms_truncate_the_whole_mixture(cli):
    def beyond(control, treatment):
        def tail(rate):
            return sum(
                p["weight"]
                * mpmath.betainc(p["a"] + treatment[0], p["b"] + treatment[1] - treatment[0], rate, 1)
                / mpmath.beta(p["a"], p["b"])
                for p in HOPEFUL
            )

        return mpmath.quad(
            lambda p: density(ROBUST, p) * p ** control[0] * (1 - p) ** (control[1] - control[0]) * tail(p),
            [0, 1],
        )

    priors = json.dumps({"control": ROBUST, "treatment": HOPEFUL})
    found = cli("analyze", "--control", "3/8", "--treatment", "6/9", "--analysis-h1", priors, "--json").json
    expected = mpmath.beta(10, 9) / (beyond((3, 8), (6, 9)) / beyond((0, 0), (0, 0)))
    assert found["bf01"] == pytest.approx(float(expected))


@pytest.mark.parametrize(
    "spec",
    [
        TWO_ARMS
        | {
            "hypotheses": {"test": "BF+-", "margin": 0.1},
            "priors": {
                "design": {"h0": {"control": HOPEFUL}, "h1": {"control": ROBUST, "treatment": HOPEFUL}}
            },
        },
        TWO_ARMS | {"looks": [300], "priors": {"analysis": {"h0": ROBUST, "h1": {"control": ROBUST}}}},
        LUNG
        | {
            "design": "predictive",
            "looks": [20, 40],
            "nu": 1.2,
            "theta_t": 0.8,
            "theta_l": 0.1,
            "reference": HOPEFUL,
            "priors": {"analysis": ROBUST},
        },
        LUNG | {"design": "bop2", "looks": [20, 45], "priors": {"analysis": ROBUST}},
    ],
)
def test_the_simulation_draws_and_decides_with_mixtures(cli, spec):
    assert cli("simulate", spec, "--trials", "30000").code == 0


def test_a_mixture_of_one_part_is_that_beta_and_weights_are_rescaled():
    def prior(parts):
        return load_spec(SIMON | {"priors": {"analysis": parts}}).to_dict()["priors"]["analysis"]

    assert prior([{"weight": 1, "mean": 0.25, "ess": 4}]) == [1, 3]
    thirds = prior([{"weight": 0.33, "a": a, "b": 1} for a in (1, 2, 3)])
    assert ([part["weight"] for part in thirds], prior(thirds)) == ([1 / 3] * 3, thirds)
    with pytest.raises(InputError, match=r"add up to 0\.7, not 1"):
        prior(ROBUST[:1])


def test_the_effective_sample_size_is_the_expected_local_information_ratio(cli):
    def log_density(logit):
        rate = 1 / (1 + mpmath.exp(-logit))
        return mpmath.log(density(ROBUST, rate) * rate * (1 - rate))

    def integrand(logit):
        return -mpmath.diff(log_density, logit, 2) * density(ROBUST, 1 / (1 + mpmath.exp(-logit)))

    size = float(mpmath.quad(integrand, [-20, -3, 0, 3, 20], method="gauss-legendre", maxdegree=4))
    text = cli("analyze", SIMON | {"priors": {"analysis": ROBUST}}, "--responders", "4/17").text
    assert f"worth {size:.0f} patients" in text
    assert load_spec(SIMON | {"priors": {"analysis": ROBUST}}).analysis_priors[
        1
    ].effective_size == pytest.approx(size, rel=1e-3)


def test_a_far_worst_case_is_placed_and_stays_in_the_report(cli):
    spec = example("borrowed-controls") | {"priors": {"analysis": {"h1": {"control": [11, 32]}}}}
    assert "Outside that range it reaches 100.0%" in cli("report", spec, "--no-plots").text
    del spec["hypotheses"]["control_range"]
    warning = cli("calibrate", spec, "--no-plots").err
    assert re.search(
        r"control rate of 1.00. At the expected rate of 0.25 it is 0.0\d+.*control_range", warning
    )
