"""The JSON Schema of a spec, made from the same models that read it."""

from collections.abc import Collection
from typing import Any

from ..designs.registry import DESIGNS, model_of
from ..spec.fields import Section
from ..spec.models import Spec

Schema = dict[str, Any]


def _ref(form: str) -> Schema:
    return {"$ref": f"#/$defs/{form}"}


def _parts(form: str, required: int, **descriptions: str) -> Schema:
    """A mapping of parts of one form, the first few of them required."""
    return {
        "type": "object",
        "properties": {name: _ref(form) | {"description": text} for name, text in descriptions.items()},
        "required": list(descriptions)[:required],
        "additionalProperties": False,
    }


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item, "minItems": 1}


def _arms(form: str, what: str, required: int = 2) -> Schema:
    return _parts(form, required, control=f"The control {what}.", treatment=f"The treatment {what}.")


def _forms() -> dict[str, Schema]:
    steps = {"first": "The first value.", "every": "The step.", "last": "The last value."}
    look = {"anyOf": [_ref("whole"), _arms("whole", "arm's patients")]}
    return {
        "text": {"type": ["string", "number", "boolean"]},
        "switch": {"type": "boolean"},
        "whole": {"type": ["integer", "string"], "pattern": r"^-?[0-9]+(\.0*)?$"},
        "number": {"type": ["number", "string"], "pattern": r"^[-+−]?[0-9.,][0-9.,eE+\- /]*%?$"},
        "list": _list(_ref("number")),
        "numbers": {"anyOf": [_ref("number"), _ref("list")]},
        "beta": {
            "anyOf": [
                _ref("list") | {"minItems": 2, "maxItems": 2},
                _parts("number", 2, a="Prior responders.", b="Prior non-responders."),
                _parts("number", 2, mean="The prior mean.", ess="The effective sample size, a + b."),
                {"type": "string", "pattern": r"^([Bb]eta *\(.*\)|flat)$"},
            ]
        },
        "prior": {"anyOf": [_ref("beta"), _arms("beta", "rate's prior", required=0)]},
        "rates": _arms("number", "arm's true rate"),
        # A YAML 1.1 editor reads 1:1 as 61.
        "allocation": {"anyOf": [_arms("number", "arm's weight or share"), {"enum": ["1:1", 61]}]},
        "looks": {"anyOf": [_list(look), look, _parts("whole", 2, **steps)]},
        "grid": {"anyOf": [_ref("numbers"), _parts("number", 3, **steps)]},
        "design": {"enum": list(DESIGNS)},
    }


def _section(model: type[Section], requested: Collection[str]) -> Schema:
    properties = {}
    for name, entry in model.entries(requested).items():
        form, words = entry.key.form, {"enum": list(entry.key.words)}
        if entry.section:
            value = _section(entry.section, requested)
        else:
            value = (
                words if form == "choice" else {"anyOf": [_ref(form), words]} if words["enum"] else _ref(form)
            )
        properties[name] = {"description": entry.key.description} | value
    return {"type": "object", "properties": properties, "additionalProperties": False}


def json_schema() -> Schema:
    cases = []
    for design in DESIGNS:
        model = model_of(design)
        keys = _section(model, model.requested())
        keys["properties"]["hypotheses"]["required"] = list(model.required)
        keys["properties"]["$schema"] = {"description": "Where an editor finds the schema.", "type": "string"}
        is_design = {"design": {"description": f"A {design} design.", "const": design}}
        cases.append({"if": {"properties": is_design, "required": ["design"]}, "then": keys})
    shared = _section(Spec, ())["properties"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "bfdesign spec",
        "description": "A phase II trial with a binary endpoint. The design decides which keys apply.",
        "type": "object",
        "required": ["design", "hypotheses"],
        "properties": {key: shared[key] for key in ("spec_version", "name", "design")},
        "allOf": cases,
        "$defs": _forms(),
    }
