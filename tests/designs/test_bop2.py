"""BOP2, against its formula in SciPy and against trying its whole grid."""

from itertools import product

import pytest
from scipy import stats
from support import LUNG, figures, inside, solve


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
