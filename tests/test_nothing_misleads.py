"""What the output must say so that a correct figure is not taken for another."""

import re

import oracle
import pytest
from scipy import stats
from support import SIMON, SPECS, example, solve

from bfdesign import InputError, load_spec
from bfdesign.designs.registry import DESIGNS

BARNARD = {"design": "two-arm-exact", "hypotheses": {"rates": {"control": 0.35, "treatment": 0.55}}}
BARNARD["targets"] = {"type1": 0.05, "power": 0.8}
SMALL_SIMON = {
    "design": "simon",
    "hypotheses": {"p0": 0.05, "p1": 0.25},
    "targets": {"type1": 0.05, "power": 0.8},
}


def with_key(spec, dotted, value):
    head, _, rest = dotted.partition(".")
    return spec | {head: with_key(spec.get(head, {}), rest, value) if rest else value}


@pytest.mark.parametrize(
    ("name", "sides"),
    [("lung-simon", "one-sided"), ("lung-two-sided", "two-sided"), ("equivalence", "either margin")],
)
def test_every_command_names_the_sides_of_its_type1_error(cli, name, sides):
    for command in (
        ["calibrate", "--no-plots"],
        ["compare", "--no-plots"],
        ["sweep", "--no-plots", "--hold", "--vary", "targets.power=0.5,0.6"],
        ["report", "--no-plots"],
        ["simulate", "--trials", "100"],
    ):
        assert sides in cli(*command, SPECS / f"{name}.yaml").text, command


@pytest.mark.parametrize("design", [each for each in DESIGNS if each not in ("safety", "selection")])
def test_every_spec_to_start_from_names_its_sides(cli, design):
    assert "one-sided" in cli("init", design, "--out", "-").out


@pytest.mark.parametrize("name", ["lung-simon", "lung-bop2", "go-no-go", "two-arm-predictive", "bryant-day"])
def test_a_one_sided_design_takes_one_sided_and_halves_a_two_sided_level(name):
    spec = with_key(example(name), "targets.type1", 0.1)
    assert load_spec(with_key(spec, "hypotheses.test", "one-sided")).hypotheses.is_one_sided
    with pytest.raises(InputError, match=r"is one-sided\. For a two-sided 0\.1, write .*: 0\.05"):
        load_spec(with_key(spec, "hypotheses.test", "two-sided"))


@pytest.mark.parametrize(
    ("key", "right", "wrong"),
    [
        ("targets.type2", "1 minus the type-II error", "type1"),
        ("hypotheses.higher_is_better", "unless you write", "Did you mean"),
        ("nonbinding", "binding: false", "Did you mean"),
        ("stop_for_futility", "The keys here", "Did you mean"),
        ("hypotheses.p2", "The keys here", "Did you mean"),
        ("n1", "under looks", "r1"),
        ("interim", "under looks", "actual"),
        ("final", "under looks", "actual"),
        ("prior", "Did you mean priors?", "toxicity"),
        ("threshold", "The keys here", "toxicity.threshold"),
        ("toxicity.true_stop", "The keys here", "Did you mean"),
        ("hypotheses.margin", "choose a design that has it", "Remove"),
        ("hypotheses.rates", "choose a two-arm design", "Did you mean"),
        ("allocation", "with two arms", "Remove"),
        ("sides", "hypotheses.test", "Did you mean"),
        ("search.nmax", "Did you mean n_max?", "n_min"),
    ],
)
def test_no_hint_leads_to_another_trial(key, right, wrong):
    with pytest.raises(InputError) as raised:
        load_spec(with_key(SIMON, key, 0.3))
    hint = next(line for line in str(raised.value).splitlines() if line.startswith(f"{key}:"))
    assert (right in hint, wrong in hint) == (True, False)


def test_an_odd_total_comes_with_the_size_in_equal_arms(cli):
    """An independent exact computation gives 79 an arm."""
    printed = cli("calibrate", BARNARD, "--no-plots").text
    assert "Enrol 153 patients" in printed
    assert (
        "For equal arms, set search.step: 2, which gives 158 patients (79 control, 79 treatment)." in printed
    )
    assert "search.step" not in cli("calibrate", BARNARD | {"search": {"step": 2}}, "--no-plots").text


