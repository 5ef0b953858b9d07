"""Tests as protocols state them: two-sided, large-sample, with a margin, with spending, and with dropout."""

import itertools
import math

import numpy as np
import pytest
from scipy import optimize, stats
from support import SIMON, example, solve

from bfdesign import analyze
from bfdesign.exact.lattice import Size
from bfdesign.result import rule_of


def spec(statistic, test="two-sided", looks=((9, 14),), **hypotheses):
    return {
        "design": "two-arm-exact",
        "statistic": statistic,
        "hypotheses": {"test": test, "rates": {"control": 0.3, "treatment": 0.6}} | hypotheses,
        "targets": {"alpha": 0.05},
        "looks": [{"control": control, "treatment": treatment} for control, treatment in looks],
    }


def p_value(statistic, test, in_control, controls, in_treatment, treated):
    result = solve(spec(statistic, test, [(controls, treated)]))
    return analyze(result, control=(in_control, controls), treatment=(in_treatment, treated)).statistics[
        "p_value"
    ]


@pytest.mark.parametrize(
    ("counts", "expected"),
    [
        ((12, 40, 22, 40), (0.02371864263, 0.04180152049, 0.04107968623, 0.02090076025)),
        ((1, 10, 13, 20), (0.004419989265, 0.013957374538, 0.006696651674, 0.006978687269)),
        ((0, 15, 4, 9), (0.004677734981, 0.023651616655, 0.011857707510, 0.011825808328)),
        ((7, 30, 2, 31), (0.06307521522, 0.13424150014, 0.08068479596, 0.93287924993)),
    ],
)
def test_the_p_values_are_those_of_r(counts, expected):
    """R 4.2.2: prop.test without and with its correction, fisher.test, and the one-sided prop.test."""
    tests = [
        ("chi-square", "two-sided"),
        ("yates", "two-sided"),
        ("fisher", "two-sided"),
        ("yates", "one-sided"),
    ]
    assert [p_value(*test, *counts) for test in tests] == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("statistic", ["chi-square", "yates", "fisher"])
@pytest.mark.parametrize("size", [(9, 14), (12, 12)])
def test_a_two_sided_test_rejects_where_scipy_does_and_the_worse_side_is_harm(statistic, size):
    look = rule_of(solve(spec(statistic, looks=[size]))).final
    for control, treatment in np.ndindex(Size(*size).shape):
        table = [[control, size[0] - control], [treatment, size[1] - treatment]]
        if statistic == "fisher" or control + treatment in (0, sum(size)):
            p = stats.fisher_exact(table).pvalue
        else:
            p = stats.chi2_contingency(table, correction=statistic == "yates").pvalue
        side = "efficacy" if treatment / size[1] > control / size[0] else "harm"
        assert look.decide((control, treatment), final=True) == (side if p <= 0.05 else "futility")


@pytest.mark.parametrize("test", ["one-sided", "two-sided"])
def test_barnard_s_own_p_value_is_scipy_s(test):
    alternative = "greater" if test == "one-sided" else "two-sided"
    expected = stats.barnard_exact([[10, 2], [4, 7]], alternative, n=256).pvalue
    assert p_value("barnard", test, 2, 9, 10, 14) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("lower_is_better", [False, True])
def test_the_score_with_a_margin_uses_the_rates_that_scipy_s_optimiser_finds(lower_is_better):
    def negative_log_likelihood(rate):
        return -stats.binom.logpmf(7, 9, rate) - stats.binom.logpmf(12, 14, rate - 0.2)

    rate = optimize.minimize_scalar(negative_log_likelihood, bounds=(0.2, 1), options={"xatol": 1e-11}).x
    z = (12 / 14 - 7 / 9 + 0.2) / math.sqrt(rate * (1 - rate) / 9 + (rate - 0.2) * (1.2 - rate) / 14)
    rates = {"control": 0.5, "treatment": 0.5}
    result = solve(spec("chi-square", "one-sided", margin=-0.2, rates=rates, lower_is_better=lower_is_better))
    control, treatment = ((2, 9), (2, 14)) if lower_is_better else ((7, 9), (12, 14))
    found = analyze(result, control=control, treatment=treatment).statistics
    assert found == pytest.approx({"z": z, "p_value": stats.norm.sf(z)}, rel=1e-6)


def test_one_arm_rejects_where_scipy_s_exact_limits_exclude_p0():
    hypotheses = {"test": "two-sided", "p0": 0.45, "p1": 0.75}
    result = solve(design="single-stage", hypotheses=hypotheses, targets={"alpha": 0.05}, looks=[29])
    assert result.warnings == []
    for responders in range(30):
        low, high = stats.binomtest(responders, 29).proportion_ci()
        expected = "efficacy" if low > 0.45 else "harm" if high < 0.45 else "futility"
        found = analyze(result, responders=(responders, 29))
        assert (found.decision, found.statistics["p_value"] <= 0.05) == (expected, expected != "futility")


