"""The family-wise error with a shared control: the probability of any rejection when no treatment works."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...exact.beta import binomial
from ...exact.lattice import Floats
from ...exact.likely import BELOW_ROUNDING, likely_counts, transition
from ...exact.mass import Rates
from ...exact.rule import Look, Rule
from ...exact.supremum import Null, Supremum, highest_point, maximise, rejection_given_final_counts
from ...exact.ties import at_most
from .control_paths import ControlPaths, within_the_limit

# While the worst control rate is sought, tails under this share of the error are left out.
_NEGLIGIBLE_SHARE = 2e-11


class FamilywiseError:
    """`rules` has one rule per treatment. They may differ, but must have the same control sizes."""

    def __init__(self, rules: Sequence[Rule], null: Null, binding: bool) -> None:
        self._null = null
        self._patients = rules[0].final.size.control + sum(rule.final.size.treatment for rule in rules)
        copies = Counter(within_the_limit(rule) for rule in rules)
        self._copies = list(copies.values())
        self._rules = _without_idle_looks([rule if binding else rule.ignoring_futility() for rule in copies])

    def at(self, rates: Rates, negligible: float = BELOW_ROUNDING) -> float:
        """The error at one point of H0, without the counts and the paths of `negligible` probability."""
        *interims, final = (look.size.control for look in self._rules[0].looks)
        paths = [ControlPaths.start(rates.control, negligible)]
        for controls in interims:
            paths.append(paths[-1].up_to(controls))
        none_rejects = paths[-1].continuations(final)
        covered = none_rejects.sum(axis=1)
        for rule, copies in zip(self._rules, self._copies, strict=True):
            accepts = _acceptance(rule, paths, rates.treatment)
            for _ in range(copies):  # This is many times faster than a power.
                none_rejects *= accepts
        return float(paths[-1].masses @ (covered - none_rejects.sum(axis=1)))

    @cached_property
    def _ceiling(self) -> Supremum:
        """The maximum if the treatments were independent given only the control's final count.

        With one look they are. With more, Jensen's inequality makes this an upper bound, and a close one.
        """
        arms = [(rule.final.size, rejection_given_final_counts(rule)) for rule in self._rules]

        def on_boundary(controls: Floats) -> Floats:
            none_rejects = np.ones(())
            for (size, rejects), copies in zip(arms, self._copies, strict=True):
                accepts = 1 - binomial(size.treatment, np.clip(controls + self._null.edge, 0, 1)) @ rejects.T
                for _ in range(copies):
                    none_rejects = none_rejects * accepts
            errors: Floats = (binomial(size.control, controls) * (1 - none_rejects)).sum(axis=-1)
            return errors

        value, control = maximise(on_boundary, *self._null.controls_on_edge, self._patients)
        return Supremum(value, self._null.on_edge(control))

    @cached_property
    def worst(self) -> Supremum:
        """The maximum over the control rates, with every treatment on the boundary of H0."""
        null, ceiling = self._null, self._ceiling
        if len(self._rules[0].looks) == 1 or not ceiling.value:
            return ceiling
        # A power of ten lets the neighbouring rules of a search share their binomial tables.
        negligible = 10.0 ** round(np.log10(ceiling.value * _NEGLIGIBLE_SHARE))
        control = highest_point(
            lambda each: self.at(null.on_edge(each), negligible), *null.controls_on_edge, self._patients
        )
        return Supremum(
            self.at(null.on_edge(control), min(negligible, BELOW_ROUNDING)), null.on_edge(control)
        )

    def exceeding(self, bound: float) -> Rates | None:
        """Rates at which the error is over the bound, or None. Only a close call needs the maximum."""
        if at_most(self._ceiling.value, bound):
            return None
        if not at_most(self.at(self._ceiling.at), bound):
            return self._ceiling.at
        return None if at_most(self.worst.value, bound) else self.worst.at


def _without_idle_looks(rules: Sequence[Rule]) -> list[Rule]:
    """An interim analysis at which no treatment can stop would only multiply the paths."""

    def can_stop(look: Look) -> bool:
        return not look.goes_on.all()

    by_look = list(zip(*(rule.looks for rule in rules), strict=True))
    kept = [looks for looks in by_look[:-1] if any(map(can_stop, looks))]
    return [Rule(looks) for looks in zip(*kept, by_look[-1], strict=True)]


def _acceptance(rule: Rule, paths: Sequence[ControlPaths], rate: float) -> Floats:
    """By the control's path to the last interim and its final count, the probability of no rejection."""
    negligible, patients = paths[0].negligible, 0
    running, rejected = np.ones((1, 1)), np.zeros(1)
    for look, here in zip(rule.looks[:-1], paths[1:], strict=True):
        window = here.window, likely_counts(look.size.treatment, rate, negligible)
        arriving = running @ transition(patients, look.size.treatment, rate, negligible)
        places = here.counts - here.window.start
        rejected = rejected[here.parents] + (arriving @ look.rejects[window].T)[here.parents, places]
        running, patients = arriving[here.parents], look.size.treatment
        running *= look.goes_on[window][places]
    size = rule.final.size
    window = (
        likely_counts(size.control, paths[0].rate, negligible),
        likely_counts(size.treatment, rate, negligible),
    )
    rejects_last = running @ (
        transition(patients, size.treatment, rate, negligible) @ rule.final.rejects[window].T
    )
    accepts: Floats = np.subtract(1 - rejected[:, None], rejects_last, out=rejects_last)
    return accepts
