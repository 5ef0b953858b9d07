"""From a statistic and its cut-offs, given or searched, to a rule."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ...exact.beta import binomial
from ...exact.figures import Figures
from ...exact.lattice import Floats, Region, Size
from ...exact.mass import Rates
from ...exact.rule import Look
from ...exact.ties import TIE, at_most
from ...search.best_cutoffs import best_cutoffs
from ...search.design import RuleDesign
from ...search.final_size import smallest_final_size
from ...search.formula import two_arm_size
from ...search.ladder import Ladder, LadderRules
from ...search.widest import Regions, Widest, score_gaps
from ...spec.fields import plain
from ...spec.models import Parameters
from ...spec.scenarios import rejecting, success_floor
from ...spec.sections import Hypotheses
from ...spec.values.compounds import at_look
from ..family import Scale
from .spec import ExactSpec
from .statistic import normal_p

# Ladders over more outcomes would take too much memory to keep.
_MOST_REMEMBERED = 150_000


def values(spec: ExactSpec, size: Size) -> Floats:
    """The test's value for every outcome, in the counts that the trial records."""
    hypotheses = spec.hypotheses
    found = spec.test.values(size, hypotheses.margin, hypotheses.is_two_sided)
    return found[:: hypotheses.better, :: hypotheses.better]


def score(spec: ExactSpec, size: Size, final: bool = True) -> Floats:
    return spec.test.score_of(values(spec, size))


def _likely_counts(patients: int, rate: float) -> slice:
    reach = 4 * math.sqrt(patients * rate * (1 - rate)) + 2
    return slice(max(math.floor(patients * rate - reach), 0), math.ceil(patients * rate + reach) + 1)


@lru_cache(maxsize=1)
def _ladders_of(
    statistic: str, hypotheses: Hypotheses, success_needs_effect: bool
) -> dict[tuple[Size, bool], Ladder]:
    """The latest test's ladders, by size and whether final. Doses search them again at several levels."""
    return {}


