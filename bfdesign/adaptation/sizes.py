"""The actual sample sizes, and the planned analyses that they correspond to."""

from collections.abc import Sequence
from fractions import Fraction

from ..exact.lattice import Size
from ..spec.checks.common import growth_problems
from ..spec.checks.conduct import late_interims
from ..spec.models import Spec


def corresponding_interim(total: int, planned: Sequence[Size]) -> int | None:
    """The index of the planned interim nearest in size, the earlier of two."""
    return min(range(len(planned) - 1), key=lambda index: abs(planned[index].total - total), default=None)


def actual_sizes(spec: Spec, planned: Sequence[Size]) -> list[Size]:
    """The looks that took place and those still to come. Raises InputError if they do not fit the plan."""
    problems = list(late_interims(spec, planned[-1].total))
    sizes = [] if problems else _given_and_to_come(spec, planned)
    if problems := problems or list(growth_problems(spec, "actual", tuple(sizes))):
        raise spec.source.error(problems)
    return sizes


def _given_and_to_come(spec: Spec, planned: Sequence[Size]) -> list[Size]:
    final = spec.size_of(spec.actual.final) if spec.actual.final else None
    if final and spec.actual.interims is None:
        return [*(size for size in planned[:-1] if size.total < final.total), final]
    interims = list(spec.sizes_of(spec.actual.interims))
    if final:
        return [*interims, final]
    if not interims:  # There was no interim, and the final look is still to come.
        return [planned[-1]]
    index = corresponding_interim(interims[-1].total, planned)
    to_come = planned if index is None else planned[index + 1 :]
    # An arm that has run ahead of a planned look cannot go back to it.
    later = [size.or_later(interims[-1]) for size in to_come]
    return [*interims, *dict.fromkeys(later)]


def final_size(spec: Spec, planned: Size, final: int | Size) -> Size:
    """An amendment's total is split as the plan's final analysis is."""
    if isinstance(final, Size) or spec.size_of(planned.total) == planned:
        return spec.size_of(final)
    return Size.split(final, Fraction(planned.control, planned.total))
