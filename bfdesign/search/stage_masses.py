"""The probability of the outcomes of two looks, as a search of both cut-offs needs it thousands of times."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ..exact.lattice import Floats, Size
from ..exact.likely import Window, likely_outcomes, mass_of_likely, transition
from ..exact.mass import Model, Rates
from ..exact.paths import advance, carried_back
from .ladder import Ladder

# Far below the tolerance with which a figure is compared with its target.
_NEGLIGIBLE = 1e-13


class LookMasses(ABC):
    """One look's candidate regions, over the outcomes that matter under one distribution of the rates."""

    def __init__(self, size: Size, ladder: Ladder, window: Window, mass: Floats) -> None:
        self.size, self.mass = size, mass
        self.ranks, self._last_step = np.ascontiguousarray(ladder.ranks[window]), len(ladder.gaps) - 1

    @cached_property
    def _order(self) -> np.ndarray:
        return np.argsort(self.ranks, axis=None)

    def largest_within(self, mass: Floats, limit: float) -> int:
        """The largest region to which a mass over these outcomes gives no more than the limit, or else 0."""
        if limit < 0:
            return 0
        fitting = mass.take(self._order).cumsum().searchsorted(limit, side="right")
        return int(self.ranks.flat[self._order[fitting]]) if fitting < mass.size else self._last_step

    @abstractmethod
    def arriving(self, interim: "LookMasses", stop: int) -> Floats:
        """The probability of going on past the interim's region `stop`, and ending in each outcome here."""

    @abstractmethod
    def through(self, interim: "LookMasses", region: int) -> Floats:
        """The probability of each of the interim's outcomes, and of then ending in this look's region."""


class _UnderPrior(LookMasses):
    def __init__(self, size: Size, ladder: Ladder, model: Model) -> None:
        super().__init__(size, ladder, (slice(None), slice(None)), model.mass(size))

    def arriving(self, interim: LookMasses, stop: int) -> Floats:
        return self.mass * advance((interim.ranks >= stop).astype(float), interim.size, self.size)

    def through(self, interim: LookMasses, region: int) -> Floats:
        return carried_back(self.mass * (self.ranks < region), interim.size, self.size)


class _AtRates(LookMasses):
    def __init__(self, size: Size, ladder: Ladder, rates: Rates) -> None:
        window = likely_outcomes(size, rates, _NEGLIGIBLE)
        super().__init__(size, ladder, window, mass_of_likely(size, rates, _NEGLIGIBLE))
        self._rates = rates

    def _transitions(self, interim: Size) -> tuple[Floats, Floats]:
        return (
            transition(interim.control, self.size.control, self._rates.control, _NEGLIGIBLE),
            transition(interim.treatment, self.size.treatment, self._rates.treatment, _NEGLIGIBLE),
        )

    def arriving(self, interim: LookMasses, stop: int) -> Floats:
        control, treatment = self._transitions(interim.size)
        return control.T @ (interim.mass * (interim.ranks >= stop)) @ treatment

    def through(self, interim: LookMasses, region: int) -> Floats:
        control, treatment = self._transitions(interim.size)
        through: Floats = interim.mass * (control @ (self.ranks < region).astype(float) @ treatment.T)
        return through


def look_masses(size: Size, ladder: Ladder, model: Model) -> LookMasses:
    return _AtRates(size, ladder, model) if isinstance(model, Rates) else _UnderPrior(size, ladder, model)
