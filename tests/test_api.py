"""The functions for notebooks give what the commands give, and leave their caller's matplotlib alone."""

from pathlib import Path

import pytest
from support import SIMON, files_in, solve

import bfdesign
from bfdesign import InputError


@pytest.fixture(scope="module")
def result():
    return solve(SIMON, name="<b>A & B</b>")


def test_a_summary_is_the_command_s_text_and_escapes_its_html(cli, result):
    printed = cli("calibrate", result.spec.to_dict(), "--no-plots", "--full").out
    assert printed.startswith(str(bfdesign.summary(result, full=True)))
    page = bfdesign.summary(result.spec)._repr_html_()
    assert ("<table>" in page, "<b>" in page, "&lt;b&gt;A &amp; B" in page) == (True, False, True)


def test_an_analysis_is_the_command_s(cli, result):
    found = bfdesign.analyze(result, responders=(12, 39), look="final", earlier=[19], level=0.9)
    flags = ["--responders", "12/39", "--look", "final", "--earlier", "19", "--level", "90%"]
    assert found.to_dict() == cli("analyze", SIMON, *flags, "--json").json
    assert (found.decision, "Decision at look 2 of 2" in str(found)) == ("efficacy", True)
    with pytest.raises(InputError, match="more responders than patients"):
        bfdesign.analyze(result, responders=(40, 39))


def test_a_report_is_written_only_where_it_is_asked_to_be(cli, result):
    made = bfdesign.report(result, dropout=0.1, plots=False)
    assert (made.enrol, files_in()) == ({"total": 42}, [])
    bfdesign.report(result, "out", dropout=0.1, plots=False)
    assert Path("out/report.docx").read_bytes() == made.files["report.docx"]


def test_an_edited_result_is_refused(tmp_path, result):
    (tmp_path / "r.json").write_text(result.to_json().replace("[[0, 3]]", "[[0, 4]]"))
    with pytest.raises(InputError, match="edited"):
        bfdesign.summary(bfdesign.load_result(tmp_path / "r.json"))


def test_plots_neither_take_nor_change_the_caller_s_settings(result):
    import matplotlib

    with matplotlib.rc_context({"font.size": 31}):
        before = dict.copy(matplotlib.rcParams)
        figures = bfdesign.plots(result)
        assert dict.copy(matplotlib.rcParams) == before
    assert figures["decisions"].axes[0].xaxis.label.get_size() == 9
    assert figures["decisions"]._repr_png_().startswith(b"\x89PNG")
