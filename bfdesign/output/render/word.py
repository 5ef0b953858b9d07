"""Rendering blocks as a Word document, in Word's own styles so that it takes on a protocol's when pasted."""

import io
import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from ...common.blocks import Block, Code, Heading, Image, Items, Paragraph, Table, label
from .markup import PAGE_CHARACTERS

# In centimetres.
_TEXT_WIDTH, _VERTICAL_MARGIN = 16.0, 2.0
# Word moves no text up into the gap before a figure that does not fit. So three figures fill a page with
# their captions, and one of them may be a tall one, whose labels would otherwise be too small to read.
_FIGURE_WIDTH, _FIGURE_HEIGHT, _TALL_FIGURE_HEIGHT = 13.5, 6.7, 9.2
_NARROWEST_FIGURE = 11.0
_CHARACTER = 0.2
_ROWS_KEPT_TOGETHER = 16
_CELL_STYLE = "Table Text"
_LONGEST_PROPERTY = 255


def as_word(blocks: Sequence[Block]) -> bytes:
    document = docx.Document()
    _describe(document, next((block.text for block in blocks if isinstance(block, Heading)), ""))
    page = document.sections[0]
    page.page_width, page.page_height = Cm(21), Cm(29.7)
    page.left_margin = page.right_margin = Cm((21 - _TEXT_WIDTH) / 2)
    page.top_margin = page.bottom_margin = Cm(_VERTICAL_MARGIN)
    document.styles["Caption"].paragraph_format.space_after = Pt(6)
    cells = document.styles.add_style(_CELL_STYLE, WD_STYLE_TYPE.PARAGRAPH)
    cells.base_style, cells.font.size = document.styles["Normal"], Pt(9)
    layout = cells.paragraph_format
    layout.alignment, layout.line_spacing = WD_ALIGN_PARAGRAPH.RIGHT, 1
    layout.space_before = layout.space_after = Pt(1)
    for block, following in zip_longest(blocks, blocks[1:]):
        _add(document, block)
        if isinstance(block, Paragraph) and isinstance(following, Table | Image | Code):
            document.paragraphs[-1].paragraph_format.keep_with_next = True
    saved = io.BytesIO()
    document.save(saved)
    return _without_time_stamps(saved)


def _describe(document: Document, title: str) -> None:
    """Put the report's properties in place of the template's.

    There is no date, since a true one would give each rerun other bytes.
    """
    about = document.core_properties
    about._element.clear()
    about.title = title[:_LONGEST_PROPERTY]
    about.author = about.last_modified_by = "bfdesign"
    # These hold a preview of the template's page, its counts of pages and words, and a citation style.
    unwanted = (
        RELATIONSHIP_TYPE.THUMBNAIL,
        RELATIONSHIP_TYPE.EXTENDED_PROPERTIES,
        RELATIONSHIP_TYPE.CUSTOM_XML,
    )
    for relationships in (document.part.package.rels, document.part.rels):
        for key in [key for key, each in relationships.items() if each.reltype in unwanted]:
            del relationships[key]
    # These are the template's identity and editing sessions, and a claim that its spelling was checked.
    settings = document.settings.element
    for setting in settings.xpath("w14:docId | w:rsids | w:proofState | w:savePreviewPicture"):
        settings.remove(setting)


def _add(document: Document, block: Block) -> None:
    match block:
        case Heading(text, level):
            document.add_heading(text, level)
        case Paragraph(text):
            _add_text(document.add_paragraph(), text)
        case Items(texts):
            for text in texts:
                document.add_paragraph(text, "List Bullet")
        case Code(text):
            listing = document.add_paragraph()
            listing.paragraph_format.line_spacing = 1
            font = listing.add_run(text.rstrip()).font
            font.name, font.size = "Courier New", Pt(8.5)
        case Image():
            _add_picture(document, block)
            _add_caption(document, block)
        case Table():
            _add_caption(document, block).paragraph_format.keep_with_next = True
            _add_table(document, block.folded(PAGE_CHARACTERS))


