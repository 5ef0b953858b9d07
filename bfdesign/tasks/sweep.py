"""Varying keys of a spec: recalibrating at each point, or holding the design."""

import math
from collections.abc import Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import NamedTuple, assert_never

from ..calibration import assess, design_of, result_of, wait_for
from ..common.progress import track
from ..common.wording import listed
from ..errors import InputError
from ..loading.spec import build
from ..result import Result, figures_of
from ..result.model import Code
from ..search.design import AsRun, Design
from ..search.targets import Miss, holds
from ..spec import limits
from ..spec.checks.common import alternative_lies_in_h1
from ..spec.models import Spec
from ..spec.reading.source import Source
from ..spec.treatments import CHOICE_KEYS
from ..trial.kinds import Arm, Basket, Estimation, Safety, Several, Trial, TwoEndpoints, with_treatments
from . import in_force
from .comparison import Digest
from .fixed_spec import pinned
from .sweep_axes import Axis, cell, whole_value
from .workers import in_order

# The keys that the rule does not depend on, once its sizes and thresholds are fixed.
_PLANNING_KEYS = (
    *("priors.design", "hypotheses.rates", "hypotheses.p1", "hypotheses.control_range", "targets"),
    *("endpoints.first.p1", "endpoints.second.p1", "odds_ratio"),
    *("interval", "reference_arm", "toxicity.unacceptable", "toxicity.odds_ratio"),
    *(*CHOICE_KEYS, "toxicity.cost", "dropout", "timeline"),
)
# The keys that --hold refuses, and that `power` can change.
_FLAGS_OF_POWER = {
    "hypotheses.p0": "--p0",
    "hypotheses.margin": "--margin",
    "hypotheses.test": "--test",
    "k": "--k",
    "k_f": "--k-f",
    "k_ce": "--k-ce",
}


class Obstacle(NamedTuple):
    """Why a point has no design, or which targets its design misses.

    If the plan was found and an amendment was not, `amendment` has its number.
    """

    code: Code
    misses: Sequence[Miss]
    amendment: int | None = None


@dataclass(frozen=True)
class Point:
    """`place` has the index of each value on its axis. A valid point of a small sweep keeps its result.

    An invalid point has no spec, unless its only fault is that the assumed rates lie in H0.
    """

    place: tuple[int, ...]
    values: dict[str, float | str]
    spec: Spec | None
    summary: Digest
    obstacle: Obstacle | None
    result: Result | None

    @property
    def assumes_h0(self) -> bool:
        """Whether a success at the assumed rates is a false one."""
        return self.spec is not None and any(alternative_lies_in_h1.run(self.spec))

    def columns(self) -> dict[str, object]:
        """The values come first, and prevail over a parameter of the same name."""
        return dict(self.values) | self.summary.columns() | self.values


@dataclass(frozen=True)
class Sweep:
    is_held: bool
    keys: list[str]
    points: list[Point]
    # The spec of the last valid point, which has the keys that were varied.
    last: Spec
    # The spec before any key was varied, which fixes a held design.
    start: Spec

    @property
    def has_results(self) -> bool:
        return any(point.result for point in self.points)

    @property
    def designs(self) -> list[Result]:
        """The results that were kept and have a design."""
        return [point.result for point in self.points if point.result and point.result.looks]

    def values_of(self, key: str) -> list[float | str]:
        axis = self.keys.index(key)
        return list({point.place[axis]: point.values[key] for point in self.points}.values())

    def ascending(self, key: str) -> list[int]:
        """The places on a key's axis: numbers by size, and other values as they were given."""
        values = self.values_of(key)
        if any(isinstance(value, str) for value in values):
            return list(range(len(values)))
        return sorted(range(len(values)), key=lambda place: float(values[place]))

    @cached_property
    def holds_a_design_in_h0(self) -> bool:
        return self.is_held and any(point.summary.looks and point.assumes_h0 for point in self.points)

    @property
    def simulated(self) -> list[Point]:
        """The points whose probabilities are not exact."""
        return [point for point in self.points if point.summary.figures.get("simulated_trials")]

    def to_dict(self) -> dict[str, object]:
        rows = [point.columns() for point in self.points]
        return {"mode": "hold" if self.is_held else "recalibrate", "keys": self.keys, "rows": rows}


