"""What Word and LibreOffice read in the XML, by the names of ECMA-376."""

import io
import re
import zipfile

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml
from docx.shared import Pt

from bfdesign.common.blocks import Document, Heading, Items, Paragraph, Table
from bfdesign.output.render.word import as_word
from bfdesign.output.render.word_template import Template

BLOCKS = [
    Heading("Design"),
    Paragraph("See Table 1."),
    Items(["One"]),
    Table("Sizes.", ["Patients"], [["17"]], number=1),
]


def written(blocks=BLOCKS, house=None):
    saved = io.BytesIO()
    if house:
        house.save(saved)
    return io.BytesIO(as_word(Document("Trial", blocks), house and Template(saved.getvalue())))


def test_two_documents_share_no_bookmark_and_each_refers_to_its_own():
    bodies = [docx.Document(written(each)).element for each in (BLOCKS, [*BLOCKS, Paragraph("More.")])]
    names = [body.xpath("//w:bookmarkStart/@w:name")[0] for body in bodies]
    assert names[0] != names[1]
    for body, name in zip(bodies, names, strict=True):
        assert len(name) <= 40
        assert f"REF {name} \\h" in body.xpath("//w:instrText/text()")


def test_a_heading_has_the_style_that_libreoffice_saved_and_stays_with_its_text():
    house = docx.Document()
    style = house.styles["Heading 2"]
    style.font.name = "Garamond"
    style.paragraph_format.keep_with_next = None
    style.element.name_val = "Heading 2"
    file = docx.Document(written(house=house))
    heading = next(each for each in file.paragraphs if each.text == "Design")
    assert heading.style.font.name == "Garamond"
    assert heading.paragraph_format.keep_with_next
    assert len(file.styles.element.xpath("w:style[@w:styleId='Heading2']")) == 1


def test_a_template_with_no_lists_gets_a_bullet():
    house = docx.Document()
    house.styles["List Bullet"].delete()
    (key,) = [key for key, each in house.part.rels.items() if each.reltype == RELATIONSHIP_TYPE.NUMBERING]
    del house.part.rels[key]
    file = docx.Document(written(house=house))
    (number,) = file.styles["List Bullet"].element.xpath("w:pPr/w:numPr/w:numId/@w:val")
    lists = file.part.numbering_part.element
    (kind,) = lists.xpath(f"w:num[@w:numId={number}]/w:abstractNumId/@w:val")
    assert lists.xpath(f"w:abstractNum[@w:abstractNumId={kind}]/w:lvl/w:lvlText/@w:val") == ["•"]


def test_the_custom_properties_that_a_header_shows_are_kept_and_no_others():
    house = docx.Document()
    names = ["Study code", "Sponsor", "Secret"]
    content = "<Properties>" + "".join(f'<property name="{name}"/>' for name in names) + "</Properties>"
    package = house.part.package
    part = Part(
        PackURI("/docProps/custom.xml"), CONTENT_TYPE.OFC_CUSTOM_PROPERTIES, content.encode(), package
    )
    package.relate_to(part, RELATIONSHIP_TYPE.CUSTOM_PROPERTIES)
    line = house.sections[0].header.paragraphs[0]._p
    for piece in (' DOCPROPERTY "Stu', 'dy code" '):
        line.append(parse_xml(f"<w:r {nsdecls('w')}><w:instrText>{piece}</w:instrText></w:r>"))
    line.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="DOCPROPERTY Sponsor"/>'))
    kept = zipfile.ZipFile(written(house=house)).read("docProps/custom.xml").decode()
    assert re.findall('name="(.*?)"', kept) == names[:2]


def test_a_crowded_table_leaves_room_for_the_word_responders():
    """In DejaVu Serif Bold, the widest usual stand-in for the font, the word is 6.6 em wide."""
    header = ["Cohort", "Responders", *["Posterior mean (95% credible interval)"] * 5]
    row = ["A cohort with a long name", "3", *["31.0% (12.0% to 55.0%)"] * 5]
    (table,) = docx.Document(written([Table("Cohorts.", header, [row], number=1)])).tables
    size = table.cell(0, 1).paragraphs[0].runs[0].font.size or Pt(9)
    margins = Pt(10.8)
    assert table.columns[1].width >= 6.6 * size + margins
