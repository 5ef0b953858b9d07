"""Rules that are given without an alternative or a criterion for go, and methods that are not offered."""

import re

import pytest
from scipy import stats
from support import figures, protocol, solve

from bfdesign import InputError, load_spec

TOXICITY = {"acceptable": 0.1, "unacceptable": 0.3, "boundary": [4, 7]}
GIVEN = {
    "simon": {"looks": [9, 30], "r1": 0, "r": 8, "timeline": {"accrual": 2}},
    "single-stage": {"looks": [30], "targets": {"type1": 0.1}},
    "counts": {"looks": [10, 30], "futility": [1, 7], "efficacy": [7, 9], "targets": {"type1": 0.05}},
    "bop2": {"looks": [10, 30], "lambda": 0.9, "gamma": 0.5},
    "predictive": {"looks": [10, 30], "theta_t": 0.9, "theta_l": 0.1},
    "optimal-boundary": {"looks": [10, 30], "boundary": [1, 9]},
    "bryant-day": {"looks": [10, 30], "r1": 1, "r": 8, "toxicity": TOXICITY},
    "two-arm-exact": {"looks": [20, 40], "futility_cutoff": 0, "targets": {"type1": 0.1}},
    "two-arm-predictive": {"looks": [10, 20], "theta_t": 0.9, "theta_l": 0.1},
}


@pytest.mark.parametrize("design", GIVEN)
def test_without_an_alternative_a_rule_has_the_same_boundaries_and_no_figure_under_h1(cli, design):
    null, hoped = {"p0": 0.2}, {"p1": 0.4}
    if design.startswith("two-arm"):
        null, hoped = {}, {"rates": {"control": 0.2, "treatment": 0.5}}
    spec = {"design": design, "hypotheses": null} | GIVEN[design]
    bare, whole = solve(spec), solve(spec, hypotheses=null | hoped)
    assert (bare.looks, figures(bare)["type1"]) == (whole.looks, figures(whole)["type1"])
    assert {value for name, value in figures(bare).items() if name.endswith(("power", "h1"))} == {None}
    assert "power" not in cli("calibrate", spec, "--no-plots", "--full").out.lower() + protocol(spec)


@pytest.mark.parametrize(
    "keys", [{"targets": {"type1": 0.1, "power": 0.8}}, GIVEN["simon"] | {"targets": {"power": 0.8}}]
)
def test_a_search_or_a_target_for_power_still_needs_it(keys):
    with pytest.raises(InputError, match=r"hypotheses.p1: is missing, and the \w+"):
        load_spec({"design": "simon", "hypotheses": {"p0": 0.2}} | keys)


def test_without_go_a_trial_that_is_not_stopped_ends_as_consider(cli):
    """With a flat prior, only 0 of 10 has P(p > 0.35) below 0.05: 0.65^11 = 0.009, and 1 of 10 has 0.061."""
    spec = {"design": "go-no-go", "hypotheses": {"lrv": 0.2, "tv": 0.35}, "looks": [10, 20]}
    spec |= {"no_go": {"tv": [0.05, "none"]}}
    found = solve(spec)
    assert figures(found)["inconclusive_h0"] == pytest.approx(stats.binom.sf(0, 10, 0.2))
    done = cli("calibrate", spec, "--no-plots")
    assert (done.err, re.findall("(?i)power|type-I", done.out + protocol(spec))) == ("", [])
    assert cli("analyze", spec, "--responders", "19/20", "--json").json["decision"] == "inconclusive"


@pytest.mark.parametrize(
    ("keys", "method"),
    [
        ({"allocation": "adaptive"}, "adaptive randomisation"),
        ({"randomization": "response-adaptive"}, "adaptive randomisation"),
        ({"statistic": "Cochran-Armitage"}, "trend tests"),
        ({"multiplicity": "holm"}, "Holm's procedure"),
        ({"strata": ["low", "high"]}, "designs that decide by a stratified test"),
        ({"statistic": "cmh"}, "designs that decide by a stratified test"),
        ({"hypotheses": {"test": "equivalence"}}, "frequentist tests of equivalence"),
        ({"endpoint": "continuous"}, "continuous endpoints"),
        ({"hazard_ratio": 0.7}, "survival endpoints"),
        ({"design": "log-rank"}, "survival endpoints"),
    ],
)
def test_a_method_that_is_not_offered_is_named_with_the_nearest_that_is(keys, method):
    with pytest.raises(InputError, match=f"does not offer {method}.* The nearest is "):
        load_spec({"design": "two-arm-exact"} | GIVEN["two-arm-exact"] | keys)
