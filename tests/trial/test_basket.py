"""Baskets, against the plain grid of basket_oracle.py and a sum over every way in which a trial can end."""

import csv
import json
import math
from itertools import product
from pathlib import Path

import basket_oracle as oracle
import numpy as np
import pytest
from scipy import special, stats
from support import solve

from bfdesign.simulation.basket_posterior import Ending, Posterior
from bfdesign.simulation.trials import simulate

VAGUE = {"mean": {"centre": 0, "sd": 100}, "alone": {"centre": 0, "sd": 100}}
# The borrowing, and for each cohort its (responders, patients) and then probability_h1, mean,
# probability_exchangeable and the interval. They are from oracle.posteriors with p0 = 0.2, cells=1000 and
# taus=30, and for the conflict reach=25. With 600 cells none moves by more than 3e-6.
HARD = {
    "no responders": (
        {},
        ((0, 10), [0.016188, 0.037903, 0.645535, 0.000804, 0.174383]),
        ((0, 25), [0.000494, 0.022599, 0.657017, 0.000665, 0.091026]),
    ),
    "only responders": (
        {},
        ((10, 10), [1.0, 0.951852, 0.899142, 0.800735, 0.99837]),
        ((25, 25), [1.0, 0.968196, 0.910492, 0.888304, 0.998687]),
    ),
    "2 beside 200": (
        {},
        ((1, 2), [0.744491, 0.37222, 0.517889, 0.04508, 0.859597]),
        ((44, 200), [0.752247, 0.220376, 0.50721, 0.166029, 0.279987]),
    ),
    "heterogeneity 0.05": (
        {"heterogeneity": 0.05},
        ((2, 20), [0.182507, 0.131118, 0.485465, 0.023633, 0.290813]),
        ((8, 30), [0.715418, 0.249566, 0.485445, 0.118675, 0.418656]),
    ),
    "heterogeneity 5": (
        {"heterogeneity": 5},
        ((0, 10), [0.023884, 0.040605, 0.542918, 0.000001, 0.197202]),
        ((8, 30), [0.780943, 0.263125, 0.325566, 0.126761, 0.428851]),
    ),
    "sd 100": (
        VAGUE,
        ((0, 10), [0.010776, 0.009335, 0.395142, 0.0, 0.136683]),
        ((8, 30), [0.77784, 0.263798, 0.395126, 0.124559, 0.433019]),
    ),
    "sd 100 and no responders": (
        VAGUE,
        ((0, 2), [0.004124, 0.002729, 0.599106, 0.0, 0.007377]),
        ((0, 10), [0.000271, 0.00074, 0.599106, 0.0, 0.002432]),
    ),
    "conflict": (
        {"exchangeable": 1, "heterogeneity": 0.2},
        ((0, 40), [0.022335, 0.091247, 1.0, 0.024173, 0.196655]),
        ((30, 40), [1.0, 0.655763, 1.0, 0.503779, 0.79287]),
    ),
}
every_hard_case = pytest.mark.parametrize("case", HARD.values(), ids=HARD)

GIVEN = {"design": "basket", "posterior": {"efficacy": 0.8}}
SMALL = {"p0": 0.2, "p1": 0.6, "looks": [3]}
STAGED = {"p0": 0.3, "p1": 0.7, "looks": [2, 5], "futility": [0]}
STRICT = STAGED | {"looks": [1, 2, 5], "futility": [-1, 1]}
UNBOUND = GIVEN | {"cohorts": [STRICT, SMALL], "binding": False}
TINY = {
    "equal cohorts": GIVEN | {"cohorts": [SMALL] * 3, "scenarios": [[0.5, 0.1, 0.3]]},
    "mixed classes": GIVEN | {"cohorts": [STAGED, SMALL, STAGED], "scenarios": [[0.25, 0.3, 0.8]]},
    "hierarchical": GIVEN
    | {"cohorts": [SMALL, STAGED], "borrowing": {"exchangeable": 1, "mean": {"centre": -0.5, "sd": 1}}},
    "non-binding futility": UNBOUND,
    "no borrowing": GIVEN | {"cohorts": [STAGED, SMALL], "borrowing": "none"},
}
every_tiny_basket = pytest.mark.parametrize("spec", TINY.values(), ids=TINY)


