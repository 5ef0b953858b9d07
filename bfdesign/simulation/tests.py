"""The two-arm significance tests for every pair of counts, from their definitions."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .question import Data, better
from .statistics import Array


def _log_ways(of: int, chosen: NDArray[np.int64] | int) -> Array:
    logs: Array = -np.log(of + 1) - special.betaln(chosen + 1, of - chosen + 1)
    return logs


def _fisher(control: int, treatment: int, two_sided: bool) -> Array:
    p_values, patients = np.empty((control + 1, treatment + 1)), control + treatment
    for total in range(patients + 1):
        treated = np.arange(max(0, total - control), min(total, treatment) + 1)[::-1]
        masses = np.exp(
            _log_ways(treatment, treated) + _log_ways(control, total - treated) - _log_ways(patients, total)
        )
        if two_sided:
            rising = np.sort(masses)
            no_likelier = np.searchsorted(rising, masses * (1 + 1e-7), side="right")
            p_values[total - treated, treated] = rising.cumsum()[no_likelier - 1]
        else:
            p_values[total - treated, treated] = masses.cumsum()
    return p_values


def likeliest_control_rate(
    in_control: Array, control: int, in_treatment: Array, treatment: int, margin: Array
) -> Array:
    """The control rate with the greatest likelihood at this difference, by bisection on the slope."""
    if not margin.any():
        pooled: Array = (in_control + in_treatment) / (control + treatment)
        return pooled
    low, high = np.maximum(0, -margin), np.minimum(1, 1 - margin)
    for _ in range(46):
        rate = (low + high) / 2
        other = rate + margin
        slope = (in_control - control * rate) * other * (1 - other)
        slope = slope + (in_treatment - treatment * other) * rate * (1 - rate)
        low, high = np.where(slope > 0, rate, low), np.where(slope > 0, high, rate)
    return np.asarray((low + high) / 2)


def _z(name: str, control: int, treatment: int, margin: float) -> Array:
    first, second = np.arange(control + 1)[:, None] / control, np.arange(treatment + 1) / treatment
    excess = (second - first - margin).round(14)
    if name == "yates":
        excess = np.sign(excess) * np.maximum(np.abs(excess) - 0.5 / control - 0.5 / treatment, 0)
    if name != "wald":
        first = likeliest_control_rate(
            first * control, control, second * treatment, treatment, np.array(margin)
        )
        second = first + margin
    variance = first * (1 - first) / control + second * (1 - second) / treatment
    z: Array = excess / np.sqrt(np.maximum(variance, 1e-200))
    return z


def compared_value(spec: Data, control: int, treatment: int) -> Array:
    """The z, difference or p-value that a look compares with its cut-offs, by responders in each arm."""
    name, hypotheses = spec["statistic"], spec["hypotheses"]
    two_sided = hypotheses.get("test") == "two-sided"
    if name in ("fisher", "boschloo"):
        values = _fisher(control, treatment, two_sided)
    elif name == "difference":
        values = np.arange(treatment + 1) / treatment - np.arange(control + 1)[:, None] / control
    else:
        values = _z(name, control, treatment, hypotheses.get("margin", 0))
    values = np.abs(values) if two_sided else values
    if name in ("chi-square", "yates", "wald"):
        values = special.erfc(values / np.sqrt(2)) / (1 if two_sided else 2)
    return values[:: better(spec), :: better(spec)]
