"""Predictive, Simon, BOP2 and optimal-boundary designs, against brute force, SciPy and the papers."""

from itertools import product

import numpy as np
import oracle
import pytest
from scipy import integrate, optimize, stats
from support import LUNG, SIMON, example, figures, inside, solve, totals

from bfdesign.designs.predictive.evidence_value import evidence_values
from bfdesign.exact.beta import Beta

# Table 4 of Kelter and Schnurr (2024): p0, p1; Simon's minimax n1, n, type-I, type-II, PET; their PEV looks.
TABLE_4 = [
    (0.1, 0.3, 16, 25, 0.0951, 0.0970, 0.5147, (10, 5, 25)),
    (0.2, 0.4, 19, 36, 0.0861, 0.0976, 0.4551, (9, 9, 36)),
    (0.3, 0.5, 28, 39, 0.0943, 0.0999, 0.3648, (15, 9, 42)),
    (0.4, 0.6, 28, 41, 0.0951, 0.0991, 0.5510, (21, 5, 41)),
    (0.5, 0.7, 23, 39, 0.0978, 0.0985, 0.5000, (23, 4, 43)),
    (0.6, 0.8, 27, 35, 0.0965, 0.0997, 0.8161, (16, 10, 36)),
    (0.7, 0.9, 16, 25, 0.0905, 0.0980, 0.5501, (10, 5, 30)),
]


def boundary_of(result):
    return [look.futility[0][1] if look.futility else -1 for look in result.looks]


def test_with_nu_0_the_rule_is_the_predictive_probability_of_lee_and_liu():
    """Worked out with scipy.stats.beta and betabinom."""
    result = solve(
        LUNG,
        design="predictive",
        looks=[10, 20, 36],
        priors={"analysis": [0.2, 0.8]},
        theta_t=0.9,
        theta_l=0.1,
        theta_u=0.95,
    )
    success = stats.beta.sf(0.2, 0.2 + np.arange(37), 0.8 + 36 - np.arange(37)) > 0.9
    assert [inside(result.looks[-1].efficacy, y) for y in range(37)] == list(success)
    for look in result.looks[:-1]:
        for y in range(look.total + 1):
            left = 36 - look.total
            chance = (
                stats.betabinom.pmf(range(left + 1), left, 0.2 + y, 0.8 + look.total - y)
                @ success[y : y + left + 1]
            )
            assert (inside(look.futility, y), inside(look.efficacy, y)) == (chance < 0.1, chance > 0.95)


@pytest.mark.parametrize("nu", [1e-12, 0.3, 1.3, 4])
@pytest.mark.parametrize(
    ("prior", "reference", "patients"),
    [((1, 1), (1, 1), 12), ((0.2, 0.8), (1, 1), 6), ((2, 5), (2, 5), 8), ((0.5, 0.5), (4, 4), 3)],
    ids=["peaked", "monotone at the ends", "prior as reference", "U-shaped"],
)
def test_the_evidence_value_equals_direct_integration(prior, reference, patients, nu):
    found = evidence_values(Beta(*prior), patients, 0.2, Beta(*reference), nu)
    for y in range(patients + 1):
        posterior = stats.beta(*oracle.updated(prior, y, patients))

        def excess(p, posterior=posterior):
            return posterior.logpdf(p) - stats.beta.logpdf(p, *reference) - np.log(nu)

        grid = np.append(np.linspace(0.2, 0.999, 2000), 1 - np.geomspace(1e-3, 1e-15, 50)[1:])
        ends = [
            0.2,
            *(
                optimize.brentq(excess, *grid[i : i + 2], xtol=1e-16)
                for i in np.flatnonzero(np.diff(excess(grid) > 0))
            ),
            1,
        ]
        pieces = [(a, b) for a, b in zip(ends, ends[1:], strict=False) if excess((a + b) / 2) > 0]  # noqa: RUF007
        assert found[y] == pytest.approx(
            sum(integrate.quad(posterior.pdf, *piece)[0] for piece in pieces), abs=1e-7
        )


