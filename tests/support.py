"""Specs and shortcuts that several test files use."""

from pathlib import Path

import pytest

from bfdesign import calibrate, load_spec

ROOT = Path(__file__).parent.parent
SPECS = ROOT / "specs"
every_example = pytest.mark.parametrize("path", sorted(SPECS.glob("*.yaml")), ids=lambda path: path.stem)

TWO_ARMS = {
    "design": "two-arm-one-stage",
    "hypotheses": {"test": "BF+0"},
    "k": "1/3",
    "k_f": 3,
    "looks": [20],
}
LUNG = {"hypotheses": {"p0": 0.2, "p1": 0.4}, "targets": {"power": 0.9, "type1": 0.1}}
SIMON = LUNG | {"design": "simon"}


def solve(*parts, **keys):
    """The result of the spec that these keys make."""
    return calibrate(load_spec({key: value for part in (*parts, keys) for key, value in part.items()}))


def example(name):
    return load_spec(SPECS / f"{name}.yaml").to_dict()


def totals(result):
    return [look.total for look in result.looks]


def figures(result):
    return dict(result.characteristics)


def inside(ranges, count):
    return any(first <= count <= last for first, last in ranges)


def files_in(folder="."):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())
