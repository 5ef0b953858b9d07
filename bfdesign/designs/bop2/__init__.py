"""BOP2 designs: given parameters, or the most powerful on a grid that holds the type-I error."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import Literal, Self

import numpy as np

from ..exact.beta import Beta
from ..exact.lattice import Counts, Floats, Integers, Size
from ..exact.mixture import RatePrior
from ..exact.rule import Look, Rule
from ..exact.ties import at_least, at_most
from ..progress import track
from ..result import Profile, Result
from ..search.single_arm import BATCH_OUTCOMES, Trial
from ..search.targets import shortfall
from ..spec import limits
from ..spec.checks import COMMON_CHECKS, Checks, Problems
from ..spec.fields import Section, key, section
from ..spec.models import OnePrior, Parameters, PointSpec
from ..spec.reading.source import at
from ..spec.sections import STOP_FOR_EFFICACY, Search
from ..spec.values import compounds, scalars
from ..spec.values.compounds import at_look
from ..spec.values.priors import rate_prior
from ..spec.values.scalars import non_negative, share, switch
from ..wording import number
from .family import Design, Family, Thresholds, Wording
from .point_wording import assumptions, example_with_looks, prior_sentence, said_parameters

_NAMES = ("lambda", "gamma", "eta")

BOP2_PAPER = (
    "Zhou H, Lee JJ, Yuan Y (2017). BOP2: Bayesian optimal design for phase II clinical trials with simple "
    "and complex endpoints. Statistics in Medicine 36(21):3302–3314."
)
_EXAMPLE_KEYS = """\
# lambda and gamma are searched, unless you give them.
stop_for_efficacy: false    # true also allows an early success
"""


_shares = partial(compounds.grid, read=scalars.share)
_exponents = partial(compounds.grid, read=scalars.non_negative)


Exponent = float | Literal["none"]


def _exponent(value: object) -> Exponent:
    return "none" if scalars.is_none(value) else non_negative(value)


class Grid(Section):
    lambda_: tuple[float, ...] | None = key(
        None, _shares, "grid", "A list or {first, every, last}. Default 0.5 to 0.99 by 0.01.", name="lambda"
    )
    gamma: tuple[float, ...] | None = key(None, _exponents, "grid", "Likewise. Default 0 to 1 by 0.05.")
    eta: tuple[float, ...] | None = key(None, _exponents, "grid", "Likewise. Default 0 to 3 by 0.1.")


class Bop2Search(Search):
    grid: Grid = section(Grid, "The values tried for each parameter that is not given.")


class Bop2Prior(OnePrior):
    analysis: RatePrior | None = key(
        None, rate_prior, "beta", "The prior of the rate. Default Beta(p0, 1 - p0)."
    )


class Bop2Spec(PointSpec):
    followers = (*PointSpec.followers, "search.grid")

    search: Bop2Search = section(Bop2Search)
    priors: Bop2Prior = section(Bop2Prior)
    lambda_: float | None = key(
        None,
        share,
        "number",
        "Success is a final P(H1 | data) ≥ lambda. Searched unless given.",
        name="lambda",
    )
    gamma: Exponent | None = key(
        None, _exponent, "cutoff", "The exponent of the futility boundary. Searched unless given."
    )
    eta: Exponent | None = key(
        None, _exponent, "cutoff", "The exponent of the efficacy boundary. It implies stop_for_efficacy."
    )
    stop_for_efficacy: bool = key(False, switch, "switch", STOP_FOR_EFFICACY)

    @property
    def prior(self) -> RatePrior:
        return self.priors.analysis or Beta(self.hypotheses.p0, round(1 - self.hypotheses.p0, 15))

    @property
    def given(self) -> tuple[float | None, float | None, float | None]:
        """lambda, gamma and eta. An infinite gamma leaves the interims no futility stop."""
        return self.lambda_, math.inf if self.gamma == "none" else self.gamma, at_look(self.eta, 0)

    def filled(self) -> Self:
        def values(given: Exponent | None, first: int, last: int, parts: int) -> tuple[float, ...] | None:
            return tuple(step / parts for step in range(first, last + 1)) if given is None else None

        spec, grid = super().filled(), self.search.grid
        stops = (
            self.stop_for_efficacy
            if "stop_for_efficacy" in self.model_fields_set
            else isinstance(self.eta, float)
        )
        grid = grid.but(
            lambda_=grid.lambda_ or values(self.lambda_, 50, 99, 100),
            gamma=grid.gamma or values(self.gamma, 0, 20, 20),
            eta=grid.eta or (values(self.eta, 0, 30, 10) if stops else None),
        )
        return spec.but(stop_for_efficacy=stops, search=spec.search.but(grid=grid))

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        idle = [f"grid.{key}" for key in self.search.grid.written(()) if key in self.to_dict()]
        return idle, "a parameter that is given is not searched"


CHECKS = Checks[Bop2Spec](COMMON_CHECKS)


@CHECKS.needing("lambda", "gamma", "eta", "stop_for_efficacy", "search", "targets")
def _can_be_calibrated(spec: Bop2Spec) -> Problems:
    grid = spec.search.grid
    if spec.eta == "none" and spec.stop_for_efficacy:
        yield at(
            "eta",
            "none switches the efficacy stops off, but stop_for_efficacy is true. Remove one of the two.",
        )
    if isinstance(spec.eta, float) and not spec.stop_for_efficacy:
        yield at("eta", "sets an efficacy boundary, but stop_for_efficacy is false. Remove one of the two.")
    if grid.eta and not spec.stop_for_efficacy:
        yield at("search.grid.eta", "is only used with efficacy stops. Add stop_for_efficacy: true.")
    searched = spec.lambda_ is None or spec.gamma is None or (spec.stop_for_efficacy and spec.eta is None)
    if searched and not (spec.targets.type1 or spec.targets.freq_type1):
        yield at(
            "targets", "BOP2 is calibrated to a type-I error. Add targets: {type1: 0.1}, or its parameters."
        )
    if (points := math.prod(len(values or [0]) for _, values in grid)) > limits.GRID_POINTS:
        yield at(
            "search.grid", f"{points:,} points are over the limit of {limits.GRID_POINTS:,}. Give fewer."
        )


Parameter = float | Floats


def _look(posterior: Floats, final: int, lambda_: Parameter, gamma: Parameter, eta: Parameter | None) -> Look:
    """The look whose outcomes have these values of P(p > p0 | data). Columns of parameters give a batch."""
    fraction = min((posterior.size - 1) / final, 1)
    futility = ~at_least(posterior, lambda_ * fraction**gamma)
    if eta is None:
        return Look.single_arm(futility, ~futility & (fraction == 1))
    return Look.single_arm(futility, at_least(posterior, 1 - (1 - lambda_) * fraction**eta) & ~futility)


def _rule(
    posteriors: Sequence[Floats], lambda_: Parameter, gamma: Parameter, eta: Parameter | None = None
) -> Rule:
    return Rule(tuple(_look(each, posteriors[-1].size - 1, lambda_, gamma, eta) for each in posteriors))


def _axes(spec: Bop2Spec) -> list[tuple[float, ...]]:
    """The values to try for each parameter in force."""
    given = spec.given[: 2 + spec.stop_for_efficacy]
    return [
        grid or () if value is None else (value,)
        for value, (_, grid) in zip(given, spec.search.grid, strict=False)
    ]


def _parameters(values: Sequence[float | None]) -> Parameters:
    return {name: None if value == math.inf else value for name, value in zip_longest(_NAMES, values)}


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
        figures.append(trial.batch_figures(_rule(posteriors, *chunk[first].T[..., None]))[:3, inverse])
    return np.hstack(figures)


def calibrate(spec: Bop2Spec) -> Design:
    trial, axes = Trial.of(spec), _axes(spec)
    posteriors = [trial.prior.posterior_above(total, trial.p0) for total in spec.totals]
    points = np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))

    def design_at(point: list[float]) -> Design:
        return Design(trial.as_counted(_rule(posteriors, *point)), _parameters(point))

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
    where = ", ".join(f"{name} {number(best[name])}" for name in _NAMES[: len(axes)] if best[name] < math.inf)
    if blocked := shortfall([best], dict.__getitem__, lambda _: where, trial.targets):
        change = "Add patients to the last look" if blocked[0] == "power" else "Try a higher lambda"
        design.parameters = _parameters(spec.given)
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


def look_at(spec: Bop2Spec, size: Size, final: bool, index: int) -> Look:
    trial, (lambda_, gamma, eta) = Trial.of(spec), spec.given
    posterior = trial.prior.posterior_above(size.total, trial.p0)
    look = _look(posterior, size.total if final else spec.totals[-1], lambda_ or 0, gamma or 0, eta)
    return trial.look_as_counted(look)


def statistics(spec: Bop2Spec, size: Size, counts: Counts) -> dict[str, float]:
    trial = Trial.of(spec)
    posterior = trial.prior.posterior_above(size.total, trial.p0)
    return {"posterior_h1": float(posterior[trial.good(counts[1], size.total)])}


def describe(spec: Bop2Spec, result: Result) -> Wording:
    said = said_parameters(result)
    lambda_, gamma, eta = map(said.get, _NAMES)
    interims, share = len(result.looks) - 1, f"(n/{spec.totals[-1]})"
    futility = [f"P(H1 | data) < {lambda_}·{share}^{gamma}"] * interims + [f"P(H1 | data) < {lambda_}"]
    efficacy = [f"P(H1 | data) ≥ 1 − (1 − {lambda_})·{share}^{eta}"] * interims
    efficacy.append(f"P(H1 | data) ≥ {lambda_}")
    method = "Evidence is measured by the posterior probability of H1 after n patients."
    if "grid_points" in result.search:
        method += (
            f" Of {result.search['grid_points']:,} sets of parameters, "
            "these give the most power within the type-I target."
        )
    return Wording(
        "single-arm BOP2 design", method, [BOP2_PAPER], futility, efficacy, priors=[prior_sentence(spec)]
    )


FAMILY = Family(
    {"bop2": Bop2Spec},
    CHECKS,
    lambda _: example_with_looks(_EXAMPLE_KEYS),
    calibrate,
    describe,
    assumptions,
    thresholds=Thresholds(look_at, aim_at_the_end=True),
    statistics=statistics,
)
