"""From the bytes of a file to the text that its author meant."""

import codecs
import errno
import re
import sys
from pathlib import Path

from ...common.wording import printable
from ...errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What other code pages look like as Windows-1252: a run of accents, a lead byte of Shift JIS, or UTF-8.
_GARBLED = re.compile("[¡-ÿ]{4}|ƒ|[ÃÂ][¡-¿]|â€")


def name_of(path: str | Path) -> str:
    return "<stdin>" if str(path) == "-" else printable(str(path))


def read_text(path: str | Path, most_bytes: int) -> str:
    """The text of a file, or with `-` of standard input."""
    return decode(read_bytes(path, most_bytes), name_of(path))


def read_bytes(path: str | Path, most_bytes: int) -> bytes:
    name = name_of(path)
    try:
        if str(path) == "-":
            if sys.stdin is None:
                raise OSError(errno.EBADF, "it is closed")
            raw = sys.stdin.buffer.read(most_bytes + 1)
        else:
            with Path(path).open("rb") as file:
                raw = file.read(most_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{name}: no such file. Check the path, and the folder that you are in.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: cannot be read ({cause}). Give the path of a readable file.") from None
    check_length(len(raw), most_bytes, name)
    return raw


def check_length(length: int, most_bytes: int, name: str) -> None:
    if length > most_bytes:
        raise InputError(f"{name}: is over the limit of {most_bytes // 10**6} MB. Is it the right file?")


def decode(raw: bytes, name: str) -> str:
    encodings = [encoding for mark, encoding in _MARKS if raw.startswith(mark)][:1]
    if not encodings and 0 in raw[:2]:
        encodings = ["utf-16-le" if raw[0] else "utf-16-be"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = raw.removeprefix(codecs.BOM_UTF8).decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text and not text.startswith(r"{\rtf"):
            if encoding == "cp1252":
                _refuse_garbled(text, name)
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError(f"{name}: is not plain text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")


def _refuse_garbled(text: str, name: str) -> None:
    """Almost any bytes decode as Windows-1252, and a garbled name would go into a protocol."""
    for number, line in enumerate(text.splitlines(), 1):
        if _GARBLED.search(re.split(r"(?:^|\s)#", line, maxsplit=1)[0]):
            cause = "the file is not UTF-8, and as Windows-1252 this line would be garbled"
            raise InputError(f"{name}:{number}: {cause}. Save it as UTF-8 text.")
