"""The Bayes factor searches and their fast paths, against trying every design one by one."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import example, figures, solve, totals

from bfdesign.designs.bayes_factor.statistic import BayesFactorTest, Criteria
from bfdesign.exact import mass
from bfdesign.exact.beta import Beta
from bfdesign.exact.evaluate import Endings
from bfdesign.exact.lattice import Size
from bfdesign.exact.rule import Rule
from bfdesign.exact.screen import going_on
from bfdesign.exact.truncated import OneRate, Truncation, TwoRates


@st.composite
def problems(draw):
    test = draw(st.sampled_from(["BF+0", "BF+-", "BF01", "direction", "point"]))
    two_arms = test.startswith("BF")
    point = {"rates": {"control": 0.15, "treatment": 0.8}} if two_arms else {"p0": 0.2, "p1": 0.6}
    extra = draw(
        st.sampled_from([{}, {"ce_h0": 0.5}, {"freq_type1": 0.07}, {"freq_power": 0.85}, {"type1": 0.02}])
    )
    return {
        "design": f"{'two' if two_arms else 'single'}-arm-two-stage",
        "hypotheses": {"test": test} | point,
        "priors": {"design": {"h1": {"control": [1, 5], "treatment": [5, 1]} if two_arms else [4, 2]}},
        "k": draw(st.sampled_from([1 / 3, 1 / 10])),
        "k_f": draw(st.sampled_from([1.2, 2, 3])),
        "targets": {"power": draw(st.sampled_from([0.7, 0.8, 0.87]))} | extra,
        "search": {
            "n_min": 6,
            "n_max": 30 if two_arms else 20,
            "step": 2 if two_arms else 1,
            "interim_min": 4,
            "interim_fraction": draw(st.sampled_from([[0, 1], [0.4, 0.7]])),
            "objective": draw(st.sampled_from(["en_h0", "freq_en_h0", "n_max"])),
        },
    }


@settings(max_examples=10)
@given(problems())
def test_joint_equals_brute_force_and_is_never_worse_than_anchored(spec):
    search = spec["search"]
    size, (low, high) = search["objective"].replace("n_max", "en_h0"), search["interim_fraction"]

    def rank(result):
        interim, final = totals(result)
        expected = round(figures(result)[size], 8)
        return (final, expected, interim) if search["objective"] == "n_max" else (expected, final, interim)

    pairs = [
        solve(spec, looks=[interim, final])
        for final in range(6, search["n_max"] + 1, search["step"])
        for interim in range(4, final, search["step"])
        if low <= interim / final <= high
    ]
    ranks = [
        rank(each) for each in pairs if each.status == "feasible" and each.looks[0].region("futility").any()
    ]
    joint, anchored = solve(spec), solve(spec, search=search | {"method": "anchored"})
    assert (rank(joint) if joint.looks else None) == min(ranks, default=None)
    assert not anchored.looks or rank(joint) <= rank(anchored)


@pytest.mark.parametrize(("sustain", "step"), [(0, 1), (3, 1), (10, 1), (2, 3)])
def test_the_one_stage_size_is_the_first_that_is_sustained(sustain, step):
    spec = example("lung-one-stage")
    sizes = range(12, 70, step)
    holds = [solve(spec, looks=[n]).status == "feasible" for n in sizes]
    wanted = next(n for index, n in enumerate(sizes) if all(holds[index : index + sustain + 1]))
    result = solve(spec, search={"n_min": 12, "n_max": wanted, "sustain": sustain, "step": step})
    assert totals(result) == [wanted]
    assert result.search["first_feasible"] == sizes[holds.index(True)]


def test_a_power_cushion_is_a_higher_target_for_the_choice_alone():
    spec = example("riociguat-one-stage")
    cushioned = solve(spec, search={"power_cushion": 0.03})
    assert totals(cushioned) == totals(solve(spec, targets=spec["targets"] | {"power": 0.83}))
    assert cushioned.search["first_reached"] == solve(spec).search["first_reached"]


def test_fractions_give_the_smallest_final_size_with_interims_rounded_up():
    spec = example("riociguat-sequential")
    for final in range(56, 200, 2):
        looks = [2 * -(-final // 6), 2 * -(-final // 3), final]
        if solve(spec, looks=looks, search=None).status == "feasible":
            break
    assert totals(solve(spec)) == looks


@pytest.mark.parametrize(
    "changes", [{}, {"design": "two-arm-sequential", "looks": [20, 40, 64], "stop_for_efficacy": True}]
)
def test_the_automatic_k_is_the_widest_and_gives_the_same_rule_when_pasted(changes):
    spec = example("ict107-auto") | {"search": None} | changes
    found = solve(spec)
    k, fixed = found.parameters["k"], spec | {"looks": totals(found)}
    assert solve(fixed, k=k).looks == found.looks
    assert len(str(k)) <= 8
    wider = next(
        each for step in range(1, 999) if (each := solve(fixed, k=k * 1.002**step)).looks != found.looks
    )
    assert found.characteristics.freq_type1 <= 0.05 < wider.characteristics.freq_type1


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        (
            {"design": "two-arm-one-stage", "search": {"n_max": 30}},
            "no_feasible_fixed",
            "power ≥ 0.80; the best is",
        ),
        (
            {"design": "two-arm-one-stage", "search": {"n_max": 52}},
            "no_feasible_fixed",
            "lower search.sustain",
        ),
        ({"search": {"n_max": 30, "method": "anchored"}}, "no_feasible_fixed", "Raise search.n_max"),
        ({"search": {"n_max": 30}}, "no_feasible_design", "power ≥ 0.80"),
        ({"search": {"n_max": 60, "interim_min": 60}}, "no_interim_grid", "search.interim_min"),
        (
            {"k_f": 1000, "targets": {"power": 0.8}, "search": {"n_max": 60}},
            "no_interim_grid",
            "can ever stop",
        ),
        (
            {"targets": {"power": 0.8, "ce_h0": 0.9}, "search": {"n_max": 60}},
            "no_feasible_design",
            "lower k_f",
        ),
        (
            {"design": "two-arm-sequential", "search": {"n_max": 30, "fractions": [0.5, 1]}},
            "no_interim_grid",
            "20",
        ),
    ],
)
def test_no_design_is_an_answer_with_a_cause(changes, code, words):
    result = solve(example("riociguat"), changes)
    assert (result.status, result.reason.code, result.looks, result.characteristics) == (
        "infeasible",
        code,
        [],
        None,
    )
    assert words in result.reason.message


def test_the_windowed_screen_equals_the_evaluator_at_large_sizes():
    test = BayesFactorTest(OneRate(Beta(1, 1)), TwoRates(Beta(1, 1), Beta(1, 1), Truncation(1)))
    design = TwoRates(Beta(400, 600), Beta(510, 490), Truncation(1))
    final = test.look(Size(300, 420), Criteria(0.1, 3, 3))
    sizes = [Size(5 * n // 7, n) for n in (7, 100, *range(200, 230), 419)]
    interims = [test.look(size, Criteria(None, 3, 3)) for size in sizes]
    screened = going_on(
        design.mass(final.size) * final.rejects, final.size, [(each.size, each.goes_on) for each in interims]
    )
    assert screened == pytest.approx(
        [Endings(Rule((each, final)), design).rejection for each in interims], abs=1e-11
    )


@pytest.mark.parametrize(("side", "cut"), [(1, 0), (-1, 0), (0, 0), (1, 0.1), (-1, 0.15)])
def test_the_windowed_mass_equals_the_plain_one(side, cut):
    model, size = TwoRates(Beta(40, 60), Beta(510, 490), Truncation(side, cut)), Size(400, 500)
    assert (model.mass(size) == 0).any()
    np.testing.assert_allclose(model.mass(size), mass.plain_mass(model, size), rtol=1e-8, atol=1e-24)


@pytest.mark.parametrize("name", ["riociguat", "riociguat-one-stage", "lung-simon"])
def test_a_wider_range_changes_neither_the_answer_nor_the_sizes_tried(name):
    from bfdesign.common.progress import listening

    def run(n_max):
        spec, ticks = example(name), []
        with listening(lambda label, done, _: ticks.append((label, done))):
            return solve(spec, search=spec["search"] | {"n_max": n_max}).looks, ticks

    assert run(200) == run(2000)


def test_the_one_stage_design_beside_meets_the_targets_even_if_it_cannot_sustain_them():
    """Binomial tails: 5 or more of 20 have probability 0.0432 at 0.1, and 5 or more of 21 have 0.0522."""
    found = solve(
        design="single-arm-two-stage",
        hypotheses={"test": "direction", "p0": 0.1, "p1": 0.35},
        priors={"design": {"h1": [3.5, 6.5]}},
        k="1/5",
        k_f=3,
        targets={"power": 0.75, "freq_type1": 0.05},
        search={"n_max": 25},
    )
    beside = found.search["one_stage"]
    assert (totals(found)[-1], beside["total"]) == (21, 20)
    assert beside["characteristics"]["freq_type1"] == pytest.approx(0.0432, abs=5e-5)


@pytest.mark.parametrize(
    "keys",
    [
        {"design": "single-arm-one-stage"},
        {"design": "single-arm-two-stage"},
        {"design": "single-arm-sequential", "looks": [15, 30, 45], "stop_for_efficacy": True},
    ],
    ids=["one stage", "two stages", "sequential"],
)
def test_a_searched_posterior_threshold_is_the_same_request_as_a_searched_k(cli, keys):
    """At flat prior odds of 4 to 1, a BF01 of 3 is a posterior probability of 4/7."""
    spec = keys | {"hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4}}
    spec["targets"] = {"freq_type1": 0.05, "freq_power": 0.8}
    by_posterior = spec | {"posterior": {"efficacy": "auto", "futility": "4/7"}}
    found, by_k = solve(by_posterior), solve(spec, k="auto", k_f=3)
    assert [look.efficacy for look in found.looks] == [look.efficacy for look in by_k.looks]
    printed = cli("report", by_posterior, "--no-plots").text
    threshold = float(re.search(r"P\(H1 \| data\) ≥ (0\.\d{1,4})\b", printed)[1])
    assert threshold == pytest.approx(1 / (1 + found.parameters["k"] / 4))
    for command in (["simulate", "--trials", "2000"], ["power"], ["analyze", "--responders", "9/20"]):
        assert cli(*command, by_posterior).code == 0
