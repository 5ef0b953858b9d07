"""Departures from the protocol, and observed data. Expected values come from SciPy and from enumeration."""

from fractions import Fraction
from itertools import product

import numpy as np
import oracle
import pytest
from scipy import integrate, stats
from support import SIMON, SPECS, TWO_ARMS, example, files_in, inside, solve

RIOCIGUAT = SPECS / "riociguat.yaml"
SMALL = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.3, "p1": 0.6},
    "looks": [3, 6, 10],
}
SMALL |= {"k": 0.1, "k_f": 2, "stop_for_efficacy": True}


def test_power_without_a_spec_says_what_it_assumed_and_writes_nothing(cli):
    """Kelter (2026) gives 71.04%."""
    done = cli("power", "--n1", "60", "--n2", "59")
    assert all(
        words in done.text for words in ("Power 0.7104", "BF+0", "k=1/3", "k_f=3", "Beta(1, 1) (default)")
    )
    assert (done.code, files_in()) == (0, [])


@pytest.mark.parametrize(
    ("arguments", "changes"),
    [
        (
            [RIOCIGUAT, "--n-control", "25", "--n-treatment", "28"],
            {"looks": [20, {"control": 25, "treatment": 28}]},
        ),
        ([RIOCIGUAT, "--n", "60.0", "--interim", "30", "--k", "5%"], {"looks": [30, 60], "k": 0.05}),
        ([RIOCIGUAT, "--looks", "20:60:20"], {"looks": [20, 40, 60], "design": "two-arm-sequential"}),
        ([SPECS / "riociguat-one-stage.yaml", "--n", "54", "--interim", "20"], {"looks": [20, 54]}),
        (
            [
                *("--n1", "27", "--n2", "27", "--interim", "20", "--k", "0,1", "--rate-control", ".4"),
                *("--rate-treatment", "60%", "--design-h1", "{control: Beta(1, 3), treatment: [3, 1]}"),
            ],
            {"looks": [20, 54]},
        ),
    ],
)
def test_power_equals_the_spec_with_those_sizes(cli, arguments, changes):
    wanted = solve(example("riociguat"), changes, search=None).to_dict()
    assert cli("power", *arguments, "--json").json["characteristics"] == wanted["characteristics"]


def test_another_schedule_keeps_the_calibrated_thresholds(cli):
    planned = solve(example("lung-pp"))
    done = cli("power", SPECS / "lung-pp.yaml", "--looks", "10,20,36", "--json").json
    assert done["parameters"] == planned.parameters
    assert done["looks"][1]["futility"] == planned.looks[10].futility


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["power", SPECS / "lung-simon.yaml", "--n1", "17", "--n2", "37"], "For a single arm give --n"),
        (["power", "--n1", "60"], "--n2: is missing"),
        (["power", "--n", "40"], "--p0: is missing"),
        (["power", "--n1", "60", "--n2", "59", "--k", "10"], "--k: 10 is not below 1"),
        (["power", "--n1", "6000", "--n2", "59"], "limit of 5,000"),
        (["power", RIOCIGUAT, "--stop-at", "54"], "not below the final size"),
        (["analyze", "--responders", "18/17", "--p0", "0.2"], "more responders than patients"),
        (["analyze", "--control", "3/10"], "--treatment 48/59"),
        (["analyze", RIOCIGUAT, "--responders", "3/10"], "do not fit"),
        (
            ["analyze", RIOCIGUAT, "--control", "3/10", "--treatment", "3/10", "--test", "BF01"],
            "fixes its test",
        ),
        (["report", RIOCIGUAT, "--dropout", "10"], "Write 0.1 or 10%"),
    ],
)
def test_a_wrong_call_gets_exit_2(cli, arguments, message):
    done = cli(*arguments)
    assert (done.code, done.out, message in done.err, files_in()) == (2, "", True, [])


def paths_of(spec):
    """Every order of outcomes, with the look and conclusion that end it."""
    looks = solve(spec).looks

    def decide(index, _, treatment):
        names = [name for name in ("futility", "efficacy") if looks[index].region(name)[0, treatment[0]]]
        return (*(names or ["inconclusive"]), treatment[0]) if names or index == len(looks) - 1 else None

    return list(oracle.all_paths([(0, look.total) for look in looks], decide))


def test_a_trial_cut_short_equals_enumeration(cli):
    """After 8 of 10 patients. Paths are in binary order, so each run of four shares its first eight."""
    paths, found = paths_of(SMALL), cli("power", SMALL, "--stop-at", "8", "--json").json["stop_at"]["freq_h1"]
    wanted = dict.fromkeys(found, 0)
    for start in range(0, len(paths), 4):
        rest, y = paths[start : start + 4], paths[start][1][0]
        mass, wins = 0.6**y * 0.4 ** (8 - y), [verdict[0] == "efficacy" for *_, verdict in rest]
        wanted["success" if all(wins) else "futility" if rest[0][2] < 2 else "undecided"] += mass
        chances = [
            oracle.beta_function(1 + end, 11 - end) / oracle.beta_function(1 + y, 9 - y)
            for _, (end, _), *_ in rest
        ]
        wanted["mean_predictive_probability"] += mass * float(np.dot(chances, wins))
    assert found == pytest.approx(wanted, abs=1e-10)


def test_the_estimate_is_unbiased_and_its_limits_invert_the_stage_wise_tails(cli):
    paths = paths_of(SMALL)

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
        data = f"{verdict[1]}/{SMALL['looks'][index]}"
        found = estimates[index, verdict] = cli(
            "analyze", SMALL, "--responders", data, "--level", "90%", "--json"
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


def test_counts_moved_to_other_sizes_get_a_warning(cli):
    assert "kept as planned, although the sizes differ" in cli("power", SIMON, "--n", "40").err


def test_a_bayes_factor_that_decides_nothing_is_marked_so(cli):
    assert "For information only: BF01" in cli("analyze", SIMON, "--responders", "10/37").text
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