@pytest.mark.parametrize(
    "name", ["lung-pp", "lung-pev", "tongue-pp", "lung-bop2", "tongue-simon", "lung-boundary"]
)
def test_reported_parameters_give_the_very_same_rule_when_pasted(name):
    found = solve(example(name))
    pasted = solve(
        example(name),
        found.parameters,
        looks=totals(found),
        **({} if "boundary" in name else {"search": None}),
    )
    assert (pasted.looks, pasted.characteristics) == (found.looks, found.characteristics)


@pytest.mark.parametrize("theta_u", [1, 0.9])
def test_exhaustive_is_as_good_as_any_point_of_a_fine_grid(theta_u):
    spec = {
        "design": "predictive",
        "hypotheses": {"p0": 0.2, "p1": 0.55},
        "looks": [4, 8, 12, 16],
        "theta_u": theta_u,
    }
    spec["targets"] = {"power": 0.85, "type1": 0.12}
    grid = (
        solve(spec, theta_t=t, theta_l=low)
        for t in (0.7, 0.8, 0.9, 0.97, 0.995)
        for low in np.arange(0, 0.6, 0.02)
    )
    least = min(each.characteristics.en_h0 for each in grid if each.status == "feasible")
    assert solve(spec).characteristics.en_h0 == pytest.approx(least)


def test_the_size_search_takes_the_best_of_the_sizes():
    spec = LUNG | {"design": "predictive"}
    each = [solve(spec, looks={"first": 10, "every": 5, "last": n}) for n in range(33, 43)]
    feasible = [result for result in each if result.looks]
    for objective, best in (
        ("en_h0", min(feasible, key=lambda result: result.characteristics.en_h0)),
        ("n_max", feasible[0]),
    ):
        found = solve(
            spec, looks={"first": 10, "every": 5}, search={"n_min": 33, "n_max": 42, "objective": objective}
        )
        assert found.looks == best.looks


@pytest.mark.parametrize("row", TABLE_4, ids=lambda row: f"p0 {row[0]}")
def test_simon_minimax_is_as_in_table_4(row):
    result = solve(SIMON, hypotheses={"p0": row[0], "p1": row[1]}, search={"objective": "n_max"})
    found = result.characteristics
    assert totals(result) == list(row[2:4])
    assert (found.type1, 1 - found.power, found.pet_h0) == pytest.approx(row[4:7], abs=1.01e-4)


@pytest.mark.parametrize("method", ["exhaustive", "four-step"])
@pytest.mark.parametrize("row", TABLE_4, ids=lambda row: f"p0 {row[0]}")
def test_the_settings_of_table_4_hold_both_error_bounds_by_the_oracle(row, method):
    start = {"theta_t": 0.8, "theta_l": 0.1} if method == "four-step" else {}
    looks = dict(zip(("first", "every", "last"), row[7], strict=True))
    result = solve(
        LUNG,
        start,
        design="predictive",
        hypotheses={"p0": row[0], "p1": row[1]},
        looks=looks,
        search={"method": method},
    )
    if result.looks:
        wanted = oracle.feasible_size(totals(result), boundary_of(result), row[0], row[1], 0.1, 0.9)
        assert result.characteristics.en_h0 == pytest.approx(wanted)
    else:
        assert result.reason.code == "no_feasible_design"


def test_four_step_adds_batches_until_both_targets_hold():
    result = solve(example("lung-pev"), looks={"first": 10, "every": 10, "last": 20})
    assert totals(result) == [10, 20, 30, 40]
    assert [step["total"] for step in result.search["steps"] if step["step"] == "add a batch"] == [30, 40]


@pytest.mark.parametrize("problem", [(0.1, 0.5, 0.05, 0.8), (0.3, 0.7, 0.1, 0.85), (0.5, 0.9, 0.05, 0.8)])
def test_simon_and_its_admissible_designs_equal_brute_force(problem):
    designs = [
        (round(size, 9), n, n1, r, r1)
        for n in range(5, 17)
        for n1 in range(1, n)
        for r1 in range(n1)
        for r in range(r1, n)
        if (size := oracle.feasible_size((n1, n), (r1, r), *problem))
    ]
    p0, p1, type1, power = problem
    result = solve(
        SIMON, hypotheses={"p0": p0, "p1": p1}, targets={"type1": type1, "power": power}, search={"n_max": 16}
    )
    assert (*totals(result)[::-1], result.parameters["r"], result.parameters["r1"]) == min(designs)[1:]
    weights = [row["weights"] for row in result.search["admissible"]]
    assert [1, *(low for low, _ in weights)] == [*(high for _, high in weights), 0]
    for row in result.search["admissible"]:
        for q in np.linspace(*row["weights"], 5)[1:-1]:
            best = min(designs, key=lambda design, q=q: (q * design[1] + (1 - q) * design[0], design))
            assert best[1:] == (row["total"], row["interim"], row["r"], row["r1"])


