"""Simon's designs, against trying every rule."""

from itertools import combinations, product

import numpy as np
import oracle
import pytest
from support import SIMON, SIMON_43, boundary_of, figures, solve, totals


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


@pytest.mark.parametrize("binding", [True, False])
@pytest.mark.parametrize(("objective", "rate"), [("en_h0", 0.25), ("en_h1", 0.65)])
def test_simon_with_an_efficacy_stop_equals_trying_every_rule(objective, rate, binding):
    def success(p, n1, n, r1, r2, r):
        first, second = oracle.binomial(n1, p), oracle.binomial(n - n1, p)
        return sum(
            m * (1 if y > r2 else sum(second[max(r + 1 - y, 0) :])) for y, m in enumerate(first) if y > r1
        )

    sizes = []
    for n1, n in combinations(range(1, 16), 2):
        for (r1, r2), r in product(combinations(range(n1 + 1), 2), range(n)):
            if (
                success(0.25, n1, n, r1 if binding else -1, r2, r) <= 0.08
                and success(0.65, n1, n, r1, r2, r) >= 0.85
            ):
                sizes.append(n1 + (n - n1) * sum(oracle.binomial(n1, rate)[r1 + 1 : r2 + 1]))
    spec = SIMON | {"hypotheses": {"p0": 0.25, "p1": 0.65}, "targets": {"type1": 0.08, "power": 0.85}}
    found = solve(spec, stop_for_efficacy=True, binding=binding, search={"n_max": 15, "objective": objective})
    assert figures(found)[objective] == pytest.approx(min(sizes))


def test_a_given_interim_that_caps_the_power_is_named_as_the_cause():
    found = solve(SIMON_43, hypotheses={"p0": 0.15, "p1": 0.3}, looks=[16, 54], r1=3)
    assert (
        f"passes this interim with probability {sum(oracle.binomial(16, 0.3)[4:]):.4f}"
        in found.reason.message
    )
    assert "Increase the sample sizes" not in found.reason.message
