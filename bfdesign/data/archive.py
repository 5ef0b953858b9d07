"""The zip archive that a workbook is."""

import io
import zipfile
from collections.abc import Mapping

from ..spec import limits
from .sheet import refusal, unread_format

# Other formats that are zip archives, each by a member that only it has.
_OTHER_FORMATS = {
    "content.xml": "an OpenDocument file",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint file",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "index/document.iwa": "a Numbers file",
}


def unpacked(raw: bytes, file: str) -> dict[str, bytes]:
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


def packed(members: Mapping[str, bytes]) -> io.BytesIO:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    saved.seek(0)
    return saved
