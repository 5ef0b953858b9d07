"""The exact probability of each way that a trial can end, given its rule and a distribution of the rates."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .lattice import Floats, Region
from .mass import Model, RateGrid
from .rule import Look, Rule


class Endings:
    """The probability of each way that a trial can end, computed on first use.

    The four conclusions have the looks on their last axis. Axes in front come from a batch of rules or a grid
    of rates.
    """

    def __init__(self, rule: Rule, model: Model | RateGrid) -> None:
        self._rule = rule
        self._measures = [model.measure(look.size) for look in rule.looks]

    def _at(self, index: int, region: Region) -> Floats:
        return self._measures[index](self._rule.arriving(index, region))

    def _per_look(self, region: Callable[[Look], Region]) -> Floats:
        looks = enumerate(self._rule.looks)
        return np.stack([self._at(index, region(look)) for index, look in looks], axis=-1)

    def _summed(self, regions: list[Region]) -> Floats:
        """The probability of reaching one of the regions, given from the first look on."""
        total = self._at(0, regions[0])
        for index, region in enumerate(regions[1:], 1):
            if region.any():
                total = total + self._at(index, region)
        return total

    @cached_property
    def futility(self) -> Floats:
        return self._per_look(lambda look: look.futility)

    @cached_property
    def efficacy(self) -> Floats:
        return self._per_look(lambda look: look.efficacy)

    @cached_property
    def harm(self) -> Floats:
        return self._per_look(lambda look: look.harm)

    @cached_property
    def inconclusive(self) -> Floats:
        final = self._rule.final
        return self._per_look(lambda look: look.goes_on & (look is final))

    @cached_property
    def rejection(self) -> Floats:
        """The probability of rejecting H0, on either side and at any look."""
        return self._summed([look.rejects for look in self._rule.looks])

    @cached_property
    def compelling(self) -> Floats | None:
        """The probability of ending, at any look, with compelling evidence for H0; None if not defined."""
        regions = []
        for look in self._rule.looks:
            if look.compelling is None:
                return None
            regions.append(look.compelling if look is self._rule.final else look.compelling & ~look.goes_on)
        return self._summed(regions)

    @cached_property
    def _ended(self) -> Floats:
        """The distribution of the trial's size."""
        final = self._rule.final
        return self._per_look(lambda look: ~look.goes_on | (look is final))

    @property
    def early_stop(self) -> Floats:
        early: Floats = self._ended[..., :-1].sum(axis=-1)
        return early

    @property
    def early_futility(self) -> Floats:
        early: Floats = self.futility[..., :-1].sum(axis=-1)
        return early

    @property
    def early_rejection(self) -> Floats:
        early: Floats = (self.efficacy + self.harm)[..., :-1].sum(axis=-1)
        return early

    @property
    def undecided(self) -> Floats:
        """The probability of reaching the final analysis and being inconclusive there."""
        return self._at(len(self._rule.looks) - 1, self._rule.final.goes_on)

    @property
    def expected_size(self) -> Floats:
        totals = self._rule.totals
        expected: Floats = totals[-1] - self._ended @ (totals[-1] - totals)
        return expected

    @property
    def size_deviation(self) -> Floats:
        squares = (self._rule.totals - self.expected_size[..., None]) ** 2
        deviation: Floats = np.sqrt((self._ended * squares).sum(axis=-1))
        return deviation
