"""Windows, by mocks of what Python's docs say of os.mkdir, os.remove and os.chmod, and of a closed pipe."""

import errno
import io
import json
import os
import stat
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from support import SIMON, files_in

from bfdesign.cli import run
from bfdesign.output.render import swap

RENAMED = SIMON | {"name": "Renamed"}
HERE = ("--no-plots", "--out", "out")


def is_read_only(path, folder=None):
    try:
        return not os.stat(path, dir_fd=folder).st_mode & stat.S_IWUSR
    except FileNotFoundError:
        return False


@pytest.fixture
def in_use(monkeypatch):
    """A read-only file can be neither removed nor replaced, nor can one whose name is put in this set."""
    names, unlink, replace = set(), os.unlink, os.replace

    def refuse(path, folder=None):
        if is_read_only(path, folder) or Path(path).name in names:
            raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr(
        os, "unlink", lambda path, dir_fd=None: refuse(path, dir_fd) or unlink(path, dir_fd=dir_fd)
    )
    monkeypatch.setattr(os, "replace", lambda source, target: refuse(target) or replace(source, target))
    return names


def contents():
    return {name: (Path("out", name).read_bytes(), is_read_only(f"out/{name}")) for name in files_in("out")}


@pytest.mark.parametrize(("platform", "is_private"), [("win32", False), ("linux", True)])
def test_new_files_are_not_staged_under_an_access_list_for_the_owner_alone(
    cli, monkeypatch, platform, is_private
):
    modes, mkdir = [], os.mkdir
    monkeypatch.setattr(swap, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: modes.append(mode) or mkdir(path, mode))
    assert (cli("calibrate", SIMON, *HERE).code, 0o700 in modes) == (0, is_private)


def test_read_only_files_are_replaced_and_removed_as_on_other_systems(cli, in_use):
    cli("calibrate", SIMON, *HERE)
    names = files_in("out")
    cli("report", SIMON, *HERE)
    for path in Path("out").iterdir():
        path.chmod(0o444)
    assert (cli("calibrate", RENAMED, *HERE).code, files_in("out")) == (0, names)
    result, is_still_read_only = contents()["result.json"]
    assert (b"Renamed" in result, is_still_read_only) == (True, True)


def test_a_file_in_use_leaves_read_only_files_as_they_were_and_the_folder_usable(cli, in_use):
    cli("calibrate", SIMON, *HERE)
    for path in Path("out").iterdir():
        path.chmod(0o444)
    before = contents()
    in_use.add("decisions.csv")
    done = cli("calibrate", RENAMED, *HERE)
    assert (done.code, "Close any program" in done.err, contents()) == (2, True, before)
    in_use.clear()
    assert cli("calibrate", RENAMED, *HERE).code == 0


def test_read_only_copies_that_an_earlier_run_left_are_cleared(cli, in_use):
    Path("out/.bfdesign-run").mkdir(parents=True)
    Path("out/.bfdesign-run/result.json.old").touch(0o444)
    assert (cli("calibrate", SIMON, *HERE).code, Path("out/.bfdesign-run").exists()) == (0, False)


class InvalidArgument(io.TextIOWrapper):
    def write(self, text):
        if len(text) == 0:
            return super().write(text)
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("command", ["--help", "schema"])
@pytest.mark.parametrize(("target", "code"), [("pipe", 0), ("file", 2)])
def test_an_invalid_argument_is_a_closed_pipe_only_on_a_pipe(cli, monkeypatch, command, target, code):
    reader, writer = os.pipe()
    with os.fdopen(reader), os.fdopen(writer, "wb") as pipe, Path("log").open("wb") as file:
        buffer = pipe if target == "pipe" else file
        with InvalidArgument(buffer, "utf-8") as stream, monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            assert cli(command).code == code


def test_wildcards_are_expanded_but_brackets_are_part_of_a_name(cli, monkeypatch, capsys):
    for name in ("plan1.yaml", "plan[1].yaml", "plan[2].yaml"):
        Path(name).write_text(json.dumps(SIMON))

    def validated(argument):
        monkeypatch.setattr(
            "bfdesign.cli.sys", SimpleNamespace(platform="win32", argv=["", "validate", argument])
        )
        assert run() == 0
        return [line.split(":")[0] for line in capsys.readouterr().out.splitlines()]

    assert validated("plan[1].yaml") == ["plan[1].yaml"]
    assert validated("plan[*.yaml") == ["plan[1].yaml", "plan[2].yaml"]
