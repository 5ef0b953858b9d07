"""The JSON Schema against the loader. The jsonschema library gives one verdict, and load_spec the other."""

import math
import re
from functools import cache

import jsonschema
import pytest
import yaml
from support import ROOT, SIMON, SPECS, TWO_ARMS, every_example

from bfdesign import InputError, load_spec
from bfdesign.designs.registry import DESIGNS, model_of
from bfdesign.loading.schema import json_schema
from bfdesign.loading.spec import from_text
from bfdesign.spec.reading.source import with_value

SCHEMA = json_schema()
WHOLE = jsonschema.Draft202012Validator(SCHEMA)
CASES = dict(zip(DESIGNS, (case["then"] for case in SCHEMA["allOf"][1:]), strict=True))
POINTS = {"p0": 0.2, "p1": 0.4}
TOXICITY = {"acceptable": 0.1, "unacceptable": 0.3}

# The edges of the ranges in the manual's tables of keys and limits, each with its neighbours.
EDGES = [-1, 0, 1e-100, 1e-6, 1 - 1e-6, 1, 1e6, 1e100]
REALS = [math.nextafter(edge, side) for edge in EDGES if edge for side in (-math.inf, math.inf)]
COUNTS = [-2, 2, 3, 20, 20.0, 20.5, 1000, 1001, 5000, 5001, 10_000, 10_001]
NUMBERS = [*EDGES, *REALS, *COUNTS, -1e-9, 1e-9, 0.3, 1e306]
FEW = [-1, 0, 1e-7, 0.3, 1, 1.5, 20, 10_001, 2e6]
OTHERS = [None, True, "", "none", "None", "auto", "word", "yes", "N", "flat", "prior", [], {}, [None], [[1]]]
TEXTS = ["30%", "3/10", "0,3", " 3e-1 ", "½", "−0.1", "+20", "20L", "40/2", "1 000", "c(20)", "C(0.3, 1)"]


def nested(form, x):
    """The values of a form that have this number in one of their places."""
    sizes = [[x], {"control": x, "treatment": 20}, [{"control": 20, "treatment": x}]]
    steps = {"first": 1, "every": 1, "last": 1}
    schedules = [steps | {"first": x, "last": max(x, 1)}, steps | {"every": x}]
    looks = [*sizes, *schedules, steps | {"last": x}, {"first": x, "every": 5, "last": None}]
    part = {"weight": 1, "a": 1, "b": 1}
    betas = [[x, 1], [1, x], {"a": x, "b": 1}, {"a": 1, "b": x}, {"mean": x, "ess": 20}]
    betas += [{"mean": 0.5, "ess": x}, [part | {"b": x}], [part | {"weight": x}, part | {"weight": 1 - x}]]
    arms = [{"control": x, "treatment": x}, {"control": 1, "treatment": x}, {"control": x}]
    return {
        "list": [[x], [x, 1], [0, x], [x, 0.5, 1]],
        "cutoffs": [[x], ["none", None, x]],
        "grid": [[x], *schedules, {"first": 0, "every": 1e9, "last": x}],
        "look": [*sizes, [x, x]],
        "looks": looks,
        "interims": looks,
        "beta": [*betas, [x], [x, 1, 1], [part | {"weight": 0.1}] * 10, [part | {"weight": 1 / 11}] * 11],
        "prior": [*betas, {"control": [x, 1]}, {"control": None, "treatment": {"a": 1, "b": x}}],
        "reference": [*betas, {"points": [[0, x], [1, 1]]}, {"points": [[0, 1], [x, 1], [1, 1]]}],
        "rates": arms,
        "control": arms,
        "allocation": [*arms, [x, x]],
    }.get(form, [[x]])


# The loader's words for what a schema cannot see within one value: the relations between its parts.
RELATIONS = re.compile(
    r"must increase|not increasing|more values than|do not add up|more unequal than the limit of 1:100"
    r"|neither a number of responders nor a share|weights add up|\[[^,]*,[^,]*\] is not \[low, high\]"
)


@cache
def examples():
    return [load_spec(path) for path in sorted(SPECS.glob("*.yaml"))]


