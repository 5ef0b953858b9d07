"""`suggest`: every row meets the question, and its spec gives the same figures."""

import itertools
import time
from functools import partial
from pathlib import Path

import pytest
from scipy import stats
from support import files_in

import bfdesign

LUNG = ["--p0", "0.2", "--p1", "0.4", "--alpha", "0.1", "--power", "0.9"]
EASY = {"p0": 0.2, "p1": 0.6, "alpha": 0.1, "power": 0.8, "plots": False}
COSTS = ("n_max", "looks", "freq_en_h0", "freq_en_h1")


def by_name(designs):
    return {design["name"]: design for design in designs}


def test_one_arm_has_simon_s_designs_and_each_spec_gives_its_row(cli):
    """Simon (1989), table 1: the optimal design is 3/17, 10/37 and the minimax 3/19, 10/36."""
    designs = by_name(cli("suggest", *LUNG, "--out", "out", "--json").json["designs"])
    assert [designs[name]["n_max"] for name in ("simon-optimal", "simon-minimax")] == [37, 36]
    assert designs["simon-optimal"]["freq_en_h0"] == pytest.approx(26.0, abs=0.05)
    assert designs["one-stage"]["freq_power"] == pytest.approx(stats.binom.sf(10, 36, 0.4))
    assert designs["many-looks"]["freq_en_h0"] < designs["few-looks"]["freq_en_h0"] < 26
    assert {"suggest.json", "suggest.png"} < set(files_in("out"))
    for design in designs.values():
        assert Path(design["spec"]).read_text().startswith("# ")
        result = cli("calibrate", design["spec"], "--no-plots", "--json").json
        assert (result["looks"][-1]["total"], len(result["looks"])) == (design["n_max"], design["looks"])
        for name in ("freq_type1", "freq_power", "freq_en_h0", "freq_en_h1"):
            assert result["characteristics"][name] == design[name]


@pytest.mark.parametrize(
    "question",
    [
        {"p0": 0.8, "p1": 0.4, "lower_is_better": True},
        {"p0": 0.4, "p1": 0.6, "margin": -0.2},
        {"two_sided": True},
        {"n_max": 11},
        {"p0": None, "p1": None, "rate_control": 0.2, "rate_treatment": 0.7, "two_sided": True},
    ],
    ids=["events", "margin", "two-sided", "capped", "two arms"],
)
def test_every_row_meets_the_targets_and_only_a_standard_is_beaten(question):
    designs = bfdesign.suggest(**EASY | question).designs
    assert 1 <= len(designs) <= 7
    for design in designs:
        assert design["freq_type1"] <= 0.1 + 1e-9 and design["freq_power"] >= 0.8 - 1e-9
        assert design["n_max"] <= question.get("n_max", 100)
        if not design["name"].startswith(("one-stage", "simon", "two-stage", "bayes-factor")):
            for other in designs:
                assert other is design or any(other[cost] > design[cost] for cost in COSTS)


def test_several_treatments_hold_the_family_wise_error_and_count_the_whole_trial():
    found = bfdesign.suggest(**EASY, treatments=2)
    one_stage = by_name(found.designs)["one-stage"]
    assert one_stage["n_max"] == 2 * found.results["one-stage"].looks[-1].total
    assert one_stage["familywise"] == pytest.approx(1 - (1 - one_stage["freq_type1"]) ** 2)
    assert all(design["familywise"] <= 0.1 + 1e-9 for design in found.designs)


def test_accrual_adds_the_months_and_the_patients_who_enter_while_an_interim_waits():
    designs = by_name(bfdesign.suggest(**EASY, accrual=2, follow_up=1).designs)
    one_stage, simon = designs["one-stage"], designs["simon-optimal"]
    assert one_stage["months"] == pytest.approx(one_stage["n_max"] / 2 + 1)
    assert simon["freq_en_h0"] < simon["enrolled"] <= simon["freq_en_h0"] + 2


def test_a_candidate_over_the_budget_of_work_is_dropped_with_a_note(monkeypatch):
    monkeypatch.setattr("bfdesign.tasks.suggestion._WORK", 0)
    found = bfdesign.suggest(**EASY)
    assert "one-stage" in found.results and "many-looks" not in found.results
    assert any("many-looks" in note and "would be long" in note for note in found.notes)


