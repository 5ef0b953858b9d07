"""A plan carried over to other sizes. The properties are the method's own; figures are from oracle.py."""

import json
import random
import re
from itertools import product
from pathlib import Path

import oracle
import pytest
from scipy import stats
from support import SIMON, SPECS, example, figures, files_in, solve

POINT = {"hypotheses": {"p0": 0.2, "p1": 0.45}, "targets": {"type1": 0.1, "power": 0.75}}
ONE_ARM = {"hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.45}, "k": "1/10", "k_f": 3}
RATES = {"rates": {"control": 0.3, "treatment": 0.7}}
ARMS = {"hypotheses": {"test": "BF+0", **RATES}, "k": "1/4", "k_f": 2}
THREE = {"looks": [10, 20, 30]}
PLANS = {
    "single-arm-one-stage": ONE_ARM | {"k": "auto", "looks": [25], "targets": {"freq_type1": 0.05}},
    "single-arm-two-stage": ONE_ARM | {"looks": [12, 30], "hypotheses": {"test": "point", "p0": 0.4}},
    "single-arm-sequential": ONE_ARM | THREE | {"stop_for_efficacy": True, "k": ["none", "1/30", "1/10"]},
    "two-arm-one-stage": ARMS | {"looks": [30], "targets": {"type1": 0.02, "freq_type1": 0.04}},
    "two-arm-two-stage": ARMS | {"looks": [16, 36]},
    "two-arm-sequential": ARMS | THREE | {"stop_for_efficacy": True},
    "predictive": POINT | THREE | {"theta_u": 0.95},
    "simon": POINT | {"stop_for_efficacy": True},
    "bop2": POINT | THREE | {"stop_for_efficacy": True, "search": {"grid": {"gamma": 1, "eta": 1}}},
    "optimal-boundary": POINT | THREE,
    "single-stage": POINT | {"toxicity": {"acceptable": 0.1, "unacceptable": 0.3, "false_stop": 0.1}},
    "go-no-go": THREE | {"hypotheses": {"lrv": 0.2, "tv": 0.45}, "go": {"lrv": 0.9}, "no_go": {"tv": 0.1}},
    "two-arm-go-no-go": THREE
    | {"hypotheses": {"lrv": 0, "tv": 0.3, "rates": {"control": 0.3}}, "stop_for_efficacy": True}
    | {"go": {"lrv": 0.95}, "no_go": {"tv": 0.1}},
    "two-arm-predictive": THREE | POINT | {"hypotheses": RATES, "theta_u": 0.98},
    "counts": {"hypotheses": POINT["hypotheses"], **THREE, "futility": [1, 4, 8], "efficacy": [6, 9, 11]},
    "two-arm-exact": POINT | {"hypotheses": RATES, "stages": 2, "search": {"interim_min": 10}},
}
every_plan = pytest.mark.parametrize("design", PLANS)


def departure(seed, plan):
    """Rising sizes, whose interims lie before the planned end."""
    chance, end = random.Random(seed), plan.looks[-1].total
    interims = sorted(chance.sample(range(4, end), chance.randint(0, 3)))
    sizes = [*interims, chance.randint(max([end - 5, *interims]) + 1, end + 8)]
    if plan.looks[0].control:
        share = chance.uniform(0.4, 0.6)
        sizes = [{"control": round(n * share), "treatment": n - round(n * share)} for n in sizes]
    return {"interims": sizes[:-1], "final": sizes[-1]}


@every_plan
@pytest.mark.parametrize("binding", [True, False])
def test_the_type1_error_holds_and_no_later_size_changes_an_earlier_look(design, binding):
    spec = PLANS[design] | {"design": design, "binding": binding}
    plan = solve(spec)
    targets = {name: value for name, value in spec.get("targets", {}).items() if "type1" in name}
    for seed in range(5):
        actual = departure(seed, plan)
        ran = solve(spec, actual=actual)
        for name, bound in (targets or {"freq_type1": plan.characteristics.freq_type1}).items():
            assert figures(ran)[name] <= bound * (1 + 1e-9)
        assert ran.planned.looks == plan.looks
        for count in range(1, len(actual["interims"]) + 1)[:2]:
            running = solve(spec, actual={"interims": actual["interims"][:count]})
            assert running.looks[:count] == ran.looks[:count]


@every_plan
def test_the_planned_sizes_give_the_plan(design):
    plan = solve(PLANS[design], design=design)
    ran = solve(PLANS[design], design=design, actual={"final": plan.looks[-1].total})
    assert (ran.looks, ran.characteristics, ran.parameters) == (
        plan.looks,
        plan.characteristics,
        plan.parameters,
    )


@every_plan
def test_every_command_works_on_a_departure(cli, design):
    spec = PLANS[design] | {"design": design}
    spec |= {"actual": departure(0, solve(spec))}
    printed = cli("calibrate", spec, "--no-plots", "--out", ".").out
    assert re.search(r"(?m)^Planned .* Actual .* Cut-offs$", printed)
    assert "Departure from the plan" in cli("report", "result.json", "--no-plots").text
    assert cli("check", "result.json", "--spec", spec).code == 0
    assert cli("simulate", "result.json", "--trials", "3000").code == 0
    stored = json.loads(Path("result.json").read_text())
    assert cli("power", "result.json", "--json").json["looks"] == stored["looks"]


def test_a_moved_end_succeeds_exactly_where_its_p_value_is_within_the_target(cli):
    for responders in range(9, 15):
        found = cli("analyze", SIMON, "--responders", f"{responders}/39", "--look", "final", "--json").json
        p_value = oracle.boundary_figures([17, 39], [3, responders - 1], 0.2)[0]
        assert found["estimate"]["p_value"] == pytest.approx(p_value)
        assert (found["decision"] == "efficacy") == (p_value <= 0.1)


def test_a_p_value_ignores_stops_that_are_not_binding(cli):
    """So it is a binomial tail, even for a count that only a trial that went on past its stop can reach."""
    spec = SIMON | {"looks": [17, 37], "r1": 3, "r": 11, "binding": False}
    for responders in (2, 12):
        found = cli("analyze", spec, "--responders", f"{responders}/37", "--json").json
        assert found["estimate"]["p_value"] == pytest.approx(stats.binom.sf(responders - 1, 37, 0.2))


def test_an_unplanned_size_gets_no_guess(cli):
    done = cli("analyze", SPECS / "lung-two-stage.yaml", "--responders", "11/27")
    assert "No decision: the design has no look at this size. Add --look interim or --look final" in done.text
    assert re.findall("Decision|would give", done.text) == []


def test_an_interim_takes_the_place_of_the_planned_one_that_it_corresponding_interim(cli):
    spec = PLANS["optimal-boundary"] | {"design": "optimal-boundary"}
    data = ("--responders", "5/22", "--look", "interim", "--json")
    looks = [
        cli("analyze", spec, *data, *more).json["look"]
        for more in ([], ["--earlier", "none"], ["--earlier", "9,20"])
    ]
    assert looks == [2, 1, 3]


@pytest.mark.parametrize(
    ("actual", "cause"),
    [
        ({"interims": [20, 15]}, "not increasing from 20 to 15"),
        ({"interims": [20], "final": 20}, "not increasing"),
        ({"interims": [54], "final": 60}, "at or past the planned end, 54"),
        ({"final": {"control": 9, "treatment": 40}}, "control shrinks from 10 to 9"),
    ],
)
def test_sizes_that_cannot_be_get_exit_2_and_the_cause(cli, actual, cause):
    done = cli("calibrate", example("riociguat") | {"actual": actual})
    assert (done.code, cause in done.err, files_in()) == (2, True, ["trial.yaml"])


def test_power_points_here_when_other_sizes_miss_the_type1_target(cli):
    assert "add actual: {" in cli("power", SIMON, "--n", "41").err


@pytest.mark.parametrize("design", ["simon", "optimal-boundary"])
@pytest.mark.parametrize("binding", [True, False])
def test_a_search_at_given_looks_equals_trying_every_boundary(design, binding):
    looks, sizes = [11, 28], []
    for boundary in product(range(11), range(28)):
        type1 = oracle.boundary_figures(looks, boundary if binding else (-1, boundary[1]), 0.2)[0]
        if type1 <= 0.1 and oracle.boundary_figures(looks, boundary, 0.45)[0] >= 0.75:
            sizes.append(oracle.boundary_figures(looks, boundary, 0.2)[1])
    assert solve(POINT, design=design, looks=looks, binding=binding).characteristics.en_h0 == pytest.approx(
        min(sizes)
    )


def test_simon_with_r1_given_takes_the_least_r_within_the_target():
    least = next(r for r in range(39) if oracle.boundary_figures([17, 39], [2, r], 0.2)[0] <= 0.1)
    assert solve(SIMON, looks=[17, 39], r1=2, targets={"type1": 0.1}).parameters == {"r1": 2, "r": least}


@pytest.mark.parametrize("search", [{"interim_max": 12}, {"objective": "freq_en_h1"}, {}])
def test_the_joint_search_with_the_new_keys_equals_trying_every_pair(search):
    spec = ONE_ARM | {"design": "single-arm-two-stage", "binding": False}
    spec |= {"targets": {"freq_power": 0.8, "freq_type1": 0.06}}
    pairs = [(a, b) for b in range(18, 27) for a in range(10, min(b, search.get("interim_max", b) + 1))]
    found = [result for pair in pairs if (result := solve(spec, looks=list(pair))).status == "feasible"]
    objective = search.get("objective", "en_h0")
    best = solve(spec, search=search | {"n_min": 18, "n_max": 26})
    assert figures(best)[objective] == pytest.approx(min(figures(result)[objective] for result in found))


def test_an_interim_that_the_plan_lacks_changes_no_figure():
    plan = ONE_ARM | {"design": "single-arm-one-stage", "looks": [25], "targets": {"ce_h0": 0.3}}
    as_it_ran = solve(plan | {"actual": {"interims": [9]}})
    assert [look.total for look in as_it_ran.looks] == [9, 25]
    for name in ("ce_h0", "freq_ce_h0", "power", "type1"):
        assert figures(as_it_ran)[name] == pytest.approx(figures(solve(plan))[name])


def test_the_plan_and_targets_of_both_kinds_fit_the_terminal(cli):
    spec = PLANS["two-arm-two-stage"] | {"design": "two-arm-two-stage", "actual": {"final": 40}}
    spec["targets"] = {"power": 0.5, "freq_type1": 0.2}
    lines = cli("calibrate", spec, "--no-plots", "--full").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert sum(line.endswith("Planned") for line in lines) == 2
