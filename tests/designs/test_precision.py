"""Trials that only estimate: their sizes, their exact figures, and that nothing in them is a test."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from support import figures, files_in, solve

from bfdesign import InputError, load_spec

WALD = {"design": "precision", "hypotheses": {"p1": 0.6}, "interval": "wald", "targets": {"half_width": 0.1}}
TWO = {"design": "two-arm-precision", "hypotheses": {"rates": {"control": 0.2, "treatment": 0.4}}}
TOXICITY = {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "boundary": [4, 9], "looks": [10]}}


@pytest.mark.parametrize(
    ("interval", "rate", "patients", "level", "half_width"),
    [
        ("clopper-pearson", 0.3, 40, 0.95, 0.14984454043),
        ("clopper-pearson", 0.87, 1000, 0.99, 0.027870703509),
        ("wilson", 0.05, 59, 0.9, 0.049719089339),
        ("wilson", 0.87, 1000, 0.99, 0.027411825177),
        ("wald", 0.05, 59, 0.9, 0.0466711020214),
    ],
)
def test_the_half_width_of_a_rate_is_presize_s(interval, rate, patients, level, half_width):
    """prec_prop in presize 0.3.9."""
    keys = {"hypotheses": {"p1": rate}, "interval": interval, "targets": {"confidence": level}}
    assert solve(keys, design="precision", looks=[patients]).precision.half_width == pytest.approx(half_width)


@pytest.mark.parametrize(
    ("interval", "half_width"),
    [("newcombe", 0.0671765646954), ("wald", 0.0655066361273), ("miettinen-nurminen", 0.0671533632278)],
)
def test_the_half_width_of_a_difference_is_presize_s(interval, half_width):
    """prec_riskdiff in presize 0.3.9. Its score limits lack the factor N/(N − 1), which the level undoes."""
    z = stats.norm.ppf(0.995) * (np.sqrt(599 / 600) if interval == "miettinen-nurminen" else 1)
    found = solve(
        TWO,
        hypotheses={"rates": {"control": 0.05, "treatment": 0.12}},
        interval=interval,
        looks=[{"control": 400, "treatment": 200}],
        targets={"confidence": 1 - 2 * stats.norm.sf(z)},
    )
    assert found.precision.half_width == pytest.approx(half_width)


def probability_by_scipy(patients, rate, target):
    rates = np.arange(patients + 1) / patients
    halves = stats.norm.ppf(0.975) * np.sqrt(rates * (1 - rates) / patients)
    return stats.binom.pmf(range(patients + 1), patients, rate) @ ((halves > 0) & (halves <= target))


def test_the_size_for_a_probability_is_the_first_of_a_run_that_has_it_and_is_the_one_named():
    keys = {"design": "precision", "hypotheses": {"p1": 0.1}, "interval": "wald"}
    holds = {n: probability_by_scipy(n, 0.1, 0.077) >= 0.9 for n in range(55, 100)}
    first = next(n for n in holds if all(holds[n + more] for more in range(11)))
    assert any(holds[n] for n in range(55, first - 1)), "The saw-tooth is what this test is about."
    assert solve(keys, targets={"half_width": 0.077, "probability": 0.9}).looks[0].total == first
    assert solve(keys, targets={"half_width": 0.077}).search["likely_narrow"]["total"] == first


def test_no_output_speaks_of_a_power_or_a_type1_error(cli):
    spec = WALD | TOXICITY | {"treatments": 2, "timeline": {"accrual": 2}}
    counts = ["--responders", "50/93", "--toxicities", "2/93"] * 2
    texts = []
    for command in (
        ["calibrate", "--full"],
        ["report"],
        ["analyze", *counts],
        ["compare"],
        ["sweep", "--vary", "hypotheses.p1=0.5,0.6"],
    ):
        done = cli(command[0], spec, *command[1:], "--no-plots", "--out", command[0])
        assert done.code == 0
        texts.append(done.out + done.err)
    texts += [Path(name).read_text("utf-8") for name in files_in() if name.endswith((".md", ".csv"))]
    assert re.findall(r"(?i)power|type.?[i1]\b|efficacy|futility|succe", " ".join(texts)) == []
    assert set(figures(solve(spec)).values()) == {None}


def test_a_coverage_well_below_the_level_gets_a_warning():
    """With 20 patients at 0.05, no responder has the probability 0.36, and then Wald's interval misses."""
    (warning,) = solve(WALD, hypotheses={"p1": 0.05}, looks=[20]).warnings
    assert "covers the truth in only 63.9% of trials" in warning
    assert solve(WALD).warnings == []


def test_analyze_gives_the_design_s_interval_and_decides_only_on_toxicity(cli):
    spec = WALD | {"targets": {"half_width": 0.1, "confidence": 0.9}}
    found = cli("analyze", spec, "--responders", "30/60", "--json").json
    reach = stats.norm.ppf(0.95) * np.sqrt(0.25 / 60)
    assert found["observed"]["rate_limits"] == pytest.approx([0.5 - reach, 0.5 + reach])
    assert (found["decision"], found["bf01"], found["warnings"]) == (None, None, [])
    for toxicities, decision in (("3/10", "continue"), ("4/10", "toxicity")):
        assert (
            cli("analyze", spec | TOXICITY, "--toxicities", toxicities, "--json").json["decision"] == decision
        )


@pytest.mark.parametrize(
    ("flags", "title"),
    [
        (["40/92"], "Report to the monitoring committee"),
        (["40/93"], "Results"),
        (["40/80", "--look", "final"], "Results"),
    ],
)
def test_the_results_come_once_all_patients_are_there_or_the_user_says_so(cli, flags, title):
    cli("analyze", WALD, "--responders", *flags, "--out", "out", "--no-plots")
    assert Path("out/analysis.md").read_text("utf-8").startswith(f"# {title}")


@pytest.mark.parametrize("interval", ["miettinen-nurminen", "newcombe", "wald"])
def test_the_simulation_agrees_in_two_arms(cli, interval):
    done = cli("simulate", TWO | {"interval": interval, "targets": {"half_width": 0.25}}, "--json")
    assert (done.code, len(done.json["figures"])) == (0, 3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"targets": {"power": 0.8}}, "It tests nothing"),
        ({"targets": {}}, "targets.half_width: is missing"),
        ({"hypotheses": {"p1": 0}}, "has no width at a rate of 0"),
        ({"interval": "newcombe"}, "is not one of clopper-pearson, wilson or wald"),
        ({"targets": {"half_width": 0.1, "confidence": 0.05}}, "For 95% limits write 0.95"),
    ],
)
def test_a_mistake_is_refused_with_its_remedy(keys, message):
    with pytest.raises(InputError, match=message):
        load_spec(WALD | keys)
