"""A program that reads a release's JSON keeps working.

For each release, archive/commands has the shape of the JSON that it printed for some commands: its keys, a
list's first item, and the kind of each value. Stored results alone would not show what a flag changes.
"""

import json
import shutil
from pathlib import Path

import pytest
from support import ROOT

ARCHIVE = ROOT / "tests" / "archive"
RELEASED = {
    f"{path.stem}: {command}": (command, shape)
    for path in sorted((ARCHIVE / "commands").glob("*.json"))
    for command, shape in json.loads(path.read_text("utf-8")).items()
}
KINDS = {"switch": bool, "text": str, "number": int | float}


def breaks(value, shape, path=""):
    """The places where the value has lost its shape. What was null may be anything."""
    if isinstance(shape, dict) and isinstance(value, dict):
        for key, inner in shape.items():
            yield from breaks(value[key], inner, f"{path}.{key}") if key in value else [f"{path}.{key}"]
    elif isinstance(shape, list) and isinstance(value, list):
        for item, inner in zip(value, shape, strict=False):
            yield from breaks(item, inner, f"{path}.0")
    elif shape is not None and not (isinstance(shape, str) and isinstance(value, KINDS[shape])):
        yield path


@pytest.mark.parametrize(("command", "shape"), RELEASED.values(), ids=RELEASED)
def test_every_key_of_a_release_is_still_there_with_its_kind_of_value(cli, command, shape):
    shutil.copytree(ARCHIVE / "version-1", ".", dirs_exist_ok=True)
    Path("list.csv").write_text("response\n" + "1\n0\nNE\n0\n" * 7 + "pending\n")
    assert list(breaks(cli(*command.split(), "--json").json, shape)) == []


def test_a_range_that_became_a_list_is_a_break():
    assert list(breaks({"looks": [10, 15]}, {"looks": {"first": "number"}, "k": None})) == [".looks", ".k"]
