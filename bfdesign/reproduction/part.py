"""One piece of the script."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Part:
    """Entries of `design` and `claimed`, the files under r/ that work on them, and what is left unchecked.

    A file of a statistic defines `decisions(design, look)`. A file of figures defines one function named
    `..._figures`, of `(design)` or of `(design, rule)`, where `rule` lists each look's decisions. It returns
    a named list, and every entry of `claimed` is compared with the entry of that name. A simulated figure
    carries the attribute "tolerance".

    `files` are names such as "sums.R". Each of `unchecked` is a noun phrase of ours, never a user's text.
    `notes` are short comments on entries of `design`, and `legend` says what the names in `claimed` mean.
    """

    design: dict[str, Any] = field(default_factory=dict)
    files: tuple[str, ...] = ()
    claimed: dict[str, Any] = field(default_factory=dict)
    unchecked: tuple[str, ...] = ()
    notes: dict[str, str] = field(default_factory=dict)
    legend: str = ""
