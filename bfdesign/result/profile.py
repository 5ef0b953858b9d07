"""The search table, which search.csv holds and result.json does not."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

Row = Mapping[str, float | str | None]


@dataclass(frozen=True)
class Profile:
    """A part of the search table: figures along one axis. Its rows are worked out when first shown."""

    name: str
    title: str
    axis: str
    axis_label: str
    chosen: float | None
    make_rows: Callable[[], Sequence[Row]] = field(repr=False)

    @classmethod
    def by_size(cls, title: str, chosen: int | None, make_rows: Callable[[], Sequence[Row]]) -> "Profile":
        return cls("size", title, "total", "Total sample size", chosen, make_rows)

    @classmethod
    def by_cutoff(cls, chosen: int | None, make_rows: Callable[[], Sequence[Row]]) -> "Profile":
        title = "By final cut-off, which the count must exceed for success"
        return cls("cutoff", title, "cutoff", "Final cut-off", chosen, make_rows)

    @cached_property
    def rows(self) -> Sequence[Row]:
        return self.make_rows()
