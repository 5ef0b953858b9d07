"""Reading a spec, with all of its problems reported at once."""

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from pydantic import ValidationError

from ..common.wording import listed
from ..designs.registry import DESIGNS, design_named, family_of, model_of
from ..errors import InputError
from ..spec import limits
from ..spec.amendments import Revision
from ..spec.checks.amendments import AMENDMENT_CHECKS
from ..spec.checks.common import Check
from ..spec.checks.conduct import CONDUCT_CHECKS
from ..spec.checks.toxicity import TOXICITY_CHECKS
from ..spec.checks.treatments import TREATMENT_CHECKS
from ..spec.fields import SHORT_FORM, Section, plain
from ..spec.models import Spec
from ..spec.reading.document import parse
from ..spec.reading.encoding import check_length, name_of, read_text
from ..spec.reading.source import KeyPath, Problem, Source, with_value
from ..spec.values import scalars
from ..spec.values.compounds import ARMS
from ..spec.values.priors import is_one_prior
from .hints import unknown_key

Data = dict[str, Any]

# For each key that has no default: an example, which also stands in for it so that other keys get checked.
_EXAMPLES = {
    "test": "direction",
    "p0": "0.2",
    "p1": "0.4",
    "lrv": "0.2",
    "tv": "0.35",
    "rates": {"control": "0.3", "treatment": "0.6"},
}
_SHARED_CHECKS = (*TOXICITY_CHECKS, *TREATMENT_CHECKS, *CONDUCT_CHECKS, *AMENDMENT_CHECKS)
# The keys in which an amendment says what the trial is now planned for.
_PLANNED_FOR = ("hypotheses", "priors", "dropout", "targets")
_MOST_UNKNOWN = 60
_KEYS_OF_OUTPUTS = {
    "analyze": ("bf01", "posterior"),
    "check": ("holds", "results"),
    "compare": ("designs", "same_question"),
    "power --stop-at": ("total", "freq_h0"),
    "prior": ("mixture", "ess"),
    "report": ("paragraphs", "sections"),
    "schema": ("$schema", "properties"),
    "simulate": ("agrees", "figures"),
    "suggest": ("designs", "notes"),
    "sweep": ("mode", "rows"),
}


def load_spec(spec: str | os.PathLike[str] | Mapping[str, Any]) -> Spec:
    """Read a spec from a YAML or JSON file, from standard input (`-`), or from a mapping.

    Raises InputError, whose message lists every problem.
    """
    if isinstance(spec, Mapping):
        return from_data(spec, "")
    path = os.fspath(spec)
    return from_text(read_text(path, limits.SPEC_BYTES), name_of(path))


def from_text(text: str, name: str) -> Spec:
    check_length(len(text), limits.SPEC_BYTES, name)
    source, problems = parse(text, name)
    if "result_version" in source.data:
        raise InputError(f"{name}: is a result, not a spec. Give the spec, or run bfdesign check on it.")
    if command := _written_by(source.data):
        raise InputError(f"{name}: is the output of bfdesign {command}. Give a spec or a result.json.")
    return build(source, problems)


def _written_by(data: Data) -> str | None:
    """The command whose JSON this is, if it is no spec."""
    outputs = (command for command, keys in _KEYS_OF_OUTPUTS.items() if set(keys) <= data.keys())
    return None if "design" in data else next(outputs, None)


def from_data(data: Mapping[str, Any], name: str, skip: Check[Spec] | None = None) -> Spec:
    try:
        text = json.dumps(dict(data), default=lambda item: getattr(item, "tolist", item.__str__)())
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(
            f"The spec is not plain data ({error}). Use text, numbers, lists and dicts."
        ) from None
    check_length(len(text), limits.SPEC_BYTES, name or "spec")
    source, problems = parse(text, name)
    return build(replace(source, lines={}), problems, skip)


def from_filled(data: Mapping[str, Any], name: str) -> Spec:
    """A result's spec. A key that equals its default is taken as left to it, so that it follows a change."""
    spec = from_data(data, name)
    for key in filter(spec.source.gives, spec.derived_keys):
        with suppress(InputError):
            shorter = build(spec.source.changed({key: None}))
            spec = shorter if shorter == spec else spec
    return spec


def build(source: Source, found: Iterable[Problem] = (), skip: Check[Spec] | None = None) -> Spec:
    """Validate. Each wrong key is noted and dropped, so that the checks of the others can still run."""
    problems = list(found)
    design = _design(source, problems)
    model = model_of(design)
    data = _known(source.data, model, design, (), problems) | {"design": design}
    spec = _validated(_with_required(data, model, problems), model, problems).filled()
    spec._source = source
    for check in (*family_of(design).checks, *_SHARED_CHECKS):
        if check is not skip and not _in_doubt(check.needs, problems):
            problems += check.run(spec)
    if problems:
        raise source.error(problems)
    return _amended(spec, skip) if spec.amendments else spec


def _merged(data: Data, changes: Data) -> Data:
    """A prior may change in one arm alone, but is otherwise replaced whole."""
    parts = {"hypotheses", "targets", "priors", "design", "h1"}
    merged = dict(data)
    for key, value in changes.items():
        is_merged = key in parts and isinstance(value, dict) and (key != "h1" or set(value) <= set(ARMS))
        merged[key] = _merged(data.get(key) or {}, value) if is_merged else value
    return merged


