"""The search for the optimal boundary.

Futility stops alone, for the least expected size under H0, get a tree per final cut-off. The rest get beams.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...common.figures import figure
from ...common.progress import track
from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.rule import Rule, boundary_rule
from ...exact.ties import at_least
from ...result import Profile
from ...search.design import RuleDesign
from ...search.single_arm import Setting
from ...search.targets import most_powerful
from ..predictive.thresholds import PredictiveRules
from .beam import Boundaries
from .both_stops import best_pair, curtailed
from .branch_and_bound import ALWAYS_PROVEN_LOOKS, Incumbent, Tree, around
from .lower_bound import Relaxation
from .spec import BoundarySpec

# Beyond six looks, the branches that the search may try: a few seconds' work, and the same on every machine.
_BUDGET = 3_000_000


@dataclass(frozen=True)
class _Outcome:
    """What a search found, in good outcomes. Without `successes`, no interim stops for efficacy."""

    is_proven: bool
    boundary: tuple[int, ...] | None = None
    successes: tuple[int, ...] = ()
    predictive_size: float | None = None


@dataclass(frozen=True)
class _Problem:
    """A trial at given looks, with the lower bound on its expected size and the multipliers that give it."""

    setting: Setting
    relaxation: Relaxation
    lower_bound: float
    prices: Floats

    @classmethod
    def of(cls, setting: Setting, totals: tuple[int, ...], stops_for_efficacy: bool = False) -> "_Problem":
        relaxation = Relaxation.of(setting, totals, stops_for_efficacy)
        return cls(setting, relaxation, *relaxation.solve(enough=totals[-1] + 1))

    @property
    def totals(self) -> tuple[int, ...]:
        return self.relaxation.totals

    @property
    def is_possible(self) -> bool:
        return self.lower_bound <= self.totals[-1] + 1e-7

    @property
    def needs_beams(self) -> bool:
        return self.relaxation.stops_for_efficacy or self.setting.objective != "en_h0"


def best_boundary(spec: BoundarySpec) -> RuleDesign:
    """The optimal boundary, or the given one, with a lower bound on the expected sample size."""
    setting, totals = Setting.of(spec), spec.totals
    problem = None if setting.alternative is None else _Problem.of(setting, totals, spec.stop_for_efficacy)
    names = spec.counts_keys if spec.stop_for_efficacy else ("boundary",)
    lower_bound = problem.lower_bound if problem and problem.is_possible else None
    design = RuleDesign(None, dict.fromkeys(names), {"lower_bound": lower_bound})
    boundary, successes = spec.boundary, tuple(spec.successes)
    if boundary is None:
        assert problem
        outcome = _search(problem)
        boundary, successes = outcome.boundary, outcome.successes or successes
        design.search |= {"proven_optimal": outcome.is_proven, "predictive_en_h0": outcome.predictive_size}
        design.profiles = [_profile(setting, totals, boundary, successes)]
        if boundary is None:
            return design.failed("no_feasible_design", _why_not(spec, outcome.is_proven))
    if problem and problem.needs_beams:
        design.warnings = _idle_final_stage(totals, boundary, successes)
    design.rule = setting.as_counted(boundary_rule(totals, boundary, successes))
    design.parameters["boundary"] = list(boundary)
    if spec.stop_for_efficacy:
        by_look = zip((*successes[:-1], boundary[-1] + 1), totals, strict=True)
        design.parameters["efficacy"] = [
            setting.good(fewest, total) if fewest <= total else None for fewest, total in by_look
        ]
    return design


def _search(problem: _Problem) -> _Outcome:
    return _by_beams(problem) if problem.needs_beams else _by_trees(problem)


def _by_trees(problem: _Problem) -> _Outcome:
    best = Incumbent(problem.setting, problem.totals)
    predictive_size = _offer_the_best_predictive(best)
    is_proven = not problem.is_possible or _branch_and_bound(problem.relaxation, problem.prices, best)
    return _Outcome(is_proven, best.boundary, predictive_size=predictive_size)


def _by_beams(problem: _Problem) -> _Outcome:
    if not problem.is_possible:
        return _Outcome(is_proven=True)
    found, is_proven = best_pair(problem.setting, problem.relaxation, problem.prices, problem.lower_bound)
    simpler = _simpler_design(problem, found, is_proven)
    if simpler and (not found or simpler.size < found.size - 1e-9):
        found = simpler
    return _Outcome(is_proven, found.futility, found.efficacy) if found else _Outcome(is_proven)


def _simpler_design(problem: _Problem, found: Boundaries | None, is_proven: bool) -> Boundaries | None:
    """The design of the search with one feature fewer, where it may beat what the beams found.

    So efficacy stops never make a design worse, and no objective makes a feasible trial infeasible.
    """
    setting, totals = problem.setting, problem.totals
    if problem.relaxation.stops_for_efficacy:
        # A proof covers every futility boundary, but for one that has settled the trial by its last interim.
        if is_proven and (len(totals) == 1 or not at_least(setting.most_power(totals[-2]), setting.power)):
            return None
    elif found or is_proven:
        return None
    else:
        setting = replace(setting, objective="en_h0")
    simpler = _Problem.of(setting, totals)
    if not simpler.is_possible or (found and simpler.lower_bound >= found.size):
        return None
    boundary = _search(simpler).boundary
    return curtailed(problem.setting, problem.relaxation, boundary) if boundary else None


def _idle_final_stage(
    totals: tuple[int, ...], boundary: tuple[int, ...], successes: tuple[int, ...]
) -> list[str]:
    """A warning if every trial that passes the last interim ends in the same way."""
    if len(totals) == 1:
        return []
    *_, interim, final = totals
    most_reachable = min(successes[-2] - 1, interim) + final - interim
    if boundary[-2] < boundary[-1] < most_reachable:
        return []
    return [
        f"The patients after the first {interim} cannot change the decision. "
        f"Make {interim} the last of the looks."
    ]


def _offer_the_best_predictive(best: Incumbent) -> float:
    """Start from the best predictive design. Returns its expected size, or infinity if there is none."""
    rules = PredictiveRules(best.setting, best.totals)
    if not (row := rules.best(rules.candidates(None, None))):
        return math.inf
    *interims, final = (int(look.futility.sum()) - 1 for look in rules.rule(row.theta_t, row.theta_l).looks)
    if best.setting.success_needs_effect:
        final = max(final, best.setting.least_cutoff(best.totals[-1]))
    best.offer((*interims, final))
    return round(row.en_h0, 9)


def _branch_and_bound(free: Relaxation, prices: Floats, best: Incumbent) -> bool:
    """Try each final cut-off, the most promising first. Returns whether the search was exhaustive."""
    setting, totals = free.setting, free.totals
    powered = int(at_least(np.cumsum(binomial(totals[-1], setting.p1)[:0:-1]), setting.power).sum())
    cutoffs = range(max(free.least_cutoff, setting.least_cutoff(totals[-1])), powered)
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
    setting: Setting, totals: tuple[int, ...], boundary: tuple[int, ...] | None, successes: tuple[int, ...]
) -> Profile:
    """The operating characteristics by final cut-off, with the interim boundaries held fixed."""
    interims = boundary[:-1] if boundary else [-1] * (len(totals) - 1)
    chosen = boundary[-1] if boundary else None
    middle = round(totals[-1] * (setting.p0 + setting.p1) / 2) if chosen is None else chosen

    def rows() -> list[dict[str, float]]:
        cutoffs = range(max(0, middle - 6), min(totals[-1], middle + 7))
        return [
            {"cutoff": r} | setting.row(boundary_rule(totals, [*interims, r], successes)) for r in cutoffs
        ]

    return Profile.by_cutoff(chosen, rows)


def _why_not(spec: BoundarySpec, proven: bool) -> str:
    setting, totals = replace(Setting.of(spec), objective="en_h0"), spec.totals
    kind = "pair of boundaries" if spec.stop_for_efficacy else "futility boundary"
    tried = "" if proven else " that the search tried"
    sentences = [f"No {kind} at these looks{tried} meets the targets."]
    if not spec.stop_for_efficacy:
        sentences.append(setting.nearest(_most_powerful_boundary(setting, totals)))
    elif not at_least(most := setting.most_power(totals[-1]), setting.power):
        power = figure("power", most, setting.power)
        sentences.append(f"Even a randomised test of {totals[-1]} patients has a power of at most {power}.")
    return " ".join([*sentences, "Increase the maximum sample size."])


def _most_powerful_boundary(setting: Setting, totals: tuple[int, ...]) -> Rule | None:
    def with_power(power: float) -> Rule | None:
        best = Incumbent(replace(setting, power=power), totals)
        _offer_the_best_predictive(best)
        if not best.boundary and len(totals) <= ALWAYS_PROVEN_LOOKS:
            problem = _Problem.of(best.setting, totals)
            if problem.is_possible:
                _branch_and_bound(problem.relaxation, problem.prices, best)
        return boundary_rule(totals, best.boundary) if best.boundary else None

    return most_powerful(with_power, lambda rule: setting.figures(rule)["power"], setting.power)
