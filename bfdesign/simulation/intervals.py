"""Trials that only estimate: each one's confidence limits, from the definitions of the methods."""

from collections import Counter

import numpy as np
from scipy import special

from ..common.progress import track
from .estimates import BATCH, Estimated, mean_size, proportion
from .question import Data
from .statistics import Array
from .tests import likeliest_control_rate


def _wilson(counts: Array, patients: int, z: float) -> Array:
    """The roots of the score test's quadratic."""
    a, b, c = patients + z * z, -(2 * counts + z * z), counts * counts / patients
    limits: Array = (-b + np.array([[-1], [1]]) * np.sqrt(b * b - 4 * a * c)) / (2 * a)
    return limits


def _of_a_rate(method: str, counts: Array, patients: int, tail: float) -> Array:
    z, rates = -special.ndtri(tail), counts / patients
    if method == "wald":
        limits: Array = rates + np.array([[-z], [z]]) * np.sqrt(rates * (1 - rates) / patients)
        return limits
    if method == "wilson":
        return _wilson(counts, patients, z)
    low = special.bdtri(np.maximum(counts - 1, 0), patients, 1 - tail)
    high = special.bdtri(np.minimum(counts, patients - 1), patients, tail)
    return np.array([np.where(counts > 0, low, 0), np.where(counts < patients, high, 1)])


def _score_limits(counts: Array, sizes: Array, z: float) -> Array:
    """Miettinen and Nurminen's limits, by bisection."""
    observed = counts[1] / sizes[1] - counts[0] / sizes[0]
    inside, outside = np.array([observed, observed]), np.array([[-1.0], [1.0]])
    for _ in range(30):
        margins = (inside + outside) / 2
        control = likeliest_control_rate(counts[0], sizes[0], counts[1], sizes[1], margins)
        variance = (
            control * (1 - control) / sizes[0] + (control + margins) * (1 - control - margins) / sizes[1]
        )
        is_inside = (observed - margins) ** 2 <= z * z * variance * sizes.sum() / (sizes.sum() - 1)
        inside, outside = np.where(is_inside, margins, inside), np.where(is_inside, outside, margins)
    return inside


def _of_a_difference(method: str, counts: Array, sizes: Array, tail: float) -> Array:
    z, rates = -special.ndtri(tail), counts / sizes[:, None]
    if method == "miettinen-nurminen":
        return _score_limits(counts, sizes, z)
    if method == "wald":
        reaches = z * np.sqrt((rates * (1 - rates) / sizes[:, None]).sum(axis=0))
    else:
        control, treatment = (_wilson(counts[arm], sizes[arm], z) - rates[arm] for arm in range(2))
        reaches = np.hypot(treatment, control[::-1])
    limits: Array = rates[1] - rates[0] + np.array([[-1], [1]]) * reaches
    return limits


def of_intervals(result: Data, trials: int, seed: int) -> dict[str, Estimated]:
    spec = result["spec"]
    exact = result["precision"]
    (look,) = result["looks"]
    sizes = np.array([look.get("control", 0), look.get("treatment", look["total"])])
    given = spec["hypotheses"].get("rates") or {"control": 0, "treatment": spec["hypotheses"]["p1"]}
    random, seen = np.random.default_rng([seed, 300]), Counter[int]()
    for start in track(range(0, trials, BATCH), "Trials"):
        control, treatment = (
            random.binomial(size, given[arm], min(BATCH, trials - start))
            for size, arm in zip(sizes, ("control", "treatment"), strict=True)
        )
        seen.update((control * (sizes[1] + 1) + treatment).tolist())
    counts, times = np.array(np.divmod(list(seen), sizes[1] + 1)), np.array(list(seen.values()))
    method, tail = spec["interval"], (1 - spec["targets"]["confidence"]) / 2
    low, high = (
        _of_a_difference(method, counts, sizes, tail)
        if sizes[0]
        else _of_a_rate(method, counts[1], sizes[1], tail)
    )
    halves, truth = (high - low) / 2, given["treatment"] - given["control"]
    figures = {
        "expected_half_width": mean_size(
            [0, *times.tolist(), 0], [0, *halves.tolist(), 1], exact["expected_half_width"], None
        ),
        "coverage": proportion(
            int(times @ ((low <= truth + 1e-9) & (truth - 1e-9 <= high))), trials, exact["coverage"]
        ),
    }
    if target := spec["targets"].get("half_width"):
        narrow = int(times @ ((halves > 0) & (halves <= target * (1 + 1e-9))))
        figures["probability"] = proportion(narrow, trials, exact["probability"])
    return {f"precision.{name}": figure for name, figure in figures.items()}
