"""The searches for two efficacy endpoints: over all sizes and cut-offs, or over BOP2's grid."""

import math
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ...common.figures import figure
from ...common.progress import track
from ...common.wording import number
from ...exact.endpoints import PairEndings, PairLook, pair_endings, without_futility
from ...exact.lattice import Floats, Integers, Region
from ...exact.ties import at_least, at_most
from ...result import Profile, Row
from ...result.model import Code, Reason
from ...search.allowed_sizes import final_sizes, interim_sizes, no_interim, pair_warnings, size_warnings
from ...search.design import Design
from ...search.pairs import PairChoice, TwoCountsSearch, best_final_pair
from ...search.toxicity import just_above
from ...spec import limits
from ...spec.fields import plain
from ...spec.models import Parameters
from ...trial.endpoints import endings_by_scenario, joint_rates, posteriors, weaker_scenario, with_toxicity
from ...trial.kinds import TwoEndpoints
from ...trial.toxicity.boundary import boundary_for
from ..bop2 import search as bop2
from ..bop2.grid import by_lambda, distinct, grid_points, least_lambdas
from ..bop2.rules import boundaries
from .spec import EndpointsSpec


@dataclass(frozen=True)
class _Found:
    """`looks` is empty if there is no design, and then `reason` says why."""

    looks: Sequence[PairLook]
    parameters: Parameters
    search: Mapping[str, object] = field(default_factory=dict)
    profiles: Sequence[Profile] = ()
    warnings: Sequence[str] = ()
    reason: Reason | None = None


def find_design(spec: EndpointsSpec) -> Design:
    """For a joint power, the power required without the stops for toxicity is raised until that is met."""
    joint = spec.targets.joint_power or 0
    required = max(spec.shown_targets.get("freq_power", 0), joint)
    found = _find(spec, required)
    while joint and found.looks and spec.searches_size:
        endings = endings_by_scenario(found.looks, joint_rates(spec))
        scenario = weaker_scenario(endings)
        assert scenario
        weaker = endings[scenario]
        boundary = boundary_for(spec, [look.total for look in found.looks])
        higher = just_above(float(weaker.success))
        power = with_toxicity(found.looks, weaker, boundary, spec.toxicity.rates["acceptable"])["efficacy"]
        if at_least(power, joint) or higher >= 1:
            break
        if not (following := _find(spec, higher)).looks:
            break
        found = replace(following, search={"power_asked": higher})
    trial = None
    if found.looks:
        toxicity = (
            boundary_for(spec, [look.total for look in found.looks]) if spec.toxicity.is_given else None
        )
        trial = TwoEndpoints(spec.endpoint_names, tuple(found.looks), toxicity)
    return Design(trial, found.parameters, found.search, found.profiles, found.warnings, found.reason)


def _find(spec: EndpointsSpec, power: float) -> _Found:
    if spec.is_bop2:
        return _on_the_grid(spec, power)
    if spec.gives_counts or len(spec.sizes) == 1:
        return _at_given_interims(spec)
    search = TwoCountsSearch(joint_rates(spec), spec.shown_targets["freq_type1"], power, spec.binding)
    if spec.sizes:
        return _at_two_looks(spec, search, power)
    return _one_stage(spec, search, power) if spec.stages == 1 else _two_stages(spec, search, power)


def _in_counts(looks: Sequence[PairLook]) -> Parameters:
    return {
        "futility": plain([*(look.futility for look in looks[:-1]), None]),
        "efficacy": plain([look.efficacy for look in looks]),
    }


def _failed(code: Code, message: str, parameters: Parameters | None = None) -> _Found:
    return _Found(
        (), parameters or {"futility": None, "efficacy": None}, reason=Reason(code=code, message=message)
    )


def _final_pair(spec: EndpointsSpec, interims: Sequence[PairLook], total: int) -> PairChoice | None:
    return best_final_pair(joint_rates(spec), interims, total, spec.shown_targets["freq_type1"], spec.binding)


def _at_given_interims(spec: EndpointsSpec) -> _Found:
    *interims, last = (
        PairLook(total, spec.pair_at("futility", index), spec.pair_at("efficacy", index))
        for index, total in enumerate(spec.totals)
    )
    efficacy = last.efficacy
    if not efficacy and (best := _final_pair(spec, interims, last.total)):
        efficacy = best.efficacy
    if not efficacy:
        remedy = "Make the stops for efficacy stricter" if spec.efficacy else "Give more patients"
        return _failed(
            "no_feasible_design",
            f"No final pair of cut-offs holds the type-I error. {remedy}, or relax the target.",
        )
    looks = [*interims, PairLook.final(last.total, efficacy)]
    return _Found(looks, _in_counts(looks))


def _looks(interim: int, total: int, best: PairChoice) -> list[PairLook]:
    return [PairLook(interim, best.futility, None), PairLook.final(total, best.efficacy)]


def _why_not(spec: EndpointsSpec, total: int, power: float) -> _Found:
    which, change = f"up to {total} patients", "Raise search.n_max or relax a target"
    if spec.sizes:
        which, change = "at these looks", "Give larger looks or relax a target"
    elif total >= limits.TWO_ENDPOINTS_SEARCHED:
        change = "That is the limit of this search, so relax a target"
    nearest = ""
    if best := _final_pair(spec, [], total):
        nearest = (
            f" With {total} patients and no interim analysis, the power is "
            f"{figure('power', best.power, power)}."
        )
    code: Code = "no_feasible_fixed" if spec.look_count == 1 else "no_feasible_design"
    return _failed(code, f"No design {which} meets the targets.{nearest} {change}.")


