"""What the output says is true of the design at hand, also where two features meet."""

import re
from itertools import product
from pathlib import Path

import pytest
from scipy import special
from support import example, inside, solve

import bfdesign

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
