"""What became of every patient of a list, and of every row of its file."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Disposition:
    """The `patients` in the file before any filter. Each of them is in one of the other five."""

    patients: int
    filtered: int
    no_row: int
    not_evaluable: int
    pending: int
    known: int
