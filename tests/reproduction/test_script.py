"""reproduce.R, run by R. It shares no code with bfdesign, and so is the independent source of each figure."""

import re
from functools import cache
from pathlib import Path

import pytest
from rscript import QUICK_START, needs_r, rscript
from support import LUNG_SIMON, RIOCIGUAT, SIMON, THREE_LOOKS, every_example, solve
from test_crossed_features import drawn

from bfdesign import calibrate, load_spec, report
from bfdesign.designs.registry import DESIGNS
from bfdesign.reproduction.literals import assignment
from bfdesign.reproduction.script import script_of

MIXTURE = [{"weight": 0.7, "a": 6, "b": 14}, {"weight": 0.3, "a": 0.5, "b": 0.5}]
RATES = {"rates": {"control": 0.3, "treatment": 0.6}}
TWO_LOOKS = {
    "design": "two-arm-sequential",
    "looks": [{"control": 5, "treatment": 7}, {"control": 11, "treatment": 16}],
    "stop_for_efficacy": True,
}
FACTORS = {"k": 0.2, "k_f": 2}
AMENDMENT = {"at": 4, "responders": 2, "final": 15, "reason": "Slow responses."}
BAYES_FACTORS = {
    "two-sided": TWO_LOOKS | FACTORS | {"hypotheses": RATES | {"test": "BF01"}},
    "less": TWO_LOOKS | FACTORS | {"hypotheses": {"test": "BF-0"}, "binding": False, "k_ce": [4, 2]},
    "mixture and margin": TWO_LOOKS
    | FACTORS
    | {
        "hypotheses": RATES | {"test": "BF+-", "margin": -0.15, "control_range": [0.2, 0.5]},
        "priors": {"analysis": {"control": MIXTURE, "treatment": [0.1, 0.1]}},
    },
    "equivalence": TWO_LOOKS | {"k": 0.4, "k_f": 2, "hypotheses": {"test": "equivalence", "margin": 0.3}},
    "posterior": TWO_LOOKS
    | {
        "hypotheses": RATES | {"test": "BF+-"},
        "priors": {"analysis": {"control": [3, 7]}},
        "posterior": {"efficacy": [0.99, 0.9], "futility": 0.2},
    },
    "searched posterior": {
        "design": "single-arm-one-stage",
        "hypotheses": {"test": "direction", "p0": 0.7, "p1": 0.4, "lower_is_better": True},
        "priors": {"analysis": MIXTURE},
        "posterior": {"efficacy": "auto"},
        "targets": {"freq_power": 0.8, "freq_type1": 0.05},
    },
    "adapted": THREE_LOOKS | {"actual": {"interims": [4, 7], "final": 12}},
    "amended": THREE_LOOKS | {"amendments": [AMENDMENT]},
}


def run_r(script, environment=QUICK_START):
    Path("reproduce.R").write_text(script, encoding="utf-8")
    return rscript("reproduce.R", environment=environment)


def assert_confirms(script):
    names = re.findall(r"^(\w+) <- function", script, re.MULTILINE)
    assert len(names) == len(set(names)), "One part's function would replace another's."
    done = run_r(script)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert done.stdout.endswith(" ok\nEvery figure is as claimed.\n")


@cache
def script_for(path):
    return script_of(calibrate(load_spec(path)))


@needs_r
@every_example
def test_r_confirms_every_example(path):
    assert_confirms(script_for(path))


@needs_r
@pytest.mark.parametrize("design", DESIGNS)
def test_r_confirms_a_drawn_spec(design):
    assert_confirms(script_of(solve(drawn(design, 0))))


@needs_r
@pytest.mark.parametrize("case", BAYES_FACTORS)
def test_r_confirms_each_option_of_the_bayes_factor_designs(case):
    script = script_of(solve(BAYES_FACTORS[case]))
    assert "\n  ce_h0 = " in script or "posterior" in case
    assert ("\n  conditional_error = " in script) == (case == "amended")
    assert_confirms(script)


