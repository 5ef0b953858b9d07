"""The specs and results that a git repository keeps, and which specs a result may have come from."""

import os
import re
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from ..common.wording import printable
from ..designs.registry import design_named
from ..errors import InputError
from ..spec import limits
from ..spec.reading.encoding import read_text
from ..spec.values.scalars import Invalid
from .spec import load_spec

# The text is searched, and not parsed, so that a spec with a mistake in it is still known as one.
_DESIGN_KEY = re.compile(r"""(?im)(?:^|[{,])\s*["']?design["']?\s*:\s*["']?([^\s"',}#][^\n"',}#]*)""")


_KEYS_OF_A_RESULT = re.compile(r'"(result_version|spec_version|bfdesign)"')


def tracked_files() -> list[Path]:
    """The files in git's index, but for those in hidden folders such as .github."""
    try:
        listing = subprocess.run(["git", "ls-files", "-z"], capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        cause = os.fsdecode(getattr(error, "stderr", b"")).strip() or error
        remedy = "Outside a repository, run bfdesign check RESULT --spec SPEC"
        raise InputError(printable(f"git cannot list the files here ({cause}). {remedy}.")) from None
    paths = sorted({Path(os.fsdecode(name)) for name in listing.split(b"\0")})
    visible = [path for path in paths if not any(part.startswith(".") for part in path.parent.parts)]
    return [path for path in visible if path.is_file()]


def is_result(path: Path) -> bool:
    """Other programs write files of this name too."""
    with suppress(InputError):
        return path.name == "result.json" and '"result_version"' in read_text(path, limits.RESULT_BYTES)
    return False


def is_of_another_program(path: Path) -> bool:
    """A damaged result of ours is not, as long as it still has one of its keys."""
    with suppress(InputError):
        return not _KEYS_OF_A_RESULT.search(read_text(path, limits.RESULT_BYTES))
    return False


def is_spec(path: Path) -> bool:
    """A YAML file that names a design, or a JSON file that loads. bfdesign's own JSON names designs too."""
    if path.suffix.lower() not in (".yaml", ".yml", ".json"):
        return False
    with suppress(InputError):
        if any(map(_is_design, _DESIGN_KEY.findall(read_text(path, limits.SPEC_BYTES)))):
            return path.suffix.lower() != ".json" or bool(load_spec(path))
    return False


def _is_design(name: str) -> bool:
    with suppress(Invalid):
        return bool(design_named(name.strip()))
    return False


def possible_specs(result: Path, specs: Sequence[Path]) -> list[Path]:
    """The specs that the result's place points to, or all of them if it points to none.

    A result holds no path. Its place comes first, so that a copy of the earlier spec, kept elsewhere in the
    repository, does not vouch for a stale result.
    """
    folder = result.parent
    beside = [spec for spec in specs if spec.parent == folder]
    named = [spec for spec in specs if spec.stem == folder.name]
    if folder.parent.name == "bfdesign-out":
        home = folder.parent.parent
        named = [spec for spec in named if spec.parent in (home, home / "specs")] or named
    tutorial = [spec for spec in specs if spec.stem == "trial" and spec.parent / "design" == folder]
    return beside or named or tutorial or list(specs)
