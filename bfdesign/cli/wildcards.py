"""The shells of Windows leave wildcards to the program."""

import glob
import os
from collections.abc import Iterable


def expanded(arguments: Iterable[str]) -> list[str]:
    """Expand ~, * and ?. Brackets stay as they are, since they are ordinary in the names of files there."""
    found = []
    for argument in map(os.path.expanduser, arguments):
        has_wildcard = "*" in argument or "?" in argument
        pattern = argument.replace("[", "[[]")
        # Path.glob takes no absolute pattern.
        matches = sorted(glob.glob(pattern, recursive=True)) if has_wildcard else []  # noqa: PTH207
        found += matches or [argument]
    return found
