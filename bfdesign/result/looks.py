"""A look as a result stores it: its size, and its regions as ranges of responders."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..common.record import Record
from ..exact.lattice import Region, Size
from ..exact.rule import Look
from ..spec.checks.common import size_problem

CONCLUSIONS = ("futility", "efficacy", "harm")


Ranges = list[list[int]]


def _ranges(region: Region) -> list[Ranges]:
    """For each row of a region, its runs of responders, both ends included."""
    rows, edges = np.nonzero(np.diff(region, axis=1, prepend=False, append=False))
    found: list[Ranges] = [[] for _ in region]
    for row, first, after in zip(rows[::2].tolist(), edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        found[row].append([first, after - 1])
    return found


class LookResult(Record):
    """A look's size and regions. Two arms have one list of ranges for each count of control responders."""

    total: int
    control: int | None = None
    treatment: int | None = None
    futility: list[Any]
    efficacy: list[Any]
    harm: list[Any]

    @classmethod
    def of(cls, look: Look) -> "LookResult":
        size = look.size
        regions = {name: _ranges(getattr(look, name)) for name in CONCLUSIONS}
        if size.control:
            return cls(total=size.total, control=size.control, treatment=size.treatment, **regions)
        return cls.model_validate({"total": size.total} | {name: rows[0] for name, rows in regions.items()})

    @property
    def size(self) -> Size:
        return Size(self.control, self.total - self.control) if self.control else Size(0, self.total)

    def rows(self, conclusion: str) -> list[Ranges]:
        """The ranges by control responders, of which a single arm has one count."""
        ranges = getattr(self, conclusion)
        return ranges if self.control else [ranges]

    @property
    def leaves_open(self) -> bool:
        """Whether some count leads to no conclusion."""
        spans = (span for name in CONCLUSIONS for row in self.rows(name) for span in row)
        return sum(last - first + 1 for first, last in spans) < self.size.outcomes

    def region(self, conclusion: str) -> Region:
        region = np.zeros(self.size.shape, dtype=bool)
        for row, ranges in zip(region, self.rows(conclusion), strict=True):
            for first, last in ranges:
                row[first : last + 1] = True
        return region


def check_looks(looks: Sequence[LookResult], two_arms: bool) -> None:
    sizes = tuple(look.size for look in looks)
    if size_problem(sizes) or any(a == b or not a.within(b) for a, b in pairwise(sizes)):
        raise ValueError("its looks are not increasing sizes within the limits")
    for look in looks:
        if look.size.control < 0 or look.size.treatment < 1 or bool(look.control) != two_arms:
            raise ValueError("a look's arms do not fit the design")
        for rows in map(look.rows, CONCLUSIONS):
            if len(rows) != look.size.control + 1 or not all(map(are_ranges, rows)):
                raise ValueError("a look's regions are not ranges of responders")


def are_ranges(row: object) -> bool:
    return isinstance(row, list) and all(
        isinstance(r, list) and list(map(type, r)) == [int, int] for r in row
    )


def occurring(looks: Sequence[LookResult]) -> list[str]:
    """The conclusions that some count leads to, at one of these looks."""
    return [name for name in CONCLUSIONS if any(any(look.rows(name)) for look in looks)]
