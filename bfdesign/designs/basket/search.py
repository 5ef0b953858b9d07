"""The search for a basket's threshold, and for the size of its cohorts."""

from collections.abc import Sequence

from ...common.progress import listening, track
from ...common.wording import counted
from ...result import Profile, Row
from ...result.model import Reason
from ...search.design import Design
from ...search.formula import one_arm_size
from ...search.targets import missed, only, shortfall
from ...search.waits import Wait
from ...trial.basket.figures import FALSE_SUCCESSES, BasketFigures, basket_targets
from ...trial.kinds import Basket
from .spec import BasketSpec

_STRICTEST = 0.999


def _threshold(spec: BasketSpec, figures: BasketFigures) -> float:
    """Where no threshold holds the targets, the strictest shows by how much they are missed."""
    bounds = only(basket_targets(spec), FALSE_SUCCESSES)
    return spec.posterior.efficacy or figures.least_threshold(bounds) or _STRICTEST


def _design(spec: BasketSpec, threshold: float, profiles: Sequence[Profile] = ()) -> Design:
    return Design(Basket(spec.planned, spec.model, threshold), {"efficacy": threshold}, profiles=profiles)


def _figures(spec: BasketSpec) -> BasketFigures:
    return BasketFigures(spec.planned, spec.model, spec.binding)


def _by_size(rows: Sequence[Row], chosen: int | None) -> Profile:
    title = "By the size of each cohort"
    return Profile("size", title, "cohort_size", "Patients in each cohort", chosen, lambda: rows)


def wait(spec: BasketSpec) -> Wait:
    """Borrowing is slow in the square of the cohorts. A search costs a part of that at each size."""

    def seconds(patients: float) -> float:
        return float(25 * (len(spec.planned) / 30) ** 2 * (patients / 15) ** 0.7)

    if not spec.model.exchangeable:
        return Wait()
    if not spec.searches_size:
        patients = sum(looks[-1] for looks in spec.cohort_looks) / spec.groups
        return Wait(seconds(patients), "Fewer cohorts, or smaller looks, would shorten it.")
    targets, search = basket_targets(spec), spec.search
    level, power = min(targets.values()), max(targets.values())
    alone = max(one_arm_size(each.p0, each.p1, level, power) for each in spec.planned)
    sizes = range(search.n_min, min(alone, search.n_max), search.step)
    remedy = "A search.n_min just below the size that you expect, or a larger search.step, would shorten it."
    return Wait(0.15 * sum(map(seconds, sizes)), remedy)


def _smallest_size(spec: BasketSpec) -> Design:
    search, targets = spec.search, basket_targets(spec)
    sizes = [size for size in range(search.n_min, search.n_max + 1) if size % search.step == 0]
    tried: dict[int, dict[str, float]] = {}
    rows: list[Row] = []
    for size in track(sizes, "Cohort sizes"):
        sized = spec.but(looks=(size,))
        with listening(None):
            figures = _figures(sized)
            threshold = _threshold(spec, figures)
            tried[size] = {name: figures.get(name, threshold) for name in ("power", "type1", *targets)}
        rows.append(
            {"cohort_size": size, "efficacy": threshold, **tried[size], "simulated_trials": figures.trials}
        )
        if not missed(tried[size], targets):
            return _design(sized, threshold, [_by_size(rows, size)])
    found = shortfall(
        sizes, lambda size, name: tried[size][name], lambda size: counted(size, "patient"), targets
    )
    assert found
    message = (
        f"No cohort size from {sizes[0]} to {sizes[-1]} {found[1]}. Raise search.n_max or relax a target."
    )
    reason = Reason(code="no_feasible_design", message=message)
    return Design(None, {}, profiles=[_by_size(rows, None)], reason=reason)


def calibrate(spec: BasketSpec) -> Design:
    if spec.searches_size:
        return _smallest_size(spec)
    return _design(spec, spec.posterior.efficacy or _threshold(spec, _figures(spec)))
