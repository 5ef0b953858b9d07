"""The size of a two-arm trial in whole blocks of its allocation, where the search found another."""

from collections.abc import Callable
from typing import TypeVar

from ..spec.models import Spec
from .design import RuleDesign
from .table import size_columns

S = TypeVar("S", bound=Spec)


def with_whole_blocks(spec: S, find: Callable[[S], RuleDesign]) -> RuleDesign:
    """Add `search.whole_blocks`: the looks of the same search in whole blocks, or none if it finds no design.

    An odd total at 1:1 has the power only if the extra patient goes to the arm that the design assumes.
    """
    design = find(spec)
    if not (design.rule and spec.two_arms and spec.searches_size):
        return design
    block = spec.allocation.block
    searched = design.rule.looks[-1:] if spec.looks else design.rule.looks
    if all(look.size.total % block == 0 for look in searched):
        return design
    search = spec.search.but(step=block)
    first_feasible = design.search.get("first_feasible")
    if spec.look_count == 1 and search.step % spec.search.step == 0 and isinstance(first_feasible, int):
        search = search.but(n_min=first_feasible)

    def looks() -> list[dict[str, int]]:
        has_room = search.n_max // block * block >= search.n_min
        rule = find(spec.but(search=search)).rule if has_room else None
        return [size_columns(look.size) for look in rule.looks] if rule else []

    design.extras["whole_blocks"] = looks
    return design
