"""Several treatments, against a sum over every course that a tiny trial can take."""

import math
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from support import SIMON_43, SPECS, example, inside, protocol, solve

from bfdesign import InputError


def sizes(*pairs):
    return [{"control": control, "treatment": treatment} for control, treatment in pairs]


RATES = {"control": 0.2, "treatment": 0.7}
SHARED = {
    "design": "two-arm-sequential",
    "treatments": 2,
    "hypotheses": {"test": "BF+-", "rates": RATES},
    "k": 0.4,
    "k_f": 1.5,
    "stop_for_efficacy": True,
    "looks": sizes((2, 2), (3, 5)),
    "scenarios": [[0.1, 0.5]],
}
TWO_SIDED = SHARED | {
    "hypotheses": {"test": "BF01", "rates": {"control": 0.4, "treatment": 0.8}},
    "k": 0.5,
    "scenarios": [[0.1, 0.4], [0.9, 0.1]],
}
FEWER = {"lower_is_better": True, "rates": {"control": 0.7, "treatment": 0.2}}
SIDE_BY_SIDE = {
    "design": "counts",
    "treatments": 3,
    "hypotheses": {"p0": 0.2, "p1": 0.6},
    "looks": [2, 5],
    "futility": [0, 1],
    "efficacy": [2, 2],
    "scenarios": [[0.1, 0.4, 0.7]],
}
WINNER = {"design": "selection", "treatments": 3, "hypotheses": {"p0": 0.2, "p1": 0.6}, "looks": [10]}
TOXIC = {"acceptable": 0.2, "unacceptable": 0.5, "looks": [1, 3], "boundary": [1, 2, 2], "odds_ratio": 5}
TINY = {
    "a shared control": SHARED,
    "three treatments": SHARED
    | {"treatments": 3, "looks": sizes((1, 2), (3, 3)), "scenarios": [[0.1, 0.5, 0.6]]},
    "two-sided": TWO_SIDED,
    "lower is better": SHARED | {"hypotheses": {"test": "BF+-"} | FEWER, "lead": 2},
    "two-sided, lower is better": TWO_SIDED | {"hypotheses": {"test": "BF01"} | FEWER},
    "a margin": SHARED | {"hypotheses": {"test": "BF+-", "rates": RATES, "margin": -0.1}},
    "a fixed sequence": SHARED | {"fixed_sequence": True},
    "a two-sided fixed sequence": TWO_SIDED | {"fixed_sequence": True},
    "non-binding futility": SHARED | {"binding": False},
    "side by side": SIDE_BY_SIDE,
    "side by side, non-binding": SIDE_BY_SIDE | {"binding": False},
    "a lead in responders": SIDE_BY_SIDE | {"lead": 2},
    "a lead in rates": SIDE_BY_SIDE | {"lead": 0.2},
    "the winner": WINNER | {"looks": [5], "lead": 0.4},
    "the winner above a minimum": WINNER | {"looks": [5], "lead": 3, "r": 2},
    "the fewest events": WINNER
    | {"looks": [5], "hypotheses": {"p0": 0.6, "p1": 0.2, "lower_is_better": True}},
    "correlated toxicity": SIDE_BY_SIDE
    | {
        "treatments": 2,
        "looks": [2, 4],
        "toxicity": TOXIC,
        "scenarios": [{"rates": [0.2, 0.7], "toxicity": [0.1, 0.45]}, [0.5, 0.3]],
    },
    "the first is preferred": SIDE_BY_SIDE | {"lead": 2, "prefer": "first"},
    "the last is preferred, with a control": SHARED | {"lead": 0.3, "prefer": "last"},
    "toxicities cancel responders": SIDE_BY_SIDE
    | {"treatments": 2, "looks": [2, 4], "toxicity": TOXIC | {"cost": 0.6}, "scenarios": None},
    "toxicities add to events": WINNER
    | {
        "looks": [3],
        "hypotheses": {"p0": 0.6, "p1": 0.2, "lower_is_better": True},
        "toxicity": {"acceptable": 0.2, "unacceptable": 0.5, "boundary": [3], "cost": 0.5},
        "lead": 0.5,
        "prefer": "last",
    },
}


@cache
def courses(totals, response, toxicity=0, odds_ratio=1):
    """The probability of each course of one arm: its responders and toxicities at each of `totals`."""

    def imbalance(both):
        return both * (1 - response - toxicity + both) - odds_ratio * (response - both) * (toxicity - both)

    both = optimize.brentq(imbalance, 0, min(response, toxicity), xtol=1e-15) if toxicity else 0
    cells = {(1, 0): response - both, (0, 0): 1 - response - toxicity + both}
    cells |= {(1, 1): both, (0, 1): toxicity - both} if toxicity else {}
    found = Counter()
    for patients in product(cells, repeat=totals[-1]):
        course = tuple((sum(y for y, _ in patients[:n]), sum(t for _, t in patients[:n])) for n in totals)
        found[course] += math.prod(map(cells.get, patients))
    return found


