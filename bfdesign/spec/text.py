"""From the bytes of a file to the text that its author meant."""

import codecs
import json
import re
import sys
from pathlib import Path

from ..errors import InputError
from ..wording import printable

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CURLY = re.compile(r"(^|[\s\[{,:])[“”„‘’‚]([^“”„‘’‚]*)[“”‘’](?=\s*(?:$|[,\]}:#]))")
_NAME = re.compile(r"\s*[\"'“‘]?name[\"'”’]?\s*:\s*", re.IGNORECASE)
_CURLY_NAME = re.compile(r"(?:[“„]([^“”]*)[”“]|[‘‚](.{0,999})[’‘])(\s*(?:,\s*)?(?:#.*)?)")
_WORD_BULLET = re.compile(r"^(\s*)[–—−•](?= )")
_SURROGATES = re.compile(r"\\\\|(\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})", re.IGNORECASE)


def name_of(path: str | Path) -> str:
    return "<stdin>" if str(path) == "-" else printable(str(path))


def read_text(path: str | Path, most_bytes: int) -> str:
    """The text of a file, or with `-` of standard input."""
    name = name_of(path)
    try:
        if str(path) == "-":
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
    return decode(raw, name)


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
            return text.lstrip("\ufeff").rstrip("\x1a")
    raise InputError(f"{name}: is not plain text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8 text.")


def as_yaml(text: str, name: str) -> tuple[str, bool]:
    """The text as a YAML parser needs it, line for line, and whether it is JSON."""
    if _is_json(text):
        text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\t", " ")
        return _SURROGATES.sub(lambda pair: json.loads(f'"{pair[1]}"') if pair[1] else pair[0], text), True
    lines = _LINE_END.sub("\n", text).split("\n")
    _refuse_mixed_indents(lines, name)
    return "\n".join(map(_straightened, lines)), False


def _is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except (ValueError, RecursionError):
        return False


def _refuse_mixed_indents(lines: list[str], name: str) -> None:
    """Tabs alone give a clear nesting. Among spaces, it depends on the editor's tab width."""
    content = ((number, line, line.lstrip(" \t")) for number, line in enumerate(lines, 1))
    indents = {number: line[: -len(rest)] for number, line, rest in content if rest and rest[0] != "#"}
    tabbed = next((number for number, indent in indents.items() if "\t" in indent), None)
    if tabbed and any(" " in indent for indent in indents.values()):
        raise InputError(f"{name}:{tabbed}: a tab indents this line, and spaces others. Use spaces only.")


def _straightened(line: str) -> str:
    """Undo a word processor's typography, but leave the trial's name as it was written."""
    if line.isascii():
        return line.replace("\t", " ")
    if not (key := _NAME.match(line)):
        return _plain(line)
    value = line[key.end() :].rstrip().replace("\t", " ")
    if quoted := _CURLY_NAME.fullmatch(value):
        value = _quoted(quoted[1] or quoted[2] or "") + _plain(quoted[3])
    return _plain(key[0]) + value


def _plain(line: str) -> str:
    line = _WORD_BULLET.sub(r"\1-", _SPACES.sub(" ", _INVISIBLE.sub("", line)))
    return _CURLY.sub(lambda found: found[1] + _quoted(found[2]), line)


def _quoted(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"
