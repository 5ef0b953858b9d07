"""The report's answers to a reviewer, against direct sums with SciPy's distributions."""

import numpy as np
import pytest
from scipy import stats
from support import SIMON_43, solve

from bfdesign import load_spec, report

TWO_STAGES = {
    "design": "single-arm-two-stage",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4},
    "priors": {"analysis": [2, 6]},
    "k": "1/10",
    "k_f": 3,
    "looks": [12, 36],
}


def review(spec):
    return report(load_spec(spec), plots=False).review


def test_a_design_whose_decisions_use_no_prior_has_no_review():
    assert review(SIMON_43) is None


def test_the_prior_s_own_belief_and_the_posterior_at_the_threshold():
    found, odds = review(TWO_STAGES), stats.beta.sf(0.2, 2, 6) / stats.beta.cdf(0.2, 2, 6)
    assert found["prior_h1"] == pytest.approx(odds / (1 + odds))
    assert found["posterior_at_k"] == pytest.approx(10 * odds / (1 + 10 * odds))
    assert review(TWO_STAGES | {"priors": {"analysis": {"h0": [1, 1], "h1": [2, 6]}}})["prior_h1"] is None


@pytest.mark.parametrize(("under", "rate"), [("h0", 0.2), ("h1", 0.4)])
def test_the_accuracy_of_the_posterior_sums_over_every_ending(under, rate):
    most = solve(TWO_STAGES).looks[0].futility[0][1]
    endings = [(stats.binom.pmf(first, 12, rate), first, 12) for first in range(most + 1)]
    endings += [
        (stats.binom.pmf(first, 12, rate) * stats.binom.pmf(second, 24, rate), first + second, 36)
        for first in range(most + 1, 13)
        for second in range(25)
    ]
    chances, responders, patients = np.array(endings).T
    posterior = stats.beta(2 + responders, 6 + patients - responders)
    errors, (low, high) = posterior.mean() - rate, posterior.interval(0.95)
    assert review(TWO_STAGES)["estimation"][under] == pytest.approx(
        {
            "bias": chances @ errors,
            "rmse": np.sqrt(chances @ errors**2),
            "coverage": chances @ ((low <= rate) & (rate <= high)),
        }
    )