class Enumeration:
    """A trial played for every joint course of its arms. Of the result it takes only the boundaries."""

    def __init__(self, result, ignored=()):
        self.spec, self.ignored = result["spec"], ignored
        self.looks = {look.get("treatment", look["total"]): look for look in result["looks"]}
        rule = result["toxicity"] if "toxicity" not in ignored else None
        self.too_toxic = dict(zip(rule["totals"], rule["boundary"], strict=True)) if rule else {}
        self.treated = tuple(sorted({*self.looks, *self.too_toxic}))
        self.controls = tuple(self.looks.get(n, {}).get("control", 0) for n in self.treated)
        self.sign = -1 if self.spec["hypotheses"]["lower_is_better"] else 1
        self.arm, self.trial = cache(self.arm), cache(self.trial)

    def arm(self, control, course):
        """The conclusion, the index of the analysis that reached it, and the score then."""
        cost = Fraction(str(self.spec.get("toxicity", {}).get("cost", 0)))
        for index, (n, (responders, toxicities)) in enumerate(zip(self.treated, course, strict=True)):
            score = self.sign * responders - cost * toxicities
            if toxicities >= (self.too_toxic.get(n) or math.inf):
                return "toxicity", index, score
            for name in ("efficacy", "harm", "futility") if n in self.looks else ():
                ranges = self.looks[n][name][control[index][0]] if any(self.controls) else self.looks[n][name]
                if name not in self.ignored and inside(ranges, responders):
                    return name, index, score
        return "inconclusive", index, score

    def trial(self, endings):
        """The conclusions that stand, the arms among which one is selected, and the patients."""
        names, indices = [name for name, _, _ in endings], [index for _, index, _ in endings]
        patients = self.controls[max(indices)] + sum(self.treated[index] for index in indices)
        if self.spec.get("fixed_sequence"):
            return (
                [name if set(names[:k]) <= {"efficacy"} else None for k, name in enumerate(names)],
                [],
                patients,
            )
        ranks = {k: (i, -score) for k, (name, i, score) in enumerate(endings) if name == "efficacy"}
        first, best = min(ranks.values(), default=(0, 0))
        lead = Fraction(str(self.spec["lead"]))
        behind = {k: rank - best for k, (i, rank) in ranks.items() if i == first}
        close = [
            k for k, by in behind.items() if (by < lead if lead >= 1 else by <= lead * self.treated[first])
        ]
        return names, close, patients

    def figures(self, control, rates, toxicities, null):
        odds_ratio = self.spec.get("toxicity", {}).get("odds_ratio", 1)
        arms = [courses(self.treated, *pair, odds_ratio) for pair in zip(rates, toxicities, strict=True)]
        chances = Counter()
        for joint in product(*(each.items() for each in (courses(self.controls, control), *arms))):
            (shared, *own), masses = zip(*joint, strict=True)
            chances[tuple(self.arm(shared, course) for course in own)] += math.prod(masses)
        found = {name: np.zeros(len(rates)) for name in ("efficacy", "selected", "clear")}
        found |= dict.fromkeys(("any", "all", "familywise", "en"), 0)
        for endings, chance in chances.items():
            names, close, patients = self.trial(endings)
            succeeded = [name == "efficacy" for name in names]
            found["efficacy"][succeeded] += chance
            chosen = {"first": close[:1], "last": close[-1:], None: close}[self.spec.get("prefer")]
            found["selected"][chosen] += chance / max(len(chosen), 1)
            found["clear"][close] += chance * (len(close) == 1)
            found["any"] += chance * any(succeeded)
            found["all"] += chance * all(succeeded)
            found["familywise"] += chance * any(names[k] in ("efficacy", "harm") for k in null)
            found["en"] += chance * patients
        return found


def edge_of(hypotheses, control):
    return hypotheses.get("p0", control) + hypotheses.get("margin", 0)


def highest(function, low, high):
    grid = np.linspace(low, high, 13)
    top = int(np.argmax([function(rate) for rate in grid]))
    bounds = grid[max(top - 1, 0)], grid[min(top + 1, 12)]
    refined = optimize.minimize_scalar(lambda rate: -function(rate), bounds=bounds, method="bounded")
    return max(-refined.fun, function(grid[top]))


@cache
def tiny(name):
    return solve(TINY[name]).to_dict()


