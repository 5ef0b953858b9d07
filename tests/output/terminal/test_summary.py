"""What `calibrate` prints, so that a correct figure is not taken for another."""

import re

import pytest
from support import RIOCIGUAT, SIMON, SIMON_43, SPECS, example, solve, with_key

import bfdesign
from bfdesign import InputError, load_spec
from bfdesign.common.figures import figure
from bfdesign.common.wording import shortened
from bfdesign.designs.registry import DESIGNS


@pytest.mark.parametrize(
    "names",
    [
        [f"Pembrolizumab {dose} mg" for dose in (100, 200, 400)],
        [f"Pembrolizumab with lenvatinib at {dose} mg" for dose in (8, 14, 20)],
        [f"Pembrolizumab with lenvatinib at {dose} mg once daily until progression" for dose in (8, 14, 20)],
    ],
)
def test_no_two_names_are_cut_alike(names):
    assert len(set(shortened(names, 20))) == 3
    shown = str(bfdesign.summary(solve(SIMON_43, treatments=names, scenarios=[[0.2, 0.3, 0.4]])))
    assert "Pembrolizum…" not in shown


@pytest.mark.parametrize(("lead", "is_shown"), [(1, False), (4, True)])
def test_a_lead_brings_the_chance_of_a_clear_selection(lead, is_shown):
    assert ("Clearly" in str(bfdesign.summary(solve(SIMON_43, treatments=2, lead=lead)))) == is_shown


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


@pytest.mark.parametrize(
    "design", [each for each in DESIGNS if not re.search("safety|selection|precision", each)]
)
def test_every_spec_to_start_from_names_its_sides(cli, design):
    assert "one-sided" in cli("init", design, "--out", "-").out


@pytest.mark.parametrize("name", ["lung-simon", "lung-bop2", "go-no-go", "two-arm-predictive", "bryant-day"])
def test_a_one_sided_design_takes_one_sided_and_halves_a_two_sided_level(name):
    spec = with_key(example(name), "targets.type1", 0.1)
    assert load_spec(with_key(spec, "hypotheses.test", "one-sided")).hypotheses.is_one_sided
    with pytest.raises(InputError, match=r"is one-sided\. For a two-sided 0\.1, write .*: 0\.05"):
        load_spec(with_key(spec, "hypotheses.test", "two-sided"))


def test_the_nonbinding_error_is_shown_only_where_it_differs(cli):
    assert "non-binding" in cli("calibrate", SIMON, "--no-plots").text
    assert "non-binding" not in cli("calibrate", SPECS / "riociguat.yaml", "--no-plots").text


def test_a_fraction_is_echoed_as_a_fraction(cli):
    spec = with_key(SIMON, "hypotheses.p0", "4/31")
    for command in (["calibrate", "--no-plots"], ["validate", "--show"]):
        printed = cli(*command, spec).text
        assert ("4/31" in printed, "0.12903" in printed) == (True, False)


def test_the_answer_comes_first_in_plain_words(cli):
    done = cli("calibrate", RIOCIGUAT, "--no-plots")
    assert done.out.splitlines()[2:4] == [
        "Enrol 20 patients (10 control, 10 treatment). Stop for futility if BF01 ≥ 3.",
        "Otherwise continue to 54 (27, 27) in total. Declare efficacy if BF01 ≤ 1/10.",
    ]
    assert "Power 0.8014 ≥ 0.80 met 0.1951" in done.text
    assert "at the limit set by search.interim_min" in done.err
    assert "frequentist power at hypotheses.rates is only 0.20" in done.err


def test_a_figure_that_just_misses_is_not_rounded_onto_its_target():
    assert [figure("power", 0.799996, 0.8), figure("type1", 1e-7), figure("power", 0.999999)] == [
        "0.799996",
        "<0.0001",
        ">0.9999",
    ]


def test_the_widest_tables_fit_80_columns(cli):
    """Two sides, toxicity and a departure give the most columns."""
    spec = example("lung-two-sided") | {"design": "single-arm-sequential", "search": {}}
    spec |= {"looks": [15, 40], "stop_for_efficacy": True}
    spec |= {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}
    done = cli("calibrate", spec | {"actual": {"interims": [17], "final": 43}}, "--no-plots", "--full")
    assert 60 < max(map(len, done.out.splitlines())) <= 80
