"""The usual summaries of an analysis, and the p-value that goes with a design's decision."""

import math

import pytest
from scipy import optimize, special, stats
from support import SIMON

TABLES = [
    (38, 60, 48, 59),
    (0, 10, 3, 12),
    (5, 9, 0, 20),
    (7, 7, 9, 9),
    (0, 1, 1, 1),
    (3, 20, 17, 20),
    (1, 900, 9, 1000),
]


def observed(cli, control, controls, treatment, treated, *more):
    counts = ["--control", f"{control}/{controls}", "--treatment", f"{treatment}/{treated}"]
    return cli("analyze", *counts, *more, "--json").json["observed"]


def score_statistic(table, treatment_at, slope, low, high):
    """Miettinen and Nurminen's chi-square, with the restricted rates found by numerical maximisation."""
    control, controls, treatment, treated = table

    def deviance(rate):
        return -stats.binom.logpmf(
            [control, treatment], [controls, treated], [rate, treatment_at(rate)]
        ).sum()

    rate = optimize.minimize_scalar(deviance, bounds=(low, high), options={"xatol": 1e-12}).x
    other, total = treatment_at(rate), controls + treated
    variance = (slope**2 * rate * (1 - rate) / controls + other * (1 - other) / treated) * total / (total - 1)
    return (treatment / treated - treatment_at(control / controls)) ** 2 / variance


@pytest.mark.parametrize("table", TABLES)
def test_each_limit_is_where_the_score_test_becomes_significant(cli, table):
    found, critical = observed(cli, *table, "--level", "90%"), stats.chi2.ppf(0.9, 1)
    for limit in (each for each in found["difference_limits"] if abs(each) < 1):
        statistic = score_statistic(
            table, lambda rate, d=limit: rate + d, 1, max(0, -limit), min(1, 1 - limit)
        )
        assert statistic == pytest.approx(critical, rel=1e-4)
    for limit in filter(None, found["ratio_limits"]):
        statistic = score_statistic(table, lambda rate, r=limit: rate * r, limit, 0, min(1, 1 / limit))
        assert statistic == pytest.approx(critical, rel=1e-4)
    low, high = found["difference_limits"]
    assert low <= found["difference"] <= high and low < high


@pytest.mark.parametrize("table", [each for each in TABLES if each != (7, 7, 9, 9)])
def test_the_p_values_are_scipys(cli, table):
    found, cells = observed(cli, *table), [[table[0], table[1] - table[0]], [table[2], table[3] - table[2]]]
    assert found["fisher_p"] == pytest.approx(stats.fisher_exact(cells).pvalue)
    assert found["chi_square_p"] == pytest.approx(stats.chi2_contingency(cells, correction=False).pvalue)


def test_what_is_infinite_or_undefined_is_null(cli):
    none, only_treated = observed(cli, 0, 105, 0, 101), observed(cli, 0, 10, 3, 12)
    assert (none["ratio"], none["ratio_limits"]) == (None, [0, None])
    assert (only_treated["ratio"], only_treated["ratio_limits"][1]) == (None, None)
    assert "0.0000 to infinity" in cli("analyze", "--control", "0/105", "--treatment", "0/101").text


def test_one_arm_needs_no_null_rate(cli):
    """With no responders, the upper Clopper–Pearson limit solves (1 − p)^n = 0.025."""
    found = cli("analyze", "--responders", "0/14", "--out", "plot", "--json").json
    assert found["observed"]["rate_limits"] == pytest.approx([0, 1 - 0.025 ** (1 / 14)])
    assert found["posterior"]["treatment"]["mean"] == pytest.approx(1 / 16)
    needing_it = [
        found["bf01"],
        found["grade"],
        found["posterior"]["probability_h1"],
        found["estimate"]["p_value"],
    ]
    assert needing_it == [None] * 4
    assert "H0" not in cli("analyze", "--responders", "0/14").text
    assert "--p0: is missing" in cli("analyze", "--responders", "0/14", "--margin", "0.1").err


def test_the_observed_limits_make_no_allowance_for_the_design_and_say_so(cli):
    found = cli("analyze", SIMON, "--responders", "12/37", "--json").json
    assert found["observed"]["rate_limits"] == pytest.approx(list(stats.binomtest(12, 37).proportion_ci()))
    assert (
        "Unadjusted estimates, which ignore any stopping rule"
        in cli("analyze", SIMON, "--responders", "12/37").text
    )


