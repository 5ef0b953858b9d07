"""A design that was found, as a spec that fixes everything, so that one thing at a time can be changed."""

from ..exact.lattice import Size
from ..loading.spec import build
from ..result import Result, additions_of, plan_of
from ..spec.fields import plain
from ..spec.models import Spec
from ..spec.values.compounds import Schedule


def written_size(size: Size) -> object:
    return plain(size) if size.control else size.total


def pinned(result: Result) -> Spec:
    """The spec with the planned sizes and parameters fixed. Any actual sizes stay in it."""
    spec, plan = result.spec, plan_of(result)
    looks = [written_size(look.size) for look in plan.looks]
    if isinstance(spec.looks, Schedule):
        looks = plain(spec.looks.ending_at(plan.looks[-1].total))
    keys = {"looks": looks, "search": None, **spec.keys_fixing(plan.parameters)}
    for addition in additions_of(plan):
        keys |= addition.keys_fixing()
    return build(spec.source.changed(keys))
