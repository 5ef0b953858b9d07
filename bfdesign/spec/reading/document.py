"""From YAML text to plain data in which every scalar is still text.

Working from the parser's events keeps YAML from guessing types (1:1 as 61, 010 as 8, No as false) and from
constructing any object. It also gives each key its line, and shows a comma that split a number.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NoReturn

import yaml

from ...errors import InputError
from .. import limits
from .source import KeyPath, Problem, Source

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_PLAIN_TAGS = {f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "bool", "map", "seq", "null")}
_SPLIT = "A comma separates entries here, so write decimals with a point (0.5) and thousands plainly (1000)."
# In these lists of counts a comma can only be a separator. The first three may appear in any section.
_WHOLE_LISTS = (("looks",), ("boundary",), ("interims",), ("futility",), ("efficacy",))
_SYNTAX_REMEDIES = {
    "mapping values": "Check the indentation, and put text that contains a colon in quotes.",
    "could not find expected ':'": "Write each entry as key: value, with a space after the colon.",
    "exceeded maximum": f"The nesting is over the limit of {limits.NESTING}. Flatten it.",
    "escape": "Put text that contains a backslash in single quotes.",
    "cannot start any token": "Put text that starts with a sign such as % or @ in quotes.",
    "characters are not allowed": "Remove the invisible control character.",
}
_LINE_END = re.compile("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]")
_SPACES = re.compile("[\t\u00a0\u2000-\u200a\u202f\u205f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CURLY = re.compile(r"(^|[\s\[{,:])[“”„‘’‚]([^“”„‘’‚]*)[“”‘’](?=\s*(?:$|[,\]}:#]))")
_NAME = re.compile(r"\s*[\"'“‘]?name[\"'”’]?\s*:\s*", re.IGNORECASE)
_CURLY_NAME = re.compile(r"(?:[“„]([^“”]*)[”“]|[‘‚](.{0,999})[’‘])(\s*(?:,\s*)?(?:#.*)?)")
_WORD_BULLET = re.compile(r"^(\s*)[–—−•](?= )")
_SURROGATES = re.compile(r"\\\\|(\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2})", re.IGNORECASE)
_FENCE = re.compile(r"```\w*\s*")


def _as_yaml(text: str, name: str) -> tuple[str, bool]:
    """Text from any editor, as a YAML parser needs it, line for line, and whether it is JSON."""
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


def key_name(text: str) -> str:
    """A key in any letter case, with - or _."""
    return re.sub(r"[-‐‑–−\s]+", "_", text.strip().lower())


def parse(text: str, name: str) -> tuple[Source, list[Problem]]:
    """The data, and the problems that did not stop the reading."""
    text, is_json = _as_yaml(text, name)
    reader = _Reader(text, name, is_json)
    try:
        data = reader.document()
    except (yaml.YAMLError, UnicodeError) as error:
        raise Source(name).error([*reader.problems, _syntax_problem(error, text)]) from None
    if not isinstance(data, dict):
        found = "is empty" if data is None else "is not made of key: value lines"
        raise Source(name).error([Problem((), f"{found}. bfdesign init writes a spec to start from.", 1)])
    return Source(name, data, {(): 1} | reader.lines, cautions=tuple(reader.cautions)), reader.problems


def parse_value(text: str, flag: str) -> Any:
    """The value of a flag, which is written as it would be in a spec."""
    if not text.lstrip().startswith(("[", "{")):
        return text.strip()
    source, problems = parse(f"value: {text}", flag)
    if problems:
        raise Source(flags={(): flag}).error(problems)
    return source.data["value"]


def _syntax_problem(error: Exception, text: str) -> Problem:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        cause = error.problem or ""
        line = error.problem_mark.line + 1
        if error.context_mark and "parsing a block" not in (error.context or ""):
            line = error.context_mark.line + 1
    else:
        control = re.search("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text)
        cause = "control characters are not allowed"
        line = text.count("\n", 0, control.start() if control else 0) + 1
    usual = "Check the indentation, brackets and quotes here, and put text with signs in it in quotes."
    remedy = next((remedy for sign, remedy in _SYNTAX_REMEDIES.items() if sign in cause), usual)
    written = "".join(text.split("\n")[line - 1 : line]).strip()[:60]
    return Problem((), f"'{written}' is not valid YAML ({cause}). {remedy}", line)


def _line(event: Any) -> int:
    return int(event.start_mark.line) + 1


def _adjoin(before: Any, after: Any) -> bool:
    """Whether only a comma, with no space, stands between two entries."""
    end, start = before.end_mark, after.start_mark
    return bool((end.line, end.column + 1) == (start.line, start.column))


def _tight(before: Any, after: Any) -> bool:
    """Whether only a comma, with no space, separates a digit from the next entry's digit."""
    plain = all(isinstance(event, yaml.ScalarEvent) and not event.style for event in (before, after))
    return plain and before.value[-1:].isdigit() and after.value[:1].isdigit() and _adjoin(before, after)