@needs_r
@pytest.mark.parametrize(
    ("spec", "old", "new", "figure"),
    [
        (SIMON, "futility_1 = list(0:3)", "futility_1 = list(0:4)", "freq_pet_h0"),
        (SIMON, "treatment = 0.4", "treatment = 0.41", "freq_power"),
        (SIMON, "list(c(0, 0.2))", "list(c(0, 0.21))", "freq_type1"),
        (SIMON, "treatment = c(0.1, 0.2, 0.3,", "treatment = c(0.1, 0.2, 0.31,", "table_efficacy"),
        (SIMON, "freq_type1 = 0.0947", "freq_type1 = 0.0946", "freq_type1"),
        (SIMON, "freq_power = 0.9", "no_such_figure = 0.9", "no_such_figure"),
        (THREE_LOOKS, "h1 = list(rate = list(a = 1,", "h1 = list(rate = list(a = 9,", "futility_3"),
        (THREE_LOOKS, "k = c(0.1, 0.1, 0.1)", "k = c(0.1, 0.1, 0.01)", "efficacy_3"),
        (THREE_LOOKS, "k_ce = c(2, 2, 2)", "k_ce = c(9, 9, 9)", "ce_h0"),
        (THREE_LOOKS, 'futility_1 = "0-0"', 'futility_1 = "0-1"', "futility_1"),
        (THREE_LOOKS | {"priors": {"design": {"h1": [3, 2]}}}, "a = 3, b = 2", "a = 3.1, b = 2", "power"),
    ],
)
def test_a_changed_input_or_claim_fails_the_script(spec, old, new, figure):
    script = script_of(solve(spec))
    assert old in script
    done = run_r(script.replace(old, new, 1))
    assert done.returncode == 1
    assert re.search(rf"^{figure} .* DIFFERS$", done.stdout, re.MULTILINE)


@needs_r
def test_the_report_writes_a_script_that_runs_in_r_as_it_comes(cli):
    name = 'A"); file.create("ran") # \\ `é` 试'
    assert cli("report", SIMON | {"name": name}, "--no-plots", "--out", "out").code == 0
    script = Path("out/reproduce.R").read_text(encoding="ascii")
    assert script.encode() == report(load_spec("trial.yaml"), plots=False).files["reproduce.R"]
    done = run_r(script + "cat(utf8ToInt(design$name))", environment={})
    assert done.returncode == 0
    assert done.stdout.splitlines()[-1].split() == [str(ord(each)) for each in name]
    assert not Path("ran").exists()


@needs_r
def test_text_stays_text_as_a_name_and_as_a_value():
    text = "\"`'\\\n\r#{}\u202e\U0001f600a"
    script = assignment("x", {text: [text, None], "if": 1})
    done = run_r(f"{script}\ncat(utf8ToInt(names(x)[1]), utf8ToInt(x[[1]][1]), is.na(x[[1]][2]))")
    assert done.stdout.split() == [*(str(ord(each)) for each in text * 2), "TRUE"]


@pytest.mark.parametrize(("path", "limit"), [(LUNG_SIMON, 100), (RIOCIGUAT, 200)])
def test_the_script_is_short_apart_from_its_claims(path, limit):
    rest = re.sub(r"(?ms)^claimed <- list\(.*?^\)\n", "", script_for(path))
    assert len(rest.splitlines()) < limit


def opening(script):
    return " ".join(line.removeprefix("# ") for line in script.partition("\n\n")[0].splitlines())


def test_the_script_says_what_it_does_not_check():
    assert "does not repeat the search" in opening(script_for(LUNG_SIMON))
    assert "the bias and coverage of estimates" in opening(script_for(LUNG_SIMON))
    assert "adapted or amended" not in opening(script_for(LUNG_SIMON))
    assert "adapted or amended" in opening(script_of(solve(BAYES_FACTORS["adapted"])))


@needs_r
def test_a_prior_that_the_script_cannot_integrate_is_listed_as_unchecked():
    vague = {"hypotheses": RATES | {"test": "BF+-"}, "priors": {"analysis": [0.01, 0.01]}}
    script = script_of(solve(TWO_LOOKS, FACTORS, vague))
    assert "the Bayesian figures" in opening(script)
    assert_confirms(script)
