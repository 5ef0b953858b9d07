"""What a command returns: the files to write and the output to print. `deliver` then does both."""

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
    """`data` is printed with --json, and `blocks` otherwise. If `holds` is false, the exit code is 1."""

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
    """The output was printed, but a target is missed or a check failed. Nothing else gives exit code 1."""
