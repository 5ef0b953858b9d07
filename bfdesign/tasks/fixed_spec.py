"""A design that was found, as a spec that fixes everything, so that one thing at a time can be changed."""

from ..exact.lattice import Size
from ..loading.spec import build
from ..result import Result, plan_of
from ..spec.fields import plain
from ..spec.models import Spec


def written_size(size: Size) -> object:
    return plain(size) if size.control else size.total


def pinned(result: Result) -> Spec:
    """The spec with the planned sizes and parameters fixed. Any actual sizes stay in it."""
    spec, plan = result.spec, plan_of(result)
    keys = spec.keys_for_sizes([look.size for look in plan.looks])
    keys |= {"search": None, **spec.keys_fixing(plan.parameters)}
    if plan.toxicity:
        keys |= plan.toxicity.keys_fixing()
    return build(spec.source.changed(keys))
