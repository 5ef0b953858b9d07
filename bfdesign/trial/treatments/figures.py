"""The figures of the whole trial: the family-wise error, and how it ends in each scenario."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from ...common.strict_json import rounded
from ...exact.figures import Figures
from ...exact.lattice import Floats, nonzero_span
from ...exact.rule import Look, Rule
from ...exact.supremum import Supremum
from ...spec.models import Spec
from ...spec.scenarios import null_set
from ...spec.sections import Hypotheses
from ...spec.treatments import TrueRates
from ..kinds import Arm, Several
from ..toxicity.boundary import boundary_for
from ..toxicity.figures import endings_at
from .familywise import FamilywiseError
from .paths import AlongPaths, PathLook, expected_patients, stages_of

_NEGLIGIBLE = 1e-16
_CELLS_AT_ONCE = 100_000
_gauss_legendre = cache(np.polynomial.legendre.leggauss)


def lead_in_responders(lead: float, patients: int) -> int:
    """The smallest lead that is clear. A `lead` below 1 is a difference in rates, which must be exceeded."""
    return int(lead) if lead >= 1 else math.floor(lead * patients + 1e-9) + 1


def _with_the_others(own: Floats, factors: Floats, copies: Sequence[int]) -> Floats:
    """By kind of treatment and path: the sum over counts of `own` times all other treatments' factors."""
    products = own.copy()
    for kind, product in enumerate(products):
        for other, count in enumerate(copies):
            for _ in range(count - (other == kind)):
                product *= factors[other]
    sums: Floats = products.sum(axis=-1)
    return sums


def _at_one_look(succeeding: Floats, without_success: Floats, copies: Sequence[int], lead: int) -> Floats:
    """The probabilities of selection and of clear selection, by kind of treatment and path.

    The last axis is the best count. A close call among n has the weight 1/n, the integral of t^(n − 1)
    from 0 to 1, and a few Gauss–Legendre points integrate that exactly.
    """
    up_to = succeeding.cumsum(axis=-1)
    far_behind = np.zeros_like(up_to)
    far_behind[..., lead:] = up_to[..., :-lead]
    close = up_to - far_behind
    out_of_the_race = far_behind + without_success[..., None]
    points, weights = _gauss_legendre((sum(copies) + 1) // 2)
    selected = np.zeros(succeeding.shape[:-1])
    for point, weight in zip((points + 1) / 2, weights / 2, strict=True):
        selected += weight * _with_the_others(close, out_of_the_race + point * close, copies)
        if lead > 1:  # Take away the cases in which no treatment has the best count itself.
            behind = close - succeeding
            selected -= weight * _with_the_others(behind, out_of_the_race + point * behind, copies)
    return np.array([selected, _with_the_others(succeeding, out_of_the_race, copies)])


def _selection(
    stages: Sequence[PathLook], courses: Sequence[AlongPaths], lead: float, better: int
) -> tuple[list[float], list[float]]:
    """For each treatment, the probability that it is selected, and that it is selected with no close call.

    Selection is among the treatments that succeed. An earlier success beats a later one, and at the same look
    more responders win. Those fewer than `lead` behind the best make a close call, with an equal chance for
    each (Simon, Wittes and Ellenberg 1985; Sargent and Goldberg 2001).
    """
    kinds: Mapping[AlongPaths, int] = Counter(courses)
    copies, found = list(kinds.values()), np.zeros((2, len(kinds)))
    for index, stage in enumerate(stages):
        if not stage.eligible.any():
            continue
        masses, patients = stage.paths.masses, stage.look.size.treatment
        likely = np.flatnonzero(masses * sum(kind.succeeded[index] for kind in kinds) > _NEGLIGIBLE)
        # Paths that end in the same count succeed with the same responders, and few of those are likely.
        likely = likely[np.lexsort((masses[likely], stage.paths.counts[likely]))]
        for paths in np.array_split(likely, 1 + likely.size * (patients + 1) // _CELLS_AT_ONCE):
            span = nonzero_span(stage.eligible[np.unique(stage.paths.counts[paths])].sum(axis=0))
            succeeding = np.array([kind.succeeding(index, paths, span) for kind in kinds])
            span = nonzero_span((masses[paths] @ succeeding).max(axis=0) > _NEGLIGIBLE)
            succeeding = succeeding[..., span][..., ::better]
            without_success = np.array([1 - kind.succeeded[index][paths] for kind in kinds])
            by_path = _at_one_look(succeeding, without_success, copies, lead_in_responders(lead, patients))
            found += by_path @ masses[paths]
    selected, clear = np.clip(found, 0, 1)[:, [list(kinds).index(course) for course in courses]].tolist()
    return selected, clear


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
            selected, clear = _selection(self._stages, courses, trial.lead, spec.hypotheses.better)
        return {
            "efficacy": succeeds @ masses,
            "selected": selected,
            "clear": clear,
            "any": any_succeeds @ masses,
            "all": all_succeed @ masses,
            "familywise": errs @ masses if nulls else None,
            "en": self._expected_size(courses),
        }


class WholeTrial:
    """The figures of the whole trial for any rule, as a search asks for them."""

    def __init__(self, spec: Spec) -> None:
        self._spec, self.names = spec, tuple(spec.targets.searched_jointly)

    def familywise(self, rule: Rule) -> FamilywiseError:
        spec = self._spec
        return FamilywiseError([rule] * spec.groups, null_set(spec.hypotheses), spec.binding)

    def selection(self, rule: Rule) -> float:
        """The probability of selecting the first treatment, where it alone works."""
        spec = self._spec
        totals = [look.size.total for look in rule.looks]
        arm = Arm.following(rule, boundary_for(spec, totals) if spec.toxicity.is_given else None)
        assert spec.lead is not None
        trial = Several(arm, spec.group_names, "select", spec.lead)
        selected: list[float] = rounded(ByScenario(spec, trial).at(list(true_rates(spec))[1])["selected"])
        return selected[0]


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
