"""The analysis of counts. Expected values come from SciPy and from enumeration."""

from fractions import Fraction
from itertools import product

import oracle
import pytest
from scipy import integrate, stats
from support import RIOCIGUAT, SIMON, SPECS, THREE_LOOKS, TWO_ARMS, example, inside, paths_of, solve


@pytest.mark.parametrize(("flags", "side"), [([], "greater"), (["--lower-is-better"], "less")])
@pytest.mark.parametrize("responders", [0, 7, 20])
def test_with_no_design_the_inference_is_the_exact_binomial_one(cli, flags, side, responders):
    done = cli("analyze", "--responders", f"{responders}/20", "--p0", "0.2", *flags, "--json").json
    limits = stats.binomtest(responders, 20).proportion_ci()
    assert done["estimate"]["p_value"] == pytest.approx(stats.binomtest(responders, 20, 0.2, side).pvalue)
    assert done["estimate"]["confidence_limits"] == pytest.approx(list(limits), abs=1e-8)
    posterior = stats.beta(1 + responders, 21 - responders)
    assert done["posterior"]["probability_h1"] == pytest.approx(
        posterior.cdf(0.2) if flags else posterior.sf(0.2)
    )


def test_an_analysis_says_what_go_and_no_go_mean_at_its_look(cli):
    interim, final = (
        cli("analyze", SPECS / "go-no-go.yaml", "--responders", counts).text for counts in ("5/15", "14/50")
    )
    assert ("The rule here is no-go if" in interim, "otherwise go if" in interim) == (True, False)
    assert "otherwise go if" in final


@pytest.mark.parametrize("binding", [True, False])
def test_an_adjusted_estimate_says_if_it_counts_a_stop_that_is_not_binding(cli, binding):
    done = cli(
        "analyze", SIMON | {"binding": binding, "looks": [17, 37], "r1": 3, "r": 11}, "--responders", "12/37"
    )
    assert ("As the futility stops are non-binding" in done.text) == (not binding)


def test_the_estimate_is_unbiased_and_its_limits_invert_the_stage_wise_tails(cli):
    paths = paths_of(THREE_LOOKS)

    def rank(index, verdict):
        return (4 - index if verdict[0] == "efficacy" else index, verdict[1])

    def tail(rate, observed, sign):
        return sum(
            oracle.at_rates(0, rate, c, t)
            for c, t, *end in paths
            if (rank(*end) > observed) - (rank(*end) < observed) != -sign
        )

    estimates = {}
    for index, verdict in {(index, verdict) for *_, index, verdict in paths}:
        data = f"{verdict[1]}/{THREE_LOOKS['looks'][index]}"
        found = estimates[index, verdict] = cli(
            "analyze", THREE_LOOKS, "--responders", data, "--level", "90%", "--json"
        ).json["estimate"]
        observed, (low, high) = rank(index, verdict), found["confidence_limits"]
        assert found["p_value"] == pytest.approx(tail(0.3, observed, 1))
        assert low == 0 or tail(low, observed, 1) == pytest.approx(0.05, abs=1e-7)
        assert high == 1 or tail(high, observed, -1) == pytest.approx(0.05, abs=1e-7)
    for rate in (Fraction(1, 10), Fraction(2, 3)):
        mean = sum(
            oracle.at_rates(0, rate, c, t) * estimates[index, verdict]["unbiased"]
            for c, t, index, verdict in paths
        )
        assert mean == pytest.approx(float(rate), abs=1e-10)


def test_events_mirror_responders(cli):
    """clinfun 1.1.5 gives 0.3377 and 0.0488 for 12 responders of 37."""
    spec = SIMON | {"hypotheses": {"p0": 0.8, "p1": 0.6, "lower_is_better": True}}
    found = cli("analyze", spec, "--responders", "25/37", "--json").json
    assert found["decision"] == "efficacy"
    assert (found["estimate"]["unbiased"], found["estimate"]["p_value"]) == pytest.approx(
        (1 - 0.3377, 0.0488), abs=1e-4
    )
    assert "26 or fewer events" in cli("calibrate", spec, "--no-plots").text


