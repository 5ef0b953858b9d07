"""The probability that each treatment is selected.

Selection is among the treatments that succeed. An earlier success beats a later one, and at the same look
more responders win. Those fewer than `lead` behind the best make a close call, with an equal chance for each
(Simon, Wittes and Ellenberg 1985; Sargent and Goldberg 2001).
"""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from ...exact.lattice import Floats, nonzero_span
from .paths import AlongPaths, PathLook

_NEGLIGIBLE = 1e-16
_CELLS_AT_ONCE = 100_000
_gauss_legendre = cache(np.polynomial.legendre.leggauss)


def lead_in_responders(lead: float, patients: int) -> int:
    """The smallest lead that is clear. A `lead` below 1 is a difference in rates, which must be exceeded."""
    return int(lead) if lead >= 1 else math.floor(lead * patients + 1e-9) + 1


def _with_the_others(own: Floats, factors: Floats, copies: Sequence[int]) -> Floats:
    """By kind of treatment and path: the sum over counts of `own` times all other treatments' factors."""
    products = own.copy()
    for kind, product in enumerate(products):
        for other, count in enumerate(copies):
            for _ in range(count - (other == kind)):
                product *= factors[other]
    sums: Floats = products.sum(axis=-1)
    return sums


def _at_one_look(succeeding: Floats, without_success: Floats, copies: Sequence[int], lead: int) -> Floats:
    """The probabilities of selection and of clear selection, by kind of treatment and path.

    The last axis is the best count. A close call among n has the weight 1/n, the integral of t^(n − 1)
    from 0 to 1, and a few Gauss–Legendre points integrate that exactly.
    """
    up_to = succeeding.cumsum(axis=-1)
    far_behind = np.zeros_like(up_to)
    far_behind[..., lead:] = up_to[..., :-lead]
    close = up_to - far_behind
    out_of_the_race = far_behind + without_success[..., None]
    points, weights = _gauss_legendre((sum(copies) + 1) // 2)
    selected = np.zeros(succeeding.shape[:-1])
    for point, weight in zip((points + 1) / 2, weights / 2, strict=True):
        selected += weight * _with_the_others(close, out_of_the_race + point * close, copies)
        if lead > 1:  # Take away the cases in which no treatment has the best count itself.
            behind = close - succeeding
            selected -= weight * _with_the_others(behind, out_of_the_race + point * behind, copies)
    return np.array([selected, _with_the_others(succeeding, out_of_the_race, copies)])


def selection(
    stages: Sequence[PathLook], courses: Sequence[AlongPaths], lead: float, better: int
) -> tuple[list[float], list[float]]:
    """For each treatment, the probability that it is selected, and that it is selected with no close call."""
    kinds: Mapping[AlongPaths, int] = Counter(courses)
    copies, found = list(kinds.values()), np.zeros((2, len(kinds)))
    for index, stage in enumerate(stages):
        if not stage.look.efficacy.any():
            continue
        masses, patients = stage.paths.masses, stage.look.size.treatment
        likely = np.flatnonzero(masses * sum(kind.succeeded[index] for kind in kinds) > _NEGLIGIBLE)
        # Paths that end in the same count succeed with the same responders, and few of those are likely.
        likely = likely[np.lexsort((masses[likely], stage.paths.counts[likely]))]
        for paths in np.array_split(likely, 1 + likely.size * (patients + 1) // _CELLS_AT_ONCE):
            span = nonzero_span(stage.look.efficacy[np.unique(stage.paths.counts[paths])].sum(axis=0))
            succeeding = np.array([kind.succeeding(index, paths, span) for kind in kinds])
            span = nonzero_span((masses[paths] @ succeeding).max(axis=0) > _NEGLIGIBLE)
            succeeding = succeeding[..., span][..., ::better]
            without_success = np.array([1 - kind.succeeded[index][paths] for kind in kinds])
            by_path = _at_one_look(succeeding, without_success, copies, lead_in_responders(lead, patients))
            found += by_path @ masses[paths]
    selected, clear = np.clip(found, 0, 1)[:, [list(kinds).index(course) for course in courses]].tolist()
    return selected, clear
