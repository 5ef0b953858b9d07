"""The JSON Schema of a spec, made from the same models that read it."""

from typing import Any

from ..spec.fields import Section
from ..spec.models import MODELS
from ..spec.sections import DESIGNS, METHODS, OBJECTIVES, SINGLE_ARM_TESTS, TWO_ARM, TWO_ARM_TESTS
from .spec import required_hypotheses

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
        "k": {"anyOf": [_ref("numbers"), {"const": "auto"}]},
        "beta": {
            "anyOf": [
                _ref("list") | {"minItems": 2, "maxItems": 2},
                _parts("number", 2, a="Prior responders.", b="Prior non-responders."),
                _parts("number", 2, mean="The prior mean.", ess="The effective sample size, a + b."),
                {"type": "string", "pattern": r"^([Bb]eta *\(.*\)|flat)$"},
            ]
        },
        "prior": {"anyOf": [_ref("beta"), _arms("beta", "rate's prior", required=0)]},
        "reference": {"anyOf": [{"enum": ["prior"]}, _ref("beta")]},
        "rates": _arms("number", "arm's true rate"),
        # A YAML 1.1 editor reads 1:1 as 61.
        "allocation": {"anyOf": [_arms("number", "arm's weight or share"), {"enum": ["1:1", 61]}]},
        "looks": {"anyOf": [_list(look), look, _parts("whole", 2, **steps)]},
        "grid": {"anyOf": [_ref("numbers"), _parts("number", 3, **steps)]},
        "objective": {"enum": list(OBJECTIVES)},
        "design": {"enum": list(DESIGNS)},
    }


def _section(model: type[Section], design: str) -> Schema:
    tests = TWO_ARM_TESTS if design in TWO_ARM else SINGLE_ARM_TESTS
    choices = {
        "test": list(dict.fromkeys([*tests.values(), *tests])),
        "method": list(METHODS.get(design, ())),
    }
    properties = {}
    for name, entry in model.entries(design).items():
        form = entry.key.form
        if entry.section:
            value = _section(entry.section, design)
        else:
            value = {"enum": choices[form]} if form in choices else _ref(form)
        properties[name] = {"description": entry.key.description} | value
    return {"type": "object", "properties": properties, "additionalProperties": False}


def json_schema() -> Schema:
    cases = []
    for design, model in MODELS.items():
        keys = _section(model, design)
        keys["properties"]["hypotheses"]["required"] = list(required_hypotheses(design))
        keys["properties"]["$schema"] = {"description": "Where an editor finds the schema.", "type": "string"}
        is_design = {"design": {"description": f"A {design} design.", "const": design}}
        cases.append({"if": {"properties": is_design, "required": ["design"]}, "then": keys})
    shared = _section(MODELS[DESIGNS[0]], DESIGNS[0])["properties"]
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