@cache
def start(design):
    """A spec of the design that loads, with a value for every key that has a default."""
    return next(spec for spec in examples() if spec.design == design).to_dict()


def refusal(data):
    try:
        load_spec(data)
    except InputError as error:
        return str(error)
    return ""


def put(data, path, value):
    key, _, rest = path.partition(".")
    return data | {key: put(data.get(key, {}), rest, value) if rest else value}


def keys_of(design):
    model = model_of(design)
    return {path: entry.key for path, entry in model.all_keys(model.requested()).items() if path != "design"}


def schema_of(design, path):
    node = CASES[design]
    for name in path.split("."):
        node = node.get("anyOf", [node])[0]["properties"][name]
    return {keyword: value for keyword, value in node.items() if keyword != "description"}


def kinds_of_keys():
    """One key for each pair of a reader and a schema. Every other key of any design has the same verdicts."""
    kinds = {}
    for design in DESIGNS:
        for path, key in keys_of(design).items():
            if key.read:
                kinds.setdefault((key.read, repr(schema_of(design, path))), (design, path))
    return list(kinds.values())


@pytest.fixture
def no_checks(monkeypatch):
    """The loader without its checks of one key against another."""
    monkeypatch.setattr("bfdesign.loading.spec._in_doubt", lambda keys, problems: True)


@pytest.mark.parametrize(("design", "path"), kinds_of_keys())
def test_the_schema_and_the_loader_agree_on_a_key_s_values(design, path, no_checks):
    key = keys_of(design)[path]
    schema = jsonschema.Draft202012Validator(schema_of(design, path) | {"$defs": SCHEMA["$defs"]})
    is_plain = key.form in ("number", "whole", "cutoff", "cutoffs", "grid")
    values = [*(NUMBERS if is_plain else FEW), *OTHERS, *key.words, *map(str.upper, key.words)]
    values += {repr(value): value for x in FEW for value in nested(key.form, x)}.values()
    least = {name: value for name, value in start(design).items() if name in ("design", "hypotheses")}
    wrong = []
    for value in values + TEXTS:
        problem, passes = refusal(put(least, path, value)), schema.is_valid(value)
        is_beyond_a_schema = value in TEXTS or RELATIONS.search(problem)
        if passes == bool(problem) and not (passes and is_beyond_a_schema):
            wrong.append((value, problem or "loads"))
    assert wrong == []


# The loader's words for a key that is required, and for one that only some values of other keys call for.
MISSING = re.compile("is missing|needs two rates|has nothing to set")
MISSING_FOR_A_SEARCH = re.compile(
    r"targets[.\w]*: is missing|four-step starts from it|the search needs it|only monitors"
)


@pytest.mark.parametrize("design", DESIGNS)
def test_the_schema_requires_what_the_loader_requires(design):
    full, required = start(design), jsonschema.Draft202012Validator({"allOf": CASES[design]["allOf"]})
    groups = [[path] for path in keys_of(design)] + [["futility", "efficacy"]] * (design == "counts")
    for group in groups:
        left_out = null = full
        for path in group:
            left_out, null = with_value(left_out, tuple(path.split(".")), None), put(null, path, None)
        if left_out == full:
            continue
        problem = refusal(left_out)
        is_missing = MISSING.search(problem) and not MISSING_FOR_A_SEARCH.search(problem)
        if is_missing or not problem:
            assert required.is_valid(left_out) == required.is_valid(null) == (not problem), (group, problem)


BOP2 = {"design": "bop2", "hypotheses": POINTS, "targets": {"type1": 0.1}}
ONE_LOOK = {name: value for name, value in TWO_ARMS.items() if name not in ("k", "k_f")}
DIRECTION = {"hypotheses": {"test": "BF+-"}, "posterior": {"efficacy": 0.9}}
TWO_LOOKS = ONE_LOOK | DIRECTION | {"design": "two-arm-two-stage", "looks": [20, 40]}
SEQUENTIAL = TWO_ARMS | {"design": "two-arm-sequential", "looks": None, "targets": {"power": 0.8}}


