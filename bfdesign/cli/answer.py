"""What a command returns: all that is to be written and shown."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ..common.blocks import Block
    from ..result import Result
    from ..spec.models import Spec


class Run(NamedTuple):
    """The files of one command. `spec` is the one that they describe."""

    command: str
    folder: Path
    files: Mapping[str, bytes]
    spec: "Spec | None" = None


class Answer(NamedTuple):
    """`data` is for --json, and `blocks` for people. Unless it `holds`, the exit code is 1."""

    data: object
    blocks: "Iterable[Block]"
    holds: bool = True
    warnings: Sequence[str] = ()
    run: Run | None = None


class NoDesign(Exception):
    """A command needs a design, and the result has none."""

    def __init__(self, result: "Result") -> None:
        self.result = result


def with_design(result: "Result") -> "Result":
    if not result.looks:
        raise NoDesign(result)
    return result


class Missed(Exception):
    """The answer was given, and a target or a check does not hold. Nothing else gives exit code 1."""
