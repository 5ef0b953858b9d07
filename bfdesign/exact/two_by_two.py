"""Tests and confidence limits for two observed rates."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from .beta import log_choose
from .lattice import Counts, Floats, Integers, Size, exp_in_place

# Tables whose probabilities differ by less than this share are equally likely, as in R, SAS and SciPy.
EQUALLY_LIKELY = 1e-7
Limits = tuple[float, float]


def restricted_rates(
    size: Size, control: Floats, treatment: Floats, margin: float | Floats
) -> tuple[Floats, Floats]:
    """The maximum likelihood control and treatment rates, restricted to differ by the margin.

    The treatment rate is a root of a cubic (Farrington and Manning 1990). With no margin, both are the pooled
    rate.
    """
    if not np.any(margin):
        pooled = (size.control * control + size.treatment * treatment) / size.total
        return pooled, pooled
    share = size.treatment / size.total
    pooled = share * treatment + (1 - share) * control
    # The cubic is p³ + 3·b·p² + 3·c·p + 2·d.
    b = -(1 + pooled + margin * (1 + share)) / 3
    c = (pooled + margin + share * margin * (margin + 2 * treatment)) / 3
    d = -share * treatment * margin * (1 + margin) / 2
    radius = np.sqrt(np.maximum(b * b - c, 1e-200))
    cosine = np.clip((b * (b * b - 1.5 * c) + d) / (radius * radius * radius), -1, 1)
    root = 2 * radius * np.cos((math.pi + np.arccos(cosine)) / 3) - b
    in_treatment = np.clip(root, np.maximum(margin, 0), np.minimum(1 + margin, 1))
    return in_treatment - margin, in_treatment


def variance(size: Size, control: Floats, treatment: Floats) -> Floats:
    """The variance of the observed difference at these true rates."""
    return control * (1 - control) / size.control + treatment * (1 - treatment) / size.treatment


def standardised(excess: Floats, variances: Floats) -> Floats:
    """A z statistic. With no variance it is 0 if the excess is, and otherwise infinite."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.abs(excess) < 1e-14, 0.0, excess / np.sqrt(np.maximum(variances, 0)))


def score_z(size: Size, control: Floats, treatment: Floats, margin: float | Floats = 0.0) -> Floats:
    """The score statistic for treatment − control = margin. With none, its square is Pearson's chi-square."""
    null_rates = restricted_rates(size, control, treatment, margin)
    return standardised(treatment - control - margin, variance(size, *null_rates))


def yates_z(size: Size, control: Floats, treatment: Floats, margin: float = 0.0) -> Floats:
    """The score statistic with Yates's continuity correction, which moves it towards 0 but not past it."""
    excess, correction = treatment - control - margin, (1 / size.control + 1 / size.treatment) / 2
    corrected = np.sign(excess) * np.maximum(np.abs(excess) - correction, 0)
    return standardised(corrected, variance(size, *restricted_rates(size, control, treatment, margin)))


def wald_z(size: Size, control: Floats, treatment: Floats, margin: float = 0.0) -> Floats:
    """The Wald statistic, whose variance is that at the observed rates."""
    return standardised(treatment - control - margin, variance(size, control, treatment))


def _observed_rates(size: Size, counts: Counts) -> tuple[Floats, Floats]:
    return np.array(counts[0] / size.control), np.array(counts[1] / size.treatment)


def chi_square_p(size: Size, counts: Counts) -> float:
    """The two-sided p-value of Pearson's test, with no continuity correction."""
    return float(2 * special.ndtr(-np.abs(score_z(size, *_observed_rates(size, counts)))))


