"""The predictive designs, against brute force, SciPy, mpmath and the papers."""

import numpy as np
import oracle
import pytest
from scipy import integrate, optimize, stats
from support import LUNG, SIMON, boundary_of, example, figures, inside, solve, totals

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


@pytest.mark.parametrize(
    "keys", [{}, {"theta_u": 0.9}, {"binding": False}, {"search": {"objective": "en_h1"}, "theta_u": 0.8}]
)
def test_the_two_arm_predictive_search_equals_trying_every_pair_of_thresholds(keys):
    """With flat priors and 3 then 7 patients per arm, by exact fractions and convolution."""
    from scipy import signal

    def pmf(patients, control, treatment):
        return np.outer(oracle.binomial(patients, control), oracle.binomial(patients, treatment))

    posterior = np.array(
        [[float(oracle.exceeds((1 + c, 8 - c), (1 + t, 8 - t))) for t in range(8)] for c in range(8)]
    )
    moves = np.array([stats.betabinom.pmf(np.arange(8) - y, 4, 1 + y, 4 - y) for y in range(4)])
    least, objective = np.inf, keys.get("search", {}).get("objective", "en_h0")
    for success in (posterior >= value for value in np.unique(posterior)):
        chance = (moves @ success @ moves.T).round(12)
        early = chance > keys.get("theta_u", 1)
        for futile in (chance < value for value in np.unique(chance) if value <= keys.get("theta_u", 1)):

            def rejection(stopped, *rates, early=early, success=success):
                later = signal.convolve2d(pmf(3, *rates) * ~(stopped | early), pmf(4, *rates))
                return pmf(3, *rates)[early].sum() + later[success].sum()

            if (
                rejection(futile, 0.2, 0.75) >= 0.75
                and rejection(futile & keys.get("binding", True), 0.2, 0.2) <= 0.15
            ):
                least = min(
                    least, 14 - 8 * pmf(3, 0.2, 0.2 if objective == "en_h0" else 0.75)[futile | early].sum()
                )
    hypotheses = {"rates": {"control": 0.2, "treatment": 0.75}, "control_range": [0.2, 0.2]}
    found = solve(
        keys,
        design="two-arm-predictive",
        hypotheses=hypotheses,
        looks=[6, 14],
        targets={"power": 0.75, "type1": 0.15},
    )
    assert figures(found)[objective] == pytest.approx(least)


@pytest.mark.parametrize(
    "points",
    [
        [[0, 1], [0.4, 1], [0.4, 4], [1, 4]],
        [[0, 0], [0.3, 0], [0.35, 9], [0.4, 0.5], [0.45, 9], [0.5, 0.5], [0.55, 9], [1, 0]],
    ],
)
def test_an_evidence_value_whose_ratio_crosses_many_times_is_the_integral(cli, points):
    spec = LUNG | {"design": "predictive", "looks": [20], "theta_t": 0.5, "theta_l": 0, "nu": 0.7}
    found = cli("analyze", spec | {"reference": {"points": points}}, "--responders", "9/20", "--json").json
    rates = np.linspace(0.2, 1, 2_000_001)
    density = stats.beta.pdf(rates, 10, 12)
    inside = density >= 0.7 * np.interp(rates, *np.transpose(points))
    assert found["statistics"]["evidence_value"] == pytest.approx(
        integrate.trapezoid(density * inside, rates), abs=1e-5
    )