def _at_two_looks(spec: EndpointsSpec, search: TwoCountsSearch, power: float) -> _Found:
    interim, total = spec.totals
    best = search.two_stages(interim, total) or search.one_stage(total)
    if not best:
        return _why_not(spec, total, power)
    return _Found(_looks(interim, total, best), _in_counts(_looks(interim, total, best)))


def _one_stage(spec: EndpointsSpec, search: TwoCountsSearch, power: float) -> _Found:
    totals = final_sizes(spec, spec.search.step)
    for total in track(totals, "Sample sizes"):
        if best := search.one_stage(total):
            looks = [PairLook.final(total, best.efficacy)]
            return _Found(looks, _in_counts(looks), warnings=size_warnings(spec, total))
    return _why_not(spec, totals[-1], power)


def _two_stages(spec: EndpointsSpec, search: TwoCountsSearch, power: float) -> _Found:
    """Sizes are tried in rising order, and each keeps only what lowers the expected size."""
    totals = final_sizes(spec, spec.search.step)
    if not interim_sizes(spec, totals[-1]):
        return _failed("no_interim_grid", no_interim(spec, totals[-1]))
    rows: dict[int, Row] = {}
    looks, least = [], (math.inf, 0.0)
    for total in track(totals[bisect_left(totals, True, key=search.may_do) :], "Sample sizes"):
        allowed = [each for each in interim_sizes(spec, total) if each < least[0]]
        bounds = {each: total - search.most_early_stop(each) * (total - each) for each in allowed}
        for interim in sorted(bounds, key=bounds.__getitem__):
            if bounds[interim] > least[0] + 1e-9:
                break
            if best := search.two_stages(interim, total, (total - least[0] - 1e-9) / (total - interim)):
                size = total - best.early_stop * (total - interim)
                is_tie = round(size, 9) == least[0]
                if not is_tie or (total in rows and best.power > least[1]):
                    looks, least = _looks(interim, total, best), (round(size, 9), best.power)
                    rows[total] = {
                        "total": total,
                        "interim": interim,
                        "power": best.power,
                        "type1": best.type1,
                        "en_h0": size,
                    }
        if looks and spec.search.objective == "n_max":
            break
    if not looks:
        return _why_not(spec, totals[-1], power)
    title = "Each maximum sample size that lowers the expected sample size"
    profile = Profile.by_size(title, looks[-1].total, lambda: list(rows.values()))
    return _Found(
        looks, _in_counts(looks), {}, [profile], pair_warnings(spec, looks[0].total, looks[1].total)
    )


def _bop2_looks(totals: Sequence[int], cutoffs: Integers) -> list[PairLook]:
    looks = []
    for total, going_on, succeeding in zip(totals, *cutoffs.transpose(1, 2, 0).tolist(), strict=True):
        futility = (going_on[0] - 1, going_on[1] - 1) if min(going_on) else None
        looks.append(PairLook(total, futility, tuple(succeeding) if min(succeeding) <= total else None))
    return [*looks[:-1], PairLook.final(totals[-1], tuple(succeeding))]


def _on_the_grid(spec: EndpointsSpec, power: float) -> _Found:
    """Success gets rarer as lambda rises, so only its least value within the type-I error can be best."""
    rates, totals, axes = joint_rates(spec), spec.totals, spec.axes
    points = grid_points(axes)
    by_endpoint = zip(*(posteriors(rates, total) for total in totals), strict=True)
    cutoffs_at = partial(_cutoffs, list(by_endpoint), points)

    def endings(among: Integers, scenario: str, binding: bool = True) -> PairEndings:
        cutoffs, inverse = distinct(cutoffs_at(among) if binding else without_futility(cutoffs_at(among)))
        return PairEndings(
            *(each[inverse] for each in pair_endings(totals, cutoffs, rates.cells([scenario])))
        )

    def holds(among: Integers) -> Region:
        return np.asarray(
            at_most(endings(among, "neither", spec.binding).success, spec.shown_targets["freq_type1"])
        )

    def found_at(point: int) -> _Found:
        return _Found(
            _bop2_looks(totals, cutoffs_at(np.array([point]))[..., 0]), bop2.named(points[point].tolist())
        )

    if not spec.searches_grid:
        return found_at(0)
    kept = least_lambdas(by_lambda(len(points), axes[0]), holds)
    if not (kept := kept[holds(kept)]).size:
        message = "No BOP2 design on the grid holds the type-I error. Try a higher lambda."
        return _failed("no_feasible_design", message, bop2.named(spec.given))
    powers = np.minimum(endings(kept, "first").success, endings(kept, "second").success)
    if not (kept := kept[at_least(powers, power)]).size:
        nearest = f"the highest within it is {figure('power', powers.max(), power)}"
        message = (
            f"No BOP2 design on the grid reaches a power of {number(power)} within the type-I error; "
            f"{nearest}. Increase the maximum sample size."
        )
        return _failed("no_feasible_design", message, bop2.named(spec.given))
    both = endings(kept, "both").success
    kept = np.sort(kept[at_least(both, both.max())])
    best = kept[endings(kept, "neither").expected_size(totals).round(9).argmin()]
    return replace(
        found_at(best),
        search={"grid_points": len(points)},
        warnings=bop2.at_the_edge(points[best, 0], axes[0]),
    )


def _cutoffs(by_endpoint: Sequence[Sequence[Floats]], points: Floats, among: Integers) -> Integers:
    return np.array([boundaries(each, points[among]) for each in by_endpoint])
