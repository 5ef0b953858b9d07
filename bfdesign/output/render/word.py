"""Rendering blocks as a Word document, in Word's own styles so that it takes on a protocol's when pasted."""

import io
import zipfile
from collections.abc import Sequence

import docx
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Cm, Pt

from ...blocks import Block, Code, Heading, Image, Items, Paragraph, Table
from .markup import PAGE_CHARACTERS

_TEXT_WIDTH = 16.0


def as_word(blocks: Sequence[Block]) -> bytes:
    document = docx.Document()
    page, about = document.sections[0], document.core_properties
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - _TEXT_WIDTH) / 2)
    about.author = about.last_modified_by = "bfdesign"
    about.comments = ""
    for block in blocks:
        _add(document, block)
    saved = io.BytesIO()
    document.save(saved)
    return _without_time_stamps(saved)


def _add(document: Document, block: Block) -> None:
    match block:
        case Heading(text, level):
            document.add_heading(text, level)
        case Paragraph(text):
            document.add_paragraph(text)
        case Items(texts):
            for text in texts:
                document.add_paragraph(text, "List Bullet")
        case Code(text):
            font = document.add_paragraph().add_run(text.rstrip()).font
            font.name, font.size = "Courier New", Pt(8.5)
        case Image(_, png, caption):
            document.add_picture(io.BytesIO(png), width=Cm(_TEXT_WIDTH))
            document.paragraphs[-1].paragraph_format.keep_with_next = True
            document.add_paragraph(caption, "Caption")
        case Table():
            for strip in block.strips(PAGE_CHARACTERS, 3):
                _add_table(document, strip)


def _add_table(document: Document, table: Table) -> None:
    if table.caption:
        document.add_paragraph(table.caption, "Caption").paragraph_format.keep_with_next = True
    lines = [table.header, *table.rows]
    lengths = [3 + max(len(line[index]) for line in lines if len(line) > 1) for index in range(table.columns)]
    grid = document.add_table(0, table.columns, "Table Grid")
    grid.autofit = False
    for column, length in zip(grid.columns, lengths, strict=True):
        column.width = Cm(length * min(0.2, _TEXT_WIDTH / sum(lengths)))
    for number, line in enumerate(lines, 1):
        cells = grid.add_row().cells
        if len(line) == 1:
            cells[0].merge(cells[-1])
        for index, text in enumerate(line):
            paragraph = cells[index].paragraphs[0]
            run = paragraph.add_run(text)
            run.bold, run.italic, run.font.size = number == 1, len(line) == 1, Pt(9)
            paragraph.paragraph_format.keep_with_next = number < len(lines)
            if index not in table.left and len(line) > 1:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    document.add_paragraph().paragraph_format.space_after = Pt(0)


def _without_time_stamps(saved: io.BytesIO) -> bytes:
    """So that a rerun gives the same bytes."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
