"""A treatment's course through the planned looks, from its patients in the order of enrolment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from ..exact.lattice import Counts, Size
from ..exact.rule import Look

GOES_ON = "continue"
PENDING = "pending"
# The decision on a treatment that follows a failed one in a fixed sequence.
NOT_TESTED = "not-tested"


@dataclass(frozen=True)
class Tally:
    """Some patients: those who count, such as the responders, and those who are pending."""

    patients: int
    count: int
    pending: int

    @property
    def reach(self) -> slice:
        """The counts that the pending outcomes leave possible."""
        return slice(self.count, self.count + self.pending + 1)

    @property
    def has_known(self) -> bool:
        return self.patients > self.pending

    @property
    def known(self) -> str:
        """The known outcomes, as the flags have them."""
        return f"{self.count}/{self.patients - self.pending}"


@dataclass(frozen=True)
class Series:
    """One endpoint in one arm, in the order of enrolment. None is pending."""

    values: Sequence[bool | None] = ()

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


@dataclass(frozen=True)
class SecondRule:
    """A rule on another endpoint, which an option adds, and whose stop overrides any other decision.

    `boundary` has, by each sample size at which it looks, the fewest that stop the trial or None. It is empty
    if the design lacks the rule. `counted` is the plural of what it counts, and also the name of its flag.
    """

    name: str
    headings: tuple[str, ...]
    counted: str
    boundary: Mapping[int, int | None]


@dataclass(frozen=True)
class Checkpoint:
    """A planned analysis. `number` counts the looks at response, and is None at any other."""

    size: Size
    look: Look | None
    number: int | None
    is_final: bool

    def decisions(self, control: Tally, treatment: Tally) -> set[str]:
        """The decisions on response that the pending outcomes leave possible."""
        no_stop = "inconclusive" if self.is_final else GOES_ON
        if not (look := self.look):
            return {no_stop}
        regions = {
            "futility": look.futility,
            "efficacy": look.efficacy,
            "harm": look.harm,
            no_stop: look.goes_on,
        }
        return {name for name, region in regions.items() if region[control.reach, treatment.reach].any()}


@dataclass(frozen=True)
class Entry:
    """A planned analysis that enough patients have entered."""

    at: Checkpoint
    control: Tally
    treatment: Tally
    second: Tally | None
    decision: str

    @property
    def counts(self) -> Counts:
        return self.control.count, self.treatment.count

    @property
    def pending(self) -> int:
        """The pending outcomes of response."""
        return self.control.pending + self.treatment.pending

    @property
    def stops(self) -> bool:
        return self.decision not in (GOES_ON, PENDING)


@dataclass(frozen=True)
class Course:
    """`second` has the other endpoint, if the design has a `rule` on it and the file a column."""

    looks: Sequence[Look]
    control: Series
    treatment: Series
    rule: SecondRule | None = None
    second: Series = field(default_factory=Series)
    has_responses: bool = True

    @property
    def size(self) -> Size:
        """The patients who have entered."""
        return Size(len(self.control.values), max(len(self.treatment.values), len(self.second.values)))

    @cached_property
    def checkpoints(self) -> list[Checkpoint]:
        looks = self.looks if self.has_responses else ()
        numbers = {look.size: number for number, look in enumerate(looks, 1)}
        others = (Size(0, total) for total in (self.rule.boundary if self.rule else ()))
        sizes = sorted({*numbers, *others}, key=lambda size: size.total)
        by_size = {look.size: look for look in looks}
        return [Checkpoint(size, by_size.get(size), numbers.get(size), size == sizes[-1]) for size in sizes]

    def _entry(self, at: Checkpoint) -> Entry:
        control, treatment = self.control.first(at.size.control), self.treatment.first(at.size.treatment)
        possible, second = at.decisions(control, treatment), None
        if self.rule:
            second, fewest = self.second.first(at.size.treatment), self.rule.boundary.get(at.size.total)
            if fewest and second.count >= fewest:
                possible = {self.rule.name}
            elif fewest and second.count + second.pending >= fewest:
                possible.add(self.rule.name)
        return Entry(at, control, treatment, second, possible.pop() if len(possible) == 1 else PENDING)

    @cached_property
    def history(self) -> list[Entry]:
        return [self._entry(at) for at in self.checkpoints if at.size.within(self.size)]

    @property
    def deciding(self) -> Entry | None:
        """The first entry that stops or is pending, and otherwise the last."""
        unusual = (each for each in self.history if each.decision != GOES_ON)
        return next(unusual, self.history[-1] if self.history else None)

    @property
    def first_stop(self) -> Entry | None:
        return next((each for each in self.history if each.stops), None)

    @property
    def pending(self) -> int:
        return self.control.whole.pending + self.treatment.whole.pending

    @property
    def has_known_outcomes(self) -> bool:
        """Whether each arm of the design has one."""
        arms = [self.treatment.whole, *([self.control.whole] if self.is_controlled else [])]
        return all(each.has_known for each in arms)

    @property
    def is_controlled(self) -> bool:
        return bool(self.control.values or (self.looks and self.looks[0].size.control))

    def stopped_by_second_rule(self, entry: Entry) -> bool:
        return self.rule is not None and entry.decision == self.rule.name

    def written(self, entry: Entry) -> dict[str, object]:
        """An entry of the JSON's `history`."""
        found: dict[str, object] = {
            "total": entry.at.size.total,
            "responders": list(entry.counts) if entry.at.size.control else entry.treatment.count,
            "pending": entry.pending,
            "decision": entry.decision,
        }
        if self.rule and entry.second:
            found[self.rule.counted] = entry.second.count
            found[f"{self.rule.counted}_pending"] = entry.second.pending
            if not self.has_responses:
                found |= {"responders": None, "pending": entry.second.pending}
        return found
