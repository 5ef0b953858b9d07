"""Inference after one arm was amended on known outcomes (Koyama and Chen 2008), for any one-sided rule."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from .conditional import Given, ahead
from .estimate import Ending
from .forecast import binomial_transition, success_from_the_start, success_probability
from .lattice import Size
from .mass import Rates
from .roots import rising_root
from .rule import Look, Rule

# A limit that lies nearer than this to 0 or 1 is taken as that end.
_NEAR = 1e-10


def ending_ahead(ending: Ending, given: Given) -> Ending:
    """The same ending, in counts of the later patients."""
    rule = ahead(ending.rule, given)
    past = len(ending.rule.looks) - len(rule.looks)
    return Ending(rule, ending.index - past, (0, ending.counts[1] - given.responders))


def _logit(probability: float) -> float:
    return float(special.logit(min(max(probability, 1e-300), 1 - 1e-16)))


def _rate_at(rising: Callable[[float], float], probability: float) -> float:
    """The rate at which a probability has this value, or the end of 0 to 1 that comes nearest.

    On the logit scale a tail is steep everywhere, so a small step means that the root is near.
    """
    if rising(1 - _NEAR) <= probability or probability >= 1:
        return 1.0
    if rising(_NEAR) >= probability:
        return 0.0
    return rising_root(lambda rate: _logit(rising(rate)) - _logit(probability), 0, 1, start=0.5)


@dataclass(frozen=True)
class AmendedEnding:
    """A trial that followed the rule that `stood` until the `given` outcomes, and came to a later `ending`.

    More responders are better. Every stop of both rules is taken as binding.
    """

    stood: Rule
    given: Given
    ending: Ending

    def mirrored(self) -> "AmendedEnding":
        responders, patients = self.given
        return AmendedEnding(
            self.stood.mirrored(), Given(patients - responders, patients), self.ending.mirrored()
        )

    def _overall(self, rate: float, conditional: float) -> float:
        """From a probability given the outcomes, to that over all the outcomes that there might have been.

        The later patients get the rate at which the rule that stood has this probability of success.
        """
        size, left = Size(0, self.given.patients), ahead(self.stood, self.given).looks
        later = _rate_at(lambda each: success_from_the_start(left, Rates(each)), conditional)
        values = success_probability(self.stood, Rates(later), size)[0]
        patients = size.total
        for look in reversed([each for each in self.stood.looks if each.size.total <= size.total]):
            going_on = binomial_transition(rate, look.size.total, patients) @ values
            values = np.where(look.goes_on[0], going_on, look.efficacy[0])
            patients = look.size.total
        return min(float(binomial_transition(rate, 0, patients)[0] @ values), 1.0)

    def _higher(self, rate: float, beyond: int) -> float:
        """The tail from so many responders `beyond` the observed ones. An earlier success ranks higher."""
        ending = ending_ahead(self.ending, self.given)
        reaches = np.arange(ending.look.size.total + 1) >= ending.counts[1] + beyond
        looks = [*ending.rule.looks[: ending.index], Look.single_arm(~reaches, reaches)]
        return self._overall(rate, success_from_the_start(looks, Rates(rate)))

    def p_value(self, rate: float) -> float:
        return self._higher(rate, 0)

    def confidence_limits(self, level: float) -> tuple[float, float]:
        """The upper limit leaves the observed outcome out of the tail, as an exact limit does."""
        lower = _rate_at(self.p_value, (1 - level) / 2)
        return lower, _rate_at(lambda rate: self._higher(rate, 1), (1 + level) / 2)
