"""The frequentist type-I error: the maximum rejection probability over the whole null set.

The rejection probability is a polynomial in the true rates. On the scale arcsin √p an estimated rate has the
same standard error everywhere, and no probability can vary on a finer scale than that. So a grid of four
points per standard error shows every peak, and the grid is then refined around each peak that could be the
highest.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .beta import binomial, log_choose
from .lattice import SMALL, Floats, Size, by_total, exp_in_place, nonzero_span, sum_by_total
from .mass import Rates
from .paths import advance
from .rule import Rule

_ZOOM = np.linspace(-1, 1, 17)
_MOST_PEAKS = 24
_RATES_AT_ONCE = 40
# A large lattice is worked through in strips, so that no copy of it is needed.
_ROWS_AT_ONCE = 128


@dataclass(frozen=True)
class Null:
    """A null set: its boundary (`edge`), alone (side 0) or with all below it (side −1) or above it (side 1).

    The edge is a rate for one arm, and treatment − control for two, whose control rate lies in `controls`.
    """

    edge: float
    side: int
    controls: tuple[float, float] = (0.0, 1.0)
    # The other half of an equivalence test's null set.
    other: "Null | None" = None

    @property
    def controls_on_edge(self) -> tuple[float, float]:
        """The range of control rates that have a treatment rate on the boundary of H0.

        If there are none, the lower end exceeds the upper.
        """
        return max(self.controls[0], -self.edge), min(self.controls[1], round(1 - self.edge, 15))

    @property
    def has_edge(self) -> bool:
        return self.controls_on_edge[0] <= self.controls_on_edge[1]

    def on_edge(self, control: float) -> Rates:
        """The point on the boundary of H0 that has this control rate."""
        return Rates(min(max(control + self.edge, 0), 1), control)

    def nearest(self, size: Size, rates: Rates) -> Rates:
        """The point on the boundary of H0 that is about the hardest to distinguish from these rates."""
        if not size.control:
            return Rates(self.edge)
        pooled = (size.control * rates.control + size.treatment * (rates.treatment - self.edge)) / size.total
        return self.on_edge(float(np.clip(pooled, *self.controls_on_edge)))


@dataclass(frozen=True)
class Supremum:
    value: float
    at: Rates


def type1_supremum(rule: Rule, null: Null) -> Supremum:
    rejects, halves = rejection_given_final_counts(rule), filter(None, (null, null.other))
    return max((_supremum(rejects, rule.final.size, half) for half in halves), key=lambda found: found.value)


def _supremum(rejects: Floats, size: Size, null: Null) -> Supremum:
    edge_is_worst = not null.side or is_monotone(rejects, -null.side)
    if not size.control:
        low = null.edge if edge_is_worst or null.side > 0 else 0
        high = null.edge if edge_is_worst or null.side < 0 else 1
        span = nonzero_span(rejects[0])
        value, rate = maximise(
            lambda p: binomial(size.total, p, span) @ rejects[0, span], low, high, size.total
        )
        return Supremum(value, Rates(rate))
    on_edge = _on_edge(rejects, size, null)
    return on_edge if edge_is_worst else _inside(rejects, size, null, on_edge)


def rejection_given_final_counts(rule: Rule) -> Floats:
    """P(rejection | final counts), as if stopped trials kept enrolling: the Bernstein coefficients."""
    rejects, size = None, rule.looks[0].size
    for index, look in enumerate(rule.looks):
        if look is rule.final or look.rejects.any():
            here = np.asarray(rule.arriving(index, look.rejects), dtype=float)
            rejects = here if rejects is None else here + advance(rejects, size, look.size)
            size = look.size
    assert rejects is not None
    return rejects


def is_monotone(rejects: Floats, direction: int) -> bool:
    """Whether rejection rises (direction 1) or falls with treatment responders, and control the other way."""
    oriented = rejects[::direction, ::direction]
    strips = (oriented[start : start + _ROWS_AT_ONCE + 1] for start in range(0, len(oriented), _ROWS_AT_ONCE))
    return all(
        np.diff(each, axis=1).min() >= -1e-10 and np.diff(each, axis=0).max(initial=0) <= 1e-10
        for each in strips
    )


def _given_total(rejects: Floats, size: Size) -> Floats:
    """The rejection probability given the total responders, whose split between arms is hypergeometric."""
    found, all_ways = np.zeros(size.total + 1), by_total(log_choose(size.total), size.shape)
    for start in range(0, size.control + 1, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        masses = exp_in_place(
            log_choose(size.control)[rows, None] + log_choose(size.treatment) - all_ways[rows]
        )
        sums = sum_by_total(rejects[rows] * masses)
        found[start : start + sums.size] += sums
    return found


def _likely_counts(patients: int, rates: Floats) -> slice:
    """The counts outside which each tail is under 1e-22 at all these rates, by Bernstein's inequality."""
    reach = np.sqrt(102 * patients * np.abs(rates * (1 - rates))) + 34
    first, last = (patients * rates - reach).min(), (patients * rates + reach).max()
    return slice(max(math.floor(first), 0), math.ceil(last) + 1)


