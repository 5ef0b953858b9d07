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
from .sheet import Cell, Sheet, Unreadable, check_rows, refusal

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")
_ERROR_OR_FORMULA = re.compile(rb"""\bt=["']e["']|<(?:\w+:)?f[ >/]""")
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError)
_ODDITIES = (KeyError, ValueError, EOFError, RuntimeError, OSError)


def _column_index(letters: str) -> int:
    return (
        sum(26**place * (ord(letter) - ord("A") + 1) for place, letter in enumerate(letters.upper()[::-1]))
        - 1
    )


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
    columns = max((_column_index(name[:9].decode()) + 1 for name in {name for name, _ in places}), default=0)
    check_rows(rows, title)
    if rows * columns > limits.SHEET_CELLS:
        cause = f"its values spread over more than the limit of {limits.SHEET_CELLS:,} cells"
        raise refusal(title, f"{cause}. Copy the table alone into a new workbook.")


def _unreadable_cells(xml: bytes) -> Iterator[tuple[int, int, Unreadable]]:
    for _, cell in ElementTree.iterparse(io.BytesIO(xml)) if _ERROR_OR_FORMULA.search(xml) else ():
        if not cell.tag.endswith("}c"):
            continue
        place, kind = re.fullmatch(r"([A-Za-z]+)(\d+)", cell.get("r", "")), cell.get("t")
        is_uncalculated = cell.find("{*}f") is not None and not cell.findtext("{*}v") and kind != "str"
        if kind == "e" or is_uncalculated:
            if not place:
                raise ValueError("A cell without a value has no address.")
            cause = "shows an error" if kind == "e" else "has a formula that was never calculated"
            yield int(place[2]) - 1, _column_index(place[1]), Unreadable(cause)
        cell.clear()


def _marked(rows: list[list[Cell]], xml: bytes) -> list[list[Cell]]:
    for row, column, cell in _unreadable_cells(xml):
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = cell
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def _sheets(raw: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    archive = zipfile.ZipFile(io.BytesIO(raw))
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise refusal(
            file,
            f"unpacks to more than the limit of {limits.UNPACKED_BYTES // 10**6} MB. Save the table as CSV.",
        )
    if archive.testzip():  # This also finds a member that is larger than it claims.
        raise zipfile.BadZipFile
    parts = dict(_sheet_parts(archive))
    names = [name for name in parts if wanted is None or name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        raise refusal(file, f"has no sheet {wanted}. Give --sheet one of: {', '.join(parts)}.")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(raw))
    for name in names:
        _check_extent(xml := archive.read(parts[name]), f"{file}, sheet {name}")
        rows: list[list[Cell]] = list(
            map(list, workbook.get_sheet_by_name(name).to_python(skip_empty_area=False))
        )
        yield Sheet(file, _marked(rows, xml), name)


def workbook_sheets(raw: bytes, file: str, wanted: str | None) -> Iterator[Sheet]:
    """Every worksheet, or only the one wanted."""
    try:
        yield from _sheets(raw, file, wanted)
    except InputError:
        raise
    except (*_DAMAGE, *_ODDITIES):
        raise refusal(file, "is damaged, or is no Excel workbook. Save it anew as .xlsx or CSV.") from None
