"""Many designs at once. Each row must be what calibrating that one spec gives."""

import contextlib
import csv
import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest
from support import (
    BFDESIGN,
    RIOCIGUAT,
    SIMON,
    SIMON_43,
    SPECS,
    example,
    figures,
    files_in,
    solve,
    totals,
    wait_for,
)

from bfdesign import load_spec


def command_line(process):
    try:
        return Path(f"/proc/{process}/cmdline").read_bytes()
    except OSError:
        return b""


def test_a_held_sweep_of_p0_points_to_power(cli):
    assert "bfdesign power --p0" in cli("sweep", SIMON_43, "--hold", "--vary", "p0=0.1,0.2").err


@pytest.mark.skipif(len(getattr(os, "sched_getaffinity", lambda _: [])(0)) < 2, reason="Workers need cores.")
@pytest.mark.parametrize("victim", ["worker", "parent"])
def test_a_sweep_and_its_workers_end_together(victim):
    arguments = ["sweep", SPECS / "margin.yaml", "--vary", "power=0.7:0.8:0.0005", "--no-plots"]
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


def test_a_sweep_recalibrates_in_a_fixed_order_and_an_infeasible_point_is_a_row(cli):
    spec = example("riociguat") | {"search": {"interim_min": 20, "n_max": 80, "step": 10}}
    grid = ["--vary", "k=1/10,1/30", "--vary", "power=0.7:0.9:0.1"]
    done = cli("sweep", spec, *grid, "--jobs", 1, "--json", "--out", ".")
    rows = done.json["rows"]
    assert [(round(1 / row["k"]), row["targets.power"]) for row in rows] == [
        (k, p) for k in (10, 30) for p in (0.7, 0.8, 0.9)
    ]
    for row in rows:
        alone = solve(spec, k=row["k"], targets=spec["targets"] | {"power": row["targets.power"]})
        assert (row["status"], row["looks"]) == (alone.status, totals(alone))
    assert (done.code, rows[-1]["status"]) == (1, "infeasible")
    assert [
        row["status"] for row in csv.DictReader(Path("sweep.csv").read_text("utf-8-sig").splitlines())
    ] == [row["status"] for row in rows]
    assert Path("sweep.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("vary", "priors"),
    [
        ("priors.design.h1.treatment=[2, 2],Beta(6, 2)", [[2, 2], [6, 2]]),
        ("priors.design.h1.treatment.ess=8;16", [[6, 2], [12, 4]]),
    ],
)
def test_a_held_design_keeps_its_looks_under_other_priors(cli, vary, priors):
    rows = cli("sweep", RIOCIGUAT, "--hold", "--vary", vary, "--no-plots", "--json").json["rows"]
    for row, prior in zip(rows, priors, strict=True):
        alone = solve(
            example("riociguat"),
            looks=[20, 54],
            priors={"design": {"h1": {"control": [1, 3], "treatment": prior}}},
        )
        assert (row["looks"], row["power"]) == ([20, 54], figures(alone)["power"])


def test_a_held_design_at_the_null_rate_has_its_type1_error_as_power(cli):
    rows = cli("sweep", SIMON, "--hold", "--vary", "p1=0.2,0.4", "--no-plots", "--json").json["rows"]
    assert [row["power"] for row in rows] == pytest.approx([0.0948, 0.9033], abs=1e-4)  # clinfun 1.1.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--vary", "k=1/10,10"], "--vary k: 10 is not below 1"),
        (["--vary", "targets.powr=0.8"], "Did you mean power?"),
        (["--vary", "k"], "gives no values"),
        (["--vary", "k=0.1", "--vary", "k=0.2"], "twice"),
        (["--vary", "k=0.1,0.2", "--hold"], "would change the design"),
        (["--vary", "k=0.001:0.5:0.001", "--vary", "k_f=1:100:1"], "limit of 10,000"),
    ],
)
def test_a_wrong_sweep_is_refused_before_any_work(cli, arguments, message):
    done = cli("sweep", RIOCIGUAT, *arguments)
    assert (done.code, message in done.err, files_in()) == (2, True, [])


def test_values_that_clash_only_in_part_give_invalid_rows(cli):
    rows = cli(
        "sweep", SIMON, "--vary", "p0=0.2,0.4", "--vary", "p1=0.4,0.6", "--json", "--no-plots", "--jobs", 1
    ).json["rows"]
    assert [row["status"] for row in rows] == ["feasible", "feasible", "invalid", "feasible"]


def test_workers_give_the_same_rows_in_the_same_order(cli):
    from bfdesign.tasks import sweep, workers

    specs = [load_spec(SIMON | {"hypotheses": {"p0": 0.2, "p1": p1}}) for p1 in (0.4, 0.7, 0.45, 0.6, 0.5)]
    work = partial(sweep._outcome, None, True)
    assert list(workers._in_parallel(work, specs, 2)) == list(map(work, specs))


@pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="reads /proc; needs two cores"
)
def test_ctrl_c_leaves_no_worker_and_no_file(tmp_path):
    def group():
        found = []
        for path in Path("/proc").glob("[0-9]*/stat"):
            with contextlib.suppress(OSError):
                state, _, leader = path.read_text().rsplit(")", 1)[1].split()[:3]
                found += [path] * (int(leader) == process.pid and state != "Z")
        return found

    def wait_until(condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)

    command = [sys.executable, "-m", "bfdesign", "sweep", RIOCIGUAT, "--vary", "power=0.8:0.9:0.0005"]
    listen = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(
        command, cwd=tmp_path, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=listen
    ) as process:
        wait_until(lambda: len(group()) >= 4)
        time.sleep(0.5)
        os.killpg(process.pid, signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    wait_until(lambda: not group())
    assert (process.returncode != 0, files_in(tmp_path)) == (True, [])


def test_sizes_can_be_swept(cli):
    rows = cli("sweep", SPECS / "riociguat-one-stage.yaml", "--vary", "looks=40:80:20", "--json").json["rows"]
    assert [(row["looks_given"], row["looks"]) for row in rows] == [(40, [40]), (60, [60]), (80, [80])]
    assert (
        "[20, 54] 54 20, 54" in cli("sweep", RIOCIGUAT, "--vary", "looks=[20,54],[30,60]", "--no-plots").text
    )


def test_the_printed_table_has_plain_labels_and_each_row_s_rule(cli):
    """Simon (1989), table 1: the optimal design stops with 3 of 17, and fails with 10 of 37."""
    done = cli("sweep", SIMON, "--vary", "p1=0.4,0.45", "--no-plots")
    assert "0.4 37 ≤3/17 ≥11/37 0.9033 0.0948 26.0" in done.text
    assert "Assumed" in done.text and "_" not in done.text.partition("Wrote")[0]


def test_the_terminal_has_one_table_and_its_notes_name_their_values(cli):
    grid = ["--vary", "p1=0.4,0.5", "--vary", "power=0.8,0.9", "--vary", "n_max=20,30,40"]
    done = cli("sweep", SIMON, *grid, "--no-plots", "--jobs", 1)
    assert sum(line.startswith("─") for line in done.out.splitlines()) == 1
    assert max(map(len, done.out.splitlines())) <= 80
    assert "sweep.html also has “Expected patients if ineffective”." in done.text
    assert (
        "With assumed response rate = 0.4, target power = 0.8 and most patients allowed = 20: No" in done.text
    )


@pytest.mark.parametrize(
    ("base", "labels"),
    [(load_spec, ["Maximum number of patients", "Expected patients if ineffective"]), (solve, ["Power"])],
    ids=["found anew", "held"],
)
def test_the_plot_leaves_out_what_the_search_holds_at_its_target_and_what_never_moves(base, labels):
    from bfdesign.output.plots.sweep import sweep_plot
    from bfdesign.tasks.sweep import sweep
    from bfdesign.tasks.sweep_axes import Axis

    found = sweep(base(SIMON), [Axis("hypotheses.p1", [0.4, 0.45, 0.5])], jobs=1)
    panels = sweep_plot(load_spec(SIMON), found).figure.axes
    assert [" ".join(panel.get_ylabel().split()) for panel in panels] == labels
    assert {panel.get_xlabel() for panel in panels} == {"Assumed response rate"}


def test_dropout_shows_in_the_patients_to_enrol(cli):
    """37 evaluable patients are 37 / 0.8 = 46.25, and so 47, to enrol."""
    done = cli("sweep", SIMON, "--vary", "dropout=0,0.2", "--no-plots", "--out", ".")
    assert "0.2 47 The same at every point: Patients 37" in done.text
    assert "up to 47 patients will be enrolled" in Path("sweep.html").read_text("utf-8")


def test_varying_the_other_kind_of_power_is_said_to_add_a_target(cli):
    done = cli("sweep", SPECS / "first-trial.yaml", "--hold", "--vary", "power=0.5,0.6", "--no-plots")
    assert "adds a second target" in done.err and "vary freq_power" in done.err
    assert "second target" not in cli("sweep", SIMON, "--vary", "freq_power=0.8", "--no-plots").err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--vary", "lrv=0.1,0.2"], "could be hypotheses.lrv"),
        (["--hold", "--vary", "hypotheses.tv=0.4"], "Vary targets;"),
    ],
)
def test_a_refusal_names_only_keys_that_this_design_has(cli, flags, message):
    assert message in cli("sweep", SPECS / "go-no-go.yaml", *flags).err


def test_an_expected_size_says_whether_it_is_averaged_over_the_prior(cli):
    """Beside a power at the assumed rates it is at those rates too, as calibrate gives it."""
    spec = example("first-trial") | {"search": {"step": 10, "n_max": 140}}
    cli("sweep", spec, "--vary", "k_f=3", "--no-plots", "--out", "rates")
    at_the_rates = solve(spec).characteristics.freq_en_h0
    assert f"if ineffective</th><td>{at_the_rates:.1f}<" in Path("rates/sweep.html").read_text("utf-8")
    cli("sweep", spec, "--vary", "targets.power=0.5", "--no-plots", "--out", "prior")
    assert "if ineffective, over the prior" in Path("prior/sweep.html").read_text("utf-8")


def test_a_sweep_shows_the_power_with_the_stops_for_toxicity(cli):
    done = cli("sweep", SPECS / "dose-optimisation.yaml", "--vary", "p1=0.4", "--no-plots", "--json")
    shown = cli("sweep", SPECS / "dose-optimisation.yaml", "--vary", "p1=0.4", "--no-plots").out
    assert f"{done.json['rows'][0]['joint_power']:.4f}" in shown


@pytest.mark.parametrize("key", ["p1", "endpoints.1.p1", "endpoints.response.p1"])
def test_a_sweep_of_an_endpoint_s_rate_is_told_the_key(cli, key):
    assert (
        "as in endpoints.first.p1" in cli("sweep", SPECS / "two-endpoints.yaml", "--vary", f"{key}=0.4").err
    )