def _planning_keys(spec: Spec) -> list[str]:
    """Those that the spec has a value for, and its targets."""
    hypotheses = spec.to_dict().get("hypotheses", {})
    rates = [f"hypotheses.{name}" for name in ("rates", "p1") if name in hypotheses]
    return [*(["priors.design"] if spec.design_priors else []), *rates, "targets"]


def _check_for_an_amended_trial(spec: Spec, key: str, hold: bool) -> None:
    if in_force.is_under(key, *in_force.AMENDABLE):
        return
    if key.startswith("amendments.") or in_force.is_under(key, "actual"):
        if hold:
            raise InputError(f"--vary {key}: this would change the trial that --hold keeps. Drop --hold.")
        return
    is_planning = in_force.is_under(key, *_PLANNING_KEYS)
    # The last amendment overrides these, in whole or in part.
    is_overridden = in_force.is_under(key, "targets", "priors.design") and "h0" not in key.split(".")
    if is_planning and not is_overridden:
        if hold:
            return
        remedy = "Add --hold, for the same rule under other assumptions"
    else:
        keys = ["hypotheses.rates" if spec.two_arms else "hypotheses.p1"] if not spec.joint_rates else []
        keys += ["priors.design.h1"] if spec.design_priors else []
        keys += ["targets.power"] if hold else ["targets.power", in_force.FINAL]
        remedy = f"Vary {listed(keys, 'or')}; or sweep a copy of the spec without its amendments"
    raise InputError(
        f"--vary {key}: this would change the registered plan, which an amended trial keeps. {remedy}."
    )


def check_axes(spec: Spec, axes: Sequence[Axis], hold: bool) -> None:
    keys = [axis.key for axis in axes]
    for index, key in enumerate(keys):
        if any(f"{key}.".startswith(f"{other}.") or other.startswith(f"{key}.") for other in keys[:index]):
            raise InputError(f"--vary: {key} is varied twice. Give all its values in one --vary.")
        if spec.amendments:
            _check_for_an_amended_trial(spec, key, hold)
        elif hold and not in_force.is_under(key, *_PLANNING_KEYS):
            planning = listed(_planning_keys(spec), "or")
            remedy = f"Vary {planning}; or drop --hold, and fix the sizes with looks if they should stay"
            if flag := _FLAGS_OF_POWER.get(key):
                remedy += f". To keep the sizes and thresholds at one other value, run bfdesign power {flag}"
            raise InputError(f"--vary {key}: this would change the design that --hold keeps. {remedy}.")
    if (points := math.prod(len(axis.values) for axis in axes)) > limits.SWEEP_POINTS:
        raise InputError(
            f"--vary: {points:,} points are over the limit of {limits.SWEEP_POINTS:,}. Give fewer."
        )


def sweep(base: Spec | Result, axes: Sequence[Axis], jobs: int) -> Sweep:
    """The designs over a grid, the first key varying slowest. A result's design is kept fixed."""
    hold = isinstance(base, Result)
    spec = pinned(base) if isinstance(base, Result) else base
    places = list(product(*(range(len(axis.values)) for axis in axes)))
    source = spec.source
    for axis in axes:
        source = in_force.changed(source, whole_value(axis.key, spec), {})
    amendments = base.spec.amendments if isinstance(base, Result) else None
    powers = amendments[-1].targets if amendments else None
    specs = [_spec_at(source, axes, place, hold, powers or {}) for place in track(places, "Specs")]
    _refuse_values_that_never_work(axes, places, specs)
    points = []
    held = _without_tables(design_of(spec)) if hold else None
    keeps_results = len(places) <= limits.PAGE_POINTS
    if spec.amendments and keeps_results:  # A result that is sent between processes loses its history.
        jobs = 1
    work = partial(_outcome, held, keeps_results)
    with closing(in_order(work, specs, jobs)) as found:
        for place, own in zip(track(places, "Points"), specs, strict=True):
            values = {axis.column: cell(axis.values[index]) for axis, index in zip(axes, place, strict=True)}
            if not (isinstance(own, Spec) or spec.amendments):
                own = _spec_at(source, axes, place, hold=True, powers={})
            points.append(Point(place, values, own if isinstance(own, Spec) else None, *next(found)))
    *_, last = (each for each in specs if isinstance(each, Spec))
    return Sweep(hold, [axis.column for axis in axes], points, last, spec)


