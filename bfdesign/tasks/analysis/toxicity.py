"""What the rule for toxicity makes of observed toxicities."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ...trial.toxicity.endings import Boundary
from .course import TOXICITY_STOP, Entry, Tally


@dataclass(frozen=True)
class ToxicityFinding:
    """The `toxicity` key of an analysis.

    `stops` is None at a size where the rule has no look, unless an earlier one must have stopped, and while
    pending outcomes could bring a stop. `reached_at` is the look whose boundary is reached.
    """

    toxicities: int
    patients: int
    boundary: int | None = None
    stops: bool | None = None
    reached_at: int | None = None
    # The earlier looks whose boundary a count would have reached in some order of the patients.
    unchecked: Sequence[int] = field(default=(), repr=False)

    @property
    def counts(self) -> tuple[int, int]:
        return self.toxicities, self.patients

    @property
    def stopped_earlier(self) -> bool:
        return self.reached_at not in (None, self.patients)


def at_the_looks(known: Tally, entries: Sequence[Entry]) -> ToxicityFinding:
    """With a patient list: all known toxicities, and what these looks say, of which the last decides."""
    if not entries:
        return ToxicityFinding(known.count, known.patients)
    last = entries[-1]
    if last.decision == TOXICITY_STOP:
        return ToxicityFinding(known.count, known.patients, last.at.toxicity, True, last.at.size.total)
    is_open = any(TOXICITY_STOP in each.possible for each in entries)
    return ToxicityFinding(known.count, known.patients, last.at.toxicity, None if is_open else False)


def _among_the_first(total: int, count: int, patients: int) -> range:
    """The numbers of toxicities among the first patients that fit a count at another size."""
    return range(count - max(patients - total, 0), min(count + max(total - patients, 0), total) + 1)


def judged(toxicity: Boundary, known: Tally) -> ToxicityFinding:
    """A count against the boundary. Between looks it may prove that an earlier boundary was reached."""
    stops = toxicity.stopping_counts
    reached = [
        total
        for total, fewest in stops.items()
        if total <= known.patients and _among_the_first(total, known.count, known.patients).start >= fewest
    ]
    possible = [total for total, fewest in stops.items() if total < known.patients and fewest <= known.count]
    return ToxicityFinding(
        toxicities=known.count,
        patients=known.patients,
        boundary=stops.get(known.patients),
        stops=bool(reached) if reached or known.patients in toxicity.totals else None,
        reached_at=max(reached, default=None),
        unchecked=() if reached else possible,
    )


def doubts(planned: Boundary, actual: Boundary, seen: ToxicityFinding, size: int) -> Iterator[str]:
    """Warnings for the latest toxicity looks whose boundaries this count does not show to be unreached."""
    latest = {max((n for n in each.totals if n <= size), default=0) for each in (actual, planned)}
    for total, fewest in actual.stopping_counts.items():
        if total in latest and fewest in _among_the_first(total, seen.toxicities, seen.patients):
            yield (
                f"This assumes that fewer than {fewest} of the first {total} patients had toxicity, "
                f"which the data do not show. To judge that look, give --toxicities COUNT/{total}."
            )


def certain_stop(toxicity: Boundary, seen: ToxicityFinding) -> Iterator[str]:
    for total, fewest in toxicity.stopping_counts.items():
        if total > seen.patients and seen.toxicities >= fewest:
            yield (
                f"{seen.toxicities} toxicities already reach the boundary at {total} patients, "
                "so the trial is certain to stop by then."
            )
            return
