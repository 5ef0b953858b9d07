"""What the output says is true of the design at hand, also where two features meet."""

import os
import re
import signal
import sys
from itertools import product
from pathlib import Path

import pytest
import yaml
from scipy import special, stats
from support import SPECS, example, files_in, inside, solve

import bfdesign
from bfdesign.common.wording import shortened
from bfdesign.designs.registry import DESIGNS, family_of, model_of

MIRRORED = {"p0": 0.8, "p1": 0.6, "lower_is_better": True}
TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}
# Simon (1989), table 1: the optimal design is 3/13, 12/43.
SIMON = {"design": "simon", "hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"type1": 0.05, "power": 0.8}}


def protocol(spec):
    return " ".join(bfdesign.report(bfdesign.load_spec(spec), plots=False).paragraphs)


def test_a_search_that_finds_no_design_says_why_beside_a_toxicity_rule(cli):
    spec = SIMON | TOXICITY | {"search": {"n_max": 30}}
    done = cli("calibrate", spec, "--no-plots")
    assert (done.code, "No Simon design up to 30 patients" in done.text) == (1, True)
    assert "No Simon design up to 30 patients" in str(bfdesign.summary(solve(spec)))


def test_only_a_design_that_decides_by_its_prior_is_said_to_borrow():
    informed = {"priors": {"analysis": {"control": [12, 28]}}, "looks": [60]}
    assert "borrows" not in protocol(example("chi-square") | informed)
    assert "borrows" in protocol(example("two-arm-predictive") | informed | {"looks": [30, 60]})


def test_a_dose_trial_says_of_each_figure_whether_it_counts_the_stops_for_toxicity(cli):
    spec = example("dose-optimisation")
    with_rule, without = solve(spec), solve(spec, toxicity=None, scenarios=None)
    assert with_rule.groups.familywise == without.groups.familywise
    assert with_rule.groups.scenarios[2].any < without.groups.scenarios[2].any
    text = protocol(spec)
    assert (
        f"{without.groups.familywise:.4f}, not counting the stops for toxicity. "
        "The following figures count the stops for toxicity"
    ) in text
    assert "The other figures" not in text and "The trial stops" not in text
    assert "Only the selection and the rows that name" in cli("calibrate", spec, "--no-plots").text


SELECTION = {"design": "selection", "treatments": 2, "hypotheses": {"p0": 0.2, "p1": 0.35}, "looks": [4]}
OF_A_TEST = re.compile(r"(?i)efficacy|power|succe")


@pytest.mark.parametrize("option", [{}, TOXICITY], ids=["alone", "with toxicity"])
def test_a_selection_with_no_test_speaks_of_no_efficacy_power_or_success(cli, option):
    spec, here = SELECTION | option, ("--no-plots", "--out", "out")
    Path("p.csv").write_text("arm,response,toxicity\n" + "1,0,0\n" * 4 + "2,1,0\n" * 4)
    runs = [
        cli("calibrate", spec, "--full", *here),
        cli("report", spec, *here),
        cli("compare", spec, *here),
        cli("sweep", spec, "--vary", "p1=0.35,0.4", *here),
        cli("simulate", spec, "--trials", "100"),
        cli("analyze", spec, "--responders", "0/4", "--responders", "2/4"),
        cli("analyze", spec, "--data", "p.csv", "--json"),
    ]
    assert [done.code for done in runs] == [0] * len(runs)
    texts = [done.out + done.err for done in runs[:-1]]
    texts += [path.read_text() for path in Path("out").iterdir() if path.suffix in (".csv", ".md")]
    assert [line for text in texts for line in text.splitlines() if OF_A_TEST.search(line)] == []
    listed = runs[-1].json
    decisions = [(arm["decision"], arm["history"][0]["decision"]) for arm in listed["cohorts"]]
    assert (decisions, listed["selected"]) == ([(None, None)] * 2, "2")
    assert "give --n 2" in cli("power", spec, "--stop-at", "2").err


@pytest.mark.parametrize(
    ("counts", "decisions"),
    [
        (["2/13", "20/43", "5/13"], ["futility", "not-tested", "not-tested"]),
        (["20/43", "12/43", "12/43"], ["efficacy", "futility", "not-tested"]),
        (["5/13", "20/43", "20/43"], ["continue", None, None]),
        (["5/13", "2/13", "20/43"], ["continue", "futility", "not-tested"]),
    ],
)
def test_no_treatment_after_a_failed_one_is_tested(counts, decisions):
    result = solve(SIMON, treatments=3, fixed_sequence=True)
    found = bfdesign.analyze(result, responders=counts)
    assert [arm["decision"] for arm in found.cohorts] == decisions
    assert ("Not tested" in str(found)) == ("not-tested" in decisions)


def _by_enumeration(result, arms, chance_of):
    """The probability of success, over every way in which the unknown outcomes can fall."""
    final = result.looks[-1]
    sizes = (final.control or 0, final.total - (final.control or 0))
    padded = [[*arm, *[None] * size][:size] for arm, size in zip(arms, sizes, strict=True)]
    total = 0
    for ways in product(*(product(*([0, 1] if y is None else [y] for y in arm)) for arm in padded)):
        drawn = [
            [y for y, seen in zip(*pair, strict=True) if seen is None]
            for pair in zip(ways, padded, strict=True)
        ]
        for look in result.looks:
            control, treated = sum(ways[0][: look.size.control]), sum(ways[1][: look.size.treatment])
            if inside(look.rows("efficacy")[control], treated):
                total += chance_of(0, drawn[0]) * chance_of(1, drawn[1])
            if any(inside(look.rows(name)[control], treated) for name in ("efficacy", "futility", "harm")):
                break
    return total


@pytest.mark.parametrize(
    "arms",
    [
        ([0, None, 0, 1], [None, 1]),
        ([None, 0], [1, None, 1, None, 1, 0]),
        ([0, None, 0, 0, None, 1], [1, None, 0, 1, None, 1, 1]),
    ],
)
def test_forecasts_with_pending_outcomes_equal_those_by_enumeration(arms):
    hypotheses = {"test": "BF+-", "rates": {"control": 0.2, "treatment": 0.7}}
    keys = {"k": "1/10", "k_f": 2, "looks": [4, 8, 12], "stop_for_efficacy": True}
    result = solve(keys, design="two-arm-sequential", hypotheses=hypotheses)
    data = {"arm": ["control"] * len(arms[0]) + ["new"] * len(arms[1]), "response": arms[0] + arms[1]}
    found = bfdesign.analyze(result, data=data)

    def by_posterior(arm, drawn):
        a, b = 1 + arms[arm].count(1), 1 + arms[arm].count(0)
        return special.beta(a + drawn.count(1), b + drawn.count(0)) / special.beta(a, b)

    def under_h1(arm, drawn):
        return (0.2, 0.7)[arm] ** drawn.count(1) * (0.8, 0.3)[arm] ** drawn.count(0)

    wanted = _by_enumeration(result, arms, by_posterior)
    assert found.predictive_probability_with_stops == pytest.approx(wanted)
    assert found.conditional_power["h1"] == pytest.approx(_by_enumeration(result, arms, under_h1))
    assert f"the predictive probability of success is {wanted:.4f}" in " ".join(str(found).split())


def test_an_interim_that_is_only_assumed_is_said_to_be_and_a_far_plan_is_warned_of(cli):
    done = cli(
        "calibrate", SIMON | {"hypotheses": {"p0": 0.25, "p1": 0.4}, "actual": {"final": 35}}, "--no-plots"
    )
    assert "is assumed to have taken place as planned. Otherwise give actual.interims" in done.err
    assert ("The final size, 35, is far from" in done.err, "as planned" in done.out) == (True, False)
    stated = cli("calibrate", SIMON | {"actual": {"interims": [13], "final": 41}}, "--no-plots")
    assert ("assumed" in stated.err, "far from" in stated.err) == (False, False)


@pytest.mark.parametrize(("earlier", "is_warned"), [((), True), (("--earlier", 13), False)])
def test_an_analysis_says_which_looks_it_assumes(cli, earlier, is_warned):
    done = cli("analyze", SIMON, "--responders", "12/41", "--look", "final", *earlier)
    assert ("at 13 patients is assumed" in done.err) == is_warned


def test_a_report_with_actual_sizes_tells_of_the_plan_only_in_its_last_section():
    *trial, deviations = bfdesign.report(solve(SIMON, actual={"final": 35}), plots=False).sections
    told = " ".join(paragraph for section in trial for paragraph in section.paragraphs)
    assert ("at most 35 patients" in told, "43" in told, "does NOT meet the target of power" in told) == (
        True,
        False,
        True,
    )
    assert "The original plan had at most 43 patients" in " ".join(deviations.paragraphs)


@pytest.mark.parametrize(
    ("keys", "statistic"),
    [
        ({"design": "single-arm-one-stage", "k": "auto"}, "bf01"),
        ({"design": "single-arm-one-stage", "posterior": {"efficacy": "auto"}}, "posterior_h1"),
        ({"design": "bop2", "looks": [10, 25]}, "posterior_h1"),
        ({"design": "predictive", "looks": [10, 25], "theta_t": 0.9, "theta_l": 0.05}, "evidence_value"),
    ],
)
def test_the_threshold_that_is_shown_parts_the_outcomes_as_the_decision_does(keys, statistic):
    test = {"test": "direction"} if "single" in keys["design"] else {}
    targets = {"freq_power": 0.7, "freq_type1": 0.1}
    result = solve(keys, hypotheses={"p0": 0.2, "p1": 0.45} | test, targets=targets)
    shown = set()
    for patients in range(26, 33):
        for count in range(7, 12):
            found = bfdesign.analyze(result, responders=(count, patients), look="final")
            value = found.statistics.get(statistic, found.bf01)
            crosses = value <= found.threshold if statistic == "bf01" else value >= found.threshold
            assert crosses == (found.decision == "efficacy")
            shown.add("stricter: " in str(found))
    assert shown == {True, False}


def test_a_rule_in_counts_has_no_threshold_and_a_test_has_its_cut_off():
    assert bfdesign.analyze(solve(SIMON), responders="12/41", look="final").threshold is None
    rates = {"rates": {"control": 0.2, "treatment": 0.6}}
    result = solve(design="two-arm-exact", hypotheses=rates, targets={"type1": 0.05, "power": 0.8})
    for count in range(7, 13):
        found = bfdesign.analyze(result, control="4/19", treatment=(count, 20), look="final")
        assert (found.statistics["z"] >= found.threshold) == (found.decision == "efficacy")


@pytest.mark.parametrize(
    ("keys", "told"),
    [
        # Simon (1989), table 1: 3/13, 12/43.
        ({"looks": [13, 43], "r1": 3, "r": 10}, "13 or more responders of 43 (r: 12)"),
        # P(more than 10 of 35) is 0.0747 at 0.2, and P(more than 11) is 0.0344.
        ({"design": "single-stage", "looks": [35], "r": 9}, "(r: 11)"),
        (
            {"design": "single-stage", "looks": [35], "r": 9, "hypotheses": MIRRORED},
            "23 or fewer events of 35 (r: 11)",
        ),
    ],
)
def test_a_given_cut_off_that_misses_the_type1_target_is_told_the_one_that_holds_it(keys, told):
    assert told in " ".join(solve(SIMON, keys).warnings)


def test_a_given_threshold_that_misses_the_type1_target_is_told_one_that_holds_it():
    keys = {"design": "single-arm-one-stage", "looks": [35], "targets": {"freq_type1": 0.02}}
    keys |= {"hypotheses": {"test": "direction", "p0": 0.2}}
    told = re.search(
        r"met by BF01 ≤ (\S+), that is, success with 13 or more", " ".join(solve(keys, k=0.5).warnings)
    )
    assert solve(keys, k=told[1]).status == "feasible"


def power(cli, spec, *flags):
    done = cli("power", spec, *flags, "--json")
    assert done.code < 2, done.err
    return done


@pytest.mark.parametrize("final", [80, 82])
def test_power_keeps_the_boundaries_of_the_planned_interims_of_a_spending_design(cli, final):
    planned = solve(example("spending"))
    moved = power(cli, SPECS / "spending.yaml", "--n", final).json
    assert moved["looks"][0]["efficacy"] == planned.looks[0].efficacy
    assert moved["parameters"]["efficacy_cutoff"][-1] == planned.parameters["efficacy_cutoff"][-1]


def test_power_says_when_it_spends_alpha_anew(cli):
    assert "all the cut-offs are new" in power(cli, SPECS / "spending.yaml", "--looks", "50,100").err


@pytest.mark.parametrize("flags", [("--n", 24), ("--n", 36), ("--n", 50), ("--looks", "12,22,32,38")])
def test_power_moves_both_stops_and_does_the_same_in_events(cli, flags):
    keys = {"design": "optimal-boundary", "looks": {"first": 10, "every": 10, "last": 40}}
    keys |= {"stop_for_efficacy": True, "targets": {"type1": 0.1, "power": 0.85}}
    responders = power(cli, SIMON | keys, *flags).json
    events = power(cli, SIMON | keys | {"hypotheses": MIRRORED}, *flags).json
    assert events["characteristics"] == pytest.approx(responders["characteristics"])
    assert responders["looks"][0]["efficacy"][0][0] == solve(SIMON, keys).looks[0].efficacy[0][0]


def test_power_takes_the_thresholds_of_the_nearest_planned_interim(cli):
    keys = {"design": "single-arm-sequential", "hypotheses": {"test": "direction", "p0": 0.2}, "k": "1/10"}
    moved = power(cli, keys | {"looks": [10, 20, 30], "k_f": [9, 5, 3]}, "--looks", "8,12,19,35")
    assert moved.json["parameters"]["k_f"] == [9, 9, 5, 3]


def test_every_total_is_split_in_the_ratio_of_a_plan_that_names_its_arms(cli):
    looks = [{"control": 10, "treatment": 20}, {"control": 20, "treatment": 40}]
    plan = {
        "design": "two-arm-two-stage",
        "hypotheses": {"test": "BF+0"},
        "k": "1/3",
        "k_f": 3,
        "looks": looks,
    }
    for flags in (("--n", 66, "--interim", 33), ("--looks", "33,66")):
        assert [look["control"] for look in power(cli, plan, *flags).json["looks"]] == [11, 22]
    assert power(cli, plan, "--stop-at", 57).json["stop_at"]["total"] == 57
    counts = ("--control", "5/21", "--treatment", "20/41", "--look", "final", "--earlier", 33)
    assert "33 (11, 22)" in cli("analyze", plan, *counts).out
    assert "Name the arms" in cli("calibrate", plan | {"actual": {"final": 66}}, "--no-plots").err


def test_power_names_the_way_to_the_adapted_design(cli):
    kept = power(cli, SIMON, "--n", 35)
    way = yaml.safe_load(re.search(r"add (actual: \{.*\}) to the spec", kept.err)[1])
    # By binomial sums: 3/13 with success from 13 of 35, and from 12 of 35.
    assert kept.json["characteristics"]["power"] == pytest.approx(_simon_power(13))
    assert solve(SIMON, way).characteristics.power == pytest.approx(_simon_power(12))


def _simon_power(fewest):
    return sum(stats.binom.pmf(y, 13, 0.4) * stats.binom.sf(fewest - y - 1, 22, 0.4) for y in range(4, 14))


@pytest.mark.parametrize(
    ("flags", "said"),
    [(("--n", 10), "would end by its interim analysis at 13"), (("--looks", "3,12"), "counts do not fit")],
)
def test_power_refuses_in_terms_of_its_flags(cli, flags, said):
    done = cli("power", SIMON, *flags)
    assert (done.code, done.err.startswith(flags[0]), said in done.err) == (2, True, True)


def test_a_held_sweep_of_p0_points_to_power(cli):
    assert "bfdesign power --p0" in cli("sweep", SIMON, "--hold", "--vary", "p0=0.1,0.2").err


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
    shown = str(bfdesign.summary(solve(SIMON, treatments=names, scenarios=[[0.2, 0.3, 0.4]])))
    assert "Pembrolizum…" not in shown


@pytest.mark.parametrize(("lead", "is_shown"), [(1, False), (4, True)])
def test_a_lead_brings_the_chance_of_a_clear_selection(lead, is_shown):
    assert ("Clearly" in str(bfdesign.summary(solve(SIMON, treatments=2, lead=lead)))) == is_shown


@pytest.mark.parametrize(
    "command",
    [
        ("analyze", "--responders", "3/13"),
        ("simulate", "--trials", 10),
        ("sweep", "--vary", "power=0.8", "--no-plots"),
        ("compare", "--no-plots"),
        ("report", "--no-plots"),
    ],
)
def test_another_command_s_json_is_refused_in_a_line(cli, command):
    Path("other.json").write_text(cli(command[0], SIMON, *command[1:], "--json").out)
    done = cli("report", "other.json")
    assert done.err == f"other.json: is the output of bfdesign {command[0]}. Give a spec or a result.json.\n"


@pytest.mark.parametrize("arguments", [("calibrate", SIMON, "--no-plots"), ("init", "simon")])
def test_an_interrupt_at_any_step_of_the_write_leaves_no_file_or_is_too_late(cli, monkeypatch, arguments):
    outcomes = set()
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
    for step in range(30):
        calls = iter(range(1000))

        def interrupting(function, step=step, calls=calls):
            def call(*values, **named):
                found = function(*values, **named)
                if next(calls) == step:
                    signal.raise_signal(signal.SIGINT)
                return found

            return call

        with monkeypatch.context() as patch:
            for name in ("replace", "unlink", "rmdir"):
                patch.setattr(os, name, interrupting(getattr(os, name)))
            patch.setattr(sys.stdout, "write", interrupting(sys.stdout.write))
            code = cli(*arguments, "--out", f"out{step}").code
        outcomes.add((code, bool(files_in(f"out{step}"))))
    signal.signal(signal.SIGINT, usual)
    assert outcomes == {(130, False), (0, True)}


@pytest.mark.parametrize("design", DESIGNS)
def test_the_hint_for_an_argument_of_a_design_s_own_r_package_is_the_manual_s(cli, design):
    spec = yaml.safe_load(cli("init", design, "--out", "-").out)
    known = {key.rpartition(".")[2] for key in model_of(design).all_keys(model_of(design).requested())}
    wrong = {}
    for arguments in family_of(design).r_arguments.values():
        for name, ours in ((name, ours) for names, ours in arguments.items() for name in names.split()):
            if name.lower() not in known | {"alpha", "interim", "final"}:
                with pytest.raises(bfdesign.InputError) as refusal:
                    bfdesign.load_spec(spec | {name: 1})
                wrong |= {} if ours.split(",")[0] in str(refusal.value) else {name: str(refusal.value)}
    assert wrong == {}
