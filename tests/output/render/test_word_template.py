"""A template gives a Word document its look, and none of its text."""

import zipfile
from pathlib import Path

import docx
import pytest
from docx.shared import Inches
from support import SIMON, files_in


@pytest.fixture
def template():
    file = docx.Document()
    file.styles["Normal"].font.name = "Garamond"
    page = file.sections[0]
    page.page_width, page.page_height = Inches(8.5), Inches(11)
    page.header.paragraphs[0].text = "Sponsor's header"
    file.core_properties.author = "Secret author"
    file.add_paragraph("Secret text")
    file.save("house.docx")
    return "house.docx"


@pytest.mark.parametrize(
    ("command", "name"),
    [(["report"], "report.docx"), (["analyze", "--responders", "12/37"], "analysis.docx")],
)
def test_a_document_takes_the_styles_the_page_and_the_header_but_no_text(cli, template, command, name):
    assert cli(*command, SIMON, "--template", template, "--no-plots", "--out", "out").code == 0
    file = docx.Document(f"out/{name}")
    assert file.styles["Normal"].font.name == "Garamond"
    assert file.sections[0].page_width == Inches(8.5)
    assert file.sections[0].header.paragraphs[0].text == "Sponsor's header"
    assert "PAGE" in file.sections[0].footer._element.xml
    with zipfile.ZipFile(f"out/{name}") as parts:
        assert not any(b"Secret" in parts.read(part) for part in parts.namelist())


def test_a_dotx_is_a_template_too(cli, template):
    with zipfile.ZipFile(template) as old, zipfile.ZipFile("house.dotx", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"document.main+xml", b"template.main+xml"))
    assert cli("report", SIMON, "--template", "house.dotx", "--no-plots", "--out", "out").code == 0
    assert docx.Document("out/report.docx").styles["Normal"].font.name == "Garamond"


@pytest.mark.parametrize("content", [b"", b"plain text", b"PK\x03\x04 cut short"])
def test_a_template_that_is_no_word_file_is_refused_and_nothing_is_written(cli, content):
    Path("house.docx").write_bytes(content)
    done = cli("report", SIMON, "--template", "house.docx")
    assert (done.code, "is not a Word file" in " ".join(done.err.split())) == (2, True)
    assert files_in() == ["house.docx", "trial.yaml"]
