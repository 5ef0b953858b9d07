"""The duration and the enrolment. Expected values follow from the formulas in docs/methods.md, by hand."""

import csv
from pathlib import Path

import pytest
from scipy.stats import binom
from support import TWO_ARMS, solve

import bfdesign

# Simon (1989) has 3/13 and 12/43 for these rates and targets.
SIMON = {
    "design": "simon",
    "hypotheses": {"p0": 0.2, "p1": 0.4},
    "targets": {"type1": 0.05, "power": 0.8},
    "search": {"n_max": 45},
}
PACE = {"accrual": 2, "follow_up": 4}
PAUSED, RUNNING = (SIMON | {"timeline": PACE | {"pause": pause}} for pause in (True, False))


@pytest.mark.parametrize(
    ("spec", "months", "enrolled"),
    [
        (PAUSED, [10.5, 29.5], [13, 43]),
        (RUNNING, [10.5, 25.5], [21, 43]),
        (PAUSED | {"dropout": 0.2}, [12.125, 34.875], [16.25, 53.75]),
        (SIMON | {"timeline": {"accrual": 2}}, [6.5, 21.5], [13, 43]),
        (SIMON | {"timeline": {"accrual": 10, "follow_up": 6, "pause": False}}, [7.3, 10.3], [43, 43]),
        (PAUSED | {"actual": {"final": 45}}, [10.5, 30.5], [13, 45]),
    ],
)
def test_the_times_of_the_looks_are_weighted_by_the_chance_to_stop_there(spec, months, enrolled):
    timeline = solve(spec).timeline
    assert (timeline.months, timeline.enrolled) == (pytest.approx(months), pytest.approx(enrolled))
    for expected, rate in ((timeline.freq_h0, 0.2), (timeline.freq_h1, 0.4)):
        stops = binom.cdf(3, 13, rate)
        assert expected.months == pytest.approx(stops * months[0] + (1 - stops) * months[1])
        assert expected.enrolled == pytest.approx(stops * enrolled[0] + (1 - stops) * enrolled[1])


def test_a_timeline_changes_nothing_else():
    plain, timed = solve(SIMON), solve(RUNNING)
    assert (plain.looks, plain.characteristics) == (timed.looks, timed.characteristics)
    assert plain.timeline is None


def test_several_groups_have_the_looks_of_the_whole_trial_alone():
    looks = [{"control": 10, "treatment": 10}]
    rates = {"test": "BF+0", "rates": {"control": 0.2, "treatment": 0.6}}
    timeline = solve(TWO_ARMS, hypotheses=rates, looks=looks, treatments=3, timeline=PACE).timeline
    assert (timeline.months, timeline.enrolled, timeline.h0, timeline.freq_h1) == ([24], [40], None, None)


def test_the_summary_and_the_report_give_the_times():
    result = solve(RUNNING)
    said = "The looks fall at 10.5 and 25.5 months, with 21.0 and 43.0 patients enrolled."
    assert said in " ".join(str(bfdesign.summary(result)).split())
    text = " ".join(bfdesign.report(result, plots=False).paragraphs)
    assert "10.5 months after the first enrolment, and the final analysis after 25.5 months" in text
    assert "It continues while an interim analysis waits" in text


def test_the_dropout_of_a_report_delays_the_looks():
    paragraphs = bfdesign.report(solve(PAUSED), dropout=0.5, plots=False).paragraphs
    assert "17.0 months after the first enrolment, and the final analysis after 51.0" in " ".join(paragraphs)


def test_a_sweep_and_a_comparison_have_the_columns(cli):
    rows = cli("sweep", PAUSED, "--vary", "accrual=1,2", "--no-plots", "--jobs", 1, "--json").json["rows"]
    assert [row["months"] for row in rows] == [51, 29.5]
    Path("paused.yaml").write_text(Path("trial.yaml").read_text())
    cli("compare", "paused.yaml", RUNNING, "--no-plots", "--out", "both")
    rows = csv.DictReader(Path("both/compare.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [float(row["months"]) for row in rows] == [29.5, 25.5]


def test_the_simulation_checks_the_times(cli):
    done = cli("simulate", RUNNING | {"dropout": 0.1}, "--trials", 2000)
    assert (done.code, "Expected enrolment under H0" in done.out) == (0, True)


@pytest.mark.parametrize(
    ("timeline", "message"),
    [
        ({"follow_up": 4}, "timeline.accrual: is missing"),
        ({"accrual": 0}, "is no rate of accrual"),
        ({"accrual": "20%"}, "is no rate of accrual"),
        ({"accrual": 2, "follow_up": -1}, "is no time of follow-up"),
    ],
)
def test_a_wrong_timeline_is_refused(timeline, message):
    with pytest.raises(bfdesign.InputError, match=message):
        bfdesign.load_spec(SIMON | {"timeline": timeline})
