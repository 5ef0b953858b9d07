"""A treatment's course through the planned looks, from its patients in the order of enrolment."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, takewhile

from ...exact.lattice import Counts, Size
from ...trial.stages import GOES_ON, Stage

PENDING = "pending"
# The decision on a treatment that follows a failed one in a fixed sequence.
NOT_TESTED = "not-tested"
TOXICITY_STOP = "toxicity"
# The decisions after which a group is still to be decided.
OPEN = (None, GOES_ON, PENDING)


@dataclass(frozen=True)
class Tally:
    """Some patients: those who count, such as the responders, and those who are pending."""

    patients: int
    count: int
    pending: int = 0

    @property
    def reach(self) -> slice:
        """The counts that the pending outcomes leave possible."""
        return slice(self.count, self.count + self.pending + 1)

    @property
    def known(self) -> int:
        """The patients whose outcome is known."""
        return self.patients - self.pending


@dataclass(frozen=True)
class Series:
    """One endpoint in one arm, in the order of enrolment. None is pending."""

    values: Sequence[bool | None] = ()

    @classmethod
    def of_counts(cls, count: int, patients: int) -> "Series":
        """It serves only for looks that take all these patients, where their order does not matter."""
        return cls([True] * count + [False] * (patients - count))

    @cached_property
    def counts(self) -> list[int]:
        return list(accumulate((each is True for each in self.values), initial=0))

    @cached_property
    def pending(self) -> list[int]:
        return list(accumulate((each is None for each in self.values), initial=0))

    def first(self, patients: int) -> Tally:
        """The first so many, or all if there are fewer."""
        patients = min(patients, len(self.values))
        return Tally(patients, self.counts[patients], self.pending[patients])

    @property
    def whole(self) -> Tally:
        return self.first(len(self.values))


def _decisions(at: Stage, control: Tally, treatment: Tally) -> set[str]:
    """The decisions on response that the pending outcomes leave possible."""
    if not (look := at.look):
        return {at.otherwise}
    regions = {
        "futility": look.futility,
        "efficacy": look.efficacy,
        "harm": look.harm,
        at.otherwise: look.goes_on,
    }
    return {name for name, region in regions.items() if region[control.reach, treatment.reach].any()}


@dataclass(frozen=True)
class Entry:
    """A planned analysis that enough patients have entered."""

    at: Stage
    control: Tally
    treatment: Tally
    toxicities: Tally | None
    # The decisions that the pending outcomes leave possible.
    possible: frozenset[str]
    second: Tally | None = None

    @cached_property
    def decision(self) -> str:
        """An interim stop on response is certain even while toxicity may yet become its reason."""
        certain = self.possible
        if not self.at.is_final and GOES_ON not in certain and len(certain) > 1:
            certain -= {TOXICITY_STOP}
        return next(iter(certain)) if len(certain) == 1 else PENDING

    @property
    def counts(self) -> Counts:
        return self.control.count, self.treatment.count

    @property
    def pending(self) -> int:
        """The pending outcomes of response."""
        return self.control.pending + self.treatment.pending + (self.second.pending if self.second else 0)

    @property
    def stops(self) -> bool:
        return self.decision not in (GOES_ON, PENDING)

    def deciding(self, decision: str) -> "Entry":
        """The entry with a decision that the other groups' data settle."""
        return replace(self, possible=frozenset({decision}))


