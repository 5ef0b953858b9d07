"""At the edges results stay right and finite. A NumPy warning would fail these, as it would any test."""

import math

import mpmath
import oracle
import pytest
from support import TWO_ARMS, figures, inside, solve


@pytest.mark.parametrize("shapes", [[0.01, 0.01], [1e5, 1e5], [1, 1]])
@pytest.mark.parametrize("p0", [0.001, 0.5, 0.999])
def test_a_single_arm_of_2000_has_the_boundary_and_error_that_mpmath_gives(p0, shapes):
    prior = [shapes[0] * (1 if shapes[0] <= 1 else p0), shapes[1] * (1 if shapes[0] <= 1 else 1 - p0)]
    spec = {"design": "single-arm-one-stage", "hypotheses": {"test": "direction", "p0": p0}, "looks": [2000]}
    result = solve(spec, priors={"analysis": {"h0": prior, "h1": prior}}, k=1e-6 if p0 < 0.9 else 0.9)

    def log_bf01(y):
        after = oracle.updated(prior, y, 2000)
        return sum(
            -side * (oracle.log_tail(*after, p0, side) - oracle.log_tail(*prior, p0, side))
            for side in (1, -1)
        )

    ((first, last),) = result.looks[0].efficacy
    assert log_bf01(first) <= math.log(result.parameters["k"]) < log_bf01(first - 1)
    assert last == 2000
    wanted = math.exp(oracle.log_tail(first, 2001 - first, p0, -1))
    assert result.characteristics.freq_type1 == pytest.approx(wanted, rel=1e-8, abs=1e-100)


def test_two_arms_of_2000_have_the_boundary_that_mpmath_gives():
    result = solve(TWO_ARMS, k=1e-6, looks=[4000])

    def log_bf01(y1, y2):
        null = mpmath.beta(1 + y1 + y2, 4001 - y1 - y2) / (
            mpmath.beta(1 + y1, 2001 - y1) * mpmath.beta(1 + y2, 2001 - y2)
        )
        return float(mpmath.log(null / 2)) - oracle.log_exceeds_by_series(
            (1 + y1, 2001 - y1), (1 + y2, 2001 - y2)
        )

    for y1 in (0, 700, 1900):
        first = result.looks[0].efficacy[y1][0][0]
        assert log_bf01(y1, first) <= math.log(1e-6) < log_bf01(y1, first - 1)
    assert inside(result.looks[0].futility[2000], 0)
    assert result.characteristics.type1 <= 1e-6 * result.characteristics.power  # BF01 ≤ k bounds their ratio.


@pytest.mark.parametrize("shapes", [[0.01, 0.01], [1e5, 1e5], [0.01, 1e5]])
@pytest.mark.parametrize("test", ["BF01", "BF+0", "BF-0", "BF+-"])
@pytest.mark.parametrize("control", [1, 150])
def test_extreme_shapes_give_endings_that_sum_to_one(test, shapes, control):
    arms = {"control": shapes, "treatment": shapes}
    priors = {"analysis": {"h0": arms if test == "BF+-" else shapes, "h1": arms}}
    looks = [{"control": 1, "treatment": 1}, {"control": control, "treatment": 200}]
    result = solve(
        design="two-arm-two-stage", hypotheses={"test": test}, priors=priors, k=0.5, k_f=2, looks=looks
    )
    for scenario in ("h0", "h1"):
        assert sum(sum(values) for _, values in result.stopping[scenario]) == pytest.approx(1, abs=1e-8)
    assert figures(result)["type1"] <= 0.5 * figures(result)["power"] + 1e-12


def test_one_patient_per_arm_by_hand():
    """Only 0/1 against 1/1 rejects: its mass is 1/6 under H0 and 5/12 under H1, and p(1 − p) peaks at 1/4."""
    found = figures(solve(TWO_ARMS, k=0.4, looks=[2]))
    assert (found["type1"], found["power"], found["freq_type1"]) == pytest.approx((1 / 6, 5 / 12, 1 / 4))