def test_simon_copes_where_minimax_is_optimal():
    """clinfun 1.1.5 gives 7/9, 26/29 for both."""
    result = solve(SIMON, hypotheses={"p0": 0.8, "p1": 0.95}, targets={"type1": 0.05, "power": 0.8})
    assert (totals(result), boundary_of(result)) == ([9, 29], [7, 26])
    assert [row["weights"] for row in result.search["admissible"]] == [[0, 1]]


@pytest.mark.parametrize("efficacy", [False, True])
def test_bop2_takes_the_best_point_of_its_grid(efficacy):
    grid = {"lambda": [0.8, 0.85, 0.9, 0.95], "gamma": [0, 0.5, 1]} | (
        {"eta": [0.5, 1, 2]} if efficacy else {}
    )
    spec = LUNG | {
        "design": "bop2",
        "looks": [10, 20, 30],
        "targets": {"type1": 0.1},
        "stop_for_efficacy": efficacy,
    }
    points = [solve(spec, dict(zip(grid, point, strict=True))) for point in product(*grid.values())]
    best = min(
        (each for each in points if each.status == "feasible"),
        key=lambda each: (-figures(each)["power"], figures(each)["en_h0"]),
    )
    assert solve(spec, search={"grid": grid}).characteristics == best.characteristics


def test_bop2_boundaries_follow_the_formula_with_scipy():
    result = solve(LUNG, {"lambda": 0.9}, design="bop2", looks=[10, 25, 40], gamma=0.7, eta=1.5)
    for look in result.looks:
        for y in range(look.total + 1):
            posterior, share = stats.beta.sf(0.2, 0.2 + y, 0.8 + look.total - y), look.total / 40
            assert inside(look.futility, y) == (posterior < 0.9 * share**0.7)
            assert inside(look.efficacy, y) == (posterior >= 1 - 0.1 * share**1.5)


@pytest.mark.parametrize(
    ("looks", "problem"),
    [
        ([4, 8, 13], (0.2, 0.6, 0.1, 0.85)),
        ([3, 6, 9, 12], (0.3, 0.75, 0.08, 0.8)),
        ([2, 3, 5, 7, 10], (0.1, 0.55, 0.1, 0.8)),
        ([5, 14], (0.5, 0.85, 0.1, 0.8)),
        ([3, 6, 8], (0.2, 0.5, 0.05, 0.9)),
    ],
)
def test_the_best_boundary_equals_brute_force_and_is_above_its_bound(looks, problem):
    sizes = [oracle.feasible_size(looks, each, *problem) for each in product(*(range(-1, n) for n in looks))]
    p0, p1, type1, power = problem
    result = solve(
        design="optimal-boundary",
        hypotheses={"p0": p0, "p1": p1},
        targets={"type1": type1, "power": power},
        looks=looks,
    )
    if any(sizes):
        assert (
            result.search["lower_bound"]
            <= result.characteristics.en_h0
            == pytest.approx(min(filter(None, sizes)))
        )
        assert result.search["proven_optimal"]
    else:
        assert result.reason.code == "no_feasible_design"


def test_with_many_looks_the_boundary_is_no_worse_than_the_predictive_design(monkeypatch):
    monkeypatch.setattr("bfdesign.designs.optimal_boundary.search._BUDGET", 2000)
    spec = LUNG | {"looks": {"first": 10, "every": 1, "last": 36}}
    result, predictive = solve(spec, design="optimal-boundary"), solve(spec, design="predictive")
    assert result.search["lower_bound"] < result.characteristics.en_h0 <= predictive.characteristics.en_h0
    assert result.search["proven_optimal"] is False