@pytest.mark.parametrize(
    ("statistic", "name", "scipys"),
    [
        ("fisher", "Fisher's", lambda cells: stats.fisher_exact(cells, "less")),
        ("boschloo", "Boschloo's", lambda cells: stats.boschloo_exact(cells, "less", n=128)),
        ("barnard", "Barnard's", lambda cells: stats.barnard_exact(cells, "less", n=128)),
    ],
)
def test_a_one_stage_test_reports_its_own_p_value_by_name(cli, statistic, name, scipys):
    spec = {"design": "two-arm-exact", "statistic": statistic, "looks": [40], "targets": {"type1": 0.025}}
    call = ("analyze", spec | {"hypotheses": {"rates": {"control": 0.5, "treatment": 0.9}}})
    call += ("--control", "12/20", "--treatment", "18/20")
    found = cli(*call, "--json").json
    assert found["estimate"]["p_value"] == pytest.approx(scipys([[12, 18], [8, 2]]).pvalue, rel=1e-5)
    assert (found["decision"] == "efficacy") == (found["estimate"]["p_value"] <= 0.025)
    assert f"One-sided p-value ({name}" in cli(*call).text


def test_a_failure_with_a_small_p_value_is_explained(cli):
    """The worst ending at the last look has the p-value of passing the interim: 10 or more of 22."""
    spec = {"design": "simon", "hypotheses": {"p0": 0.3, "p1": 0.55}, "targets": {"type1": 0.1}}
    found = cli("analyze", spec | {"looks": [22, 40], "r1": 9}, "--responders", "10/40", "--json").json
    assert math.isclose(found["estimate"]["p_value"], stats.binom.sf(9, 22, 0.3))
    assert (found["decision"], "this one lies in H0" in found["warnings"][0]) == ("futility", True)


@pytest.mark.parametrize("table", TABLES)
def test_the_odds_ratio_s_limits_are_where_its_score_test_becomes_significant(cli, table):
    """Miettinen and Nurminen (1985), with the restricted rates found by numerical maximisation."""
    control, controls, treatment, treated = table
    for limit in filter(None, observed(cli, *table)["odds_ratio_limits"]):

        def rates(logit, ratio=limit):
            return special.expit([logit, logit + math.log(ratio)])

        def deviance(logit):
            return -stats.binom.logpmf([control, treatment], [controls, treated], rates(logit)).sum()

        fitted = rates(optimize.minimize_scalar(deviance, bounds=(-20, 20), options={"xatol": 1e-12}).x)
        weight = (1 / ([controls, treated] * fitted * (1 - fitted))).sum() * (1 - 1 / (controls + treated))
        assert (treatment - treated * fitted[1]) ** 2 * weight == pytest.approx(3.841459, rel=1e-4)


@pytest.mark.parametrize(
    ("interval", "of_scipy"),
    [
        ("clopper-pearson", "exact"),
        ("miettinen-nurminen", "exact"),
        ("wilson", "wilson"),
        ("newcombe", "wilson"),
    ],
)
def test_each_arm_has_scipy_s_limits_by_the_method_that_goes_with_the_one_named(cli, interval, of_scipy):
    found = observed(cli, 0, 10, 3, 12, "--interval", interval)
    for arm, counts in {"control": (0, 10), "treatment": (3, 12)}.items():
        assert found[f"{arm}_limits"] == pytest.approx(stats.binomtest(*counts).proportion_ci(0.95, of_scipy))


@pytest.mark.parametrize(
    ("interval", "limits"),
    [("wald", [0.0575, 0.3425]), ("newcombe", [0.0524, 0.3339]), (None, [0.0528, 0.3382])],
)
def test_the_limits_of_a_difference_are_the_published_ones(cli, interval, limits):
    """Newcombe (1998), table II: 56/70 against 48/80, by methods 1, 10 and 6."""
    found = observed(cli, 48, 80, 56, 70, *(["--interval", interval] if interval else []))
    assert found["difference_limits"] == pytest.approx(limits, abs=5e-5)
