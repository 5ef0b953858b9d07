"""The search for the optimal boundary: a first design, a lower bound, and a tree per final cut-off."""

import math
from dataclasses import replace

import numpy as np

from ...common.progress import track
from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.rule import Rule, boundary_rule
from ...exact.ties import at_least
from ...result import Profile
from ...search.design import Design
from ...search.single_arm import Trial
from ...search.targets import most_powerful
from ..predictive.thresholds import PredictiveRules
from .branch_and_bound import ALWAYS_PROVEN_LOOKS, Incumbent, Tree, around
from .lower_bound import Relaxation

# Beyond six looks, the branches that the search may try: a few seconds' work, and the same on every machine.
_BUDGET = 3_000_000


def best_boundary(trial: Trial, totals: tuple[int, ...], boundary: tuple[int, ...] | None) -> Design:
    """The optimal boundary, or the given one, with a lower bound on the expected sample size."""
    relaxation = Relaxation.of(trial, totals)
    lower_bound, prices = relaxation.solve(enough=totals[-1] + 1)
    is_possible = lower_bound <= totals[-1] + 1e-7
    design = Design(None, {"boundary": None}, {"lower_bound": lower_bound if is_possible else None})
    if boundary is None:
        best = Incumbent(trial, totals)
        predictive = _offer_the_best_predictive(best)
        proven = _branch_and_bound(relaxation, prices, best) if is_possible else True
        design.search |= {"proven_optimal": proven, "predictive_en_h0": predictive}
        design.profiles = [_profile(best)]
        if (boundary := best.boundary) is None:
            return design.failed("no_feasible_design", _why_not(trial, totals, proven))
    design.rule = trial.as_counted(boundary_rule(totals, boundary))
    design.parameters = {"boundary": list(boundary)}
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


def _profile(best: Incumbent) -> Profile:
    """The operating characteristics by final cut-off, with the interim boundaries held fixed."""
    interims = best.boundary[:-1] if best.boundary else [-1] * (len(best.totals) - 1)
    chosen = best.boundary[-1] if best.boundary else None
    middle = round(best.totals[-1] * (best.trial.p0 + best.trial.p1) / 2) if chosen is None else chosen

    def rows() -> list[dict[str, float]]:
        cutoffs = range(max(0, middle - 6), min(best.totals[-1], middle + 7))
        return [{"cutoff": r} | best.trial.row(boundary_rule(best.totals, [*interims, r])) for r in cutoffs]

    return Profile.by_cutoff(chosen, rows)


def _why_not(trial: Trial, totals: tuple[int, ...], proven: bool) -> str:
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
    which = "No futility boundary at these looks" + ("" if proven else " that the search tried")
    return f"{which} meets the targets. {trial.nearest(nearest)} Increase the maximum sample size."
