"""The exact probability of each way that a trial can end, given its rule and a distribution of the rates."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .conditional import Given, ahead, updated
from .lattice import Floats, Region
from .mass import Measure, Model, RateGrid
from .rule import Look, Rule


def _ends(look: Look, is_final: bool) -> Region:
    return ~look.goes_on | is_final


# The outcomes with which a trial ends in each way, given the look and whether it is the final one.
_REGIONS: dict[str, Callable[[Look, bool], Region]] = {
    "futility": lambda look, is_final: look.futility,
    "efficacy": lambda look, is_final: look.efficacy,
    "harm": lambda look, is_final: look.harm,
    "rejection": lambda look, is_final: look.rejects,
    "inconclusive": lambda look, is_final: look.goes_on & is_final,
    "compelling": lambda look, is_final: (
        _ends(look, is_final) & (False if look.compelling is None else look.compelling)
    ),
    "any": _ends,
}


class Endings:
    """The probability of each way that a trial can end, computed on first use.

    The four conclusions have the looks on their last axis. Axes in front come from a batch of rules or a grid
    of rates. With `given` they are conditional, and the looks that are past have a probability of zero.
    """

    def __init__(self, rule: Rule, model: Model | RateGrid, given: Given | None = None) -> None:
        self._totals = rule.totals
        self._rule = ahead(rule, given)
        self._model = model if isinstance(model, RateGrid) else updated(model, given)
        self._measures: dict[int, Measure] = {}
        self._known: dict[tuple[str, int], Floats] = {}
        self._keeps_masses = isinstance(model, RateGrid) or not rule.is_large

    def _region(self, name: str, index: int) -> Region:
        look = self._rule.looks[index]
        return _REGIONS[name](look, look is self._rule.final)

    def _at(self, name: str, index: int) -> Floats:
        """The probability of ending at a look in the named way."""
        rule = self._rule
        if self._keeps_masses:
            if index not in self._measures:
                self._measures[index] = self._model.measure(rule.looks[index].size)
            return self._measures[index](rule.arriving(index, self._region(name, index)))
        if (name, index) not in self._known:  # Take every sum now, so that the look's masses can be let go.
            look = rule.looks[index]
            measure, ending = self._model.measure(look.size), rule.arriving(index, self._region("any", index))
            for each in _REGIONS:
                region = self._region(each, index)
                self._known[each, index] = (
                    measure(ending * region) if region.any() else np.zeros(ending.shape[:-2])
                )
        return self._known[name, index]

    def _per_look(self, name: str) -> Floats:
        to_come = [self._at(name, index) for index in range(len(self._rule.looks))]
        past = [np.zeros_like(to_come[0]) for _ in range(len(self._totals) - len(to_come))]
        return np.stack([*past, *to_come], axis=-1)

    def _summed(self, name: str) -> Floats:
        total = self._at(name, 0)
        for index in range(1, len(self._rule.looks)):
            if self._region(name, index).any():
                total = total + self._at(name, index)
        return total

    @cached_property
    def futility(self) -> Floats:
        return self._per_look("futility")

    @cached_property
    def efficacy(self) -> Floats:
        return self._per_look("efficacy")

    @cached_property
    def harm(self) -> Floats:
        return self._per_look("harm")

    @cached_property
    def inconclusive(self) -> Floats:
        return self._per_look("inconclusive")

    @cached_property
    def rejection(self) -> Floats:
        """The probability of rejecting H0, on either side and at any look."""
        return self._summed("rejection")

    @cached_property
    def compelling(self) -> Floats | None:
        """The probability of ending, at any look, with compelling evidence for H0; None if not defined."""
        return (
            None if any(look.compelling is None for look in self._rule.looks) else self._summed("compelling")
        )

    @cached_property
    def _ended(self) -> Floats:
        """The distribution of the trial's size."""
        return self._per_look("any")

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
        return self._at("inconclusive", len(self._rule.looks) - 1)

    @property
    def expected_size(self) -> Floats:
        totals = self._totals
        expected: Floats = totals[-1] - self._ended @ (totals[-1] - totals)
        return expected

    @property
    def size_deviation(self) -> Floats:
        squares = (self._totals - self.expected_size[..., None]) ** 2
        deviation: Floats = np.sqrt((self._ended * squares).sum(axis=-1))
        return deviation
