"""Python values as R source. A user's text becomes a string of ASCII, and so can never be code."""

import math
import re
from collections.abc import Mapping, Sequence

WIDTH = 110
_PLAIN_NAME = re.compile(r"[a-z][a-z0-9_]*")
_RESERVED = ("if", "else", "repeat", "while", "function", "for", "in", "next", "break")


def _character(character: str) -> str:
    if character in '\\"':
        return "\\" + character
    if " " <= character <= "~":
        return character
    code = ord(character)
    is_in_r = code != 0 and not 0xD800 <= code <= 0xDFFF
    return f"\\U{code if is_in_r else 0xFFFD:08x}"


def _scalar(value: object) -> str:
    if value is None:
        return "NA"
    if isinstance(value, str):
        return '"' + "".join(map(_character, value)) + '"'
    if isinstance(value, range):
        return f"{value[0]}:{value[-1]}"
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if not isinstance(value, int | float):
        raise TypeError(f"R has no literal for a {type(value).__name__}.")
    if math.isfinite(value):
        return repr(float(value)).removesuffix(".0")
    return {math.inf: "Inf", -math.inf: "-Inf"}.get(value, "NaN")


def _name(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) and name not in _RESERVED else _scalar(name)


def _filled(items: Sequence[str], width: int) -> list[str]:
    """As many items on each line as fit."""
    lines = [items[0]]
    for item in items[1:]:
        if len(lines[-1]) + len(item) + 3 > width:
            lines.append(item)
        else:
            lines[-1] += f", {item}"
    return lines


def _call(function: str, items: Sequence[str], indent: int, taken: int, fills: bool) -> str:
    line = f"{function}({', '.join(items)})"
    if not items or ("\n" not in line and indent + taken + len(line) < WIDTH):
        return line
    margin = " " * (indent + 2)
    lines = _filled(items, WIDTH - len(margin)) if fills else items
    return f"{function}(\n" + ",\n".join(margin + each for each in lines) + f"\n{' ' * indent})"


def literal(value: object, indent: int = 0, taken: int = 0) -> str:
    """A mapping is a named list, and a sequence of scalars a vector. None is NULL, or NA in a vector.

    The value starts `taken` columns after the `indent` of its line.
    """
    if isinstance(value, Mapping):
        heads = (f"{_name(name)} = " for name in value)
        items = [
            head + literal(item, indent + 2, len(head))
            for head, item in zip(heads, value.values(), strict=True)
        ]
        return _call("list", items, indent, taken, fills=False)
    if not isinstance(value, list | tuple):
        return "NULL" if value is None else _scalar(value)
    if any(isinstance(item, Mapping | list | tuple) for item in value):
        items = [literal(item, indent + 2) for item in value]
        is_plain = not any("list(" in item or "\n" in item for item in items)
        return _call("list", items, indent, taken, fills=is_plain)
    if len(value) == 1:
        return _scalar(value[0])
    return _call("c", list(map(_scalar, value)), indent, taken, fills=True)


def assignment(name: str, value: object) -> str:
    head = f"{name} <- "
    return head + literal(value, taken=len(head))
