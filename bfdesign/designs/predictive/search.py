"""Calibrating a predictive design, by default with an exhaustive search of its thresholds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...common.progress import track
from ...common.wording import number
from ...exact.figures import Figures
from ...exact.lattice import Counts, Floats, Size
from ...exact.rule import Look
from ...exact.ties import TIE
from ...result import Profile, Row
from ...search.allowed_sizes import final_sizes, size_warnings
from ...search.bisection import first_true
from ...search.design import RuleDesign
from ...search.single_arm import Setting
from ...search.targets import BEST_EVALUATED, Miss, holds, missed, shortfall
from ...search.waits import FEWER_LOOKS, NARROWER_RANGE, Wait
from ...spec import limits
from ...spec.values.compounds import Schedule
from ..family import Scale
from .screen import SizeScreen
from .spec import PredictiveSpec
from .statistic import succeeds
from .thresholds import PredictiveRules, ThresholdPair

# Screen once the sample sizes, summed over the looks of all candidate designs, exceed this.
_WORTH_SCREENING = 30_000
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


def _four_steps(spec: PredictiveSpec) -> RuleDesign:
    """The calibration of Kelter and Schnurr (2024), with exact error rates for simulated ones."""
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


def find_rule(spec: PredictiveSpec) -> RuleDesign:
    if spec.search.method == "four-step":
        return _four_steps(spec)
    if spec.searches_size or spec.theta_t is None or spec.theta_l is None:
        return _exhaustive(spec)
    return PredictiveRules.of(spec, spec.totals).design(spec.theta_t, spec.theta_l)


def wait(spec: PredictiveSpec) -> Wait:
    """The exhaustive search tries about as many final regions as it has patients, each on every count."""
    if spec.search.method == "four-step":
        looks = sum(map(len, growing(spec)))
        return Wait(
            5e-4 * looks, "It ends sooner if it meets the targets early, or with a lower search.n_max."
        )
    if not spec.searches_size:
        is_given = spec.theta_t is not None
        return Wait(0 if is_given else 1e-7 * sum(spec.totals) * spec.totals[-1], FEWER_LOOKS)
    work = sum(sum(_ending_at(spec, final)) * final for final in final_sizes(spec, spec.search.step))
    return Wait(work * (3e-9 if spec.theta_u == 1 else 2e-7), NARROWER_RANGE)


def _ending_at(spec: PredictiveSpec, final: int) -> tuple[int, ...]:
    if isinstance(spec.looks, Schedule):
        return spec.looks.totals(final)
    return tuple(size.total for size in spec.ending_at(final))


def _hopeful_sizes(spec: PredictiveSpec, finals: Sequence[int]) -> list[tuple[float, int]]:
    """The maximum sample sizes in the order to try, each with a lower bound on the expected sample size."""
    setting = Setting.of(spec)
    work = sum(sum(_ending_at(spec, final)) for final in finals)
    if work < _WORTH_SCREENING:
        return [(0, final) for final in finals]
    powered = [final for final in finals if setting.most_power(final) >= setting.power - TIE]
    bounds = dict.fromkeys(powered, 0.0)
    if spec.theta_u == 1 and spec.search.objective != "n_max":
        screen = SizeScreen(setting, finals[-1], spec.theta_l)
        for final in track(powered, "Sample sizes"):
            rules = PredictiveRules.of(spec, _ending_at(spec, final))
            success = succeeds(rules.evidence, np.array(rules.final_thresholds(spec.theta_t))[:, None])
            if len(rules.totals) > 1 and (success[:, 1:] >= success[:, :-1]).all():
                bounds[final] = screen.lower_bound(rules.totals, final - success.sum(axis=1))
    return sorted((bound, final) for final, bound in bounds.items() if bound < math.inf) or [(0, finals[-1])]


def _exhaustive(spec: PredictiveSpec) -> RuleDesign:
    finals = final_sizes(spec, spec.search.step) if spec.searches_size else spec.totals[-1:]
    rows: list[ThresholdPair] = []
    found: list[ThresholdPair] = []
    least, objective = math.inf, Setting.of(spec).objective
    for bound, final in track(
        _hopeful_sizes(spec, finals) if spec.searches_size else [(0, finals[0])], "Sample sizes"
    ):
        if bound > least + 1e-7 or (found and spec.search.objective == "n_max"):
            break
        rules = PredictiveRules.of(spec, _ending_at(spec, final))
        rows += (candidates := rules.candidates(spec.theta_t, spec.theta_l))
        if best := rules.best(candidates):
            found.append(best)
            least = min(least, getattr(best, objective))
    best = min(found, key=lambda row: (round(getattr(row, objective), 9), row.total), default=None)
    if best:
        design = PredictiveRules.of(spec, _ending_at(spec, best.total)).design(best.theta_t, best.theta_l)
        design.warnings = size_warnings(spec, best.total) if spec.searches_size else []
    else:
        design = rules.design(spec.theta_t, spec.theta_l).failed("no_feasible_design", *_why_not(spec, rows))
    design.profiles = [_profile(spec, rows, found, best)]
    return design


def _why_not(spec: PredictiveSpec, rows: list[ThresholdPair]) -> tuple[str, Miss | None]:
    def where(row: ThresholdPair) -> str:
        return f"theta_t {number(row.theta_t)} and {row.total} patients"

    targets = Setting.of(spec).targets
    best_is = BEST_EVALUATED if spec.searches_size else "the best"
    blocked = shortfall(rows, getattr, where, dict(reversed(targets.items())), best_is)
    miss, clause = blocked or (None, "meets both targets")
    if spec.searches_size:
        return f"No predictive design up to {spec.search.n_max} patients {clause}. Raise search.n_max.", miss
    change = "Increase the maximum sample size, or search for it with search.n_min and n_max"
    return f"No predictive design at these looks {clause}. {change}.", miss


def _profile(
    spec: PredictiveSpec, rows: list[ThresholdPair], found: list[ThresholdPair], best: ThresholdPair | None
) -> Profile:
    if not spec.searches_size:
        chosen = best.cutoff if best else None
        return Profile.by_cutoff(chosen, lambda: [row._asdict() for row in rows])
    # A size with no feasible rule is shown by its rule of lowest type-I error among those with enough power.
    power = Setting.of(spec).power
    ranked = sorted(rows, key=lambda row: (holds("power", row.power, power), -row.type1))
    by_size = {row.total: row for row in ranked + found}
    shown = [by_size[total]._asdict() for total in sorted(by_size)]
    chosen = best.total if best else None
    return Profile.by_size("The best thresholds by maximum sample size", chosen, lambda: shown)


def _rules_from(spec: PredictiveSpec, size: Size, final: bool) -> PredictiveRules:
    """The rules for one look. At an interim they predict success at the planned maximum sample size."""
    return PredictiveRules.of(spec, (size.total,) if final else (size.total, spec.totals[-1]))


def look_at(spec: PredictiveSpec, size: Size, final: bool, index: int) -> Look:
    assert spec.theta_t is not None
    rules = _rules_from(spec, size, final)
    return rules.setting.look_as_counted(rules.rule(spec.theta_t, spec.futility_threshold).looks[0])


def score(spec: PredictiveSpec, size: Size, final: bool) -> Floats:
    assert spec.theta_t is not None
    rules = _rules_from(spec, size, final)
    values = rules.evidence if final else rules.forecast(spec.theta_t)[1][0]
    return np.log(np.maximum(values, 1e-300))[None, :: spec.hypotheses.better]


def scale(spec: PredictiveSpec, size: Size, final: bool, index: int) -> Scale:
    name = "the evidence value" if spec.nu else "P(H1 | data)"
    if not final:
        name = "the predictive probability"
    return Scale(name, ">", spec.theta_t if final else spec.theta_u, lambda: np.exp(score(spec, size, final)))


def statistics(spec: PredictiveSpec, size: Size, counts: Counts) -> dict[str, float]:
    rules = PredictiveRules.of(spec, (size.total,))
    return {"evidence_value": float(rules.evidence[rules.setting.good(counts[1], size.total)])}
