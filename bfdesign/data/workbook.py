"""An Excel workbook, which calamine reads once its size is known to be safe.

calamine gives a cell with an error, or a formula that was never calculated, as empty. That would make a
patient pending, so such cells are found in the sheet's XML and marked.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from ..errors import InputError
from ..spec import limits
from .sheet import Cell, Sheet, Unreadable, check_size, folded, refusal, unread_format

_NO_CONTENT = rb"\s*(?:<(?:\w+:)?v\s*/>|<(?:\w+:)?v>\s*</(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
_FILLED_CELL = re.compile(
    rb"""<(?:\w+:)?c [^<>]*?\br=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!%b)""" % _NO_CONTENT
)
# A value that no date can have: calamine fails on it in a cell whose style is that of a date.
_NO_DATE = rb"<(?:\w+:)?v>\s*[-+]?(?:\d{7}|[\d.]+[eE]|[a-zA-Z])"
_FORMULA = rb"(?:<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*)?"
_STYLE_OF_NO_DATE = re.compile(rb"""\ss=["']\d+["'](?=[^<>]*>\s*%b%b)""" % (_FORMULA, _NO_DATE))
# Without any of these, a sheet has no error and no formula.
_MARKS = (b'"e"', b"'e'", b"<f", b":f")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError)
_ODDITIES = (LookupError, ValueError, EOFError, RuntimeError, OSError, OverflowError)
# Other formats that are zip archives, each by a member that only it has.
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument file",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "index/document.iwa": "a Numbers file",
}


class _Part(NamedTuple):
    """A worksheet, and the archive's member that holds it."""

    name: str
    member: str
    is_hidden: bool


def _column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _parts(members: Mapping[str, bytes], workbook: ElementTree.Element) -> Iterator[_Part]:
    links = ElementTree.fromstring(members["xl/_rels/workbook.xml.rels"])
    to_sheets = (link for link in links if link.attrib["Type"].endswith("/worksheet"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in to_sheets}
    for sheet in workbook.iterfind(".//{*}sheet"):
        link = next((value for name, value in sheet.attrib.items() if name.endswith("}id")), "")
        if link in targets:
            member = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/").lower()
            yield _Part(sheet.attrib["name"], member, sheet.get("state", "visible") != "visible")


def _check_extent(xml: bytes, title: str) -> None:
    """calamine sets memory aside for the whole rectangle that holds a sheet's values."""
    places = _FILLED_CELL.findall(xml)
    rows = max((int(row[:20]) for row in {row for _, row in places}), default=0)
    columns = max((_column_number(name[:9].decode()) for name in {name for name, _ in places}), default=0)
    check_size(rows, rows * columns, title)


def _unreadable_cells(xml: bytes, awaits_calculation: bool) -> Iterator[tuple[int, int, Unreadable]]:
    """Each such cell, after the indices of its row and column."""
    if not any(mark in xml for mark in _MARKS):
        return
    for _, cell in ElementTree.iterparse(io.BytesIO(xml)):
        if not cell.tag.endswith("}c"):
            continue
        if cause := _why_unreadable(cell, awaits_calculation):
            if not (place := re.fullmatch(r"([A-Za-z]{1,3})(\d+)", cell.get("r", ""))):
                raise ValueError("A cell without a value has no address.")
            yield int(place[2]) - 1, _column_number(place[1]) - 1, Unreadable(cause)
        cell.clear()


def _why_unreadable(cell: ElementTree.Element, awaits_calculation: bool) -> str | None:
    kind = cell.get("t")
    namespace = cell.tag.removesuffix("c")
    if kind == "e":
        return "shows an error"
    value = cell.findtext(f"{namespace}v") or ""
    # A writer that cannot calculate stores 0 or nothing, and asks Excel to do it. Otherwise a formula whose
    # result is empty text has no value either, but is marked as text.
    has_no_value = value in ("", "0") if awaits_calculation else not value and kind != "str"
    if has_no_value and cell.find(f"{namespace}f") is not None:
        return "has a formula that was never calculated"
    return None


def _marked(rows: list[list[Cell]], xml: bytes, awaits_calculation: bool, title: str) -> list[list[Cell]]:
    for row, column, cell in _unreadable_cells(xml, awaits_calculation):
        check_size(row + 1, (row + 1) * (column + 1), title)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _sheets(raw: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    members = _unpacked(raw, file)
    book = ElementTree.fromstring(members["xl/workbook.xml"])
    parts = list(_parts(members, book))
    if wanted is not None:
        names = ", ".join(part.name for part in parts)
        parts = [part._replace(is_hidden=False) for part in parts if folded(part.name) == folded(wanted)]
        if not parts:
            raise refusal(file, f"has no sheet {wanted}. Give --sheet one of: {names}.")
    yield from (Sheet(file, [], part.name, is_hidden=True) for part in parts if part.is_hidden)
    shown = {part.name: members[part.member] for part in parts if not part.is_hidden}
    for name, xml in shown.items():
        _check_extent(xml, f"{file}, sheet {name}")
    members |= {part.member: _STYLE_OF_NO_DATE.sub(b"", members[part.member]) for part in parts}
    awaits_calculation = any(
        each.get("fullCalcOnLoad") in ("1", "true") for each in book.iterfind("{*}calcPr")
    )
    workbook = CalamineWorkbook.from_filelike(_packed(members))
    for name, xml in shown.items():
        values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows: list[list[Cell]] = [list(row) for row in values]
        yield Sheet(file, _marked(rows, xml, awaits_calculation, f"{file}, sheet {name}"), name)


def _unpacked(raw: bytes, file: str) -> dict[str, bytes]:
    """A workbook's members, by names in lower case and with forward slashes, as not every writer has them."""
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        cause = f"unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB"
        raise refusal(file, f"{cause}. Save the table as CSV.")
    members = {each.filename.replace("\\", "/").lstrip("/").lower(): each for each in archive.infolist()}
    if "xl/workbook.xml" not in members:
        known = (name for member, name in _OTHER_FORMATS.items() if member in members)
        raise unread_format(file, next(known, "a zip archive"))
    # A member that is larger than it claims fails its checksum here.
    return {name: archive.read(member) for name, member in members.items()}


def _packed(members: Mapping[str, bytes]) -> io.BytesIO:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    saved.seek(0)
    return saved


def workbook_sheets(raw: bytes, file: str, wanted: str | None) -> list[Sheet]:
    """Every worksheet, or only the one wanted. A hidden one has no rows, unless it is wanted."""
    try:
        return list(_sheets(raw, file, wanted))
    except InputError:
        raise
    except BaseException as error:
        # A failure in calamine's Rust code is no Exception, and its class cannot be imported.
        if not isinstance(error, _DAMAGE + _ODDITIES) and type(error).__name__ != "PanicException":
            raise
        raise refusal(file, "is damaged, or is no Excel workbook. Save it anew as .xlsx or CSV.") from None
