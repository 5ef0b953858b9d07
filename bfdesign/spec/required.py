"""The keys that a design always needs, for the JSON Schema. The design's checks report a missing one."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..options import registry
from .models import Spec


@dataclass(frozen=True)
class Requirement:
    """At least one of these keys must have a value: always, or only once `section` has any."""

    one_of: tuple[str, ...]
    section: str | None = None


def requirements(model: type[Spec]) -> Iterator[Requirement]:
    for name in model.required:
        yield Requirement((f"hypotheses.{name}",))
    yield from map(Requirement, model.needs_one_of())
    if not model.model_construct().look_count:
        yield Requirement(("looks", "search.fractions") if "fractions" in model.requested() else ("looks",))
    for option in registry.checking():
        yield from option.requirements(model)