@dataclass(frozen=True)
class Course:
    """Without a design it has no stages. It has `toxicities` if both the design and the file do."""

    stages: Sequence[Stage]
    control: Series
    treatment: Series
    toxicities: Series | None = None
    # With two efficacy endpoints, `treatment` has the first.
    second: Series | None = None
    # The place of each patient in `treatment` among all who were treated. Excluded patients leave gaps.
    places: Sequence[int] = ()

    @property
    def size(self) -> Size:
        """The patients who have entered, and who count for the main endpoint."""
        main = self.toxicities if self.toxicities and not self.treatment.values else self.treatment
        return Size(len(self.control.values), len(main.values))

    @property
    def treated(self) -> int:
        """The patients who count for toxicity."""
        return len((self.toxicities or self.treatment).values)

    @cached_property
    def has_responses(self) -> bool:
        """Whether any planned analysis is of response."""
        return any(at.number for at in self.stages)

    def entry_at(self, at: Stage) -> Entry:
        control, treatment = self.control.first(at.size.control), self.treatment.first(at.size.treatment)
        second = self.second.first(at.size.treatment) if self.second else None
        possible = _decisions(at, control, treatment)
        if at.pairs and second:  # More of either outcome is never worse, so the two extremes tell.
            extremes = (treatment.count, second.count), (treatment.reach.stop - 1, second.reach.stop - 1)
            possible = set(map(at.pairs.decide, extremes))
        toxic = self.toxicities.first(at.size.treatment) if self.toxicities else None
        if toxic and at.toxicity and toxic.count >= at.toxicity:
            possible = {TOXICITY_STOP}
        elif toxic and at.toxicity and toxic.count + toxic.pending >= at.toxicity:
            possible.add(TOXICITY_STOP)
        return Entry(at, control, treatment, toxic, frozenset(possible), second)

    @cached_property
    def history(self) -> list[Entry]:
        """Where patients were excluded, a look is reached for toxicity before it is for response."""
        entries, evaluable = [], Size(len(self.control.values), len(self.treatment.values))
        for at in self.stages:
            if at.number and at.size.within(evaluable):
                entries.append(self.entry_at(at))
            elif self.toxicities and at.size.total <= self.treated and (at.toxicity or not at.number):
                entries.append(self.entry_at(at.for_toxicity_alone()))
        return entries

    def treated_by(self, entry: Entry) -> int:
        """The patients who had been treated when this entry's decision fell."""
        patients = entry.at.size.treatment
        if self.places and entry.at.number and entry.decision != TOXICITY_STOP:
            return self.places[patients - 1]
        return patients

    @cached_property
    def _in_time(self) -> list[Entry]:
        """At the same patient, toxicity comes first."""
        return sorted(self.history, key=lambda entry: (self.treated_by(entry), bool(entry.at.number)))

    @cached_property
    def first_stop(self) -> Entry | None:
        return next((each for each in self._in_time if each.stops), None)

    @cached_property
    def _open_before_a_stop(self) -> list[Entry]:
        before = takewhile(lambda entry: not entry.stops, self._in_time)
        return [entry for entry in before if entry.decision == PENDING]

    @cached_property
    def deciding(self) -> Entry | None:
        """The first entry whose stop is certain, or else the first that is pending, or else the last.

        A final analysis stops nobody, so a result there waits for any earlier look that could undo it.
        """
        stop, waiting = self.first_stop, self._open_before_a_stop
        if stop and stop.at.is_final and stop.decision not in ("futility", TOXICITY_STOP):
            waiting = [entry for entry in waiting if entry.possible - {GOES_ON, stop.decision}]
            return next(iter(waiting), stop)
        return stop or next(iter(waiting), self.history[-1] if self.history else None)

    @property
    def until_the_decision(self) -> list[Entry]:
        """The entries that pending outcomes keep open before any stop, and the deciding one."""
        return [*self._open_before_a_stop, self.deciding] if self.deciding else []

    @property
    def other_reasons(self) -> list[str]:
        """Where the trial stops whatever the pending outcomes are, the other reasons that they may give."""
        if not (self.deciding and self.deciding.stops):
            return []
        possible = {each for entry in self.until_the_decision for each in entry.possible}
        return sorted(possible - {GOES_ON, self.deciding.decision})

    @property
    def ahead(self) -> Sequence[Stage]:
        """The planned analyses from the first that is pending, or not yet reached for response."""
        pairs = zip(self.history, self.stages, strict=False)
        settled = takewhile(lambda pair: pair[0].at is pair[1] and pair[0].decision != PENDING, pairs)
        return self.stages[len(list(settled)) :]

    @property
    def stop_passed(self) -> Entry | None:
        """The first stop at an interim analysis, if the treatment's enrolment went on after it."""
        stop = self.first_stop
        return stop if stop and not stop.at.is_final and self.treated_after(stop) else None

    def treated_after(self, entry: Entry) -> int:
        """The treatment's patients on whom this entry's decision does not rest."""
        is_of_response = entry.at.number and entry.decision != TOXICITY_STOP
        return (self.size.treatment if is_of_response else self.treated) - entry.at.size.treatment

    @property
    def pending(self) -> int:
        return sum(each.whole.pending for each in (self.control, self.treatment, self.second) if each)

    @property
    def is_complete(self) -> bool:
        """Whether every outcome is known, of toxicity too."""
        return not (self.pending or (self.toxicities and self.toxicities.whole.pending))

    def ending_with_all(self) -> "Course":
        """The final analysis takes every patient. That needs a rule with no boundary in counts to adapt."""
        *before, final = self.stages
        if final.toxicity:
            before.append(final.for_toxicity_alone())
        return replace(self, stages=[*before, replace(final, size=self.size, toxicity=None)])

    @property
    def known_toxicities(self) -> Tally | None:
        toxic = self.toxicities.whole if self.toxicities else None
        return Tally(toxic.known, toxic.count) if toxic and toxic.known else None
