"""Every figure against brute force over all orders of patients, in exact fractions (oracle.py)."""

import weakref
from fractions import Fraction
from functools import cache

import numpy as np
import oracle
import pytest
from scipy import stats
from support import figures, inside, solve

from bfdesign.exact.lattice import Size
from bfdesign.exact.rule import Look, Rule, boundary_rule
from bfdesign.exact.supremum import Null, type1_supremum

FLAT_ARMS = {"control": [1, 1], "treatment": [1, 1]}
HOPEFUL = {"control": [1, 3], "treatment": [3, 2]}
PRIORS = {
    "BF01": ([2, 1], HOPEFUL),
    "BF+0": ([1, 2], HOPEFUL),
    "BF-0": ([1, 1], HOPEFUL),
    "BF+-": ({"control": [2, 1], "treatment": [1, 2]}, HOPEFUL),
    "point": (None, [3, 2]),
    "direction": ([1, 3], [3, 2]),
}


@pytest.mark.parametrize("stop_for_efficacy", [False, True])
@pytest.mark.parametrize("test", PRIORS)
def test_all_figures_equal_brute_force(test, stop_for_efficacy):
    two_arms, p0 = test.startswith("BF"), Fraction(2, 5)
    sizes = [(2, 2), (3, 4), (4, 6)] if two_arms else [(0, 3), (0, 7), (0, 10)]
    k, k_f, k_ce = [Fraction(1, 3), Fraction(1, 3), Fraction(1, 2)], Fraction(3, 2), 2
    design = dict(zip(("h0", "h1"), PRIORS[test], strict=True))
    analysis = {name: FLAT_ARMS if isinstance(prior, dict) else [1, 1] for name, prior in design.items()}
    rates = (Fraction(1, 2), Fraction(1, 5) if test == "BF-0" else Fraction(4, 5))

    @cache
    def bf01(*data):
        h0, h1 = (oracle.sequence(test, name, prior, *data, p0) for name, prior in analysis.items())
        return h0 / h1

    def decide(index, *data):
        if bf01(*data) <= k[index] and (stop_for_efficacy or index == 2):
            return "reject", False
        return (
            (("futility" if bf01(*data) >= k_f else "open"), bf01(*data) >= k_ce)
            if bf01(*data) >= k_f or index == 2
            else None
        )

    paths = list(oracle.all_paths(sizes, decide))
    weights = {
        "h0": lambda *data: oracle.sequence(test, "h0", design["h0"], *data, p0),
        "h1": lambda *data: oracle.sequence(test, "h1", design["h1"], *data, p0),
        "freq_h0": lambda *data: oracle.at_rates(rates[0], rates[0] if two_arms else p0, *data),
        "freq_h1": lambda *data: oracle.at_rates(*rates, *data),
    }
    point = (
        {"rates": {"control": rates[0], "treatment": rates[1]}} if two_arms else {"p0": p0, "p1": rates[1]}
    )
    result = solve(
        design=f"{'two' if two_arms else 'single'}-arm-sequential",
        hypotheses={"test": test} | point,
        priors={"design": design},
        looks=[{"control": n1, "treatment": n2} if n1 else n2 for n1, n2 in sizes],
        k=k,
        k_f=k_f,
        k_ce=k_ce,
        stop_for_efficacy=stop_for_efficacy,
    )
    for scenario, weight in weights.items():
        weight, kind, under = cache(weight), scenario[:-2], scenario[-2:]

        def mean(value, weight=weight):
            return float(
                sum(weight(control, treatment) * value(*rest) for control, treatment, *rest in paths)
            )

        size = mean(lambda index, _: sum(sizes[index]))
        wanted = {
            f"{kind}pet_{under}": mean(lambda index, _: index < 2),
            f"{kind}en_{under}": size,
            f"{kind}sd_n_{under}": (mean(lambda index, _: sum(sizes[index]) ** 2) - size**2) ** 0.5,
        }
        if under == "h0":
            wanted[f"{kind}ce_h0"] = mean(lambda _, verdict: verdict[1])
        if scenario != "freq_h0":
            wanted["type1" if under == "h0" else f"{kind}power"] = mean(
                lambda _, verdict: verdict[0] == "reject"
            )
        assert {name: figures(result)[name] for name in wanted} == pytest.approx(wanted, abs=1e-10)
        futility = [
            mean(lambda index, verdict, at=at: index == at and verdict[0] == "futility") for at in range(3)
        ]
        assert result.stopping[scenario].futility == pytest.approx(futility, abs=1e-11)


def rejection_rate(look):
    """By scipy.stats, from the published regions."""
    rows = [efficacy + harm for efficacy, harm in zip(look.efficacy, look.harm, strict=True)]
    region = np.array([[inside(ranges, y) for y in range(look.treatment + 1)] for ranges in rows])

    def rate(control, treatment):
        first = stats.binom.pmf(np.arange(look.control + 1), look.control, np.atleast_1d(control)[:, None])
        second = stats.binom.pmf(
            np.arange(look.treatment + 1), look.treatment, np.atleast_1d(treatment)[:, None]
        )
        return ((first @ region) * second).sum(axis=1)

    return rate


@pytest.mark.parametrize(
    ("test", "margin"), [("BF01", 0), ("BF+0", 0), ("BF+-", 0), ("BF+-", -0.15), ("BF+-", 0.1)]
)
def test_the_type1_supremum_equals_a_dense_search_of_the_edge(test, margin):
    result = solve(
        design="two-arm-one-stage",
        hypotheses={"test": test, "margin": margin},
        k=0.2,
        looks=[{"control": 37, "treatment": 61}],
    )
    control = np.linspace(max(0, -margin), min(1, 1 - margin), 20_001)
    wanted = rejection_rate(result.looks[0])(control, np.clip(control + margin, 0, 1)).max()
    assert result.characteristics.freq_type1 == pytest.approx(wanted, abs=1e-7)


def test_the_supremum_is_found_inside_the_null_when_the_rule_is_not_monotone():
    """A rule that rejects at 7/10 against 2/8 alone is at its worst where those are the true rates."""
    size = Size(10, 8)
    nowhere, rejects = np.zeros((2, *size.shape), dtype=bool)
    rejects[7, 2] = True
    found = type1_supremum(Rule((Look(size, nowhere, rejects, nowhere),)), Null(0, -1))
    assert found.value == pytest.approx(stats.binom.pmf(7, 10, 0.7) * stats.binom.pmf(2, 8, 0.25), abs=1e-9)


def test_the_supremum_of_a_single_arm_need_not_lie_at_p0():
    """This reference makes 2 to 4 responders of 5 a success, but not 5."""
    spec = {"design": "predictive", "hypotheses": {"p0": 0.7, "p1": 0.9}, "priors": {"analysis": [10, 1]}}
    result = solve(spec, reference=[40, 1], nu=3, theta_t=0.5, theta_l=0, looks=[5])
    rates = stats.binom.pmf([2, 3, 4], 5, np.linspace(0, 0.7, 7001)[:, None]).sum(axis=1)
    assert result.looks[0].efficacy == [[2, 4]]
    assert rates[-1] + 0.01 < result.characteristics.freq_type1 == pytest.approx(rates.max(), abs=1e-7)
    assert "even the best possible outcome" in result.warnings[0]


def test_a_rule_is_freed_at_once_after_its_non_binding_form_was_used():
    """The command seldom collects cycles, and a search makes thousands of rules."""
    rule = boundary_rule([20], [5])
    assert rule.unbound is rule
    alive = weakref.ref(rule)
    del rule
    assert alive() is None
