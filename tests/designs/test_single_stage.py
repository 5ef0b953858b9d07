"""The large-sample tests of one arm."""

import math

import pytest
from scipy import stats
from support import inside, solve


def rejects(statistic, count, patients, p0, z):
    """By the definitions in docs/methods.md: 1 above p0, −1 below it, and otherwise 0."""
    rate = count / patients if statistic == "wald" else p0
    reach = z * math.sqrt(patients * rate * (1 - rate))
    low, high = (
        round(end) if statistic == "fleming" else end
        for end in (patients * p0 - reach, patients * p0 + reach)
    )
    return int(count > high) - int(count < low)


@pytest.mark.parametrize("statistic", ["score", "wald", "fleming"])
@pytest.mark.parametrize("better", [1, -1])
@pytest.mark.parametrize("sides", [1, 2])
def test_the_regions_are_those_of_the_definition(cli, statistic, better, sides):
    hypotheses = {"test": f"{sides}-sided", "p0": 0.3, "lower_is_better": better < 0}
    spec = {"design": "single-stage", "statistic": statistic, "hypotheses": hypotheses}
    spec |= {"looks": [37], "targets": {"alpha": 0.1}}
    (look,) = solve(spec).looks
    for count in range(38):
        side = better * rejects(statistic, count, 37, 0.3, stats.norm.isf(0.1 / sides))
        assert (inside(look.efficacy, count), inside(look.harm, count)) == (side > 0, side < 0 and sides == 2)
    assert cli("simulate", spec, "--trials", 20000).code == 0


def test_at_another_size_the_test_keeps_its_level_and_gives_its_own_p_value(cli):
    hypotheses = {"test": "one-sided", "p0": 0.2, "p1": 0.4}
    spec = {
        "design": "single-stage",
        "statistic": "z",
        "hypotheses": hypotheses,
        "targets": {"alpha": 0.05},
        "looks": [30],
    }
    found = cli("analyze", spec, "--responders", "10/31", "--look", "final", "--json").json
    assert found["statistics"]["p_value"] == pytest.approx(stats.norm.sf((10 - 6.2) / math.sqrt(31 * 0.16)))
    assert (found["decision"], found["error_rates"]["actual"]["freq_type1"] > 0.05) == ("efficacy", True)
    resized = cli("power", spec, "--n", 100, "--json")
    assert (resized.json["looks"][0]["efficacy"], resized.err) == ([[27, 100]], "")
