"""What is installed, and which of the package's files differ from the installer's record of them."""

import base64
import csv
import hashlib
import platform
import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from ...version import VERSION

PACKAGE = Path(__file__).resolve().parents[2]
_IMPORTABLE = (".py", ".pyc", ".so", ".pyd")


@dataclass(frozen=True)
class Installation:
    """`changed` is None if no record covers the files that are running, as in an editable install."""

    versions: dict[str, str]
    platform: str
    location: str
    files_checked: int
    changed: list[str] | None


def installation() -> Installation:
    recorded = _recorded_hashes()
    return Installation(
        versions={"bfdesign": VERSION, "python": platform.python_version(), **_libraries()},
        platform=platform.platform(),
        location=str(PACKAGE),
        files_checked=len(recorded),
        changed=_changed(recorded) if recorded else None,
    )


def _libraries() -> dict[str, str]:
    try:
        required = [each for each in metadata.requires("bfdesign") or () if "extra ==" not in each]
    except metadata.PackageNotFoundError:
        required = ["numpy", "scipy"]
    names = [re.split(r"[^\w.-]", each)[0] for each in required]
    return {name: _version_of(name) for name in names}


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not found"


def _recorded_hashes() -> dict[str, str]:
    """From the RECORD beside the running package. One elsewhere on the path describes another copy."""
    for found in metadata.distributions(name="bfdesign", path=[str(PACKAGE.parent)]):
        # Distribution.files would leave out a file that has been deleted.
        if record := found.read_text("RECORD"):
            rows = filter(None, csv.reader(record.splitlines()))
            return {name: digest for name, digest, _ in rows if digest and name.startswith("bfdesign/")}
    return {}


def _changed(recorded: dict[str, str]) -> list[str]:
    """The files that were altered or deleted, and any module that was added."""
    modules = {
        path.relative_to(PACKAGE.parent).as_posix()
        for path in PACKAGE.rglob("*")
        if path.suffix in _IMPORTABLE and path.parent.name != "__pycache__"
    }
    altered = {name for name, digest in recorded.items() if not _has_hash(PACKAGE.parent / name, digest)}
    return sorted(altered | (modules - recorded.keys()))


def _has_hash(path: Path, recorded: str) -> bool:
    algorithm, _, wanted = recorded.partition("=")
    try:
        digest = hashlib.new(algorithm, path.read_bytes()).digest()
    except OSError:
        return False
    return base64.urlsafe_b64encode(digest).decode().rstrip("=") == wanted
