"""`qualify` passes on the packaged cases, which name their sources, and fails where it should."""

import base64
import hashlib
from dataclasses import replace
from pathlib import Path

import docx
import pytest

from bfdesign.designs.registry import DESIGNS
from bfdesign.tasks.qualification import cases, installation

CASES = {case.name: case for case in cases.reference_cases()}
MINIMAX = CASES["simon-minimax"]


@pytest.fixture
def qualify(cli, monkeypatch):
    def with_only(*chosen, flags=("--json",)):
        monkeypatch.setattr(cases, "reference_cases", lambda: chosen)
        return cli("qualify", "--out", "out", *flags)

    return with_only


@pytest.fixture
def installed(monkeypatch):
    """A package of two files, with a RECORD as the wheel format defines it."""
    package = Path("site", "bfdesign").resolve()
    (package / "__pycache__").mkdir(parents=True)
    (package / "__pycache__" / "api.cpython-311.pyc").write_bytes(b"")
    lines = ["bfdesign/__pycache__/api.cpython-311.pyc,,", "bfdesign-1.dist-info/RECORD,,"]
    for name in ("api.py", "cases.yaml"):
        (package / name).write_bytes(name.encode())
        digest = base64.urlsafe_b64encode(hashlib.sha256(name.encode()).digest()).decode().rstrip("=")
        lines.append(f"bfdesign/{name},sha256={digest},{len(name)}")
    Path("site/bfdesign-1.dist-info").mkdir()
    Path("site/bfdesign-1.dist-info/RECORD").write_text("\n".join(lines))
    monkeypatch.setattr(installation, "PACKAGE", package)
    return package


def test_every_design_has_a_case_and_every_case_passes(cli, installed):
    done = cli("qualify", "--json")
    found = done.json
    assert [(case["name"], case["differing"]) for case in found["cases"] if not case["passes"]] == []
    assert (done.code, found["passes"], found["installation"]["changed"], done.err) == (0, True, [], "")
    assert {case["design"] for case in found["cases"]} == set(DESIGNS)
    assert {case["kind"] for case in found["cases"]} == {"publication", "package", "independent"}
    assert all(case["source"] and case["expected"] for case in found["cases"])
    assert len(found["cases"]) == len(CASES)
    folder = Path("bfdesign-out", "qualify")
    for name in ("qualification.md", "qualification.html"):
        text = (folder / name).read_text(encoding="utf-8")
        assert "All its 2 files are as they were installed." in text
        assert "does not claim compliance" in text
    paragraphs = docx.Document(folder / "qualification.docx").paragraphs
    assert sum(each.text.startswith("Signature: ___") for each in paragraphs) == 3


@pytest.mark.parametrize(
    "wrong",
    [
        {"published": {"characteristics.en_h0": "28.27"}},
        {"published": {"looks.-1.total": "35"}},
        {"published": {"characteristics.nothing": "0"}},
        {"expect": {"characteristics.en_h0": 28.26}},
        {"expect": {"looks.*.futility": [[[0, 3]], [[0, 11]]]}},
        {"expect": {"looks.*.total": [19]}},
        {"spec": {"design": "simon"}},
    ],
)
def test_one_wrong_case_fails_the_whole_and_the_report_says_so(qualify, wrong):
    done = qualify(replace(MINIMAX, **wrong), MINIMAX)
    assert (done.code, done.json["passes"]) == (1, False)
    assert [case["passes"] for case in done.json["cases"]] == [False, True]
    assert "FAILS, and should not be used" in Path("out/qualification.md").read_text(encoding="utf-8")


def test_the_terminal_names_the_figure_that_differs(qualify):
    done = qualify(replace(MINIMAX, published={"looks.-1.total": "35"}), flags=())
    assert "simon-minimax: looks.-1.total is 36, and should be 35." in done.text


def test_a_file_that_was_altered_deleted_or_added_fails(qualify, installed):
    (installed / "api.py").write_text("api.pY")
    (installed / "cases.yaml").unlink()
    (installed / "more.py").touch()
    done = qualify(MINIMAX)
    assert (done.code, done.json["passes"], done.json["cases"][0]["passes"]) == (1, False, True)
    assert done.json["installation"]["changed"] == [
        "bfdesign/api.py",
        "bfdesign/cases.yaml",
        "bfdesign/more.py",
    ]


def test_files_with_no_record_are_not_said_to_be_unchanged(qualify, installed):
    Path("site/bfdesign-1.dist-info/RECORD").write_text("__editable__.bfdesign-1.pth,sha256=abc,3\n")
    done = qualify(MINIMAX)
    assert (done.code, done.json["installation"]["changed"]) == (0, None)
    assert "without --editable" in " ".join(done.err.split())
    assert "its files were not checked" in Path("out/qualification.md").read_text(encoding="utf-8")