def _add_picture(document: Document, image: Image) -> None:
    """It stays with its caption, which is also its text for a screen reader."""
    picture = document.add_picture(io.BytesIO(image.content))
    shape = picture.width / picture.height
    is_tall = _FIGURE_HEIGHT * shape < _NARROWEST_FIGURE
    width = min(shape * (_TALL_FIGURE_HEIGHT if is_tall else _FIGURE_HEIGHT), _FIGURE_WIDTH)
    picture.width, picture.height = Cm(width), Cm(width / shape)
    for properties in picture._inline.xpath("wp:docPr | .//pic:cNvPr"):
        properties.set("name", image.name)
        properties.set("descr", image.caption)
    layout = document.paragraphs[-1].paragraph_format
    layout.keep_with_next, layout.alignment = True, WD_ALIGN_PARAGRAPH.CENTER
    layout.line_spacing, layout.space_after = 1, Pt(0)


def _element(tag: str, **attributes: object) -> BaseOxmlElement:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def _add_field(paragraph: WordParagraph, instruction: str, shown: str) -> None:
    """Word works a field out anew when the text is pasted into a protocol and its fields are updated."""
    code = _element("instrText")
    code.text = instruction
    paragraph.add_run().element.append(_element("fldChar", fldCharType="begin"))
    paragraph.add_run().element.append(code)
    paragraph.add_run().element.append(_element("fldChar", fldCharType="separate"))
    paragraph.add_run(shown)
    paragraph.add_run().element.append(_element("fldChar", fldCharType="end"))


def _bookmark(name: str) -> str:
    return f"_Ref_bfdesign_{name.replace(' ', '_')}"


def _add_text(paragraph: WordParagraph, text: str) -> None:
    """Each mention of a table or figure is a reference to its caption."""
    for index, part in enumerate(re.split(r"\b((?:Table|Figure) \d+)", text)):
        if index % 2:
            _add_field(paragraph, f"REF {_bookmark(part)} \\h", part)
        else:
            paragraph.add_run(part)


def _add_caption(document: Document, block: Table | Image) -> WordParagraph:
    paragraph, kind = document.add_paragraph(style="Caption"), label(block).split()[0]
    mark = 2 * (block.number or 0) + isinstance(block, Image)
    paragraph.paragraph_format.element.append(
        _element("bookmarkStart", id=mark, name=_bookmark(label(block)))
    )
    paragraph.add_run(f"{kind} ")
    _add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(block.number))
    paragraph.paragraph_format.element.append(_element("bookmarkEnd", id=mark))
    paragraph.add_run(f". {block.caption}")
    return paragraph


def _rules(tag: str, *sides: str) -> BaseOxmlElement:
    borders = _element(tag)
    borders.extend(_element(side, val="single", sz=6, color="000000") for side in sides)
    return borders


def _add_table(document: Document, table: Table) -> None:
    """Ruled above, below and under the header.

    A short table stays on one page, and a long one repeats its header.
    """
    lines, lengths = [table.header, *table.rows], [width + 3 for width in table.widths]
    if sum(lengths) * _CHARACTER > _TEXT_WIDTH:  # Headers may then break between their words.
        words = [max(title.split() or [""], key=len) for title in table.header]
        lengths = [width + 3 for width in replace(table, header=words).widths]
    grid = document.add_table(0, table.columns)
    grid.autofit = False
    grid._tbl.tblPr.insert_element_before(_rules("tblBorders", "top", "bottom"), "w:tblLayout", "w:tblLook")
    for column, length in zip(grid.columns, lengths, strict=True):
        column.width = Cm(length * min(_CHARACTER, _TEXT_WIDTH / sum(lengths)))
    style = document.styles[_CELL_STYLE].style_id
    for number, line in enumerate(lines):
        row = grid.add_row()
        row._tr.get_or_add_trPr().extend(
            map(_element, ["cantSplit"] if number else ["cantSplit", "tblHeader"])
        )
        left = len(lines) - 1 - number
        stays = left > 0 and (len(lines) <= _ROWS_KEPT_TOGETHER or min(number, left) < 4)
        for index, (cell, text) in enumerate(zip(row.cells, line, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            paragraph.add_run(text).bold = number == 0 or None
            paragraph.paragraph_format.keep_with_next = stays or None
            if index in table.left:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.LEFT
            if sides := ["left"] * (index in table.part_starts) + ["bottom"] * (number == 0):
                cell._tc.get_or_add_tcPr().append(_rules("tcBorders", *sides))
    document.add_paragraph(style=_CELL_STYLE)


def _without_time_stamps(saved: io.BytesIO) -> bytes:
    """So that a rerun gives the same bytes."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
