"""A plan adapted to the actual sample sizes, with its type-I error controlled.

The looks are settled in order, and none depends on a later size. So a decision is never revised.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from ..designs.registry import family_of
from ..errors import InputError
from ..exact.evaluate import Endings
from ..exact.figures import Figures
from ..exact.lattice import Floats, Region, Size
from ..exact.rule import Look, Rule
from ..exact.ties import at_most
from ..search.targets import ERRORS, Targets, meets, only
from ..search.widest import Regions, Widest, score_gaps
from ..spec.models import Spec
from ..spec.scenarios import rejecting, success_floor
from ..trial.scenarios import scenarios
from .sizes import corresponding_interim


def allowed_errors(fixed: Spec, plan: Rule) -> Targets:
    """The type-I targets, or else the plan's own error. A test at a nominal level has no bound."""
    targets = only(fixed.shown_targets, ERRORS)
    if targets or fixed.is_nominal:
        return targets
    return {"freq_type1": Figures(plan, scenarios(fixed))["freq_type1"]}


class Adapter:
    """Finds the boundaries look by look. `narrowed` has the sizes at which efficacy was made stricter.

    `fixed` has the registered sizes and thresholds, and `plan` the rule as it stands after any amendment.
    """

    def __init__(self, fixed: Spec, plan: Rule, allowed: Targets) -> None:
        self._spec, self._plan, self._scenarios = fixed, plan, scenarios(fixed)
        self._family = family_of(fixed.design)
        self.thresholds = self._family.thresholds_of(fixed)
        self.narrowed: list[int] = []
        self._planned = Figures(plan, self._scenarios)
        self._targets = allowed
        self._at_the_end = Widest(allowed)
        self._spent_by = cache(lambda count: self._figures(plan.looks[:count]))

    def _figures(self, looks: Sequence[Look]) -> Figures:
        return Figures(Rule(tuple(looks)), self._scenarios)

    def _bounds(self, total: int) -> dict[str, float]:
        """The type-I errors that may be spent by an interim: by a spending function, or else interpolated."""
        if (share := self._spec.share_spent(total / self._plan.final.size.total)) is not None:
            return {name: target * share for name, target in self._targets.items()}
        totals = [0, *self._plan.totals]
        around = [bisect_left(totals, total) - 1, bisect_left(totals, total)]
        bounds = {}
        for name, target in self._targets.items():
            spent = [self._spent_by(count)[name] if count else 0.0 for count in around]
            bounds[name] = min(target, float(np.interp(total, [totals[count] for count in around], spent)))
        return bounds

    def settle(self, earlier: Sequence[Look], size: Size, final: bool) -> Look:
        registered, standing = self._spec.sizes, [look.size for look in self._plan.looks]
        place, index = (
            len(sizes) - 1 if final else corresponding_interim(size.total, sizes)
            for sizes in (registered, standing)
        )
        if index is None or place is None:
            look = Look.without_stops(size)
            # No trial ends here, so none ends with compelling evidence.
            return look if self._plan.final.compelling is None else replace(look, compelling=look.futility)
        bounds = self._targets if final else self._bounds(size.total)
        if self.thresholds:
            look = self.thresholds.look_at(self._spec, size, final, place)
            return self._narrowed(
                earlier, look if final else _like(look, self._plan.looks[index]), final, bounds
            )
        return self._derived(earlier, size, self._plan.looks[index], bounds)

    def at_best(self, earlier: Sequence[Look], size: Size) -> Figures:
        """With a final look that rejects at least where the settled one does. It needs no maximum over H0."""
        if self.thresholds:
            most = self.thresholds.look_at(self._spec, size, True, len(self._spec.sizes) - 1)
        else:
            most = rejecting(self._spec.hypotheses, size, Look.without_stops(size).goes_on)
        if not most.rejects.any():
            return self._figures([*earlier, most])
        regions = self._regions(earlier, most, final=True)
        return regions.figures(self._at_the_end.at_most(regions, 1))

    def _regions(self, earlier: Sequence[Look], most: Look, final: bool) -> Regions:
        score = self._family.score(self._spec, most.size, final)

        def figures(cutoff: float) -> Figures:
            kept = score > cutoff
            return self._figures(
                [*earlier, replace(most, efficacy=most.efficacy & kept, harm=most.harm & kept)]
            )

        floor = -math.inf if self.thresholds else success_floor(self._spec, most.size, score)
        return Regions(score_gaps(score[most.rejects], above=floor), figures)

    def _widest(self, earlier: Sequence[Look], most: Look, final: bool, bounds: Targets) -> Look:
        """The look with the largest part of its rejection region that the type-I bounds allow."""
        widest = self._at_the_end if final else Widest(bounds)
        return widest.find(self._regions(earlier, most, final))[0].rule.final

    def _narrowed(self, earlier: Sequence[Look], look: Look, final: bool, bounds: Targets) -> Look:
        """The look with its planned thresholds, made stricter if the type-I bounds require it."""
        if not look.rejects.any() or meets(self._figures([*earlier, look]), bounds):
            return look
        self.narrowed.append(look.size.total)
        look = self._widest(earlier, look, final, bounds)
        return replace(look, futility=~look.rejects) if final and not self._spec.may_be_inconclusive else look

    def _derived(self, earlier: Sequence[Look], size: Size, planned: Look, bounds: Targets) -> Look:
        """The look with new cut-offs, for a design whose cut-offs serve only to control error rates."""
        look, final = Look.without_stops(size), planned is self._plan.final
        if final or planned.rejects.any() or self._spec.share_spent(1):
            look = self._widest(earlier, rejecting(self._spec.hypotheses, size, look.goes_on), final, bounds)
        if final and not planned.goes_on.any():
            return replace(look, futility=look.goes_on)
        if not planned.futility.any():
            return look
        return replace(look, futility=self._futility(earlier, look, final))

    def _futility(self, earlier: Sequence[Look], look: Look, final: bool) -> Region:
        """The largest region that keeps the probability of futility under H1 within the plan's line."""
        endings, hoped = self._planned.endings("h1"), self._scenarios.h1
        if not (endings and hoped):
            key = "hypotheses.rates" if self._spec.two_arms else "hypotheses.p1"
            raise InputError(
                f"{key}: is missing. At another size, a futility boundary is set so that it stops a "
                "treatment that works no more often than planned. Add the true rates under H1."
            )
        line = np.append(0, endings.futility.cumsum())
        bound = line[-1] if final else np.interp(look.size.total, [0, *self._plan.totals], line)
        score = self._family.score(self._spec, look.size, final)

        def is_too_wide(gap: Floats) -> bool:
            tried = Rule((*earlier, replace(look, futility=look.goes_on & (score < gap.mean()))))
            return not at_most(float(Endings(tried, hoped).futility.sum()), float(bound))

        choices = score_gaps(score)[::-1]
        region: Region = score < choices[max(bisect_left(choices, True, key=is_too_wide) - 1, 0)].mean()
        return region & look.goes_on


def _like(look: Look, planned: Look) -> Look:
    """An interim has a kind of stop only if the planned one has it."""
    rejects = planned.rejects.any()
    futility = look.futility & planned.futility.any()
    return replace(look, futility=futility, efficacy=look.efficacy & rejects, harm=look.harm & rejects)
