"""The syntax is that of Quarto's guide, under Cross References, and of pandoc's manual."""

import base64
import re
from dataclasses import replace

import pytest
from support import SIMON

import bfdesign
from bfdesign.common.blocks import Code, Document, Heading, Image, Items, Paragraph, Table
from bfdesign.output.render.markup import as_markdown
from bfdesign.output.render.quarto import as_quarto

DOCUMENT = Document(
    "Trial",
    [
        Heading("Design"),
        Paragraph("See Table 1 and Figure 1, but neither Table 7 nor Table 1 of the charter."),
        Table("Sizes.", ["Arm", "Patients"], [["A", "17"]], number=1),
        Image("flow.png", b"picture", "The course.", number=1),
    ],
    quoted=["Table 1 of the charter"],
)


def labels(document):
    return re.findall(r"\{#([\w-]+)", as_quarto(document).decode())


def test_only_our_own_mentions_of_what_is_there_become_references():
    _, table, figure = labels(DOCUMENT)
    text = as_quarto(DOCUMENT).decode()
    assert (table[:4], figure[:4]) == ("tbl-", "fig-")
    assert f"See @{table} and @{figure}, but neither Table 7 nor Table 1 of the charter." in text
    assert f"\n: Sizes. {{#{table} " in text


def test_a_document_to_include_has_no_front_matter_and_needs_no_other_file():
    text = as_quarto(DOCUMENT).decode()
    assert text.startswith("# Trial\n")
    assert f"]: data:image/png;base64,{base64.b64encode(b'picture').decode()}\n" in text


def test_two_documents_of_one_title_share_no_label():
    other = replace(DOCUMENT, blocks=[*DOCUMENT.blocks, Paragraph("More.")])
    assert len({*labels(DOCUMENT), *labels(other)}) == 6


@pytest.mark.parametrize(
    ("text", "active"),
    [
        ("{{< include other.qmd >}}", r"\{\{"),
        ("`r 6 * 7` `{python} 1`", "`"),
        ("as @smith says", r"(?<!\\)@smith"),
        ("<b>bold</b>", "<b"),
        ("one\n\n::: callout", "(?m)^:::"),
        ("(1) first", r"(?m)^(- )?\(1\)"),
        ("a. first", r"(?m)^(- )?a\. "),
        ("x^2^", r"x\^2"),
    ],
)
def test_a_user_s_text_stays_text(text, active):
    blocks = [Heading(text), Paragraph(text), Items([text]), Table(text, [text], [[text]], number=1)]
    assert re.search(active, text)
    assert not re.search(active, as_quarto(Document(text, blocks, edition=text)).decode())


@pytest.mark.parametrize("name", ["{{< env HOME >}}", "`r 6 * 7`"])
def test_a_listing_has_nothing_that_would_be_run(name):
    assert not re.search(r"`|\{\{", as_quarto(Document("Trial", [Code(f"name: '{name}'\n")])).decode())


def test_a_picture_in_markdown_is_not_alone_in_its_paragraph_which_pandoc_would_give_a_second_caption():
    assert b"![The course.](flow.png)\\\nFigure 1. The course." in as_markdown(DOCUMENT)


def test_a_report_refers_to_its_own_labels_and_is_displayed_without_its_style_sheet():
    report = bfdesign.report(bfdesign.load_spec(SIMON), plots=False)
    text = report.files["report.qmd"].decode()
    mentioned = set(re.findall(r"@(tbl-[\w-]+)", text))
    assert mentioned
    assert mentioned <= set(re.findall(r"\{#([\w-]+)", text))
    assert not re.search(r"Table \d", text)
    shown = report._repr_html_()
    assert "<table>" in shown
    assert not re.search("<style|<body|</html", shown)


def test_long_texts_leave_a_short_column_room_for_its_heading():
    """In Quarto's Word file, LibreOffice broke "Estimate" at 13% of the width, and did not at 17%."""
    rows = [["Response rate, allowing for the stopping rule", "33.8%", "Limits by stage-wise ordering"]]
    table = Table("Estimates.", ["", "Estimate", "Method"], rows, number=1)
    text = as_quarto(Document("Trial", [table])).decode()
    assert int(re.search(r'tbl-colwidths="\[\d+, (\d+)', text)[1]) >= 17