def worst_rejection_by(rule, looks):
    """By enumerating the first looks' outcomes, over a fine grid of the common rate."""
    rates, total = np.linspace(0, 1, 401), np.zeros(401)
    sizes = [Size(0, 0), *(look.size for look in rule.looks)]
    running = {(0, 0): np.ones(401)}
    for look, (before, size) in zip(rule.looks[:looks], itertools.pairwise(sizes), strict=False):
        added = size.control - before.control
        masses = stats.binom.pmf(np.arange(added + 1)[:, None], added, rates)
        arrived = {}
        for ((control, treatment), mass), i, j in itertools.product(running.items(), *[range(added + 1)] * 2):
            counts = control + i, treatment + j
            arrived[counts] = arrived.get(counts, 0) + mass * masses[i] * masses[j]
        total += sum(mass for counts, mass in arrived.items() if look.rejects[counts])
        running = {counts: mass for counts, mass in arrived.items() if look.goes_on[counts]}
    return total.max()


@pytest.mark.parametrize("actual", [{}, {"interims": [20], "final": 34}])
def test_two_sided_spending_stays_within_the_gamma_function_at_planned_and_actual_sizes(actual):
    rule = rule_of(solve(spec("barnard", looks=[(8, 8), (16, 16)]), spending={"gamma": 1}, actual=actual))
    allowed = 0.05 * (1 - math.exp(-rule.looks[0].size.total / 32)) / (1 - math.exp(-1))
    assert 0.5 * allowed < worst_rejection_by(rule, 1) <= allowed
    assert 0.04 < worst_rejection_by(rule, 2) <= 0.05
    assert rule.looks[0].harm.any()


def test_listed_cut_offs_give_the_design_that_spending_found():
    found = solve(example("spending"))
    listed = example("spending") | {"spending": None, "efficacy_cutoff": found.parameters["efficacy_cutoff"]}
    assert solve(listed).looks == found.looks


def test_a_nominal_level_is_no_target_unless_type1_is_given(cli):
    liberal = spec("wald", looks=[(10, 10)])
    done = cli("calibrate", liberal, "--no-plots")
    assert (done.code, "nominal 0.05" in done.out, "statistic: barnard" in done.err) == (0, True, True)
    assert solve(liberal, targets={"alpha": 0.05, "type1": 0.05}).reason.code == "targets_missed"


def test_a_large_sample_test_keeps_its_level_at_other_sizes():
    moved = solve(spec("wald", looks=[(20, 20)]), actual={"final": {"control": 10, "treatment": 11}})
    assert moved.looks == solve(spec("wald", looks=[(10, 11)])).looks


def test_dropout_leads_the_answer_and_the_report_s_flag_overrides_it(cli):
    """By hand: 76 / 0.9 rounds up to 85, and 76 / 0.8 is 95."""
    trial = example("chi-square")
    text = cli("calibrate", trial, "--no-plots").text
    assert "Enrol 170 patients (85 control, 85 treatment), to have 152 evaluable after 10% dropout." in text
    assert cli("report", trial, "--no-plots", "--json").json["enrol"]["total"] == 170
    assert cli("report", trial, "--no-plots", "--json", "--dropout", "20%").json["enrol"]["total"] == 190


@pytest.mark.parametrize(
    ("trial", "remedy"),
    [
        (spec("barnard", margin=-0.1), "write test: one-sided and alpha: 0.025"),
        (spec("fisher", "one-sided", margin=-0.1), "Use statistic: barnard"),
        (spec("wald") | {"targets": {"type1": 0.05}}, "Add one like alpha"),
        (spec("barnard") | {"spending": "pocock"}, "search.fractions"),
        (spec("yates", looks=[(5, 5), (9, 9)]) | {"spending": "pocock"}, "list its p-values"),
        (spec("barnard", looks=[(5, 5), (9, 9), (12, 12)]), "Add spending"),
        (spec("barnard", looks=[(5, 5), (9, 9)]) | {"efficacy_cutoff": [3, 2, 2]}, "one per look"),
        (SIMON | {"targets": {"alpha": 0.1, "type1": 0.1, "power": 0.8}}, "Keep one"),
        (example("riociguat") | {"targets": {"alpha": 0.05}}, "freq_type1"),
    ],
)
def test_a_combination_with_no_meaning_is_refused_with_what_to_write(cli, trial, remedy):
    done = cli("validate", trial)
    assert (done.code, remedy in done.err) == (2, True)
