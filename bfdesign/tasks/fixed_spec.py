"""A design that was found, as a spec that fixes everything, so that one thing at a time can be changed."""

from ..exact.lattice import Size
from ..loading.spec import build
from ..result import Result, plan_of
from ..spec.fields import plain
from ..spec.models import Spec
from ..spec.values.compounds import Schedule


def written_size(size: Size) -> object:
    return plain(size) if size.control else size.total


def pinned(result: Result) -> Spec:
    """The plan is fixed. Actual sizes stay in the spec."""
    spec, plan = result.spec, plan_of(result)
    looks = [written_size(look.size) for look in plan.looks]
    if isinstance(spec.looks, Schedule):
        looks = plain(spec.looks.ending_at(plan.looks[-1].total))
    keys = {"looks": looks, "search": None, **spec.keys_fixing(plan.parameters)}
    if toxicity := plan.toxicity:
        keys |= (
            {"toxicity.threshold": toxicity.threshold}
            if toxicity.threshold
            else {"toxicity.boundary": toxicity.boundary}
        )
    return build(spec.source.changed(keys))
