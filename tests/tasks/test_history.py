"""The prior from earlier studies, against a plain grid."""

import numpy as np
import pytest
import yaml
from scipy import special, stats
from support import SIMON, files_in

from bfdesign import load_spec


@pytest.mark.parametrize("studies", [[(0, 40)], [(5, 20)], [(900, 3000), (1150, 3500)]])
def test_the_prior_from_studies_is_that_of_a_plain_grid(cli, studies):
    logits, posterior = np.arange(-14, 10, 0.01), 0
    for spread in np.arange(0.01, 3, 0.02):
        kernel = stats.norm.pdf(np.arange(-1199, 1200) * 0.01, scale=spread)
        weights = stats.norm.pdf(logits, scale=2) * stats.norm.pdf(spread, scale=0.5)
        for responders, patients in studies:
            weights *= np.convolve(
                stats.binom.pmf(responders, patients, special.expit(logits)), kernel, "same"
            )
        posterior += np.convolve(weights, kernel, "same")
    mean = np.average(special.expit(logits), weights=posterior)
    flags = [word for study in studies for word in ("--study", "{}/{}".format(*study))]
    found = cli("prior", *flags, "--heterogeneity", "0.5", "--json").json
    deviation = np.average((special.expit(logits) - mean) ** 2, weights=posterior) ** 0.5
    assert (found["mean"], found["sd"]) == pytest.approx((mean, deviation), abs=1e-4)
    assert sum(p["weight"] * p["a"] / (p["a"] + p["b"]) for p in found["mixture"]) == pytest.approx(
        mean, abs=2e-3
    )


def test_the_printed_prior_is_a_spec_s_prior(cli):
    done = cli("prior", "--study", "23/107", "--study", "12/44", "--robust", "20%", "--out", ".")
    parts = yaml.safe_load("\n".join(line for line in done.out.splitlines() if line.startswith("- ")))
    assert load_spec(SIMON | {"priors": {"analysis": parts}}).to_dict()["priors"]["analysis"] == parts
    assert (parts[-1], "prior.png" in files_in()) == ({"weight": 0.2, "a": 1, "b": 1}, True)
