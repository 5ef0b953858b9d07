"""The family-wise error with a shared control: the probability of any rejection when no treatment works."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.mass import Rates
from ...exact.rule import Rule
from ...exact.supremum import Null, Supremum, maximise
from .paths import rejection_shares, stages_of

_CELLS_AT_ONCE = 2_000_000


class FamilywiseError:
    """`rules` has one rule per treatment. They may differ, but must have the same control sizes."""

    def __init__(self, rules: Sequence[Rule], binding: bool) -> None:
        self._arms = []
        for rule, copies in Counter(rules).items():
            stages = stages_of(rule if binding else rule.ignoring_futility())
            self._arms.append((rule.final.size.treatment, rejection_shares(stages), copies))
        self._last = stages[-1]
        self._patients = rule.final.size.control + sum(each.final.size.treatment for each in rules)

    def _at(self, controls: Floats, treatments: Floats) -> Floats:
        none_rejects = np.ones(())
        for patients, shares, copies in self._arms:
            none_rejects = none_rejects * (1 - binomial(patients, treatments) @ shares.T) ** copies
        errors: Floats = (self._last.masses(controls) * (1 - none_rejects)).sum(axis=-1)
        return errors

    def at(self, rates: Rates) -> float:
        return float(self._at(np.array([rates.control]), np.array([rates.treatment]))[0])

    def worst(self, null: Null) -> Supremum:
        """The maximum over the control rates, with every treatment on the boundary of H0."""

        def on_boundary(controls: Floats) -> Floats:
            batches = np.array_split(
                controls, min(1 + controls.size * self._last.counts.size // _CELLS_AT_ONCE, controls.size)
            )
            return np.concatenate([self._at(each, np.clip(each + null.edge, 0, 1)) for each in batches])

        value, control = maximise(on_boundary, *null.controls_on_edge, self._patients)
        return Supremum(value, Rates(min(max(control + null.edge, 0), 1), control))
