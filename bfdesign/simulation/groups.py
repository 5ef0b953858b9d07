"""Estimates for a trial with several groups, set beside the exact figures in the result's `groups`.

How the trials are drawn is the caller's concern.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from ..common.progress import track
from .estimates import BATCH, Estimated, mean_size, proportion
from .question import Data
from .verdicts import Flags

Counts = NDArray[np.int64]


@dataclass(frozen=True)
class Trials:
    """How some trials ended. The flags have a row per group and a column per trial.

    `borderline` marks the decisions that lie within the numerical error of their threshold.
    """

    patients: Counts
    efficacy: Flags
    rejected: Flags
    selected: Flags | None = None
    clear: Flags | None = None
    borderline: Flags | None = None


# Draws the given number of trials.
Run = Callable[[int], Trials]


def _batches(run: Run, trials: int, label: str) -> Iterator[Trials]:
    for start in track(range(0, trials, BATCH), label):
        yield run(min(BATCH, trials - start))


def _readings(batch: Trials) -> list[Trials]:
    """The trials as they were decided, and with all borderline decisions going one way and the other."""
    if batch.borderline is None:
        return [batch]
    extremes = batch.efficacy & ~batch.borderline, batch.efficacy | batch.borderline
    return [batch, *(replace(batch, efficacy=flags, rejected=flags) for flags in extremes)]


def _proportion(groups: Data, counts: Sequence[int], trials: int, exact: float) -> Estimated:
    """`counts` has the events in each reading of the trials."""
    return proportion(counts[0], trials, exact, counts[1:], groups.get("trials"))


def _count(batches: Iterator[Trials], event: Callable[[Trials], Flags]) -> list[int]:
    counts = [[event(reading).sum() for reading in _readings(batch)] for batch in batches]
    return [int(total) for total in np.sum(counts, axis=0)]


def _events(batch: Trials, null: Sequence[bool]) -> Iterator[tuple[str, Flags]]:
    for name, flags in (("efficacy", batch.efficacy), ("selected", batch.selected), ("clear", batch.clear)):
        if flags is not None:
            yield from ((f"{name}.{group}", row) for group, row in enumerate(flags))
    yield "any", np.asarray(batch.efficacy.any(axis=0))
    yield "all", np.asarray(batch.efficacy.all(axis=0))
    yield "familywise", np.asarray(batch.rejected[np.array(null)].any(axis=0))


def of_familywise(groups: Data, run: Run, trials: int) -> dict[str, Estimated]:
    """The family-wise error, from trials that `run` draws with every group in H0."""
    batches = _batches(run, trials, "Trials in which no group works")
    errors = _count(batches, lambda batch: np.asarray(batch.rejected.any(axis=0)))
    return {"groups.familywise": _proportion(groups, errors, trials, groups["familywise"])}


def of_least_selection(groups: Data, group: int, run: Run, trials: int) -> dict[str, Estimated]:
    """The selection of the least preferred group, from trials that `run` draws with it alone working."""
    batches = _batches(run, trials, "Trials in which the least preferred works")
    selected = _count(batches, lambda batch: np.asarray(batch.selected)[group])
    return {"groups.least_selection": _proportion(groups, selected, trials, groups["least_selection"])}


def of_one_group(groups: Data, group: int, exact: float, run: Run, trials: int) -> Estimated:
    """The probability that one group ends in efficacy."""
    batches = _batches(run, trials, f"Whole trials for {groups['names'][group]}")
    return _proportion(groups, _count(batches, lambda batch: batch.efficacy[group]), trials, exact)


def of_scenario(
    groups: Data, index: int, run: Run, null: Sequence[bool], trials: int
) -> dict[str, Estimated]:
    """Every figure that the result has for one scenario. `null` says which groups are in H0 there."""
    events: defaultdict[int, Counter[str]] = defaultdict(Counter)
    sizes = np.zeros(0, dtype=np.int64)
    for batch in _batches(run, trials, f"Whole trials in scenario {index + 1}"):
        for number, reading in enumerate(_readings(batch)):
            events[number].update({name: int(flags.sum()) for name, flags in _events(reading, null)})
        earlier, sizes = sizes, np.bincount(batch.patients, minlength=sizes.size)
        sizes[: earlier.size] += earlier
    scenario = groups["scenarios"][index]
    exact = {
        f"{name}.{group}": value
        for name in ("efficacy", "selected", "clear")
        for group, value in enumerate(scenario[name] or [])
    }
    exact |= {name: scenario[name] for name in ("any", "all", "familywise") if scenario[name] is not None}
    figures = {
        name: _proportion(groups, [counts[name] for counts in events.values()], trials, value)
        for name, value in exact.items()
    }
    # The largest size is listed even if no trial reached it: it bounds the effect of rare outcomes.
    totals = [*range(sizes.size), groups["n_max"]]
    figures["en"] = mean_size([*sizes.tolist(), 0], totals, scenario["en"], None)
    return {f"groups.scenarios.{index}.{name}": figure for name, figure in figures.items()}
