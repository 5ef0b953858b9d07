"""BOP2 with given parameters, or the most powerful on a grid that controls the type-I error."""

import math
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from ...common.wording import number
from ...exact.lattice import Integers
from ...exact.ties import at_least, at_most
from ...result import Profile
from ...search.design import RuleDesign
from ...search.single_arm import Setting
from ...search.targets import shortfall
from ...spec.models import Parameters
from .grid import GridFigures, grid_points
from .rules import bop2_rule
from .spec import Bop2Spec

NAMES = ("lambda", "gamma", "eta")
# Bisect once the number of grid points times the sum of the looks' sample sizes exceeds this.
_WORTH_BISECTING = 20_000_000


def named(values: Sequence[float | None]) -> Parameters:
    return {name: None if value == math.inf else value for name, value in zip_longest(NAMES, values)}


def at_the_edge(lambda_: float, tried: Sequence[float]) -> list[str]:
    if len(tried) > 1 and lambda_ in (min(tried), max(tried)):
        return [f"lambda, {number(lambda_)}, is at the edge of search.grid. Widen the grid."]
    return []


def find_rule(spec: Bop2Spec) -> RuleDesign:
    setting, axes = Setting.of(spec), spec.axes
    posteriors = [setting.prior.posterior_above(total, setting.p0) for total in spec.totals]
    points = grid_points(axes)

    def design_at(point: list[float]) -> RuleDesign:
        return RuleDesign(setting.as_counted(bop2_rule(posteriors, *point)), named(point))

    if not spec.searches_grid:
        return design_at(points[0].tolist())
    grid = GridFigures(setting, posteriors, points)
    is_bisected = len(axes[0]) > 1 and len(points) * sum(spec.totals) > _WORTH_BISECTING
    if is_bisected:
        grid.bisect_lambda(axes[0])
    else:
        grid.evaluate(np.arange(len(points)))
    figures = grid.figures
    power, type1, size = figures[0, :], figures[1, :], figures[2, :]
    held, evaluated = at_most(type1, setting.type1), ~np.isnan(type1)

    def best_of(among: Integers) -> dict[str, float]:
        """The most powerful point that controls the type-I error, or else the one with the lowest error."""
        if (kept := among[held[among]]).size:
            kept = kept[at_least(power[kept], power[kept].max())]
        index = kept[size[kept].round(9).argmin()] if kept.size else among[type1[among].argmin()]
        row = dict(zip(NAMES, points[index].tolist(), strict=False))
        return row | dict(zip(("power", "type1", "en_h0"), figures[:, index].tolist(), strict=True))

    best = best_of(np.flatnonzero(evaluated))
    # Bisection finds the best lambda for each value of the others, but not the reverse.
    axis = next((index for index, each in enumerate(axes) if len(each) > 1 and index >= is_bisected), 0)
    design = design_at([best[name] for name in NAMES[: len(axes)]])
    where = ", ".join(f"{name} {number(best[name])}" for name in NAMES[: len(axes)] if best[name] < math.inf)
    if blocked := shortfall([best], dict.__getitem__, lambda _: where, setting.targets):
        change = "Increase the maximum sample size" if blocked[0].name == "power" else "Try a higher lambda"
        design.parameters = named(spec.given)
        design.failed("no_feasible_design", f"No BOP2 design on the grid {blocked[1]}. {change}.", blocked[0])
    else:
        design.warnings = at_the_edge(best["lambda"], axes[0])
    name = NAMES[axis]

    def rows() -> list[dict[str, float]]:
        return [
            best_of(np.flatnonzero(evaluated & (points[:, axis] == value)))
            for value in np.unique(points[evaluated, axis])
        ]

    design.search = {"grid_points": len(points)}
    design.profiles = [
        Profile(name, f"The best design for each {name}", name, name, None if blocked else best[name], rows)
    ]
    return design
