"""Writing a run's files: all or none, and never over a file that bfdesign did not write.

A manifest in the folder records each file's command, design and hash. So a rerun knows which files are its
own to replace or remove, and which someone has edited since.
"""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...wording import listed, printable

MANIFEST = ".bfdesign.json"
_OWN_NAME = re.compile(r"[a-z0-9-]+\.(json|csv|png|md|html|docx)")

Manifest = dict[str, dict[str, Any]]


def default_folder(spec_path: str) -> Path:
    stem = "stdin" if spec_path == "-" else Path(spec_path).stem
    return Path("bfdesign-out", stem if stem.strip(". ") else "spec")


def _digest(content: bytes) -> str:
    """The same after git has changed the line ends."""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _read_manifest(folder: Path) -> Manifest:
    try:
        files = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {name: dict(entry) for name, entry in files.items() if _OWN_NAME.fullmatch(name)}
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        return {}


def _is_ours(path: Path, manifest: Manifest, new: bytes | None = None) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    content = path.read_bytes()
    is_result = path.name == "result.json" and b'"result_version"' in content and b'"bfdesign"' in content
    return is_result or content == new or _digest(content) == manifest.get(path.name, {}).get("sha256")


def write_run(folder: Path, files: Mapping[str, bytes], command: str, design: str = "") -> list[str]:
    """Write the files, and remove those of earlier runs that they would contradict. Returns warnings.

    `design` is the text of the spec that the files describe.
    """
    design = design and _digest(design.encode())
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(printable(f"{folder}: is a file. --out takes a folder."))
        manifest = _read_manifest(folder)
        in_the_way = [
            n
            for n, new in files.items()
            if os.path.lexists(folder / n) and not _is_ours(folder / n, manifest, new)
        ]
        if in_the_way:
            cause = f"{listed(in_the_way)} would be overwritten, but was edited or not written by bfdesign"
            raise InputError(printable(f"{folder}: {cause}. Move it, or choose another folder with --out."))
        stale = _outdated(manifest, files, command, design)
        edited = [
            name for name in stale if (folder / name).exists() and not _is_ours(folder / name, manifest)
        ]
        kept = {name: entry for name, entry in manifest.items() if name not in stale or name in edited}
        kept |= {
            name: {"command": command, "design": design, "sha256": _digest(new)}
            for name, new in files.items()
        }
        record = json.dumps({"files": kept}, indent=1, sort_keys=True).encode() + b"\n"
        _replace(folder, {**files, MANIFEST: record}, [name for name in stale if name not in edited])
    except OSError as error:
        remedy = "Close any program that has its files open, or choose another folder with --out"
        raise InputError(printable(f"{folder}: cannot be written ({error.strerror}). {remedy}.")) from None
    warnings = [f"{folder / name} is from an earlier run, but was edited and so is kept." for name in edited]
    if gone := [name for name in stale if name not in edited and manifest[name].get("command") != command]:
        warnings.append(f"Removed {listed(gone)} from {folder}: written for the spec as it was before.")
    if design and kept.get("result.json", {}).get("design", design) != design:
        warnings.append(
            f"{folder / 'result.json'} belongs to another spec. Run bfdesign calibrate to replace it."
        )
    return warnings


def _outdated(manifest: Manifest, files: Mapping[str, bytes], command: str, design: str) -> list[str]:
    """The same command's other files, and with a new result all files about another spec."""

    def is_outdated(entry: dict[str, Any]) -> bool:
        of_another_spec = entry.get("design") not in ("", design)
        return entry.get("command") == command or ("result.json" in files and of_another_spec)

    return [name for name, entry in manifest.items() if name not in files and is_outdated(entry)]


def _replace(folder: Path, files: Mapping[str, bytes], remove: list[str]) -> None:
    """Stage every file, then swap them in. A failure or Ctrl-C puts everything back."""
    made = [path for path in (folder, *folder.parents) if not path.exists()]
    staged = {name: folder / f".{name}.{os.getpid()}.new" for name in files}
    saved = {name: folder / f".{name}.{os.getpid()}.old" for name in [*files, *remove]}
    touched: dict[str, bool] = {}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, content in files.items():
            staged[name].write_bytes(content)
        for name in saved:
            touched[name] = (folder / name).exists()
            if touched[name]:
                saved[name].write_bytes((folder / name).read_bytes())
            if name in files:
                staged[name].replace(folder / name)
            else:
                (folder / name).unlink(missing_ok=True)
        touched, made = {}, []
    finally:
        for name, existed in touched.items():
            with suppress(OSError):
                if not existed:
                    (folder / name).unlink()
                elif not (name in staged and staged[name].exists()):
                    saved[name].replace(folder / name)
        for leftover in [*staged.values(), *saved.values()]:
            with suppress(OSError):
                leftover.unlink()
        for path in made:
            with suppress(OSError):
                path.rmdir()


def create(path: Path, content: bytes) -> None:
    """Write one new file."""
    if os.path.lexists(path):
        raise InputError(
            printable(f"{path}: exists already, and is left as it is. Choose another place with --out.")
        )
    try:
        _replace(path.parent, {path.name: content}, [])
    except OSError as error:
        raise InputError(
            printable(f"{path}: cannot be written ({error.strerror}). Choose another place with --out.")
        ) from None
