"""What became of every patient of a list, and of every row of its file."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Disposition:
    """The `patients` in the file before any filter. Each of them is in one of the other five."""

    patients: int
    filtered: int
    no_row: int
    not_evaluable: int
    pending: int
    known: int


class FileRow(NamedTuple):
    """A row of the file, with its patient's `place` in the order of their arm, and `outcomes` by role."""

    number: int
    fate: str
    arm: str | None = None
    place: int | None = None
    outcomes: Mapping[str, str] = {}