def test_the_rows_do_not_depend_on_the_clock(monkeypatch):
    usual = bfdesign.suggest(**EASY)
    for clock in ("process_time", "monotonic", "perf_counter"):
        monkeypatch.setattr(time, clock, partial(next, itertools.count(step=1000.0)))
    slow = bfdesign.suggest(**EASY)
    monkeypatch.undo()
    assert (slow.designs, slow.notes) == (usual.designs, usual.notes)


def skipping_sizes(monkeypatch, control, treatment):
    monkeypatch.setattr("bfdesign.search.question._FULLY_SEARCHED", 20)
    question = {"rate_control": control, "rate_treatment": treatment, "two_sided": False}
    return bfdesign.suggest(**question, alpha=0.05, power=0.8, plots=False)


def test_a_minimax_search_that_skipped_sizes_looks_again_just_below_its_design(monkeypatch):
    results = skipping_sizes(monkeypatch, 0.2, 0.5).results
    minimax = results["two-stage-minimax"]
    assert minimax.looks[-1].total <= results["one-stage"].looks[-1].total
    assert minimax.spec.search.step < results["two-stage-optimal"].spec.search.step


def test_a_minimax_design_that_is_larger_than_the_one_stage_design_is_left_out(monkeypatch):
    monkeypatch.setattr("bfdesign.designs.exact_tests._in_finer_steps", lambda *_: None)
    found = skipping_sizes(monkeypatch, 0.2, 0.5)
    assert "two-stage-minimax" not in found.results
    assert any("two-stage-minimax: its search skips sizes" in note for note in found.notes)


def test_a_question_with_no_answer_exits_with_1(cli):
    done = cli("suggest", *LUNG, "--n-max", "10", "--no-plots")
    assert (done.code, "Raise --n-max" in done.text) == (1, True)


@pytest.mark.parametrize(
    ("flags", "remedy"),
    [
        ("--p0 0.2 --alpha 0.1 --power 0.8", "--p1: is missing"),
        ("--p0 0.2 --rate-treatment 0.4 --alpha 0.1 --power 0.8", "one kind of trial"),
        ("--rate-control 0.2 --rate-treatment 0.4 --alpha 0.1 --power 0.8", "--one-sided or --two-sided"),
        ("--p0 0.4 --p1 0.2 --alpha 0.1 --power 0.8", "--lower-is-better"),
        ("--p0 0.2 --p1 0.4 --alpha 0.8 --power 0.1", "--alpha must be below 0.5"),
        ("--p0 0.2 --p1 0.4 --alpha 0.1 --power 0.8 --two-sided --margin 0.1", "--one-sided --alpha 0.05"),
        ("--p0 0.2 --p1 0.4 --alpha 0.1 --power 0.8 --accrual 2", "--follow-up 4"),
    ],
)
def test_a_bad_question_gets_its_remedy_and_writes_nothing(cli, flags, remedy):
    done = cli("suggest", *flags.split())
    assert (done.code, remedy in " ".join(done.err.split()), files_in()) == (2, True, [])


def said(**question):
    return " ".join(str(bfdesign.suggest(**EASY | question)).split())


def test_no_interim_analysis_is_advised_if_enrolment_ends_before_it():
    assert "save few patients here, so take one-stage" in said(accrual=50, follow_up=6)
    assert "With one interim analysis" in said(accrual=1, follow_up=0.5)


def test_a_two_sided_row_that_would_not_stop_harm_is_named():
    assert "bayes-factor would let a clearly worse treatment continue" in said(p0=0.3, p1=0.5, two_sided=True)


def test_no_row_ends_with_a_look_that_cannot_change_the_decision():
    found = bfdesign.suggest(p0=0.3, p1=0.1, alpha=0.05, power=0.8, lower_is_better=True, plots=False)
    assert found.results["many-looks"].warnings == []


def test_every_row_has_the_allocation_that_was_asked_for(cli):
    question = ["--rate-control", 0.1, "--rate-treatment", 0.7, "--alpha", 0.1, "--power", 0.8, "--one-sided"]
    done = cli("suggest", *question, "--allocation", "control=1,treatment=2", "--no-plots", "--json")
    assert len(done.json["designs"]) >= 3
    for row in done.json["designs"]:
        looks = cli("calibrate", row["spec"], "--no-plots", "--json").json["looks"]
        assert all(look["treatment"] == 2 * look["control"] for look in looks)
    assert "does not say which arm is which" in cli("suggest", *question, "--allocation", "2:1").err