def has_test(result):
    return result["parameters"].get("r", 0) is not None


@pytest.mark.parametrize("name", TINY)
def test_each_scenario_is_a_sum_over_every_course_of_the_trial(name):
    result = tiny(name)
    trial, hypotheses = Enumeration(result), result["spec"]["hypotheses"]
    acceptable = [TINY[name].get("toxicity", {}).get("acceptable", 0)] * TINY[name]["treatments"]
    own = TINY[name].get("scenarios") or ["the default"] * ("cost" in TINY[name].get("toxicity", {}))
    assert len(result["groups"]["scenarios"]) == len(acceptable) + 1 + len(own)
    for scenario in result["groups"]["scenarios"]:
        control, rates = scenario["control"] or 0, scenario["rates"]
        effects = [round(trial.sign * (rate - edge_of(hypotheses, control)), 9) for rate in rates]
        null = [k for k, x in enumerate(effects) if x == 0 or (x < 0 and hypotheses.get("test") != "BF01")]
        expected = trial.figures(control, rates, scenario["other_rates"].get("toxicity", acceptable), null)
        expected |= {} if null and has_test(result) else {"familywise": None}
        expected |= {"selected": None, "clear": None} if "fixed_sequence" in TINY[name] else {}
        for figure, value in expected.items():
            assert scenario[figure] == pytest.approx(value, abs=1e-10), (figure, rates)


@pytest.mark.parametrize("name", TINY)
def test_the_familywise_error_is_that_sum_at_the_worst_control_rate(name):
    result, arms = tiny(name), TINY[name]["treatments"]
    hypotheses, binding = result["spec"]["hypotheses"], TINY[name].get("binding", True)
    trial = Enumeration(result, ignored=("toxicity",) if binding else ("toxicity", "futility"))

    def error(control):
        rates = [edge_of(hypotheses, control)] * arms
        return trial.figures(control, rates, [0] * arms, range(arms))["familywise"]

    expected = highest(error, -hypotheses["margin"], 1) if "rates" in hypotheses else error(0)
    assert result["groups"]["familywise"] == (pytest.approx(expected, abs=1e-6) if has_test(result) else None)


def test_the_tiny_trials_reach_the_cases_that_they_are_named_for():
    interim = tiny("a shared control")["looks"][0]
    assert any(interim["efficacy"]) and any(interim["futility"])
    assert all(any(look["harm"]) for look in tiny("two-sided")["looks"])
    errors = [tiny(name)["groups"]["familywise"] for name in ("a shared control", "non-binding futility")]
    assert errors[0] < errors[1] - 1e-3


OTHERS = {name: example(name) | {"treatments": 2} for name in ("bryant-day", "go-no-go")}


@pytest.mark.parametrize("spec", (TINY | OTHERS).values(), ids=[*TINY, *OTHERS])
def test_the_simulation_agrees(cli, spec):
    found = cli("simulate", spec, "--trials", "10000", "--json").json["figures"]
    assert {"groups.scenarios.1.efficacy.1", "groups.scenarios.2.en"} <= set(found)
    assert [name for name, figure in found.items() if not figure["agrees"]] == []


def test_the_simulation_catches_a_figure_that_treats_the_comparisons_as_independent():
    from bfdesign.simulation.trials import simulate

    result = solve(SHARED).to_dict()
    scenario = result["groups"]["scenarios"][0]
    scenario["any"] = 1 - (1 - scenario["efficacy"][0]) ** 2
    found = simulate(result, {"worst_familywise": (0.5, 0.5)}, 50_000, 1).figures
    assert not found["groups.scenarios.0.any"].agrees
    assert found["groups.scenarios.0.all"].agrees


def test_dunnett_s_cutoff_gives_the_largest_region_within_the_target():
    """The pooled z of every table, and SciPy's binomial masses on a grid of control rates."""
    spec = {"design": "two-arm-exact", "treatments": 3, "hypotheses": {"test": "one-sided", "rates": RATES}}
    result = solve(spec, looks=sizes((14, 9)), targets={"familywise": 0.1}).to_dict()
    control, treated = np.indices((15, 10))
    pooled = (control + treated) / 23
    z = (
        (treated / 9 - control / 14) / np.sqrt((pooled * (1 - pooled) * (1 / 9 + 1 / 14)).clip(1e-99))
    ).round(9)
    rates = np.linspace(0, 1, 2001)[:, None]
    of_control, of_treated = stats.binom.pmf(range(15), 14, rates), stats.binom.pmf(range(10), 9, rates)

    def error(region):
        return (of_control * (1 - (1 - of_treated @ region.T) ** 3)).sum(axis=1).max()

    largest = next(z >= cutoff for cutoff in np.unique(z) if error(z >= cutoff) <= 0.1)
    found = [[inside(ranges, count) for count in range(10)] for ranges in result["looks"][0]["efficacy"]]
    assert found == largest.tolist()
    assert result["groups"]["familywise"] == pytest.approx(error(largest), abs=1e-6)
    assert result["characteristics"]["freq_type1"] > 1 - 0.9 ** (1 / 3)


