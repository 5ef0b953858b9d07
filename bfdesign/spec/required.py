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
    if "fractions" in model.requested():
        yield Requirement(("looks", "search.fractions"))
    elif not model.model_construct().look_count:
        yield Requirement(("looks",))
    if "toxicity" in model.requested():
        is_optional = model.has_response_rule and not model.counts_toxicity
        section = "toxicity" if is_optional else None
        yield Requirement(("toxicity.acceptable",), section)
        yield Requirement(("toxicity.unacceptable",), section)
        if not model.counts_toxicity:
            yield Requirement(("toxicity.false_stop", "toxicity.threshold", "toxicity.boundary"), section)
