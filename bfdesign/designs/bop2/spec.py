"""The keys, defaults and checks of BOP2."""

import math
from functools import partial
from typing import Literal, Self

from ...exact.beta import worth_one_patient
from ...exact.mixture import RatePrior
from ...spec import limits
from ...spec.checks.common import COMMON_CHECKS, Checks, Problems
from ...spec.fields import Section, key, section
from ...spec.fixed_rates import FixedRatesSpec, OnePrior, PointSpec
from ...spec.reading.source import at
from ...spec.sections import STOP_FOR_EFFICACY, Search
from ...spec.values import compounds, scalars
from ...spec.values.compounds import at_look
from ...spec.values.priors import rate_prior
from ...spec.values.scalars import non_negative, share, switch

_shares = partial(compounds.grid, read=scalars.share)


_exponents = partial(compounds.grid, read=scalars.non_negative)


PARAMETER_KEYS = ("lambda", "gamma", "eta", "stop_for_efficacy", "search", "targets")
Exponent = float | Literal["none"]


_exponent = scalars.or_none(non_negative, "none")


class Grid(Section):
    lambda_: tuple[float, ...] | None = key(
        None, _shares, "grid", "A list or {first, every, last}. Default 0.5 to 0.99 by 0.01.", name="lambda"
    )
    gamma: tuple[float, ...] | None = key(
        None, _exponents, "grid", "A list or range, as for lambda. Default 0 to 1 by 0.05."
    )
    eta: tuple[float, ...] | None = key(
        None, _exponents, "grid", "A list or range, as for lambda. Default 0 to 3 by 0.1."
    )


class Bop2Search(Search):
    grid: Grid = section(Grid, "The values tried for each parameter that is not given.")


class Bop2Prior(OnePrior):
    analysis: RatePrior | None = key(
        None, rate_prior, "beta", "The prior of the rate. Default Beta(p0, 1 - p0)."
    )


class Bop2Parameters(FixedRatesSpec):
    """The keys that set BOP2's boundaries, for one endpoint or for two."""

    followers = (*FixedRatesSpec.followers, "search.grid")

    search: Bop2Search = section(Bop2Search)
    lambda_: float | None = key(
        None,
        share,
        "number",
        "H0 is rejected if the final P(H1 | data) ≥ lambda. Searched unless given.",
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
    def given(self) -> tuple[float | None, float | None, float | None]:
        """The given lambda, gamma and eta. An infinite gamma means no interim stops for futility."""
        return self.lambda_, math.inf if self.gamma == "none" else self.gamma, at_look(self.eta, 0)

    @property
    def fixed_parameters(self) -> tuple[float, float, float | None]:
        """The same, of a spec that fixes its rule."""
        lambda_, gamma, eta = self.given
        assert lambda_ is not None and gamma is not None
        return lambda_, gamma, eta

    @property
    def searches_grid(self) -> bool:
        return None in self.given[: 2 + self.stop_for_efficacy]

    @property
    def axes(self) -> list[tuple[float, ...]]:
        """The values to try for each parameter that the design uses."""
        used = zip(self.given[: 2 + self.stop_for_efficacy], self.search.grid, strict=False)
        return [grid or () if value is None else (value,) for value, (_, grid) in used]

    def with_grid(self) -> Self:
        """A copy with the default values to try, for each parameter that is not given."""

        def values(given: Exponent | None, first: int, last: int, parts: int) -> tuple[float, ...] | None:
            return tuple(step / parts for step in range(first, last + 1)) if given is None else None

        grid = self.search.grid
        stops = self.given_or("stop_for_efficacy", isinstance(self.eta, float))
        grid = grid.but(
            lambda_=grid.lambda_ or values(self.lambda_, 50, 99, 100),
            gamma=grid.gamma or values(self.gamma, 0, 20, 20),
            eta=grid.eta or (values(self.eta, 0, 30, 10) if stops else None),
        )
        return self.but(stop_for_efficacy=stops, search=self.search.but(grid=grid))

    def idle_search_keys(self, changed: list[str]) -> tuple[list[str], str]:
        idle = [f"grid.{key}" for key in self.search.grid.written(()) if key in self.to_dict()]
        return idle, "a parameter that is given is not searched"


class Bop2Spec(Bop2Parameters, PointSpec):
    priors: Bop2Prior = section(Bop2Prior)

    @property
    def prior(self) -> RatePrior:
        return self.priors.analysis or worth_one_patient(self.hypotheses.p0)

    @property
    def searches_by_power(self) -> bool:
        return self.searches_grid

    def filled(self) -> Self:
        return super().filled().with_grid()


CHECKS = Checks[Bop2Spec](COMMON_CHECKS)


@CHECKS.needing(*PARAMETER_KEYS)
def _can_be_calibrated(spec: Bop2Spec) -> Problems:
    return grid_problems(spec)


def grid_problems(spec: Bop2Parameters) -> Problems:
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
    if spec.searches_grid and not spec.targets.has_type1:
        yield at(
            "targets",
            "BOP2 is calibrated to a type-I error. Add targets: {type1: 0.1}, or give its parameters.",
        )
    if (points := math.prod(len(values or [0]) for _, values in grid)) > limits.GRID_POINTS:
        yield at(
            "search.grid", f"{points:,} points are over the limit of {limits.GRID_POINTS:,}. Give fewer."
        )
