"""From the toxicity section to a boundary: Pocock's or the posterior one, calibrated or given."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ...exact.beta import binomial
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Floats, Size
from ...exact.ties import TIE, at_least, at_most
from ...spec.checks.toxicity import toxicity_misfits
from ...spec.models import Spec
from ...spec.toxicity import Toxicity
from ...spec.values.compounds import Looks, Schedule
from .endings import Boundary


def _statistic(toxicity: Toxicity, patients: int) -> Floats:
    """By count: the binomial p-value, which falls, or the posterior probability, which rises."""
    acceptable = toxicity.rates["acceptable"]
    if toxicity.prior:
        return toxicity.prior.posterior_above(patients, acceptable)
    return np.cumsum(binomial(patients, acceptable)[::-1])[::-1]


def _fewest(toxicity: Toxicity, values: Floats, threshold: float) -> int | None:
    """The smallest count that meets the threshold, or None. A trial with no toxicity never stops."""
    stops = (at_least if toxicity.prior else at_most)(values[1:], threshold)
    return int(stops.argmax()) + 1 if stops.any() else None


def boundary_for(spec: Spec, looks: Sequence[int]) -> Boundary:
    toxicity, totals = spec.toxicity, spec.toxicity.totals(looks)
    if problems := list(toxicity_misfits(spec, looks)):
        raise spec.source.error(problems)
    if toxicity.boundary:
        return Boundary(totals, toxicity.boundary)
    values = [_statistic(toxicity, total) for total in totals]

    def at(threshold: float) -> Boundary:
        return Boundary(totals, tuple(_fewest(toxicity, each, threshold) for each in values), threshold)

    if toxicity.threshold:
        return at(toxicity.threshold)
    choices = gaps(np.concatenate(values), 0, 1)[:: -1 if toxicity.prior else 1]
    allowed = toxicity.false_stop
    assert allowed
    too_wide = bisect_left(choices, True, key=lambda gap: not _holds(toxicity, at(gap.mean()), allowed))
    return at(short_decimal(choices[max(too_wide - 1, 0)] * [1, 1 - TIE]))


def _holds(toxicity: Toxicity, boundary: Boundary, false_stop: float) -> bool:
    return at_most(boundary.stops(toxicity.rates["acceptable"]), false_stop)


def up_to(boundary: Boundary, final: int) -> Boundary:
    kept = bisect_right(boundary.totals, final)
    return Boundary(boundary.totals[:kept], boundary.counts[:kept], boundary.threshold)


def ending_at(spec: Spec, planned: Boundary, final: int) -> Boundary:
    """The boundary of a trial that ends at another size. No planned count is revised.

    An added look uses the planned threshold, raised if the false-stop probability requires it.
    """
    toxicity = spec.toxicity
    allowed = toxicity.false_stop or planned.stops(toxicity.rates["acceptable"])
    found = up_to(planned, final)
    for total in toxicity.totals([final]):
        if total not in found.totals and (total == final or total > planned.totals[-1]):
            found = _with_look(toxicity, found, total, allowed)
    return found


def _with_look(toxicity: Toxicity, earlier: Boundary, total: int, allowed: float) -> Boundary:
    def adding(count: int | None) -> Boundary:
        return replace(earlier, totals=(*earlier.totals, total), counts=(*earlier.counts, count))

    # Counts that were given have no criterion, but more patients never stop at fewer toxicities.
    least: int | None = max(filter(None, earlier.counts), default=1)
    if earlier.threshold:
        least = _fewest(toxicity, _statistic(toxicity, total), earlier.threshold)
    counts = range(least or total + 1, total + 1)
    first = bisect_left(counts, True, key=lambda count: _holds(toxicity, adding(count), allowed))
    return adding(counts[first] if first < len(counts) else None)


def _spaced(looks: Looks | None, planned_end: int, final: int) -> range:
    """The looks that go on at an even spacing. A list may end off that spacing, at the plan's end."""
    if isinstance(looks, Schedule):
        return range(looks.first, final, looks.every)
    totals = [look.total if isinstance(look, Size) else look for look in looks or ()]
    for listed in (totals, [total for total in totals if total != planned_end]):
        # Two looks alone show a spacing only if the first has it too.
        steps = set(np.diff(listed if len(listed) > 2 else [0, *listed]).tolist())
        if len(listed) > 1 and len(steps) == 1:
            return range(listed[0], final, steps.pop())
    return range(0)


def added_looks(spec: Spec, stood: Boundary, planned_end: int, final: int) -> list[int]:
    """The looks for toxicity that an amendment to this final size adds."""
    looks = spec.looks if spec.required_sections == ("toxicity",) else spec.toxicity.looks
    later = {*_spaced(looks, planned_end, final), *spec.toxicity.totals([final])}
    return sorted(({total for total in later if total > stood.totals[-1]} | {final}) - set(stood.totals))


def amended(
    spec: Spec, stood: Boundary, added: Sequence[int], counts: Sequence[int | None] | None
) -> Boundary:
    """The boundary with more looks. Unless their `counts` are given, they use the planned criterion.

    If the spec limits the false stops, the added looks share the least strict threshold within that limit.
    """
    toxicity = spec.toxicity

    def adding(more: Iterable[int | None]) -> Boundary:
        return replace(stood, totals=(*stood.totals, *added), counts=(*stood.counts, *more))

    if counts is not None or not added:
        return adding(counts or ())
    assert stood.threshold
    values = [_statistic(toxicity, total) for total in added]

    def at(threshold: float) -> Boundary:
        return adding(_fewest(toxicity, each, threshold) for each in values)

    if not (allowed := toxicity.false_stop):
        return at(stood.threshold)
    side = 1 if toxicity.prior else -1
    stricter = [
        each for each in np.unique(np.concatenate(values))[::side] if side * (each - stood.threshold) > 0
    ]
    thresholds = [stood.threshold, *stricter]
    first = bisect_left(thresholds, True, key=lambda each: _holds(toxicity, at(each), allowed))
    return at(thresholds[first]) if first < len(thresholds) else adding([None] * len(added))