@every_hard_case
def test_an_analysis_has_the_posteriors_of_the_grid(cli, case):
    borrowing, *cohorts = case
    sizes = [SMALL | {"looks": [patients]} for (_, patients), _ in cohorts]
    counts = [f"--responders={responders}/{patients}" for (responders, patients), _ in cohorts]
    found = cli("analyze", GIVEN | {"cohorts": sizes, "borrowing": borrowing}, *counts, "--json").json
    for cohort, (_, expected) in zip(found["cohorts"], cohorts, strict=True):
        values = [cohort[key] for key in ("probability_h1", "mean", "probability_exchangeable")]
        assert values + cohort["interval"] == pytest.approx(expected, abs=1e-4)


@every_hard_case
def test_the_simulation_has_the_posteriors_of_the_grid(case):
    borrowing, *cohorts = case
    endings = [Ending(special.logit(0.2), patients, responders) for (responders, patients), _ in cohorts]
    offsets, sizes = [each.offset for each in endings], [each.patients for each in endings]
    found = Posterior(oracle.DEFAULTS | borrowing, offsets, sizes).of(endings, np.array([[0, 1]]))
    assert found[0] == pytest.approx([expected[0] for _, expected in cohorts], abs=3e-5)


class Enumeration:
    """Every joint outcome of a basket, with no use of the symmetry among equal cohorts."""

    def __init__(self, spec):
        self.cohorts, self.binding = spec["cohorts"], spec.get("binding", True)
        ways = [oracle.endings(each, 0.5) | oracle.endings(each, 0.5, self.binding) for each in self.cohorts]
        self.outcomes = list(product(*ways))
        borrowing = {"exchangeable": 0} if spec.get("borrowing") == "none" else spec.get("borrowing", {})
        self.null, self.working = ([cohort[key] for cohort in self.cohorts] for key in ("p0", "p1"))
        found = oracle.posteriors(borrowing, self.null, self.outcomes, 160, 12, 6, intervals=False)
        self.patients = np.array(self.outcomes)[..., 1]
        is_complete = self.patients == [cohort["looks"][-1] for cohort in self.cohorts]
        self.posteriors = found["probability_h1"] * is_complete

    def scenario(self, threshold, rates, stops=True):
        assert abs(self.posteriors - threshold).min() > 1e-4, "The grid is too coarse for so close a call."
        ways = [oracle.endings(*pair, stops) for pair in zip(self.cohorts, rates, strict=True)]
        mass = np.array([math.prod(map(lambda way, end: way.get(end, 0), ways, o)) for o in self.outcomes])
        success, is_null = self.posteriors >= threshold, np.less_equal(rates, self.null)
        return {
            "efficacy": list(mass @ success),
            "any": mass @ success.any(axis=1),
            "all": mass @ success.all(axis=1),
            "familywise": mass @ success[:, is_null].any(axis=1) if is_null.any() else None,
            "en": mass @ self.patients.sum(axis=1),
        }

    def of_each_cohort(self, threshold, own, others, stops):
        return [
            self.scenario(threshold, [*others[:at], own[at], *others[at + 1 :]], stops)["efficacy"][at]
            for at in range(len(own))
        ]


@every_tiny_basket
def test_every_figure_is_the_sum_over_all_outcomes(spec):
    result, every = solve(spec).to_dict(), Enumeration(spec)
    groups, null, working = result["groups"], every.null, every.working
    standard = [working[:count] + null[count:] for count in range(len(null) + 1)]
    assert groups["method"] == "exact"
    for scenario, rates in zip(groups["scenarios"], standard + spec.get("scenarios", []), strict=True):
        assert scenario["rates"] == rates
        for name, expected in every.scenario(0.8, rates).items():
            assert scenario[name] == pytest.approx(expected, abs=1e-7), (name, rates)
    assert groups["familywise"] == pytest.approx(every.scenario(0.8, null, every.binding)["any"], abs=1e-7)
    for name, extreme, *setting in (
        ("type1", max, null, null, every.binding),
        ("type1_among_working", max, null, working, every.binding),
        ("power", min, working, working, True),
        ("power_alone", min, working, null, True),
    ):
        expected = every.of_each_cohort(0.8, *setting)
        assert [cohort[name] for cohort in groups["cohorts"]] == pytest.approx(expected, abs=1e-7), name
        assert (result["characteristics"] | groups)[name] == pytest.approx(extreme(expected), abs=1e-7), name


