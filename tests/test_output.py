"""What is printed, drawn and written."""

import csv
import errno
import os
import subprocess
import sys
from pathlib import Path

import docx
import pytest
from matplotlib.text import Text
from support import SIMON, SPECS, TWO_ARMS, example, files_in, solve

from bfdesign.common.figures import figure
from bfdesign.output.plots import design_plots

RIOCIGUAT = SPECS / "riociguat.yaml"
NAME = "=1+1 [red]x[/red] $\\oops{$ <script>alert(1)</script> *a* | ../../up {{ 7*7 }} :smile: 試験"


def test_the_answer_comes_first_in_plain_words(cli):
    done = cli("calibrate", RIOCIGUAT, "--no-plots")
    assert done.out.splitlines()[2:4] == [
        "Enrol 20 patients (10 control, 10 treatment). Stop for futility if BF01 ≥ 3.",
        "Otherwise continue to 54 (27, 27) in total. Declare efficacy if BF01 ≤ 1/10.",
    ]
    assert "Power 0.8014 ≥ 0.80 met 0.1951" in done.text
    assert "at the limit set by search.interim_min" in done.err
    assert "frequentist power at hypotheses.rates is only 0.20" in done.err


@pytest.mark.parametrize(
    ("spec", "warning"),
    [
        (example("lung-two-sided"), "does not stop a harmful treatment"),
        (example("lung-two-stage"), "frequentist type-I error (one-sided) is 0.156"),
        (TWO_ARMS | {"k": 1e-9}, "No outcome of this design shows efficacy"),
        (TWO_ARMS | {"search": {"n_max": 50}}, "search.n_max had no effect"),
        (SIMON | {"search": {"n_max": 37}}, "at the limit set by search.n_max"),
    ],
)
def test_a_doubtful_design_gets_a_warning(spec, warning):
    assert any(warning in each for each in solve(spec).warnings)


def test_a_figure_that_just_misses_is_not_rounded_onto_its_target():
    assert [figure("power", 0.799996, 0.8), figure("type1", 1e-7), figure("power", 0.999999)] == [
        "0.799996",
        "<0.0001",
        ">0.9999",
    ]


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


def test_the_name_stays_text_in_every_output(cli):
    spec = SIMON | {"name": NAME}
    assert NAME in cli("calibrate", spec, "--no-plots").text
    cli("report", spec | {"name": NAME[:-3]}, "--out", "plots")
    cli("report", spec, "--no-plots", "--out", "out")
    cli("compare", spec, "--no-plots", "--out", "out")
    assert docx.Document("out/report.docx").paragraphs[0].text == f"{NAME}: sample size"
    page, title = (
        Path("plots/report.html").read_text("utf-8"),
        Path("out/report.md").read_text("utf-8").splitlines()[0],
    )
    assert (
        "<script>" in page,
        "&lt;script&gt;" in page,
        page.count('src="data:image/png'),
        page.count("src="),
    ) == (False, True, 5, 5)
    assert all(part in title for part in (r"\[red\]", r"\$", "&lt;script", r"\*a\* \|"))
    assert (
        next(csv.DictReader(Path("out/compare.csv").read_text("utf-8-sig").splitlines()))["name"]
        == f"'{NAME}"
    )
    assert {Path(name).parts[0] for name in files_in()} == {"bfdesign-out", "out", "plots", "trial.yaml"}


def test_dropout_is_rounded_up_in_each_arm(cli):
    """27 / 0.9 is 30 exactly, and 27 / 0.85 is 31.8."""
    found = [
        cli("report", RIOCIGUAT, "--dropout", share, "--no-plots", "--json").json["enrol"]
        for share in ("10%", "0,15")
    ]
    assert [(each["control"], each["total"]) for each in found] == [(30, 60), (32, 64)]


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
        (["calibrate", RIOCIGUAT, "--no-plots"], {"scipy.stats", "scipy.optimize", "matplotlib", "docx"}),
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


@pytest.mark.parametrize(
    "name",
    [
        "riociguat",
        "riociguat-sequential",
        "lung-two-sided",
        "lung-pp",
        "lung-bop2",
        "simon-toxicity",
        "borrowed-controls",
    ],
)
def test_plots_have_labelled_axes_and_no_text_overlaps_or_leaves_the_page(name):
    drawn = [plot.figure for plot in design_plots(solve(example(name)))]
    assert len(drawn) >= 3
    for plot in drawn:
        plot.draw_without_rendering()
        panels = [axes for axes in plot.axes if axes.get_label() != "<colorbar>"]
        assert all(axes.get_xlabel() and axes.get_ylabel() for axes in panels)
        texts = [
            text
            for axes in plot.axes
            for text in (axes.title, axes.xaxis.label, axes.yaxis.label, *axes.texts)
        ]
        shown = [
            each
            for each in [*texts, *plot.texts, *plot.legends]
            if not isinstance(each, Text) or each.get_text()
        ]
        boxes = [each.get_window_extent() for each in shown]
        assert all(
            box.count_overlaps(boxes) == 1 and plot.bbox.contains(*box.p0) and plot.bbox.contains(*box.p1)
            for box in boxes
        )


@pytest.mark.parametrize(
    ("spec", "sentence"),
    [
        (example("fewer-events"), "compelling evidence for H0 (P(H1 | data) ≤ 0.4)"),
        (example("non-inferiority"), "non-inferiority with a margin of 15 percentage points"),
        (example("non-inferiority"), "concludes efficacy (non-inferiority) if P(H1 | data) ≥ 0.975."),
        (example("ict107-two-stage"), "randomised to treatment or control in the ratio 2:1."),
        (example("ict107-auto"), "at any others, the error rates must be recomputed."),
        # The optimal design for 0.2 against 0.4, as clinfun 1.1.5 gives it.
        (SIMON, "An interim analysis takes place after 17 patients. The trial stops for futility with 3 or"),
        (SIMON, "its expected sample size is 26.0 patients"),
        (example("riociguat-sequential"), "for efficacy if BF01 ≤ 1/100 at 20 or BF01 ≤ 1/30 at 38"),
        (
            SIMON | {"looks": [17, 40], "r1": 3, "r": 10},
            "does NOT meet the target of type-I error (one-sided) ≤ 0.10.",
        ),
    ],
)
def test_the_protocol_speaks_in_the_terms_of_the_design(cli, spec, sentence):
    assert sentence in " ".join(cli("report", spec, "--no-plots", "--json").json["paragraphs"])


def test_a_report_beside_another_result_gets_a_warning(cli):
    cli("calibrate", SIMON, "--no-plots", "--out", ".")
    assert "belongs to another spec" in cli("report", TWO_ARMS, "--no-plots", "--out", ".").err


def test_a_rerun_names_the_reports_that_it_removes(cli):
    cli("report", SIMON, "--no-plots", "--out", "design")
    assert "Removed report.docx" in cli("calibrate", TWO_ARMS, "--no-plots", "--out", "design").err


def test_the_widest_tables_fit_80_columns(cli):
    """Two sides, toxicity and a departure give the most columns."""
    spec = example("lung-two-sided") | {"design": "single-arm-sequential", "search": {}}
    spec |= {"looks": [15, 40], "stop_for_efficacy": True}
    spec |= {"toxicity": {"acceptable": 0.2, "unacceptable": 0.4, "false_stop": 0.1}}
    done = cli("calibrate", spec | {"actual": {"interims": [17], "final": 43}}, "--no-plots", "--full")
    assert 60 < max(map(len, done.out.splitlines())) <= 80