class ExactRules(LadderRules):
    spec: ExactSpec

    def __init__(self, spec: ExactSpec) -> None:
        super().__init__(spec)
        self.holds_type1 = spec.efficacy_cutoff is None and not spec.is_nominal
        self.treats_arms_alike = spec.hypotheses.is_two_sided
        self._widest = [Widest(spec.shown_targets) for _ in range(spec.stages)]
        self._score = lru_cache(maxsize=4)(lambda size: score(spec, size))
        self._gaps = lru_cache(maxsize=4)(self._cutoff_gaps)
        # By the sizes of all the looks and the index of one, the gap that contains its cut-off.
        self._found: dict[tuple[tuple[Size, ...], int], Floats] = {}

    def _beyond(self, size: Size, cutoff: float | None, side: int) -> Region:
        if cutoff is None:
            return np.zeros(size.shape, dtype=bool)
        beyond: Region = side * (self._score(size) - self.spec.test.score_of(np.array(cutoff))) >= -TIE
        return beyond

    def _look(self, size: Size, final: bool, index: int, rejects: Region) -> Look:
        """The look with this rejection region. Rejection overrides futility."""
        look = rejecting(self.spec.hypotheses, size, rejects)
        if final:
            return replace(look, futility=~rejects)
        return replace(
            look, futility=self._beyond(size, at_look(self.spec.futility_cutoff, index), -1) & ~rejects
        )

    def look(self, size: Size, final: bool, index: int = 0) -> Look:
        return self._look(size, final, index, self._beyond(size, self.spec.efficacy_at(index, final), 1))

    def at(self, sizes: Sequence[Size]) -> Figures:
        if not self.spec.searches_efficacy:
            return super().at(sizes)
        return self._with_next_look(self._interims(sizes), sizes)

    def _cutoff_gaps(self, size: Size) -> Floats:
        scores = self._score(size)
        return score_gaps(scores, above=success_floor(self.spec, size, scores))

    def _regions(self, earlier: Sequence[Look], sizes: Sequence[Size]) -> Regions:
        """The rules that follow these looks with the next one, by its cut-off."""
        index, size = len(earlier), sizes[len(earlier)]
        scores = self._score(size)
        return Regions(
            self._gaps(size),
            lambda cutoff: self.figures(
                *earlier, self._look(size, size == sizes[-1], index, scores > cutoff)
            ),
        )

    def _share(self, sizes: Sequence[Size], index: int) -> float | None:
        """The share of the type-I error that may be spent by a look."""
        is_final = index == len(sizes) - 1
        return 1.0 if is_final else self.spec.share_spent(sizes[index].total / sizes[-1].total)

    def _with_next_look(self, earlier: Sequence[Look], sizes: Sequence[Size]) -> Figures:
        """The rule up to the next look, which rejects as much as the type-I error spent by then allows."""
        index = len(earlier)
        if not (share := self._share(sizes, index)):
            return self.figures(*earlier, self.look(sizes[index], False, index))
        regions, key = self._regions(earlier, sizes), (tuple(sizes), index)
        if key in self._found:
            return regions.figures_at(self._found[key].mean())
        figures, gap = self._widest[index].find(regions, share)
        self._found[key] = gap.copy()
        return figures

    def _interims(self, sizes: Sequence[Size]) -> tuple[Look, ...]:
        looks: tuple[Look, ...] = ()
        for _ in sizes[:-1]:
            looks = self._with_next_look(looks, sizes).rule.looks
        return looks

    def has_power(self, sizes: Sequence[Size], name: str, target: float) -> bool | None:
        if not self.spec.searches_efficacy:
            return None
        if self.spec.spending and self._lacks_power(sizes, name, target):
            return False
        return self._widest[-1].has_power(self._regions(self._interims(sizes), sizes), name, target)

    def _lacks_power(self, sizes: Sequence[Size], name: str, target: float) -> bool:
        """Whether the power falls short even if each look may ignore what the earlier ones have spent."""
        frugal = [self.look(size, False, index) for index, size in enumerate(sizes[:-1])]
        generous = list(frugal)
        for index, widest in enumerate(self._widest[:-1]):
            if share := self._share(sizes, index):
                regions = self._regions(frugal[:index], sizes)
                generous[index] = regions.figures(widest.at_most(regions, share)).rule.final
        return self._widest[-1].lacks_power(
            self._regions(generous, sizes), self._regions(frugal, sizes), name, target
        )

    def power_at_most(self, size: Size) -> float:
        """A large-sample test's power among the likely outcomes, plus the probability of all others."""
        spec, rates, signed = self.spec, self.spec.hypotheses.rates, self.spec.test.signed
        cutoff = spec.efficacy_at(0, final=True)
        if not (spec.is_nominal and spec.stages == 1 and rates and signed and cutoff):
            return 1.0
        masses, observed = [], []
        for patients, rate in ((size.control, rates.control), (size.treatment, rates.treatment)):
            good = rate if spec.hypotheses.better > 0 else 1 - rate
            counts = _likely_counts(patients, good)
            masses.append(binomial(patients, good, counts))
            observed.append(np.arange(patients + 1)[counts] / patients)
        z = signed(size, observed[0][:, None], observed[1], spec.hypotheses.margin)
        accepts = ~at_most(normal_p(z, spec.hypotheses.is_two_sided), cutoff * (1 + 1e-6))
        return float(1 - masses[0] @ accepts @ masses[1])

    def parameters(self, sizes: Sequence[Size]) -> Parameters:
        spec = self.spec
        if not spec.searches_efficacy:
            cutoffs = [spec.efficacy_at(index, index == spec.stages - 1) for index in range(spec.stages)]
        elif sizes:
            cutoffs = [
                spec.test.cutoff_in(self._found[tuple(sizes), index]) if look.rejects.any() else None
                for index, look in enumerate(self.at(sizes).rule.looks)
            ]
        else:
            cutoffs = [None]
        is_list = spec.may_stop_for_efficacy and len(cutoffs) > 1
        futility = (
            plain(spec.futility_cutoff)
            if isinstance(spec.futility_cutoff, tuple)
            else at_look(spec.futility_cutoff, 0)
        )
        return {"efficacy_cutoff": list(cutoffs) if is_list else cutoffs[-1], "futility_cutoff": futility}

    def _ladder(self, size: Size, final: bool) -> Ladder:
        spec = self.spec
        known = _ladders_of(spec.statistic, spec.hypotheses, spec.success_needs_effect)
        if (size, final) in known:
            return known[size, final]
        scores = self._score(size)
        if final:
            ladder = Ladder.along(scores, above=success_floor(spec, size, scores))
        else:
            ladder = Ladder.along(-scores, above=-scores.max())
        if spec.groups > 1 and size.outcomes <= _MOST_REMEMBERED:
            known[size, final] = ladder
        return ladder

    def futility(self, size: Size) -> Ladder:
        if self.spec.futility_cutoff is not None:
            return Ladder.given(self.look(size, final=False).futility)
        return self._ladder(size, final=False)

    def efficacy(self, size: Size) -> Ladder:
        if not self.spec.searches_efficacy:
            return Ladder.given(self.look(size, final=True).rejects)
        return self._ladder(size, final=True)

    def with_cutoffs(self, futility: Floats, efficacy: Floats) -> "ExactRules":
        spec, found = self.spec, {}
        if spec.futility_cutoff is None:
            found["futility_cutoff"] = spec.test.cutoff_in(-futility[::-1])
        if spec.searches_efficacy:
            found["efficacy_cutoff"] = spec.test.cutoff_in(efficacy)
        return ExactRules(spec.but(**found))

    def remedy(self, target: str) -> str:
        if target.endswith("type1") and self.spec.is_nominal:
            return "Lower targets.alpha, or use statistic: barnard, which controls the type-I error exactly."
        if target.endswith("type1"):
            return "Give a stricter efficacy_cutoff, or leave it to the search."
        return "Raise search.n_max or lower the target."


def _formula_size(spec: ExactSpec) -> int | None:
    rates, power = spec.hypotheses.rates, spec.shown_targets.get("freq_power")
    level = spec.efficacy_at(0, final=True) if spec.test.runs_at_its_level else spec.level
    if not (rates and power and level):
        return None
    return two_arm_size(
        Rates(rates.treatment, rates.control),
        spec.hypotheses.edge,
        Fraction(spec.allocation.treatment, spec.allocation.control),
        level / spec.sides,
        power,
        is_wald=spec.statistic == "wald",
        is_corrected=spec.statistic in ("yates", "fisher"),
    )


def find_rule(spec: ExactSpec) -> RuleDesign:
    if spec.searches_interim or spec.searches_futility:
        return best_cutoffs(ExactRules(spec))[0]
    design = smallest_final_size(ExactRules(spec))
    if spec.stages == 1 and spec.searches_size:
        design.search["formula_size"] = _formula_size(spec)
    return design


def scale(spec: ExactSpec, size: Size, final: bool, index: int) -> Scale:
    test, planned = spec.test, spec.efficacy_at(index, final)
    if test.is_p_value:
        return Scale("p" if test.is_large_sample else "Fisher's p", "≤", planned, lambda: values(spec, size))
    name = "z" if test.key == "z" else "the difference"
    return Scale(
        f"|{name}|" if spec.hypotheses.is_two_sided else name, "≥", planned, lambda: values(spec, size)
    )


def look_at(spec: ExactSpec, size: Size, final: bool, index: int) -> Look:
    return ExactRules(spec).look(size, final, index)