def two_sided_fisher_ps(size: Size, responders: Integers) -> Floats:
    """Fisher's two-sided p-values, with a row for each total of responders and a column for the treated.

    A p-value is the probability of the tables with the same total that are no more likely than the observed
    one. Cells that no table can have hold a p-value near 0.
    """
    in_control = responders[:, None] - np.arange(size.treatment + 1)
    control_ways = np.concatenate(([-np.inf], log_choose(size.control), [-np.inf])).take(
        in_control + 1, mode="clip"
    )
    masses = exp_in_place(
        control_ways + log_choose(size.treatment) - log_choose(size.total)[responders, None]
    )
    order = masses.argsort(axis=1)
    rising = np.take_along_axis(masses, order, axis=1)
    sums = rising.cumsum(axis=1)
    # A table that ties with the next one takes the sum at the end of their run.
    sums[:, :-1][rising[:, 1:] <= rising[:, :-1] * (1 + EQUALLY_LIKELY)] = np.inf
    sums = np.minimum.accumulate(sums[:, ::-1], axis=1)[:, ::-1]
    np.put_along_axis(masses, order, sums / sums[:, -1:], axis=1)
    return masses


def fisher_p(size: Size, counts: Counts) -> float:
    """The two-sided p-value of Fisher's exact test."""
    return float(two_sided_fisher_ps(size, np.array([sum(counts)]))[0, counts[1]])


def _inverted(z_at: Callable[[float], float], low: float, high: float, size: Size, level: float) -> Limits:
    """The range in which a falling z statistic is not significant, with its variance times N/(N − 1)."""
    critical = -special.ndtri((1 - level) / 2) * math.sqrt(size.total / (size.total - 1))

    def where_z_is(value: float) -> float:
        below, above = low, high
        for _ in range(50):
            middle = (below + above) / 2
            below, above = (middle, above) if z_at(middle) > value else (below, middle)
        return (below + above) / 2

    return where_z_is(critical), where_z_is(-critical)


def odds_ratio_limits(size: Size, counts: Counts, level: float) -> Limits:
    """The two-sided score limits of Miettinen and Nurminen (1985) for the odds of treatment over control."""
    responders, others = sum(counts), (size.control - counts[0], size.treatment - counts[1])
    if responders in (0, size.total):
        return 0.0, math.inf

    def z_at(log_ratio: float) -> float:
        ratio = math.exp(log_ratio)
        # The most likely odds of control at this ratio are the positive root of a quadratic.
        square = ratio * (size.total - responders)
        linear = size.control - responders + ratio * (size.treatment - responders)
        root = math.sqrt(linear**2 + 4 * square * responders)
        odds = 2 * responders / (linear + root) if linear > 0 else (root - linear) / (2 * square)
        arms = (size.control, odds), (size.treatment, ratio * odds)
        spread = sum((1 + each) ** 2 / (patients * each) for patients, each in arms)
        excess = (counts[1] - others[1] * ratio * odds) / (1 + ratio * odds)
        return excess * math.sqrt(spread)

    low, high = _inverted(z_at, -25, 25, size, level)
    has_low, has_high = counts[1] and others[0], counts[0] and others[1]
    return math.exp(low) if has_low else 0.0, math.exp(high) if has_high else math.inf


def ratio_limits(size: Size, counts: Counts, level: float) -> Limits:
    """The two-sided score limits of Miettinen and Nurminen (1985) for treatment / control."""
    control, treatment = _observed_rates(size, counts)
    responders = sum(counts)

    def z_at(log_ratio: float) -> float:
        ratio = math.exp(log_ratio)
        # The most likely control rate at this ratio is the smaller root of a quadratic.
        linear = (size.treatment + counts[0]) * ratio + size.control + counts[1]
        discriminant = max(linear**2 - 4 * size.total * ratio * responders, 0)
        in_control = 2 * responders / (linear + math.sqrt(discriminant))
        in_treatment = ratio * in_control
        spread = in_treatment * (1 - in_treatment) / size.treatment
        spread += ratio**2 * in_control * (1 - in_control) / size.control
        return float(standardised(treatment - ratio * control, np.array(spread)))

    low, high = _inverted(z_at, -25, 25, size, level)
    return math.exp(low) if counts[1] else 0.0, math.exp(high) if counts[0] else math.inf
