"""Rendering blocks as a Word document, in Word's own styles so that it takes on a protocol's when pasted."""

import copy
import io
import math
import re
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import zip_longest

from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement
from docx.oxml.text.run import CT_R
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Emu, Pt
from docx.text.paragraph import Paragraph as WordParagraph

from ...common.blocks import Block, Code, Document, Heading, Image, Items, Paragraph, Table, label
from .markup import PAGE_CHARACTERS
from .references import References, references_of
from .word_template import Template, empty_file

# In centimetres. At this width, two or three plots share a page and their labels can still be read.
_FIGURE_WIDTH, _CHARACTER = 14.0, 0.19
# A cell's margins, in characters. They also leave room for a short word of wide letters.
_MARGINS = 4.0
# With more columns, a cell gets narrow margins (in twentieths of a point), so that no word has to break.
_MOST_ROOMY_COLUMNS, _NARROW_MARGIN = 8, 50
# About a page. A longer table repeats its header.
_ROWS_KEPT_TOGETHER = 44
_CELL_STYLE = "Table Text"
_CELL_POINTS, _LEAST_POINTS = 9, 6
_LONGEST_PROPERTY = 255


def as_word(document: Document, template: Template | None) -> bytes:
    """There is no date in its properties, since a true one would give each rerun other bytes."""
    file = empty_file(template)
    about = file.core_properties
    about.title = document.title[:_LONGEST_PROPERTY]
    about.author = about.last_modified_by = "bfdesign"
    _add_cell_style(file)
    _head_and_foot(file, document)
    file.add_heading(document.title, 1)
    if document.edition:
        file.add_paragraph(document.edition)
    references = references_of(document)
    for block, following in zip_longest(document.blocks, document.blocks[1:]):
        _add(file, block, references)
        if isinstance(block, Paragraph) and isinstance(following, Code):
            file.paragraphs[-1].paragraph_format.keep_with_next = True
    saved = io.BytesIO()
    file.save(saved)
    return _without_time_stamps(saved)


def _add_cell_style(file: WordFile) -> None:
    if _CELL_STYLE not in file.styles:
        cells = file.styles.add_style(_CELL_STYLE, WD_STYLE_TYPE.PARAGRAPH)
        cells.base_style = file.styles.default(WD_STYLE_TYPE.PARAGRAPH)
        cells.font.size = Pt(_CELL_POINTS)
        layout = cells.paragraph_format
        layout.line_spacing = 1
        layout.first_line_indent = Pt(0)
        layout.space_before = layout.space_after = Pt(1)


def _head_and_foot(file: WordFile, document: Document) -> None:
    """Every kind of page gets the marking, and a page number unless a template has its own."""
    page = file.sections[0]
    kinds = [(page.header, page.footer)]
    if page.different_first_page_header_footer:
        kinds.append((page.first_page_header, page.first_page_footer))
    if file.settings.odd_and_even_pages_header_footer:
        kinds.append((page.even_page_header, page.even_page_footer))
    for header, footer in kinds:
        if not any(re.search(r"\bPAGE\b", each._element.xml) for each in (header, footer)):
            line = _centred(footer.add_paragraph(style="Footer"))
            line.add_run(f"{document.edition}  ·  Page " if document.edition else "Page ")
            _add_field(line, "PAGE", "1")
            for run in line.runs:
                run.font.size = Pt(9)
        if document.marking:
            _centred(header.add_paragraph(style="Header")).add_run(document.marking).bold = True
        for each in (header, footer):  # A new one starts with an empty paragraph.
            first, *others = each.paragraphs or [None]
            if others and first and not first._p.xpath("*[not(self::w:pPr)]"):
                each._element.remove(first._p)


def _styled(file: WordFile, style: str, text: str = "") -> WordParagraph:
    """A new paragraph. The library's own way goes through all the styles for each."""
    paragraph = file.add_paragraph(text)
    paragraph._p.style = file.styles[style].style_id
    return paragraph


def _centred(paragraph: WordParagraph) -> WordParagraph:
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    return paragraph


