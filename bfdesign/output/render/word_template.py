"""The empty Word file that a document is written into: our own, or a user's without its text."""

import copy
import io
import os
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.oxml import serialize_part_xml
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, qn
from docx.oxml.parser import parse_xml
from docx.parts.numbering import NumberingPart
from docx.shared import Cm, Pt, RGBColor
from docx.styles import BabelFish

from ...common.wording import printable
from ...errors import InputError
from ...spec import limits

_DOTX = "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
# The parts that give a file its look. Any other may hold its text, as comments and footnotes do.
_OF_THE_LOOK = {
    *(RELATIONSHIP_TYPE.STYLES, RELATIONSHIP_TYPE.NUMBERING, RELATIONSHIP_TYPE.THEME),
    *(RELATIONSHIP_TYPE.SETTINGS, RELATIONSHIP_TYPE.FONT_TABLE),
}
# The file's identity and history, and what refers to the parts that are dropped.
_OLD_SETTINGS = (
    *("docId", "rsids", "proofState", "savePreviewPicture", "docVars", "mailMerge", "attachedTemplate"),
    *("footnotePr", "endnotePr", "documentProtection", "writeProtection"),
)
# In points, for a file that lacks these styles.
_HEADING_SIZES = {"Heading 1": 15, "Heading 2": 12, "Heading 3": 10.5}
_STYLES = (*_HEADING_SIZES, "Caption", "List Bullet", "Header", "Footer")
_BULLETS = """<w:abstractNum {namespace} w:abstractNumId="{number}"><w:lvl w:ilvl="0">
<w:start w:val="1"/><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/><w:lvlJc w:val="left"/>
<w:pPr><w:ind w:left="360" w:hanging="360"/></w:pPr></w:lvl></w:abstractNum>"""


@dataclass(frozen=True)
class Template:
    """A user's Word file that is known to open."""

    content: bytes


def read_template(path: str | os.PathLike[str]) -> Template:
    def refusal(cause: str) -> InputError:
        return InputError(printable(f"--template: {os.fspath(path)} {cause}."))

    try:
        with Path(path).open("rb") as file:
            raw = file.read(limits.DATA_BYTES + 1)
    except OSError as error:
        raise refusal(f"cannot be read ({error.strerror}). Give the path of a Word file") from None
    if len(raw) > limits.DATA_BYTES:
        raise refusal(f"is over the limit of {limits.DATA_BYTES // 10**6} MB. Delete its text and pictures")
    try:
        template = Template(_as_docx(raw))
        empty_file(template)
    except Exception:  # A damaged archive or its XML can fail in many ways, in three libraries.
        raise refusal(
            "is not a Word file that can be opened. In Word, save it as .docx with no password"
        ) from None
    return template


