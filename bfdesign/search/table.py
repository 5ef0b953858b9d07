"""The table of the designs that a search evaluated."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from ..exact.figures import Figures
from ..exact.lattice import Size
from ..result import Row

T = TypeVar("T")

TABLE_FIGURES = (
    "power",
    "type1",
    "ce_h0",
    "freq_power",
    "freq_type1",
    "pet_h0",
    "en_h0",
    "freq_en_h0",
    "early_futility_h0",
    "early_efficacy_h0",
)


def size_columns(size: Size) -> dict[str, int]:
    arms = {"control": size.control, "treatment": size.treatment} if size.control else {}
    return {"total": size.total} | arms


def table_row(figures: Figures) -> Row:
    """A design as a row of the search table."""
    looks = figures.rule.looks
    interim = {"interim": looks[0].size.total} if len(looks) == 2 else {}
    names = TABLE_FIGURES if len(looks) > 1 else TABLE_FIGURES[:5]
    return {
        **size_columns(looks[-1].size),
        **interim,
        **{name: figures.get(name) for name in (*names, *figures.joint_names)},
    }


def thinned(items: Sequence[T], most: int, keep: Iterable[T] = ()) -> list[T]:
    """About that many of the items, evenly spaced, with the last and those to keep."""
    stride, kept = max(1, -(-len(items) // most)), {*keep, *items[-1:]}
    return [item for index, item in enumerate(items) if index % stride == 0 or item in kept]