def _room(file: WordFile) -> tuple[float, float]:
    """The width and the height of the text on a page, in centimetres."""
    page = file.sections[0]
    width = (page.page_width or 0) - (page.left_margin or 0) - (page.right_margin or 0)
    height = (page.page_height or 0) - abs(page.top_margin or 0) - abs(page.bottom_margin or 0)
    return max(Emu(width).cm, 5), max(Emu(height).cm, 5)


def _add(file: WordFile, block: Block, references: References) -> None:
    match block:
        case Heading(text, level, starts_page):
            layout = _styled(file, f"Heading {level}", text).paragraph_format
            layout.page_break_before = starts_page or None
            layout.keep_with_next = True  # A template's style may not say so.
        case Paragraph(text, lead):
            paragraph = file.add_paragraph()
            if lead:
                paragraph.add_run(f"{lead} ").bold = True
            _add_text(paragraph, text, references)
        case Items(texts):
            for text in texts:
                _add_text(_styled(file, "List Bullet"), text, references)
        case Code(text):
            listing = file.add_paragraph()
            listing.alignment = WD_ALIGN_PARAGRAPH.LEFT
            listing.paragraph_format.line_spacing = 1
            font = listing.add_run(text.rstrip()).font
            font.name, font.size = "Courier New", Pt(8.5)
        case Image():
            _add_picture(file, block)
            _add_caption(file, block, references)
        case Table():
            _add_caption(file, block, references).paragraph_format.keep_with_next = True
            _add_table(file, block.folded(PAGE_CHARACTERS))


def _add_picture(file: WordFile, image: Image) -> None:
    """It stays with its caption, which is also its text for a screen reader."""
    picture = file.add_picture(io.BytesIO(image.content))
    shape = picture.width / picture.height
    room, height = _room(file)
    width = min(_FIGURE_WIDTH, room, shape * (height - 2.5))
    picture.width, picture.height = Cm(width), Cm(width / shape)
    for properties in picture._inline.xpath("wp:docPr | .//pic:cNvPr"):
        properties.set("name", image.name)
        properties.set("descr", image.caption)
    layout = _centred(file.paragraphs[-1]).paragraph_format
    layout.keep_with_next = True
    layout.line_spacing = 1
    layout.space_after = Pt(0)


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


def _bookmark(name: str, references: References) -> str:
    return f"_Ref_{references.key}_{name.replace(' ', '_')}"


def _add_text(paragraph: WordParagraph, text: str, references: References) -> None:
    """Each of our own mentions of a table or figure is a reference to its caption."""
    for part, is_mention in references.parts(text):
        if is_mention:
            _add_field(paragraph, f"REF {_bookmark(part, references)} \\h", part)
        else:
            paragraph.add_run(part)


def _add_caption(file: WordFile, block: Table | Image, references: References) -> WordParagraph:
    paragraph = _styled(file, "Caption")
    kind = label(block).split()[0]
    paragraph.paragraph_format.keep_together = True
    mark = 2 * (block.number or 0) + isinstance(block, Image)
    paragraph.paragraph_format.element.append(
        _element("bookmarkStart", id=mark, name=_bookmark(label(block), references))
    )
    paragraph.add_run(f"{kind} ")
    _add_field(paragraph, f"SEQ {kind} \\* ARABIC", str(block.number))
    paragraph.paragraph_format.element.append(_element("bookmarkEnd", id=mark))
    _add_text(paragraph, f". {block.caption}", references)
    return paragraph


def _rules(tag: str, *sides: str) -> BaseOxmlElement:
    borders = _element(tag)
    borders.extend(_element(side, val="single", sz=6, color="000000") for side in sides)
    return borders


def _word_widths(table: Table) -> list[float]:
    """In characters, what each column needs so that no word breaks."""
    margins = _MARGINS - 1 if table.columns > _MOST_ROOMY_COLUMNS else _MARGINS
    columns = zip(table.header, *table.rows, strict=True)
    return [max(map(len, " ".join(column).split()), default=0) + margins for column in columns]


def _narrowed(widths: Sequence[float], least: Sequence[float], most: float) -> list[float]:
    """Each gives up the same share of what it can spare, until all fit or none has any to spare."""
    spare = max(most - sum(least), 0) / max(sum(widths) - sum(least), 1)
    return [short + min(spare, 1) * (long - short) for short, long in zip(least, widths, strict=True)]


