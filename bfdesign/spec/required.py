"""The keys that a design always needs, for the JSON Schema. The design's checks report a missing one."""

from collections.abc import Iterator
from dataclasses import dataclass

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
    if "toxicity" in model.requested():
        yield from _of_toxicity(model)
    yield Requirement(("timeline.accrual",), "timeline")


def _of_toxicity(model: type[Spec]) -> Iterator[Requirement]:
    section = None if "toxicity" in model.required_sections else "toxicity"
    yield Requirement(("toxicity.acceptable",), section)
    yield Requirement(("toxicity.unacceptable",), section)
    if "false_stop" in model.requested():
        yield Requirement(("toxicity.false_stop", "toxicity.threshold", "toxicity.boundary"), section)