def _as_docx(raw: bytes) -> bytes:
    """A .dotx differs from a .docx only in the name of its type."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(raw)) as old, zipfile.ZipFile(saved, "w") as new:
        if sum(member.file_size for member in old.infolist()) > limits.UNPACKED_BYTES:
            raise zipfile.LargeZipFile
        for name in old.namelist():
            content = old.read(name)
            if name == "[Content_Types].xml":
                content = content.replace(_DOTX.encode(), CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            new.writestr(name, content)
    return saved.getvalue()


def empty_file(template: Template | None) -> WordFile:
    file = docx.Document(io.BytesIO(template.content) if template else None)
    _keep_only_the_look(file)
    page = file.sections[0]
    if not (template and page.page_width and page.page_height):
        page.page_width, page.page_height = Cm(21), Cm(29.7)
    if not template or None in (page.left_margin, page.right_margin, page.top_margin, page.bottom_margin):
        page.left_margin = page.right_margin = Cm(2.5)
        page.top_margin = page.bottom_margin = Cm(2)
    if not template:
        _plain_look(file)
    _respell_styles(file)
    _add_missing_styles(file)
    _add_missing_bullet(file)
    return file


def _keep_only_the_look(file: WordFile) -> None:
    """Of several sections, the longest is kept: the others are a title page or a wide table."""
    body = file.element.body
    sections = list(file.sections) or [file.add_section()]
    longest = max(range(len(sections)), key=lambda index: len(list(sections[index].iter_inner_content())))
    layout = copy.deepcopy(sections[longest]._sectPr)
    for earlier in reversed(sections[:longest]):  # A section without a header has that of the one before.
        own = {(each.tag, each.type_) for each in layout.xpath("w:headerReference | w:footerReference")}
        for each in earlier._sectPr.xpath("w:headerReference | w:footerReference"):
            if (each.tag, each.type_) not in own:
                layout.insert(0, copy.deepcopy(each))
    for unwanted in layout.xpath("w:cols | w:printerSettings | w:footnotePr | w:endnotePr"):
        layout.remove(unwanted)
    file.element[:] = [body]
    body[:] = [layout]
    in_use = set(layout.xpath(".//@r:id"))
    for key, each in list(file.part.rels.items()):
        if each.reltype not in _OF_THE_LOOK and key not in in_use:
            del file.part.rels[key]
    properties = _properties_in_use(file)
    for key, each in list(file.part.package.rels.items()):
        if each.reltype not in (RELATIONSHIP_TYPE.OFFICE_DOCUMENT, RELATIONSHIP_TYPE.CORE_PROPERTIES):
            del file.part.package.rels[key]
    if properties:
        file.part.package.relate_to(properties, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
    file.core_properties._element.clear()
    settings = file.settings.element
    settings[:] = [each for each in settings if str(each.tag).rpartition("}")[2] not in _OLD_SETTINGS]
    file.part.part_related_by(RELATIONSHIP_TYPE.SETTINGS).rels.clear()


def _properties_in_use(file: WordFile) -> Part | None:
    """The custom properties that a header or a footer shows. The others are about the file's old text."""
    try:
        old = file.part.package.part_related_by(RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
    except KeyError:
        return None
    fields = ""
    for each in file.part.rels.values():
        if each.reltype in (RELATIONSHIP_TYPE.HEADER, RELATIONSHIP_TYPE.FOOTER):
            # A field's instruction may be cut into several runs.
            for piece in each.target_part.element.xpath(".//w:instrText | .//w:fldChar | .//w:fldSimple"):
                fields += piece.text or f" {piece.get(qn('w:instr'), '')} "
    shown = re.findall(r'docproperty\s+(?:"([^"]*)"|(\S+))', fields.lower())
    names = {quoted or bare for quoted, bare in shown}
    properties = parse_xml(old.blob)
    properties[:] = [each for each in properties if each.get("name", "").lower() in names]
    if len(properties) == 0:
        return None
    return Part(old.partname, old.content_type, serialize_part_xml(properties), old.package)


def _plain_look(file: WordFile) -> None:
    normal = file.styles["Normal"]
    normal.font.size = Pt(10.5)
    normal.paragraph_format.line_spacing = 1.05
    normal.paragraph_format.space_after = Pt(6)
    for name in (*_HEADING_SIZES, "Caption"):
        file.styles[name].font.color.rgb = RGBColor(0, 0, 0)
    file.styles["Heading 1"].paragraph_format.space_before = Pt(0)
    for name in _HEADING_SIZES:
        file.styles[name].paragraph_format.space_after = Pt(4)
    caption = file.styles["Caption"]
    caption.font.bold = False
    caption.paragraph_format.space_after = Pt(6)
    caption.paragraph_format.space_before = Pt(4)


def _respell_styles(file: WordFile) -> None:
    """LibreOffice stores "Heading 1" where Word stores "heading 1", and the library finds only Word's."""
    ours = {name.lower(): name for name in _STYLES}
    for style in file.styles.element.style_lst:
        name = ours.get((style.name_val or "").lower())
        if name and name not in file.styles:
            style.name_val = BabelFish.ui2internal(name)


def _add_missing_styles(file: WordFile) -> None:
    """Word stores only the styles that a file has used."""
    for name in _STYLES:
        if name not in file.styles:
            style = file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin=True)
            style.base_style = file.styles.default(WD_STYLE_TYPE.PARAGRAPH)
            if size := _HEADING_SIZES.get(name):
                style.font.size, style.font.bold = Pt(size), True
                style.paragraph_format.keep_with_next = True
                style.paragraph_format.space_before = Pt(12)


def _numbering(file: WordFile) -> NumberingPart:
    """The library cannot add this part to a file that has no list."""
    if not any(each.reltype == RELATIONSHIP_TYPE.NUMBERING for each in file.part.rels.values()):
        empty = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        name = PackURI("/word/numbering.xml")
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, empty, file.part.package)
        file.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    return file.part.numbering_part


def _add_missing_bullet(file: WordFile) -> None:
    """A style has its bullet from a list in another part of the file."""
    style = file.styles["List Bullet"].element
    if style.xpath("w:pPr/w:numPr/w:numId[@w:val != 0]"):
        return
    lists = _numbering(file).element
    number = 1 + max(map(int, lists.xpath("w:abstractNum/@w:abstractNumId")), default=0)
    bullets = parse_xml(_BULLETS.format(namespace=nsdecls("w"), number=number))
    lists.insert_element_before(bullets, "w:num", "w:numIdMacAtCleanup")
    style.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = lists.add_num(number).numId
