"""The lattice of outcomes at one size.

Every array over outcomes has control responders on its last axis but one and treatment responders on
its last. A single-arm trial is a trial with no control patients, so its arrays have one row. Any axes
in front hold a batch of rules.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Region = NDArray[np.bool_]
Counts = tuple[int, int]

# Lattices up to this many outcomes are cheap enough to keep in caches.
SMALL = 20_000


@dataclass(frozen=True)
class Size:
    """The patients enrolled so far."""

    control: int
    treatment: int

    @classmethod
    def split(cls, total: int, control_share: Fraction) -> "Size":
        """Divide a total between the arms, rounding the control arm half to even."""
        control = round(total * control_share)
        return cls(control, total - control)

    @property
    def total(self) -> int:
        return self.control + self.treatment

    @property
    def shape(self) -> tuple[int, int]:
        return self.control + 1, self.treatment + 1

    @property
    def outcomes(self) -> int:
        return (self.control + 1) * (self.treatment + 1)

    def within(self, other: "Size") -> bool:
        """Whether a trial of this size can grow to the other."""
        return self.control <= other.control and self.treatment <= other.treatment

    def or_later(self, other: "Size") -> "Size":
        """The smallest size that both can grow to."""
        return Size(max(self.control, other.control), max(self.treatment, other.treatment))


def by_total(values: Floats, shape: tuple[int, int]) -> Floats:
    """A read-only view whose cell (i, j) is `values[i + j]`."""
    return as_strided(values, shape, values.strides * 2, writeable=False)


def sum_by_total(values: Floats) -> Floats:
    """The sums of the cells that share a total number of responders."""
    if values.shape[0] > values.shape[1]:
        values = values.T
    rows, columns = values.shape
    # Reading padded rows back one cell shorter shifts row i to the right by i.
    padded = np.zeros((rows, rows + columns))
    padded[:, :columns] = values
    sums: Floats = padded.ravel()[:-rows].reshape(rows, -1).sum(axis=0)
    return sums


def exp_in_place(logs: Floats, floor: float = -700.0) -> Floats:
    """Exponentiate, by default flooring at 1e-304: subnormal numbers would slow every later step."""
    np.maximum(logs, floor, out=logs)
    return np.exp(logs, out=logs)


def widened(region: Region, control: int, treatment: int) -> Region:
    """The region with every outcome added that is within these numbers of responders of it."""
    wider = region.copy()
    for view, reach in ((wider, control), (wider.T, treatment)):
        done = 0
        while step := min(done + 1, reach - done):
            view[step:] |= view[:-step]
            view[:-step] |= view[step:]
            done += step
    return wider


def nonzero_span(values: Floats | Region) -> slice:
    """The shortest run of counts outside which every value is zero."""
    counts = np.flatnonzero(values)
    return slice(counts[0], counts[-1] + 1) if counts.size else slice(0)
