"""The JSON Schema of a spec, made from the same models that read it."""

from collections.abc import Collection

from ..designs.registry import DESIGNS, OTHER_NAMES, model_of
from ..spec.fields import DeclaredKey, Section
from ..spec.models import Spec
from ..spec.required import Requirement, requirements
from ..spec.values.bounds import bounds_of
from .schema_forms import NULL, Schema, any_of, definitions, form_of, having, mapping, ref, spellings, words

_DESCRIPTION = (
    "A phase II trial with a binary endpoint. The design decides which keys apply. This schema checks the "
    "keys, the required ones, and the range of each plain number. It cannot check a number written as text, "
    'such as "150%", 3/2 or Beta(0, 1); the value of a key in another spelling, such as P0; or relations '
    "between values, such as p1 above p0, increasing looks, or the targets that a search needs. "
    "bfdesign validate checks everything."
)


def _value(entry: DeclaredKey, requested: Collection[str]) -> Schema:
    """A key that is null counts as left out, and so does a section that is empty or none."""
    key = entry.key
    if entry.section:
        short = [ref("prior")] if entry.section.takes_one_prior else []
        return any_of(_section(entry.section, requested), *short, ref("none"), {"const": ""})
    forms = [] if key.form == "choice" else [form_of(key.form, bounds_of(key.read))]
    named = [words(*key.words)] if key.words else []
    return any_of(*forms, *named, NULL)


def _section(model: type[Section], requested: Collection[str]) -> Schema:
    entries = model.entries(requested).items()
    return mapping(
        {name: {"description": entry.key.description} | _value(entry, requested) for name, entry in entries}
    )


def _required(requirement: Requirement) -> Schema:
    is_met, section = any_of(*map(having, requirement.one_of)), requirement.section
    if not section:
        return is_met
    has_a_value = {"type": "object", "not": {"additionalProperties": NULL}}
    return {"if": {"required": [section], "patternProperties": {f"^{section}$": has_a_value}}, "then": is_met}


def _case(design: str) -> Schema:
    model = model_of(design)
    keys = _section(model, model.requested())
    keys["allOf"] = list(map(_required, requirements(model)))
    keys["properties"]["$schema"] = {"description": "Where an editor finds the schema."}
    names = [name for name, own in OTHER_NAMES.items() if own == design]
    is_design = {"description": f"A {design} design.", "type": "string", "pattern": spellings(design, *names)}
    return {"if": {"properties": {"design": is_design}, "required": ["design"]}, "then": keys}


def json_schema() -> Schema:
    shared = _section(Spec, ())["properties"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "bfdesign spec",
        "description": _DESCRIPTION,
        "type": "object",
        "properties": {key: shared[key] for key in ("spec_version", "name", "design")},
        "allOf": [having("design"), *map(_case, DESIGNS)],
        "$defs": definitions() | {"design": words(*DESIGNS, *OTHER_NAMES)},
    }
