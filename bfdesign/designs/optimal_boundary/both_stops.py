"""The search for a boundary that may also stop for efficacy, or that minimises another expected size."""

from collections.abc import Sequence

import numpy as np

from ...common.progress import track
from ...exact.figures import Figures
from ...exact.lattice import Floats
from ...exact.rule import boundary_rule
from ...exact.ties import at_least, at_most
from ...search.single_arm import Trial
from ...search.targets import meets
from .beam import Beam, Found
from .lower_bound import Relaxation
from .prospects import prospects

# A beam that aims at the targets themselves may end just outside them. So narrow beams first aim at error
# rates that are smaller by these shares, and each design that they find prunes the next beam.
_MARGINS = (0.1, 0.03, 0.01, 0.003, 0.001)
_NARROW = 60
# The work is limited by counts and not by the clock, so that every machine finds the same design.
_WIDEST = 20_000
_NODES_IN_ALL = 120_000
# With many looks a proof is out of reach, and the search ends within this share of the lower bound.
_NOTHING_LEFT = 0.002


def _figures(
    trial: Trial, relaxation: Relaxation, futility: Sequence[int], efficacy: Sequence[int]
) -> Figures:
    return trial.figures(boundary_rule(relaxation.totals, futility, efficacy))


def _curtailed(trial: Trial, relaxation: Relaxation) -> Found | None:
    """The one-stage test, if it meets the targets, stopped as soon as its result is certain."""
    totals, (_, null, hoped) = relaxation.totals, relaxation.rejecting[-1]
    errors, powers = (masses[::-1].cumsum()[::-1] for masses in (null, hoped))
    cuts = np.flatnonzero(at_most(errors, trial.type1) & at_least(powers, trial.power))
    if not cuts.size or (cut := int(cuts[-1])) <= trial.least_cutoff(totals[-1]):
        return None
    futility = tuple(max(cut - 1 - (totals[-1] - total), -1) for total in totals)
    early = (min(cut, total + 1) if relaxation.stops_for_efficacy else total + 1 for total in totals[:-1])
    efficacy = (*early, cut)
    figures = _figures(trial, relaxation, futility, efficacy)
    return Found(futility, efficacy, relaxation.objective(figures["en_h0"], figures["en_h1"]))


class _Search:
    """The best boundaries so far, and whether they are proven to be the best of all."""

    def __init__(self, trial: Trial, relaxation: Relaxation, prices: Floats) -> None:
        self._trial, self._relaxation, self._prices = trial, relaxation, prices
        self.best, self.is_proven = _curtailed(trial, relaxation), False

    def run(self, margin: float, width: int) -> bool:
        """Run one beam, and say whether it found boundaries at least as good."""
        trial, relaxation = self._trial, self._relaxation
        if self.is_proven:
            return False
        beam = Beam(trial, relaxation, prospects(trial, relaxation, self._prices, margin))
        found, self.is_proven = beam.search(self.best.size if self.best else relaxation.totals[-1], width)
        if found and meets(_figures(trial, relaxation, found.futility, found.efficacy), trial.targets):
            self.best = found
        return found is not None


def best_pair(
    trial: Trial, relaxation: Relaxation, prices: Floats, lower_bound: float
) -> tuple[Found | None, bool]:
    """The best boundaries that the beams find, and whether they are proven optimal."""
    search, wide = _Search(trial, relaxation, prices), min(_WIDEST, _NODES_IN_ALL // len(relaxation.totals))
    attained = [margin for margin in track(_MARGINS, "First designs") if search.run(margin, _NARROW)]
    least = min(attained, default=_MARGINS[2])
    for margin, width in track([(least, wide // 4), (least / 3, wide // 2), (0.0, wide)], "Better designs"):
        if wide == _WIDEST or not search.best or search.best.size > lower_bound * (1 + _NOTHING_LEFT):
            search.run(margin, width)
    return search.best, search.is_proven
