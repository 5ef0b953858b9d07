"""What is printed is true also in the corners. Expected values are from oracle.py or SciPy."""

from itertools import product

import oracle
import pytest
from scipy import stats
from support import LUNG, SIMON, SPECS, example, solve

from bfdesign.output.plots import densities

CAPPED = {
    "design": "single-arm-one-stage",
    "hypotheses": {"test": "direction", "p0": 0.05, "p1": 0.15},
    "k": "auto",
    "targets": {"freq_type1": 0.2, "freq_power": 0.8},
}
SEQUENTIAL = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4},
    "looks": [15, 30, 45],
    "stop_for_efficacy": True,
}


def test_k_auto_says_when_its_cap_costs_patients(cli):
    """clinfun's ph2single needs 28."""
    done = cli("calibrate", CAPPED, "--no-plots")
    capped = "auto stopped where BF01 reaches 1"
    assert capped in done.err
    assert "with 28 patients; design: single-stage" in done.err
    assert "least strict that favours H1" in cli("report", CAPPED | {"looks": [28]}, "--no-plots").text
    assert capped not in cli("calibrate", SPECS / "ict107-auto.yaml", "--no-plots").err


@pytest.mark.parametrize(("design", "least_stop"), [("simon", 0), ("optimal-boundary", -1)])
def test_with_no_design_the_most_powerful_real_one_is_named(design, least_stop):
    """By trying every boundary."""
    looks, boundaries = [8, 16], product(range(least_stop, 8), range(16))
    held = [each for each in boundaries if oracle.boundary_figures(looks, each, 0.05)[0] <= 0.05]
    best = max(oracle.boundary_figures(looks, each, 0.25)[0] for each in held)
    hypotheses, targets = {"p0": 0.05, "p1": 0.25}, {"type1": 0.05, "power": 0.85}
    result = solve(design=design, looks=looks, hypotheses=hypotheses, targets=targets)
    assert f"has power {best:.4f}" in result.reason.message


def test_a_stop_that_is_switched_off_is_not_in_the_protocol(cli):
    spec = SEQUENTIAL | {"k": [None, "1/30", "1/10"], "k_f": "none"}
    text = cli("report", spec, "--no-plots").text
    assert "at an interim analysis, efficacy if BF01 ≤ 1/30 at 30;" in text
    assert "futility" not in text
    assert solve(spec).parameters == {"k": [None, 1 / 30, 0.1], "k_f": None, "k_ce": 3}
    assert cli("simulate", spec, "--trials", "5000").code == 0


@pytest.mark.parametrize(
    "keys",
    [
        {"design": "predictive", "theta_t": 0.95, "theta_l": "none", "theta_u": "none"},
        {"design": "bop2", "lambda": 0.95, "gamma": "none", "eta": "none", "priors": {"analysis": "flat"}},
        {"design": "optimal-boundary", "boundary": ["none", 9]},
        {"design": "simon", "r1": "none", "r": 9},
    ],
    ids=lambda keys: keys["design"],
)
def test_none_switches_a_stop_off_in_every_family(cli, keys):
    """With no stop left, the type-I error is a binomial tail."""
    spec = {"hypotheses": LUNG["hypotheses"], "looks": [10, 30]} | keys
    found = cli("power", spec, "--json").json["characteristics"]
    assert (found["en_h0"], found["type1"]) == pytest.approx((30, stats.binom.sf(9, 30, 0.2)))
    assert cli("simulate", spec, "--trials", "2000").code == 0


def test_early_stops_are_parted_by_their_reason(cli):
    """At one interim each is a binomial tail."""
    spec = SEQUENTIAL | {"looks": [15, 45], "k": "1/3", "k_f": 3}
    first = solve(spec).looks[0]
    futile, success = (
        stats.binom.cdf(first.futility[0][1], 15, 0.2),
        stats.binom.sf(first.efficacy[0][0] - 1, 15, 0.2),
    )
    sentence = f"for futility with probability {futile:.4f} and for efficacy with probability {success:.4f}"
    assert sentence in cli("report", spec, "--no-plots").text
    for command in ("calibrate", "compare", "simulate"):
        assert "Early stop" not in cli(command, spec).text


@pytest.mark.parametrize(("flags", "side"), [([], "greater"), (["--lower-is-better"], "less")])
@pytest.mark.parametrize("responders", [0, 7, 20])
def test_with_no_design_the_inference_is_the_exact_binomial_one(cli, flags, side, responders):
    done = cli("analyze", "--responders", f"{responders}/20", "--p0", "0.2", *flags, "--json").json
    limits = stats.binomtest(responders, 20).proportion_ci()
    assert done["estimate"]["p_value"] == pytest.approx(stats.binomtest(responders, 20, 0.2, side).pvalue)
    assert done["estimate"]["confidence_limits"] == pytest.approx(list(limits), abs=1e-8)
    posterior = stats.beta(1 + responders, 21 - responders)
    assert done["posterior"]["probability_h1"] == pytest.approx(
        posterior.cdf(0.2) if flags else posterior.sf(0.2)
    )


