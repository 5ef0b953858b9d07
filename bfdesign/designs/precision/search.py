"""The smallest size whose confidence interval is narrow enough, as planned and often enough."""

from bisect import bisect_left
from functools import cache, partial

from ...common.figures import figure
from ...common.wording import counted, number
from ...exact.lattice import SMALL
from ...exact.precision import half_width, is_likely_narrow, widths
from ...exact.ties import at_most
from ...result import Profile, Row
from ...result.model import Reason
from ...search.allowed_sizes import final_sizes, size_warnings
from ...search.design import Design
from ...search.table import size_columns, thinned
from ...trial.kinds import Estimation
from ...trial.scenarios import expected_rates
from ...trial.toxicity.boundary import boundary_for
from .spec import PrecisionSpec

# A design without a target for the probability names the size that has this one, as do so many after it.
_LIKELY, _SUSTAIN = 0.9, 10
_ROWS = 40


def find_design(spec: PrecisionSpec) -> Design:
    targets, search = spec.targets, spec.search
    totals = final_sizes(spec, search.step)
    narrow = total = None
    if not spec.sizes:
        narrow = total = _first_narrow(spec, totals)
        if narrow and targets.probability:
            total = _first_likely(spec, narrow, totals[-1], targets.probability, search.sustain)
    profiles = (
        [] if spec.sizes else [Profile.by_size("By sample size", total, partial(_rows, spec, totals, total))]
    )
    if not (spec.sizes or total):
        reason = Reason(code="no_feasible_fixed", message=_why_not(spec, totals[-1], narrow))
        return Design(None, {}, profiles=profiles, reason=reason)
    size = spec.size_of(total) if total else spec.sizes[0]
    toxicity = boundary_for(spec, [size.total]) if spec.toxicity.is_given else None
    found = {"likely_narrow": _likely_size(spec)} if targets.half_width and not targets.probability else {}
    trial = Estimation(size, spec.group_names, spec.confidence, toxicity)
    return Design(trial, {}, found, profiles, size_warnings(spec, total) if total else ())


def _half_width(spec: PrecisionSpec, total: int) -> float:
    return half_width(spec.size_of(total), expected_rates(spec), spec.confidence)


def _first_narrow(spec: PrecisionSpec, totals: range) -> int | None:
    """At the expected rates, the half-width falls with every patient."""
    target = spec.targets.half_width or 0
    first = bisect_left(totals, True, key=lambda total: at_most(_half_width(spec, total), target))
    return totals[first] if first < len(totals) else None


def _first_likely(spec: PrecisionSpec, first: int, last: int, least: float, sustain: int) -> int | None:
    """The smallest size that starts a run with that probability. Each run is tried from its far end."""
    rates, target, step = expected_rates(spec), spec.targets.half_width or 0, spec.search.step

    @cache
    def fails(total: int) -> bool:
        return not is_likely_narrow(spec.size_of(total), rates, spec.confidence, target, least)

    while first <= last:
        run = range(first, first + (sustain + 1) * step, step)
        if not (failed := next(filter(fails, reversed(run)), None)):
            return first
        first = failed + step
    return None


def _likely_size(spec: PrecisionSpec) -> dict[str, float | None]:
    """What the spec would give with a target for the probability, whatever its limits on the size."""
    totals = range(spec.search.step, spec.default_search().n_max + 1, spec.search.step)
    narrow = _first_narrow(spec, totals)
    return {
        "probability": _LIKELY,
        "total": narrow and _first_likely(spec, narrow, totals[-1], _LIKELY, _SUSTAIN),
    }


def _why_not(spec: PrecisionSpec, most: int, narrow: int | None) -> str:
    target, rates = spec.targets.half_width or 0, expected_rates(spec)
    larger = "Raise search.n_max or relax" if most < spec.default_search().n_max else "Relax"
    if not narrow:
        return (
            f"No size up to {most} patients has a half-width of at most {number(target)}; at {most} it is "
            f"{figure('half_width', _half_width(spec, most), target)}. {larger} the target."
        )
    there = widths(spec.size_of(most), rates, spec.confidence, target).probability
    sustained = f", as must the next {counted(spec.search.sustain, 'size')}" if spec.search.sustain else ""
    return (
        f"No size up to {most} patients has that half-width with a probability of "
        f"{number(spec.targets.probability or 0)}{sustained}; at {most} it is "
        f"{figure('probability', there)}. "
        f"{larger} a target."
    )


def _rows(spec: PrecisionSpec, totals: range, chosen: int | None) -> list[Row]:
    """Sizes around the chosen one. Where the sums over all outcomes would take long, only the half-width."""
    middle = chosen or totals[-1]
    near = [total for total in totals if 0.5 * middle <= total <= 1.5 * middle + 2 * totals.step]
    rows: list[Row] = []
    for total in thinned(near, _ROWS, [middle]):
        size, sums = spec.size_of(total), {}
        if size.outcomes <= SMALL // 4:
            sums = widths(size, expected_rates(spec), spec.confidence, spec.targets.half_width)._asdict()
        rows.append({**size_columns(size), "half_width": _half_width(spec, total), **sums})
    return rows