def test_posterior_summaries_and_the_forecast_equal_scipy(cli):
    found = cli("analyze", RIOCIGUAT, "--control", "3/10", "--treatment", "6/10", "--json").json
    control, treatment = stats.beta(4, 8), stats.beta(7, 5)
    assert found["posterior"]["control"]["interval"] == pytest.approx(control.interval(0.95))
    for limit, tail in zip(found["posterior"]["difference"]["interval"], (0.025, 0.975), strict=True):
        below = integrate.quad(lambda x, limit=limit: control.pdf(x) * treatment.cdf(x + limit), 0, 1)[0]
        assert below == pytest.approx(tail, abs=1e-7)
    success = solve(example("riociguat")).looks[-1].region("efficacy")[3:21, 6:24]
    wanted = stats.betabinom.pmf(range(18), 17, 4, 8) @ success @ stats.betabinom.pmf(range(18), 17, 7, 5)
    assert found["predictive_probability"] == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("name", "data", "would"),
    [
        ("lung-simon", "2/16", None),
        ("lung-two-stage", "0/6", "futility"),
        ("lung-bop2", "9/12", "efficacy"),
        ("lung-pp", "15/38", "efficacy"),
    ],
)
def test_an_unplanned_size_gets_evidence_and_a_warning_but_no_decision(cli, name, data, would):
    done = cli("analyze", SPECS / f"{name}.yaml", "--responders", data, "--json")
    assert (done.code, done.json["decision"], done.json["decision_by_thresholds"]) == (0, None, would)
    assert "no planned look" in done.err


def test_a_count_that_the_design_cannot_reach_gets_no_estimate(cli):
    done = cli("analyze", SIMON, "--responders", "2/37", "--json")
    assert (done.json["estimate"]["unbiased"], "would have stopped" in done.err) == (None, True)


def test_a_bayes_factor_beyond_floats_is_null_in_json_and_a_number_in_text(cli):
    arguments = ["analyze", "--control", "0/2000", "--treatment", "2000/2000", "--test", "BF+-"]
    assert cli(*arguments, "--json").json["bf10"] is None
    assert "e+1202: extreme evidence for H1" in cli(*arguments).text  # 2769.6 / ln 10


def test_lower_is_better_mirrors_the_default_test(cli):
    plain, mirror = (
        cli("power", "--n1", "9", "--n2", "9", *flag, "--json").json for flag in ([], ["--lower-is-better"])
    )
    assert mirror["characteristics"] == pytest.approx(plain["characteristics"])


def test_a_bayes_factor_that_decides_nothing_is_shown_only_on_request_and_marked_so(cli):
    assert "BF01" not in cli("analyze", SIMON, "--responders", "10/37").text
    assert "For information only: BF01" in cli("analyze", SIMON, "--responders", "10/37", "--full").text
    deciding = cli("analyze", TWO_ARMS, "--control", "3/10", "--treatment", "5/10").text
    assert ("BF01 =" in deciding, "For information only" in deciding) == (True, False)


def test_an_archived_design_is_analysed_without_its_search(cli, monkeypatch):
    cli("calibrate", example("riociguat"), "--no-plots", "--out", ".")
    monkeypatch.delattr("bfdesign.search.two_stages.PairSearch.run")
    found = cli("analyze", "result.json", "--control", "9/10", "--treatment", "1/10", "--json")
    assert found.json["decision"] == "futility"


@pytest.mark.parametrize(("responders", "patients"), [(9, 20), (10, 40), (30, 40)])
def test_a_two_sided_design_orders_its_endings_by_the_observed_rate(cli, responders, patients):
    """By summing over both stages' counts."""
    spec = {"design": "single-arm-two-stage", "hypotheses": {"test": "point", "p0": 0.5}, "looks": [20, 40]}
    spec |= {"k": "1/10", "k_f": 3}
    stops, tail = solve(spec).looks[0].futility, 0
    for (first, mass), (second, chance) in product(enumerate(oracle.binomial(20, 0.5)), repeat=2):
        rate = first / 20 if inside(stops, first) else (first + second) / 40
        tail += mass * chance * (rate >= responders / patients)
    found = cli("analyze", spec, "--responders", f"{responders}/{patients}", "--json").json
    assert found["estimate"]["p_value"] == pytest.approx(tail)


def test_an_evidence_value_is_not_called_the_posterior_probability(cli):
    """The spec leaves nu at 0, and four-step raises it. The posterior probability is from scipy.stats."""
    posterior = f"P(H1 | data) = {stats.beta.sf(0.2, 12.2, 24.8):.4f}"
    assert posterior in cli("analyze", SPECS / "lung-pp.yaml", "--responders", "12/36").text
    raised = cli("analyze", SPECS / "lung-pev.yaml", "--responders", "12/36").text
    assert ("The evidence value =" in raised, "P(H1 | data)" in raised) == (True, False)
