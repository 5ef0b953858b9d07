"""Priors as people state them. SciPy's Beta distribution and the formulas in the test give the values."""

import json
from pathlib import Path

import pytest
from scipy import stats
from support import LUNG, SIMON, solve

from bfdesign import InputError, load_result, load_spec, summary

ONE_ARM = {
    "design": "single-arm-one-stage",
    "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.4},
    "k": "1/10",
    "looks": [30],
}
TWO_ARMS = ONE_ARM | {"design": "two-arm-one-stage", "hypotheses": {"test": "BF+-"}}
STUDIES = {"studies": {"Alpha": "11/45", "Beta": "9/40", "Gamma": "20/71"}, "robust": "20%"}


def with_prior(prior, spec=ONE_ARM):
    return spec | {"priors": {"analysis": prior}}


def stored(prior):
    return load_spec(with_prior(prior, SIMON)).to_dict()["priors"]["analysis"]


@pytest.mark.parametrize(
    ("low", "high", "probability"),
    [(0.3, 0.6, 0.95), (0.001, 0.02, 0.9), (0.01, 0.99, 0.5), (0.49, 0.51, 0.99), (0.9, 0.999, 0.8)],
)
def test_an_interval_gives_the_beta_with_those_quantiles(low, high, probability):
    shapes = stored({"interval": [low, high], "probability": probability})["fitted"]
    tails = stats.beta(*shapes).cdf(low), stats.beta(*shapes).sf(high)
    assert tails == pytest.approx([(1 - probability) / 2] * 2, rel=5e-3)


def test_a_mean_and_sd_give_the_beta_with_those_moments():
    prior = stats.beta(*stored({"mean": "40%", "sd": 0.1})["fitted"])
    assert (prior.mean(), prior.std()) == pytest.approx((0.4, 0.1))


def test_a_discounted_study_is_the_power_prior_from_a_flat_start():
    assert stored({"study": "20/71", "discount": 0.5})["fitted"] == [1 + 10, 1 + 25.5]
    assert stored({"study": "20/71"})["fitted"] == [21, 52]


def test_studies_give_the_mixture_that_the_command_prior_fits(cli):
    flags = ["--study", "11/45", "--study", "9/40", "--study", "20/71", "--robust", "20%", "--json"]
    assert stored(STUDIES)["fitted"] == cli("prior", *flags).json["mixture"]
    assert list(stored(STUDIES)["studies"]) == ["Alpha", "Beta", "Gamma"]


@pytest.mark.parametrize(
    ("prior", "words"),
    [
        ({"interval": [0.6, 0.3]}, "is not a lower rate and a higher one"),
        ({"interval": [0.3, 0.6], "probability": 1}, "probability"),
        ({"probability": 0.9}, "interval"),
        ({"mean": 0.4, "sd": 0.5}, "Give a smaller sd"),
        ({"mean": 0.4, "sd": 1e-5}, "State it less extremely"),
        ({"study": "80/71"}, "study"),
        ({"study": "20/71", "discount": 2}, "discount"),
        ({"studies": []}, "has 0 studies"),
        ({"interval": [0.3, 0.6], "fitted": [18, 22]}, "does not fit the prior as it is stated"),
        (STUDIES | {"fitted": [5, 5]}, "does not fit the prior as it is stated"),
    ],
)
def test_a_form_that_gives_no_prior_is_refused_at_its_key(prior, words):
    with pytest.raises(InputError, match=r"priors\.analysis") as refusal:
        load_spec(with_prior(prior))
    assert words in str(refusal.value)


def test_a_stored_fit_is_used_as_it_is_so_that_no_other_library_moves_a_boundary():
    nudged = {"interval": [0.3, 0.6], "probability": 0.95, "fitted": [18.238, 22.511]}
    assert stored(nudged) == nudged


def test_a_result_keeps_the_form_and_belongs_to_the_spec_that_has_no_fit(cli):
    assert cli("calibrate", with_prior({"control": STUDIES}, TWO_ARMS), "--no-plots", "--out", ".").code == 0
    written = json.loads(Path("result.json").read_text())["spec"]["priors"]["analysis"]["control"]
    assert written["studies"] == STUDIES["studies"]
    assert load_result("result.json").spec.to_dict()["priors"]["analysis"]["control"] == written
    assert cli("check", "result.json", "--spec", "trial.yaml").code == 0


def test_one_prior_serves_both_hypotheses():
    both = solve(with_prior({"h0": [2, 6], "h1": [2, 6]}))
    assert solve(with_prior([2, 6])).characteristics == both.characteristics
    assert solve(with_prior({"h1": [2, 6]})).characteristics != both.characteristics


def test_a_flat_h0_beside_an_informative_h1_is_said_unless_it_was_written():
    def says_so(prior):
        return any("flat" in warning for warning in solve(with_prior(prior)).warnings)

    assert says_so({"h1": [2, 6]})
    assert not says_so({"h0": "flat", "h1": [2, 6]})
    assert not says_so([2, 6])


def test_a_sweep_fits_again_at_each_value_of_a_part(cli):
    spec = with_prior({"interval": [0.1, 0.5], "probability": 0.95})
    done = cli("sweep", spec, "--vary", "priors.analysis.probability=0.5,0.99", "--no-plots", "--json")
    alone = [solve(with_prior({"interval": [0.1, 0.5], "probability": each})) for each in (0.5, 0.99)]
    assert [row["power"] for row in done.json["rows"]] == [each.characteristics.power for each in alone]
    assert alone[0].characteristics.power != alone[1].characteristics.power


def test_the_summary_gives_a_prior_s_source_mean_interval_and_worth():
    text = " ".join(str(summary(load_spec(with_prior({"study": "20/71", "discount": 0.5})))).split())
    low, high = stats.beta(11, 26.5).interval(0.95)
    assert "from a study with 20 of 71 patients, counted at 50% of its weight" in text
    assert f"mean {11 / 37.5:.1%}, 95% interval {low:.1%} to {high:.1%}, worth 38 patients" in text


def test_a_belief_is_put_back_as_the_responders_to_expect(cli):
    found = cli("prior", "--interval", "0.3,0.6", "--json").json
    counts = stats.betabinom(20, found["mixture"][0]["a"], found["mixture"][0]["b"])
    fewest, most = counts.ppf([0.05, 0.95])
    assert found["likely_responders"] == [fewest, most]
    assert found["expected_responders"] == pytest.approx(counts.mean(), rel=1e-5)
    assert found["probability_of_those"] == pytest.approx(counts.cdf(most) - counts.cdf(fewest - 1), rel=1e-5)


BELIEF = {"interval": [0.1, 0.5]}


@pytest.mark.parametrize(
    "spec",
    [
        with_prior([{"weight": 0.5} | BELIEF, {"weight": 0.5, "study": "3/10"}]),
        with_prior(BELIEF) | {"hypotheses": {"test": "point", "p0": 0.2}},
        with_prior(BELIEF, TWO_ARMS),
        TWO_ARMS | {"priors": {"analysis": {"control": BELIEF}, "design": {"treatment": [6, 4]}}},
        with_prior(
            BELIEF, LUNG | {"design": "predictive", "looks": [20, 40], "reference": {"mean": 0.3, "sd": 0.2}}
        ),
        {"design": "safety", "looks": [10, 20]}
        | {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1, "prior": BELIEF}},
    ],
)
def test_the_independent_simulation_reads_every_form(cli, spec):
    assert cli("simulate", spec, "--trials", 20_000, "--json").json["agrees"]
