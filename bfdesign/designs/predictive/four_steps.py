"""The four-step calibration of Kelter and Schnurr (2024), with exact error rates for simulated ones."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...common.progress import track
from ...exact.figures import Figures
from ...result import Profile, Row
from ...search.bisection import first_true
from ...search.design import RuleDesign
from ...search.targets import holds, missed
from ...spec import limits
from ...spec.values.compounds import Schedule
from .spec import PredictiveSpec
from .statistic import succeeds
from .thresholds import PredictiveRules

_MOST_NU_STEPS = 500


def growing(spec: PredictiveSpec) -> Iterator[tuple[int, ...]]:
    """The given schedule of looks, and then that schedule extended by one batch of patients at a time."""
    totals = spec.totals
    batch = spec.looks.every if isinstance(spec.looks, Schedule) else int(np.diff((0, *totals))[-1])
    yield totals
    while (final := totals[-1] + batch) <= spec.search.n_max and len(totals) < limits.LOOKS:
        totals = spec.looks.totals(final) if isinstance(spec.looks, Schedule) else (*totals, final)
        yield totals


class _Schedule:
    """The rules at one schedule of looks. `tenths` is the number of steps by which nu has been raised."""

    def __init__(self, start: PredictiveRules, theta_t: float) -> None:
        self._start, self._theta_t, self.setting = start, theta_t, start.setting
        self._rules = {0: start}
        self._figures: dict[tuple[bytes, float], Figures] = {}

    def rules(self, tenths: int) -> PredictiveRules:
        if tenths not in self._rules:
            self._rules[tenths] = replace(self._start, nu=round(self._start.nu + tenths / 10, 12))
        return self._rules[tenths]

    def figures(self, tenths: int, theta_l: float) -> Figures:
        """Many values of nu give the same rejection region, and these share their figures."""
        rules = self.rules(tenths)
        key = succeeds(rules.evidence, self._theta_t).tobytes(), theta_l
        if key not in self._figures:
            self._figures[key] = self.setting.figures(rules.rule(self._theta_t, theta_l))
        return self._figures[key]

    def meets(self, target: str, tenths: int, theta_l: float) -> bool:
        return holds(target, self.figures(tenths, theta_l)[target], self.setting.targets[target])

    def row(self, step: str, tenths: int, theta_l: float) -> Row:
        rules = self.rules(tenths)
        thresholds = {"total": rules.totals[-1], "nu": rules.nu, "theta_t": self._theta_t, "theta_l": theta_l}
        return {"step": step, **thresholds, **self.setting.row_of(self.figures(tenths, theta_l))}

    def raised_nu(self, theta_l: float, guess: int) -> int:
        """A higher nu lowers every evidence value, and with them the type-I error."""
        return first_true(lambda tenths: self.meets("type1", tenths, theta_l), 1, _MOST_NU_STEPS, guess)

    def lowered_theta_l(self, tenths: int, theta_l: float) -> float:
        """The highest theta_l that meets the power target, or 0 if none does."""
        if not self.meets("power", tenths, 0.0):
            return 0.0
        rules = self.rules(tenths)
        return rules.boldest_theta_l(rules.forecast(np.array([[self._theta_t]])), theta_l)[0]


def four_steps(spec: PredictiveSpec) -> RuleDesign:
    assert spec.theta_t is not None and spec.theta_l is not None
    steps: list[Row] = []
    guess = 1
    for totals in track(list(growing(spec)), "Sample sizes"):
        schedule, tenths, theta_l = _Schedule(PredictiveRules.of(spec, totals), spec.theta_t), 0, spec.theta_l
        steps.append(schedule.row("add a batch" if steps else "start", tenths, theta_l))
        if not schedule.meets("type1", tenths, theta_l):
            guess = tenths = schedule.raised_nu(theta_l, guess)
            steps.append(schedule.row("raise nu", tenths, theta_l))
        if not schedule.meets("power", tenths, theta_l):
            theta_l = schedule.lowered_theta_l(tenths, theta_l)
            steps.append(schedule.row("lower theta_l", tenths, theta_l))
        if not (misses := missed(schedule.figures(tenths, theta_l), schedule.setting.targets)):
            break

    design = schedule.rules(tenths).design(spec.theta_t, theta_l)
    rows = [{"number": index, **step} for index, step in enumerate(steps, 1)]
    chosen = None if misses else len(rows)
    design.search = {"steps": steps}
    design.profiles = [Profile("steps", "The calibration steps", "number", "Step", chosen, lambda: rows)]
    if misses:
        cause = f"The four-step calibration ends at {totals[-1]} patients with a design that misses {misses}"
        change = "Raise search.n_max, start from a lower theta_t, or use search.method: exhaustive"
        design.failed("no_feasible_design", f"{cause}. {change}.")
    return design
