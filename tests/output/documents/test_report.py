"""The report is fit for review. Its figures are checked by direct sums, as each test says."""

import re
import zipfile
from pathlib import Path

import docx
import oracle
import pytest
from scipy import stats
from support import SIMON, SPECS, example, solve

from bfdesign.designs.registry import DESIGNS


def section(cli, spec, start):
    """The rows of the Markdown table whose caption holds this text."""
    cli("report", spec, "--no-plots", "--out", ".")
    text = Path("report.md").read_text(encoding="utf-8")
    lines = text[text.index(start) :].split("\n\n")[1].splitlines()
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines[2:]]


def test_word_numbers_its_captions_and_refers_to_them_by_fields(cli):
    cli("report", SPECS / "riociguat.yaml", "--no-plots", "--out", ".")
    body = zipfile.ZipFile("report.docx").read("word/document.xml").decode()
    marks, references = (set(re.findall(pattern, body)) for pattern in (r'w:name="(_Ref\w+)"', r"REF (\w+)"))
    assert body.count("SEQ Table") == body.count("<w:tbl>") == body.count("<w:tblHeader") == len(marks)
    assert len(references) >= 2
    assert references <= marks


def test_word_s_pictures_have_their_captions_as_alt_text_and_two_share_a_page(cli):
    cli("report", SIMON, "--out", ".")
    document = docx.Document("report.docx")
    captions = [
        match[1] for each in document.paragraphs if (match := re.match(r"Figure \d+\. (.*)", each.text))
    ]
    assert len(captions) > 3
    assert document.element.xpath("//wp:docPr/@descr") == captions
    page, caption = document.sections[0], docx.shared.Cm(1.2)
    room = page.page_height - page.top_margin - page.bottom_margin
    assert 2 * (max(picture.height for picture in document.inline_shapes) + caption) < room


def test_word_s_properties_are_the_report_s_and_none_is_the_template_s(cli):
    name = "Drug X & Y"
    cli("report", SIMON | {"name": name}, "--no-plots", "--out", ".")
    about = docx.Document("report.docx").core_properties
    assert (about.title, about.created, about.modified) == (f"{name}: sample size", None, None)
    with zipfile.ZipFile("report.docx") as file:
        assert [part for part in file.namelist() if part.startswith("docProps")] == ["docProps/core.xml"]
        assert b"thumbnail" not in file.read("_rels/.rels")


def test_the_protocol_has_the_usual_headings_and_its_paragraphs_are_theirs_in_order(cli):
    found = cli("report", SIMON, "--no-plots", "--json").json
    assert [each["heading"] for each in found["sections"]] == [
        "Design",
        "Decision rules",
        "Operating characteristics",
        "Analysis",
    ]
    assert all(each["paragraphs"] for each in found["sections"])
    assert found["paragraphs"] == [text for each in found["sections"] for text in each["paragraphs"]]


def test_the_decision_rules_of_a_single_arm_open_with_its_counts(cli):
    sections = cli("report", SPECS / "go-no-go.yaml", "--no-plots", "--json").json["sections"]
    opening = next(each["paragraphs"][0] for each in sections if each["heading"] == "Decision rules")
    assert "enrols 15 patients. If 2 or fewer respond, the trial stops with “no-go”." in opening
    assert "P(" not in opening


def test_the_bias_is_a_sum_over_both_stages(cli):
    first, second = oracle.binomial(17, 0.3), oracle.binomial(20, 0.3)
    mean = sum(
        a * b * (y / 17 if y <= 3 else (y + z) / 37)
        for y, a in enumerate(first)
        for z, b in enumerate(second)
    )
    assert (
        next(row[-1] for row in section(cli, SIMON, "The bias of the observed") if row[0] == "0.3")
        == f"{mean - 0.3:+.4f}"
    )


def test_a_sceptical_power_is_the_integral_over_its_prior(cli):
    spec = {"design": "single-arm-one-stage", "hypotheses": {"test": "direction", "p0": 0.2}, "k": "1/10"}
    spec |= {"looks": [30], "priors": {"design": {"h1": [4, 6]}}}
    least = solve(spec).looks[0].efficacy[0][0]
    power = stats.beta(4 + 3, 6 + 12).expect(
        lambda rate: stats.binom.sf(least - 1, 30, rate), lb=0.2, conditional=True
    )
    assert section(cli, spec, "more sceptical design")[2][::2] == ["15", f"{power:.4f}"]


def test_each_example_trial_gets_the_decision_that_analyze_gives(cli):
    spec = example("riociguat-sequential")
    rows = section(cli, spec, "Examples of how the trial can run")
    assert {row[-1] for row in rows} == {"Continue", "Efficacy", "Futility", "Inconclusive"}
    for _, control, treatment, _, decision in rows:
        found = cli("analyze", spec, "--control", control, "--treatment", treatment, "--json").json
        assert (found["decision"], found["warnings"]) == (decision.lower(), [])


@pytest.mark.parametrize(("kind", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_a_plot_in_another_format_has_the_same_bytes_each_time(cli, kind, start):
    command = ["analyze", "--responders", "4/17", "--p0", "0.2", "--plot-format", kind.upper(), "--out"]
    assert (cli(*command, "a").code, cli(*command, "b").code) == (0, 0)
    first, second = (Path(folder, f"analysis.{kind}").read_bytes() for folder in "ab")
    assert (first.startswith(start), first == second) == (True, True)


def test_the_list_of_designs_has_each_once_and_completion_offers_them(cli, monkeypatch):
    assert re.findall(r"(?m)^  (\S+)", cli("init", "--list").out) == list(DESIGNS)
    for name, value in {
        "_BFDESIGN_COMPLETE": "complete_bash",
        "COMP_WORDS": "bfdesign init si",
        "COMP_CWORD": "2",
    }.items():
        monkeypatch.setenv(name, value)
    assert set(cli().out.split()) == {design for design in DESIGNS if design.startswith("si")}