def _could_be_decimal(before: Any, after: Any) -> bool:
    """Whether two entries and the comma between them would also read as one number."""
    if not _tight(before, after):
        return False
    joined = f"{before.value},{after.value}"
    return joined.count("/") < 2 and not re.search(r"\.\d*,|,\d*\.", joined)


class _Reader:
    def __init__(self, text: str, name: str, is_json: bool) -> None:
        self.lines: dict[KeyPath, int] = {}
        self.problems: list[Problem] = []
        self.cautions: list[str] = []
        self._text, self._rows, self._name, self._is_json = text, text.split("\n"), name, is_json
        self._anchors: dict[str, tuple[Any, int, int]] = {}
        self._values = self._length = 0
        self._events: Iterator[Any] = iter(())
        self._next: Any = None
        self._last: Any = None

    def document(self) -> Any:
        self._events = yaml.parse(self._text, Loader=_LOADER)
        self._take()
        found = None
        while self._next is not None:
            start = self._take()
            if isinstance(start, yaml.DocumentStartEvent) and (data := self._node((), False)):
                if found is not None:
                    self._refuse((), "a second document starts here. Keep each spec in its own file.", start)
                found = data
        return found

    def _take(self) -> Any:
        self._last, self._next = self._next, next(self._events, None)
        return self._last

    def _refuse(self, path: KeyPath, message: str, event: Any) -> NoReturn:
        raise Source(self._name).error([Problem(path, message, _line(event))])

    def _count(self, values: int, length: int, path: KeyPath, event: Any) -> None:
        self._values += values
        self._length += length
        if self._values > limits.SPEC_VALUES or self._length > limits.SPEC_BYTES:
            limit = f"the limit of {limits.SPEC_VALUES:,} values or {limits.SPEC_BYTES // 10**6} MB"
            self._refuse(path[:1], f"with any aliases expanded, the spec is over {limit}. Shorten it.", event)

    def _check_depth(self, depth: int, path: KeyPath, event: Any) -> None:
        if depth > limits.NESTING:
            self._refuse(path[:1], f"the nesting is over the limit of {limits.NESTING}. Flatten it.", event)

    def _node(self, path: KeyPath, in_flow: bool) -> Any:
        event = self._take()
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                self._refuse(path, f"*{event.anchor} names no earlier &anchor. Put text in quotes.", event)
            value, values, length = self._anchors[event.anchor]
            self._count(values, length, path, event)
            self._check_depth(len(path) + _depth(value), path, event)
            return value
        if event.tag and event.tag not in _PLAIN_TAGS:
            self._refuse(path, f"the tag {event.tag} is not allowed. Remove it, or use quotes.", event)
        values, length = self._values, self._length
        self._count(1, len(getattr(event, "value", "")), path, event)
        if isinstance(event, yaml.ScalarEvent):
            value = self._scalar(event, path, in_flow)
        else:
            self._check_depth(len(path) + 1, path, event)
            read = self._mapping if isinstance(event, yaml.MappingStartEvent) else self._sequence
            value = read(path, bool(event.flow_style))
        if event.anchor:
            self._anchors[event.anchor] = value, self._values - values, self._length - length
        return value

    def _scalar(self, event: Any, path: KeyPath, in_flow: bool) -> str | None:
        text: str = event.value
        if event.style:
            return text
        if in_flow and "(" in text and ")" not in text:
            return self._rejoined(event, path)
        if (
            path == ("name",) or path[:1] in (("protocol",), ("data",)) or path[-1:] == ("reason",)
        ) and not self._is_json:
            self._mind_the_text(event, path)
        return None if text.lower() in ("~", "null") else text

    def _mind_the_text(self, event: Any, path: KeyPath) -> None:
        """Report a user's text of which YAML would read a part as a comment or an anchor."""
        row = "".join(self._rows[event.end_mark.line :][:1])
        after = row[event.end_mark.column :].strip()[:60]
        read_as = f"The {path[-1]} is read as '{event.value[:60]}'"
        if re.match(r"#\d", after):
            self.problems.append(Problem(path, f"'{after}' would be lost as a comment. Use quotes."))
        elif re.match(r"#[^\s#]", after):
            self.cautions.append(
                f"{read_as}, and '{after}' as a comment. To keep it, put the {path[-1]} in quotes."
            )
        if event.anchor and f"*{event.anchor}" not in self._text:
            anchor = f"'&{event.anchor[:60]}' as an anchor"
            self.cautions.append(f"{read_as}, and {anchor}. To keep it, put the {path[-1]} in quotes.")

    def _rejoined(self, first: Any, path: KeyPath) -> str:
        """Within brackets YAML splits Beta(1, 3) at its comma. Put it together again."""
        text, before = str(first.value), first
        while isinstance(self._next, yaml.ScalarEvent) and not (")" in before.value and self._next.value):
            piece = self._take()
            self._count(1, len(piece.value), path, piece)
            if piece.value:
                text += ("," if _tight(before, piece) else ", ") + piece.value
                before = piece
        return text

    def _sequence(self, path: KeyPath, in_flow: bool) -> list[Any]:
        items: list[Any] = []
        commas, could_be_decimal = [], False
        while not isinstance(self._next, yaml.SequenceEndEvent):
            if items:
                could_be_decimal |= _could_be_decimal(self._last, self._next)
                commas.append("," if _adjoin(self._last, self._next) else ", ")
            self.lines[(*path, len(items))] = _line(self._next)
            items.append(self._node((*path, len(items)), in_flow))
        self._take()
        is_whole = path in _WHOLE_LISTS or path[-1:] in _WHOLE_LISTS[:3] or path[:1] == ("data",)
        if could_be_decimal and ", " in commas and not (self._is_json or is_whole):
            written = "".join(f"{comma}{item}" for comma, item in zip(["", *commas], items, strict=True))
            self.problems.append(Problem(path, f"[{written[:60]}] is ambiguous. {_SPLIT}"))
        return items

    def _mapping(self, path: KeyPath, in_flow: bool) -> dict[str, Any]:
        data: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        here = path
        while not isinstance(self._next, yaml.MappingEndEvent):
            before, event = self._last, self._take()
            if not isinstance(event, yaml.ScalarEvent):
                self._refuse(path, "a key must be a plain word. Check the brackets and indentation.", event)
            self._count(1, len(event.value), path, event)
            if in_flow and _tight(before, event):
                self.problems.append(Problem(here, f"{before.value},{event.value} is ambiguous. {_SPLIT}"))
                self._node(here, in_flow)
                continue
            # The names of studies and the headings of a list stay as they are written.
            is_a_name = path[-1:] == ("studies",) or path == ("data", "where")
            key = event.value.strip() if is_a_name else key_name(event.value)
            line = _line(event)
            here = (*path, key)
            first = self.lines.setdefault(here, line)
            value = self._node(here, in_flow)
            if key == "<<":
                merged = self._merged(value, here, event) | merged
            elif key in data:
                self.problems.append(Problem(here, f"is repeated (first at line {first}). Keep one.", line))
            else:
                data[key] = value
        self._take()
        return merged | data

    def _merged(self, value: Any, path: KeyPath, event: Any) -> dict[str, Any]:
        parts = value if isinstance(value, list) else [value]
        if not all(isinstance(part, dict) for part in parts):
            self._refuse(path, "can only merge mappings. Point it at the &anchor of one.", event)
        return {key: item for part in reversed(parts) for key, item in part.items()}


def _depth(value: Any) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth, value.values() if isinstance(value, dict) else value), default=0)
