"""The JSON Schema of a spec, made from the same models that read it."""

from collections.abc import Collection, Sequence
from typing import Any

from ..designs.registry import DESIGNS, OTHER_NAMES, model_of
from ..spec.fields import Section
from ..spec.models import Spec

Schema = dict[str, Any]


def _ref(form: str) -> Schema:
    return {"$ref": f"#/$defs/{form}"}


def _spellings(*words: str) -> str:
    """A pattern for the words in any letter case, with - or _."""

    def either(sign: str) -> str:
        if sign.isalpha():
            return f"[{sign.lower()}{sign.upper()}]"
        return "[-_]" if sign in "-_" else "[+]" if sign == "+" else sign

    return "^(" + "|".join("".join(map(either, word)) for word in words) + ")$"


def _words(*words: str) -> Schema:
    """The enum is what an editor offers."""
    return {"anyOf": [{"enum": list(words)}, {"type": "string", "pattern": _spellings(*words)}]}


def _mapping(properties: Schema, required: Sequence[str] = ()) -> Schema:
    """Keys in their other spellings are let through, and their values left to bfdesign."""
    mapping = {
        "type": "object",
        "properties": properties,
        "patternProperties": {_spellings(*properties): {}},
        "additionalProperties": False,
    }
    return mapping | _requiring(required)


def _requiring(keys: Sequence[str]) -> Schema:
    def has(key: str) -> Schema:
        spelled_otherwise = {"not": {"propertyNames": {"not": {"pattern": _spellings(key)}}}}
        return {"anyOf": [{"required": [key]}, spelled_otherwise]}

    return {"allOf": list(map(has, keys))} if keys else {}


def _parts(form: str, required: int, **descriptions: str) -> Schema:
    """A mapping of parts of one form, the first few of them required."""
    properties = {name: _ref(form) | {"description": text} for name, text in descriptions.items()}
    return _mapping(properties, list(descriptions)[:required])


def _list(item: Schema) -> Schema:
    return {"type": ["array", "string"], "items": item, "minItems": 1, "pattern": r"^c *\(.*\)$"}


def _arms(form: str, what: str, required: int = 2) -> Schema:
    return _parts(form, required, control=f"The control {what}.", treatment=f"The treatment {what}.")


def _forms() -> dict[str, Schema]:
    steps = {"first": "The first value.", "every": "The step.", "last": "The last value."}
    betas = [
        {"a": "Prior responders.", "b": "Prior non-responders."},
        {"mean": "The prior mean.", "ess": "The effective sample size, a + b."},
    ]
    look = {"anyOf": [_ref("whole"), _arms("whole", "arm's patients")]}
    return {
        "text": {"type": ["string", "number", "boolean"]},
        "switch": {"type": "boolean"},
        "whole": {"type": ["integer", "string"], "pattern": r"^-?[0-9]+(\.0*)?$"},
        "number": {"type": ["number", "string"], "pattern": r"^[-+−]?[0-9.,][0-9.,eE+\- /]*%?$"},
        "list": _list(_ref("number")),
        "numbers": {"anyOf": [_ref("number"), _ref("list")]},
        "none": {"anyOf": [{"type": "null"}, _words("none")]},
        "cutoff": {"anyOf": [_ref("number"), _ref("none")]},
        "cutoffs": {"anyOf": [_ref("cutoff"), _list(_ref("cutoff"))]},
        "beta": {
            "anyOf": [
                _ref("list") | {"minItems": 2, "maxItems": 2},
                *(_parts("number", 2, **form) for form in betas),
                {"type": "string", "pattern": r"^[Bb][Ee][Tt][Aa] *\(.*\)$"},
                _words("flat", "uniform"),
                _list(
                    {"anyOf": [_parts("number", 3, weight="The part's weight.", **form) for form in betas]}
                ),
            ]
        },
        "points": _list(_ref("list")),
        "reference": {"anyOf": [_ref("beta"), _parts("points", 1, points="Pairs of a rate and a height.")]},
        "prior": {"anyOf": [_ref("beta"), _arms("beta", "rate's prior", required=0)]},
        "control": _parts("number", 1, control="The comparator's true rate."),
        "rates": _arms("number", "arm's true rate"),
        # A YAML 1.1 editor reads 1:1 as 61.
        "allocation": {"anyOf": [_arms("number", "arm's weight or share"), {"enum": ["1:1", 61]}]},
        "looks": {"anyOf": [_list(look), look, _parts("whole", 2, **steps)]},
        "look": look,
        "interims": {"anyOf": [_ref("looks"), _ref("none"), {"type": "array", "maxItems": 0}]},
        "grid": {"anyOf": [_ref("numbers"), _parts("number", 3, **steps)]},
        "design": _words(*DESIGNS, *OTHER_NAMES),
    }


def _section(model: type[Section], requested: Collection[str]) -> Schema:
    properties = {}
    for name, entry in model.entries(requested).items():
        form, words = entry.key.form, entry.key.words
        if entry.section:
            value = _section(entry.section, requested)
        elif form == "choice":
            value = _words(*words)
        else:
            value = {"anyOf": [_ref(form), _words(*words)]} if words else _ref(form)
        properties[name] = {"description": entry.key.description} | value
    return _mapping(properties)


def json_schema() -> Schema:
    cases = []
    for design in DESIGNS:
        model = model_of(design)
        keys = _section(model, model.requested())
        if model.required:
            keys["properties"]["hypotheses"] |= _requiring(model.required)
            keys |= _requiring(["hypotheses"])
        keys["properties"]["$schema"] = {"description": "Where an editor finds the schema.", "type": "string"}
        names = [name for name, own in OTHER_NAMES.items() if own == design]
        is_design = {"design": {"description": f"A {design} design.", "pattern": _spellings(design, *names)}}
        cases.append({"if": {"properties": is_design, "required": ["design"]}, "then": keys})
    shared = _section(Spec, ())["properties"]
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "bfdesign spec",
        "description": "A phase II trial with a binary endpoint. The design decides which keys apply.",
        "type": "object",
        "properties": {key: shared[key] for key in ("spec_version", "name", "design")},
        "allOf": [_requiring(["design"]), *cases],
        "$defs": _forms(),
    }
