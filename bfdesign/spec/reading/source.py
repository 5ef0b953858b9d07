"""Where a spec came from, so that each problem can be reported at its line."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ...common.wording import printable
from ...errors import InputError

KeyPath = tuple[str | int, ...]
_MOST_PROBLEMS = 50


class Problem(NamedTuple):
    """For an unknown key, `meant` has the keys that the message offers in its place."""

    path: KeyPath
    message: str
    line: int | None = None
    meant: tuple[str, ...] = ()
    # Whether the key is only wrong in this design, and right in another.
    suits_another_design: bool = False


def at(dotted: str, message: str) -> Problem:
    return Problem(tuple(dotted.split(".")), message)


@dataclass(frozen=True)
class Source:
    """A spec as it was written: its data with every scalar still text, and the line or flag of each key."""

    name: str = ""
    data: dict[str, Any] = field(default_factory=dict)
    lines: dict[KeyPath, int] = field(default_factory=dict)
    flags: dict[KeyPath, str] = field(default_factory=dict)
    cautions: tuple[str, ...] = ()

    def value_of(self, dotted: str) -> Any:
        """A key's value as it was written, or None."""
        value: Any = self.data
        for key in dotted.split("."):
            value = value.get(key) if isinstance(value, dict) else None
        return value

    def gives(self, dotted: str) -> bool:
        """Whether the key was written, rather than left to its default."""
        return self.value_of(dotted) is not None

    def default_mark(self, *keys: str) -> str:
        """The mark " (default)" if none of these keys was written, and otherwise an empty string."""
        return "" if any(map(self.gives, keys)) else " (default)"

    def changed(self, changes: Mapping[str, Any], flags: Mapping[str, str] | None = None) -> "Source":
        """A copy with dotted keys set, or removed if None. Problems with them are reported at their flags."""
        data = self.data
        for dotted, value in changes.items():
            data = with_value(data, tuple(dotted.split(".")), value)
        named: dict[KeyPath, str] = {tuple(key.split(".")): flag for key, flag in (flags or {}).items()}
        return replace(self, data=data, flags=self.flags | named)

    def line_of(self, problem: Problem) -> int | None:
        """The line of the key, or else of the nearest section that holds it."""
        return problem.line or next((self.lines[p] for p in _prefixes(problem.path) if p in self.lines), None)

    def describe(self, problem: Problem) -> str:
        flag = next((self.flags[p] for p in _prefixes(problem.path) if p in self.flags), None)
        if flag:
            return printable(f"{flag}: {problem.message}")
        line = self.line_of(problem)
        place = f"{self.name}:{line}" if line and self.name else self.name
        key = ".".join(part[:60] for part in problem.path if isinstance(part, str))
        return printable(": ".join(part for part in (place, key, problem.message) if part))

    def error(self, problems: Iterable[Problem]) -> InputError:
        ordered = sorted(problems, key=lambda problem: self.line_of(problem) or 0)
        lines = list(dict.fromkeys(map(self.describe, ordered)))
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"… and {len(lines) - _MOST_PROBLEMS} more."]
        return InputError("\n".join(lines))


def _prefixes(path: KeyPath) -> list[KeyPath]:
    return [path[:length] for length in range(len(path), -1, -1)]


def with_value(data: Any, path: KeyPath, value: Any) -> dict[str, Any]:
    """A copy of nested mappings with one key set, or with None removed."""
    copy = dict(data) if isinstance(data, dict) else {}
    key, rest = path[0], path[1:]
    if rest and (value is not None or isinstance(copy.get(key), dict)):
        copy[key] = with_value(copy.get(key), rest, value)
    elif value is not None:
        copy[key] = value
    elif not rest:
        copy.pop(key, None)
    return copy