def _in_force(stated: Spec, revision: Revision) -> Spec:
    """Of the earlier targets only the errors bind, unless the conditional error takes their place."""
    binding = ("type1", "freq_type1", "familywise") if revision.responders is None else ()
    dropped = {name: None for name in stated.targets.bounds if name not in binding}
    false_stop = (revision.toxicity or {}).get("false_stop")
    return stated.but(
        targets=stated.targets.but(**(dropped | (revision.targets or {}))),
        toxicity=stated.toxicity.but(false_stop=false_stop),
    )


def _amended(registered: Spec, skip: Check[Spec] | None) -> Spec:
    """The spec with the values in force, which remembers the earlier ones."""
    sections = [name for name in (*_PLANNED_FOR, "toxicity") if name in type(registered).model_fields]
    stated = registered.but(amendments=None)
    versions = [stated]
    for number, revision in enumerate(registered.amendments or (), 1):
        changes = {key: value for key, value in plain(revision).items() if key in _PLANNED_FOR}
        label = ": ".join(filter(None, [registered.source.name, f"amendment {number}"]))
        stated = from_data(_merged(stated.to_dict(), changes), label, skip)
        versions.append(_in_force(stated, revision))
    spec = registered.but()
    spec._versions = tuple({name: getattr(each, name) for name in sections} for each in versions)
    return spec.as_of(len(versions) - 1)


def _validated(data: Data, model: type[Spec], problems: list[Problem]) -> Spec:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        known = {problem.path for problem in problems}
        for detail in error.errors():
            path, invalid = detail["loc"], detail.get("ctx", {}).get("error")
            parts = invalid.problems if isinstance(invalid, scalars.Invalid) else [Problem((), detail["msg"])]
            as_written = [name for name in path if name != SHORT_FORM]
            found = [part._replace(path=(*as_written, *part.path)) for part in parts]
            problems += [each for each in found if not any(each.path[: len(seen)] == seen for seen in known)]
            data = with_value(data, path, _EXAMPLES[str(path[-1])] if path[-1] in model.required else None)
        return model.model_validate(data)


def _in_doubt(keys: Iterable[str], problems: list[Problem]) -> bool:
    """Whether a problem lies at, in or around one of the keys, or is an unknown key that may mean one."""
    for key in keys:
        for problem in problems:
            if all(a == b for a, b in zip(key.split("."), problem.path, strict=False)):
                return True
            if any(key.rsplit(".", 1)[-1] in meant.split(".") for meant in problem.meant):
                return True
    return False


def _design(source: Source, problems: list[Problem]) -> str:
    """The design. Where it is wrong, the other keys are still checked against the one they fit best."""
    written = source.data.get("design")
    try:
        return design_named(written)
    except scalars.Invalid as error:
        missing = f"is missing. Add one of {listed(DESIGNS, 'or')}."
        problems.append(Problem(("design",), str(error) if written else missing))

    def misfits(design: str) -> tuple[int, bool]:
        unknown = set(source.data) - set(model_of(design).entries(model_of(design).requested()))
        return len(unknown), design != scalars.nearest(str(written).lower(), DESIGNS)

    design = min(DESIGNS, key=misfits)
    found: list[Problem] = []
    model = model_of(design)
    _validated(_known(source.data, model, design, (), found) | {"design": design}, model, found)
    # Which keys and named choices there are is only a guess.
    guesses = [key for key, entry in model.all_keys(model.requested()).items() if entry.key.form == "choice"]
    sure = [each for each in found if ".".join(map(str, each.path)) not in guesses]
    raise source.error(problems + [each for each in sure if not each.suits_another_design])


def _known(data: Data, model: type[Section], design: str, path: KeyPath, problems: list[Problem]) -> Data:
    """The keys that the design takes and that have a value."""
    requested = model_of(design).requested()
    entries = model.entries(requested)
    kept: Data = {}
    unknown = [key for key in data if key not in entries and (path or key != "$schema")]
    for key in unknown[:_MOST_UNKNOWN]:
        problems.append(unknown_key((*path, key), data[key], design, list(entries)))
    for key, entry in entries.items():
        here, value = (*path, key), data.get(key)
        if entry.section and entry.section.if_none and value and scalars.is_none(value):
            kept[key] = dict(entry.section.if_none)
        elif entry.section and entry.section.takes_one_prior and is_one_prior(value):
            kept[key] = {SHORT_FORM: value}
        elif entry.section and isinstance(value, dict):
            kept[key] = _known(value, entry.section, design, here, problems)
        elif entry.section and not (value == "" or scalars.is_none(value)):
            remedy = f"The keys under it are {listed(entry.section.entries(requested))}"
            problems.append(Problem(here, f"{scalars.shown(value)} does not name its parts. {remedy}."))
        elif value == "" and not entry.section and key not in ("name", "design"):
            problems.append(Problem(here, "has no value. Give one, or remove the key."))
        elif value is not None and value != "" and not entry.section:
            kept[key] = value
    return kept


def _with_required(data: Data, model: type[Spec], problems: list[Problem]) -> Data:
    for name in model.required:
        if name not in data.get("hypotheses", {}):
            path = ("hypotheses", name)
            if not _in_doubt([f"hypotheses.{name}"], problems):
                problems.append(
                    Problem(path, f"is missing. Add it, like {name}: {scalars.shown(_EXAMPLES[name])}.")
                )
            data = with_value(data, path, _EXAMPLES[name])
    return data
