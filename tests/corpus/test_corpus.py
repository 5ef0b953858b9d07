"""Whole documents, word for word. They guard what is said; other tests check the figures independently.

After a change that is meant, run pytest with --snapshot-update, and read the difference as a signer would.
"""

import csv
import re
from pathlib import Path

import pytest
import yaml

import bfdesign

CORPUS = Path(__file__).parent
TRIALS = yaml.safe_load((CORPUS / "cases.yaml").read_text("utf-8"))
CASES = [(trial, name) for trial, given in TRIALS.items() for name in given["cases"]]
CELLS = {"?": "", "N": "NE"}


def changed(spec, changes):
    return {key: value for key, value in (spec | changes).items() if value is not None}


def write_list(arms):
    """A single arm is given as its columns alone."""
    has_arms = isinstance(next(iter(arms.values())), dict)
    rows = []
    for arm, columns in arms.items() if has_arms else [(None, arms)]:
        for marks in zip(*columns.values(), strict=True):
            row = {"id": f"P{len(rows) + 1}"} | ({"arm": arm} if has_arms else {})
            rows.append(
                row | {name: CELLS.get(mark, mark) for name, mark in zip(columns, marks, strict=True)}
            )
    with Path("list.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


def document(cli, spec, name, case):
    spec = changed(spec, case.get("changes", {}))
    if "amended" in case:
        Path("before.yaml").write_text(yaml.safe_dump(spec))
        command, file = ["report", changed(spec, case["amended"]), "--amends", "before.yaml"], "amendment.md"
    elif name.startswith("amendment"):
        command, file = ["report", spec], "amendment.md"
    elif name.startswith("protocol"):
        command, file = ["report", spec], "report.md"
    else:
        command, file = ["analyze", spec, *case.get("flags", "").split()], "analysis.md"
    if name.startswith("open-form"):
        file = "analysis-open.md"
    if "list" in case:
        write_list(case["list"])
        command += ["--data", "list.csv"]
    done = cli(*command, "--no-plots", "--out", "out")
    assert done.code < 2, done.err
    text = Path("out", file).read_text("utf-8").replace(bfdesign.__version__, "VERSION")
    return text.partition("## Appendix")[0] if name == "protocol" else text


@pytest.mark.parametrize(("trial", "name"), CASES)
def test_a_document_is_as_stored(cli, pytestconfig, trial, name):
    case = TRIALS[trial]["cases"][name] or {}
    text = document(cli, TRIALS[trial]["spec"], name, {"flags": case} if isinstance(case, str) else case)
    stored = CORPUS / trial / f"{name}.md"
    if pytestconfig.getoption("--snapshot-update"):
        stored.parent.mkdir(exist_ok=True)
        stored.write_text(text, "utf-8", newline="\n")
    assert text == stored.read_text("utf-8")


def test_every_stored_document_has_its_case():
    assert {(path.parent.name, path.stem) for path in CORPUS.glob("*/*.md")} == set(CASES)


def test_no_document_has_a_flag():
    texts = {path: path.read_text("utf-8") for path in CORPUS.glob("*/*.md")}
    assert [path for path, text in texts.items() if re.search(r"--[a-z]", text)] == []
