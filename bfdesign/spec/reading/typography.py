"""From text as editors and word processors leave it to text that a YAML parser reads as it was meant."""

import json
import re

from ...errors import InputError

_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CURLY = re.compile(r"(^|[\s\[{,:])[“”„‘’‚]([^“”„‘’‚]*)[“”‘’](?=\s*(?:$|[,\]}:#]))")
_NAME = re.compile(r"\s*[\"'“‘]?name[\"'”’]?\s*:\s*", re.IGNORECASE)
_CURLY_NAME = re.compile(r"(?:[“„]([^“”]*)[”“]|[‘‚](.{0,999})[’‘])(\s*(?:,\s*)?(?:#.*)?)")
_WORD_BULLET = re.compile(r"^(\s*)[–—−•](?= )")
_SURROGATES = re.compile(r"\\\\|(\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})", re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*")


def as_yaml(text: str, name: str) -> tuple[str, bool]:
    """The text as a YAML parser needs it, line for line, and whether it is JSON."""
    if _is_json(text):
        text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\t", " ")
        return _SURROGATES.sub(lambda pair: json.loads(f'"{pair[1]}"') if pair[1] else pair[0], text), True
    lines = _LINE_END.sub("\n", text).split("\n")
    lines = ["" if _FENCE.fullmatch(line) else line for line in lines]  # As copied from a Markdown page.
    _refuse_mixed_indents(lines, name)
    return "\n".join(map(_straightened, lines)), False


def _is_json(text: str) -> bool:
    try:
        return isinstance(json.loads(text), dict)
    except (ValueError, RecursionError):
        return False


def _refuse_mixed_indents(lines: list[str], name: str) -> None:
    """Refuse a mix of tab and space indents, whose nesting would depend on the editor's tab width."""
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