@pytest.mark.parametrize("binding", [True, False])
@pytest.mark.parametrize("target", ["type1", "familywise", "type1_among_working"])
def test_a_searched_threshold_is_the_least_thousandth_that_holds_its_target(target, binding):
    spec = {"design": "basket", "cohorts": [STRICT, SMALL], "binding": binding}
    every = Enumeration(spec)

    def error(threshold):
        if target == "familywise":
            return every.scenario(threshold, every.null, binding)["any"]
        others = every.null if target == "type1" else every.working
        return max(every.of_each_cohort(threshold, every.null, others, binding))

    found = solve(spec, targets={target: 0.1}).to_dict()["parameters"]["efficacy"]
    assert found == round(found, 3)
    assert error(found) <= 0.1 < error(found - 0.001)


def disagreeing(result, trials=10_000):
    return [name for name, figure in simulate(result, {}, trials, 1).figures.items() if not figure.agrees]


@every_tiny_basket
def test_the_simulation_agrees(cli, spec):
    done = cli("simulate", spec, "--trials", "10000", "--json")
    extremes = {"type1", "power", "groups.power_alone", "groups.type1_among_working", "groups.familywise"}
    assert extremes | {"groups.scenarios.1.efficacy.1", "groups.scenarios.2.en"} <= set(done.json["figures"])
    assert (done.code, done.json["agrees"]) == (0, True)


def test_the_simulation_names_just_the_figures_that_were_tampered_with():
    result = solve(UNBOUND).to_dict()
    groups = result["groups"]
    result["characteristics"]["power"] += 0.03
    groups["power_alone"] -= 0.03
    groups["familywise"] = groups["scenarios"][0]["familywise"]  # That of a trial whose stops bind.
    groups["scenarios"][1]["efficacy"][1] += 0.03
    groups["scenarios"][2]["en"] += 0.1
    names = ["power_alone", "familywise", "scenarios.1.efficacy.1", "scenarios.2.en"]
    assert disagreeing(result) == ["power", *(f"groups.{name}" for name in names)]


def test_the_simulation_catches_figures_from_another_model():
    result = solve(TINY["hierarchical"]).to_dict()
    result["spec"]["borrowing"]["exchangeable"] = 0
    assert "type1" in disagreeing(result)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_posterior_within_numerical_error_of_the_threshold_may_fall_on_either_side(side):
    spec = TINY["no borrowing"] | {"cohorts": [SMALL] * 2}
    posterior = Enumeration(spec).posteriors[5, 0]  # One responder of three.
    result = solve(spec, posterior={"efficacy": float(posterior + side * 1e-3)}).to_dict()
    result["parameters"]["efficacy"] = posterior - side * 5e-5
    assert disagreeing(result) == []
    result["parameters"]["efficacy"] = posterior - side * 1e-3
    assert "type1" in disagreeing(result)


@pytest.fixture
def too_large(monkeypatch):
    """A small basket, past a lowered limit on outcomes."""
    monkeypatch.setattr("bfdesign.spec.limits.BASKET_OUTCOMES", 1)
    return GIVEN | {"cohorts": 2, "hypotheses": {"p0": 0.2, "p1": 0.6}, "looks": [2, 6], "futility": [0]}


def test_a_simulated_basket_has_standard_errors_that_cover_the_sum_over_all_outcomes(cli, too_large):
    groups = cli("calibrate", too_large, "--json", "--no-plots").json["groups"]
    every = Enumeration({"cohorts": [SMALL | {"looks": [2, 6], "futility": [0]}] * 2})
    assert (groups["method"], groups["trials"]) == ("simulated", 10_000)
    for scenario in groups["scenarios"]:
        expected = every.scenario(0.8, scenario["rates"])
        error = math.sqrt(expected["any"] * (1 - expected["any"]) / 10_000)
        assert scenario["standard_errors"]["any"] == pytest.approx(error, rel=0.1)
        assert scenario["any"] == pytest.approx(expected["any"], abs=4 * error)
        assert scenario["en"] == pytest.approx(expected["en"], abs=1e-7)


