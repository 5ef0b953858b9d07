"""BOP2 designs: given parameters, or the most powerful on a grid that holds the type-I error."""

from collections.abc import Sequence

import numpy as np

from ..exact.lattice import Counts, Floats, Integers, Size
from ..exact.rule import Look, Rule
from ..exact.ties import at_least, at_most
from ..progress import track
from ..result import Parameters, Profile, Result
from ..rules.bop2 import Parameter, bop2_look
from ..search.single_arm import BATCH_OUTCOMES, Trial, said_parameters, totals_of
from ..search.targets import shortfall
from ..spec.models import Bop2Spec
from ..wording import number
from . import references
from .family import Design, Family, Wording
from .predictive.evidence_value import posterior_above

_NAMES = ("lambda", "gamma", "eta")


def _rule(
    posteriors: Sequence[Floats], lambda_: Parameter, gamma: Parameter, eta: Parameter | None = None
) -> Rule:
    return Rule(tuple(bop2_look(each, posteriors[-1].size - 1, lambda_, gamma, eta) for each in posteriors))


def _axes(spec: Bop2Spec) -> list[tuple[float, ...]]:
    """The values to try for each parameter in force."""
    given = (spec.lambda_, spec.gamma, spec.eta)[: 2 + spec.stop_for_efficacy]
    return [
        grid or () if value is None else (value,)
        for value, (_, grid) in zip(given, spec.search.grid, strict=False)
    ]


def _figures(trial: Trial, posteriors: list[Floats], points: Floats) -> Floats:
    """Power, type-I error and expected size at each point. Most points share their rule with others."""
    batch = max(1, BATCH_OUTCOMES // sum(each.size for each in posteriors))
    figures = []
    for start in track(range(0, len(points), batch), "Grid"):
        chunk = points[start : start + batch]
        looks = _rule(posteriors, *chunk.T[..., None]).looks
        # The posterior rises with the count, so the sizes of the regions identify a rule.
        counts = np.hstack(
            [region.sum(axis=-1) for look in looks for region in (look.futility, look.efficacy)]
        )
        _, first, inverse = np.unique(
            counts.view(f"V{counts[0].nbytes}").ravel(), return_index=True, return_inverse=True
        )
        figures.append(trial.batch_figures(_rule(posteriors, *chunk[first].T[..., None]))[:, inverse])
    return np.hstack(figures)


def calibrate(spec: Bop2Spec) -> Design:
    trial, axes = Trial.of(spec), _axes(spec)
    posteriors = [posterior_above(trial.prior, total, trial.p0) for total in totals_of(spec)]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))

    def design_at(point: list[float]) -> Design:
        parameters: Parameters = dict.fromkeys(_NAMES) | dict(zip(_NAMES, point, strict=False))
        return Design(trial.as_counted(_rule(posteriors, *point)), parameters)

    if spec.lambda_ is not None and spec.gamma is not None and (spec.eta is not None or len(axes) == 2):
        return design_at(points[0].tolist())
    power, type1, size = figures = _figures(trial, posteriors, points)
    held = at_most(type1, trial.type1)

    def best_of(among: Integers) -> dict[str, float]:
        """The most powerful that holds the type-I error, or where none does the nearest."""
        if (kept := among[held[among]]).size:
            kept = kept[at_least(power[kept], power[kept].max())]
        index = kept[size[kept].round(9).argmin()] if kept.size else among[type1[among].argmin()]
        row = dict(zip(_NAMES, points[index].tolist(), strict=False))
        return row | dict(zip(("power", "type1", "en_h0"), figures[:, index].tolist(), strict=True))

    best, axis = best_of(np.arange(len(points))), next((i for i, each in enumerate(axes) if len(each) > 1), 0)
    design = design_at([best[name] for name in _NAMES[: len(axes)]])
    where = ", ".join(f"{name} {number(best[name])}" for name in _NAMES[: len(axes)])
    if blocked := shortfall([best], dict.__getitem__, lambda _: where, trial.targets):
        change = "Add patients to the last look" if blocked[0] == "power" else "Try a higher lambda"
        design.parameters = {"lambda": spec.lambda_, "gamma": spec.gamma, "eta": spec.eta}
        design.failed("no_feasible_design", f"No BOP2 design on the grid {blocked[1]}. {change}.")
    elif axis == 0 and len(axes[0]) > 1 and best["lambda"] in (min(axes[0]), max(axes[0])):
        design.warnings = [
            f"lambda, {number(best['lambda'])}, is on the bound of search.grid. Widen the grid."
        ]
    name = _NAMES[axis]

    def rows() -> list[dict[str, float]]:
        return [best_of(np.flatnonzero(points[:, axis] == value)) for value in sorted(set(axes[axis]))]

    design.search = {"grid_points": len(points)}
    design.profiles = [
        Profile(name, f"The best design for each {name}", name, name, None if blocked else best[name], rows)
    ]
    return design


def look_at(spec: Bop2Spec, size: Size) -> tuple[Look, bool]:
    trial, final = Trial.of(spec), totals_of(spec)[-1]
    posterior = posterior_above(trial.prior, size.total, trial.p0)
    look = bop2_look(posterior, final, spec.lambda_ or 0, spec.gamma or 0, spec.eta)
    return trial.look_as_counted(look), size.total >= final


def statistics(spec: Bop2Spec, size: Size, counts: Counts) -> dict[str, float]:
    trial = Trial.of(spec)
    posterior = posterior_above(trial.prior, size.total, trial.p0)
    return {"posterior_h1": float(posterior[trial.good(counts[1], size.total)])}


def describe(result: Result) -> Wording:
    said = said_parameters(result)
    lambda_, gamma, eta = map(said.get, _NAMES)
    interims, share = len(result.looks) - 1, f"(n/{totals_of(result.spec)[-1]})"
    futility = [f"P(H1 | data) < {lambda_}·{share}^{gamma}"] * interims + [f"P(H1 | data) < {lambda_}"]
    efficacy = [f"P(H1 | data) ≥ 1 − (1 − {lambda_})·{share}^{eta}"] * interims
    efficacy.append(f"P(H1 | data) ≥ {lambda_}")
    method = "Evidence is measured by the posterior probability of H1 after n patients."
    if "grid_points" in result.search:
        method += (
            f" Of {result.search['grid_points']:,} sets of parameters, "
            "these give the most power within the type-I target."
        )
    return Wording("single-arm BOP2 design", method, [references.BOP2], futility, efficacy)


FAMILY = Family(calibrate, describe, look_at, statistics)
