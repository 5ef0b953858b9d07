"""The JSON Schema of each form that a value may take, with the bounds that its readers declare."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import permutations
from typing import Any

from ..spec import limits
from ..spec.analysis import COLUMN_ROLES
from ..spec.treatments import TrueRates
from ..spec.values import compounds, priors, scalars
from ..spec.values.bounds import Bounds, bounds_of
from ..spec.values.prior_forms import HETEROGENEITY

Schema = dict[str, Any]

NULL = {"type": "null"}
_DASHES = "‐‑–—−-"
# Within braces YAML cuts Beta(1, 3) at its comma, into the value "Beta(1" and an empty key "3)".
_CALL = r"^\s*([Bb][Ee][Tt][Aa]|[Cc])\s*\("
_REST_OF_CALL = r"^[.0-9]|\)$"
_STEPS = {"first": "The first value.", "every": "The step.", "last": "The last value."}


def ref(form: str) -> Schema:
    return {"$ref": f"#/$defs/{form}"}


def any_of(*options: Schema) -> Schema:
    return options[0] if len(options) == 1 else {"anyOf": list(options)}


def spellings(*names: str) -> str:
    """A pattern for the names in any letter case, with a dash, an underscore or a space."""

    def either(sign: str) -> str:
        if sign.isalpha():
            return f"[{sign.lower()}{sign.upper()}]"
        return rf"[_\s{_DASHES}]+" if sign in "-_" else f"[{sign}]" if sign in "+$" else sign

    return r"^\s*(" + "|".join("".join(map(either, name)) for name in names) + r")\s*$"


def words(*names: str) -> Schema:
    """The enum is what an editor offers."""
    return any_of({"enum": list(names)}, {"type": "string", "pattern": spellings(*names)})


def mapping(properties: Schema) -> Schema:
    """Keys in their other spellings are let through, and their values left to bfdesign."""
    return {
        "type": "object",
        "properties": properties,
        "patternProperties": {spellings(*properties): {}, _REST_OF_CALL: NULL},
        "additionalProperties": False,
    }


def having(path: str) -> Schema:
    """A mapping in which the key at this dotted path, in any spelling, has a value."""
    key, _, rest = path.partition(".")
    spelled_otherwise = {"not": {"propertyNames": {"not": {"pattern": spellings(key)}}}}
    return {
        "type": "object",
        "anyOf": [{"required": [key]}, spelled_otherwise],
        "patternProperties": {spellings(key): having(rest) if rest else {"not": NULL}},
    }


def _parts(optional: Sequence[str] = (), **parts: tuple[Schema, str]) -> Schema:
    """A mapping of parts, each with its form and description."""
    properties = {
        name: {"description": description} | (any_of(form, NULL) if name in optional else form)
        for name, (form, description) in parts.items()
    }
    required = [having(name) for name in parts if name not in optional]
    return mapping(properties) | ({"allOf": required} if required else {"minProperties": 1})


def _arms(form: Schema, what: str, optional: Sequence[str] = ()) -> Schema:
    return _parts(optional, **{arm: (form, f"The {arm} {what}.") for arm in compounds.ARMS})


def _number(bounds: Bounds) -> Schema:
    low = {"exclusiveMinimum": bounds.above} if bounds.least is None else {"minimum": bounds.least}
    high = {"exclusiveMaximum": bounds.below} if bounds.most is None else {"maximum": bounds.most}
    return ref("whole" if bounds.whole else "number") | low | high


def _array(item: Schema, fewest: int = 1, most: int = limits.LOOKS) -> Schema:
    return {"type": "array", "items": item, "minItems": fewest, "maxItems": most}


def _list(item: Schema, count: int | None = None) -> Schema:
    """Unless its length is fixed, one value stands for a list of one."""
    if count:
        return any_of(_array(item, count, count), ref("call"))
    return any_of(item, _array(item), ref("call"))


def _grid(bounds: Bounds) -> Schema:
    """`last` has no upper bound, since the steps need not reach it."""
    ends = (bounds, compounds.STEP, Bounds(least=bounds.least, above=bounds.above))
    parts = {name: (_number(end), text) for (name, text), end in zip(_STEPS.items(), ends, strict=True)}
    return any_of(_list(_number(bounds)), _parts((), **parts))


def form_of(form: str, bounds: Bounds | None) -> Schema:
    """A key's form. Those that are made of one kind of number take their bounds from the key's reader."""
    bounds = bounds or Bounds(whole=form == "whole")
    number = _number(bounds)
    cutoff = any_of(number, ref("none"))
    of_numbers = {
        "number": number,
        "whole": number,
        "list": _list(number, bounds.count),
        "cutoff": cutoff,
        "cutoffs": _list(cutoff),
        "grid": _grid(bounds),
        "names": any_of(number, _array(ref("text"), most=int(bounds.most or limits.LOOKS))),
    }
    return of_numbers.get(form, ref(form))


def _written_number(kind: str, suffix: str) -> Schema:
    """Text is only held to the signs that a number may have. A single character may be one such as ½."""
    signs = rf"\s+.,eE/⁄∕_'’{_DASHES}"
    pattern = rf"^[{signs}]*[0-9][0-9{signs}]*{suffix}?\s*$|^\s*[^ -~]\s*$"
    return {"type": [kind, "string"], "pattern": pattern}


def _stated_forms(**more: tuple[Schema, str]) -> list[Schema]:
    """An interval, two moments, a study, and last several studies."""
    probability, share = _number(scalars.PROBABILITY), _number(scalars.SHARE)
    study = {"type": "string", "pattern": "[/⁄]|of"}
    by_name = {"type": "object", "additionalProperties": study, "minProperties": 1}
    more |= {"fitted": (ref("beta"), "The shapes that bfdesign fitted. A result has them; a spec need not.")}
    return [
        _parts(
            ["probability", "fitted"],
            interval=(_array(probability, 2, 2), "The ends of an equal-tailed interval for the rate."),
            probability=(probability, "The probability of that interval. Default 0.95."),
            **more,
        ),
        _parts(
            ["fitted"],
            mean=(probability, "The prior mean."),
            sd=(probability, "The prior standard deviation."),
            **more,
        ),
        _parts(
            ["discount", "fitted"],
            study=(study, "An earlier study's responders and patients, like 20/71."),
            discount=(share, "The share of the study that counts. Default 1."),
            **more,
        ),
        _parts(
            ["heterogeneity", "robust", "fitted"],
            studies=(
                any_of(study, _array(study, most=limits.STUDIES), by_name),
                "Earlier studies, as a list or by name.",
            ),
            heterogeneity=(
                _number(HETEROGENEITY),
                "The scale of the prior on the SD between studies. Default 1.",
            ),
            robust=(_number(Bounds(least=0, most=1)), "The weight of an added flat component. Default 0."),
            **more,
        ),
    ]


def _prior_forms() -> dict[str, Schema]:
    shape, share = _number(priors.SHAPE), _number(scalars.SHARE)
    betas = [
        {"a": (shape, "Prior responders."), "b": (shape, "Prior non-responders.")},
        {
            "mean": (_number(scalars.PROBABILITY), "The prior mean."),
            "ess": (shape, "The effective sample size, a + b."),
        },
    ]
    weight = (share, "The part's weight.")
    part = any_of(*(_parts((), weight=weight, **beta) for beta in betas), *_stated_forms(weight=weight)[:-1])
    point = _array(_number(scalars.NON_NEGATIVE), 2, 2) | {"prefixItems": [share]}
    return {
        "beta": any_of(
            _list(any_of(shape, {"type": "string", "pattern": "="}), count=2),
            *(_parts((), **beta) for beta in betas),
            *_stated_forms(),
            words("flat", "uniform"),
            _array(part, most=limits.MIXTURE_PARTS),
        ),
        "prior": any_of(ref("beta"), _arms(ref("beta"), "rate's prior", optional=compounds.ARMS)),
        "reference": any_of(
            ref("beta"), _parts(points=(_array(point, fewest=2), "Pairs of a rate and a height."))
        ),
    }


def _size_forms() -> dict[str, Schema]:
    size, weight = _number(scalars.SIZE), _number(compounds.WEIGHT)
    look = any_of(size, _arms(size, "arm's patients"))
    schedule = _parts(["last"], **{name: (size, text) for name, text in _STEPS.items()})
    # An unnamed ratio must be even. A pattern cannot compare its sides, so the usual uneven ones are listed.
    uneven = [f"{first}:{second}" for first, second in permutations(range(1, 6), 2)]
    return {
        "look": any_of(look, _array(look, most=1)),
        "looks": any_of(_list(look), schedule),
        "interims": any_of(ref("looks"), ref("none"), {"type": "array", "maxItems": 0}),
        "allocation": any_of(
            _arms(weight, "arm's weight or share"),
            {"enum": ["1:1"]},
            {"type": "string", "pattern": ":", "not": {"enum": uneven}},
            # A YAML 1.1 editor reads 1:1 as 61, and 2:2 as 122.
            {"type": "integer", "minimum": 61, "multipleOf": 61},
            _list(weight, count=2),
        ),
    }


def _cohorts() -> Schema:
    stop = any_of(_number(bounds_of(scalars.count_or_none) or Bounds()), ref("none"))
    parts = {
        "name": (ref("text"), "The cohort's name."),
        "p0": (_number(bounds_of(scalars.null_rate) or Bounds()), "Its rate under H0."),
        "p1": (_number(scalars.SHARE), "The rate at which it works."),
        "looks": (ref("looks"), "Its cumulative sample sizes."),
        "futility": (_list(stop), "Per interim: it stops with this many responders or fewer."),
    }
    cohort = any_of(ref("text"), _parts(list(parts), **parts), {"const": {}})
    return any_of(
        _number(Bounds(least=2, most=limits.COHORTS, whole=True)), _array(cohort, 2, limits.COHORTS)
    )


def _endpoints() -> Schema:
    endpoint = _parts(
        ["name", "p1"],
        name=(ref("text"), "What a patient with this outcome has, such as response."),
        p0=(_number(bounds_of(scalars.null_rate) or Bounds()), "Its rate under H0."),
        p1=(_number(scalars.SHARE), "The rate at which it works."),
    )
    by_place = _parts(first=(endpoint, "The first endpoint."), second=(endpoint, "The second endpoint."))
    return any_of(_array(endpoint, 2, 2), by_place)


def _amendments() -> Schema:
    def some(**parts: tuple[Schema, str]) -> Schema:
        return _parts(list(parts), **parts)

    share, probability = _number(scalars.SHARE), _number(scalars.PROBABILITY)
    count = _number(bounds_of(scalars.count) or Bounds())
    rates = some(p1=(share, "The rate under H1."), rates=(ref("rates"), "The true rates."))
    design = some(h1=(ref("prior"), "The design prior under H1."))
    powers = some(power=(probability, "Minimum power."), freq_power=(probability, "That at the fixed rates."))
    toxicity = some(
        false_stop=(probability, "Maximum probability of stopping at the acceptable rate."),
        boundary=(_list(any_of(count, ref("none"))), "Per added look, the toxicities that stop the trial."),
    )
    optional = {
        "date": (ref("text"), "Its date, as it is to be printed."),
        "version": (ref("text"), "The protocol's version after it."),
        "hypotheses": (rates, "The rates that the trial is now planned for."),
        "priors": (
            some(design=(design, "The priors for planning.")),
            "The prior that it is now planned for.",
        ),
        "dropout": (share, "The share of patients now expected to give no outcome."),
        "targets": (powers, "The power for which the final size is searched."),
        "final": (ref("look"), "The final size, in place of targets."),
        "toxicity": (toxicity, "For the looks at toxicity that it adds."),
        "responders": (count, "The responders among those patients, if those who decided knew them."),
    }
    amendment = _parts(
        list(optional),
        at=(_number(scalars.SIZE), "The first patients, with everyone whose outcome was known by then."),
        reason=({"type": ["string", "number"]}, "Why the trial is amended."),
        **optional,
    )
    return any_of(amendment, _array(amendment, fewest=0), ref("none"))


def definitions() -> dict[str, Schema]:
    """The forms whose bounds are the same for every key."""
    share = _number(scalars.SHARE)
    endpoints = [each.name for each in fields(TrueRates)]
    named_rates = _parts(
        endpoints[1:], **{name: (_list(share), "One true rate per group.") for name in endpoints}
    )
    values = any_of(ref("text") | {"minLength": 1}, _array(ref("text")))
    return {
        "text": {"type": ["string", "number", "boolean"], "maxLength": limits.NAME_LENGTH},
        "values": values,
        "columns": mapping({role: {"description": "Its heading."} | ref("text") for role in COLUMN_ROLES}),
        "filters": {"type": "object", "additionalProperties": values},
        "switch": any_of({"type": "boolean"}, {"type": "string", "pattern": spellings(*scalars.SWITCHES)}),
        "whole": _written_number("integer", "[lL]"),
        "number": _written_number("number", "%"),
        "call": {"type": "string", "pattern": _CALL},
        "none": any_of(NULL, words("none")),
        "control": _parts(control=(share, "The comparator's true rate.")),
        "spending": _parts(
            gamma=(_number(compounds.GAMMA), "Below 0 little is spent early, and above 0 much.")
        ),
        "scenarios": any_of(named_rates, _array(any_of(_array(share), named_rates), most=limits.SCENARIOS)),
        "rates": _arms(share, "arm's true rate"),
        "amendments": _amendments(),
        "cohorts": _cohorts(),
        "endpoints": _endpoints(),
        "pairs": any_of(
            ref("none"),
            _array(any_of(_array(_number(bounds_of(scalars.count) or Bounds()), 2, 2), ref("none"))),
        ),
        **_prior_forms(),
        **_size_forms(),
    }