def protocol(cli, spec):
    return " ".join(cli("report", spec, "--no-plots", "--json").json["paragraphs"])


def test_the_protocol_says_that_controls_are_borrowed_only_where_they_are(cli):
    """Beta(11, 32) is worth 11 + 32 patients."""
    flat = example("borrowed-controls") | {"priors": {}}
    borrowed = flat | {"priors": {"analysis": {"h1": {"control": [11, 32]}}}}
    assert "borrows external information worth about 43 patients" in protocol(cli, borrowed)
    assert "borrows" not in protocol(cli, flat)


def test_a_power_that_leaves_toxicity_out_says_so(cli):
    toxicity = {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}
    assert "power for response alone ≥ 0.90" in protocol(cli, SIMON | {"toxicity": toxicity})
    assert "response alone" not in protocol(cli, SIMON) + protocol(cli, SPECS / "bryant-day.yaml")


@pytest.mark.parametrize(("target", "is_exceeded"), [(0.03, True), (0.05, False)])
def test_a_departure_says_if_the_plan_itself_exceeds_its_target(cli, target, is_exceeded):
    assert 0.03 < stats.binom.sf(8, 25, 0.2) < 0.05
    spec = {"design": "counts", "hypotheses": LUNG["hypotheses"], "looks": [25], "efficacy": [9]}
    spec |= {"targets": {"type1": target}, "actual": {"final": 27}}
    assert ("The plan itself exceeds" in cli("calibrate", spec, "--no-plots").text) == is_exceeded


@pytest.mark.parametrize(("name", "is_in_rule"), [("lung-simon", False), ("lung-bop2", True)])
def test_the_plot_of_a_prior_says_if_the_rule_does_without_it(name, is_in_rule):
    caption = densities.priors(solve(example(name))).caption
    assert ("The decision rule does not use it" not in caption) == is_in_rule


def test_an_analysis_says_what_go_and_no_go_mean_at_its_look(cli):
    interim, final = (
        cli("analyze", SPECS / "go-no-go.yaml", "--responders", counts).text for counts in ("5/15", "14/50")
    )
    assert ("The rule here is no-go if" in interim, "otherwise go if" in interim) == (True, False)
    assert "otherwise go if" in final


@pytest.mark.parametrize("binding", [True, False])
def test_an_adjusted_estimate_says_if_it_counts_a_stop_that_is_not_binding(cli, binding):
    done = cli(
        "analyze", SIMON | {"binding": binding, "looks": [17, 37], "r1": 3, "r": 11}, "--responders", "12/37"
    )
    assert ("As the futility stops are non-binding" in done.text) == (not binding)


LATE_INTERIM = {
    "design": "two-arm-exact",
    "hypotheses": {"rates": {"control": 0.3, "treatment": 0.6}},
    "looks": [60, 80],
    "targets": {"type1": 0.1, "power": 0.8},
}


@pytest.mark.parametrize(
    ("keys", "decision"),
    [
        ({"statistic": "difference"}, "futility"),
        ({"statistic": "barnard"}, "futility"),
        ({"statistic": "boschloo"}, "futility"),
        ({"design": "two-arm-predictive"}, "efficacy"),
    ],
)
def test_a_last_look_that_is_hardly_a_test_gets_a_warning(cli, keys, decision):
    """Only a threshold on the evidence can then let a worse treatment succeed."""
    worse = ["--control", "15/40", "--treatment", "14/40", "--json"]
    for binding in (True, False):
        spec = LATE_INTERIM | keys | {"binding": binding}
        assert cli("analyze", spec, *worse).json["decision"] == (decision if binding else "futility")
        warnings = " ".join(solve(spec).warnings)
        assert ("The final analysis is hardly a test" in warnings) == binding
        assert ("observed effect lies in H0" in warnings) == (binding and decision == "efficacy")


def test_what_leaves_toxicity_out_says_so(cli):
    spec, counts = SPECS / "simon-toxicity.yaml", ["--responders", "5/17"]
    raised = "the power target for response alone was raised to"
    assert raised in cli("calibrate", spec, "--no-plots").text
    assert "leave out the stops for toxicity" in cli("analyze", spec, *counts).text
    assert "toxicity" not in cli("analyze", SIMON, *counts).text
