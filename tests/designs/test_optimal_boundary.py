"""The optimal boundary, with either stop and any objective, against enumeration of all boundaries."""

import math
from functools import cache
from itertools import product

import oracle
import pytest
from boundary_oracle import all_boundaries, least_size
from support import LUNG, example, solve

P0, P1 = 0.2, 0.6


TARGETS = [(0.1, 0.8), (0.05, 0.8), (0.15, 0.9), (0.02, 0.6), (0.02, 0.95)]


enumerated = cache(all_boundaries)


def best(looks, type1, power, objective="en_h0", **keys):
    spec = {"design": "optimal-boundary", "hypotheses": {"p0": P0, "p1": P1}, "stop_for_efficacy": True}
    targets = {"type1": type1, "power": power}
    return solve(spec, looks=list(looks), targets=targets, search={"objective": objective}, **keys)


def size_of(result, objective):
    figures = result.characteristics
    return {"en_h0": figures.en_h0, "en_h1": figures.en_h1, "en_mean": (figures.en_h0 + figures.en_h1) / 2}[
        objective
    ]


@pytest.mark.parametrize("objective", ["en_h0", "en_h1", "en_mean"])
@pytest.mark.parametrize(
    ("looks", "stops_for_efficacy", "binding"),
    [((3, 6, 9, 12), True, True), ((4, 8, 13), True, False), ((3, 6, 9, 12), False, True)],
)
def test_the_design_is_the_best_of_all_boundaries(looks, stops_for_efficacy, binding, objective):
    rows = enumerated(looks, P0, P1, stops_for_efficacy, binding)
    for type1, power in TARGETS:
        least = least_size(rows, type1, power, objective)
        result = best(looks, type1, power, objective, stop_for_efficacy=stops_for_efficacy, binding=binding)
        assert (result.status == "feasible") == (least < math.inf)
        if result.looks:
            assert size_of(result, objective) == pytest.approx(least)
            assert result.search["lower_bound"] <= least + 1e-7


def test_neither_boundary_falls_and_both_pasted_back_give_the_same_design():
    spec = example("both-stops") | {"looks": {"first": 1, "every": 1, "last": 27}}
    result = solve(spec)
    futility = result.parameters["boundary"]
    efficacy = [count for count in result.parameters["efficacy"] if count is not None]
    assert (futility, efficacy) == (sorted(futility), sorted(efficacy))
    assert solve(spec, result.parameters).looks == result.looks


def test_with_events_the_design_mirrors_that_for_responders():
    responders = best((3, 6, 9, 12), 0.1, 0.8)
    events = best((3, 6, 9, 12), 0.1, 0.8, hypotheses={"p0": 0.8, "p1": 0.4, "lower_is_better": True})
    assert events.characteristics.en_h0 == pytest.approx(responders.characteristics.en_h0)
    for ours, mirror in zip(responders.looks, events.looks, strict=True):
        assert [[ours.total - last, ours.total - first] for first, last in ours.efficacy] == mirror.efficacy


def test_a_final_stage_that_cannot_change_the_decision_is_warned_of():
    spec = {"design": "optimal-boundary", "hypotheses": {"p0": P0, "p1": P1}, "stop_for_efficacy": True}
    result = solve(spec, looks=[10, 12], boundary=[4, 4], efficacy=[7, 5])
    assert any("after the first 10 cannot change the decision" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("looks", "problem"),
    [
        ([4, 8, 13], (0.2, 0.6, 0.1, 0.85)),
        ([3, 6, 9, 12], (0.3, 0.75, 0.08, 0.8)),
        ([2, 3, 5, 7, 10], (0.1, 0.55, 0.1, 0.8)),
        ([5, 14], (0.5, 0.85, 0.1, 0.8)),
        ([3, 6, 8], (0.2, 0.5, 0.05, 0.9)),
    ],
)
def test_the_best_boundary_equals_brute_force_and_is_above_its_bound(looks, problem):
    sizes = [oracle.feasible_size(looks, each, *problem) for each in product(*(range(-1, n) for n in looks))]
    p0, p1, type1, power = problem
    result = solve(
        design="optimal-boundary",
        hypotheses={"p0": p0, "p1": p1},
        targets={"type1": type1, "power": power},
        looks=looks,
    )
    if any(sizes):
        assert (
            result.search["lower_bound"]
            <= result.characteristics.en_h0
            == pytest.approx(min(filter(None, sizes)))
        )
        assert result.search["proven_optimal"]
    else:
        assert result.reason.code == "no_feasible_design"


def test_with_many_looks_the_boundary_is_no_worse_than_the_predictive_design(monkeypatch):
    monkeypatch.setattr("bfdesign.designs.optimal_boundary.search._BUDGET", 2000)
    spec = LUNG | {"looks": {"first": 10, "every": 1, "last": 36}}
    result, predictive = solve(spec, design="optimal-boundary"), solve(spec, design="predictive")
    assert result.search["lower_bound"] < result.characteristics.en_h0 <= predictive.characteristics.en_h0
    assert result.search["proven_optimal"] is False
