"""The Bayes factor designs for equivalence, against a dense grid, mpmath and brute force."""

import math
from fractions import Fraction

import numpy as np
import oracle
import pytest
from scipy import stats
from support import TWO_ARMS, solve


@pytest.mark.parametrize("control", [[1, 1], [2, 9], [9, 2]])
def test_the_worst_case_of_equivalence_is_that_of_a_dense_grid_over_all_of_h0(cli, control):
    hypotheses = {"test": "equivalence", "margin": 0.25, "rates": {"control": 0.4, "treatment": 0.4}}
    spec = TWO_ARMS | {"hypotheses": hypotheses, "looks": [{"control": 14, "treatment": 22}]}
    spec |= {"priors": {"analysis": {"h1": {"control": control}}}}
    result, rates = solve(spec), np.linspace(0, 1, 801)
    masses = [stats.binom.pmf(np.arange(patients + 1), patients, rates[:, None]) for patients in (14, 22)]
    surface = masses[0] @ result.looks[0].region("efficacy") @ masses[1].T
    assert result.characteristics.freq_type1 == pytest.approx(
        surface[abs(rates - rates[:, None]) > 0.2499].max(), abs=2e-5
    )
    rejected = result.stopping["freq_h0"].efficacy[0]
    assert rejected == pytest.approx(surface[320, [120, 520]].max())
    assert cli("simulate", spec, "--trials", "20000").code == 0


@pytest.mark.parametrize("responders", [0, 60, 200])
def test_the_bayes_factor_of_equivalence_keeps_its_digits_far_out(cli, responders):
    flags = ["--responders", f"{responders}/200", "--p0", "0.3", "--test", "equivalence", "--margin", "0.1"]
    found = cli("analyze", *flags, "--json").json
    below, above = (
        1 - oracle.above((1 + responders, 201 - responders), Fraction(1, 5)),
        oracle.above((1 + responders, 201 - responders), Fraction(2, 5)),
    )
    assert found["log_bf01"] == pytest.approx(math.log((below + above) / (1 - below - above) / 4))
    assert found["estimate"]["p_value"] is None


def test_the_joint_search_takes_the_expected_size_at_the_worse_edge():
    spec = {"design": "single-arm-two-stage", "k": "1/5", "k_f": 2, "targets": {"freq_power": 0.6}}
    spec |= {"hypotheses": {"test": "equivalence", "p0": 0.35, "margin": 0.2, "p1": 0.35}}
    found = [solve(spec, looks=[a, b]) for b in range(18, 25) for a in range(10, b)]
    best = solve(spec, search={"n_min": 18, "n_max": 24, "objective": "freq_en_h0"})
    least = min(each.characteristics.freq_en_h0 for each in found if not each.reason)
    assert best.characteristics.freq_en_h0 == pytest.approx(least)