@pytest.mark.parametrize(
    "spec",
    [
        example("riociguat-one-stage") | {"allocation": {"control": 2, "treatment": 3}},
        with_key(example("riociguat"), "search.step", 5),
    ],
    ids=["one stage", "two stages"],
)
def test_the_size_in_whole_blocks_is_what_asking_for_it_gives(spec):
    asked = solve(with_key(spec, "search.step", sum(spec["allocation"].values())))
    assert [look["total"] for look in solve(spec).search["whole_blocks"]] == [
        look.total for look in asked.looks
    ]


@pytest.mark.parametrize("design", [each for each in DESIGNS if each.startswith("two-arm")])
def test_a_spec_to_start_from_gives_equal_arms(cli, design):
    cli("init", design, "--out", "trial.yaml")
    looks = cli("calibrate", "trial.yaml", "--no-plots", "--json").json["looks"]
    assert [look["control"] for look in looks] == [look["treatment"] for look in looks]


def test_a_saw_tooth_after_the_size_is_shown_with_the_first_safe_size(cli):
    power = {n: stats.binom.sf(stats.binom.isf(0.05, n, 0.1), n, 0.2) for n in range(78, 400)}
    worst, safe = min(range(79, 84), key=power.get), 1 + max(n for n in power if power[n] < 0.8)
    spec = {"design": "single-stage", "hypotheses": {"p0": 0.1, "p1": 0.2}, "targets": BARNARD["targets"]}
    printed = cli("calibrate", spec, "--no-plots").text
    assert f"with {worst} patients the power is {power[worst]:.4f}. All sizes from {safe} meet" in printed
    assert "slightly larger" not in cli("calibrate", spec | {"search": {"sustain": 10}}, "--no-plots").text


@pytest.mark.parametrize(
    "call",
    [("0/8", "--look", "interim"), ("3/17", "--look", "final", "--earlier", "8")],
    ids=["interim", "final"],
)
def test_an_early_interim_shows_its_cost_and_the_planned_counts(cli, call):
    """Simon's 0/9, 2/17 cannot stop at 8, and then needs 4 responders."""
    rules = {"planned": ([9, 17], [0, 2]), "actual": ([8, 17], [-1, 3]), "planned_cutoffs": ([8, 17], [0, 2])}
    done = cli("analyze", SMALL_SIMON, "--responders", *call)
    found = cli("analyze", SMALL_SIMON, "--responders", *call, "--json").json["error_rates"]
    for name, rule in rules.items():
        for figure, rate in (("type1", 0.05), ("power", 0.25)):
            exact = oracle.boundary_figures(*rule, rate)[0]
            assert (found[name][figure], f"{exact:.4f}" in done.text) == (pytest.approx(exact), True)
    assert re.search("falls from 0.8122 to 0.6470.*needs 4 responders, where the plan needed 3", done.err)


def test_planned_counts_that_break_the_type1_target_are_not_offered(cli):
    assert oracle.boundary_figures([9, 20], [0, 2], 0.05)[0] > 0.05
    done = cli("analyze", SMALL_SIMON, "--responders", "3/20", "--look", "final", "--json")
    assert done.json["error_rates"]["planned_cutoffs"] is None


def test_the_nonbinding_error_is_shown_only_where_it_differs(cli):
    assert "non-binding" in cli("calibrate", SIMON, "--no-plots").text
    assert "non-binding" not in cli("calibrate", SPECS / "riociguat.yaml", "--no-plots").text


def test_power_names_no_file_that_it_did_not_write(cli):
    assert ".csv" not in cli("power", "--n1", "10", "--n2", "10").text


def test_a_fraction_is_echoed_as_a_fraction(cli):
    spec = with_key(SIMON, "hypotheses.p0", "4/31")
    for command in (["calibrate", "--no-plots"], ["report", "--no-plots"], ["validate", "--show"]):
        printed = cli(*command, spec).text
        assert ("4/31" in printed, "0.12903" in printed) == (True, False)


@pytest.mark.parametrize(("treatment", "is_said"), [("3/20", True), ("13/20", False)])
def test_a_two_sided_interim_says_when_the_treatment_is_on_the_worse_side(cli, treatment, is_said):
    spec = {"design": "two-arm-two-stage", "hypotheses": {"test": "BF01"}, "k": "1/10", "k_f": 3}
    done = cli("analyze", spec | {"looks": [40, 80]}, "--control", "8/20", "--treatment", treatment)
    assert ("continue" in done.text, "on the worse side" in done.text) == (True, is_said)
