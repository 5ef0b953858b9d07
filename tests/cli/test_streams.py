"""Exit code 1 means a missed target and nothing else, whatever the pipe, the disk or the console."""

import io
import json
import os
import subprocess
import sys
from contextlib import redirect_stdout
from pathlib import Path

import pytest
import typer
from support import BFDESIGN, LUNG_SIMON, RIOCIGUAT, SIMON, SPECS, files_in, shell

from bfdesign import load_spec
from bfdesign.cli import app
from bfdesign.common.wording import encodable

CALIBRATE = f"calibrate {SPECS / 'riociguat.yaml'} --no-plots"


@pytest.mark.parametrize(
    ("command", "code"),
    [
        (CALIBRATE, 0),
        ("schema", 0),
        ("init --out -", 0),
        ("--help", 0),
        (f"power {LUNG_SIMON} --n 20", 1),
        ("check x", 2),
    ],
)
def test_a_closed_pipe_leaves_the_exit_code_as_it_would_have_been(command, code):
    reader, writer = os.pipe()
    os.close(reader)
    assert shell(f"{BFDESIGN} {command}", stdout=writer, stderr=writer).returncode == code
    os.close(writer)


@pytest.mark.parametrize(
    "command",
    [f"validate {LUNG_SIMON} >/dev/full", f"{CALIBRATE} >&-", "validate - <&-", "--version >/dev/full"],
)
def test_a_full_disk_or_a_closed_descriptor_is_one_line_and_exit_2(command):
    done = shell(f"{BFDESIGN} {command}")
    assert (done.returncode, done.stderr.count(b"\n"), files_in()) == (2, 1, [])


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
@pytest.mark.parametrize("buffering", [0, -1])
def test_no_help_is_lost_on_a_full_disk_in_silence(cli, buffering, encoding):
    """The streams are those that PYTHONUNBUFFERED and PYTHONIOENCODING give."""
    helps = [[name, "--help"] for name in typer.main.get_command(app).commands]
    for command in [["--help"], ["-h"], ["--version"], *helps]:
        with (
            Path("/dev/full").open("wb", buffering) as disk,
            io.TextIOWrapper(disk, encoding, write_through=True) as full,
            redirect_stdout(full),
        ):
            done = cli(*command)
        assert (done.code, done.err.startswith("Standard output cannot be written")) == (2, True), command


def test_unbuffered_output_that_only_partly_fits_is_exit_2():
    done = shell(
        f"ulimit -f 1; PYTHONDONTWRITEBYTECODE=1 PYTHONUNBUFFERED=1 {BFDESIGN} init --out - > trial.yaml"
    )
    assert (done.returncode, b"cannot be written" in done.stderr) == (2, True)


def test_an_unforeseen_exception_is_one_line_and_exit_2(cli, monkeypatch):
    monkeypatch.setattr("bfdesign.loading.spec.build", lambda *_: 1 / 0)
    done = cli("validate", SIMON)
    assert (done.code, done.err.count("\n"), "ZeroDivisionError" in done.err) == (2, 1, True)


def test_a_key_with_no_value_at_the_very_end_is_read(cli):
    done = cli("validate", "-", stdin=b"design: simon\n? name")
    assert (done.code, "hypotheses.p0: is missing" in done.err) == (2, True)


def test_a_terminal_of_no_columns_gets_the_usual_width():
    import pty

    screen, terminal = pty.openpty()
    done = shell(f"COLUMNS=0 {BFDESIGN} analyze --responders 4/9 --p0 0.2", stdout=terminal)
    assert (done.returncode, b"evidence for H1" in os.read(screen, 4000)) == (0, True)


@pytest.mark.parametrize("encoding", ["cp1250", "ascii"])
def test_a_shown_spec_reads_back_the_same_from_any_console(encoding):
    Path("s.yaml").write_text(json.dumps(SIMON | {"name": "Łódź ≥ 肺"}))
    shell(f"PYTHONIOENCODING={encoding} {BFDESIGN} validate --show s.yaml > t.yaml")
    assert load_spec("t.yaml").name == "Łódź ≥ 肺"


def test_an_ascii_console_gets_plain_signs_and_quotation_marks():
    assert encodable("“low”: I² ≥ 0", "ascii") == '"low": I^2 >= 0'


def test_output_works_in_a_pipe_on_an_ascii_console(tmp_path):
    command = [sys.executable, "-m", "bfdesign", "calibrate", RIOCIGUAT, "--no-plots"]
    done = subprocess.run(
        command,
        cwd=tmp_path,
        capture_output=True,
        env=os.environ | {"PYTHONIOENCODING": "ascii", "NO_COLOR": "1"},
    )
    assert (done.returncode, b"\x1b" in done.stdout + done.stderr) == (0, False)
    assert b"Stop for futility if BF01 >= 3." in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "rich"}),
        (
            ["calibrate", RIOCIGUAT, "--no-plots"],
            {"scipy.stats", "scipy.optimize", "matplotlib", "docx", "bfdesign.tasks.analysis"},
        ),
    ],
)
def test_heavy_libraries_are_imported_only_when_needed(tmp_path, arguments, unwanted):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "bfdesign", *arguments],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    imported = {line.rsplit("|", 1)[-1].strip() for line in done.stderr.splitlines()}
    assert ("typer" in imported, imported & unwanted) == (True, set())
