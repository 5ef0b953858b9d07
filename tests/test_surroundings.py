"""Exit code 1 means a missed target and nothing else, and no surroundings lose or garble a user's files."""

import errno
import io
import json
import os
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from pathlib import Path

import pytest
import typer
from support import SIMON, SPECS, files_in

from bfdesign import load_spec
from bfdesign.cli import app
from bfdesign.output.render.swap import exclusive

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It uses /dev/full, /proc and signals.")
BFDESIGN = f"{sys.executable} -m bfdesign"
LUNG_SIMON = SPECS / "lung-simon.yaml"
CALIBRATE = f"calibrate {SPECS / 'riociguat.yaml'} --no-plots"


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shell(command, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, shell=True, timeout=60, **streams)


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


def test_a_notebook_s_backend_does_not_stop_the_plots():
    done = shell(f"MPLBACKEND=no-such-backend {BFDESIGN} analyze --responders 4/9 --p0 0.2 --out .")
    assert (done.returncode, "analysis.png" in files_in()) == (0, True)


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


def interrupted(ending, renames):
    """Calibrate another design into the folder, and get a signal before that many renames."""
    script = f"""
import os, pathlib, sys
from bfdesign.cli import main
replace, calls = pathlib.Path.replace, []
def replace_or_end(*paths):
    calls.append(paths)
    if len(calls) == {renames}:
        os.kill(os.getpid(), {int(ending)})
    return replace(*paths)
pathlib.Path.replace = replace_or_end
main()"""
    arguments = ["calibrate", SPECS / "tongue-simon.yaml", "--no-plots", "--out", "."]
    return subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True).returncode


def contents():
    return {name: Path(name).read_bytes() for name in files_in()}


def test_a_hang_up_during_the_renames_puts_everything_back(cli):
    cli("calibrate", LUNG_SIMON, "--no-plots", "--out", ".")
    before = contents()
    assert (interrupted(signal.SIGHUP, 3), contents()) == (130, before)


@pytest.mark.parametrize("renames", [2, 4])
def test_the_run_after_a_kill_undoes_its_half_of_the_swap(cli, renames):
    cli("calibrate", LUNG_SIMON, "--no-plots", "--out", ".")
    before = contents()
    assert interrupted(signal.SIGKILL, renames) == -signal.SIGKILL
    assert contents()["result.json"] != before["result.json"]
    done = cli("simulate", LUNG_SIMON, "--trials", "100", "--out", ".")
    assert (done.code, done.err, files_in()) == (0, "", sorted([*before, "simulation.json"]))
    assert all(contents()[name] == before[name] for name in ("result.json", "search.csv", "decisions.csv"))


def test_a_run_waits_for_another_in_its_folder(cli):
    with ThreadPoolExecutor() as pool:
        with exclusive(Path()):
            run = pool.submit(cli, "init", "--out", "trial.yaml")
            assert not wait_for(run.done, seconds=0.5)
        assert (run.result().code, files_in()) == (0, ["trial.yaml"])


def test_runs_that_queue_for_a_folder_never_overlap_and_leave_no_lock_file():
    count = Path("count")

    def add_one(_):
        with exclusive(Path()):
            before = int(count.read_text())
            time.sleep(0.002)
            count.write_text(str(before + 1))

    count.write_text("0")
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(add_one, range(60)))
    assert (count.read_text(), files_in()) == ("60", ["count"])


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_written_to_all_the_same(cli, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", refuse)
    done = cli("init", "--out", "trial.yaml")
    assert (done.code, done.err, files_in()) == (0, "", ["trial.yaml"])


def test_a_rerun_keeps_a_file_s_mode(cli):
    cli("calibrate", LUNG_SIMON, "--no-plots", "--out", ".")
    Path("result.json").chmod(0o600)
    cli("calibrate", SPECS / "tongue-simon.yaml", "--no-plots", "--out", ".")
    assert stat.S_IMODE(Path("result.json").stat().st_mode) == 0o600


def wait_for(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (value := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    return value


def command_line(process):
    try:
        return Path(f"/proc/{process}/cmdline").read_bytes()
    except OSError:
        return b""


@pytest.mark.skipif(len(getattr(os, "sched_getaffinity", lambda _: [])(0)) < 2, reason="Workers need cores.")
@pytest.mark.parametrize("victim", ["worker", "parent"])
def test_a_sweep_and_its_workers_end_together(victim):
    arguments = ["sweep", SPECS / "margin.yaml", "--vary", "power=0.7:0.8:0.0002", "--no-plots"]
    parent = subprocess.Popen([*BFDESIGN.split(), *arguments], stderr=subprocess.PIPE)

    def workers():
        children = Path(f"/proc/{parent.pid}/task/{parent.pid}/children").read_text().split()
        found = [int(child) for child in children if b"spawn_main" in command_line(child)]
        return found if len(found) > 1 else []

    running = wait_for(workers)
    time.sleep(0.3)
    os.kill(running[0] if victim == "worker" else parent.pid, signal.SIGKILL)
    errors = parent.communicate(timeout=30)[1]
    assert wait_for(lambda: not any(map(command_line, running)))
    if victim == "worker":
        assert (parent.returncode, errors.count(b"\n"), b"was killed" in errors) == (2, 1, True)


def test_labels_that_the_font_cannot_draw_become_numbers():
    from bfdesign.output.plots.canvas import drawable

    assert drawable(["肺癌", "Łódź"], 20) == ["No. 1", "Łódź"]
