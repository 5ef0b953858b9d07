"""Go and no-go, prediction in two arms, equivalence and references, against SciPy, mpmath and brute force."""

import math
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import oracle
import pytest
from scipy import integrate, stats
from support import LUNG, SPECS, TWO_ARMS, figures, solve

GO = {"design": "go-no-go", "hypotheses": {"lrv": 0.2, "tv": 0.35}, "go": {"lrv": 0.8}, "no_go": {"tv": 0.1}}
GO |= {"looks": [40]}


def test_go_and_no_go_follow_the_beta_tails_and_turn_with_bad_events():
    counts = np.arange(41)
    go, no_go = (
        stats.beta.sf(0.2, 1 + counts, 41 - counts) >= 0.8,
        stats.beta.sf(0.35, 1 + counts, 41 - counts) < 0.1,
    )
    events = solve(GO, hypotheses={"lrv": 0.8, "tv": 0.65, "lower_is_better": True})
    for result, step in ((solve(GO), 1), (events, -1)):
        assert (result.looks[0].region("futility")[0, ::step] == no_go).all()
        assert (result.looks[0].region("efficacy")[0, ::step] == go & ~no_go).all()
        assert result.characteristics.power == pytest.approx(
            stats.binom.pmf(counts, 40, 0.35) @ (go & ~no_go)
        )


@pytest.mark.parametrize("lower_is_better", [False, True])
def test_a_standard_is_a_control_arm_with_no_patients(cli, lower_is_better):
    spec = GO | {"hypotheses": {"lrv": 0.05, "tv": 0.2, "lower_is_better": lower_is_better}}
    spec |= {"priors": {"standard": [15, 35]}}
    arms = ((15, 35), (13, 29))[:: -1 if lower_is_better else 1]
    found = cli("analyze", spec, "--responders", "12/40", "--json").json
    assert found["posterior"]["probability_h1"] == pytest.approx(oracle.exceeds_by_quadrature(*arms, 0.05))
    assert cli("simulate", spec, "--trials", "20000").code == 0


@pytest.mark.parametrize("name", ["go-no-go", "two-arm-go-no-go"])
def test_people_read_go_no_go_and_consider(cli, name):
    path = SPECS / f"{name}.yaml"
    data = ["--responders", "2/15"] if name == "go-no-go" else ["--control", "9/20", "--treatment", "3/20"]
    texts = [
        cli(*command).text
        for command in (["calibrate", path], ["analyze", path, *data], ["simulate", path], ["compare", path])
    ]
    cli("report", path, "--no-plots", "--out", ".")
    texts.append(Path("report.md").read_text(encoding="utf-8").split("## Specification")[0])
    assert [re.findall(r"(?i)\b(?:efficacy|futil\w*|inconclusive)\b", text) for text in texts] == [[]] * 5


@pytest.mark.parametrize(
    ("keys", "code", "message"),
    [
        ({"hypotheses": {"lrv": 0.35, "tv": 0.2}}, 2, "target value must be the better one"),
        ({"hypotheses": {"lrv": 0.1, "tv": 0.5}, "priors": {"standard": [6, 4]}}, 2, "treatment rate at 1.1"),
        ({"go": {"lrv": [0.8, 0.9]}}, 2, "2 values for 1 look"),
        ({"go": {"tv": 0.99}, "looks": [3]}, 0, "go.tv, 0.99, can never be met"),
        ({"go": {"lrv": 0.5}}, 0, "No-go takes precedence"),
    ],
)
def test_criteria_that_cannot_work_get_their_cause(cli, keys, code, message):
    done = cli("calibrate", GO | keys, "--no-plots")
    assert (done.code, message in done.err) == (code, True)


@pytest.mark.parametrize(
    "keys", [{}, {"theta_u": 0.9}, {"binding": False}, {"search": {"objective": "en_h1"}, "theta_u": 0.8}]
)
def test_the_two_arm_predictive_search_equals_trying_every_pair_of_thresholds(keys):
    """With flat priors and 3 then 7 patients per arm, by exact fractions and convolution."""
    from scipy import signal

    def pmf(patients, control, treatment):
        return np.outer(oracle.binomial(patients, control), oracle.binomial(patients, treatment))

    posterior = np.array(
        [[float(oracle.exceeds((1 + c, 8 - c), (1 + t, 8 - t))) for t in range(8)] for c in range(8)]
    )
    moves = np.array([stats.betabinom.pmf(np.arange(8) - y, 4, 1 + y, 4 - y) for y in range(4)])
    least, objective = np.inf, keys.get("search", {}).get("objective", "en_h0")
    for success in (posterior >= value for value in np.unique(posterior)):
        chance = (moves @ success @ moves.T).round(12)
        early = chance > keys.get("theta_u", 1)
        for futile in (chance < value for value in np.unique(chance) if value <= keys.get("theta_u", 1)):

            def rejection(stopped, *rates, early=early, success=success):
                later = signal.convolve2d(pmf(3, *rates) * ~(stopped | early), pmf(4, *rates))
                return pmf(3, *rates)[early].sum() + later[success].sum()

            if (
                rejection(futile, 0.2, 0.75) >= 0.75
                and rejection(futile & keys.get("binding", True), 0.2, 0.2) <= 0.15
            ):
                least = min(
                    least, 14 - 8 * pmf(3, 0.2, 0.2 if objective == "en_h0" else 0.75)[futile | early].sum()
                )
    hypotheses = {"rates": {"control": 0.2, "treatment": 0.75}, "control_range": [0.2, 0.2]}
    found = solve(
        keys,
        design="two-arm-predictive",
        hypotheses=hypotheses,
        looks=[6, 14],
        targets={"power": 0.75, "type1": 0.15},
    )
    assert figures(found)[objective] == pytest.approx(least)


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


@pytest.mark.parametrize(
    "points",
    [
        [[0, 1], [0.4, 1], [0.4, 4], [1, 4]],
        [[0, 0], [0.3, 0], [0.35, 9], [0.4, 0.5], [0.45, 9], [0.5, 0.5], [0.55, 9], [1, 0]],
    ],
)
def test_an_evidence_value_whose_ratio_crosses_many_times_is_the_integral(cli, points):
    spec = LUNG | {"design": "predictive", "looks": [20], "theta_t": 0.5, "theta_l": 0, "nu": 0.7}
    found = cli("analyze", spec | {"reference": {"points": points}}, "--responders", "9/20", "--json").json
    rates = np.linspace(0.2, 1, 2_000_001)
    density = stats.beta.pdf(rates, 10, 12)
    inside = density >= 0.7 * np.interp(rates, *np.transpose(points))
    assert found["statistics"]["evidence_value"] == pytest.approx(
        integrate.trapezoid(density * inside, rates), abs=1e-5
    )
