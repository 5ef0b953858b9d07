"""The manual is current, and its commands, specs and code run."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
import yaml
from support import ROOT, SPECS

from bfdesign.loading.spec import from_text

GENERATE = runpy.run_path(str(ROOT / "docs" / "generate.py"))
every_page = pytest.mark.parametrize("page", GENERATE["PAGES"], ids=lambda page: page.stem)
every_paper_table = pytest.mark.parametrize("name", GENERATE["PUBLISHED"]["papers"])


def leads_somewhere(page, name, anchor):
    target = page.parent / name if name else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
    return anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


@every_page
def test_the_generated_parts_are_current_and_the_links_lead_somewhere(page):
    text = page.read_text(encoding="utf-8")
    assert text == GENERATE["current"](page), "Run make docs."
    links = re.findall(r'(?:\]\(|src=")([^)"#]*)#?([^)"]*)', text)
    assert [link for link in links if not leads_somewhere(page, *link)] == []


def test_a_packages_figure_differs_from_ours_exactly_where_a_note_explains_it():
    rows = GENERATE["package_figures"]()
    assert [(case, what) for case, what, figure, notes in rows if figure.agrees == bool(notes)] == []


@every_paper_table
def test_a_papers_example_differs_from_ours_exactly_where_a_note_explains_it(name):
    for example in GENERATE["examples"](name):
        agrees = all(figure.agrees for figure in example.figures.values())
        assert agrees != bool(example.notes), example.name


@every_paper_table
def test_the_command_of_a_papers_example_prints_the_figures_that_the_page_shows(name):
    for example in GENERATE["examples"](name):
        numbers = re.findall(r"\d+(?:\.\d+)?", example.printed)
        assert [each for each in example.figures.values() if each.shown not in numbers] == [], example.name


def test_a_figure_that_a_packaged_case_has_is_not_given_again():
    for table in GENERATE["PUBLISHED"]["papers"].values():
        for row in (row for row in table["rows"] if "case" in row):
            own = dict(zip(table["columns"].values(), row.get("published", []), strict=False))
            assert not any(own.get(path) for path in GENERATE["CASES"][row["case"]].published), row["name"]


def test_the_simulated_error_rates_of_the_paper_are_within_a_hundredth_of_ours():
    gaps = [
        abs(figure.ours - float(figure.published))
        for name in GENERATE["PUBLISHED"]["papers"]
        for example in GENERATE["examples"](name)
        for figure in example.figures.values()
        if "Simulation" in example.notes and figure.path.endswith(("type1", "power"))
    ]
    assert max(gaps) < 0.01


def test_the_papers_page_has_every_table_and_every_spec_of_the_papers():
    text = (ROOT / "docs" / "papers.md").read_text(encoding="utf-8")
    assert set(re.findall(r"<!-- (\w+) -->", text)) == {*GENERATE["PUBLISHED"]["papers"], "end"}
    specs = {path.relative_to(ROOT).as_posix() for path in (SPECS / "papers").rglob("*.yaml")}
    assert set(re.findall(r"specs/papers/\S+\.yaml", text)) == specs


@pytest.mark.parametrize(
    "page",
    [page for page in GENERATE["PAGES"] if re.search("```(sh|python)", page.read_text("utf-8"))],
    ids=lambda page: page.stem,
)
def test_what_a_page_shows_runs(cli, monkeypatch, page):
    """In order. A spec that starts with a file name is saved, and a text block is part of the last output."""
    shutil.copytree(SPECS, "specs")
    # Saving the plots would take most of the time, and output/test_plots.py looks at them.
    if page.stem != "api":
        monkeypatch.setattr("bfdesign.output.plots.design_plots", lambda result: ())
    written, last = (
        re.sub(r"<!-- readme_output.*?end -->", "", page.read_text(encoding="utf-8"), flags=re.DOTALL),
        None,
    )
    for language, code in re.findall(r"```(\w+)\n(.*?)```", written, re.DOTALL):
        commands = code.splitlines() if language == "sh" else []
        if language == "yaml" and "jobs:" in code:
            commands = [step.get("run", "") for step in yaml.safe_load(code)["jobs"]["design"]["steps"]]
        elif language == "yaml":
            from_text(code, page.name)
            if name := re.match(r"# (\S+\.yaml)\n", code):
                Path(name[1]).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(code, {})
        elif language == "text":
            assert " ".join(code.split()) in last.text
        for command in (each for each in commands if each.startswith("bfdesign ")):
            last = cli(*shlex.split(command, comments=True)[1:])
            assert last.code == ("# exit 1" in command), f"{command}\n{last.err}"
