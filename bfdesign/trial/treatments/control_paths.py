"""The likely paths of a shared control's responders, at one true rate."""

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...exact.lattice import Floats, Integers
from ...exact.likely import likely_counts, transition
from ...exact.rule import Rule
from ...spec.checks.treatments import too_many_paths


@dataclass(frozen=True)
class ControlPaths:
    """The paths up to one look, without those whose probability is `negligible`.

    `counts` has each path's responders, and `parents` its place among the paths of the look before.
    """

    rate: float
    negligible: float
    patients: int
    parents: Integers
    counts: Integers
    masses: Floats

    @classmethod
    def start(cls, rate: float, negligible: float) -> "ControlPaths":
        return cls(rate, negligible, 0, np.zeros(1, dtype=np.int64), np.zeros(1, dtype=np.int64), np.ones(1))

    @property
    def window(self) -> slice:
        """A run of counts that contains those of all the paths."""
        return likely_counts(self.patients, self.rate, self.negligible)

    def continuations(self, patients: int) -> Floats:
        """Given each path, the probability of each likely count among that many patients."""
        by_count = transition(self.patients, patients, self.rate, self.negligible)
        by_path: Floats = by_count[self.counts - self.window.start]
        return by_path

    def up_to(self, patients: int) -> "ControlPaths":
        masses = self.masses[:, None] * self.continuations(patients)
        parents, places = np.nonzero(masses > self.negligible)
        counts = places + likely_counts(patients, self.rate, self.negligible).start
        return ControlPaths(self.rate, self.negligible, patients, parents, counts, masses[parents, places])


def within_the_limit(rule: Rule) -> Rule:
    """The rule, unless its control has too many paths. A spec's own looks were checked when it was read."""
    if problem := too_many_paths([look.size for look in rule.looks]):
        raise InputError(f"The search reached a design that is too large: {problem}")
    return rule
