"""An Excel workbook, which calamine reads once its size is known to be safe.

calamine gives a cell with an error, or a formula that was never calculated, as empty. That would make a
patient pending, so such cells are found in the sheet's XML and marked.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from ..errors import InputError
from ..spec import limits
from .sheet import Cell, Sheet, Unreadable, check_size, refusal

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
# Without any of these, a sheet has no error and no formula.
_MARKS = (b'"e"', b"'e'", b"<f", b":f")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError)
_ODDITIES = (KeyError, ValueError, EOFError, RuntimeError, OSError)


def _column_number(letters: str) -> int:
    """1 for A, and 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _sheet_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, str]]:
    """The name of each worksheet, with the archive's member that holds it."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {
        link.attrib["Id"]: link.attrib["Target"]
        for link in links
        if link.attrib["Type"].endswith("/worksheet")
    }
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        link = next((value for name, value in sheet.attrib.items() if name.endswith("}id")), "")
        if link in targets:
            yield sheet.attrib["name"], posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")


def _check_extent(xml: bytes, title: str) -> None:
    """calamine sets memory aside for the whole rectangle that holds a sheet's values."""
    places = _FILLED_CELL.findall(xml)
    rows = max((int(row[:20]) for row in {row for _, row in places}), default=0)
    columns = max((_column_number(name[:9].decode()) for name in {name for name, _ in places}), default=0)
    check_size(rows, rows * columns, title)


def _unreadable_cells(xml: bytes) -> Iterator[tuple[int, int, Unreadable]]:
    """Each such cell, after the indices of its row and column."""
    if not any(mark in xml for mark in _MARKS):
        return
    for _, cell in ElementTree.iterparse(io.BytesIO(xml)):
        if not cell.tag.endswith("}c"):
            continue
        if cause := _why_unreadable(cell):
            if not (place := re.fullmatch(r"([A-Za-z]{1,3})(\d+)", cell.get("r", ""))):
                raise ValueError("A cell without a value has no address.")
            yield int(place[2]) - 1, _column_number(place[1]) - 1, Unreadable(cause)
        cell.clear()


def _why_unreadable(cell: ElementTree.Element) -> str | None:
    kind, namespace = cell.get("t"), cell.tag.removesuffix("c")
    if kind == "e":
        return "shows an error"
    # A formula whose result is empty text has no value either, but is marked as text.
    if cell.find(f"{namespace}f") is not None and not cell.findtext(f"{namespace}v") and kind != "str":
        return "has a formula that was never calculated"
    return None


def _marked(rows: list[list[Cell]], xml: bytes) -> list[list[Cell]]:
    for row, column, cell in _unreadable_cells(xml):
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _checked_archive(raw: bytes, file: str) -> zipfile.ZipFile:
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        cause = f"unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB"
        raise refusal(file, f"{cause}. Save the table as CSV.")
    if archive.testzip():  # This also finds a member that is larger than it claims.
        raise zipfile.BadZipFile
    return archive


def _sheets(raw: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    archive = _checked_archive(raw, file)
    parts = dict(_sheet_parts(archive))
    names = [name for name in parts if wanted is None or name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        raise refusal(file, f"has no sheet {wanted}. Give --sheet one of: {', '.join(parts)}.")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    for name in names:
        xml = archive.read(parts[name])
        _check_extent(xml, f"{file}, sheet {name}")
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        yield Sheet(file, _marked([list(row) for row in rows], xml), name)


def workbook_sheets(raw: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    """Every worksheet, or only the one wanted."""
    try:
        yield from _sheets(raw, file, wanted)
    except InputError:
        raise
    except (*_DAMAGE, *_ODDITIES):
        raise refusal(file, "is damaged, or is no Excel workbook. Save it anew as .xlsx or CSV.") from None
