"""The figures of the whole trial: the family-wise error, and how it ends in each scenario."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...common.strict_json import rounded
from ...exact.figures import Figures
from ...exact.rule import Look, Rule
from ...exact.supremum import Supremum
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...spec.sections import Hypotheses
from ...spec.treatments import TrueRates
from ..kinds import Arm, Several
from ..ranking import Ranking
from ..toxicity.boundary import boundary_for
from ..toxicity.endings import by_both_counts
from ..toxicity.figures import endings_at
from .familywise import FamilywiseError
from .paths import AlongPaths, expected_patients, stages_of
from .selection import selection


def planned_rates(hypotheses: Hypotheses) -> tuple[float, float, float]:
    """The true control rate, the rate of a treatment on the boundary of H0, and that of one which works."""
    if rates := hypotheses.rates:
        return rates.control, round(rates.control + hypotheses.edge, 12), rates.treatment
    return 0.0, hypotheses.edge, hypotheses.p1 or 0.0


def is_in_h0(hypotheses: Hypotheses, rate: float) -> bool:
    beyond = hypotheses.better * (rate - planned_rates(hypotheses)[1])
    return (abs(beyond) if hypotheses.is_two_sided else beyond) <= 1e-12


def true_rates(spec: Spec) -> Iterator[TrueRates]:
    """The scenarios: those in which the first 0, 1, … treatments work, and then the spec's own.

    A choice that weighs toxicity has one by default, in which all work and one is less toxic.
    """
    _, null, working = planned_rates(spec.hypotheses)
    for count in range(spec.groups + 1):
        yield TrueRates((working,) * count + (null,) * (spec.groups - count))
    if spec.scenarios:
        yield from spec.scenarios
    elif spec.toxicity.is_given and (spec.toxicity.cost or spec.prefer):
        acceptable, unacceptable = spec.toxicity.rates.values()
        halfway = round((acceptable + unacceptable) / 2, 12)
        toxicities = Ranking.of(spec).by_preference([acceptable, *[halfway] * (spec.groups - 1)])
        yield TrueRates((working,) * spec.groups, tuple(toxicities))


class ByScenario:
    """How the whole trial ends at any true rates. Treatments at the same rates share their sums."""

    def __init__(self, spec: Spec, trial: Several) -> None:
        self._spec, self._trial = spec, trial
        # An arm that is only ranked runs to its end, where no count decides anything.
        self._rule = trial.response or Rule((Look.without_stops(trial.sizes[-1]),))
        control = planned_rates(spec.hypotheses)[0]
        self._stages = stages_of(self._rule, control, is_tested=trial.response is not None)
        self._course = cache(self._new_course)

    def _new_course(self, response: float, toxicity: float) -> AlongPaths:
        if not (boundary := self._trial.toxicity):
            return AlongPaths.at(self._stages, response)
        if self._trial.ranking.cost:
            endings = by_both_counts(
                self._rule, boundary, response, toxicity, self._spec.toxicity.association
            )
        else:
            endings = endings_at(self._spec, self._rule, boundary, response, toxicity, by_count=True)
        return AlongPaths.with_toxicity(self._stages, endings)

    def _expected_size(self, courses: Sequence[AlongPaths]) -> float:
        """The control goes on while any treatment does."""
        by_look = zip(*(course.running for course in courses), strict=True)
        any_running = [1 - np.prod(1 - np.array(running), axis=0) for running in by_look]
        controls = expected_patients(self._stages, "control", any_running)
        return controls + sum(course.expected_size for course in courses)

    def at(self, true: TrueRates) -> dict[str, Any]:
        spec, trial = self._spec, self._trial
        toxicities = true.toxicity or [spec.toxicity.rates["acceptable"]] * len(true.rates)
        courses = list(map(self._course, true.rates, toxicities))
        masses = self._stages[-1].paths.masses
        succeeds = np.array([course.succeeded[-1] for course in courses])
        rejects = np.array([course.rejects for course in courses])
        nulls = [
            group
            for group, rate in enumerate(true.rates)
            if trial.response and is_in_h0(spec.hypotheses, rate)
        ]
        if trial.choice == "in sequence":
            succeeds = succeeds.cumprod(axis=0)
            rejects[1:] *= succeeds[:-1]
            any_succeeds, all_succeed, errs = succeeds[0], succeeds[-1], rejects[nulls[:1]].sum(axis=0)
        else:
            any_succeeds, all_succeed = 1 - np.prod(1 - succeeds, axis=0), succeeds.prod(axis=0)
            errs = 1 - np.prod(1 - rejects[nulls], axis=0)
        selected = clear = None
        if trial.choice == "select":
            selected, clear = selection(self._stages, courses, trial.ranking)
        return {
            "efficacy": succeeds @ masses,
            "selected": selected,
            "clear": clear,
            "any": any_succeeds @ masses,
            "all": all_succeed @ masses,
            "familywise": errs @ masses if nulls else None,
            "en": self._expected_size(courses),
        }

    def least_selection(self) -> float:
        """The probability of selecting the one treatment that works, where that is the least preferred."""
        _, null, working = planned_rates(self._spec.hypotheses)
        rates = [null] * self._spec.groups
        place = -1 if self._spec.prefer == "first" else 0
        rates[place] = working
        return float(self.at(TrueRates(tuple(rates)))["selected"][place])


class WholeTrial:
    """The figures of the whole trial for any rule, as a search asks for them."""

    def __init__(self, spec: Spec) -> None:
        self._spec, self.names = spec, tuple(spec.targets.searched_jointly)

    def familywise(self, rule: Rule) -> FamilywiseError:
        spec = self._spec
        return FamilywiseError([rule] * spec.groups, null_set(spec.hypotheses), spec.binding)

    def selection(self, rule: Rule) -> float:
        spec = self._spec
        totals = [look.size.total for look in rule.looks]
        arm = Arm.following(rule, boundary_for(spec, totals) if spec.toxicity.is_given else None)
        trial = Several(arm, spec.group_names, "select", Ranking.of(spec))
        return rounded(ByScenario(spec, trial).least_selection())


def shares_control(spec: Spec) -> bool:
    """Whether the family-wise error depends on the correlation that a shared control brings."""
    return spec.two_arms and spec.groups > 1 and not spec.fixed_sequence


def worst_familywise(spec: Spec, figures: Figures, type1: float) -> Supremum:
    """The family-wise error of a rule with this type-I error per treatment."""
    worst_for_one = figures.supremum.at
    if not shares_control(spec):
        return Supremum(type1 if spec.fixed_sequence else 1 - (1 - type1) ** spec.groups, worst_for_one)
    error = WholeTrial(spec).familywise(figures.rule)
    # A rule that is not monotone may err most inside H0.
    inside = Supremum(error.at(worst_for_one), worst_for_one)
    return max(error.worst, inside, key=lambda each: each.value)
