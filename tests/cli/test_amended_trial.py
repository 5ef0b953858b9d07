"""The commands on an amended trial.

The plan is Simon's (1989) optimal design for 0.2 against 0.4: 3/17, 10/37. Expected figures are binomial
tails from SciPy.
"""

import csv
from pathlib import Path

import pytest
from scipy import stats

PLAN = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"type1": 0.1, "power": 0.9}}
CHANGE = {"at": 21, "reason": "A smaller effect.", "hypotheses": {"p1": 0.36}, "targets": {"power": 0.9}}
KNOWN = PLAN | {"amendments": [CHANGE | {"responders": 6}]}
OUT_OF_REACH = PLAN | {"amendments": [CHANGE | {"targets": {"power": 0.95}}]}
GIVEN = "given 6 responders among the first 21 patients"
FOLDER = Path("bfdesign-out", "trial")


def success(fewest, final, rate, responders=6):
    return stats.binom.sf(fewest - responders - 1, final - 21, rate)


def fewest_at(final, responders=6):
    allowed = success(11, 37, 0.2, responders)
    return next(count for count in range(final) if success(count, final, 0.2, responders) <= allowed)


def rows_of(name):
    return list(csv.DictReader((FOLDER / name).read_text(encoding="utf-8-sig").splitlines()))


OVERALL = sum(stats.binom.pmf(y, 17, 0.2) * stats.binom.sf(10 - y, 20, 0.2) for y in range(4, 18))


def test_the_summary_gives_the_amended_trial_with_labelled_figures(cli):
    text = cli("calibrate", KNOWN, "--no-plots").text
    assert "from 37 to 58" in text and "Continue to 58 in total. Declare efficacy with 16 or more" in text
    assert f"Conditional power {success(16, 58, 0.36):.4f}" in text
    assert f"(one-sided) {success(16, 58, 0.2):.4f} ≤ {success(11, 37, 0.2):.4f} met" in text
    assert GIVEN in text and f"overall type-I error within {OVERALL:.4f}" in text
    assert not any(word in text for word in ("Enrol", "Admissible", "early futility"))


def test_the_search_table_has_only_the_amended_trial_and_marks_it_as_conditional(cli):
    cli("calibrate", KNOWN, "--no-plots")
    (row,) = rows_of("search.csv")
    assert (row["search"], row["total"], row["conditional_on_responders"]) == ("amended", "58", "6")
    assert float(row["overall_freq_type1"]) == pytest.approx(OVERALL)


def test_an_interim_that_is_still_to_come_keeps_its_instruction(cli):
    spec = PLAN | {"amendments": [{"at": 10, "reason": "Faster.", "final": 45}]}
    text = cli("calibrate", spec, "--no-plots").text
    assert "Hold an interim analysis after 17 patients. Stop for futility with 3 or fewer" in text


def test_with_toxicity_and_known_outcomes_no_plot_starts_from_the_first_patient(cli):
    toxicity = {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}
    done = cli("calibrate", KNOWN | {"toxicity": toxicity}, "--full", "--plot-format", "svg")
    assert "Overall P(toxicity stop) at toxicity 0.2" in done.text
    assert {path.stem for path in FOLDER.glob("*.svg")} == {
        *("flow", "decisions", "priors", "toxicity", "true-rates")
    }


def test_an_amendment_out_of_reach_gives_its_limit_and_no_search(cli):
    done = cli("calibrate", OUT_OF_REACH)
    assert done.code == 1 and f"{stats.binom.sf(3, 17, 0.36):.4f}" in done.text
    assert "Admissible" not in done.text
    assert [path.name for path in FOLDER.glob("[!.]*")] == ["result.json"]


def test_power_changes_the_last_amendment_and_keeps_the_plan(cli):
    done = cli("power", KNOWN, "--n", 70, "--p1", 0.3, "--json")
    found = done.json
    assert [look["total"] for look in found["planned"]["looks"]] == [17, 37]
    assert found["spec"]["hypotheses"]["p1"] == 0.4
    assert found["characteristics"]["freq_power"] == pytest.approx(success(fewest_at(70), 70, 0.3))
    assert "below the amendment's targets.power" in done.err


def test_power_takes_a_size_where_the_target_is_out_of_reach(cli):
    assert cli("power", OUT_OF_REACH, "--n", 70, "--json").json["looks"][-1]["total"] == 70


@pytest.mark.parametrize(
    ("command", "remedy"),
    [
        ("power --interim 15", "actual.interims"),
        ("power --looks 17,30,60", "--n"),
        ("power --stop-at 30", "actual.final"),
        ("power --p0 0.1", "without its amendments"),
        ("sweep --vary p0=0.1,0.2", "without its amendments"),
        ("sweep --hold --vary type1=0.05,0.1", "without its amendments"),
        ("sweep --hold --vary amendments.final=50,60", "Drop --hold"),
    ],
)
def test_what_would_change_the_plan_is_refused(cli, command, remedy):
    name, *flags = command.split()
    done = cli(name, KNOWN, *flags)
    assert done.code == 2 and remedy in done.err


def test_a_held_sweep_changes_the_rate_in_force_and_judges_by_the_amendments_target(cli):
    done = cli("sweep", KNOWN, "--hold", "--vary", "p1=0.3,0.4", "--no-plots")
    rows = rows_of("sweep.csv")
    assert [float(row["freq_power"]) for row in rows] == pytest.approx(success(16, 58, [0.3, 0.4]))
    assert [row["status"] for row in rows] == ["infeasible", "feasible"]
    assert GIVEN in done.text
    assert f"The conditional chance of the outcome “Promising”, {GIVEN}" in (FOLDER / "sweep.html").read_text(
        encoding="utf-8"
    )


def test_a_sweep_varies_the_size_and_the_outcomes_of_the_last_amendment(cli):
    spec = PLAN | {"amendments": [CHANGE]}
    flags = ("--vary", "amendments.final=50,60", "--vary", "amendments.responders=5,7", "--no-plots")
    assert "Here “conditional” means given each point's outcomes" in cli("sweep", spec, *flags).text
    expected = [success(fewest_at(n, x), n, 0.36, x) for n in (50, 60) for x in (5, 7)]
    assert [float(row["freq_power"]) for row in rows_of("sweep.csv")] == pytest.approx(expected)


def test_compare_sets_conditional_figures_apart(cli):
    cli("calibrate", PLAN, "--no-plots", "--out", "plan")
    done = cli("compare", "plan/result.json", KNOWN, "--no-plots")
    overall, conditional = done.text.split("conditional on known outcomes:")
    error = f"{success(16, 58, 0.2):.4f}"
    assert error in conditional and error not in overall
    assert "known outcomes" in done.err


@pytest.mark.parametrize(
    ("stored", "now", "code"),
    [
        (KNOWN, KNOWN, 0),
        (KNOWN, PLAN | {"amendments": [CHANGE | {"responders": 7}]}, 1),
        (KNOWN, PLAN, 1),
        (PLAN, KNOWN, 1),
    ],
)
def test_check_notices_an_amendment_that_was_changed_removed_or_added(cli, stored, now, code):
    cli("calibrate", stored, "--no-plots")
    assert cli("check", FOLDER / "result.json", "--spec", now).code == code


def test_a_held_sweep_takes_rates_in_h0(cli):
    cli("sweep", KNOWN, "--hold", "--vary", "p1=0.1,0.2", "--no-plots")
    rows = rows_of("sweep.csv")
    assert [float(row["freq_power"]) for row in rows] == pytest.approx(success(16, 58, [0.1, 0.2]))
