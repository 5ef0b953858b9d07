"""The named operating characteristics of a rule."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

import numpy as np

from ..common.figures import FIGURES
from .conditional import Given, ahead
from .evaluate import Endings
from .likely import BELOW_ROUNDING, rejection_at
from .mass import Model, RateGrid, Rates
from .rule import Rule
from .supremum import Null, Supremum, type1_supremum
from .ties import at_least, at_most

JOINT_FIGURES = ("familywise", "selection")
SCENARIOS = ("h0", "h1", "freq_h0", "freq_h1")


# A quick check of an error leaves out the tails under this share of its bound.
_NEGLIGIBLE_SHARE = 1e-10


class JointError(Protocol):
    """The family-wise error of one rule."""

    def at(self, rates: Rates, negligible: float) -> float: ...

    @property
    def worst(self) -> Supremum: ...

    def exceeding(self, bound: float) -> Rates | None: ...


class JointFigures(Protocol):
    """The figures of a whole trial in which several treatments each follow the same rule."""

    # Those of the two figures that a search must meet.
    names: tuple[str, ...]

    def familywise(self, rule: Rule) -> JointError: ...

    def selection(self, rule: Rule) -> float: ...


@dataclass(frozen=True)
class Scenarios:
    """The scenarios of the operating characteristics: design priors, fixed rates if known, and the null set.

    Unless futility stops are `binding`, the type-I errors are those of a trial that ignores them.
    """

    h0: Model | None
    h1: Model | None
    freq_h0: Rates | None
    freq_h1: Rates | None
    null: Null
    binding: bool = True
    # In an equivalence test, the rates on the other boundary of H0.
    other_edge: Rates | None = None
    joint: JointFigures | None = None
    # The outcomes on which every figure is conditional.
    given: Given | None = None

    @property
    def alternative(self) -> Model:
        """That of a spec which is known to have one, as any with a target for power does."""
        assert self.h1
        return self.h1

    def __getitem__(self, name: str) -> Model | None:
        model: Model | None = getattr(self, name)
        return model


class Figures:
    """A rule's operating characteristics by name, computed on first use. None where one does not apply."""

    def __init__(self, rule: Rule, scenarios: Scenarios) -> None:
        self.rule = rule
        self._scenarios = scenarios
        self.joint_names = scenarios.joint.names if scenarios.joint else ()
        self._endings: dict[Model, Endings] = {}

    @cached_property
    def null_rates(self) -> Rates | None:
        """The fixed rates under H0. Of an equivalence test's two boundaries, the one rejected more often."""
        edge, other = self._scenarios.freq_h0, self._scenarios.other_edge
        return other if edge and other and not at_most(self.type1_at(other), self.type1_at(edge)) else edge

    def endings(self, scenario: str) -> Endings | None:
        model = self.null_rates if scenario == "freq_h0" else self._scenarios[scenario]
        if model is None:
            return None
        if model not in self._endings:
            self._endings[model] = Endings(self.rule, model, self._scenarios.given)
        return self._endings[model]

    @cached_property
    def supremum(self) -> Supremum:
        if not self._scenarios.binding:
            return self._unbound.supremum
        return type1_supremum(self._ahead, self._scenarios.null)

    @cached_property
    def _ahead(self) -> Rule:
        return ahead(self.rule, self._scenarios.given)

    @cached_property
    def _unbound(self) -> "Figures":
        return Figures(self.rule.unbound, replace(self._scenarios, binding=True))

    def type1_at(self, rates: Rates) -> float:
        """The rejection rate at one point of H0, which bounds the supremum from below."""
        rule = self._ahead if self._scenarios.binding else self._ahead.unbound
        return float(Endings(rule, RateGrid(np.array([rates.treatment]), rates.control)).rejection[0])

    @cached_property
    def _familywise(self) -> JointError:
        assert self._scenarios.joint
        return self._scenarios.joint.familywise(self.rule)

    def exceeding(self, name: str, bound: float) -> Rates | None:
        """A point of H0 at which `freq_type1` or `familywise` is over the bound, or None if there is none."""
        if name == "familywise":
            return self._familywise.exceeding(bound)
        return None if at_most(self.supremum.value, bound) else self.supremum.at

    def exceeds_at(self, name: str, bound: float, rates: Rates) -> bool:
        """Whether the likely outcomes alone put either of those errors over the bound at this point."""
        negligible = max(bound * _NEGLIGIBLE_SHARE, 1e-90)
        if name == "familywise":
            return not at_most(self._familywise.at(rates, negligible), bound)
        rule = self._ahead if self._scenarios.binding else self._ahead.unbound
        return not at_most(rejection_at(rule, rates, negligible), bound)

    def reaches(self, name: str, target: float) -> bool:
        """Whether a power meets its target. At fixed rates, the likely outcomes are enough to tell."""
        model = self._scenarios[FIGURES[name].under]
        power = rejection_at(self._ahead, model, BELOW_ROUNDING) if isinstance(model, Rates) else self[name]
        return at_least(power, target)

    def get(self, name: str) -> float | None:
        if name in JOINT_FIGURES:
            if not (joint := self._scenarios.joint):
                return None
            return joint.selection(self.rule) if name == "selection" else self._familywise.worst.value
        if name == "inconclusive":
            return max(self["inconclusive_h0"], self["inconclusive_h1"])
        if name.endswith("_nonbinding"):
            is_the_same = self.rule.unbound is self.rule
            return (self if is_the_same else self._unbound).get(name.removesuffix("_nonbinding"))
        if name == "type1" and not self._scenarios.binding:
            return self._unbound.get(name)
        # A design that is planned at fixed rates has one type-I error, under either name.
        if name == "freq_type1" or (name == "type1" and self._scenarios.h0 == self._scenarios.freq_h0):
            return self.supremum.value
        endings = self.endings(FIGURES[name].under)
        value = None if endings is None else getattr(endings, FIGURES[name].ending)
        return None if value is None else float(value)

    def __getitem__(self, name: str) -> float:
        """A figure that is known to apply."""
        value = self.get(name)
        if value is None:
            raise KeyError(name)
        return value
