"""The search for the optimal boundary.

Futility stops alone, for the least expected size under H0, get a tree per final cut-off. The rest get beams.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...common.figures import figure
from ...common.progress import track
from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.rule import Rule, boundary_rule
from ...exact.ties import at_least, at_most
from ...result import Profile
from ...search.design import RuleDesign
from ...search.single_arm import Setting
from ...search.targets import meets, most_powerful
from ..predictive.thresholds import PredictiveRules
from .beam import Beam, Boundaries
from .branch_and_bound import ALWAYS_PROVEN_LOOKS, Incumbent, Tree, around
from .lower_bound import Relaxation
from .prospects import Prospects, prospects
from .spec import BoundarySpec

# Beyond six looks, the branches that the search may try: a few seconds' work, and the same on every machine.
_BUDGET = 3_000_000
# A beam that aims at the targets themselves may end just outside them. So narrow beams first aim at error
# rates that are smaller by these shares, and each design that they find prunes the next beam.
_MARGINS = (0.1, 0.03, 0.01, 0.003, 0.001)
_NARROW = 60
# The work is limited by counts and not by the clock, so that every machine finds the same design.
_WIDEST = 20_000
_NODES_IN_ALL = 120_000
_COUNTS_AT_A_LOOK = 2_000_000
# With many looks a proof is out of reach, and the search ends within this share of the lower bound.
_NOTHING_LEFT = 0.002


def judged(
    setting: Setting, relaxation: Relaxation, futility: Sequence[int], efficacy: Sequence[int]
) -> Boundaries | None:
    """The boundaries with their expected sample size, if the evaluator finds that they meet the targets."""
    figures = setting.figures(boundary_rule(relaxation.totals, futility, efficacy))
    size = relaxation.objective(figures["en_h0"], figures["en_h1"])
    return Boundaries(tuple(futility), tuple(efficacy), size) if meets(figures, setting.targets) else None


def curtailed(setting: Setting, relaxation: Relaxation, futility: Sequence[int]) -> Boundaries | None:
    """A futility boundary that, if efficacy stops are allowed, also stops as soon as success is certain."""
    final_cut = futility[-1] + 1
    efficacy = [
        min(final_cut, total + 1) if relaxation.stops_for_efficacy and futile + 1 < final_cut else total + 1
        for futile, total in zip(futility[:-1], relaxation.totals, strict=False)
    ]
    return judged(setting, relaxation, futility, [*efficacy, final_cut])


def _curtailed_one_stage(setting: Setting, relaxation: Relaxation) -> Boundaries | None:
    """The one-stage test, if it meets the targets, stopped as soon as its result is certain."""
    final = relaxation.totals[-1]
    _, errors, powers = relaxation.rejecting[-1][:, ::-1].cumsum(axis=1)[:, ::-1]
    cuts = np.flatnonzero(at_most(errors, setting.type1) & at_least(powers, setting.power))
    if not cuts.size or cuts[-1] <= setting.least_cutoff(final):
        return None
    futility = [max(int(cuts[-1]) - 1 - (final - total), -1) for total in relaxation.totals]
    return curtailed(setting, relaxation, futility)


class _Search:
    """The best boundaries so far, and whether they are proven to be the best of all."""

    def __init__(self, setting: Setting, relaxation: Relaxation, prices: Floats) -> None:
        self._setting, self._relaxation, self._prices = setting, relaxation, prices
        self.best, self.is_proven = _curtailed_one_stage(setting, relaxation), False

    def aim(self, margin: float, width: int) -> bool:
        """Run a beam that aims at errors smaller by that share. Says whether it found boundaries as good."""
        if self.is_proven:
            return False
        return self._run(prospects(self._setting, self._relaxation, self._prices, margin), width)

    def prove_non_binding(self, width: int) -> None:
        """Run a beam with the prospects of binding stops, which are weaker but are true bounds."""
        self._run(prospects(replace(self._setting, binding=True), self._relaxation, self._prices, 0), width)

    def _run(self, ahead: Prospects, width: int) -> bool:
        ceiling = self.best.size if self.best else self._relaxation.totals[-1]
        beam = Beam(self._setting, self._relaxation, ahead, ceiling, width)
        found = beam.search()
        confirmed = found and judged(self._setting, self._relaxation, found.futility, found.efficacy)
        self.best = confirmed or self.best
        self.is_proven = beam.is_proven and bool(confirmed or not found)
        return bool(confirmed)


def best_pair(
    setting: Setting, relaxation: Relaxation, prices: Floats, lower_bound: float
) -> tuple[Boundaries | None, bool]:
    """The best boundaries that the beams find, and whether they are proven optimal."""
    search = _Search(setting, relaxation, prices)
    attained = [margin for margin in _MARGINS if search.aim(margin, _NARROW)]
    least = min(attained, default=_MARGINS[2])
    totals = relaxation.totals
    wide = min(_WIDEST, _NODES_IN_ALL // len(totals), _COUNTS_AT_A_LOOK // totals[-1])
    has_few_looks = len(totals) <= ALWAYS_PROVEN_LOOKS
    for margin, width in ((least, wide // 4), (least / 3, wide // 2), (0.0, wide)):
        is_near_bound = search.best and search.best.size <= lower_bound * (1 + _NOTHING_LEFT)
        if has_few_looks or not is_near_bound:
            search.aim(margin, width)
    if has_few_looks and not setting.binding:
        search.prove_non_binding(wide)
    return search.best, search.is_proven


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
