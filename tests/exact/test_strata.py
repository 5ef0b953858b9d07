"""The figures of a stratified comparison, against R and against a plain computation."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from bfdesign.exact import strata
from bfdesign.exact.lattice import Size

Z = stats.norm.ppf(0.975)


def tables(*rows):
    """Each row is c of a on control, and t of b on treatment."""
    return [(Size(a, b), (c, t)) for c, a, t, b in rows]


def plain_statistic(rows, delta):
    """Miettinen and Nurminen's statistic, with each likelihood maximised by search and not by the cubic."""
    excess = spread = 0
    for c, a, t, b in rows:

        def deviance(p, c=c, a=a, t=t, b=b):
            return -special.xlogy([c, a - c, t, b - t], [p, 1 - p, p + delta, 1 - p - delta]).sum()

        bounds = max(0, -delta), min(1, 1 - delta)
        p = optimize.minimize_scalar(deviance, bounds=bounds, options={"xatol": 1e-12}).x
        weight = a * b / (a + b)
        excess += weight * (t / b - c / a - delta)
        spread += weight**2 * (p * (1 - p) / a + (p + delta) * (1 - p - delta) / b) * (a + b) / (a + b - 1)
    return excess / spread**0.5


def test_the_odds_ratio_and_the_test_are_those_of_r():
    """R 4.2.2: mantelhaen.test(array(c(9,4,3,8, 2,1,5,9, 6,0,0,3), c(2,2,3)), correct = FALSE)."""
    found = tables((4, 12, 9, 12), (1, 10, 2, 7), (0, 3, 6, 6))
    assert strata.common_odds_ratio(found) == pytest.approx(7.62962962962963)
    assert strata.cmh_p(found) == pytest.approx(0.00132803429277)


def test_the_difference_has_the_weights_of_mantel_and_haenszel():
    """By hand: differences of 1/2 and −1/4, with the weights 1 and 3."""
    assert strata.common_difference(tables((0, 2, 1, 2), (2, 4, 3, 12))) == pytest.approx(-1 / 16)


@pytest.mark.parametrize("seed", range(40))
def test_at_each_limit_the_plain_statistic_is_the_normal_quantile(seed):
    random = np.random.default_rng(seed)
    sizes = random.integers(1, random.choice([3, 10, 200]), size=(random.integers(1, 7), 2)).tolist()
    control, treatment = random.choice([0, 0.1, 0.5, 1], size=2)
    rows = [(random.binomial(a, control), a, random.binomial(b, treatment), b) for a, b in sizes]
    low, high = strata.common_difference_limits(tables(*rows), Z)
    if all((c, t) == (a, 0) for c, a, t, _ in rows):
        assert low == -1
    else:
        assert plain_statistic(rows, low) == pytest.approx(Z, abs=1e-4)
    if all((c, t) == (0, b) for c, _, t, b in rows):
        assert high == 1
    else:
        assert plain_statistic(rows, high) == pytest.approx(-Z, abs=1e-4)


def test_there_is_no_odds_ratio_or_test_where_no_stratum_has_both_outcomes():
    found = tables((0, 4, 0, 5), (3, 3, 2, 2))
    assert (strata.common_odds_ratio(found), strata.cmh_p(found)) == (None, None)
