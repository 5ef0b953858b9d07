"""The search for the optimal boundary: a first design, a lower bound, and a tree per final cut-off."""

import math
from dataclasses import replace

import numpy as np

from ...common.progress import track
from ...common.wording import figure
from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.rule import Rule, boundary_rule
from ...exact.ties import at_least
from ...result import Profile
from ...search.design import Design
from ...search.single_arm import Trial
from ...search.targets import most_powerful
from ..predictive.thresholds import PredictiveRules
from .both_stops import best_pair
from .branch_and_bound import ALWAYS_PROVEN_LOOKS, Incumbent, Tree, around
from .lower_bound import Relaxation
from .spec import BoundarySpec

# Beyond six looks, the branches that the search may try: a few seconds' work, and the same on every machine.
_BUDGET = 3_000_000


def best_boundary(spec: BoundarySpec) -> Design:
    """The optimal boundary, or the given one, with a lower bound on the expected sample size."""
    trial, totals = Trial.of(spec), spec.totals
    relaxation = Relaxation.of(trial, totals, spec.stop_for_efficacy)
    lower_bound, prices = relaxation.solve(enough=totals[-1] + 1)
    is_possible = lower_bound <= totals[-1] + 1e-7
    names = spec.counts_keys if spec.stop_for_efficacy else ("boundary",)
    design = Design(None, dict.fromkeys(names), {"lower_bound": lower_bound if is_possible else None})
    boundary, successes = spec.boundary, tuple(spec.successes)
    if boundary is None:
        if spec.stop_for_efficacy or trial.objective != "en_h0":
            found, proven = best_pair(trial, relaxation, prices, lower_bound) if is_possible else (None, True)
            boundary, successes = (found.futility, found.efficacy) if found else (None, successes)
        else:
            best = Incumbent(trial, totals)
            design.search["predictive_en_h0"] = _offer_the_best_predictive(best)
            proven = _branch_and_bound(relaxation, prices, best) if is_possible else True
            boundary = best.boundary
        design.search = {
            "lower_bound": None,
            "proven_optimal": proven,
            "predictive_en_h0": None,
        } | design.search
        design.profiles = [_profile(trial, totals, boundary, successes)]
        if boundary is None:
            return design.failed("no_feasible_design", _why_not(spec, proven))
    design.rule = trial.as_counted(boundary_rule(totals, boundary, successes))
    design.parameters["boundary"] = list(boundary)
    if spec.stop_for_efficacy:
        by_look = zip((*successes[:-1], boundary[-1] + 1), totals, strict=True)
        design.parameters["efficacy"] = [
            trial.good(fewest, total) if fewest <= total else None for fewest, total in by_look
        ]
    return design


def _offer_the_best_predictive(best: Incumbent) -> float:
    """Start from the best predictive design. Returns its expected size, or infinity if there is none."""
    rules = PredictiveRules(best.trial, best.totals)
    if not (row := rules.best(rules.candidates(None, None))):
        return math.inf
    *interims, final = (int(look.futility.sum()) - 1 for look in rules.rule(row.theta_t, row.theta_l).looks)
    if best.trial.success_needs_effect:
        final = max(final, best.trial.least_cutoff(best.totals[-1]))
    best.offer((*interims, final))
    return round(row.en_h0, 9)


def _branch_and_bound(free: Relaxation, prices: Floats, best: Incumbent) -> bool:
    """Try each final cut-off, the most promising first. Returns whether the search was exhaustive."""
    trial, totals = free.trial, free.totals
    powered = int(at_least(np.cumsum(binomial(totals[-1], trial.p1)[:0:-1]), trial.power).sum())
    cutoffs = range(max(free.least_cutoff, trial.least_cutoff(totals[-1])), powered)
    fixed = {cutoff: replace(free, cutoff=cutoff) for cutoff in cutoffs}
    if len(totals) == 1:
        for cutoff in cutoffs:
            best.offer((cutoff,))
        return True
    usual, proven = around(np.maximum(prices, 1)), True
    budget = math.inf if len(totals) <= ALWAYS_PROVEN_LOOKS else _BUDGET
    bounds = {cutoff: float(each.bounds(usual)[0].max()) for cutoff, each in fixed.items()}
    for cutoff in track(sorted(cutoffs, key=lambda each: (round(bounds[each], 6), -each)), "Cut-offs"):
        if bounds[cutoff] > best.ceiling:
            break
        if best.work > 0.95 * budget:
            return False
        lowest, own = fixed[cutoff].solve(best.ceiling, usual, tolerance=0.02)
        if lowest <= best.ceiling:
            tree = Tree(fixed[cutoff], around(np.maximum(own, prices / 8)), best)
            proven &= tree.search(budget=(best.work + budget) / 2)
    return proven


def _profile(
    trial: Trial, totals: tuple[int, ...], boundary: tuple[int, ...] | None, successes: tuple[int, ...]
) -> Profile:
    """The operating characteristics by final cut-off, with the interim boundaries held fixed."""
    interims = boundary[:-1] if boundary else [-1] * (len(totals) - 1)
    chosen = boundary[-1] if boundary else None
    middle = round(totals[-1] * (trial.p0 + trial.p1) / 2) if chosen is None else chosen

    def rows() -> list[dict[str, float]]:
        cutoffs = range(max(0, middle - 6), min(totals[-1], middle + 7))
        return [{"cutoff": r} | trial.row(boundary_rule(totals, [*interims, r], successes)) for r in cutoffs]

    return Profile.by_cutoff(chosen, rows)


def _why_not(spec: BoundarySpec, proven: bool) -> str:
    trial, totals, tried = (
        replace(Trial.of(spec), objective="en_h0"),
        spec.totals,
        "" if proven else " that the search tried",
    )
    if spec.stop_for_efficacy:
        most = figure("power", trial.most_power(totals[-1]), trial.power)
        return (
            f"No pair of boundaries at these looks{tried} meets the targets. Even a randomised test of "
            f"{totals[-1]} patients has a power of at most {most}. Increase the maximum sample size."
        )

    def with_power(power: float) -> Rule | None:
        best = Incumbent(replace(trial, power=power), totals)
        _offer_the_best_predictive(best)
        if not best.boundary and len(totals) <= ALWAYS_PROVEN_LOOKS:
            relaxation = Relaxation.of(best.trial, totals)
            lower_bound, prices = relaxation.solve(enough=totals[-1] + 1)
            if lower_bound <= totals[-1] + 1e-7:
                _branch_and_bound(relaxation, prices, best)
        return boundary_rule(totals, best.boundary) if best.boundary else None

    nearest = most_powerful(with_power, lambda rule: trial.figures(rule)["power"], trial.power)
    return (
        f"No futility boundary at these looks{tried} meets the targets. {trial.nearest(nearest)} "
        "Increase the maximum sample size."
    )
