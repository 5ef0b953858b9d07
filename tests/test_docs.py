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


def test_a_published_figure_differs_from_ours_exactly_where_a_note_explains_it():
    figures = list(GENERATE["published_figures"]())
    assert len(figures) > 50
    assert [row for *row, agrees, note in figures if agrees == bool(note)] == []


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
