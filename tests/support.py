"""Specs and shortcuts that several test files use."""

import subprocess
import sys
import time
from pathlib import Path

import oracle
import pytest

from bfdesign import calibrate, load_spec, report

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
# Simon (1989), table 1: the optimal design is 3/13, 12/43.
SIMON_43 = SIMON | {"targets": {"type1": 0.05, "power": 0.8}}
THREE_LOOKS = {
    "design": "single-arm-sequential",
    "hypotheses": {"test": "direction", "p0": 0.3, "p1": 0.6},
    "looks": [3, 6, 10],
    "k": 0.1,
    "k_f": 2,
    "stop_for_efficacy": True,
}
MIRRORED = {"p0": 0.8, "p1": 0.6, "lower_is_better": True}
RIOCIGUAT = SPECS / "riociguat.yaml"
LUNG_SIMON = SPECS / "lung-simon.yaml"
BFDESIGN = f"{sys.executable} -m bfdesign"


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


def protocol(spec):
    return " ".join(report(load_spec(spec), plots=False).paragraphs)


def whole_report(spec):
    """The protocol's section with its appendix, as Markdown."""
    return report(load_spec(spec), plots=False).files["report.md"].decode()


def with_key(spec, dotted, value):
    head, _, rest = dotted.partition(".")
    return spec | {head: with_key(spec.get(head, {}), rest, value) if rest else value}


def wait_for(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return value


def shell(command, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, shell=True, timeout=60, **streams)


def paths_of(spec):
    """Every order of outcomes, with the look and conclusion that end it."""
    looks = solve(spec).looks

    def decide(index, _, treatment):
        names = [name for name in ("futility", "efficacy") if looks[index].region(name)[0, treatment[0]]]
        return (*(names or ["inconclusive"]), treatment[0]) if names or index == len(looks) - 1 else None

    return list(oracle.all_paths([(0, look.total) for look in looks], decide))


def boundary_of(result):
    return [look.futility[0][1] if look.futility else -1 for look in result.looks]