@pytest.mark.parametrize(
    ("data", "is_valid"),
    [
        (SIMON | {"hypotheses": POINTS | {"p0": 1.5}}, False),
        (SIMON | {"search": None, "looks": None, "toxicity": {"acceptable": None}}, True),
        (SIMON | {"search": "none", "actual": "", "toxicity": {}, "$schema": None}, True),
        (SIMON | {"search": 3}, False),
        (SIMON | {"toxicity": {"false_stop": 0.1}}, False),
        (SIMON | {"toxicity": TOXICITY}, False),
        (SIMON | {"toxicity": TOXICITY | {"false_stop": 0.1}}, True),
        (SIMON | {"name": "x" * 500}, True),
        (SIMON | {"name": "x" * 501}, False),
        (SIMON | {"design": None}, False),
        (SIMON | {"theta_t": 0.9}, False),
        (TWO_ARMS | {"k": 10}, False),
        (TWO_ARMS | {"allocation": "2:1"}, False),
        (ONE_LOOK, False),
        (ONE_LOOK | {"K": 0.1}, True),
        (ONE_LOOK | {"posterior": {}}, False),
        (ONE_LOOK | DIRECTION, True),
        (ONE_LOOK | DIRECTION | {"hypotheses": {"test": "BF+-", "margin": math.nextafter(-1, 0)}}, False),
        (TWO_LOOKS, False),
        (TWO_LOOKS | {"posterior": {"efficacy": 0.9, "futility": 0.2}}, True),
        (SEQUENTIAL, False),
        (SEQUENTIAL | {"search": {"fractions": [0, 1]}}, False),
        (SEQUENTIAL | {"search": {"fractions": [0.5, 1]}}, True),
        (BOP2 | {"looks": [*range(1, 1001)]}, True),
        (BOP2 | {"looks": [*range(1, 1002)]}, False),
    ],
)
def test_the_whole_schema_gives_the_loader_s_verdict(data, is_valid):
    assert (WHOLE.is_valid(data), not refusal(data)) == (is_valid, is_valid)


@every_example
def test_an_example_passes_the_schema_as_written_and_with_its_defaults(path):
    WHOLE.validate(yaml.safe_load(path.read_text(encoding="utf-8")))
    WHOLE.validate(load_spec(path).to_dict())


def test_the_command_prints_a_valid_schema_that_describes_every_key(cli):
    def keys(node):
        if isinstance(node, dict):
            yield from node.get("properties", {}).items()
        for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
            yield from keys(child)

    assert cli("schema").json == SCHEMA
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert [name for name, key in keys(SCHEMA) if not key.get("description")] == []


def documented(value):
    """The forms that the manual's table of values lists in one row."""
    page = (ROOT / "docs" / "spec.md").read_text(encoding="utf-8")
    return re.findall("`(.*?)`", re.search(rf"(?m)^\| {value} \|(.*)", page)[1])


def documented_priors():
    """The first column of the manual's table of priors."""
    page = (ROOT / "docs" / "spec.md").read_text(encoding="utf-8")
    section = page.split("## Priors\n")[1].split("\n## ")[0]
    return re.findall("`(.*?)`", " ".join(re.findall(r"(?m)^\| (`.*?) \|", section)))


PLACES = {"number": "targets:\n  power: {}", "size": "looks:\n- {}", "allocation": "allocation: {}"}
OTHER_FORMS = [
    "looks: c(20)",
    "search:",
    "Search: {N-Max: 100}",
    "search: {n max: 100}",
    "binding: n",
    "allocation: 2:2",
    "allocation: 50%:50%",
    "priors: {analysis: {h0: Beta(1, 3)}}",
    "priors: {analysis: {h0: [a=1, b=3]}}",
]


def test_the_schema_takes_every_documented_form():
    head = "design: Two_Arm_One_Stage\nhypotheses: {test: bf+0}\nK: 1/3\n"
    lines = [place.format(form) for value, place in PLACES.items() for form in documented(value)]
    for form in documented_priors():
        lines.append(f"priors:\n  analysis:\n    {'h1' if 'control' in form else 'h0'}: {form}")
    assert len(lines) > 17
    for line in lines + OTHER_FORMS:
        text = head + line + ("" if "targets" in line else "\ntargets: {power: 0.8}")
        from_text(text, "spec")
        assert WHOLE.is_valid(yaml.safe_load(text)), text
