"""Two efficacy endpoints: the figures and the search against sums of multinomial terms, and the analysis."""

from collections import defaultdict
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize, stats
from support import solve, totals

from bfdesign import InputError, analyze, load_spec

ENDPOINTS = [{"name": "response", "p0": 0.1, "p1": 0.5}, {"name": "benefit", "p0": 0.2, "p1": 0.7}]
TRIAL = {"design": "two-endpoints", "endpoints": ENDPOINTS}
GIVEN = TRIAL | {"looks": [4, 7, 10], "futility": [[0, 1], [1, 2]], "efficacy": [[3, 4], None, [3, 5]]}
RATES = {"neither": (0.1, 0.2), "first": (0.5, 0.2), "second": (0.1, 0.7), "both": (0.5, 0.7)}


def cells(first, second, odds_ratio):
    """Of both outcomes, the first alone, the second alone and neither. No odds ratio means nested."""
    if odds_ratio is None:
        return first, 0, max(second - first, 0), 1 - max(first, second)

    def gap(both):
        return both * (1 - first - second + both) - odds_ratio * (first - both) * (second - both)

    return with_both(first, second, optimize.brentq(gap, max(first + second - 1, 0), min(first, second)))


def with_both(first, second, both):
    return both, first - both, second - both, 1 - first - second + both


@cache
def two_counts(patients, chances):
    splits = [(*each, patients - sum(each)) for each in product(range(patients + 1), repeat=3)]
    splits = [each for each in splits if each[-1] >= 0]
    found = np.zeros((patients + 1, patients + 1))
    for (both, first, second, _), mass in zip(
        splits, stats.multinomial.pmf(splits, patients, chances), strict=True
    ):
        found[both + first, both + second] += mass
    return found


def followed(looks, futility, efficacy, chances):
    """The probability of success and the expected size, from each stage's multinomial distribution."""
    going, success, size = {(0, 0): 1.0}, 0, 0
    for before, total, low, high in zip([0, *looks], looks, futility, efficacy, strict=False):
        size += (total - before) * sum(going.values())
        reached = defaultdict(float)
        for (first, second), mass in going.items():
            for (more, others), chance in np.ndenumerate(two_counts(total - before, chances)):
                reached[first + more, second + others] += mass * chance
        going = {}
        for (first, second), mass in reached.items():
            if high and (first >= high[0] or second >= high[1]):
                success += mass
            elif not (low and first <= low[0] and second <= low[1]):
                going[first, second] = mass
    return success, size


@pytest.mark.parametrize("odds_ratio", [1, 0.3, 6, None])
def test_the_figures_are_sums_of_multinomial_terms(odds_ratio):
    result = solve(GIVEN, {"odds_ratio": odds_ratio} if odds_ratio else {"nested": True})
    futility = [*GIVEN["futility"], None]
    expected = {
        name: followed(GIVEN["looks"], futility, GIVEN["efficacy"], cells(*rates, odds_ratio))
        for name, rates in RATES.items()
    }
    for name, scenario in result.endpoints.scenarios.items():
        assert (scenario.efficacy, scenario.en) == pytest.approx(expected[name])
    unbound, _ = followed(GIVEN["looks"], [None] * 3, GIVEN["efficacy"], cells(0.1, 0.2, odds_ratio))
    assert result.characteristics.type1_nonbinding == pytest.approx(unbound)
    assert result.characteristics.power == pytest.approx(min(expected["first"][0], expected["second"][0]))


def test_the_worst_association_is_that_of_a_scan():
    scan = [
        followed(GIVEN["looks"], [*GIVEN["futility"], None], GIVEN["efficacy"], with_both(0.1, 0.2, both))[0]
        for both in np.linspace(0, 0.1, 21)
    ]
    assert solve(GIVEN).endpoints.type1_any_association == pytest.approx(max(scan), abs=1e-5)


def least_expected_size(total, odds_ratio, binding):
    """Of every interim size and every two pairs of cut-offs that meet 0.15 and 0.7."""
    scenarios = [cells(*RATES[name], odds_ratio) for name in ("neither", "first", "second")]
    least = np.inf
    for interim in range(1, total):
        for low in product(range(interim), repeat=2):
            successes, stops = [], []
            for chances in scenarios:
                going, end = two_counts(interim, chances).copy(), np.zeros((total + 1, total + 1))
                going[: low[0] + 1, : low[1] + 1] = 0
                later = two_counts(total - interim, chances)
                for (first, second), mass in np.ndenumerate(going):
                    end[first : first + len(later), second : second + len(later)] += mass * later
                successes.append(end.sum() - end.cumsum(0).cumsum(1))
                stops.append(1 - going.sum())
            type1 = successes[0] if binding else 1 - two_counts(total, scenarios[0]).cumsum(0).cumsum(1)
            meets = (type1 <= 0.15) & (np.minimum(*successes[1:]) >= 0.7)
            if meets[int(total * 0.1) :, int(total * 0.2) :].any():
                least = min(least, total - stops[0] * (total - interim))
    return least