def test_a_searched_two_stage_design_meets_the_target_with_no_more_patients_than_sidak_s():
    spec = {
        "design": "two-arm-two-stage",
        "treatments": 2,
        "hypotheses": {"test": "BF+-", "rates": RATES},
        "k": "auto",
        "k_f": "auto",
        "search": {"n_max": 40},
    }
    found = solve(spec, targets={"familywise": 0.1, "freq_power": 0.8})
    sidak = solve(spec, targets={"freq_type1": 1 - math.sqrt(0.9), "freq_power": 0.8})
    assert (found.status, sidak.status) == ("feasible", "feasible")
    assert found.groups.familywise <= 0.1
    assert found.characteristics.freq_power >= 0.8
    assert found.characteristics.en_h0 <= sidak.characteristics.en_h0 + 1e-9


def each(flag, *counts):
    return [part for count in counts for part in (flag, count)]


@pytest.mark.parametrize(
    "command",
    [
        ["calibrate", "--full", "--no-plots"],
        ["report", "--no-plots"],
        ["sweep", "--vary", "lead=1,2", "--no-plots"],
        ["compare", SPECS / "pick-the-winner.yaml", "--no-plots"],
        ["simulate", "--trials", "100"],
        ["analyze", *each("--responders", "2/10", "5/10", "3/10")],
    ],
    ids=lambda command: command[0],
)
def test_a_selection_with_no_minimum_never_speaks_of_a_type_1_error(cli, command):
    done = cli(command[0], WINNER, *command[1:])
    documents = [
        path.read_text(encoding="utf-8") for path in Path().rglob("report.*") if path.suffix != ".docx"
    ]
    assert done.code == 0
    assert [
        line
        for text in (done.out, done.err, *documents)
        for line in text.splitlines()
        if "type-i" in line.lower()
    ] == []


@pytest.mark.parametrize(
    ("changes", "data", "selected", "close_call"),
    [
        ({}, ["2/10", "5/10", "4/10"], "2", []),
        ({}, ["5/10", "2/10", "5/10"], None, ["1", "3"]),
        ({"lead": 2}, ["3/10", "5/10", "4/10"], None, ["2", "3"]),
        ({"lead": 0.2}, ["3/10", "5/10", "2/10"], None, ["1", "2"]),
        ({"lead": 2, "r": 4}, ["3/10", "5/10", "4/10"], "2", []),
        ({"r": 5}, ["3/10", "5/10", "4/10"], None, []),
        ({"hypotheses": {"p0": 0.6, "p1": 0.2, "lower_is_better": True}}, ["2/10", "5/10", "4/10"], "1", []),
    ],
)
def test_analyze_selects_the_clear_winner(cli, changes, data, selected, close_call):
    found = cli("analyze", WINNER | changes, *each("--responders", *data), "--json").json
    assert (found["selected"], found["close_call"]) == (selected, close_call)


def test_at_unequal_sizes_the_higher_rate_wins(cli):
    data = each("--responders", "2/10", "7/14", "6/8")
    assert cli("analyze", WINNER, *data, "--look", "final", "--json").json["selected"] == "3"


def test_an_earlier_success_beats_more_responders(cli):
    found = cli("analyze", SIDE_BY_SIDE, *each("--responders", "4/5", "2/2", "0/2"), "--json").json
    assert [cohort["decision"] for cohort in found["cohorts"]] == ["efficacy", "efficacy", "futility"]
    assert found["selected"] == "2"


def test_a_toxic_dose_is_not_selected_and_each_dose_is_analysed_as_if_alone(cli):
    spec, data = example("dose-optimisation"), {"low": ("14/35", "4/35"), "high": ("20/35", "12/35")}
    flags = [
        ["--responders", responders, "--toxicities", toxicities] for responders, toxicities in data.values()
    ]
    found = cli("analyze", spec, *flags[0], *flags[1], "--json").json
    assert (found["selected"], found["close_call"]) == ("low", [])
    assert [cohort["decision"] for cohort in found["cohorts"]] == ["efficacy", "toxicity"]
    one = {key: spec[key] for key in spec.keys() - {"treatments", "lead", "fixed_sequence", "scenarios"}}
    for name, own, cohort in zip(data, flags, found["cohorts"], strict=True):
        assert cohort == cli("analyze", one, *own, "--json").json | {"name": name}