def _at_nearby_rates(rejects: Floats, size: Size, control: Floats, treatment: Floats) -> Floats:
    rows, columns = _likely_counts(size.control, control), _likely_counts(size.treatment, treatment)
    by_treatment = binomial(size.control, control, rows) @ rejects[rows, columns]
    summed: Floats = np.einsum("ij,ij->i", by_treatment, binomial(size.treatment, treatment, columns))
    return summed


def _on_edge(rejects: Floats, size: Size, null: Null) -> Supremum:
    if difference := null.edge:
        at_once = _RATES_AT_ONCE if size.outcomes > SMALL else SMALL

        def rate(control: Floats) -> Floats:
            found, order = np.empty(control.size), np.argsort(control)
            for start in range(0, control.size, at_once):
                places = order[start : start + at_once]
                found[places] = _at_nearby_rates(rejects, size, control[places], control[places] + difference)
            return found

    else:  # With one rate in both arms the total is sufficient.
        given_total = _given_total(rejects, size)

        def rate(control: Floats) -> Floats:
            return binomial(size.total, control) @ given_total

    value, control = maximise(rate, *null.controls_on_edge, size.total)
    return Supremum(value, null.on_edge(control))


def _angles(patients: int) -> Floats:
    points = math.ceil(4 * math.pi * math.sqrt(patients)) + 8
    return np.arange(points + 1.0) * (math.pi / 2 / points)


def maximise(rate: Callable[[Floats], Floats], low: float, high: float, patients: int) -> tuple[float, float]:
    """The greatest value of a rejection rate between two true rates, and where it is."""
    if low == high:
        return float(rate(np.array([low]))[0]), low

    def place(angles: Floats) -> Floats:
        rates: Floats = low + (high - low) * np.sin(angles) ** 2
        return rates

    angles = _angles(patients)
    values = rate(place(angles))
    padded = np.concatenate((values[1:2], values, values[-2:-1]))
    before, after = values - padded[:-2], values - padded[2:]
    # A peak rises above its grid point by about an eighth of the second difference.
    reach = np.where((before >= 0) & (after >= 0), values + before + after, -1)
    peaks = np.argsort(-reach, kind="stable")[:_MOST_PEAKS]
    centres, step = angles[peaks[reach[peaks] >= values.max()]], angles[1]
    for _ in range(4):
        around = centres[:, None] + step * _ZOOM
        values = rate(place(around.ravel())).reshape(around.shape)
        centres, step = around[np.arange(centres.size), values.argmax(axis=1)], step / 8
    return float(values.max()), float(place(centres)[values.max(axis=1).argmax()])


def highest_point(rate: Callable[[float], float], low: float, high: float, patients: int) -> float:
    """The true rate at which a rejection rate that is slow to compute is greatest.

    The Chebyshev coefficient of degree k falls like exp(−k²/2n) with n patients. So an interpolation in
    4.5·√n points is within about 1e-9 everywhere, and is maximised in its place.
    """
    if low == high:
        return low
    points = 8 * math.ceil(4.5 * math.sqrt(patients) / 8)  # Neighbouring sizes then share their rates.
    curve = np.polynomial.Chebyshev.interpolate(np.vectorize(rate, [float]), points, (low, high))
    return maximise(curve, low, high, patients)[1]


def _inside(rejects: Floats, size: Size, null: Null, best: Supremum) -> Supremum:
    """The greater of the maximum on the boundary of H0 and the local maxima in its interior."""

    low, high = null.controls

    def surface(control_angles: Floats, treatment_angles: Floats) -> Floats:
        control, treatment = low + (high - low) * np.sin(control_angles) ** 2, np.sin(treatment_angles) ** 2
        values = binomial(size.control, control) @ rejects @ binomial(size.treatment, treatment).T
        return np.where(null.side * (treatment - control[:, None] - null.edge) >= 0, values, -1.0)

    rows, columns = _angles(size.control), _angles(size.treatment)
    values = surface(rows if high > low else rows[:1], columns)
    padded = np.pad(values, 1, mode="reflect")
    neighbours = np.lib.stride_tricks.sliding_window_view(padded, (3, 3)).max(axis=(2, 3))
    # Between grid points no rejection rate can rise by more than 0.01.
    peaks = np.argwhere((values >= neighbours) & (values > best.value - 0.01))
    for row, column in peaks[np.argsort(-values[tuple(peaks.T)], kind="stable")[:_MOST_PEAKS]]:
        control, treatment, width = rows[row], columns[column], 3.0
        for _ in range(7):
            around = control + width * rows[1] * _ZOOM, treatment + width * columns[1] * _ZOOM
            close = surface(*around)
            i, j = np.unravel_index(close.argmax(), close.shape)
            control, treatment, width = around[0][i], around[1][j], width / 4
        if close.max() > best.value:
            at = Rates(math.sin(treatment) ** 2, low + (high - low) * math.sin(control) ** 2)
            best = Supremum(float(close.max()), at)
    return best
