"""The search for a basket's threshold, and for the size of its cohorts."""

from collections.abc import Sequence

from ...common.progress import listening, track
from ...common.wording import counted
from ...exact.lattice import Size
from ...exact.rule import Look, Rule
from ...result import Profile, Row
from ...search.design import Design
from ...search.targets import missed, only, shortfall
from .cohorts import whole_trial_looks
from .figures import FALSE_SUCCESSES, BasketFigures, basket_targets
from .spec import BasketSpec

_STRICTEST = 0.999


def _threshold(spec: BasketSpec, figures: BasketFigures) -> float:
    """Where no threshold holds the targets, the strictest shows by how much they are missed."""
    bounds = only(basket_targets(spec), FALSE_SUCCESSES)
    return spec.posterior.efficacy or figures.least_threshold(bounds) or _STRICTEST


def _design(spec: BasketSpec, threshold: float) -> Design:
    """Its rule has only the looks of the whole trial, since no count alone decides."""
    looks = (Look.without_stops(Size(0, total)) for total in whole_trial_looks(spec.cohort_looks))
    return Design(Rule(tuple(looks)), {"efficacy": threshold})


def _with_the_search(design: Design, rows: Sequence[Row], chosen: int | None) -> Design:
    title = "By the size of each cohort"
    design.profiles = [Profile("size", title, "cohort_size", "Patients in each cohort", chosen, lambda: rows)]
    return design


def _smallest_size(spec: BasketSpec) -> Design:
    search, targets = spec.search, basket_targets(spec)
    sizes = [size for size in range(search.n_min, search.n_max + 1) if size % search.step == 0]
    tried: dict[int, dict[str, float]] = {}
    rows: list[Row] = []
    for size in track(sizes, "Cohort sizes"):
        sized = spec.but(looks=(size,))
        with listening(None):
            figures = BasketFigures(sized, spec.model)
            threshold = _threshold(spec, figures)
            tried[size] = {name: figures.get(name, threshold) for name in ("power", "type1", *targets)}
        rows.append(
            {"cohort_size": size, "efficacy": threshold, **tried[size], "simulated_trials": figures.trials}
        )
        if not missed(tried[size], targets):
            return _with_the_search(_design(sized, threshold), rows, size)
    found = shortfall(
        sizes, lambda size, name: tried[size][name], lambda size: counted(size, "patient"), targets
    )
    assert found
    message = (
        f"No cohort size from {sizes[0]} to {sizes[-1]} {found[1]}. Raise search.n_max or relax a target."
    )
    return _with_the_search(Design(None, {}).failed("no_feasible_design", message), rows, None)


def calibrate(spec: BasketSpec) -> Design:
    if spec.searches_size:
        return _smallest_size(spec)
    return _design(spec, spec.posterior.efficacy or _threshold(spec, BasketFigures(spec, spec.model)))
