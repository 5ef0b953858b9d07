"""A doubtful design gets a warning. Expected values are from oracle.py or SciPy."""

from itertools import product

import oracle
import pytest
from scipy import stats
from support import LUNG, SIMON, SPECS, TWO_ARMS, example, solve, whole_report

CAPPED = {
    "design": "single-arm-one-stage",
    "hypotheses": {"test": "direction", "p0": 0.05, "p1": 0.15},
    "k": "auto",
    "targets": {"freq_type1": 0.2, "freq_power": 0.8},
}


LATE_INTERIM = {
    "design": "two-arm-exact",
    "hypotheses": {"rates": {"control": 0.3, "treatment": 0.6}},
    "looks": [60, 80],
    "targets": {"type1": 0.1, "power": 0.8},
}


def test_k_auto_says_when_its_cap_costs_patients(cli):
    """clinfun's ph2single needs 28."""
    done = cli("calibrate", CAPPED, "--no-plots")
    capped = "auto stopped where BF01 reaches 1"
    assert capped in done.err
    assert "with 28 patients; design: single-stage" in done.err
    assert "least strict that favours H1" in whole_report(CAPPED | {"looks": [28]})
    assert capped not in cli("calibrate", SPECS / "ict107-auto.yaml", "--no-plots").err


@pytest.mark.parametrize(("design", "least_stop"), [("simon", 0), ("optimal-boundary", -1)])
def test_with_no_design_the_most_powerful_real_one_is_named(design, least_stop):
    """By trying every boundary."""
    looks, boundaries = [8, 16], product(range(least_stop, 8), range(16))
    held = [each for each in boundaries if oracle.boundary_figures(looks, each, 0.05)[0] <= 0.05]
    best = max(oracle.boundary_figures(looks, each, 0.25)[0] for each in held)
    hypotheses, targets = {"p0": 0.05, "p1": 0.25}, {"type1": 0.05, "power": 0.85}
    result = solve(design=design, looks=looks, hypotheses=hypotheses, targets=targets)
    assert f"has power {best:.4f}" in result.reason.message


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


@pytest.mark.parametrize(
    ("keys", "decision"),
    [
        ({"statistic": "difference"}, "futility"),
        ({"statistic": "barnard"}, "futility"),
        ({"statistic": "boschloo"}, "futility"),
        ({"design": "two-arm-predictive"}, "efficacy"),
    ],
)
def test_a_last_look_that_is_hardly_a_test_gets_a_warning(cli, keys, decision):
    """Only a threshold on the evidence can then let a worse treatment succeed."""
    worse = ["--control", "15/40", "--treatment", "14/40", "--json"]
    for binding in (True, False):
        spec = LATE_INTERIM | keys | {"binding": binding}
        assert cli("analyze", spec, *worse).json["decision"] == (decision if binding else "futility")
        warnings = " ".join(solve(spec).warnings)
        assert ("The final analysis is hardly a test" in warnings) == binding
        assert ("observed effect lies in H0" in warnings) == (binding and decision == "efficacy")


@pytest.mark.parametrize(
    ("spec", "warning"),
    [
        (example("lung-two-sided"), "does not stop a harmful treatment"),
        (example("lung-two-stage"), "frequentist type-I error (one-sided) is 0.156"),
        (TWO_ARMS | {"k": 1e-9}, "No outcome of this design shows efficacy"),
        (TWO_ARMS | {"search": {"n_max": 50}}, "search.n_max had no effect"),
        (SIMON | {"search": {"n_max": 37}}, "at the limit set by search.n_max"),
    ],
)
def test_a_doubtful_design_gets_a_warning(spec, warning):
    assert any(warning in each for each in solve(spec).warnings)
