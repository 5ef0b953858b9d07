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


WEIGHTS = [0, 0.25, 0.5, 0.75, 1]


def posterior_above(cut, n, a, b, weight):
    """By count, under weight·Beta(a, b) + (1 − weight)·Beta(1, 1)."""
    y = np.arange(n + 1)
    informed, flat = weight * stats.betabinom.pmf(y, n, a, b), (1 - weight) / (n + 1)
    above = informed * stats.beta.sf(cut, a + y, b + n - y) + flat * stats.beta.sf(cut, 1 + y, 1 + n - y)
    return above / (informed + flat)


def success_in_two_stages(goes_on, succeeds, rate):
    first, more = len(goes_on) - 1, len(succeeds) - len(goes_on)
    reached = stats.binom.pmf(np.arange(first + 1), first, rate) * goes_on
    return np.convolve(reached, stats.binom.pmf(np.arange(more + 1), more, rate)) @ succeeds


def by_bayes_factor(weight, first=12, last=36):
    prior = posterior_above(0.2, 0, 6, 6, weight)[0]
    early, final = (
        (1 / posterior_above(0.2, n, 6, 6, weight) - 1) * prior / (1 - prior) for n in (first, last)
    )
    return early < 3, final <= 0.1


def by_bop2(weight):
    return posterior_above(0.2, 12, 6, 6, weight) >= 0.9 / 3, posterior_above(0.2, 36, 6, 6, weight) >= 0.9


def by_prediction(weight):
    succeeds = posterior_above(0.2, 36, 6, 6, weight) > 0.9
    y, x = np.arange(13)[:, None], np.arange(25)
    joint = weight * stats.betabinom.pmf(y, 12, 6, 6) * stats.betabinom.pmf(x, 24, 6 + y, 18 - y)
    joint += (1 - weight) / 13 * stats.betabinom.pmf(x, 24, 1 + y, 13 - y)
    return (joint * succeeds[y + x]).sum(axis=1) / joint.sum(axis=1) >= 0.1, succeeds


HOPEFUL = {"hypotheses": {"p0": 0.2, "p1": 0.4}, "priors": {"analysis": [6, 6]}, "looks": [12, 36]}
HOPEFUL_FACTOR = TWO_STAGES | {"priors": HOPEFUL["priors"]}


@pytest.mark.parametrize(
    ("spec", "rule"),
    [
        (HOPEFUL_FACTOR, by_bayes_factor),
        (HOPEFUL | {"design": "bop2", "lambda": 0.9, "gamma": 1}, by_bop2),
        (HOPEFUL | {"design": "bop2", "lambda": 0.9, "gamma": 1, "treatments": 2}, by_bop2),
        (HOPEFUL | {"design": "predictive", "theta_t": 0.9, "theta_l": 0.1}, by_prediction),
        (
            HOPEFUL_FACTOR | {"targets": {"freq_type1": 0.5}, "actual": {"interims": [13], "final": 34}},
            lambda weight: by_bayes_factor(weight, 13, 34),
        ),
    ],
)
def test_each_weight_has_the_error_rates_of_boundaries_that_are_derived_again(spec, rule):
    found = review(spec)["by_weight"]
    assert [each["weight"] for each in found] == WEIGHTS
    for name, rate in (("freq_type1", 0.2), ("freq_power", 0.4)):
        expected = [success_in_two_stages(*rule(weight), rate) for weight in WEIGHTS]
        assert [each[name] for each in found] == pytest.approx(expected)


def test_a_toxicity_rule_s_own_prior_is_diluted():
    toxicity = {"acceptable": 0.2, "unacceptable": 0.4, "prior": [2, 18], "threshold": 0.8}
    found = review({"design": "safety", "toxicity": toxicity, "looks": [12, 36]})["by_weight"]
    rules = [[posterior_above(0.2, n, 2, 18, weight) < 0.8 for n in (12, 36)] for weight in WEIGHTS]
    expected = [1 - success_in_two_stages(*rule, 0.2) for rule in rules]
    assert [each["freq_type1"] for each in found] == pytest.approx(expected)


def test_flat_priors_have_no_annex():
    found = review(TWO_STAGES | {"priors": {"analysis": {"studies": ["11/45"], "robust": 1}}})
    assert (found["by_weight"], found["ess_moments"]) == (None, None)


def test_an_amended_rule_is_not_derived_again():
    found = review(TWO_STAGES | {"amendments": [{"at": 20, "final": 44, "reason": "More precision."}]})
    assert found["by_weight"] is None
    assert found["ess_moments"] == {"control": None, "treatment": pytest.approx(8)}


def test_a_mixture_s_size_by_moments_is_that_of_scipy_s_moments():
    parts = [{"weight": 0.8, "a": 11, "b": 32}, {"weight": 0.2, "a": 1, "b": 1}]
    mean, square = (0.8 * stats.beta.moment(k, 11, 32) + 0.2 / (k + 1) for k in (1, 2))
    found = review(TWO_STAGES | {"priors": {"analysis": parts}})["ess_moments"]
    assert found["treatment"] == pytest.approx(mean * (1 - mean) / (square - mean**2) - 1)