def _spec_at(
    source: Source, axes: Sequence[Axis], place: tuple[int, ...], hold: bool, powers: Mapping[str, float]
) -> Spec | InputError:
    """`powers` are the targets of a held amendment, whose spec has its size in their place."""
    values = {axis.key: axis.values[index] for axis, index in zip(axes, place, strict=True)}

    def built(changes: Mapping[str, object]) -> Spec:
        changed = in_force.changed(source, changes, {key: f"--vary {key}" for key in values})
        return build(changed, skip=alternative_lies_in_h1 if hold else None)

    try:
        if not (hold and source.gives("amendments")):
            return built(values)
        judged = built({f"targets.{name}": target for name, target in powers.items()} | values)
        kept = built({key: value for key, value in values.items() if key not in in_force.POWER_KEYS})
        return kept.but(targets=judged.targets)
    except InputError as error:
        return error


def _refuse_values_that_never_work(
    axes: Sequence[Axis], places: list[tuple[int, ...]], specs: list[Spec | InputError]
) -> None:
    """Refuse a value that is invalid at every point. One that clashes only at some gives invalid rows."""
    errors: dict[str, None] = {}
    for column in range(len(axes)):
        working = {place[column] for place, spec in zip(places, specs, strict=True) if isinstance(spec, Spec)}
        errors |= {
            str(spec): None for place, spec in zip(places, specs, strict=True) if place[column] not in working
        }
    if errors:
        raise InputError("\n".join(list(errors)[:10]))


def _held_trial(trial: Trial, spec: Spec) -> Trial:
    """The trial with its rules kept, and with a point's treatments or its cohorts' rates."""
    match trial:
        case Arm():
            return with_treatments(spec, trial)
        case Several():
            return with_treatments(spec, trial.arm)
        case Safety() | TwoEndpoints():
            return trial
        case Basket() | Estimation():  # The spec fixes their sizes and any threshold.
            return design_of(spec).trial or trial
        case _:
            assert_never(trial)


def _held(design: Design, spec: Spec) -> Design:
    assert design.trial

    def held(as_run: AsRun) -> AsRun:
        return as_run._replace(trial=_held_trial(as_run.trial, spec))

    return replace(
        design,
        trial=_held_trial(design.trial, spec),
        as_run=design.as_run and held(design.as_run),
        amendments=[
            each._replace(before=held(each.before), after=each.after and held(each.after))
            for each in design.amendments
        ],
    )


def _without_tables(design: Design) -> Design:
    """A sweep shows nothing of the search, whose tables could not be sent between processes either."""
    return replace(design, profiles=(), extras={})


def _obstacle(design: Design, result: Result) -> Obstacle | None:
    if not result.reason:
        return None
    code, spec = result.reason.code, result.spec
    if result.looks:
        figures = figures_of(result)
        judged = (Miss(name, figures[name], target) for name, target in spec.all_targets.items())
        return Obstacle(code, [each for each in judged if not holds(*each)])
    if not design.amendments:
        return Obstacle(code, [design.miss] if design.miss else [])
    number = len(design.amendments)
    assert spec.amendments
    name, target = next(iter((spec.amendments[number - 1].targets or {}).items()))
    limit = design.amendments[-1].power_limit
    if limit is None or holds(name, limit, target):
        return Obstacle(code, [], number)
    return Obstacle(code, [Miss(name, limit, target)], number)


def _outcome(
    held: Design | None, keeps_result: bool, spec: Spec | InputError
) -> tuple[Digest, Obstacle | None, Result | None]:
    if isinstance(spec, InputError):
        return Digest("invalid", str(spec)), None, None
    try:
        if not held:
            wait_for(spec).announce()
        design = _held(held, spec) if held else _without_tables(design_of(spec))
        result = result_of(spec, design, assess(spec, design), warnings=[])
    except InputError as error:
        return Digest("invalid", str(error)), None, None
    return Digest.of(result), _obstacle(design, result), result if keeps_result else None
