"""What is printed is true also in the corners. Expected values are from oracle.py or SciPy."""

from itertools import product

import oracle
import pytest
from scipy import stats
from support import LUNG, SPECS, solve

CAPPED = {
    "design": "single-arm-one-stage",
    "hypotheses": {"test": "direction", "p0": 0.05, "p1": 0.15},
    "k": "auto",
    "targets": {"freq_type1": 0.2, "freq_power": 0.8},
}
SEQUENTIAL = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4},
    "looks": [15, 30, 45],
    "stop_for_efficacy": True,
}


def test_k_auto_says_when_its_cap_costs_patients(cli):
    """clinfun's ph2single needs 28."""
    done = cli("calibrate", CAPPED, "--no-plots")
    assert "with 28 patients; design: single-stage" in done.err
    assert "least strict below 1" in cli("report", CAPPED | {"looks": [28]}, "--no-plots").text
    assert "stopped below 1" not in cli("calibrate", SPECS / "ict107-auto.yaml", "--no-plots").err


@pytest.mark.parametrize(("design", "least_stop"), [("simon", 0), ("optimal-boundary", -1)])
def test_with_no_design_the_most_powerful_real_one_is_named(design, least_stop):
    """By trying every boundary."""
    looks, boundaries = [8, 16], product(range(least_stop, 8), range(16))
    held = [each for each in boundaries if oracle.boundary_figures(looks, each, 0.05)[0] <= 0.05]
    best = max(oracle.boundary_figures(looks, each, 0.25)[0] for each in held)
    hypotheses, targets = {"p0": 0.05, "p1": 0.25}, {"type1": 0.05, "power": 0.85}
    result = solve(design=design, looks=looks, hypotheses=hypotheses, targets=targets)
    assert f"has power {best:.4f}" in result.reason.message


def test_a_stop_that_is_switched_off_is_not_in_the_protocol(cli):
    spec = SEQUENTIAL | {"k": [None, "1/30", "1/10"], "k_f": "none"}
    text = cli("report", spec, "--no-plots").text
    assert "at an interim, efficacy if BF01 ≤ 1/30 at 30;" in text
    assert "futility" not in text
    assert solve(spec).parameters == {"k": [None, 1 / 30, 0.1], "k_f": None, "k_ce": 3}
    assert cli("simulate", spec, "--trials", "5000").code == 0


@pytest.mark.parametrize(
    "keys",
    [
        {"design": "predictive", "theta_t": 0.95, "theta_l": "none", "theta_u": "none"},
        {"design": "bop2", "lambda": 0.95, "gamma": "none", "eta": "none", "priors": {"analysis": "flat"}},
        {"design": "optimal-boundary", "boundary": ["none", 9]},
        {"design": "simon", "r1": "none", "r": 9},
    ],
    ids=lambda keys: keys["design"],
)
def test_none_switches_a_stop_off_in_every_family(cli, keys):
    """With no stop left, the type-I error is a binomial tail."""
    spec = {"hypotheses": LUNG["hypotheses"], "looks": [10, 30]} | keys
    found = cli("power", spec, "--json").json["characteristics"]
    assert (found["en_h0"], found["type1"]) == pytest.approx((30, stats.binom.sf(9, 30, 0.2)))
    assert cli("simulate", spec, "--trials", "2000").code == 0


def test_early_stops_are_parted_by_their_reason(cli):
    """At one interim each is a binomial tail."""
    spec = SEQUENTIAL | {"looks": [15, 45], "k": "1/3", "k_f": 3}
    first = solve(spec).looks[0]
    futile, success = (
        stats.binom.cdf(first.futility[0][1], 15, 0.2),
        stats.binom.sf(first.efficacy[0][0] - 1, 15, 0.2),
    )
    sentence = f"for futility with probability {futile:.4f} and for efficacy with probability {success:.4f}"
    assert sentence in cli("report", spec, "--no-plots").text
    for command in ("calibrate", "compare", "simulate"):
        assert "Early stop" not in cli(command, spec).text


@pytest.mark.parametrize(("flags", "side"), [([], "greater"), (["--lower-is-better"], "less")])
@pytest.mark.parametrize("responders", [0, 7, 20])
def test_with_no_design_the_inference_is_the_exact_binomial_one(cli, flags, side, responders):
    done = cli("analyze", "--responders", f"{responders}/20", "--p0", "0.2", *flags, "--json").json
    limits = stats.binomtest(responders, 20).proportion_ci()
    assert done["estimate"]["p_value"] == pytest.approx(stats.binomtest(responders, 20, 0.2, side).pvalue)
    assert done["estimate"]["confidence_limits"] == pytest.approx(list(limits), abs=1e-8)
    posterior = stats.beta(1 + responders, 21 - responders)
    assert done["posterior"]["probability_h1"] == pytest.approx(
        posterior.cdf(0.2) if flags else posterior.sf(0.2)
    )
