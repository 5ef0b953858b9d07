"""`power` at other sizes and schedules. Expected values come from SciPy and from enumeration."""

import re

import numpy as np
import oracle
import pytest
import yaml
from scipy import stats
from support import (
    MIRRORED,
    RIOCIGUAT,
    SIMON,
    SIMON_43,
    SPECS,
    THREE_LOOKS,
    example,
    files_in,
    paths_of,
    solve,
)


def power(cli, spec, *flags):
    done = cli("power", spec, *flags, "--json")
    assert done.code < 2, done.err
    return done


def _simon_power(fewest):
    return sum(stats.binom.pmf(y, 13, 0.4) * stats.binom.sf(fewest - y - 1, 22, 0.4) for y in range(4, 14))


@pytest.mark.parametrize("final", [80, 82])
def test_power_keeps_the_boundaries_of_the_planned_interims_of_a_spending_design(cli, final):
    planned = solve(example("spending"))
    moved = power(cli, SPECS / "spending.yaml", "--n", final).json
    assert moved["looks"][0]["efficacy"] == planned.looks[0].efficacy
    assert moved["parameters"]["efficacy_cutoff"][-1] == planned.parameters["efficacy_cutoff"][-1]


def test_power_says_when_it_spends_alpha_anew(cli):
    assert "all the cut-offs are new" in power(cli, SPECS / "spending.yaml", "--looks", "50,100").err


@pytest.mark.parametrize("flags", [("--n", 24), ("--n", 36), ("--n", 50), ("--looks", "12,22,32,38")])
def test_power_moves_both_stops_and_does_the_same_in_events(cli, flags):
    keys = {"design": "optimal-boundary", "looks": {"first": 10, "every": 10, "last": 40}}
    keys |= {"stop_for_efficacy": True, "targets": {"type1": 0.1, "power": 0.85}}
    responders = power(cli, SIMON_43 | keys, *flags).json
    events = power(cli, SIMON_43 | keys | {"hypotheses": MIRRORED}, *flags).json
    assert events["characteristics"] == pytest.approx(responders["characteristics"])
    assert responders["looks"][0]["efficacy"][0][0] == solve(SIMON_43, keys).looks[0].efficacy[0][0]


def test_power_takes_the_thresholds_of_the_nearest_planned_interim(cli):
    keys = {"design": "single-arm-sequential", "hypotheses": {"test": "direction", "p0": 0.2}, "k": "1/10"}
    moved = power(cli, keys | {"looks": [10, 20, 30], "k_f": [9, 5, 3]}, "--looks", "8,12,19,35")
    assert moved.json["parameters"]["k_f"] == [9, 9, 5, 3]


def test_every_total_is_split_in_the_ratio_of_a_plan_that_names_its_arms(cli):
    looks = [{"control": 10, "treatment": 20}, {"control": 20, "treatment": 40}]
    plan = {
        "design": "two-arm-two-stage",
        "hypotheses": {"test": "BF+0"},
        "k": "1/3",
        "k_f": 3,
        "looks": looks,
    }
    for flags in (("--n", 66, "--interim", 33), ("--looks", "33,66")):
        assert [look["control"] for look in power(cli, plan, *flags).json["looks"]] == [11, 22]
    assert power(cli, plan, "--stop-at", 57).json["stop_at"]["total"] == 57
    counts = ("--control", "5/21", "--treatment", "20/41", "--look", "final", "--earlier", 33)
    assert "33 (11, 22)" in cli("analyze", plan, *counts).out
    assert "Name the arms" in cli("calibrate", plan | {"actual": {"final": 66}}, "--no-plots").err


def test_power_names_the_way_to_the_adapted_design(cli):
    kept = power(cli, SIMON_43, "--n", 35)
    way = yaml.safe_load(re.search(r"add (actual: \{.*\}) to the spec", kept.err)[1])
    # By binomial sums: 3/13 with success from 13 of 35, and from 12 of 35.
    assert kept.json["characteristics"]["power"] == pytest.approx(_simon_power(13))
    assert solve(SIMON_43, way).characteristics.power == pytest.approx(_simon_power(12))


@pytest.mark.parametrize(
    ("flags", "said"),
    [(("--n", 10), "would end by its interim analysis at 13"), (("--looks", "3,12"), "counts do not fit")],
)
def test_power_refuses_in_terms_of_its_flags(cli, flags, said):
    done = cli("power", SIMON_43, *flags)
    assert (done.code, done.err.startswith(flags[0]), said in done.err) == (2, True, True)


def test_power_names_no_file_that_it_did_not_write(cli):
    assert ".csv" not in cli("power", "--n1", "10", "--n2", "10").text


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


def test_a_trial_cut_short_equals_enumeration(cli):
    """After 8 of 10 patients. Paths are in binary order, so each run of four shares its first eight."""
    paths, found = (
        paths_of(THREE_LOOKS),
        cli("power", THREE_LOOKS, "--stop-at", "8", "--json").json["stop_at"]["freq_h1"],
    )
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


def test_counts_moved_to_other_sizes_get_a_warning(cli):
    assert "kept as planned, although the sizes differ" in cli("power", SIMON, "--n", "40").err


def test_another_null_rate_is_said_to_move_the_counts_where_it_does(cli):
    """A posterior threshold is relative to p0, and Simon's counts are not."""
    moved = "the rule needs other counts than the plan's"
    assert moved in cli("power", SPECS / "lung-bop2.yaml", "--p0", "0.25").err
    assert moved not in cli("power", SPECS / "lung-simon.yaml", "--p0", "0.25").err


def test_a_kept_cut_off_is_said_to_count_the_patients_without_an_event(cli):
    spec = SIMON | {"hypotheses": MIRRORED}
    assert "They count the patients without an event" in cli("power", spec, "--n", "40").err
