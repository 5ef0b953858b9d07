"""Slow, plain answers by exact fractions, mpmath and enumeration. It imports nothing of bfdesign."""

import decimal
from fractions import Fraction
from functools import cache
from itertools import product
from math import comb, factorial

import mpmath

mpmath.mp.dps = 30


def beta_function(a, b):
    return Fraction(factorial(a - 1) * factorial(b - 1), factorial(a + b - 1))


@cache
def exceeds(low, high):
    """P(high > low) for whole shapes. The Beta tail is a binomial sum, integrated term by term."""
    (a, b), (c, d) = low, high
    n = c + d - 1
    return sum(comb(n, j) * beta_function(a + j, b + n - j) for j in range(c)) / beta_function(a, b)


def above(shapes, cut):
    """P(rate > cut) for whole shapes."""
    n = sum(shapes) - 1
    return sum(comb(n, j) * cut**j * (1 - cut) ** (n - j) for j in range(shapes[0]))


def updated(shapes, responders, patients):
    return shapes[0] + responders, shapes[1] + patients - responders


def sequence(test, hypothesis, prior, control, treatment, p0=None):
    """The probability of one order of patients. Each arm is (responders, patients); shapes are whole."""

    def marginal(shapes, data):
        return beta_function(*updated(shapes, *data)) / beta_function(*shapes)

    if test == "point" and hypothesis == "h0":
        return at_rates(0, p0, control, treatment)
    if not isinstance(prior, dict):
        data = control[0] + treatment[0], control[1] + treatment[1]
        if test != "direction":
            return marginal(prior, data)
        after, before = above(updated(prior, *data), p0), above(prior, p0)
        return marginal(prior, data) * (after / before if hypothesis == "h1" else (1 - after) / (1 - before))
    low, high = tuple(prior["control"]), tuple(prior["treatment"])
    free = marginal(low, control) * marginal(high, treatment)
    if test == "BF01":
        return free
    after, before = exceeds(updated(low, *control), updated(high, *treatment)), exceeds(low, high)
    return free * (after / before if hypothesis == "h1" and test != "BF-0" else (1 - after) / (1 - before))


def at_rates(control_rate, treatment_rate, control, treatment):
    result = 1
    for rate, (responders, patients) in ((control_rate, control), (treatment_rate, treatment)):
        result *= rate**responders * (1 - rate) ** (patients - responders)
    return result


def all_paths(sizes, decide):
    """Every order of all patients' outcomes: its final data, and the look and verdict that end it."""
    for control, treatment in product(*(product((0, 1), repeat=arm) for arm in sizes[-1])):
        for index, (n1, n2) in enumerate(sizes):
            if (verdict := decide(index, (sum(control[:n1]), n1), (sum(treatment[:n2]), n2))) or index == len(
                sizes
            ) - 1:
                yield (sum(control), len(control)), (sum(treatment), len(treatment)), index, verdict
                break


def binomial(patients, rate):
    return [comb(patients, y) * rate**y * (1 - rate) ** (patients - y) for y in range(patients + 1)]


def boundary_figures(sizes, boundary, rate):
    """The probability of success and the expected size, by convolving the stages."""
    alive, before, expected = [1], 0, 0
    for patients, most in zip(sizes, boundary, strict=True):
        expected += sum(alive) * (patients - before)
        grown = [0] * (patients + 1)
        for (y, mass), (more, chance) in product(
            enumerate(alive), enumerate(binomial(patients - before, rate))
        ):
            grown[y + more] += mass * chance
        alive, before = [mass * (y > most) for y, mass in enumerate(grown)], patients
    return sum(alive), expected


def feasible_size(sizes, boundary, p0, p1, type1, power):
    """The expected size under p0 if the boundary meets both targets."""
    error, expected = boundary_figures(sizes, boundary, p0)
    return expected if error <= type1 and boundary_figures(sizes, boundary, p1)[0] >= power else None


def log_exceeds_by_series(low, high):
    """Log P(high > low) in mpmath, where high's first shape is whole and the other three are any."""
    (a, b), (c, d) = map(mpmath.mpf, low), (int(high[0]), mpmath.mpf(high[1]))
    terms = (mpmath.beta(a + i, b + d) / ((d + i) * mpmath.beta(1 + i, d)) for i in range(c))
    return float(mpmath.log(mpmath.fsum(terms) / mpmath.beta(a, b)))


def exceeds_by_quadrature(low, high, margin):
    """P(high − low > margin), by mpmath's integration over the lower rate."""

    def integrand(x):
        tail = mpmath.betainc(high[1], high[0], 0, max(0, min(1, 1 - x - margin)), regularized=True)
        return x ** (low[0] - 1) * (1 - x) ** (low[1] - 1) * tail

    points = sorted({*mpmath.linspace(0, 1, 9), mpmath.mpf(-margin if margin < 0 else 1 - margin)})
    scale = max(integrand(x) for x in mpmath.linspace(0.001, 0.999, 30))  # quad's tolerance is absolute.
    return float(mpmath.quad(lambda x: integrand(x) / scale, points) * scale / mpmath.beta(*low))


def log_tail(a, b, cut, side):
    """The log Beta mass above or below a cut, by the series of positive terms for the smaller tail."""
    a, b, x = (
        (mpmath.mpf(a), mpmath.mpf(b), mpmath.mpf(cut))
        if side < 0
        else (mpmath.mpf(b), mpmath.mpf(a), 1 - mpmath.mpf(cut))
    )

    def below(a, b, x):
        # The series can have a million terms, which Decimal sums far faster than mpmath.
        with decimal.localcontext(prec=40):
            first, second, rate = (decimal.Decimal(mpmath.nstr(each, 40)) for each in (a, b, x))
            total, term, n = 0, decimal.Decimal(1), 0
            while term > total * decimal.Decimal("1e-25"):
                total, term, n = total + term, term * (first + second + n) * rate / (first + 1 + n), n + 1
        total = mpmath.mpf(str(total))
        return total * x**a * (1 - x) ** b / (a * mpmath.beta(a, b))

    return float(mpmath.log(below(a, b, x) if x < (a + 1) / (a + b + 2) else 1 - below(b, a, 1 - x)))
