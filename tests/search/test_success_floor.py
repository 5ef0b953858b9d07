"""A searched cut-off for success admits no outcome whose observed effect lies in H0."""

import json
from fractions import Fraction
from itertools import product
from pathlib import Path

import oracle
import pytest
from support import ROOT, solve

# Release 1.1.0 wrote these. Each declares efficacy for some outcomes in H0.
STORED = ROOT / "tests" / "archive" / "before-correction"
TARGETS = {"targets": {"type1": 0.1, "power": 0.8}}
ONE_ARM = {"hypotheses": {"p0": 0.3, "p1": 0.55}, **TARGETS}
TWO_ARMS = {
    "design": "two-arm-exact",
    "hypotheses": {"rates": {"control": 0.2, "treatment": 0.45}},
    **TARGETS,
}
LATE_INTERIMS = {
    "barnard": TWO_ARMS | {"looks": [70, 80]},
    "boschloo": TWO_ARMS | {"statistic": "boschloo", "looks": [71, 81]},
    "difference": TWO_ARMS | {"statistic": "difference", "looks": [70, 80], "futility_cutoff": 0.16},
    "two arms at other sizes": TWO_ARMS | {"looks": [70, 80], "actual": {"final": 120}},
    "simon": ONE_ARM | {"design": "simon", "looks": [22, 40], "r1": 9},
    "simon with an efficacy stop": ONE_ARM
    | {"design": "simon", "looks": [22, 40], "stop_for_efficacy": True},
    "simon at other sizes": ONE_ARM | {"design": "simon", "looks": [22, 24], "actual": {"final": 60}},
    "optimal-boundary": ONE_ARM | {"design": "optimal-boundary", "looks": [30, 35, 70]},
    "single-stage": ONE_ARM | {"design": "single-stage", "looks": [20], "targets": {"type1": 0.9}},
    "bryant-day": ONE_ARM
    | {"design": "bryant-day", "looks": [30, 60], "toxicity": {"acceptable": 0.1, "unacceptable": 0.4}}
    | {"targets": {"type1": 0.1, "power": 0.8, "type1_toxicity": 0.1}},
}


def mirrored(spec):
    hypotheses = spec["hypotheses"]
    if "rates" in hypotheses:
        turned = {"rates": {arm: round(1 - rate, 9) for arm, rate in hypotheses["rates"].items()}}
    else:
        turned = {name: round(1 - rate, 9) for name, rate in hypotheses.items()}
    return spec | {"hypotheses": turned | {"lower_is_better": True}}


def successful_effects(result):
    """The observed effects that succeed, as exact fractions, where a positive one lies in H1."""
    hypotheses = result.spec.hypotheses
    for look in result.looks:
        for control, ranges in enumerate(look.rows("efficacy")):
            comparator = Fraction(control, look.control) if look.control else Fraction(str(hypotheses.p0))
            for count in (end for span in ranges for end in span):
                yield hypotheses.better * (Fraction(count, look.size.treatment) - comparator)


@pytest.mark.parametrize("turn", [dict, mirrored], ids=["responders", "events"])
@pytest.mark.parametrize("case", LATE_INTERIMS)
def test_every_success_has_an_observed_effect_in_h1(case, turn):
    assert min(successful_effects(solve(turn(LATE_INTERIMS[case])))) > 0


@pytest.mark.parametrize("design", ["simon", "optimal-boundary"])
def test_the_search_equals_trying_every_boundary_that_needs_an_effect(design):
    looks = [22, 40]
    boundaries = product(range(22), range(12, 40))  # 12 of 40 is exactly p0.
    sizes = [oracle.feasible_size(looks, boundary, 0.3, 0.55, 0.1, 0.8) for boundary in boundaries]
    found = solve(ONE_ARM, design=design, looks=looks)
    assert found.characteristics.en_h0 == pytest.approx(min(filter(None, sizes)))
    assert found.looks[-1].efficacy[0][0] > 12


def test_a_cutoff_that_the_spec_gives_is_kept():
    given = solve(LATE_INTERIMS["barnard"], futility_cutoff=1.46, efficacy_cutoff=-9)
    assert min(successful_effects(given)) == -1


@pytest.mark.parametrize("name", ["barnard", "simon", "actual"])
def test_check_names_the_correction_and_other_commands_use_the_stored_rule(cli, name):
    path = STORED / f"{name}.json"
    checked = cli("check", path)
    assert (checked.code, "stored before a correction" in checked.text) == (1, True)
    assert "observed effect lies in H0" in cli("check", path, "--json").json["results"][0]["correction"]
    for command in (
        ["report", "--no-plots", "--out", "report"],
        ["compare", "--no-plots"],
        ["power"],
        ["simulate", "--trials", "500"],
        ["sweep", "--no-plots", "--hold", "--vary", "targets.type1=0.1,0.2"],
    ):
        done = cli(*command, path)
        assert (done.code, "The stored rule is used here" in done.err) == (0, True), command


def test_a_stored_rule_decides_as_it_was_stored(cli):
    done = cli("analyze", STORED / "simon.json", "--responders", "11/40", "--json")
    assert (done.json["decision"], "stored before a correction" in done.json["warnings"][-1]) == (
        "efficacy",
        True,
    )


def test_an_edited_result_is_not_taken_for_a_corrected_one(cli):
    stored = json.loads((STORED / "simon.json").read_text())
    stored["characteristics"]["power"] += 0.01
    Path("result.json").write_text(json.dumps(stored))
    assert "correction" not in cli("check", "result.json").text
    assert cli("analyze", "result.json", "--responders", "11/40").code == 2
