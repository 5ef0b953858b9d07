"""The search for a boundary that may also stop for efficacy, or that minimises another expected size."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...exact.lattice import Floats
from ...exact.rule import boundary_rule
from ...exact.ties import at_least, at_most
from ...search.single_arm import Setting
from ...search.targets import meets
from .beam import Beam, Boundaries
from .branch_and_bound import ALWAYS_PROVEN_LOOKS
from .lower_bound import Relaxation
from .prospects import Prospects, prospects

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