def _column_widths(table: Table, room: float) -> list[float]:
    """In centimetres. Where room is short, headers break between words, then long texts, and then any."""
    most = room / _CHARACTER
    words = [max(title.split() or [""], key=len) for title in table.header]
    lengths = _narrowed(
        [width + _MARGINS for width in table.widths],
        [width + _MARGINS for width in replace(table, header=words).widths],
        most,
    )
    least = _word_widths(table)
    texts = [index for index in table.left if index < len(lengths)]
    while sum(lengths) > most and (wide := [i for i in texts if lengths[i] >= max(least[i], 16) + 1]):
        lengths[max(wide, key=lengths.__getitem__)] -= 1
    lengths = _narrowed(lengths, least, most)
    return [length * min(_CHARACTER, room / sum(lengths)) for length in lengths]


def _smaller_type(table: Table, room: float) -> Pt | None:
    """The size at which the words fit side by side, if they do not at the usual one."""
    share = room / (_CHARACTER * sum(_word_widths(table)))
    return Pt(max(math.floor(2 * _CELL_POINTS * share) / 2, _LEAST_POINTS)) if share < 1 else None


def _add_table(file: WordFile, table: Table) -> None:
    """Ruled above, below and under the header. It stays on one page if it can."""
    lines = [table.header, *table.rows]
    grid = file.add_table(0, table.columns)
    grid.autofit = False
    grid._tbl.tblPr.insert_element_before(_rules("tblBorders", "top", "bottom"), "w:tblLayout", "w:tblLook")
    if table.columns > _MOST_ROOMY_COLUMNS:
        margins = _element("tblCellMar")
        margins.extend(_element(side, w=_NARROW_MARGIN, type="dxa") for side in ("left", "right"))
        grid._tbl.tblPr.insert_element_before(margins, "w:tblLook")
    room = _room(file)[0]
    size = _smaller_type(table, room)
    for column, width in zip(grid.columns, _column_widths(table, room), strict=True):
        column.width = Cm(width)
    style = file.styles[_CELL_STYLE].style_id

    @cache
    def empty_row(is_header: bool, stays_with_next: bool) -> BaseOxmlElement:
        """Copying a row is many times as fast as laying one out."""
        row = grid.add_row()
        row._tr.get_or_add_trPr().extend(
            map(_element, ["cantSplit", "tblHeader"] if is_header else ["cantSplit"])
        )
        for index, cell in enumerate(row.cells):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = style
            font = paragraph.add_run().font
            font.bold = is_header or None
            font.size = size
            paragraph.paragraph_format.keep_with_next = stays_with_next or None
            paragraph.alignment = WD_ALIGN_PARAGRAPH.LEFT if index in table.left else WD_ALIGN_PARAGRAPH.RIGHT
            sides = ["left"] if index in table.part_starts else []
            if is_header:
                sides.append("bottom")
            if sides:
                cell._tc.get_or_add_tcPr().append(_rules("tcBorders", *sides))
        laid_out: BaseOxmlElement = row._tr
        grid._tbl.remove(laid_out)
        return laid_out

    for number, line in enumerate(lines):
        left = len(lines) - 1 - number
        stays = left > 0 and (len(lines) <= _ROWS_KEPT_TOGETHER or min(number, left) < 4)
        filled = copy.deepcopy(empty_row(number == 0, stays))
        for run, text in zip(list(filled.iter(qn("w:r"))), line, strict=True):
            _write(run, text)
        grid._tbl.append(filled)
    _styled(file, _CELL_STYLE)


def _write(run: CT_R, text: str) -> None:
    """The library goes through a text letter by letter, which only line breaks and tabs need."""
    if text.isprintable():
        words = OxmlElement("w:t", {qn("xml:space"): "preserve"})
        words.text = text
        run.append(words)
    else:
        run.text = text


def _without_time_stamps(saved: io.BytesIO) -> bytes:
    """So that a rerun gives the same bytes."""
    fixed = io.BytesIO()
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            new.writestr(zipfile.ZipInfo(name), old.read(name), zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
