"""From a statistic and its cut-offs, given or searched, to a rule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...exact.figures import Figures
from ...exact.lattice import Counts, Floats, Region, Size
from ...exact.rule import Look
from ...exact.ties import TIE
from ...search.best_cutoffs import best_cutoffs
from ...search.design import Design
from ...search.final_size import smallest_final_size
from ...search.ladder import Ladder, LadderRules
from ...search.widest import Widest, score_gaps
from ...spec.models import Parameters
from ...spec.scenarios import success_floor
from ...spec.values.compounds import at_look
from .spec import Cutoff, ExactSpec
from .statistic import STATISTICS


def _values(spec: ExactSpec, size: Size) -> Floats:
    better = spec.hypotheses.better
    return STATISTICS[spec.statistic].values(size)[::better, ::better]


def score(spec: ExactSpec, size: Size, final: bool = True) -> Floats:
    return STATISTICS[spec.statistic].score_of(_values(spec, size))


def statistics(spec: ExactSpec, size: Size, counts: Counts) -> dict[str, float]:
    return {STATISTICS[spec.statistic].key: float(_values(spec, size)[counts])}


def own_p_value(spec: ExactSpec, size: Size, counts: Counts) -> float | None:
    """Fisher's conditional p-value if the design uses Fisher's test, and otherwise None.

    Maximising the tail probability over the control rate, as for the other tests, would give Boschloo's
    p-value.
    """
    return float(_values(spec, size)[counts]) if spec.statistic == "fisher" else None


def _final_look(size: Size, efficacy: Region) -> Look:
    return Look(size, ~efficacy, efficacy, np.zeros_like(efficacy))


class ExactRules(LadderRules):
    spec: ExactSpec

    def __init__(self, spec: ExactSpec) -> None:
        super().__init__(spec)
        self._statistic, self._efficacy = STATISTICS[spec.statistic], spec.efficacy_cutoff
        self.holds_type1 = spec.efficacy_cutoff is None
        if spec.statistic == "fisher" and self._efficacy is None:
            self._efficacy = spec.shown_targets["freq_type1"]
        self._widest = Widest(spec.shown_targets)

    def _beyond(self, size: Size, cutoff: Cutoff | None, side: int) -> Region:
        if cutoff is None or cutoff == "none":
            return np.zeros(size.shape, dtype=bool)
        return side * (score(self.spec, size) - self._statistic.score_of(np.array(cutoff))) >= -TIE

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        if final:
            return _final_look(size, self._beyond(size, self._efficacy, 1))
        return replace(Look.without_stops(size), futility=self._beyond(size, self.spec.futility_cutoff, -1))

    def at(self, sizes: Sequence[Size]) -> Figures:
        return self._with_widest_cutoff(sizes)[0] if self._efficacy is None else super().at(sizes)

    def _with_widest_cutoff(self, sizes: Sequence[Size]) -> tuple[Figures, Floats]:
        interims, scores = [self.look(size, final=False) for size in sizes[:-1]], score(self.spec, sizes[-1])
        return self._widest.find(
            score_gaps(scores, above=success_floor(self.spec, sizes[-1], scores)),
            lambda cutoff: self.figures(*interims, _final_look(sizes[-1], scores > cutoff)),
        )

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        efficacy = at_look(self._efficacy, 0)
        if sizes and self._efficacy is None:
            figures, gap = self._with_widest_cutoff(sizes)
            efficacy = self._statistic.cutoff_in(gap) if figures.rule.final.efficacy.any() else None
        return {"efficacy_cutoff": efficacy, "futility_cutoff": at_look(self.spec.futility_cutoff, 0)}

    def futility(self, size: Size) -> Ladder:
        if self.spec.futility_cutoff is not None:
            return Ladder.given(self.look(size, final=False).futility)
        scores = score(self.spec, size)
        return Ladder.along(-scores, above=-scores.max())

    def efficacy(self, size: Size) -> Ladder:
        if self._efficacy is not None:
            return Ladder.given(self.look(size, final=True).efficacy)
        scores = score(self.spec, size)
        return Ladder.along(scores, above=success_floor(self.spec, size, scores))

    def with_cutoffs(self, futility: Floats, efficacy: Floats) -> "ExactRules":
        gaps = {"futility_cutoff": -futility[::-1], "efficacy_cutoff": efficacy}
        searched = {name: gap for name, gap in gaps.items() if getattr(self.spec, name) is None}
        return ExactRules(
            self.spec.but(**{name: self._statistic.cutoff_in(gap) for name, gap in searched.items()})
        )

    def remedy(self, target: str) -> str:
        if target.endswith("type1"):
            return "Give a stricter efficacy_cutoff, or leave it to the search."
        return "Raise search.n_max or lower the target."


def calibrate(spec: ExactSpec) -> Design:
    if spec.stages == 1 or (spec.sizes and spec.futility_cutoff is not None):
        return smallest_final_size(ExactRules(spec))
    return best_cutoffs(ExactRules(spec))[0]


def look_at(spec: ExactSpec, size: Size, final: bool, index: int) -> Look:
    return ExactRules(spec).look(size, final)
