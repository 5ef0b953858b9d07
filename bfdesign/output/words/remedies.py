"""A warning as a document has it. The terminal alone advises on commands."""

import re
from itertools import takewhile

_BETWEEN_SENTENCES = re.compile(r"(?<=[.?]) (?=[A-Z]|bfdesign |--)")
_COMMAND = re.compile(r"(?<![\w-])--[a-z]|\bbfdesign [a-z]|^Calibrate ")


def without_remedy(warning: str) -> str:
    """A warning starts with its facts. Its remedy starts at the first later sentence that names a command."""
    first, *later = _BETWEEN_SENTENCES.split(warning)
    return " ".join([first, *takewhile(lambda sentence: not _COMMAND.search(sentence), later)])
