"""A design that was found, as a spec that fixes everything, so that one thing at a time can be changed."""

from collections.abc import Iterator

from ..adaptation.sizes import final_size
from ..exact.lattice import Size
from ..loading.spec import build
from ..result import Result, plan_of
from ..spec.fields import plain
from ..spec.models import Spec
from ..spec.reading.source import with_value


def written_size(size: Size) -> object:
    return plain(size) if size.control else size.total


def _with_their_sizes(result: Result, planned: Size) -> Iterator[object]:
    spec = result.spec
    for written, revision, found in zip(
        spec.written_amendments, spec.amendments or (), result.amendments, strict=True
    ):
        assert found.total
        size = final_size(spec, planned, revision.final or found.total)
        yield with_value(written, ("targets",), None) | {"final": written_size(size)}


def pinned(result: Result) -> Spec:
    """The spec with the plan's sizes and parameters fixed, and each amendment's size. Actual sizes stay."""
    spec, plan = result.spec, plan_of(result)
    keys = spec.keys_for_sizes([look.size for look in plan.looks])
    keys |= {"search": None, **spec.keys_fixing(plan.parameters)}
    if plan.toxicity:
        keys |= plan.toxicity.keys_fixing()
    if spec.amendments:
        keys["amendments"] = list(_with_their_sizes(result, plan.looks[-1].size))
    return build(spec.source.changed(keys))
