"""From the toxicity section to a boundary: Pocock's or the posterior one, calibrated or given."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...exact.beta import binomial
from ...exact.gaps import gaps, short_decimal
from ...exact.lattice import Floats
from ...exact.ties import TIE, at_least, at_most
from ...spec.checks.toxicity import toxicity_misfits
from ...spec.models import Spec
from ...spec.toxicity import Toxicity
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


def ending_at(spec: Spec, planned: Boundary, final: int) -> Boundary:
    """The boundary of a trial that ends at another size. No planned count is revised.

    An added look uses the planned threshold, raised if the false-stop probability requires it.
    """
    toxicity = spec.toxicity
    allowed = toxicity.false_stop or planned.stops(toxicity.rates["acceptable"])
    kept = bisect_right(planned.totals, final)
    found = Boundary(planned.totals[:kept], planned.counts[:kept], planned.threshold)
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