def test_the_simulation_allows_for_the_error_of_a_simulated_result(too_large):
    result = solve(too_large).to_dict()
    scenario, name = result["groups"]["scenarios"][2], "groups.scenarios.2.all"
    found = simulate(result, {}, 50_000, 1)
    assert found.agrees
    # This is 3 standard errors of the result's 10,000 trials, and over 6 of the simulation's own.
    scenario["all"] = found.figures[name].estimate + 0.015
    assert disagreeing(result, 50_000) == []
    scenario["all"] += 0.03
    assert disagreeing(result) == [name]


@pytest.mark.parametrize(
    "command",
    [
        ["calibrate"],
        ["power", "--n", "7"],
        ["report"],
        ["compare", "other.yaml"],
        ["sweep", "--vary", "posterior.efficacy=0.8,0.9", "--jobs", "1"],
    ],
    ids=lambda command: command[0],
)
def test_a_simulated_basket_says_so_on_the_screen_and_in_each_file(cli, too_large, command):
    Path("other.yaml").write_text(json.dumps(too_large | {"looks": [3, 6]}))
    arguments = command[0], too_large, *command[1:], "--no-plots", "--out", "out"
    assert "simulated" in cli(*arguments).text.lower()
    assert "simulated" in cli(*arguments, "--json").out
    files = [path for path in Path("out").iterdir() if path.suffix in (".json", ".md", ".html", ".csv")]
    texts = {path.name: path.read_text(encoding="utf-8") for path in files if not path.name.startswith(".")}
    with_figures = {name: text for name, text in texts.items() if "power" in text.lower()}
    assert with_figures
    for name, text in with_figures.items():
        if name.endswith(".csv"):
            assert {row.get("simulated_trials") for row in csv.DictReader(text.splitlines())} == {"10000"}
        else:
            assert "simulated" in text.lower(), name


def test_the_check_of_a_simulated_basket_does_not_call_its_figures_exact(cli, too_large):
    done = cli("simulate", too_large, "--trials", "2000")
    assert done.code == 0
    assert "exact" not in done.text.lower()
    assert "earlier simulated figure" in done.text


def test_without_borrowing_both_neighbouring_cut_offs_are_given():
    """They are 6 and 5 responders of 18, whose binomial tails SciPy gives."""
    spec = {"design": "basket", "cohorts": 4, "hypotheses": {"p0": 0.1, "p1": 0.35}, "looks": [18]}
    alone = solve(spec, targets={"type1": 0.025}).groups.without_borrowing
    assert [alone.type1, alone.looser_type1] == pytest.approx(stats.binom.sf([5, 4], 18, 0.1))
    assert [alone.power, alone.looser_power] == pytest.approx(stats.binom.sf([5, 4], 18, 0.35))


def test_the_results_of_a_basket_at_other_sizes_have_the_error_rates_of_those_sizes(cli):
    """With no borrowing and no stop, a cohort of 12 succeeds from some count on, a binomial tail."""
    spec = {
        "design": "basket",
        "cohorts": 2,
        "hypotheses": {"p0": 0.2, "p1": 0.5},
        "looks": [10],
        "borrowing": {"exchangeable": 0},
        "posterior": {"efficacy": 0.9},
    }

    def analysed(count):
        return cli("analyze", spec, *["--responders", f"{count}/12"] * 2, "--json").json

    fewest = next(count for count in range(13) if analysed(count)["cohorts"][0]["decision"] == "efficacy")
    actual = analysed(fewest)["error_rates"]["actual"]
    assert actual["type1"] == pytest.approx(stats.binom.sf(fewest - 1, 12, 0.2))
    assert actual["power"] == pytest.approx(stats.binom.sf(fewest - 1, 12, 0.5))
    assert actual["familywise"] == pytest.approx(1 - stats.binom.cdf(fewest - 1, 12, 0.2) ** 2)
