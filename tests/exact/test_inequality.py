"""Beta tails and inequalities against exact fractions and mpmath, in both tails."""

import math
from itertools import product

import mpmath
import oracle
import pytest

from bfdesign.exact.beta import Beta, log_tail
from bfdesign.exact.margin import exceeds_by_lattice, log_exceeds_by
from bfdesign.exact.truncated import log_exceeds, log_exceeds_lattice


@pytest.mark.parametrize(("low", "high"), [((1, 1), (1, 1)), ((1, 3), (3, 1)), ((30, 2), (2, 40))])
def test_the_lattice_equals_exact_fractions(low, high):
    found = log_exceeds_lattice(Beta(*low), 12, Beta(*high), 9)
    for y1, y2 in product(range(13), range(10)):
        exact = oracle.exceeds(oracle.updated(low, y1, 12), oracle.updated(high, y2, 9))
        assert found[y1, y2] == pytest.approx(math.log(exact), abs=1e-11)


@pytest.mark.parametrize(
    ("low", "high"),
    [((0.2, 0.8), (1, 0.3)), ((0.01, 0.01), (1, 0.01)), ((700, 0.2), (2, 700.5)), ((1e5, 1e5), (3, 2.5))],
)
def test_the_lattice_at_2000_per_arm_equals_mpmath(low, high):
    found = log_exceeds_lattice(Beta(*low), 2000, Beta(*high), 2000)
    for y1, y2 in [(2000, 0), (0, 0), (0, 3), (1990, 40), (1000, 950), (300, 330)]:
        wanted = oracle.log_exceeds_by_series(oracle.updated(low, y1, 2000), oracle.updated(high, y2, 2000))
        assert found[y1, y2] == pytest.approx(wanted, abs=2e-9)


@pytest.mark.parametrize(
    ("low", "high"), [((0.5, 0.5), (2.5, 0.7)), ((40.5, 3.2), (1.7, 30)), ((0.7, 9), (9, 0.7))]
)
def test_both_tails_of_real_shapes_equal_mpmath_quadrature(low, high):
    for one, other in ((low, high), (high, low)):
        wanted = oracle.exceeds_by_quadrature(one, other, 0)
        assert math.exp(log_exceeds(Beta(*one), Beta(*other))) == pytest.approx(wanted, rel=1e-9, abs=0)


@pytest.mark.parametrize("margin", [0.1, -0.15, 0.6])
def test_a_margin_equals_mpmath_quadrature(margin):
    low, high = (0.5, 0.7), (0.6, 2)
    found = exceeds_by_lattice(Beta(*low), 20, Beta(*high), 25, margin)
    for y1, y2 in [(0, 0), (20, 0), (8, 15), (20, 25)]:
        posterior = oracle.updated(low, y1, 20), oracle.updated(high, y2, 25)
        wanted = pytest.approx(oracle.exceeds_by_quadrature(*posterior, margin), rel=1e-9, abs=0)
        assert found[y1, y2] == wanted
        assert math.exp(log_exceeds_by(*(Beta(*each) for each in posterior), margin)) == wanted


@pytest.mark.parametrize(("a", "b"), [(0.01, 2000.01), (2000.01, 0.01), (1e5, 1e5), (3, 1e5), (0.2, 0.8)])
@pytest.mark.parametrize("cut", [0.001, 0.4, 0.999])
def test_a_tail_equals_mpmath_however_small(a, b, cut):
    for side in (1, -1):
        assert log_tail(a, b, cut, side)[0] == pytest.approx(
            oracle.log_tail(a, b, cut, side), rel=1e-11, abs=1e-9
        )


@pytest.mark.parametrize("shapes", [(0.01, 0.01), (1e5, 2e5), (0.2, 700)])
def test_a_sequence_has_the_probability_that_mpmath_gives(shapes):
    found = Beta(*shapes).log_sequence(2000)
    for y in (0, 1, 777, 2000):
        a, b = map(mpmath.mpf, shapes)
        assert found[y] == pytest.approx(
            float(mpmath.log(mpmath.beta(a + y, b + 2000 - y) / mpmath.beta(a, b))), abs=1e-10
        )