def test_each_treatment_is_compared_with_the_same_control_at_its_actual_size(cli):
    data = ["--control", "7/33", *each("--treatment", "10/34", "16/32", "23/35")]
    found = cli("analyze", SPECS / "three-doses.yaml", *data, "--look", "final", "--json").json
    assert [cohort["name"] for cohort in found["cohorts"]] == ["low", "middle", "high"]
    assert [cohort["decision"] for cohort in found["cohorts"]] == ["inconclusive", "efficacy", "efficacy"]
    differences = [cohort["observed"]["difference"] for cohort in found["cohorts"]]
    assert differences == pytest.approx(np.array([10 / 34, 16 / 32, 23 / 35]) - 7 / 33)
    assert found["selected"] == "high"
    assert cli("analyze", SPECS / "three-doses.yaml", *data, "--json").json["selected"] is None


def test_analyze_needs_the_data_of_every_treatment(cli):
    done = cli("analyze", WINNER, *each("--responders", "2/10", "5/10"))
    assert (done.code, "--responders" in done.err) == (2, True)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"looks": [60, 120]}, "control"),
        ({"looks": sizes(*((n, n) for n in range(30, 181, 30)))}, "paths"),
        (
            {"hypotheses": {"test": "equivalence", "margin": 0.2, "rates": dict.fromkeys(RATES, 0.4)}},
            "equivalence",
        ),
    ],
)
def test_what_cannot_be_computed_as_meant_is_refused(cli, changes, named):
    done = cli("calibrate", SHARED | changes, "--no-plots")
    assert (done.code, named in done.err) == (2, True), done.err


def test_a_treatment_is_selected_after_another_has_left_with_fewer_controls(cli):
    """By hand: none of 10 against 3 of 10 is futile, and 15 of 22 against 5 of 22 is a clear success."""
    spec = {
        "design": "two-arm-sequential",
        "treatments": 2,
        "hypotheses": {"test": "BF+-", "rates": {"control": 0.2, "treatment": 0.5}},
        "posterior": {"efficacy": 0.95, "futility": 0.35},
        "looks": [{"control": 10, "treatment": 10}, {"control": 22, "treatment": 22}],
    }
    counts = ["--control", "3/10", "--treatment", "0/10", "--control", "5/22", "--treatment", "15/22"]
    found = cli("analyze", spec, *counts, "--json").json
    assert ([each["decision"] for each in found["cohorts"]], found["selected"]) == (
        ["futility", "efficacy"],
        "2",
    )


def test_side_by_side_the_figures_are_the_same_and_nothing_is_selected(cli):
    spec = SIMON_43 | {"treatments": 2}
    beside, selecting = solve(spec, select=False).groups, solve(spec).groups
    for own, other in zip(beside.scenarios, selecting.scenarios, strict=True):
        assert own == other.model_copy(update={"selected": None, "clear": None})
    assert "selects none of them" in protocol(spec | {"select": False})
    assert cli("simulate", spec | {"select": False}, "--trials", 2000).code == 0
    assert "is about selection" in cli("validate", spec | {"select": False, "lead": 2}).err


def test_with_a_preference_the_target_of_selection_is_met_by_the_least_preferred_treatment():
    spec = WINNER | {"treatments": 2, "looks": None, "lead": 2, "targets": {"selection": 0.8}}

    def ahead_by_two(patients):
        return sum(
            stats.binom.pmf(count, patients, 0.2) * stats.binom.sf(count + 1, patients, 0.6)
            for count in range(patients + 1)
        )

    needed = next(patients for patients in range(5, 50) if ahead_by_two(patients) >= 0.8)
    for prefer in ("first", "last"):
        result = solve(spec, prefer=prefer)
        assert result.looks[-1].total == needed
        assert result.groups.least_selection == pytest.approx(ahead_by_two(needed))


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"treatments": None, "prefer": "first"}, "is for several treatments"),
        ({"fixed_sequence": True, "prefer": "last"}, "a fixed sequence selects nothing"),
        ({"select": False, "toxicity": TOXIC | {"cost": 1}}, "is about selection"),
        ({"toxicity": {"cost": 1}}, "needs two rates"),
        ({"toxicity": TOXIC | {"cost": -1}}, "responders that one toxicity cancels"),
    ],
)
def test_a_preference_or_cost_is_refused_where_it_has_no_meaning(keys, words):
    with pytest.raises(InputError, match=words):
        solve(SIDE_BY_SIDE, scenarios=None, **keys)
