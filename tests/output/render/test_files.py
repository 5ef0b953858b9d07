"""No failure, signal or second run loses or garbles a user's files."""

import csv
import errno
import os
import signal
import stat
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from support import LUNG_SIMON, SIMON, SIMON_43, SPECS, TWO_ARMS, example, files_in, wait_for

from bfdesign.output.render.swap import exclusive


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


@pytest.mark.parametrize("arguments", [("calibrate", SIMON_43, "--no-plots"), ("init", "simon")])
def test_an_interrupt_at_any_step_of_the_write_leaves_no_file_or_is_too_late(cli, monkeypatch, arguments):
    outcomes = set()
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it.
    for step in range(30):
        calls = iter(range(1000))

        def interrupting(function, step=step, calls=calls):
            def call(*values, **named):
                found = function(*values, **named)
                if next(calls) == step:
                    signal.raise_signal(signal.SIGINT)
                return found

            return call

        with monkeypatch.context() as patch:
            for name in ("replace", "unlink", "rmdir"):
                patch.setattr(os, name, interrupting(getattr(os, name)))
            patch.setattr(sys.stdout, "write", interrupting(sys.stdout.write))
            code = cli(*arguments, "--out", f"out{step}").code
        outcomes.add((code, bool(files_in(f"out{step}"))))
    signal.signal(signal.SIGINT, usual)
    assert outcomes == {(130, False), (0, True)}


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


def test_no_design_exits_1_and_a_rerun_leaves_nothing_that_contradicts_it(cli):
    cli("report", SIMON, "--out", "out", "--no-plots")
    cli("calibrate", SIMON, "--out", "out")
    assert {"report.docx", "decisions.png", "decisions.csv"} < set(files_in("out"))
    Path("out/notes.png").write_text("mine")
    done = cli("calibrate", example("riociguat-one-stage") | {"search": {"n_max": 30}}, "--out", "out")
    assert (done.code, "reaches power ≥ 0.80; the best is" in done.text) == (1, True)
    assert files_in("out") == [
        ".bfdesign.json",
        "notes.png",
        "priors.png",
        "result.json",
        "search.csv",
        "search.png",
    ]
    assert [row["total"] for row in csv.DictReader(Path("out/search.csv").read_text().splitlines())] == list(
        map(str, range(10, 31))
    )


@pytest.mark.parametrize("name", ["search.csv", "result.json"])
def test_a_file_that_bfdesign_did_not_write_is_never_touched(cli, name):
    Path(name).write_text("mine")
    done = cli("calibrate", SIMON, "--out", ".", "--no-plots")
    assert (done.code, Path(name).read_text(), files_in()) == (2, "mine", [name, "trial.yaml"])


def test_an_edited_report_is_kept_with_a_warning(cli):
    cli("report", SIMON, "--out", ".", "--no-plots")
    Path("report.md").write_text("my edits")
    assert "report.md is from an earlier run" in cli("calibrate", TWO_ARMS, "--out", ".", "--no-plots").err
    assert (Path("report.md").read_text(), Path("report.html").exists()) == ("my edits", False)


@pytest.mark.parametrize("step", ["write_bytes", "replace"])
def test_a_failed_write_leaves_the_earlier_run_whole(cli, monkeypatch, step):
    cli("calibrate", SIMON, "--out", "out", "--no-plots")
    before, real = {name: Path("out", name).read_bytes() for name in files_in("out")}, getattr(Path, step)

    def failing(path, argument):
        if "decisions.csv" in path.name:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, argument)

    monkeypatch.setattr(Path, step, failing)
    assert [
        cli("calibrate", TWO_ARMS, "--out", folder, "--no-plots").code for folder in ("out", "new/out")
    ] == [2, 2]
    assert {name: Path("out", name).read_bytes() for name in files_in("out")} == before
    assert not Path("new").exists()


def test_a_report_beside_another_result_gets_a_warning(cli):
    cli("calibrate", SIMON, "--no-plots", "--out", ".")
    assert "belongs to another spec" in cli("report", TWO_ARMS, "--no-plots", "--out", ".").err


def test_a_rerun_names_the_reports_that_it_removes(cli):
    cli("report", SIMON, "--no-plots", "--out", "design")
    assert "Removed report.docx" in cli("calibrate", TWO_ARMS, "--no-plots", "--out", "design").err