@pytest.mark.parametrize(("odds_ratio", "binding"), [(1, True), (5, False), (None, True)])
def test_the_search_finds_what_trying_every_design_does(odds_ratio, binding):
    spec = TRIAL | {"targets": {"type1": 0.15, "power": 0.7}, "binding": binding}
    spec |= {"odds_ratio": odds_ratio} if odds_ratio else {"nested": True}
    least = {total: least_expected_size(total, odds_ratio, binding) for total in range(2, 10)}
    assert solve(spec, search={"n_max": 9}).characteristics.en_h0 == pytest.approx(min(least.values()))
    smallest = min(total for total, size in least.items() if size < np.inf)
    minimax = solve(spec, search={"n_max": 9, "objective": "n_max"})
    assert (totals(minimax)[-1], minimax.characteristics.en_h0) == pytest.approx((smallest, least[smallest]))


def test_another_final_size_keeps_the_interims_and_the_type1_error():
    plan, ran = (solve(GIVEN, keys) for keys in ({}, {"actual": {"final": 13}}))
    assert (totals(ran), ran.endpoints.futility[:2]) == ([4, 7, 13], GIVEN["futility"])
    error, _ = followed([4, 7, 13], [*GIVEN["futility"], None], ran.endpoints.efficacy, cells(0.1, 0.2, 1))
    assert error == pytest.approx(ran.characteristics.type1)
    assert error <= plan.characteristics.type1


def write_patients(rows):
    Path("patients.csv").write_text("response,benefit\n" + "\n".join(rows.split()) + "\n")
    return "--data", "patients.csv", "--column", "second=benefit"


@pytest.mark.parametrize(
    ("rows", "nested", "decision"),
    [
        ("0,0 0,0 0,0 0,1", False, "futility"),
        ("0,0 0,0 0,0 0,pending", False, "futility"),
        ("0,0 0,0 0,1 0,pending", False, "pending"),
        ("0,0 0,0 0,0 pending,0", False, "pending"),
        ("0,0 0,0 0,0 pending,0", True, "futility"),  # Without benefit there can be no response.
        ("1,1 1,1 1,pending pending,1", False, "efficacy"),
        ("0,1 0,1 0,0 pending,0", False, "continue"),
    ],
)
def test_a_look_is_pending_if_either_endpoint_could_change_it(cli, rows, nested, decision):
    """At four patients the rule stops for futility at 0 and 1, and for efficacy at 3 or 4."""
    done = cli("analyze", GIVEN | {"nested": nested}, *write_patients(rows), "--json")
    assert done.json["decision"] == decision


def test_each_endpoint_is_estimated_from_its_own_known_outcomes(cli):
    flags = write_patients("1,1 0,pending 0,1 pending,1 pending,0")
    first, second = cli("analyze", GIVEN, *flags, "--json").json["endpoints"]
    assert (first["pending"], first["data"]["treatment"]) == (2, {"responders": 1, "patients": 3})
    assert (second["pending"], second["data"]["treatment"]) == (1, {"responders": 3, "patients": 4})
    assert "not adjusted for the design" in cli("analyze", GIVEN, *flags).text


def test_nested_data_in_which_the_first_exceeds_the_second_are_refused(cli):
    nested = GIVEN | {"nested": True}
    counts = cli("analyze", nested, "--responders", "2/4", "--responders", "1/4")
    rows = cli("analyze", nested, *write_patients("0,0 1,0 0,1 0,1"))
    assert (counts.code, rows.code) == (2, 2)
    assert "nested" in counts.err
    assert "nested" in rows.err


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (GIVEN | {"nested": True, "endpoints": ENDPOINTS[::-1]}, "Swap the endpoints"),
        (GIVEN | {"looks": [4, 7, 501]}, "limit of 500"),
        (TRIAL | {"targets": {"type1": 0.1, "power": 0.9}, "search": {"n_max": 201}}, "limit of 200"),
        (GIVEN | {"require_both": True}, "bryant-day"),
    ],
)
def test_what_cannot_be_computed_is_refused_as_the_spec_is_read(keys, said):
    with pytest.raises(InputError, match=said):
        load_spec(keys)


BY_NAME = {
    "design": "two-endpoints",
    "endpoints": [{"name": "PFS6", "p0": 0.2, "p1": 0.6}, {"name": "response", "p0": 0.1, "p1": 0.5}],
    "looks": [4],
    "efficacy": [[3, 2]],
}


@pytest.mark.parametrize(
    ("data", "columns"),
    [
        ({"response": ["PR", "SD", "PD", "SD"], "pfs6": [1, 1, 0, 0]}, {}),
        ({"response": [1, 0, 0, 0], "free": [1, 1, 0, 0]}, {"outcome": "free"}),
    ],
)
def test_a_column_with_an_endpoint_s_name_is_that_endpoint(data, columns):
    found = analyze(solve(BY_NAME), data=data, columns=columns)
    assert (found.history[0]["responders"], found.decision) == ([2, 1], "futility")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({}, "no column of the endpoint PFS6 was found"),
        ({"outcome": "response", "second": "free"}, "would misread the endpoint response"),
    ],
)
def test_a_column_is_never_taken_for_the_other_endpoint(columns, message):
    with pytest.raises(InputError, match=message):
        analyze(solve(BY_NAME), data={"response": [1, 0], "free": [1, 1]}, columns=columns)
