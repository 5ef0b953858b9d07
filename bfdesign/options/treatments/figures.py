"""The figures of the whole trial: the family-wise error, and how it ends in each scenario."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache

import numpy as np

from ...common.progress import track
from ...common.strict_json import rounded
from ...exact.mass import Rates
from ...exact.rule import Rule
from ...exact.supremum import Supremum
from ...search.design import Design
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...spec.sections import Hypotheses
from ...spec.treatments import TrueRates
from .. import registry
from .familywise import FamilywiseError
from .paths import AlongPaths, expected_patients, stages_of
from .result import Scenario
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
    """The scenarios: those in which the first 0, 1, … treatments work, and then the spec's own."""
    _, null, working = planned_rates(spec.hypotheses)
    for count in range(spec.groups + 1):
        yield TrueRates((working,) * count + (null,) * (spec.groups - count))
    yield from spec.scenarios or ()


class Trial:
    """The whole trial with one design. Treatments at the same rates share their `AlongPaths`."""

    def __init__(self, spec: Spec, design: Design) -> None:
        assert design.rule
        self._spec, self._design, self._stages = spec, design, stages_of(design.rule)
        self._control = planned_rates(spec.hypotheses)[0]
        self._course = cache(self._new_course)

    def _new_course(self, rate: float, others: tuple[tuple[str, float], ...]) -> AlongPaths:
        for option in registry.calibrating(self._spec):
            if endings := option.arm_endings(self._spec, self._design, rate, dict(others)):
                return AlongPaths.of(endings)
        return AlongPaths.at(self._stages, self._control, rate)

    def _courses(self, rates: Sequence[float], others: Mapping[str, Sequence[float]]) -> list[AlongPaths]:
        return [
            self._course(rate, tuple((name, values[group]) for name, values in others.items()))
            for group, rate in enumerate(rates)
        ]

    def _expected_size(self, courses: Sequence[AlongPaths]) -> float:
        """The control goes on while any treatment does."""
        by_look = zip(*(course.running for course in courses), strict=True)
        any_running = [1 - np.prod(1 - np.array(running), axis=0) for running in by_look]
        controls = expected_patients(self._stages, "control", self._control, any_running)
        return controls + sum(course.expected_size for course in courses)

    def scenario(self, true: TrueRates) -> Scenario:
        spec, courses = self._spec, self._courses(true.rates, true.other_rates)
        masses = self._stages[-1].masses(self._control)
        succeeds = np.array([course.succeeded[-1] for course in courses])
        rejects = np.array([course.rejects for course in courses])
        nulls = [
            group
            for group, rate in enumerate(true.rates)
            if spec.has_test and is_in_h0(spec.hypotheses, rate)
        ]
        if spec.fixed_sequence:
            succeeds = succeeds.cumprod(axis=0)
            rejects[1:] *= succeeds[:-1]
            any_succeeds, all_succeed, errs = succeeds[0], succeeds[-1], rejects[nulls[:1]].sum(axis=0)
            selected = clear = None
        else:
            any_succeeds, all_succeed = 1 - np.prod(1 - succeeds, axis=0), succeeds.prod(axis=0)
            errs = 1 - np.prod(1 - rejects[nulls], axis=0)
            selected, clear = selection(
                self._stages, self._control, courses, spec.lead or 0, spec.hypotheses.better
            )
        figures = {
            "efficacy": succeeds @ masses,
            "selected": selected,
            "clear": clear,
            "any": any_succeeds @ masses,
            "all": all_succeed @ masses,
            "familywise": errs @ masses if nulls else None,
            "en": self._expected_size(courses),
        }
        return Scenario.model_validate(
            {
                "rates": list(true.rates),
                "control": self._control if spec.two_arms else None,
                "other_rates": {name: list(rates) for name, rates in true.other_rates.items()},
                **rounded(figures, negligible=1e-15),
            }
        )

    def scenarios(self) -> list[Scenario]:
        return [self.scenario(each) for each in track(list(true_rates(self._spec)), "Scenarios")]


class WholeTrial:
    """The figures of the whole trial for any rule, as a search asks for them."""

    def __init__(self, spec: Spec) -> None:
        self._spec, self.names = spec, tuple(spec.targets.searched_jointly)
        self._error = lru_cache(maxsize=1)(lambda rule: FamilywiseError([rule] * spec.groups, spec.binding))

    def worst_familywise(self, rule: Rule) -> Supremum:
        return self._error(rule).worst(null_set(self._spec.hypotheses))

    def familywise_at(self, rule: Rule, rates: Rates) -> float:
        return self._error(rule).at(rates)

    def selection(self, rule: Rule) -> float:
        """The probability of selecting the first treatment, where it alone works."""
        selected = Trial(self._spec, Design(rule, {})).scenario(list(true_rates(self._spec))[1]).selected
        assert selected
        return selected[0]
