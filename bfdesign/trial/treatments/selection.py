"""The probability that each treatment is selected, and that it is selected with no close call.

Selection is among the treatments that succeed. An earlier success beats a later one, and at the same look the
higher score wins. A close call goes to the preferred treatment, or with an equal chance to each.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...exact.lattice import Floats, Integers, nonzero_span
from ..ranking import Ranking
from .paths import AlongPaths, PathLook

_NEGLIGIBLE = 1e-16
_CELLS_AT_ONCE = 100_000
_gauss_legendre = cache(np.polynomial.legendre.leggauss)


@dataclass(frozen=True)
class _Race:
    """A treatment's chances beside a best score, by kind of treatment, path and that score.

    It has the `best` score itself, is `close` to it or has it, or is `out` by being far behind or no success.
    """

    best: Floats
    close: Floats
    out: Floats

    @property
    def behind(self) -> Floats:
        """Where all who are close are only behind a score, that score is not the best."""
        return self.close - self.best


def _race(succeeding: Floats, without_success: Floats, scores: Floats, reach: float) -> _Race:
    """The last axis of `succeeding` is that of the `scores`, which rise."""
    up_to = succeeding.cumsum(axis=-1)
    lower_scores = np.searchsorted(scores, scores - reach)
    far_behind = up_to[..., lower_scores - 1] * (lower_scores > 0)
    return _Race(succeeding, up_to - far_behind, far_behind + without_success[..., None])


def _with_the_others(own: Floats, factors: Floats, copies: Sequence[int]) -> Floats:
    """By kind of treatment and path: the sum over scores of `own` times all other treatments' factors."""
    products = own.copy()
    for kind, product in enumerate(products):
        for other, count in enumerate(copies):
            for _ in range(count - (other == kind)):
                product *= factors[other]
    sums: Floats = products.sum(axis=-1)
    return sums


def _by_lot(close: Floats, out: Floats, copies: Sequence[int]) -> Floats:
    """One of n has the chance 1/n, the integral of t^(n − 1), which Gauss–Legendre points give exactly."""
    points, weights = _gauss_legendre((sum(copies) + 1) // 2)
    chances = [_with_the_others(close, out + point * close, copies) for point in (points + 1) / 2]
    return np.tensordot(weights / 2, chances, axes=1)


def _by_preference(close: Floats, out: Floats) -> Floats:
    """A treatment is close, those before it are out, and those after it are either."""
    chances = (
        out[:place].prod(axis=0) * own * (out + close)[place + 1 :].prod(axis=0)
        for place, own in enumerate(close)
    )
    return np.array([each.sum(axis=-1) for each in chances])


def _selected(race: _Race, copies: Sequence[int], ranking: Ranking) -> Floats:
    if ranking.prefer:
        return _by_preference(race.close, race.out) - _by_preference(race.behind, race.out)
    selected = _by_lot(race.close, race.out, copies)
    if ranking.cost or ranking.lead != 1:
        selected -= _by_lot(race.behind, race.out, copies)
    return selected


def _by_responders(
    stage: PathLook, index: int, kinds: Sequence[AlongPaths], better: int
) -> Iterator[tuple[Integers, Floats, Floats]]:
    """Some of the control's paths at a time, with the likely scores and each kind's successes by score."""
    masses, patients = stage.paths.masses, stage.look.size.treatment
    likely = np.flatnonzero(masses * sum(kind.succeeded[index] for kind in kinds) > _NEGLIGIBLE)
    # Paths that end in the same count succeed with the same responders, and few of those are likely.
    likely = likely[np.lexsort((masses[likely], stage.paths.counts[likely]))]
    for paths in np.array_split(likely, 1 + likely.size * (patients + 1) // _CELLS_AT_ONCE):
        span = nonzero_span(stage.eligible[np.unique(stage.paths.counts[paths])].sum(axis=0))
        succeeding = np.array([kind.succeeding(index, paths, span) for kind in kinds])
        span = nonzero_span((masses[paths] @ succeeding).max(axis=0) > _NEGLIGIBLE)
        succeeding = succeeding[..., span][..., ::better]
        yield paths, np.arange(succeeding.shape[-1], dtype=float), succeeding


def _with_a_cost(
    index: int, kinds: Sequence[AlongPaths], ranking: Ranking
) -> Iterator[tuple[Integers, Floats, Floats]]:
    """The same where toxicities count too. Only single arms have them, so there is one path."""
    joint = np.array([kind.successes_by_toxicities[index] for kind in kinds])
    responders, toxicities = np.nonzero(joint.max(axis=0) > _NEGLIGIBLE**2)
    scores = ranking.score(responders.astype(float), toxicities.astype(float))
    order = np.argsort(scores)
    # Equal scores need not be merged: any order among them makes one the best.
    yield np.array([0]), scores[order], joint[:, None, responders[order], toxicities[order]]


def selection(
    stages: Sequence[PathLook], courses: Sequence[AlongPaths], ranking: Ranking
) -> tuple[list[float], list[float]]:
    """Without a preference, treatments at the same rates are of one kind and share their sums."""
    if ranking.prefer:
        kinds = ranking.by_preference(courses)
        copies = [1] * len(kinds)
        places = ranking.by_preference(range(len(kinds)))
    else:
        counted = Counter(courses)
        kinds = list(counted)
        copies = list(counted.values())
        places = [kinds.index(course) for course in courses]
    found = np.zeros((2, len(kinds)))
    for index, stage in enumerate(stages):
        if not stage.eligible.any():
            continue
        if ranking.cost:
            batches = _with_a_cost(index, kinds, ranking)
        else:
            batches = _by_responders(stage, index, kinds, ranking.better)
        for paths, scores, succeeding in batches:
            without_success = np.array([1 - kind.succeeded[index][paths] for kind in kinds])
            race = _race(succeeding, without_success, scores, ranking.reach(stage.look.size.treatment))
            by_path = [_selected(race, copies, ranking), _with_the_others(race.best, race.out, copies)]
            found += np.array(by_path) @ stage.paths.masses[paths]
    selected, clear = np.clip(found, 0, 1)[:, places].tolist()
    return selected, clear
